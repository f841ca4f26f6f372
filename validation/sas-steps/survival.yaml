# The SAS statements that `fourfold pack new` offers for time to event. None has been run by us.
version: 1
steps:
  - method: survival_probability:log-log
    data: r-survival/data/visits.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "at": [112, 280]}'
    program: |
      proc lifetest data=&data conftype=loglog timelist=112 280 outsurv=curve reduceout stderr plots=none;
        time AVAL*CNSR(1 2 3);
      run;
      %unrounded(curve);
    copy_from: estimate, std_error, lower and upper from SURVIVAL, SDF_STDERR, SDF_LCL and SDF_UCL
  - method: survival_probability:log
    data: r-survival/data/visits.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "at": [112, 280]}'
    program: |
      proc lifetest data=&data conftype=log timelist=112 280 outsurv=curve reduceout stderr plots=none;
        time AVAL*CNSR(1 2 3);
      run;
      %unrounded(curve);
    copy_from: estimate, std_error, lower and upper from SURVIVAL, SDF_STDERR, SDF_LCL and SDF_UCL
  - method: survival_probability:linear
    data: r-survival/data/visits.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "at": [112, 280]}'
    program: |
      proc lifetest data=&data conftype=linear timelist=112 280 outsurv=curve reduceout stderr plots=none;
        time AVAL*CNSR(1 2 3);
      run;
      %unrounded(curve);
    copy_from: estimate, std_error, lower and upper from SURVIVAL, SDF_STDERR, SDF_LCL and SDF_UCL
  - method: survival_probability:logit
    data: r-survival/data/visits.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "at": [112, 280]}'
    program: |
      proc lifetest data=&data conftype=logit timelist=112 280 outsurv=curve reduceout stderr plots=none;
        time AVAL*CNSR(1 2 3);
      run;
      %unrounded(curve);
    copy_from: estimate, std_error, lower and upper from SURVIVAL, SDF_STDERR, SDF_LCL and SDF_UCL
  - method: survival_probability:arcsine
    data: r-survival/data/visits.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "at": [112, 280]}'
    program: |
      proc lifetest data=&data conftype=asinsqrt timelist=112 280 outsurv=curve reduceout stderr plots=none;
        time AVAL*CNSR(1 2 3);
      run;
      %unrounded(curve);
    copy_from: estimate, std_error, lower and upper from SURVIVAL, SDF_STDERR, SDF_LCL and SDF_UCL
  - method: survival_quantile:log-log
    data: r-survival/data/small.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "probabilities": [0.5, 0.25]}'
    program: |
      ods output Quartiles=quartiles;
      proc lifetest data=&data conftype=loglog alphaqt=0.05 plots=none;
        time AVAL*CNSR(1 2 3);
      run;
      %unrounded(quartiles);
    copy_from: estimate, lower and upper from the rows of 50 and 25 percent, in that order
  - method: survival_quantile:log
    data: r-survival/data/small.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "probabilities": [0.5, 0.25]}'
    program: |
      ods output Quartiles=quartiles;
      proc lifetest data=&data conftype=log alphaqt=0.05 plots=none;
        time AVAL*CNSR(1 2 3);
      run;
      %unrounded(quartiles);
    copy_from: estimate, lower and upper from the rows of 50 and 25 percent, in that order
  - method: survival_quantile:linear
    data: r-survival/data/small.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "probabilities": [0.5, 0.25]}'
    program: |
      ods output Quartiles=quartiles;
      proc lifetest data=&data conftype=linear alphaqt=0.05 plots=none;
        time AVAL*CNSR(1 2 3);
      run;
      %unrounded(quartiles);
    copy_from: estimate, lower and upper from the rows of 50 and 25 percent, in that order
  - method: survival_quantile:logit
    data: r-survival/data/small.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "probabilities": [0.5, 0.25]}'
    program: |
      ods output Quartiles=quartiles;
      proc lifetest data=&data conftype=logit alphaqt=0.05 plots=none;
        time AVAL*CNSR(1 2 3);
      run;
      %unrounded(quartiles);
    copy_from: estimate, lower and upper from the rows of 50 and 25 percent, in that order
  - method: survival_quantile:arcsine
    data: r-survival/data/small.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "probabilities": [0.5, 0.25]}'
    program: |
      ods output Quartiles=quartiles;
      proc lifetest data=&data conftype=asinsqrt alphaqt=0.05 plots=none;
        time AVAL*CNSR(1 2 3);
      run;
      %unrounded(quartiles);
    copy_from: estimate, lower and upper from the rows of 50 and 25 percent, in that order
  - method: survival_difference:wald
    data: r-survival/data/small.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "arm": "ARM", "control": "Placebo", "at": 180}'
    program: |
      proc lifetest data=&data timelist=180 outsurv=curve reduceout stderr plots=none;
        time AVAL*CNSR(1 2 3);
        strata ARM;
      run;
      data difference (keep=estimate std_error lower upper);
        merge curve (where=(ARM='Drug') rename=(survival=s1 sdf_stderr=e1))
              curve (where=(ARM='Placebo') rename=(survival=s0 sdf_stderr=e0));
        estimate = s1 - s0;
        std_error = sqrt(e1**2 + e0**2);
        lower = estimate - probit(0.975) * std_error;
        upper = estimate + probit(0.975) * std_error;
      run;
      %unrounded(difference);
    copy_from: estimate, std_error, lower and upper. A DATA step computes them, so set user_code to true
  - method: restricted_mean_difference:wald
    data: r-survival/data/small.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "arm": "ARM", "control": "Placebo", "tau": 300}'
    program: |
      proc lifetest data=&data rmst(tau=300) plots=none;
        time AVAL*CNSR(1 2 3);
        strata ARM / diff=control('Placebo');
      run;
    copy_from: estimate, std_error and the unadjusted p_value from the comparison of restricted means
  - method: survival_test:log-rank
    data: r-survival/data/visits.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "arm": "ARM", "strata": ["REGION"]}'
    program: |
      ods output HomTests=tests;
      proc lifetest data=&data notable plots=none;
        time AVAL*CNSR(1 2 3);
        strata REGION / group=ARM test=(logrank);
      run;
      %unrounded(tests);
    copy_from: statistic, df and p_value from the stratified test of equality over the group
  - method: survival_test:wilcoxon
    data: r-survival/data/visits.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "arm": "ARM", "strata": ["REGION"]}'
    program: |
      ods output HomTests=tests;
      proc lifetest data=&data notable plots=none;
        time AVAL*CNSR(1 2 3);
        strata REGION / group=ARM test=(wilcoxon);
      run;
      %unrounded(tests);
    copy_from: statistic, df and p_value from the stratified test of equality over the group
  - method: survival_test:fleming-harrington
    data: r-survival/data/visits.csv
    arguments: '{"time": "AVAL", "censored": "CNSR", "arm": "ARM", "strata": ["REGION"], "rho": 0.5, "gamma": 2}'
    program: |
      ods output HomTests=tests;
      proc lifetest data=&data notable plots=none;
        time AVAL*CNSR(1 2 3);
        strata REGION / group=ARM test=(fh(0.5,2));
      run;
      %unrounded(tests);
    copy_from: statistic, df and p_value from the stratified test of equality over the group
  - method: hazard_ratio:wald
    data: r-survival/data/visits.csv
    arguments: >-
      {"time": "AVAL", "censored": "CNSR", "arm": "ARM", "control": "Placebo", "covariates": ["AGE"], "strata":
      ["REGION"], "ties": "breslow"}
    program: |
      ods output ParameterEstimates=estimates;
      proc phreg data=&data;
        class ARM (ref='Placebo') / param=ref;
        model AVAL*CNSR(1 2 3) = ARM AGE / ties=breslow rl=wald gconv=1e-14;
        strata REGION;
      run;
      %unrounded(estimates);
    copy_from: estimate (the hazard ratio), std_error, lower, upper and p_value from the two rows of ARM
  - method: hazard_ratio:wald
    data: r-survival/data/visits.csv
    arguments: >-
      {"time": "AVAL", "censored": "CNSR", "arm": "ARM", "control": "Placebo", "covariates": ["AGE"], "strata":
      ["REGION"], "ties": "efron"}
    program: |
      ods output ParameterEstimates=estimates;
      proc phreg data=&data;
        class ARM (ref='Placebo') / param=ref;
        model AVAL*CNSR(1 2 3) = ARM AGE / ties=efron rl=wald gconv=1e-14;
        strata REGION;
      run;
      %unrounded(estimates);
    copy_from: estimate (the hazard ratio), std_error, lower, upper and p_value from the two rows of ARM
  - method: hazard_ratio:wald
    data: r-survival/data/visits.csv
    arguments: >-
      {"time": "AVAL", "censored": "CNSR", "arm": "ARM", "control": "Placebo", "covariates": ["AGE"], "strata":
      ["REGION"], "ties": "discrete"}
    program: |
      ods output ParameterEstimates=estimates;
      proc phreg data=&data;
        class ARM (ref='Placebo') / param=ref;
        model AVAL*CNSR(1 2 3) = ARM AGE / ties=discrete rl=wald gconv=1e-14;
        strata REGION;
      run;
      %unrounded(estimates);
    copy_from: estimate (the hazard ratio), std_error, lower, upper and p_value from the two rows of ARM
  - method: hazard_ratio:profile
    data: r-survival/data/visits.csv
    arguments: >-
      {"time": "AVAL", "censored": "CNSR", "arm": "ARM", "control": "Placebo", "covariates": ["AGE"], "strata":
      ["REGION"], "ties": "efron"}
    program: |
      ods output ParameterEstimates=estimates;
      proc phreg data=&data;
        class ARM (ref='Placebo') / param=ref;
        model AVAL*CNSR(1 2 3) = ARM AGE / ties=efron rl=pl gconv=1e-14 plconv=1e-8;
        strata REGION;
      run;
      %unrounded(estimates);
    copy_from: estimate (the hazard ratio), lower and upper from the two rows of ARM
  - method: hazard_interaction_test:wald
    data: r-interaction/data/three.csv
    arguments: >-
      {"time": "AVAL", "censored": "CNSR", "arm": "ARM", "subgroup": "REGION", "covariates": ["AGE"], "ties": "breslow"}
    program: |
      ods output ModelANOVA=tests;
      proc phreg data=&data;
        class ARM REGION / param=glm;
        model AVAL*CNSR(1) = ARM REGION AGE ARM*REGION / ties=breslow type3(wald) gconv=1e-14;
      run;
      %unrounded(tests);
    copy_from: statistic, df and p_value of the Wald test, from the row of ARM*REGION
  - method: hazard_interaction_test:likelihood-ratio
    data: r-interaction/data/three.csv
    arguments: >-
      {"time": "AVAL", "censored": "CNSR", "arm": "ARM", "subgroup": "REGION", "covariates": ["AGE"], "ties": "breslow"}
    program: |
      ods output ModelANOVA=tests;
      proc phreg data=&data;
        class ARM REGION / param=glm;
        model AVAL*CNSR(1) = ARM REGION AGE ARM*REGION / ties=breslow type3(lr) gconv=1e-14;
      run;
      %unrounded(tests);
    copy_from: statistic, df and p_value of the likelihood ratio test, from the row of ARM*REGION
