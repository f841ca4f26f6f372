"""R's binomial `glm`, as a statsmodels GLM; and what PF's functions read from such a fit."""

import warnings
from typing import Any

import numpy as np
import pandas as pd

from fourfold._errors import InputError
from fourfold.compat.pf._formula import Model, parse_model
from fourfold.compat.pf._input import binomial_counts, column, factor
from fourfold.compat.pf._results import Weighting
from fourfold.stats import Floats, OneArm, as_floats, require

# A statsmodels GLMResults. The library has no annotations, and is imported only on use.
Fit = Any

_SCALES = {"binomial": None, "quasibinomial": "X2"}


def glm(formula: str, family: str, data: pd.DataFrame) -> Fit:
    """Fit a logistic model such as "cbind(y, n - y) ~ tx - 1", and return statsmodels' GLM results.

    `family` is "binomial" or "quasibinomial". The response may also be a 0/1 column, and further columns may be
    added with +. Levels are sorted by code point, or follow a Categorical's order, and are named as in R: "txcon".
    """
    if not isinstance(family, str) or family not in _SCALES:
        raise InputError(f"family must be 'binomial' or 'quasibinomial', but family={family!r}.")
    model = parse_model(formula)
    counts, design = _response(model, data), _design(model, data)
    if not 0 < design.shape[1] == np.linalg.matrix_rank(design):
        raise InputError(f"The terms of formula={formula!r} cannot all be estimated from these data. Simplify it.")
    if _SCALES[family] and len(design) == design.shape[1]:
        raise InputError("family='quasibinomial' needs more rows than coefficients, to estimate the dispersion.")
    return _fitted(counts.x / counts.n, design, counts.n, scale=_SCALES[family])


def checked_fit(fit: Fit) -> Fit:
    from statsmodels.genmod import families

    family = getattr(getattr(fit, "model", None), "family", None)
    if not isinstance(family, families.Binomial) or type(family.link).__name__.lower() != "logit":
        raise InputError(
            "fit must be a fitted statsmodels GLM with the Binomial family and the logit link, such as glm() "
            f"returns, but it is {type(fit).__name__}{'' if family is None else ' with another family or link'}."
        )
    if (fit.model.freq_weights != 1).any():
        raise InputError("fit has freq_weights, which change its degrees of freedom. Pass the totals as var_weights.")
    return fit


def weighting_of(fit: Fit) -> Weighting | None:
    return getattr(fit, "pf_weighting", None)


def whole_counts(fit: Fit) -> OneArm | None:
    """The events and subjects in each row, or None where weights of unknown origin hide them."""
    if weighting := weighting_of(fit):
        return weighting.counts
    model = fit.model
    n = model.n_trials * model.var_weights
    counts = np.array([model.endog * n, n])
    weighted_twice = np.any(model.n_trials != 1) and np.any(model.var_weights != 1)
    whole = not weighted_twice and np.allclose(counts, counts.round(), rtol=1e-10, atol=1e-10)
    return binomial_counts(*counts.round()) if whole else None


def counts_of(fit: Fit) -> OneArm:
    """The counts of a fit that is yet to be weighted."""
    counts = whole_counts(fit)
    if counts is None or weighting_of(fit):
        raise InputError(
            "fit has been weighted already, or lacks its totals. Pass the unweighted fit, "
            "with the response (y, n - y), or with y / n and var_weights=n."
        )
    return counts


def refitted(fit: Fit, weights: Floats) -> Fit:
    """The same model with each row's subjects weighted. The weights carry the dispersion, so the scale is 1."""
    model = fit.model
    design = pd.DataFrame(model.exog, index=model.data.row_labels, columns=model.exog_names)
    return _fitted(model.endog, design, counts_of(fit).n * weights, offset=getattr(model, "offset", None))


def _fitted(
    risks: Floats, design: pd.DataFrame, sizes: Floats, *, scale: str | None = None, offset: Floats | None = None
) -> Fit:
    from statsmodels.genmod.families import Binomial
    from statsmodels.genmod.generalized_linear_model import GLM
    from statsmodels.tools.sm_exceptions import PerfectSeparationWarning

    model = GLM(pd.Series(risks, design.index, name="y"), design, Binomial(), var_weights=sizes, offset=offset)
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        # statsmodels gives this warning for any model that fits exactly, such as one row a group.
        warnings.simplefilter("ignore", PerfectSeparationWarning)
        # Its covariance is that of the last step but one, so a second fit starts from the converged coefficients.
        return model.fit(model.fit().params, scale=scale, tol=1e-11)


def _response(model: Model, data: pd.DataFrame) -> OneArm:
    columns = [column(data, name) for name in model.response]
    y, *others = (as_floats(str(c.name), c.astype(int) if pd.api.types.is_bool_dtype(c) else c) for c in columns)
    if not others:
        fix = "For counts, write cbind(y, n - y)."
        require(np.isin(y, (0, 1)), "A response of one column must be 0 or 1", fix, **{model.response[0]: y})
        return binomial_counts(y, np.ones_like(y))
    return binomial_counts(y, y + others[0] - sum(others[1:]))


def _design(model: Model, data: pd.DataFrame) -> pd.DataFrame:
    """R's treatment contrasts: without an intercept, the first factor keeps all its levels."""
    columns: dict[str, Any] = {"(Intercept)": 1.0} if model.intercept else {}
    has_baseline = model.intercept
    for name, wrapped in model.terms.items():
        values = column(data, name)
        if not wrapped and values.dtype.kind in "iuf":
            numbers = columns[name] = as_floats(name, values)
            require(np.isfinite(numbers), f"{name} must be finite", "Mend or remove the row.", **{name: numbers})
            continue
        groups = factor(values)
        columns |= {f"{name}{level}": groups == level for level in groups.categories[int(has_baseline) :]}
        has_baseline = True
    return pd.DataFrame(columns, index=data.index, dtype=float)
