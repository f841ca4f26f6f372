# What `fourfold pack new` offers for the regression methods. It holds inputs and statements, and no result.
version: 1
steps:
  - method: adjusted_odds_ratio:wald
    data: r-adjusted/data/small.csv
    arguments: >-
      {"outcome": "RESP", "arm": "ARM", "control": "Placebo", "covariates": ["AGE"], "factors": ["SEVERITY"]}
    program: |
      proc logistic data=&data;
        class ARM(ref='Placebo') SEVERITY / param=ref;
        model RESP(event='1') = ARM AGE SEVERITY / clodds=wald xconv=1e-10 gconv=0 maxiter=500;
        ods output CLOddsWald=odds;
      run;
      %unrounded(odds);
    copy_from: estimate, lower and upper from the row of ARM
  - method: adjusted_odds_ratio:profile
    data: r-adjusted/data/small.csv
    arguments: >-
      {"outcome": "RESP", "arm": "ARM", "control": "Placebo", "covariates": ["AGE"], "factors": ["SEVERITY"]}
    program: |
      proc logistic data=&data;
        class ARM(ref='Placebo') SEVERITY / param=ref;
        model RESP(event='1') = ARM AGE SEVERITY / clodds=pl plconv=1e-10 xconv=1e-10 gconv=0 maxiter=500;
        ods output CLOddsPL=odds;
      run;
      %unrounded(odds);
    copy_from: estimate, lower and upper from the row of ARM
  - method: adjusted_odds_ratio:firth
    data: r-adjusted/data/small.csv
    arguments: >-
      {"outcome": "RESP", "arm": "ARM", "control": "Placebo", "covariates": ["AGE"], "factors": ["SEVERITY"]}
    program: |
      proc logistic data=&data;
        class ARM(ref='Placebo') SEVERITY / param=ref;
        model RESP(event='1') = ARM AGE SEVERITY / firth clodds=pl plconv=1e-10 xconv=1e-10 gconv=0 maxiter=500;
        ods output CLOddsPL=odds;
      run;
      %unrounded(odds);
    copy_from: estimate, lower and upper from the row of ARM
  - method: adjusted_odds_ratio:firth-wald
    data: r-adjusted/data/small.csv
    arguments: >-
      {"outcome": "RESP", "arm": "ARM", "control": "Placebo", "covariates": ["AGE"], "factors": ["SEVERITY"]}
    program: |
      proc logistic data=&data;
        class ARM(ref='Placebo') SEVERITY / param=ref;
        model RESP(event='1') = ARM AGE SEVERITY / firth clodds=wald xconv=1e-10 gconv=0 maxiter=500;
        ods output CLOddsWald=odds;
      run;
      %unrounded(odds);
    copy_from: estimate, lower and upper from the row of ARM
  - method: adjusted_risk_ratio:modified-poisson
    data: r-adjusted/data/small.csv
    arguments: >-
      {"outcome": "RESP", "arm": "ARM", "control": "Placebo", "covariates": ["AGE"], "factors": ["SEVERITY"]}
    program: |
      data numbered;
        set &data;
        SUBJECT = _n_;
      run;
      proc genmod data=numbered;
        class SUBJECT ARM SEVERITY;
        model RESP = ARM AGE SEVERITY / dist=poisson link=log converge=1e-10;
        repeated subject=SUBJECT / type=ind converge=1e-10;
        lsmeans ARM / diff=control('Placebo') cl exp;
        ods output Diffs=ratios;
      run;
      %unrounded(ratios);
    copy_from: estimate, lower and upper from ExpEstimate, LowerExp and UpperExp, and std_error from StdErr
  - method: adjusted_rate_ratio:poisson
    data: r-adjusted/data/small.csv
    arguments: >-
      {"outcome": "COUNT", "arm": "ARM", "control": "Placebo", "covariates": ["AGE"], "factors": ["SEVERITY"], "time":
      "YEARS"}
    program: |
      data counted;
        set &data;
        LOGTIME = log(YEARS);
      run;
      proc genmod data=counted;
        class ARM SEVERITY;
        model COUNT = ARM AGE SEVERITY / dist=poisson link=log offset=LOGTIME converge=1e-10;
        lsmeans ARM / diff=control('Placebo') cl exp;
        ods output Diffs=ratios;
      run;
      %unrounded(ratios);
    copy_from: estimate, lower and upper from ExpEstimate, LowerExp and UpperExp, and std_error from StdErr
  - method: adjusted_rate_ratio:quasi-poisson
    data: r-adjusted/data/small.csv
    arguments: >-
      {"outcome": "COUNT", "arm": "ARM", "control": "Placebo", "covariates": ["AGE"], "factors": ["SEVERITY"], "time":
      "YEARS"}
    program: |
      data counted;
        set &data;
        LOGTIME = log(YEARS);
      run;
      proc genmod data=counted;
        class ARM SEVERITY;
        model COUNT = ARM AGE SEVERITY / dist=poisson pscale link=log offset=LOGTIME converge=1e-10;
        lsmeans ARM / diff=control('Placebo') cl exp;
        ods output Diffs=ratios;
      run;
      %unrounded(ratios);
    copy_from: estimate, lower and upper from ExpEstimate, LowerExp and UpperExp, and std_error from StdErr
  - method: adjusted_rate_ratio:negative-binomial
    data: r-adjusted/data/small.csv
    arguments: >-
      {"outcome": "COUNT", "arm": "ARM", "control": "Placebo", "covariates": ["AGE"], "factors": ["SEVERITY"], "time":
      "YEARS"}
    program: |
      data counted;
        set &data;
        LOGTIME = log(YEARS);
      run;
      proc genmod data=counted;
        class ARM SEVERITY;
        model COUNT = ARM AGE SEVERITY / dist=negbin link=log offset=LOGTIME converge=1e-10;
        lsmeans ARM / diff=control('Placebo') cl exp;
        ods output Diffs=ratios;
      run;
      %unrounded(ratios);
    copy_from: estimate, lower and upper from ExpEstimate, LowerExp and UpperExp, and std_error from StdErr
  - method: interaction_test:wald
    data: r-adjusted/data/small.csv
    arguments: >-
      {"outcome": "RESP", "arm": "ARM", "subgroup": "SEVERITY", "covariates": ["AGE"]}
    program: |
      proc logistic data=&data;
        class ARM SEVERITY / param=glm;
        model RESP(event='1') = ARM AGE SEVERITY ARM*SEVERITY / xconv=1e-10 gconv=0;
        ods output ModelANOVA=tests;
      run;
      %unrounded(tests);
    copy_from: statistic, df and p_value from the row of ARM*SEVERITY
  - method: interaction_test:likelihood-ratio
    data: r-adjusted/data/small.csv
    arguments: >-
      {"outcome": "RESP", "arm": "ARM", "subgroup": "SEVERITY", "covariates": ["AGE"]}
    program: |
      proc genmod data=&data descending;
        class ARM SEVERITY;
        model RESP = ARM AGE SEVERITY ARM*SEVERITY / dist=binomial type3 converge=1e-10;
        ods output Type3=tests;
      run;
      %unrounded(tests);
    copy_from: statistic, df and p_value from the row of ARM*SEVERITY
