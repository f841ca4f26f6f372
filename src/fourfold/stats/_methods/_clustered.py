"""The risk ratio from clusters: log-Wald limits with a variance that allows for the clusters, and Student's t."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fourfold.stats._counts import Bools, Floats, OneArm, TwoArms
from fourfold.stats._dispersion import (
    NO_DISPERSION,
    critical_t,
    design_effect,
    pooled,
    residual_df,
    wedderburn_phi,
    williams_tau,
    williams_weights,
)
from fourfold.stats._normal import log_wald_limits
from fourfold.stats._outcomes import Limits, critical_z
from fourfold.stats._registry import CLUSTERED_RISK_RATIO, Citation

_TOO_FEW = "There are too few clusters to estimate the variation between them."
_FLAT = "The clusters of each group all have the same risk, so the estimated variance is 0 and there is no interval."
_NO_TAU = "No intra-cluster correlation makes Pearson's chi-square equal its degrees of freedom."


@CLUSTERED_RISK_RATIO.method(
    "quasi-binomial",
    label="quasi-binomial",
    origin=Citation("Wedderburn RWM", 1974, "Biometrika 61:439–447"),
    sas=None,
    r="PF::RRor(phiWt(fit))",
)
def quasi_binomial(arms: TwoArms, level: float) -> Limits:
    """The binomial variance times one φ, pooled over both groups."""
    phi = wedderburn_phi((arms.first, arms.second))
    return _limits(arms, level, (pooled(arms.first), pooled(arms.second)), (phi, phi), {_TOO_FEW: np.isnan(phi)})


@CLUSTERED_RISK_RATIO.method(
    "williams",
    label="Williams",
    origin=Citation("Williams DA", 1982, "Applied Statistics 31:144–148"),
    sas=None,
    r="PF::RRor(tauWt(fit))",
)
def williams(arms: TwoArms, level: float) -> Limits:
    """Each cluster has the weight 1/(1 + τ(n − 1)), with one τ for both groups."""
    groups = arms.first, arms.second
    tau = williams_tau(groups)
    first, second = (pooled(group, williams_weights(group.n, tau)) for group in groups)
    undefined = {_NO_TAU: np.isnan(tau)} if residual_df(groups) else {_TOO_FEW: np.ones(len(arms), bool)}
    return _limits(arms, level, (first, second), (1.0, 1.0), undefined)


@CLUSTERED_RISK_RATIO.method(
    "rao-scott",
    label="Rao–Scott",
    origin=Citation("Rao JNK, Scott AJ", 1992, "Biometrics 48:577–585"),
    sas=None,
    r="PF::RRor(rsbWt(fit, subset.factor=tx))",
)
def rao_scott(arms: TwoArms, level: float) -> Limits:
    """Each group's binomial variance times its own design effect."""
    d1, d2 = design_effect(arms.first), design_effect(arms.second)
    return _limits(arms, level, (pooled(arms.first), pooled(arms.second)), (d1, d2), {_TOO_FEW: np.isnan(d1 + d2)})


def _limits(
    arms: TwoArms,
    level: float,
    totals: tuple[OneArm, OneArm],
    inflations: tuple[Floats | float, Floats | float],
    undefined: Mapping[str, Bools],
) -> Limits:
    """ratio·exp(±t√v), with v = Σ inflation·(1/x − 1/n) over the two groups' totals."""
    ratio = totals[0].p / totals[1].p
    variance = sum(inflation * (1 / t.x - 1 / t.n) for t, inflation in zip(totals, inflations, strict=True))
    binomial = sum(1 / t.x - 1 / t.n for t in totals)
    flat = np.isfinite(binomial) & (variance <= NO_DISPERSION * binomial)
    widening = critical_t(level, residual_df((arms.first, arms.second))) / critical_z(level)
    widened = np.where(flat, np.nan, variance * widening**2)
    return replace(log_wald_limits(ratio, widened, level, undefined={**undefined, _FLAT: flat}), estimate=ratio)
