"""The score methods over strata: a fixed effect, or the random effects of TDAS."""

from dataclasses import replace

from fourfold.stats._counts import Floats, OneArm, TwoArms
from fourfold.stats._methods._score import (
    GART_NAM,
    GART_NAM_RATIO,
    LAUD,
    MIETTINEN_NURMINEN,
    MN,
    MN_LABEL,
    SCAS,
    SCAS_LABEL,
    SCAS_OF_ONE_GROUP,
    UNCORRECTED,
)
from fourfold.stats._outcomes import Limits
from fourfold.stats._registry import (
    COMMON_ODDS_RATIO,
    COMMON_PROPORTION,
    COMMON_RATE_DIFFERENCE,
    COMMON_RATE_RATIO,
    COMMON_RISK_DIFFERENCE,
    COMMON_RISK_RATIO,
    Citation,
)
from fourfold.stats._score import (
    NO_INFORMATION,
    Corrections,
    DifferenceModel,
    OddsRatioModel,
    Pooling,
    RatioModel,
    SingleRateModel,
    contributions,
    heterogeneity,
    limits,
    ordinary_estimate,
    pooled_limits,
    pooled_score,
    prepared,
)

_MN_LABEL = f"stratified {MN_LABEL}"
_SCAS_LABEL = f"stratified {SCAS_LABEL}"
_TDAS_LABEL = "random-effects t-distribution asymptotic score (TDAS)"

Weighting = str | Floats


