"""Ratios of two risks, odds or rates: Wald's interval on the log scale."""

from fourfold.stats._counts import Floats, TwoArms
from fourfold.stats._methods._origins import KATZ, WALD, WOOLF
from fourfold.stats._normal import log_wald_limits
from fourfold.stats._outcomes import Limits
from fourfold.stats._registry import ODDS_RATIO, RATE_RATIO, RISK_RATIO, Citation


def katz(arms: TwoArms) -> tuple[Floats, Floats]:
    """The risk ratio, and the variance 1/x₁ − 1/n₁ + 1/x₂ − 1/n₂ of its logarithm."""
    return arms.p1 / arms.p2, arms.y1 / (arms.x1 * arms.n1) + arms.y2 / (arms.x2 * arms.n2)


def woolf(arms: TwoArms) -> tuple[Floats, Floats]:
    """The odds ratio ad/(bc), and the variance 1/a + 1/b + 1/c + 1/d of its logarithm."""
    a, b, c, d = arms.x1, arms.y1, arms.x2, arms.y2
    return a * d / (b * c), 1 / a + 1 / b + 1 / c + 1 / d


@RISK_RATIO.method("wald", label="Wald", origin=KATZ, sas="PROC FREQ: RELRISK(CL=WALD)", r="PF::RRsc")
def risk_ratio_wald(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    return log_wald_limits(*katz(arms), level, null=null)


@RISK_RATIO.method(
    "wald-modified",
    label="modified Wald",
    origin=Citation("Pettigrew HM, Gart JJ, Thomas DG", 1986, "Biometrika 73(2):425–435"),
    sas="PROC FREQ: RELRISK(CL=WALDMODIFIED)",
    r="PF::RRsc",
)
def risk_ratio_modified(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """Wald limits after adding ½ to each x, and ½ (not 1) to each n."""
    return risk_ratio_wald(arms.plus(responders=0.5, non_responders=0), level, null=null)


@ODDS_RATIO.method("wald", label="Wald", origin=WOOLF, sas="PROC FREQ: OR(CL=WALD)", r='metafor::escalc("OR", add=0)')
def odds_ratio_wald(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    return log_wald_limits(*woolf(arms), level, null=null)


@ODDS_RATIO.method(
    "wald-modified",
    label="modified Wald",
    origin=Citation("Haldane JBS", 1956, "Annals of Human Genetics 20(4):309–311"),
    sas="PROC FREQ: OR(CL=WALDMODIFIED)",
    r='metafor::escalc("OR", add=0.5, to="all")',
)
def odds_ratio_modified(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """Wald limits after adding ½ to each cell."""
    return odds_ratio_wald(arms.plus(responders=0.5, non_responders=0.5), level, null=null)


@RATE_RATIO.method(
    "wald",
    label="Wald",
    origin=WALD,
    sas="PROC GENMOD: DIST=POISSON with an OFFSET=",
    r='metafor::escalc("IRR", add=0)',
)
def rate_ratio_wald(arms: TwoArms, level: float, *, null: Floats) -> Limits:
    """The variance of the log ratio is 1/x₁ + 1/x₂."""
    return log_wald_limits(arms.p1 / arms.p2, 1 / arms.x1 + 1 / arms.x2, level, null=null)
