# What `fourfold pack new` asks of SAS for a continuous endpoint. It holds statements, and no result.
# Active sorts before Placebo, so SAS's first level minus its second is our comparison.
version: 1
steps:
  - method: mean:t
    data: r-continuous/data/small.csv
    arguments: '{"outcome": "CHG", "null": -1}'
    program: |-
      ods output Statistics=ff_statistics ConfLimits=ff_limits TTests=ff_tests;
      proc ttest data=&data h0=-1;
        var CHG;
      run;
      %unrounded(ff_statistics);
      %unrounded(ff_limits);
      %unrounded(ff_tests);
    copy_from: Mean, StdErr, the mean's limits, tValue, DF and Probt
  - method: mean:geometric
    data: r-continuous/data/small.csv
    arguments: '{"outcome": "TITRE", "null": 100}'
    program: |-
      ods output Statistics=ff_statistics ConfLimits=ff_limits TTests=ff_tests;
      proc ttest data=&data dist=lognormal h0=100;
        var TITRE;
      run;
      %unrounded(ff_statistics);
      %unrounded(ff_limits);
      %unrounded(ff_tests);
    copy_from: the geometric mean, its limits, tValue, DF and Probt
  - method: mean_difference:pooled
    data: r-continuous/data/small.csv
    arguments: '{"outcome": "CHG", "arm": "ARM", "control": "Placebo"}'
    program: |-
      ods output Statistics=ff_statistics ConfLimits=ff_limits TTests=ff_tests;
      proc ttest data=&data h0=0;
        class ARM;
        var CHG;
      run;
      %unrounded(ff_statistics);
      %unrounded(ff_limits);
      %unrounded(ff_tests);
    copy_from: the difference, its limits, tValue, DF and Probt, of the method Pooled
  - method: mean_difference:satterthwaite
    data: r-continuous/data/small.csv
    arguments: '{"outcome": "CHG", "arm": "ARM", "control": "Placebo"}'
    program: |-
      ods output Statistics=ff_statistics ConfLimits=ff_limits TTests=ff_tests;
      proc ttest data=&data h0=0;
        class ARM;
        var CHG;
      run;
      %unrounded(ff_statistics);
      %unrounded(ff_limits);
      %unrounded(ff_tests);
    copy_from: the difference, its limits, tValue, DF and Probt, of the method Satterthwaite
  - method: mean_difference:hodges-lehmann
    data: r-continuous/data/small.csv
    arguments: '{"outcome": "CHG", "arm": "ARM", "control": "Placebo"}'
    program: |-
      ods output HodgesLehmann=ff_shift;
      proc npar1way data=&data hl(refclass="Placebo");
        class ARM;
        var CHG;
      run;
      %unrounded(ff_shift);
    copy_from: the shift Active - Placebo, its asymptotic limits and its standard error
  - method: geometric_mean_ratio:pooled
    data: r-continuous/data/small.csv
    arguments: '{"outcome": "TITRE", "arm": "ARM", "control": "Placebo"}'
    program: |-
      ods output Statistics=ff_statistics ConfLimits=ff_limits TTests=ff_tests;
      proc ttest data=&data dist=lognormal;
        class ARM;
        var TITRE;
      run;
      %unrounded(ff_statistics);
      %unrounded(ff_limits);
      %unrounded(ff_tests);
    copy_from: the ratio, its limits, tValue, DF and Probt, of the method Pooled
  - method: geometric_mean_ratio:satterthwaite
    data: r-continuous/data/small.csv
    arguments: '{"outcome": "TITRE", "arm": "ARM", "control": "Placebo"}'
    program: |-
      ods output Statistics=ff_statistics ConfLimits=ff_limits TTests=ff_tests;
      proc ttest data=&data dist=lognormal;
        class ARM;
        var TITRE;
      run;
      %unrounded(ff_statistics);
      %unrounded(ff_limits);
      %unrounded(ff_tests);
    copy_from: the ratio, its limits, tValue, DF and Probt, of the method Satterthwaite
  - method: location_test:anova
    data: r-continuous/data/four.csv
    arguments: '{"outcome": "CHG", "arm": "ARM"}'
    program: |-
      ods output OverallANOVA=ff_anova;
      proc glm data=&data;
        class ARM;
        model CHG = ARM;
      run;
      quit;
      %unrounded(ff_anova);
    copy_from: FValue, DF and ProbF of the row Model
  - method: location_test:wilcoxon
    data: r-continuous/data/small.csv
    arguments: '{"outcome": "SCORE", "arm": "ARM"}'
    program: |-
      ods output WilcoxonTest=ff_test;
      proc npar1way data=&data wilcoxon;
        class ARM;
        var SCORE;
      run;
      %unrounded(ff_test);
    copy_from: Z without its sign, and the two-sided p-value of the normal approximation
  - method: location_test:kruskal-wallis
    data: r-continuous/data/four.csv
    arguments: '{"outcome": "SCORE", "arm": "ARM"}'
    program: |-
      ods output KruskalWallisTest=ff_test;
      proc npar1way data=&data wilcoxon;
        class ARM;
        var SCORE;
      run;
      %unrounded(ff_test);
    copy_from: the chi-square, its DF and its p-value
  - method: location_test:van-elteren
    data: r-continuous/data/four.csv
    arguments: '{"outcome": "SCORE", "arm": "ARM", "strata": ["SITE"]}'
    program: |-
      ods output CMH=ff_test;
      proc freq data=&data;
        tables SITE*ARM*SCORE / cmh2 scores=modridit noprint;
      run;
      %unrounded(ff_test);
    copy_from: Value, DF and Prob of the row Row Mean Scores Differ
  - method: adjusted_mean_difference:ancova
    data: r-continuous/data/small.csv
    arguments: '{"outcome": "CHG", "arm": "ARM", "control": "Placebo", "covariates": ["BASE"], "factors": ["SEX"]}'
    program: |-
      ods output ParameterEstimates=ff_estimates;
      proc glm data=&data;
        class ARM SEX;
        model CHG = ARM BASE SEX / solution clparm;
      run;
      quit;
      %unrounded(ff_estimates);
    copy_from: Estimate, StdErr, the limits, tValue and Probt of the row ARM Active
  - method: dose_response_test:linear
    data: r-continuous/data/four.csv
    arguments: '{"outcome": "CHG", "dose": "DOSE", "covariates": ["BASE"], "factors": ["SITE"]}'
    program: |-
      ods output ParameterEstimates=ff_estimates;
      proc glm data=&data;
        class SITE;
        model CHG = DOSE BASE SITE / solution clparm;
      run;
      quit;
      %unrounded(ff_estimates);
    copy_from: Estimate, StdErr, the limits, tValue and Probt of the row DOSE
  - method: repeated_mean_difference:kenward-roger
    data: r-continuous/data/few.csv
    arguments: >-
      {"outcome": "CHG", "subject": "ID", "visit": "WEEK", "arm": "ARM", "control": "Placebo", "covariates": ["BASE"],
      "by_visit": ["BASE"], "covariance": "unstructured"}
    program: |-
      ods output Diffs=ff_differences (where=(WEEK = _WEEK));
      proc mixed data=&data convh=1e-14;
        class ID WEEK ARM;
        model CHG = ARM WEEK ARM*WEEK BASE BASE*WEEK / ddfm=kr;
        repeated WEEK / subject=ID type=un;
        lsmeans ARM*WEEK / diff cl;
      run;
      %unrounded(ff_differences);
    copy_from: Estimate, StdErr, DF, Lower, Upper, tValue and Probt of Active - Placebo, for the three weeks in order
  - method: repeated_mean_difference:kenward-roger
    data: r-continuous/data/few.csv
    arguments: >-
      {"outcome": "CHG", "subject": "ID", "visit": "WEEK", "arm": "ARM", "control": "Placebo", "covariates": ["BASE"],
      "by_visit": ["BASE"], "covariance": "toeplitz-heterogeneous"}
    program: |-
      ods output Diffs=ff_differences (where=(WEEK = _WEEK));
      proc mixed data=&data convh=1e-14;
        class ID WEEK ARM;
        model CHG = ARM WEEK ARM*WEEK BASE BASE*WEEK / ddfm=kr;
        repeated WEEK / subject=ID type=toeph;
        lsmeans ARM*WEEK / diff cl;
      run;
      %unrounded(ff_differences);
    copy_from: Estimate, StdErr, DF, Lower, Upper, tValue and Probt of Active - Placebo, for the three weeks in order
  - method: repeated_mean_difference:kenward-roger-linear
    data: r-continuous/data/few.csv
    arguments: >-
      {"outcome": "CHG", "subject": "ID", "visit": "WEEK", "arm": "ARM", "control": "Placebo", "covariates": ["BASE"],
      "by_visit": ["BASE"], "covariance": "ar1-heterogeneous"}
    program: |-
      ods output Diffs=ff_differences (where=(WEEK = _WEEK));
      proc mixed data=&data convh=1e-14;
        class ID WEEK ARM;
        model CHG = ARM WEEK ARM*WEEK BASE BASE*WEEK / ddfm=kr(linear);
        repeated WEEK / subject=ID type=arh(1);
        lsmeans ARM*WEEK / diff cl;
      run;
      %unrounded(ff_differences);
    copy_from: Estimate, StdErr, DF, Lower, Upper, tValue and Probt of Active - Placebo, for the three weeks in order
  - method: repeated_mean_difference:satterthwaite
    data: r-continuous/data/few.csv
    arguments: >-
      {"outcome": "CHG", "subject": "ID", "visit": "WEEK", "arm": "ARM", "control": "Placebo", "covariates": ["BASE"],
      "by_visit": ["BASE"], "covariance": "unstructured"}
    program: |-
      ods output Diffs=ff_differences (where=(WEEK = _WEEK));
      proc mixed data=&data convh=1e-14;
        class ID WEEK ARM;
        model CHG = ARM WEEK ARM*WEEK BASE BASE*WEEK / ddfm=satterthwaite;
        repeated WEEK / subject=ID type=un;
        lsmeans ARM*WEEK / diff cl;
      run;
      %unrounded(ff_differences);
    copy_from: Estimate, StdErr, DF, Lower, Upper, tValue and Probt of Active - Placebo, for the three weeks in order
  - method: mean_interaction_test:ancova
    data: r-interaction/data/three.csv
    arguments: '{"outcome": "CHG", "arm": "ARM", "subgroup": "REGION", "covariates": ["AGE"]}'
    program: |-
      ods output ModelANOVA=ff_tests;
      proc glm data=&data;
        class ARM REGION;
        model CHG = ARM REGION AGE ARM*REGION / ss3;
      run;
      quit;
      %unrounded(ff_tests);
    copy_from: statistic, df and p_value from the row of ARM*REGION
