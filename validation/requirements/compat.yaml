# The R functions by their own names.
version: 1
requirements:
  - id: FF-COMPAT-001
    text: >-
      fourfold shall give the results of ratesci's scoreci (score intervals and tests), but for the recorded
      deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.ratesci.scoreci]
    since: 0.1.0
  - id: FF-COMPAT-002
    text: >-
      fourfold shall give the results of ratesci's scasci (skewness-corrected intervals), but for the recorded
      deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.ratesci.scasci]
    since: 0.1.0
  - id: FF-COMPAT-003
    text: >-
      fourfold shall give the results of ratesci's tdasci (random-effects intervals), but for the recorded deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.ratesci.tdasci]
    since: 0.1.0
  - id: FF-COMPAT-004
    text: fourfold shall give the results of cicalc's ci_prop_wald (the Wald interval), but for the recorded deviations.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_wald]
    since: 0.1.0
  - id: FF-COMPAT-005
    text: >-
      fourfold shall give the results of cicalc's ci_prop_wilson (the Wilson interval), but for the recorded
      deviations.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_wilson]
    since: 0.1.0
  - id: FF-COMPAT-006
    text: >-
      fourfold shall give the results of cicalc's ci_prop_agresti_coull (the Agresti–Coull interval), but for the
      recorded deviations.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_agresti_coull]
    since: 0.1.0
  - id: FF-COMPAT-007
    text: >-
      fourfold shall give the results of cicalc's ci_prop_jeffreys (the Jeffreys interval), but for the recorded
      deviations.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_jeffreys]
    since: 0.1.0
  - id: FF-COMPAT-008
    text: >-
      fourfold shall give the results of cicalc's ci_prop_clopper_pearson (the Clopper–Pearson interval), but for the
      recorded deviations.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_clopper_pearson]
    since: 0.1.0
  - id: FF-COMPAT-009
    text: >-
      fourfold shall give the results of cicalc's ci_prop_mid_p (the mid-p interval), but for the recorded deviations.
    factors: {severity: medium, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_mid_p]
    since: 0.1.0
  - id: FF-COMPAT-010
    text: >-
      fourfold shall give the results of cicalc's ci_prop_diff_wald (the Wald difference), but for the recorded
      deviations.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_diff_wald]
    since: 0.1.0
  - id: FF-COMPAT-011
    text: >-
      fourfold shall give the results of cicalc's ci_prop_diff_ha (the Hauck–Anderson difference), but for the
      recorded deviations.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_diff_ha]
    since: 0.1.0
  - id: FF-COMPAT-012
    text: >-
      fourfold shall give the results of cicalc's ci_prop_diff_haldane (Haldane's difference), but for the recorded
      deviations.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_diff_haldane]
    since: 0.1.0
  - id: FF-COMPAT-013
    text: >-
      fourfold shall give the results of cicalc's ci_prop_diff_jp (the Jeffreys–Perks difference), but for the
      recorded deviations.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_diff_jp]
    since: 0.1.0
  - id: FF-COMPAT-014
    text: >-
      fourfold shall give the results of cicalc's ci_prop_diff_mee (Mee's difference), but for the recorded
      deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_diff_mee]
    since: 0.1.0
  - id: FF-COMPAT-015
    text: >-
      fourfold shall give the results of cicalc's ci_prop_diff_mn (the Miettinen–Nurminen difference), but for the
      recorded deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_diff_mn]
    since: 0.1.0
  - id: FF-COMPAT-016
    text: >-
      fourfold shall give the results of cicalc's ci_prop_diff_nc (Newcombe's difference), but for the recorded
      deviations.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_diff_nc]
    since: 0.1.0
  - id: FF-COMPAT-017
    text: >-
      fourfold shall give the results of cicalc's ci_prop_wilson_strata (the stratified Wilson interval), but for the
      recorded deviations.
    factors: {severity: medium, likelihood: medium, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_wilson_strata]
    since: 0.1.0
  - id: FF-COMPAT-018
    text: >-
      fourfold shall give the results of cicalc's ci_prop_diff_mh_strata (the Mantel–Haenszel difference), but for the
      recorded deviations.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_diff_mh_strata]
    since: 0.1.0
  - id: FF-COMPAT-019
    text: >-
      fourfold shall give the results of cicalc's ci_prop_diff_mn_strata (the stratified and summary score
      differences), but for the recorded deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_diff_mn_strata]
    since: 0.1.0
  - id: FF-COMPAT-020
    text: >-
      fourfold shall give the results of cicalc's ci_prop_diff_nc_strata (the stratified Newcombe difference), but for
      the recorded deviations.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_prop_diff_nc_strata]
    since: 0.1.0
  - id: FF-COMPAT-021
    text: >-
      fourfold shall give the results of cicalc's ci_rel_risk_cmh_strata (the Mantel–Haenszel ratio), but for the
      recorded deviations.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.ci_rel_risk_cmh_strata]
    since: 0.1.0
  - id: FF-COMPAT-022
    text: >-
      fourfold shall give the results of cicalc's expand (one response a subject, from counts), but for the recorded
      deviations.
    factors: {severity: medium, likelihood: low, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.cicalc.expand]
    since: 0.1.0
  - id: FF-COMPAT-023
    text: >-
      fourfold shall give the results of PF's RRsc (log and score intervals of a risk ratio), but for the recorded
      deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.RRsc]
    since: 0.1.0
  - id: FF-COMPAT-024
    text: >-
      fourfold shall give the results of PF's RRlsi (the support interval of a risk ratio), but for the recorded
      deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.RRlsi]
    since: 0.1.0
  - id: FF-COMPAT-025
    text: >-
      fourfold shall give the results of PF's RRtosst (the exact interval from two one-sided tests), but for the
      recorded deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.RRtosst]
    since: 0.1.0
  - id: FF-COMPAT-026
    text: >-
      fourfold shall give the results of PF's RRotsst (the exact interval from one two-sided test), but for the
      recorded deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.RRotsst]
    since: 0.1.0
  - id: FF-COMPAT-027
    text: >-
      fourfold shall give the results of PF's IDRsc (the score interval of a rate ratio), but for the recorded
      deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.IDRsc]
    since: 0.1.0
  - id: FF-COMPAT-028
    text: >-
      fourfold shall give the results of PF's IDRlsi (the support interval of a rate ratio), but for the recorded
      deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.IDRlsi]
    since: 0.1.0
  - id: FF-COMPAT-029
    text: fourfold shall give the results of PF's RRmh (the Mantel–Haenszel ratio), but for the recorded deviations.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.RRmh]
    since: 0.1.0
  - id: FF-COMPAT-030
    text: fourfold shall give the results of PF's RRstr (Gart's stratified ratio), but for the recorded deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.RRstr]
    since: 0.1.0
  - id: FF-COMPAT-031
    text: >-
      fourfold shall give the results of PF's RRmpWald (the ratio of matched pairs), but for the recorded deviations.
    factors: {severity: high, likelihood: low, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.RRmpWald]
    since: 0.1.0
  - id: FF-COMPAT-032
    text: fourfold shall give the results of PF's RRor (the ratio from a logistic fit), but for the recorded deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.RRor]
    since: 0.1.0
  - id: FF-COMPAT-033
    text: fourfold shall give the results of PF's phiWt (quasi-binomial weights), but for the recorded deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.phiWt]
    since: 0.1.0
  - id: FF-COMPAT-034
    text: fourfold shall give the results of PF's tauWt (Williams's weights), but for the recorded deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.tauWt]
    since: 0.1.0
  - id: FF-COMPAT-035
    text: >-
      fourfold shall give the results of PF's rsb and rsbWt (Rao–Scott design effects and weights), but for the
      recorded deviations.
    factors: {severity: high, likelihood: medium, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.rsb, compat.pf.rsbWt]
    since: 0.1.0
  - id: FF-COMPAT-036
    text: >-
      fourfold shall give the results of R's glm (the binomial fit that PF's functions take), but for the recorded
      deviations.
    factors: {severity: high, likelihood: high, detectability: medium}
    because: A ported R program must give the same numbers.
    methods: [compat.pf.glm]
    since: 0.1.0
