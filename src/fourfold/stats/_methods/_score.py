"""The score methods for one table. Each is a model and a set of corrections, inverted by the one engine."""

from dataclasses import replace

from fourfold.stats._counts import Floats, OneArm, Pairs, TwoArms
from fourfold.stats._outcomes import Limits
from fourfold.stats._registry import (
    ODDS_RATIO,
    PAIRED_RISK_DIFFERENCE,
    PAIRED_RISK_RATIO,
    PROPORTION,
    RATE,
    RATE_DIFFERENCE,
    RATE_RATIO,
    RISK_DIFFERENCE,
    RISK_RATIO,
    Citation,
)
from fourfold.stats._score import (
    Corrections,
    DifferenceModel,
    OddsRatioModel,
    PairedDifference,
    PairedRatio,
    RatioModel,
    Score,
    SingleRateModel,
    invert,
)

MIETTINEN_NURMINEN = Citation("Miettinen OS, Nurminen M", 1985, "Statistics in Medicine 4:213–226")
LAUD = Citation("Laud PJ", 2017, "Pharmaceutical Statistics 16:334–348")
GART_NAM_RATIO = Citation("Gart JJ, Nam J", 1988, "Biometrics 44(2):323–338")
MN_LABEL = "Miettinen–Nurminen"
SCAS_LABEL = "skewness-corrected asymptotic score (SCAS)"

UNCORRECTED = Corrections()
MN = Corrections(n_minus_1=True)
GART_NAM = Corrections(skew=True)
SCAS = Corrections(n_minus_1=True, skew=True, bias=True)
SCAS_OF_ONE_GROUP = replace(SCAS, n_minus_1=False)


@PROPORTION.method("scas", label=SCAS_LABEL, origin=LAUD, sas=None, r="ratesci::scoreci")
def scas_proportion(arm: OneArm, level: float, *, null: Floats | None) -> Limits:
    """Wilson's statistic, corrected for skewness."""
    return invert(Score(SingleRateModel(), arm, SCAS_OF_ONE_GROUP), level, null)


@RATE.method(
    "score",
    label="score",
    origin=Citation("Rao CR", 1948, "Proceedings of the Cambridge Philosophical Society 44(1):50–57"),
    sas=None,
    r="ratesci::scoreci(skew=FALSE)",
)
def score_rate(arm: OneArm, level: float, *, null: Floats | None) -> Limits:
    """The θ at which (x − θt)/√(θt) = ±z."""
    return invert(Score(SingleRateModel(poisson=True), arm, UNCORRECTED), level, null)


@RATE.method("scas", label=SCAS_LABEL, origin=LAUD, sas=None, r="ratesci::scoreci")
def scas_rate(arm: OneArm, level: float, *, null: Floats | None) -> Limits:
    return invert(Score(SingleRateModel(poisson=True), arm, SCAS_OF_ONE_GROUP), level, null)


