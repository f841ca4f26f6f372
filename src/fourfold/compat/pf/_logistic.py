"""The risk ratio from a logistic model that has one coefficient a group."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from fourfold._errors import InputError, warn
from fourfold.compat._shared import flag
from fourfold.compat.pf._glm import Fit, checked_fit, weighting_of, whole_counts
from fourfold.compat.pf._input import degrees_of_freedom, level_of
from fourfold.compat.pf._results import ModelEstimate, Ratio, common_fields
from fourfold.stats import INFINITE_LOG_VARIANCE, Floats, around_ratio, as_floats, dispersion


def RRor(
    fit: Fit = None,
    beta_hat: ArrayLike | None = None,
    var_beta_hat: ArrayLike | None = None,
    degf: float | None = None,
    which: Sequence[int] = (1, 2),
    pf: bool = True,
    norm: bool = False,
    alpha: float = 0.05,
    rnd: int = 3,
) -> ModelEstimate:
    """The risk ratio, or PF, by the delta method from a logistic model without an intercept.

    Give a statsmodels GLM `fit`, or its coefficients and their covariance. `which` counts from 1, and is
    (control, test). The quantile is Student's t on `degf`, by default the fit's, or normal with `norm`.
    """
    if (fit is None) == (beta_hat is None and var_beta_hat is None):
        raise InputError("Pass either fit, or beta_hat and var_beta_hat.")
    if fit is None:
        scale, (beta, covariance, names) = None, _given(beta_hat, var_beta_hat)
    else:
        scale, degf = _scale(checked_fit(fit)), float(fit.df_resid) if degf is None else degf
        beta, covariance, names = np.asarray(fit.params), np.asarray(fit.cov_params()), fit.model.exog_names
        covariance = covariance if scale == fit.scale else covariance * (scale / fit.scale)
    chosen = _chosen(which, len(beta))
    quantile = dispersion.critical_t(
        level_of(alpha), np.inf if flag("norm", norm) else degrees_of_freedom("degf", degf)
    )
    beta, covariance = beta[chosen], covariance[np.ix_(chosen, chosen)]
    ratio, names, totals = _delta_method(beta, covariance, quantile), [names[k] for k in chosen], None
    if fit is not None:
        groups = _groups(fit, chosen)
        ratio, totals = _at_a_zero_count(fit, groups) or ratio, _totals(fit, groups, names)
    mu = special.expit(beta[:, None] + np.outer(quantile * np.sqrt(covariance.diagonal()), (0, -1, 1)))
    return ModelEstimate(
        mu=pd.DataFrame(mu, index=names, columns=["mu_hat", "LL", "UL"]),
        degf=degf,
        norm=bool(norm),
        y=totals,
        scale=scale,
        weighting=weighting_of(fit),
        **common_fields("RRor", ratio, pf=pf, alpha=alpha, rnd=rnd),
    )


def _delta_method(beta: Floats, covariance: Floats, quantile: float) -> Ratio:
    (control, test), gradient = special.expit(beta), special.expit(-beta) * (-1, 1)
    with np.errstate(all="ignore"):
        lower, upper = around_ratio(test / control, np.maximum(gradient @ covariance @ gradient, 0.0), quantile)
        return Ratio(test / control, float(lower), float(upper))


def _at_a_zero_count(fit: Fit, groups: Floats) -> Ratio | None:
    """A group without events has no finite logit, so its coefficient is only where the fitting stopped."""
    control, test = (fit.model.endog @ groups > 0).tolist()
    if control and test:
        return None
    return Ratio(0.0 if control else np.inf if test else np.nan, np.nan, np.nan, INFINITE_LOG_VARIANCE)


def _given(beta_hat: ArrayLike | None, var_beta_hat: ArrayLike | None) -> tuple[Floats, Floats, list[str]]:
    if beta_hat is None or var_beta_hat is None:
        raise InputError("beta_hat and var_beta_hat go together. Pass both.")
    beta, covariance = as_floats("beta_hat", beta_hat), as_floats("var_beta_hat", var_beta_hat)
    if beta.ndim != 1 or covariance.shape != 2 * beta.shape or not np.isfinite([beta, *covariance]).all():
        raise InputError(
            "beta_hat must be a vector and var_beta_hat a square matrix of its size, both finite, "
            f"but beta_hat={beta.tolist()} and var_beta_hat={covariance.tolist()}."
        )
    # The allowance is for a matrix that was typed in from a rounded listing.
    eigenvalues = np.linalg.eigvalsh(covariance)
    negative = eigenvalues.min(initial=0) < -1e-3 * eigenvalues.max(initial=0) or (covariance.diagonal() < 0).any()
    if negative or not np.allclose(covariance, covariance.T):
        raise InputError(f"var_beta_hat must be a covariance matrix, but var_beta_hat={covariance.tolist()}.")
    names = beta_hat.index if isinstance(beta_hat, pd.Series) else (f"beta{k + 1}" for k in range(len(beta)))
    return beta, covariance, [str(name) for name in names]


def _scale(fit: Fit) -> float:
    """The fit's scale, mended where statsmodels has it wrong."""
    model, risks = fit.model, np.asarray(fit.fittedvalues)
    if np.any(model.n_trials != 1) and fit.scale != 1 and fit.cov_type == "nonrobust":
        without_totals = (model.var_weights * (model.endog - risks) ** 2 / (risks * (1 - risks))).sum() / fit.df_resid
        if np.isclose(fit.scale, without_totals, rtol=1e-6, atol=0):
            scale = float(fit.pearson_chi2 / fit.df_resid)
            warn(
                f"With a two-column response, statsmodels leaves the totals out of scale='X2' ({fit.scale:.6g}). "
                f"Pearson's dispersion, {scale:.6g}, was used in its place, as in R."
            )
            return scale
    return float(fit.scale)


def _totals(fit: Fit, groups: Floats, names: list[str]) -> pd.DataFrame | None:
    counts = whole_counts(fit)
    if counts is None:
        return None
    return pd.DataFrame({"y": counts.x @ groups, "n": counts.n @ groups, "clusters": groups.sum(axis=0)}, index=names)


def _chosen(which: Sequence[int], count: int) -> list[int]:
    numbers = as_floats("which", which)
    if numbers.shape != (2,) or numbers[0] == numbers[1] or not np.isin(numbers, range(1, count + 1)).all():
        raise InputError(
            f"which must be two different coefficients from 1 to {count}, the control first, but which={which!r}."
        )
    return [int(number) - 1 for number in numbers]


def _groups(fit: Fit, chosen: list[int]) -> Floats:
    """The two columns of the design, which must each mark a group for their coefficients to be logits."""
    design = np.asarray(fit.model.exog)
    groups = design[:, chosen]
    # An intercept overlaps every group, and a factor that has a baseline leaves some rows unmarked.
    indicators = design[:, np.isin(design, (0, 1)).all(axis=0)]
    others = indicators[:, ~indicators[groups.any(axis=1)].any(axis=0)]
    if not (np.isin(groups, (0, 1)).all() and (groups.sum(axis=1) + others.any(axis=1) == 1).all()):
        first, second = (fit.model.exog_names[k] for k in chosen)
        raise InputError(
            f"RRor needs one coefficient for each group's logit, but '{first}' and '{second}' are not two such. "
            "Fit the model without an intercept and with the groups first, as in 'cbind(y, n - y) ~ tx - 1'."
        )
    return np.asarray(groups)
