# Places where other software is wrong or undefined, or keeps another convention.
# A case that names one of these expects our value. It is counted apart, and never as agreement with that software.
version: 1
deviations:
  - id: score-cancellation
    software: ratesci 1.1.0
    cause: >-
      Where the skewness cancels to a rounding error, the textbook form of the quadratic returns z = 0, and the search
      takes the wrong half of the range.
    proof: The stable form of the same quadratic has no such jump. The development version 1.1.0.9000 mends it.
    effect: >-
      For the strata 5/10 against 0/6 and 9/11 against 1/5 we give a lower limit of 0.233171, where ratesci gives 0.
  - id: score-floor
    software: ratesci 1.1.0
    cause: Fitted rates are held above 1e-8 and rounded to ten decimals, and the closed form of the cubic loses digits.
    proof: >-
      A rate ratio cannot depend on the unit of time, yet ratesci's does. generate.R in the r-ratesci pack computes
      the definition apart from ratesci.
    effect: >-
      Results differ for very rare events or huge exposures. For 5/1e9 against 10/2e9 our upper rate ratio is 2.85403,
      and ratesci's 14.0771.
  - id: score-infinity
    software: ratesci 1.1.0
    cause: An open limit is returned as tan(π/2) in floating point.
    proof: The figure is 1.633e16 whatever the data, and the statistic never reaches the critical value.
    effect: We give infinity, as for the upper risk ratio of 9/20 against 1/20 at level 0.999.
  - id: score-top-estimate
    software: ratesci 1.1.0
    cause: >-
      0/0 at the top of the range is taken for a root, but not at the bottom.
    proof: Counting non-events in place of events does not give ratesci's mirror image.
    effect: The skewness-corrected estimate of 56/56 is 0.997041, where ratesci gives 1.
  - id: score-or-estimate
    software: ratesci 1.1.0
    cause: The search for an odds ratio's estimate runs on at a zero cell, and in a table without information.
    proof: Swapping the groups or the outcomes does not give the reciprocal.
    effect: >-
      We give 0 for 0/10 against 8/8, where ratesci gives 0.000739, and NaN for 30/30 against 2/2, where it gives
      infinity.
  - id: adjusted-separation
    software: R 4.5.3 (glm, and the packages that use its fit)
    cause: >-
      Where the likelihood has no maximum, glm stops when the deviance settles and prints its last iteration. With a
      constant outcome it prints a fit that compares nothing.
    proof: >-
      A linear programme finds a direction in which the likelihood rises without end (Albert and Anderson 1984). The
      printed coefficient grows with every further iteration.
    effect: >-
      We give NaN with a reason for every arm, and keep the counts. Firth's methods still give an estimate unless the
      outcome is constant.
  - id: adjusted-confounded
    software: R 4.5.3 (glm)
    cause: >-
      Of two redundant columns glm drops the later, so it prints an arm's effect although a covariate or factor
      determines the arm.
    proof: >-
      The printed coefficient disappears when the terms of the formula change places.
    effect: >-
      We give NaN with a reason.
  - id: adjusted-uniform-level
    software: R 4.5.3 (glm), emmeans 2.0.4 and car 3.1-5
    cause: >-
      The coefficient of a level with no events is infinite, and a figure that rests on it is printed from the last
      iteration.
    proof: >-
      Each further iteration takes the adjusted rates nearer to 0. Where no subgroup or no row is left, the printed test
      or effect rests on no data.
    effect: >-
      The ratios agree with R's limit. We give NaN with a reason for the arms' rates, and for a test or effect that has
      no rows left.
  - id: adjusted-zero-dispersion
    software: MASS 7.3-66 (glm.nb)
    cause: >-
      Where the likelihood is greatest at a dispersion of 0, glm.nb stops at an arbitrary tiny one.
    proof: >-
      The profile likelihood falls from k = 0. The cases expect R's own Poisson fit.
    effect: >-
      We give the Poisson result, with a dispersion of 0 and a warning.
  - id: adjusted-firth-limits
    software: logistf 1.26.1
    cause: >-
      Under complete separation, the search for a profile limit can stop far from it.
    proof: >-
      generate.R in the r-adjusted pack profiles the same penalised likelihood with nlminb, after checking that its
      maximum is logistf's.
    effect: >-
      Our limits are the roots of the profile, and differ from those of logistf in such data.
  - id: score-zero-estimate
    software: ratesci 1.1.0
    cause: The rule that no events give a difference of 0 is applied to one table, but not to strata.
    proof: Every stratum's own estimate is 0 in ratesci too.
    effect: For strata with no events our estimate is 0, where ratesci gives a value such as -0.006883.
  - id: score-poisson-inv
    software: ratesci 1.1.0
    cause: The factor N/(N − 1) enters the INV weights of Poisson data, although N is an exposure there.
    proof: ratesci gives our values with bcf = FALSE.
    effect: With small exposures we give finite limits, where ratesci can give -1.633e16 for both.
  - id: score-user-weights
    software: ratesci 1.1.0
    cause: >-
      A dropped stratum's weight is kept and the vectors are recycled, or a stratum of infinite variance keeps a fixed
      weight.
    proof: >-
      generate.R in the r-ratesci pack computes the definition apart from ratesci. There each weight stays with its
      stratum.
    effect: >-
      With user weights and a stratum without events the limits differ, such as 0.408573 and 1.93721 for ratesci's
      0.626086 and 2.41465.
  - id: score-tau2-zeros
    software: ratesci 1.1.0
    cause: Strata without information count in τ², although the degrees of freedom leave them out.
    proof: ratesci gives our value with dropzeros = TRUE.
    effect: Our τ² can be larger, such as 0.0142256 for ratesci's 8.6e-10.
  - id: score-tau2-negative
    software: ratesci 1.1.0
    cause: The denominator of τ² can be negative under weights that are not inverse variances.
    proof: A variance cannot be negative.
    effect: We give NaN, where ratesci gives a value such as -0.582.
  - id: score-missing-p
    software: ratesci 1.1.0
    cause: The test is blanked where the skewness quadratic has no root, even without a skewness correction.
    proof: That quadratic plays no part in the uncorrected statistic.
    effect: We give the statistic and its p-values, where ratesci gives NA.
  - id: score-tdas-cc
    software: ratesci 1.1.0
    cause: The continuity correction carries the random-effects statistic past 0, and reverses its sign.
    proof: A correction shrinks a statistic towards 0, and ratesci stops at 0 for the fixed effect.
    effect: Close to the estimate our statistic is 0, where ratesci gives a small value such as 0.01554.
  - id: score-cc-tie
    software: ratesci 1.1.0
    cause: The rule for a score inside the continuity correction is skipped when the score is exactly 0.
    proof: ratesci gives 0 on both sides of that point.
    effect: For the rate 3/6 with cc = 0.25 our statistic at 0.5 is 0, where ratesci gives 0.09535.
  - id: score-roots
    software: ratesci 1.1.0
    cause: A convention, not an error. The accepted values form two pieces, and bisection may land in either.
    proof: >-
      generate.R in the r-ratesci pack computes the definition apart from ratesci. It steps outward from the estimate
      to the first crossing.
    effect: We give the piece around the estimate, such as an upper limit of 1.95242 where ratesci gives infinity.
  - id: score-wrapper-p
    software: ratesci 1.1.0
    cause: For a single proportion, scasci and tdasci pass n2 = NULL, which empties the variance.
    proof: ratesci's scoreci gives our values for the same data.
    effect: scasci of 5/56 is 0.0339626 to 0.185853, where ratesci gives 0 to 0.
  - id: score-tail
    software: ratesci 1.1.0
    cause: The right tail is computed as one minus the left.
    proof: The normal tail at ratesci's own statistic is above 0.
    effect: We give a tiny p-value such as 1.79336e-20, where ratesci gives 0.
  - id: score-bad-input
    software: ratesci 1.1.0
    cause: Some arguments are not checked, such as a level of 95, or Tang's weights for a contrast other than RD.
    proof: >-
      The results have no meaning: both limits are -1 at that level, and 0 and infinity for an odds ratio with those
      weights.
    effect: We raise InputError.
  - id: score-tang-rates
    software: ratesci 1.1.0
    cause: Tang's weight divides the Mantel–Haenszel weight by 1 minus the risk, and ratesci does the same with a rate.
    proof: >-
      A rate has a unit, so that weight changes with the unit of time. It is infinite at a rate of 1, and negative above.
    effect: >-
      For Poisson data we take 1 for that divisor, as in every other formula for rates, which gives the Mantel–Haenszel
      weights. There is a warning.
  - id: cicalc-cubic
    software: cicalc 0.2.2
    cause: >-
      The restricted estimate's cubic is solved with sign(s), which is 0 for common tables. The variance is then NaN,
      and the root search runs on.
    proof: >-
      generate.R in the r-cicalc pack finds the restricted estimate by bisection, and ratesci 1.1.0 gives the same
      limits.
    effect: >-
      Score limits differ where half of all subjects respond. For 15/20 against 5/20 our lower limit is 0.1920, and
      cicalc's -0.999.
  - id: cicalc-mee-zero
    software: cicalc 0.2.2
    cause: >-
      Mee's upper limit is set to 1 whenever group 2 has no responder, and the lower to -1 whenever group 1 has none.
    proof: The score statistic crosses the critical value inside the range, and ratesci 1.1.0 finds that root.
    effect: For 3/10 against 0/10 our upper limit is 0.6032, and cicalc's 1.
  - id: cicalc-missing
    software: cicalc 0.2.2
    cause: >-
      One missing response sets the responders of its whole group to 0. A missing group or stratum is counted in some
      places and not in others.
    proof: >-
      9/10 becomes 0/10 when one response is made missing. Our values are those of the complete rows.
    effect: We drop each incomplete row, and warn.
  - id: cicalc-data-level
    software: cicalc 0.2.2
    cause: With data =, ci_prop_diff_nc always uses the level 0.95.
    proof: The same call on vectors uses the level that was asked for.
    effect: We use the level that was asked for.
  - id: cicalc-data-strata
    software: cicalc 0.2.2
    cause: With data =, ci_prop_wilson_strata does not pass the strata on, and stops.
    proof: The same call on vectors works.
    effect: We give the interval.
  - id: cicalc-strata-columns
    software: cicalc 0.2.2
    cause: ci_prop_diff_nc_strata does not cross several strata columns, and stops.
    proof: Its manual allows several, and cicalc's other stratified functions cross them.
    effect: We cross the columns, and give the interval.
  - id: cicalc-empty-stratum
    software: cicalc 0.2.2
    cause: A stratum that lacks one group gives NaN, an error, or weights of another length.
    proof: Such a stratum has a Mantel–Haenszel weight of 0, so it adds nothing.
    effect: We leave the stratum out, with a warning.
  - id: cicalc-one-stratum
    software: cicalc 0.2.2
    cause: The stratified score and Newcombe functions stop on a single stratum.
    proof: The formulas hold for one stratum, where the score interval is the unstratified one.
    effect: We give the interval.
  - id: cicalc-delta-vector
    software: cicalc 0.2.2
    cause: Several values of delta are recycled across the strata.
    proof: Given one delta at a time, cicalc gives our values.
    effect: Each of our statistics belongs to its own delta.
  - id: cicalc-search-range
    software: cicalc 0.2.2
    cause: The search for a limit ends at ±0.999 or ±0.99999.
    proof: For 10/10 against 0/20, cicalc's interval does not hold its own estimate of 1.
    effect: Our limits reach ±1, and exist where cicalc stops with an error.
  - id: cicalc-overflow
    software: cicalc 0.2.2
    cause: A product of three counts overflows R's 32-bit integers.
    proof: The same formula is finite in floating point.
    effect: With some thousands of subjects we give limits, where cicalc gives NA.
  - id: cicalc-bad-input
    software: cicalc 0.2.2
    cause: >-
      Some inputs are not checked: no complete row, one response for many groups, two levels, or strata equal to the
      groups.
    proof: The results are NaN, or limits without meaning.
    effect: We raise InputError.
  - id: cicalc-unused-level
    software: cicalc 0.2.2
    cause: The groups are looked for at the first two categories of a factor, even if one has no row.
    proof: For 9/10 against 3/10, an unused first category leaves cicalc with no estimate and the limits -1 and 1.
    effect: We ignore a category without a row. The case format cannot hold a factor, so no stored case shows this.
  - id: cicalc-half
    software: cicalc 0.2.2
    cause: >-
      A convention of R's prop.test: there is no continuity correction at exactly x = n/2.
    proof: DescTools 0.99.60 corrects there too, and gives our limits.
    effect: >-
      wilson-cc of 5/10 is 0.2014 to 0.7986, and cicalc's 0.2366 to 0.7634. compat.cicalc keeps cicalc's convention.
  - id: cicalc-range
    software: cicalc 0.2.2
    cause: Stratified limits of a difference are not cut at -1 and 1.
    proof: A difference of risks cannot exceed 1.
    effect: We give 1 for a limit such as 1.0935. compat.cicalc keeps cicalc's convention.
  - id: cicalc-flat
    software: cicalc 0.2.2
    cause: >-
      Where every stratum of a group has no responder, or only responders, Yan and Su's critical value is 0/0 and
      cicalc stops.
    proof: >-
      None from outside. We take the critical value of any proportion common to the strata. The rule is our own, and
      no other software confirms it.
    effect: >-
      The stratified wilson and newcombe methods give an interval for such a group. compat.cicalc raises an error, as
      cicalc does.
  - id: PF-ROOT
    software: PF 9.5.3
    cause: For a ratio above 1, PF may take the larger root of the restricted estimate's quadratic.
    proof: >-
      It gives one stratum of Gart's table a risk of 1.06. The score test of a log-binomial glm has z = 1.95996 at our
      limit, and 1.879 at PF's.
    effect: RRstr, and more rarely RRsc, differ for ratios above 1. The manual's lower limit of 1.39 is 1.35406.
  - id: PF-SOLVER
    software: PF 9.5.3
    cause: The secant search diverges, or ends away from the limit.
    proof: Started near our value, RRlsi and IDRlsi converge to it.
    effect: For 33 in 258 against 51 in 217, IDRlsi's lower limit is 0.3743, where PF gives 0.9347.
  - id: PF-ZERO
    software: PF 9.5.3
    cause: A count of 0 leads to 0/0 or to 0·log 0.
    proof: >-
      The statistic and the likelihood have finite limits there. generate.R in the r-pf pack computes the definition
      apart from PF.
    effect: We give an interval that ends at 0 or at infinity, where PF gives NaN or stops.
  - id: PF-FULL
    software: PF 9.5.3
    cause: PF's form of the score or likelihood is undefined when a group is all responders.
    proof: An equal form stays finite, and ratesci 1.1.0 gives our score limits.
    effect: For 47/47 against 0/39 our lower score limit is 11.152, and PF's 22.387.
  - id: PF-UNIT
    software: PF 9.5.3
    cause: At an estimate of exactly 1, RRlsi sets the upper limit to 1 and RRstr stops.
    proof: >-
      The likelihood is greatest at 1, so 1 is no limit. generate.R in the r-pf pack computes the definition apart
      from PF.
    effect: For 2/4 against 1/2 our upper limit is 14.4738.
  - id: PF-CLAMP
    software: PF 9.5.3
    cause: Each restricted risk is held between 0.0001 and 0.9999.
    proof: For 3/116281 against 42/196130, PF gives a negative limit for a ratio.
    effect: >-
      For rare diseases our limits differ: here they are 0.016374 and 0.43140 at level 0.99.
  - id: PF-OVERFLOW
    software: PF 9.5.3
    cause: PF computes the likelihood itself, not its logarithm, and stops on large counts.
    proof: The log-likelihood is finite. generate.R in the r-pf pack computes the definition apart from PF.
    effect: We give the interval for a thousand events and more.
  - id: PF-EXACT-INNER
    software: PF 9.5.3
    cause: The search stops at a true crossing of the p-value, but not at the outermost one.
    proof: The p-value of exact2x2's uncondExact2x2 crosses the level at our limit.
    effect: Our interval is wider. For 1/9 against 9/17 at level 0.90 the upper limit is 0.92250, and PF's 0.83342.
  - id: PF-EXACT-SCORE
    software: PF 9.5.3
    cause: >-
      The statistic is set to 0 for every table whose first group is all responders, which puts those tables in the
      wrong tail.
    proof: The p-value of exact2x2's uncondExact2x2 crosses the level at our limit.
    effect: For 2/8 against 14/14, RRotsst's upper limit is 0.62500, where PF gives 0.59969.
  - id: PF-EXACT-SEARCH
    software: PF 9.5.3
    cause: The search runs out of steps, misses the supremum or starts beyond the limit, so its result is no crossing.
    proof: The p-value of exact2x2's uncondExact2x2 crosses the level at our limit.
    effect: Our interval is wider. For 4/6 against 1/4, RRtosst's upper limit is 73.276, where PF gives 22.751.
  - id: PF-MU
    software: PF 9.5.3
    cause: >-
      A sign error swaps the limits of each group's risk in RRor. The rows are also mislabelled when which is (2, 1).
    proof: PF's LL is above its UL.
    effect: Our LL is the lower limit.
  - id: PF-TAU
    software: PF 9.5.3
    cause: tauWt's stopping rule lacks an absolute value, so it can stop early.
    proof: Run to its fixed point, PF gives our value.
    effect: For birdm our τ is 0.189705, and PF's 0.189757.
  - id: PF-PAIRS
    software: PF 9.5.3
    cause: RRmpWald's tabulation of a formula fails under R 4.5.3.
    proof: PF's manual and PF 9.6.10 both give our value.
    effect: We give the result, where PF stops.
  - id: PF-XTABLE
    software: PF 9.5.3
    cause: RRmpWald transposes xtable for a vector input.
    proof: Passing PF's xtable back as x inverts the ratio.
    effect: Our xtable is the transpose of PF's.
  - id: PF-UNMATCHED
    software: PF 9.5.3
    cause: Rows are paired by position, so groups of different strata are joined where one is absent.
    proof: Table6 without its rows 1 and 4 has two strata with one group, yet PF gives a ratio.
    effect: We raise InputError.
  - id: PF-INTERCEPT
    software: PF 9.5.3
    cause: RRor reads the log odds ratio of a model with an intercept as a group's logit.
    proof: For birdm it gives a prevented fraction of 0.782, and 0.479 from the same model without an intercept.
    effect: We raise InputError.
  - id: PF-INPUT
    software: PF 9.5.3
    cause: Counts and options are not checked.
    proof: A count of -1 gives a negative ratio.
    effect: We raise InputError.
  - id: classic-logit-boundary
    software: DescTools 0.99.60
    cause: The logit interval gets a lower limit of 0 at x = 0, and NaN for the other limits at 0 and n.
    proof: The logit of 0 or 1 is infinite, so there is no interval.
    effect: Both of our limits are NaN, with a reason.
  - id: classic-negative-rate
    software: DescTools 0.99.60
    cause: A Wald limit of a rate is left below 0.
    proof: No rate can be negative.
    effect: Our lower limit is 0.
  - id: classic-exact-search
    software: exact2x2 1.7.0
    cause: The search steps over an island of accepted values, or its grid misses the supremum.
    proof: exact2x2's own p-value accepts a value outside its interval.
    effect: >-
      Our interval is wider. For 16/19 against 0/11 the lower chan-zhang difference is 0.482244, and exact2x2's
      0.554069.
  - id: classic-exact-ties
    software: exact2x2 1.7.0
    cause: Floating-point statistics are compared with ==, which drops tied tables from the tail.
    proof: The p-value of the R package Exact shows the loss.
    effect: >-
      Our santner-snell interval is wider, and its p-value larger. For 7/10 against 4/10 the upper limit is 0.692182,
      and exact2x2's 0.653305.
  - id: classic-exact-empty-table
    software: exact2x2 1.7.0
    cause: By design, exact2x2 leaves the table with no events out of a ratio's tails.
    proof: SAS's statistic keeps that table, whose probability tends to 1 as both risks tend to 0.
    effect: One limit of our santner-snell ratio is 0 or infinite, where exact2x2's is not.
  - id: SAS-1
    software: SAS 9.4, PROC FREQ
    cause: The upper santner-snell risk ratio is finite. SAS seems to keep the control risk away from 0.
    proof: >-
      The table with no events is in the tail, and its probability tends to 1 as both risks tend to 0. A floor of 1e-6
      under the control risk gives 23,679, close to SAS's figure.
    effect: For 36/154 against 12/77 we give infinity, where SAS prints 23698.5.
  - id: SAS-2
    software: The SAS user macro %SCORECI, up to version 0.2.0
    cause: With one event in a small first group at level 0.99, the lower scas limit of a ratio is 0.
    proof: The score crosses the critical value at a small positive ratio, and ratesci finds that root too.
    effect: >-
      Our lower limit is slightly above 0, such as 0.000153 for 1/11 against 36/84. The macro's files are not shipped,
      so no bundled case shows this.
  - id: SAS-3
    software: SAS 9.4, PROC FREQ
    cause: The search for the agresti-min limit misses a very narrow island of accepted values.
    proof: >-
      For 36/154 against 12/77 the p-value is 0.050005 on an island about 2e-6 wide at -0.041479. SAS's figure is the
      next crossing.
    effect: Our interval can be wider. Here the lower limit is -0.0415, and SAS prints -0.0371.
  - id: continuous-degenerate
    software: R 4.5.3, stats::t.test
    cause: It stops with an error for a sample of one value, and for data that are constant.
    proof: The mean is defined in both cases. Constant data have a standard error of 0, so the limits are the estimate.
    effect: >-
      For one value we give the estimate and NaN for the rest. For constant data we give limits at the estimate, and a
      NaN test.
  - id: continuous-aliased
    software: R 4.5.3, stats::lm
    cause: Of columns that are linearly dependent it drops the last, and prints coefficients for the others.
    proof: The figure changes with the order of the model's terms, since it lies outside the row space of the design.
    effect: We give NaN for a slope on dose where a factor of the model determines the dose. lm prints a number.
  - id: continuous-no-fit
    software: mmrm 0.3.18
    cause: >-
      Where the data do not determine the covariance matrix, or make it singular, mmrm stops with an error or returns
      the point at which its search ended.
    proof: >-
      The restricted likelihood has no single maximum among positive definite matrices. It is flat in a covariance that
      no subject's records involve, and unbounded where one visit is a copy of another.
    effect: We try the next structure that was named. If none is left, every fitted figure is NaN, with the reasons.
  - id: categorical-fexact
    software: R 4.5.3, stats::fisher.test
    cause: On a large table beyond 2 x 2, its p-value can be out by 2e-6 of itself.
    proof: The pack's script lists every table with the observed margins, and adds up their probabilities.
    effect: For one 3 x 3 table of 3,000 subjects we give 2.265657e-12, where R gives 2.265662e-12.
  - id: categorical-singular
    software: coin 1.4-3
    cause: Where the covariance of the Cochran–Mantel–Haenszel statistic is singular, coin tests on its rank.
    proof: >-
      No stratum links some arms or categories with the rest, so the statistic G'V^-1G of the planned hypothesis does not
      exist. coin's figure tests a smaller hypothesis.
    effect: We give NaN with a reason, where coin gives a p-value on fewer degrees of freedom.
  - id: categorical-zero-within
    software: mice 3.19.0
    cause: Where every imputation has a standard error of 0, mice gives m - 1 degrees of freedom.
    proof: Rubin's degrees of freedom rest on the between-imputation variance over the within, which is then undefined.
    effect: Our degrees of freedom, limits and test are NaN. The estimate and the variances are the same.
  - id: SURV-ONE
    software: survival 3.8-12
    cause: Before the first event, survfit's arcsine limits can be NA.
    proof: The estimate there is 1 with a standard error of 0, and the other four scales give limits of 1.
    effect: We give limits of 1 and 1 on every scale.
  - id: SURV-ZERO
    software: SAS, PROC LIFETEST, in a release of 2006 or before
    cause: Once the Kaplan–Meier curve is 0, the listing prints its standard error as 0.
    proof: Greenwood's formula there is 0 times infinity, and R's survfit gives NaN.
    effect: Our standard error and limits are NaN where the curve is 0.
  - id: SURV-BEYOND
    software: survival 3.8-12 with extend=TRUE, and survRM2 1.0-4's routine for one arm
    cause: They carry a curve that is still above 0 on past the last follow-up.
    proof: Nobody is observed after that time, so the data say nothing of the curve. PROC LIFETEST prints no estimate there.
    effect: >-
      A survival probability, a landmark difference or a restricted mean that needs that part of the curve is NaN.
      survival_probability(extend=True) gives R's figure.
  - id: SURV-PLATEAU
    software: survival 3.8-12
    cause: Where the curve stays at exactly 1 - p until follow-up ends, R averages the plateau's start and the last time.
    proof: That figure moves with the last censoring time, though the curve never falls below 1 - p. SAS gives no estimate.
    effect: With 6 events and then 6 censored among 12, our median is NaN, where R gives 277.
  - id: SURV-BAND
    software: survival 3.8-12
    cause: R takes a quantile's limits from where the two curves of confidence limits first cross 1 - p.
    proof: >-
      Brookmeyer and Crowley's interval holds every time whose test accepts 1 - p. The two differ where a curve of limits
      is not monotone, or where no time is accepted. We follow SAS's definition, with no SAS figure to confirm it.
    effect: A limit can be another event time than R's, or NaN where R has a time.
  - id: SURV-RANK
    software: survival 3.8-12
    cause: survdiff stops, or gives a chi-square of 0, where some arms are never at risk together in a stratum.
    proof: The covariance then has a lower rank. The test is the sum of survdiff's own tests of the separate groups of arms.
    effect: We test on the rank of the covariance, and give NaN where it is 0.
  - id: SURV-ALIAS
    software: survival 3.8-12
    cause: Where a covariate encodes the arm, coxph drops the covariate and prints a ratio for the arm.
    proof: The information is singular, so every value of the arm's coefficient fits equally well.
    effect: That arm's ratio is NaN with a reason. The other arms keep theirs.
  - id: SURV-MONOTONE
    software: survival 3.8-12
    cause: Where the likelihood has no finite maximum, coxph prints the coefficient at which its iteration stopped.
    proof: With no events in an arm, for one, the likelihood keeps rising as that arm's coefficient falls.
    effect: The estimate and the Wald results are NaN with a reason. The profile method still gives its test and one limit.