@COMMON_PROPORTION.method("scas", label=_SCAS_LABEL, origin=LAUD, sas=None, r="ratesci::scoreci(stratified=TRUE)")
def scas_proportion(strata: OneArm, level: float, *, null: Floats | None, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(SingleRateModel(), strata, SCAS_OF_ONE_GROUP, level, null, weighting)


@COMMON_PROPORTION.method("tdas", label=_TDAS_LABEL, origin=LAUD, sas=None, r="ratesci::tdasci")
def tdas_proportion(strata: OneArm, level: float, *, null: Floats | None, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(SingleRateModel(), strata, SCAS_OF_ONE_GROUP, level, null, weighting, random=True)


@COMMON_RISK_DIFFERENCE.method(
    "mn",
    label=_MN_LABEL,
    origin=MIETTINEN_NURMINEN,
    sas="PROC FREQ (Viya only): COMMONRISKDIFF(CL=MNMH), or CL=MN for weighting mn",
    sas_macro="%SCORECI(STRATIFY=TRUE, SKEW=FALSE)",
    r="ratesci::scoreci(stratified=TRUE, skew=FALSE)",
)
def mn_risk_difference(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(DifferenceModel(), strata, MN, level, null, weighting)


@COMMON_RISK_DIFFERENCE.method(
    "scas",
    label=_SCAS_LABEL,
    origin=LAUD,
    sas=None,
    sas_macro="%SCORECI(STRATIFY=TRUE)",
    r="ratesci::scoreci(stratified=TRUE)",
)
def scas_risk_difference(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(DifferenceModel(), strata, SCAS, level, null, weighting)


@COMMON_RISK_DIFFERENCE.method("tdas", label=_TDAS_LABEL, origin=LAUD, sas=None, r="ratesci::tdasci")
def tdas_risk_difference(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(DifferenceModel(), strata, SCAS, level, null, weighting, random=True)


@COMMON_RISK_RATIO.method(
    "mn",
    label=_MN_LABEL,
    origin=MIETTINEN_NURMINEN,
    sas=None,
    sas_macro="%SCORECI(STRATIFY=TRUE, CONTRAST=RR, SKEW=FALSE)",
    r="ratesci::scoreci(stratified=TRUE, skew=FALSE)",
)
def mn_risk_ratio(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(RatioModel(), strata, MN, level, null, weighting)


@COMMON_RISK_RATIO.method(
    "scas",
    label=_SCAS_LABEL,
    origin=LAUD,
    sas=None,
    sas_macro="%SCORECI(STRATIFY=TRUE, CONTRAST=RR)",
    r="ratesci::scoreci(stratified=TRUE)",
)
def scas_risk_ratio(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(RatioModel(), strata, SCAS, level, null, weighting)


@COMMON_RISK_RATIO.method("tdas", label=_TDAS_LABEL, origin=LAUD, sas=None, r="ratesci::tdasci")
def tdas_risk_ratio(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(RatioModel(), strata, SCAS, level, null, weighting, random=True)


@COMMON_ODDS_RATIO.method(
    "mn",
    label=_MN_LABEL,
    origin=MIETTINEN_NURMINEN,
    sas=None,
    sas_macro="%SCORECI(STRATIFY=TRUE, CONTRAST=OR, SKEW=FALSE)",
    r="ratesci::scoreci(stratified=TRUE, skew=FALSE, or_bias=FALSE)",
)
def mn_odds_ratio(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "inv") -> Limits:
    return pooled_limits(OddsRatioModel(), strata, MN, level, null, weighting)


@COMMON_ODDS_RATIO.method(
    "scas",
    label=_SCAS_LABEL,
    origin=LAUD,
    sas=None,
    sas_macro="%SCORECI(STRATIFY=TRUE, CONTRAST=OR)",
    r="ratesci::scoreci(stratified=TRUE)",
)
def scas_odds_ratio(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "inv") -> Limits:
    return pooled_limits(OddsRatioModel(), strata, SCAS, level, null, weighting)


@COMMON_ODDS_RATIO.method("tdas", label=_TDAS_LABEL, origin=LAUD, sas=None, r="ratesci::tdasci")
def tdas_odds_ratio(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "inv") -> Limits:
    return pooled_limits(OddsRatioModel(), strata, SCAS, level, null, weighting, random=True)


@COMMON_RATE_DIFFERENCE.method(
    "mn",
    label=_MN_LABEL,
    origin=MIETTINEN_NURMINEN,
    sas=None,
    sas_macro="%SCORECI(STRATIFY=TRUE, DISTRIB=poi, SKEW=FALSE)",
    r="ratesci::scoreci(stratified=TRUE, skew=FALSE)",
)
def mn_rate_difference(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(DifferenceModel(poisson=True), strata, MN, level, null, weighting)


@COMMON_RATE_DIFFERENCE.method(
    "scas",
    label=_SCAS_LABEL,
    origin=LAUD,
    sas=None,
    sas_macro="%SCORECI(STRATIFY=TRUE, DISTRIB=poi)",
    r="ratesci::scoreci(stratified=TRUE)",
)
def scas_rate_difference(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(DifferenceModel(poisson=True), strata, SCAS, level, null, weighting)


@COMMON_RATE_DIFFERENCE.method("tdas", label=_TDAS_LABEL, origin=LAUD, sas=None, r="ratesci::tdasci")
def tdas_rate_difference(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(DifferenceModel(poisson=True), strata, SCAS, level, null, weighting, random=True)


@COMMON_RATE_RATIO.method(
    "mn",
    label=_MN_LABEL,
    origin=MIETTINEN_NURMINEN,
    sas=None,
    sas_macro="%SCORECI(STRATIFY=TRUE, DISTRIB=poi, CONTRAST=RR, SKEW=FALSE)",
    r="ratesci::scoreci(stratified=TRUE, skew=FALSE)",
)
def mn_rate_ratio(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(RatioModel(poisson=True), strata, MN, level, null, weighting)


@COMMON_RATE_RATIO.method(
    "scas",
    label=_SCAS_LABEL,
    origin=LAUD,
    sas=None,
    sas_macro="%SCORECI(STRATIFY=TRUE, DISTRIB=poi, CONTRAST=RR)",
    r="ratesci::scoreci(stratified=TRUE)",
)
def scas_rate_ratio(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(RatioModel(poisson=True), strata, SCAS, level, null, weighting)


@COMMON_RATE_RATIO.method("tdas", label=_TDAS_LABEL, origin=LAUD, sas=None, r="ratesci::tdasci")
def tdas_rate_ratio(strata: TwoArms, level: float, *, null: Floats, weighting: Weighting = "mh") -> Limits:
    return pooled_limits(RatioModel(poisson=True), strata, SCAS, level, null, weighting, random=True)


def _efficient_score(strata: TwoArms, level: float, how: Corrections) -> Limits:
    """Sums of the strata's scores U for log θ, their variances I and their third moments.

    On Tang's scale Sⱼ = U/I and Vⱼ = 1/I, so inverse-variance weights give ΣU/√ΣI. The estimate is the maximum
    likelihood one.
    """
    pooling = Pooling(weighting="ivs", full=0.0, drop_uninformative=True)
    score = pooled_score(RatioModel(), *prepared(RatioModel(), strata, pooling), how, pooling)
    estimate = ordinary_estimate(score)
    spread = replace(heterogeneity(contributions(score, estimate)), i2=None, tau2=None)
    lower, upper = limits(score, estimate, level)
    undefined = {NO_INFORMATION: score.boundaries().uninformative}
    return Limits(lower, upper, estimate, weights=score.weights(estimate), heterogeneity=spread, undefined=undefined)


@COMMON_RISK_RATIO.method(
    "gart",
    label="Gart",
    origin=Citation("Gart JJ", 1985, "Biometrika 72(3):673–677"),
    sas=None,
    sas_macro="%SCORECI(WEIGHT=3, BCF=FALSE)",
    r="PF::RRstr",
)
def gart(strata: TwoArms, level: float) -> Limits:
    return _efficient_score(strata, level, UNCORRECTED)


@COMMON_RISK_RATIO.method(
    "gart-nam",
    label="stratified Gart–Nam",
    origin=GART_NAM_RATIO,
    sas=None,
    sas_macro="%SCORECI(WEIGHT=3, BCF=FALSE)",
    r="PF::RRstr",
)
def gart_nam(strata: TwoArms, level: float) -> Limits:
    """Gart's statistic, less (z² − 1)·ΣM/(6·(ΣI)^1.5)."""
    return _efficient_score(strata, level, replace(GART_NAM, simple_skew=True))
