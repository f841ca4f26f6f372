# The SAS statements that `fourfold pack new` offers for larger tables, multiplicity and pooling. None has been run by us.
version: 1
steps:
  - method: table_test:chi-square
    arguments: '{"counts": [[12, 7, 3], [8, 9, 6], [4, 8, 11]]}'
    program: |
      data counts;
        row = _n_;
        do column = 1 to 3;
          input count @;
          output;
        end;
        datalines;
      12 7 3
      8 9 6
      4 8 11
      ;
      run;
      ods output ChiSq=result;
      proc freq data=counts;
        weight count;
        tables row*column / chisq;
      run;
      %unrounded(result);
    copy_from: statistic, df and p_value from the row Chi-Square
  - method: table_test:likelihood-ratio
    arguments: '{"counts": [[12, 7, 3], [8, 9, 6], [4, 8, 11]]}'
    program: |
      data counts;
        row = _n_;
        do column = 1 to 3;
          input count @;
          output;
        end;
        datalines;
      12 7 3
      8 9 6
      4 8 11
      ;
      run;
      ods output ChiSq=result;
      proc freq data=counts;
        weight count;
        tables row*column / chisq;
      run;
      %unrounded(result);
    copy_from: statistic, df and p_value from the row Likelihood Ratio Chi-Square
  - method: table_test:fisher
    arguments: '{"counts": [[12, 7, 3], [8, 9, 6], [4, 8, 11]]}'
    program: |
      data counts;
        row = _n_;
        do column = 1 to 3;
          input count @;
          output;
        end;
        datalines;
      12 7 3
      8 9 6
      4 8 11
      ;
      run;
      ods output FishersExact=result;
      proc freq data=counts;
        weight count;
        tables row*column;
        exact fisher;
      run;
      %unrounded(result);
    copy_from: p_value from Pr <= P
  - method: common_table_test:general
    arguments: '{"counts": [[[12, 7, 3], [8, 9, 6], [4, 8, 11]], [[6, 5, 2], [5, 4, 4], [2, 6, 7]]]}'
    program: |
      data counts;
        do stratum = 1 to 2;
          do row = 1 to 3;
            do column = 1 to 3;
              input count @@;
              output;
            end;
          end;
        end;
        datalines;
      12 7 3   8 9 6   4 8 11
      6 5 2   5 4 4   2 6 7
      ;
      run;
      ods output CMH=result;
      proc freq data=counts;
        weight count;
        tables stratum*row*column / cmh;
      run;
      %unrounded(result);
    copy_from: statistic, df and p_value from the row General Association
  - method: common_table_test:row-mean
    arguments: >-
      {"counts": [[[12, 7, 3], [8, 9, 6], [4, 8, 11]], [[6, 5, 2], [5, 4, 4], [2, 6, 7]]], "scores": "modridit"}
    program: |
      data counts;
        do stratum = 1 to 2;
          do row = 1 to 3;
            do column = 1 to 3;
              input count @@;
              output;
            end;
          end;
        end;
        datalines;
      12 7 3   8 9 6   4 8 11
      6 5 2   5 4 4   2 6 7
      ;
      run;
      ods output CMH=result;
      proc freq data=counts;
        weight count;
        tables stratum*row*column / cmh scores=modridit;
      run;
      %unrounded(result);
    copy_from: statistic, df and p_value from the row Row Mean Scores Differ
  - method: common_table_test:correlation
    arguments: >-
      {"counts": [[[12, 7, 3], [8, 9, 6], [4, 8, 11]], [[6, 5, 2], [5, 4, 4], [2, 6, 7]]], "scores": "rank"}
    program: |
      data counts;
        do stratum = 1 to 2;
          do row = 1 to 3;
            do column = 1 to 3;
              input count @@;
              output;
            end;
          end;
        end;
        datalines;
      12 7 3   8 9 6   4 8 11
      6 5 2   5 4 4   2 6 7
      ;
      run;
      ods output CMH=result;
      proc freq data=counts;
        weight count;
        tables stratum*row*column / cmh scores=rank;
      run;
      %unrounded(result);
    copy_from: statistic, df and p_value from the row Nonzero Correlation
  - method: trend_test:cochran-armitage
    arguments: '{"x": [2, 5, 6], "n": [20, 14, 12], "scores": [1, 2, 3]}'
    program: |
      data counts;
        row = _n_;
        do column = 1 to 2;
          input count @;
          output;
        end;
        datalines;
      2 18
      5 9
      6 6
      ;
      run;
      ods output TrendTest=result;
      proc freq data=counts;
        weight count;
        tables row*column / trend;
      run;
      %unrounded(result);
    copy_from: the two-sided p_value
  - method: trend_test:exact
    arguments: '{"x": [2, 5, 6], "n": [20, 14, 12], "scores": [1, 2, 3]}'
    program: |
      data counts;
        row = _n_;
        do column = 1 to 2;
          input count @;
          output;
        end;
        datalines;
      2 18
      5 9
      6 6
      ;
      run;
      ods output TrendTest=result;
      proc freq data=counts;
        weight count;
        tables row*column / trend;
        exact trend;
      run;
      %unrounded(result);
    copy_from: the exact two-sided p_value
  - method: adjust_p_values:bonferroni
    arguments: '{"p": [0.011, 0.041, 0.019, 0.3, 0.032]}'
    program: |
      data raw;
        input raw_p @@;
        datalines;
      0.011 0.041 0.019 0.3 0.032
      ;
      run;
      proc multtest inpvalues=raw bon out=adjusted;
      run;
      %unrounded(adjusted);
    copy_from: adjusted from the five rows, in their order
  - method: adjust_p_values:holm
    arguments: '{"p": [0.011, 0.041, 0.019, 0.3, 0.032]}'
    program: |
      data raw;
        input raw_p @@;
        datalines;
      0.011 0.041 0.019 0.3 0.032
      ;
      run;
      proc multtest inpvalues=raw holm out=adjusted;
      run;
      %unrounded(adjusted);
    copy_from: adjusted from the five rows, in their order
  - method: adjust_p_values:hochberg
    arguments: '{"p": [0.011, 0.041, 0.019, 0.3, 0.032]}'
    program: |
      data raw;
        input raw_p @@;
        datalines;
      0.011 0.041 0.019 0.3 0.032
      ;
      run;
      proc multtest inpvalues=raw hoc out=adjusted;
      run;
      %unrounded(adjusted);
    copy_from: adjusted from the five rows, in their order
  - method: adjust_p_values:hommel
    arguments: '{"p": [0.011, 0.041, 0.019, 0.3, 0.032]}'
    program: |
      data raw;
        input raw_p @@;
        datalines;
      0.011 0.041 0.019 0.3 0.032
      ;
      run;
      proc multtest inpvalues=raw hommel out=adjusted;
      run;
      %unrounded(adjusted);
    copy_from: adjusted from the five rows, in their order
  - method: adjust_p_values:benjamini-hochberg
    arguments: '{"p": [0.011, 0.041, 0.019, 0.3, 0.032]}'
    program: |
      data raw;
        input raw_p @@;
        datalines;
      0.011 0.041 0.019 0.3 0.032
      ;
      run;
      proc multtest inpvalues=raw fdr out=adjusted;
      run;
      %unrounded(adjusted);
    copy_from: adjusted from the five rows, in their order
  - method: pool_imputations:rubin
    arguments: '{"estimates": [0.21, 0.25, 0.18, 0.29, 0.23], "std_errors": [0.07, 0.068, 0.072, 0.071, 0.069]}'
    program: |
      data analyses;
        input q se @@;
        datalines;
      0.21 0.07   0.25 0.068   0.18 0.072   0.29 0.071   0.23 0.069
      ;
      run;
      ods output ParameterEstimates=pooled;
      proc mianalyze data=analyses;
        modeleffects q;
        stderr se;
      run;
      %unrounded(pooled);
    copy_from: estimate, std_error, lower, upper, df, statistic and p_value
  - method: pool_imputations:barnard-rubin
    arguments: >-
      {"estimates": [0.21, 0.25, 0.18, 0.29, 0.23], "std_errors": [0.07, 0.068, 0.072, 0.071, 0.069], "complete_df": 40}
    program: |
      data analyses;
        input q se @@;
        datalines;
      0.21 0.07   0.25 0.068   0.18 0.072   0.29 0.071   0.23 0.069
      ;
      run;
      ods output ParameterEstimates=pooled;
      proc mianalyze data=analyses edf=40;
        modeleffects q;
        stderr se;
      run;
      %unrounded(pooled);
    copy_from: estimate, std_error, lower, upper, df, statistic and p_value