@RISK_DIFFERENCE.method(
    "mee",
    label="Mee",
    origin=Citation("Mee RW", 1984, "Biometrics 40(4):1175–1176"),
    sas="PROC FREQ: RISKDIFF(CL=MN(CORRECT=NO))",
    r="ratesci::scoreci(skew=FALSE, bcf=FALSE)",
)
def mee(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """Its test at a margin is that of Farrington and Manning."""
    return invert(Score(DifferenceModel(), arms, UNCORRECTED), level, null)


@RISK_DIFFERENCE.method(
    "mn",
    label=MN_LABEL,
    origin=MIETTINEN_NURMINEN,
    sas="PROC FREQ: RISKDIFF(CL=MN)",
    sas_macro="%SCORECI(SKEW=FALSE)",
    r="ratesci::scoreci(skew=FALSE)",
)
def mn_difference(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """Mee's statistic, with the variance multiplied by N/(N − 1)."""
    return invert(Score(DifferenceModel(), arms, MN), level, null)


@RISK_DIFFERENCE.method(
    "gart-nam",
    label="Gart–Nam",
    origin=Citation("Gart JJ, Nam J", 1990, "Biometrics 46(3):637–643"),
    sas=None,
    sas_macro="%SCORECI(BCF=FALSE)",
    r="ratesci::scoreci(bcf=FALSE)",
)
def gart_nam_difference(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """Mee's statistic, corrected for skewness."""
    return invert(Score(DifferenceModel(), arms, GART_NAM), level, null)


@RISK_DIFFERENCE.method("scas", label=SCAS_LABEL, origin=LAUD, sas=None, sas_macro="%SCORECI", r="ratesci::scasci")
def scas_difference(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    return invert(Score(DifferenceModel(), arms, SCAS), level, null)


@RISK_RATIO.method(
    "koopman",
    label="Koopman",
    origin=Citation("Koopman PAR", 1984, "Biometrics 40(2):513–517"),
    sas="PROC FREQ: RELRISK(CL=SCORE(CORRECT=NO))",
    sas_macro="%SCORECI(CONTRAST=RR, SKEW=FALSE, BCF=FALSE)",
    r="ratesci::scoreci(skew=FALSE, bcf=FALSE)",
)
def koopman(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    return invert(Score(RatioModel(), arms, UNCORRECTED), level, null)


@RISK_RATIO.method(
    "mn",
    label=MN_LABEL,
    origin=MIETTINEN_NURMINEN,
    sas="PROC FREQ: RELRISK(CL=SCORE)",
    r="ratesci::scoreci(skew=FALSE)",
)
def mn_ratio(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """Koopman's statistic, with the variance multiplied by N/(N − 1)."""
    return invert(Score(RatioModel(), arms, MN), level, null)


@RISK_RATIO.method(
    "gart-nam",
    label="Gart–Nam",
    origin=GART_NAM_RATIO,
    sas=None,
    sas_macro="%SCORECI(CONTRAST=RR, BCF=FALSE)",
    r="ratesci::scoreci(bcf=FALSE)",
)
def gart_nam_ratio(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """Koopman's statistic, corrected for skewness."""
    return invert(Score(RatioModel(), arms, GART_NAM), level, null)


@RISK_RATIO.method(
    "scas", label=SCAS_LABEL, origin=LAUD, sas=None, sas_macro="%SCORECI(CONTRAST=RR)", r="ratesci::scasci"
)
def scas_ratio(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    return invert(Score(RatioModel(), arms, SCAS), level, null)


@ODDS_RATIO.method(
    "score",
    label="score",
    origin=Citation("Cornfield J", 1956, "Proceedings of the Third Berkeley Symposium 4:135–148"),
    sas="PROC FREQ: OR(CL=SCORE(CORRECT=NO))",
    r="ratesci::scoreci(skew=FALSE, bcf=FALSE, or_bias=FALSE)",
)
def score_odds_ratio(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    return invert(Score(OddsRatioModel(), arms, UNCORRECTED), level, null)


@ODDS_RATIO.method(
    "mn",
    label=MN_LABEL,
    origin=MIETTINEN_NURMINEN,
    sas="PROC FREQ: OR(CL=SCORE)",
    sas_macro="%SCORECI(CONTRAST=OR, SKEW=FALSE)",
    r="ratesci::scoreci(skew=FALSE, or_bias=FALSE)",
)
def mn_odds_ratio(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    return invert(Score(OddsRatioModel(), arms, MN), level, null)


@ODDS_RATIO.method(
    "scas", label=SCAS_LABEL, origin=LAUD, sas=None, sas_macro="%SCORECI(CONTRAST=OR)", r="ratesci::scasci"
)
def scas_odds_ratio(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """Corrected for Gart's bias as well as for skewness."""
    return invert(Score(OddsRatioModel(), arms, SCAS), level, null)


@RATE_DIFFERENCE.method(
    "mn",
    label=MN_LABEL,
    origin=MIETTINEN_NURMINEN,
    sas=None,
    sas_macro="%SCORECI(DISTRIB=poi, SKEW=FALSE)",
    r="ratesci::scoreci(skew=FALSE)",
)
def mn_rate_difference(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """Rates take no factor N/(N − 1)."""
    return invert(Score(DifferenceModel(poisson=True), arms, MN), level, null)


@RATE_DIFFERENCE.method(
    "scas", label=SCAS_LABEL, origin=LAUD, sas=None, sas_macro="%SCORECI(DISTRIB=poi)", r="ratesci::scasci"
)
def scas_rate_difference(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    return invert(Score(DifferenceModel(poisson=True), arms, SCAS), level, null)


@RATE_RATIO.method(
    "mn",
    label=MN_LABEL,
    origin=MIETTINEN_NURMINEN,
    sas=None,
    sas_macro="%SCORECI(DISTRIB=poi, CONTRAST=RR, SKEW=FALSE)",
    r="ratesci::scoreci(skew=FALSE)",
)
def mn_rate_ratio(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """Rates take no factor N/(N − 1)."""
    return invert(Score(RatioModel(poisson=True), arms, MN), level, null)


@RATE_RATIO.method(
    "scas", label=SCAS_LABEL, origin=LAUD, sas=None, sas_macro="%SCORECI(DISTRIB=poi, CONTRAST=RR)", r="ratesci::scasci"
)
def scas_rate_ratio(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    return invert(Score(RatioModel(poisson=True), arms, SCAS), level, null)


@PAIRED_RISK_DIFFERENCE.method(
    "tango",
    label="Tango",
    origin=Citation("Tango T", 1998, "Statistics in Medicine 17(8):891–908"),
    sas=None,
    sas_macro="%PAIRBINCI",
    r="ratesci::scorepairci(skew=FALSE, bcf=FALSE)",
)
def tango(pairs: Pairs, level: float, *, null: Floats) -> Limits:
    """Its test of no difference is McNemar's."""
    return invert(Score(PairedDifference(), pairs, UNCORRECTED), level, null)


@PAIRED_RISK_DIFFERENCE.method(
    "scas",
    label=SCAS_LABEL,
    origin=LAUD,
    sas=None,
    sas_macro="%PAIRBINCI(BCF=TRUE, SKEW=TRUE)",
    r="ratesci::scorepairci",
)
def scas_paired_difference(pairs: Pairs, level: float, *, null: Floats) -> Limits:
    return invert(Score(PairedDifference(), pairs, SCAS), level, null)


@PAIRED_RISK_RATIO.method(
    "tang",
    label="Tang",
    origin=Citation("Tang NS, Tang ML, Chan ISF", 2003, "Statistics in Medicine 22(8):1217–1233"),
    sas=None,
    sas_macro="%PAIRBINCI(CONTRAST=RR)",
    r="ratesci::scorepairci(skew=FALSE, bcf=FALSE)",
)
def tang(pairs: Pairs, level: float, *, null: Floats) -> Limits:
    return invert(Score(PairedRatio(), pairs, UNCORRECTED), level, null)


@PAIRED_RISK_RATIO.method(
    "scas", label=SCAS_LABEL, origin=LAUD, sas=None, sas_macro="%PAIRBINCI(CONTRAST=RR)", r="ratesci::scorepairci"
)
def scas_paired_ratio(pairs: Pairs, level: float, *, null: Floats) -> Limits:
    return invert(Score(PairedRatio(), pairs, SCAS), level, null)
