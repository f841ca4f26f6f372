"""One proportion: the closed forms and the tail methods."""

from dataclasses import replace

import numpy as np
from scipy import special

from fourfold.stats._counts import Floats, OneArm, Rows, quotient
from fourfold.stats._methods._origins import BROWN_CAI_DASGUPTA, LANCASTER, WALD
from fourfold.stats._normal import PROPORTIONS, wald_limits
from fourfold.stats._outcomes import Limits, Tails, critical_z
from fourfold.stats._quantiles import beta_quantile
from fourfold.stats._registry import PROPORTION, Citation
from fourfold.stats._tails import Pair, binomial_tails, tail_limits


def binomial_variance(x: Floats, n: Floats) -> Floats:
    """pq/n at the observed proportion."""
    return quotient(x * (n - x), n**3)


def wilson_limits(x: Floats, n: Floats, z: Floats | float, shift: Floats | float = 0.0) -> Pair:
    """The roots p of (k − np)² = z²·np(1 − p), at k = x − shift for the lower and x + shift for the upper."""

    def numerator(k: Floats) -> Floats:
        return np.asarray(k + z**2 / 2 + z * np.sqrt(k * (n - k) / n + z**2 / 4))

    low, high = np.maximum(x - shift, 0), np.minimum(x + shift, n)
    # The small root is the product of the roots over the large one, which does not cancel.
    return quotient(low**2, n * numerator(low)), np.where(high == n, 1.0, numerator(high) / (n + z**2))


def _beta_limits(x: Floats, n: Floats, alpha: float, shift: float) -> Pair:
    """The α/2 quantiles of Beta(k + ½, n − k + ½), at k = x − shift for the lower and x + shift for the upper."""
    x, n = np.broadcast_arrays(x, n)
    lower, upper = np.zeros(x.shape), np.ones(x.shape)
    for limit, inside, k in ((lower, x > 0, x - shift), (upper, x < n, x + shift)):
        limit[inside] = beta_quantile((k + 0.5)[inside], (n - k + 0.5)[inside], alpha / 2, upper=limit is upper)
    return lower, upper


def clopper_pearson_limits(x: Floats, n: Floats, alpha: float) -> Pair:
    return _beta_limits(x, n, alpha, shift=0.5)


def mid_p_limits(x: Floats, n: Floats, alpha: float) -> Pair:
    def tails(p: Floats, rows: Rows) -> Pair:
        return binomial_tails(x[rows], n[rows], p, 1 - p, mid=True)

    # The exact limits at half this α enclose the mid-p limits.
    lower, upper = tail_limits(tails, alpha, clopper_pearson_limits(x, n, alpha / 2))
    return np.where(x == 0, 0.0, lower), np.where(x == n, 1.0, upper)


def jeffreys_limits(x: Floats, n: Floats, alpha: float) -> Pair:
    return _beta_limits(x, n, alpha, shift=0.0)


@PROPORTION.method("wald", label="Wald", origin=WALD, sas="PROC FREQ: BINOMIAL(CL=WALD)", r="cicalc::ci_prop_wald")
def wald(arm: OneArm, level: float) -> Limits:
    """p ± z√(pq/n)."""
    return wald_limits(arm.p, binomial_variance(arm.x, arm.n), level, within=PROPORTIONS)


@PROPORTION.method(
    "wald-cc",
    label="continuity-corrected Wald",
    origin=Citation("Blyth CR, Still HA", 1983, "Journal of the American Statistical Association 78(381):108–116"),
    sas="PROC FREQ: BINOMIAL(CL=WALD(CORRECT))",
    r="cicalc::ci_prop_wald(correct=TRUE)",
)
def wald_cc(arm: OneArm, level: float) -> Limits:
    """p ± (z√(pq/n) + 1/(2n))."""
    return wald_limits(arm.p, binomial_variance(arm.x, arm.n), level, within=PROPORTIONS, correction=0.5 / arm.n)


def _wilson(arm: OneArm, level: float, null: Floats | None, shift: float) -> Limits:
    limits = Limits(*wilson_limits(arm.x, arm.n, critical_z(level), shift), score_estimate=arm.p)
    if null is None:
        return limits
    excess = arm.x - arm.n * null
    corrected = excess - np.clip(excess, -shift, shift)
    return replace(limits, test=Tails.normal(corrected / np.sqrt(arm.n * null * (1 - null))))


