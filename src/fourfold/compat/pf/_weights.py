"""Weights that allow for extra-binomial variation, and the model refitted with them."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from fourfold._errors import InputError
from fourfold.compat._shared import flag
from fourfold.compat.pf._glm import Fit, checked_fit, counts_of, refitted
from fourfold.compat.pf._input import binomial_counts, complete, factor
from fourfold.compat.pf._results import Weighting
from fourfold.stats import Floats, OneArm, Rows, dispersion, warn_of_reordering


def phiWt(fit: Fit, subset_factor: ArrayLike | None = None, fit_only: bool = True, show_warns: bool = False) -> Any:
    """Refit with the weights 1/φ (Wedderburn). φ is pooled around the model, or taken in each subset alone."""
    clusters = _clusters(fit, subset_factor)
    if subset_factor is None:
        phi, subsets = _pooled("phi", fit, lambda: fit.pearson_chi2 / fit.df_resid)
    else:
        phi, subsets = _by_subset("phi", clusters, subset_factor, lambda one: dispersion.wedderburn_phi([one]))
    return _weighted("phiWt", fit, 1 / phi.to_numpy()[subsets], fit_only, phi=phi)


def tauWt(
    fit: Fit,
    subset_factor: ArrayLike | None = None,
    fit_only: bool = True,
    iter_max: int = 12,
    converge: float = 1e-6,
    trace_it: bool = False,
) -> Any:
    """Refit with the weights 1/(1 + τ(n − 1)) (Williams). τ is pooled, or taken in each subset alone."""
    clusters = _clusters(fit, subset_factor)

    def excess(tau: Floats, _: Rows) -> Floats:
        weighted = refitted(fit, dispersion.williams_weights(clusters.n, tau)[0])
        return np.array([weighted.pearson_chi2 - fit.df_resid])

    if subset_factor is None:
        tau, subsets = _pooled("tau", fit, lambda: dispersion.tau_at_root(excess, clusters.n.max(keepdims=True))[0])
    else:
        tau, subsets = _by_subset("tau", clusters, subset_factor, lambda one: dispersion.williams_tau([one]))
    weights = dispersion.williams_weights(clusters.n[:, None], np.asarray(tau, dtype=np.float64)[subsets])[:, 0]
    return _weighted("tauWt", fit, weights, fit_only, tau=tau)


def rsb(y: ArrayLike, n: ArrayLike, id: ArrayLike | None = None) -> Weighting:
    """Rao and Scott's design effect `d` of y positives in n, for all clusters or for each value of `id`."""
    clusters = binomial_counts(y, n)
    warn_of_reordering({"y": y, "n": n, "id": id})
    d, subsets = _by_subset("d", clusters, ["all"] * len(clusters) if id is None else id, dispersion.design_effect)
    return Weighting(function="rsb", counts=clusters, weights=1 / d.to_numpy()[subsets], d=d)


def rsbWt(fit: Fit = None, subset_factor: ArrayLike | None = None, fit_only: bool = True) -> Any:
    """Refit with the weights 1/d (Rao and Scott). Without `subset_factor`, a real treatment effect inflates d."""
    clusters = _clusters(fit, subset_factor)
    weighting = rsb(clusters.x, clusters.n, subset_factor)
    return _weighted("rsbWt", fit, weighting.weights, fit_only, d=weighting.d)


def _clusters(fit: Fit, subset_factor: ArrayLike | None) -> OneArm:
    counts = counts_of(checked_fit(fit))
    warn_of_reordering({"The rows of fit": fit.fittedvalues, "subset_factor": subset_factor})
    return counts


def _weighted(function: str, fit: Fit, weights: Floats, fit_only: bool, **parameter: Any) -> Any:
    weighted = refitted(fit, weights)
    # The fit remembers its weighting, so that a table made from RRor can say how the variance was inflated.
    weighted.pf_weighting = Weighting(function=function, counts=counts_of(fit), weights=weights, **parameter)
    return weighted if flag("fit_only", fit_only) else replace(weighted.pf_weighting, fit=weighted)


def _pooled(name: str, fit: Fit, estimate: Callable[[], float]) -> tuple["pd.Series[float]", NDArray[np.intp]]:
    with np.errstate(all="ignore"):
        value = estimate() if fit.df_resid > 0 else np.nan
    return _usable(pd.Series({"all": value}, name=name)), np.zeros(len(fit.model.endog), dtype=np.intp)


def _by_subset(
    name: str, clusters: OneArm, labels: Any, estimate: Callable[[OneArm], Floats]
) -> tuple["pd.Series[float]", NDArray[np.intp]]:
    """The parameter of each subset, taken alone as one group; and each row's subset."""
    if np.shape(labels) != clusters.n.shape:
        raise InputError(
            f"The subsets need one label for each of the {len(clusters)} rows, such as data['tx'], "
            f"but they are given as {labels!r:.80}."
        )
    subsets = factor(complete("The subset", pd.Series(labels)))
    groups = (clusters[subsets.codes == code] for code in range(len(subsets.categories)))
    with np.errstate(all="ignore"):
        values = [estimate(OneArm(group.x[None], group.n[None]))[0] for group in groups]
    return _usable(pd.Series(values, index=subsets.categories, name=name)), subsets.codes.astype(np.intp)


def _usable(values: "pd.Series[float]") -> "pd.Series[float]":
    usable = values.notna() if values.name == "tau" else values > dispersion.NO_DISPERSION
    if not usable.all():
        raise InputError(
            f"{values.name} cannot be estimated for the subset '{usable.idxmin()}': it has too few clusters, or they "
            "vary too little to give finite weights. Pool the subsets, or use the unweighted fit."
        )
    return values
