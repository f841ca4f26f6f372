"""Tests that two groups have the same risk, in one table or within strata. The cells are a, b (group 1) and c, d."""

import numpy as np

from fourfold.stats import _hypergeometric as hypergeometric
from fourfold.stats._counts import Floats, TwoArms, quotient
from fourfold.stats._deviance import g_squared
from fourfold.stats._methods._origins import MANTEL_HAENSZEL
from fourfold.stats._outcomes import Tails
from fourfold.stats._registry import ASSOCIATION_TEST, COMMON_ASSOCIATION_TEST, Citation
from fourfold.stats._strata import nothing_varies, total


def _cross(arms: TwoArms) -> Floats:
    """ad − bc."""
    return arms.x1 * arms.y2 - arms.y1 * arms.x2


def _margins(arms: TwoArms) -> Floats:
    """K = n₁n₂m(N − m)."""
    return arms.n1 * arms.n2 * arms.events * (arms.y1 + arms.y2)


def _over_margins(numerator: Floats, arms: TwoArms) -> Tails:
    k = _margins(arms)
    reason = "Either nobody or everybody responds, so the statistic is 0/0."
    return Tails.chi_square(numerator / k, undefined={reason: k == 0})


@ASSOCIATION_TEST.method(
    "chi-square",
    label="Pearson chi-square",
    origin=Citation("Pearson K", 1900, "Philosophical Magazine, series 5, 50(302):157–175"),
    sas="PROC FREQ: CHISQ",
    r="stats::chisq.test(correct=FALSE)",
)
def chi_square(arms: TwoArms) -> Tails:
    """N(ad − bc)²/K."""
    return _over_margins(arms.total * _cross(arms) ** 2, arms)


@ASSOCIATION_TEST.method(
    "chi-square-cc",
    label="continuity-corrected chi-square",
    origin=Citation("Yates F", 1934, "Supplement to the Journal of the Royal Statistical Society 1(2):217–235"),
    sas="PROC FREQ: CHISQ",
    r="stats::chisq.test",
)
def chi_square_cc(arms: TwoArms) -> Tails:
    """N·max(0, |ad − bc| − N/2)²/K."""
    return _over_margins(arms.total * np.maximum(np.abs(_cross(arms)) - arms.total / 2, 0) ** 2, arms)


@ASSOCIATION_TEST.method(
    "n-1",
    label="N-1 chi-square",
    origin=Citation("Pearson ES", 1947, "Biometrika 34(1/2):139–167"),
    sas='PROC FREQ: CHISQ, the row "Mantel-Haenszel Chi-Square"',
    r="DescTools::MHChisqTest",
)
def n_minus_1(arms: TwoArms) -> Tails:
    """(N − 1)(ad − bc)²/K."""
    return _over_margins((arms.total - 1) * _cross(arms) ** 2, arms)


@ASSOCIATION_TEST.method(
    "likelihood-ratio",
    label="likelihood-ratio chi-square",
    origin=Citation("Wilks SS", 1935, "Annals of Mathematical Statistics 6(4):190–196"),
    sas="PROC FREQ: CHISQ",
    r="DescTools::GTest",
)
def likelihood_ratio(arms: TwoArms) -> Tails:
    """G² against the table that independence expects."""
    expected = [n * m / arms.total for n in (arms.n1, arms.n2) for m in (arms.events, arms.y1 + arms.y2)]
    return Tails.chi_square(g_squared([arms.x1, arms.y1, arms.x2, arms.y2], expected))


@ASSOCIATION_TEST.method(
    "fisher",
    label="Fisher exact",
    origin=Citation("Fisher RA", 1935, "Journal of the Royal Statistical Society 98(1):39–82"),
    sas="PROC FREQ: EXACT FISHER",
    r="stats::fisher.test",
)
def fisher(arms: TwoArms) -> Tails:
    """The hypergeometric tails of X₁. The two-sided p-value adds up the tables no more likely than the observed."""

    def p_values(rows: slice) -> tuple[Floats, ...]:
        distribution = hypergeometric.one_table(arms[rows], np.ones_like(arms.x1[rows]))
        return distribution.no_more_likely(), *distribution.tails()

    p_value, p_less, p_greater = hypergeometric.batched(p_values, arms)
    return Tails(p_value=p_value, p_less=p_less, p_greater=p_greater)


def _cmh(strata: TwoArms, correction: float) -> Tails:
    n = strata.total
    delta, variance = np.abs(total(quotient(_cross(strata), n))), total(quotient(_margins(strata), n**2 * (n - 1)))
    # As in R, a Δ below ½ is left as it is. Rounding in the sum must not decide a Δ of exactly ½.
    corrected = np.where(delta < correction - 1e-12, delta, delta - correction)
    return Tails.chi_square(corrected**2 / variance, undefined=nothing_varies(strata))


@COMMON_ASSOCIATION_TEST.method(
    "cmh",
    label="Cochran–Mantel–Haenszel",
    origin=MANTEL_HAENSZEL,
    sas="PROC FREQ: CMH",
    r="stats::mantelhaen.test(correct=FALSE)",
)
def cmh(strata: TwoArms) -> Tails:
    """Δ²/V, with Δ = |Σ(x₁ − n₁m/N)| and V = ΣK/(N²(N − 1))."""
    return _cmh(strata, correction=0.0)


@COMMON_ASSOCIATION_TEST.method(
    "cmh-cc",
    label="continuity-corrected Cochran–Mantel–Haenszel",
    origin=MANTEL_HAENSZEL,
    sas=None,
    r="stats::mantelhaen.test",
)
def cmh_cc(strata: TwoArms) -> Tails:
    """(Δ − ½)²/V."""
    return _cmh(strata, correction=0.5)