@PROPORTION.method(
    "wilson",
    label="Wilson",
    origin=Citation("Wilson EB", 1927, "Journal of the American Statistical Association 22(158):209–212"),
    sas="PROC FREQ: BINOMIAL(CL=WILSON)",
    r="cicalc::ci_prop_wilson",
)
def wilson(arm: OneArm, level: float, *, null: Floats | None) -> Limits:
    """The p at which (x − np)/√(npq) = ±z."""
    return _wilson(arm, level, null, shift=0.0)


@PROPORTION.method(
    "wilson-cc",
    label="continuity-corrected Wilson",
    origin=Citation("Newcombe RG", 1998, "Statistics in Medicine 17(8):857–872"),
    sas="PROC FREQ: BINOMIAL(CL=WILSON(CORRECT))",
    r="cicalc::ci_prop_wilson(correct=TRUE)",
)
def wilson_cc(arm: OneArm, level: float, *, null: Floats | None) -> Limits:
    """Wilson's limits and test, with x moved half a count towards np."""
    return _wilson(arm, level, null, shift=0.5)


@PROPORTION.method(
    "agresti-coull",
    label="Agresti–Coull",
    origin=Citation("Agresti A, Coull BA", 1998, "The American Statistician 52(2):119–126"),
    sas="PROC FREQ: BINOMIAL(CL=AGRESTICOULL)",
    r="cicalc::ci_prop_agresti_coull",
)
def agresti_coull(arm: OneArm, level: float) -> Limits:
    """Wald limits after adding z²/2 responders and z²/2 non-responders."""
    added = critical_z(level) ** 2
    return wald(OneArm(arm.x + added / 2, arm.n + added), level)


@PROPORTION.method(
    "logit",
    label="logit",
    origin=BROWN_CAI_DASGUPTA,
    sas="PROC FREQ: BINOMIAL(CL=LOGIT)",
    r='DescTools::BinomCI(method="logit")',
)
def logit(arm: OneArm, level: float) -> Limits:
    """expit(logit p ± z√(1/x + 1/(n − x)))."""
    x, y = arm.x, arm.n - arm.x
    infinite = (x == 0) | (y == 0)
    log_odds = wald_limits(np.where(infinite, np.nan, np.log(x / y)), 1 / x + 1 / y, level)
    reason = "The logit of a proportion of 0 or 1 is infinite, so there is no interval."
    return Limits(special.expit(log_odds.lower), special.expit(log_odds.upper), undefined={reason: infinite})


@PROPORTION.method(
    "jeffreys",
    label="Jeffreys",
    origin=BROWN_CAI_DASGUPTA,
    sas="PROC FREQ: BINOMIAL(CL=JEFFREYS)",
    r="cicalc::ci_prop_jeffreys",
)
def jeffreys(arm: OneArm, level: float) -> Limits:
    """The α/2 quantiles of Beta(x + ½, n − x + ½), with 0 at x = 0 and 1 at x = n."""
    return Limits(*jeffreys_limits(arm.x, arm.n, 1 - level))


def _tail_test(arm: OneArm, null: Floats | None, *, mid: bool) -> Tails | None:
    return None if null is None else Tails.doubled(*binomial_tails(arm.x, arm.n, null, 1 - null, mid=mid))


@PROPORTION.method(
    "clopper-pearson",
    label="Clopper–Pearson",
    origin=Citation("Clopper CJ, Pearson ES", 1934, "Biometrika 26(4):404–413"),
    sas="PROC FREQ: BINOMIAL(CL=CLOPPERPEARSON)",
    r="stats::binom.test",
)
def clopper_pearson(arm: OneArm, level: float, *, null: Floats | None) -> Limits:
    """The p at which P(X ≥ x) = α/2, and the p at which P(X ≤ x) = α/2."""
    return Limits(*clopper_pearson_limits(arm.x, arm.n, 1 - level), test=_tail_test(arm, null, mid=False))


@PROPORTION.method(
    "mid-p", label="mid-p", origin=LANCASTER, sas="PROC FREQ: BINOMIAL(CL=MIDP)", r="cicalc::ci_prop_mid_p"
)
def mid_p(arm: OneArm, level: float, *, null: Floats | None) -> Limits:
    """Clopper and Pearson's limits, with P(X = x) counted half."""
    return Limits(*mid_p_limits(arm.x, arm.n, 1 - level), test=_tail_test(arm, null, mid=True))
