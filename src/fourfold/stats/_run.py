"""Takes a public call to its method: check, lay out in rows, compute in blocks, and hand over."""

import inspect
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from math import prod
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from fourfold._errors import InputError
from fourfold.stats import _checks as checks
from fourfold.stats._counts import Bools, CountArrays, Floats, OneArm, Pairs, TwoArms, observed
from fourfold.stats._outcomes import Limits, Spread, Tails
from fourfold.stats._registry import Function, Method
from fourfold.stats._results import Heterogeneity, HypothesisTest, Interval, RatioInterval, handed_over

# Cells in one block: few enough for the temporaries to stay in the processor's cache.
_BLOCK = 8192
NO_EFFECT = {"difference": 0.0, "rate-difference": 0.0, "mean-difference": 0.0, "ratio": 1.0, "odds-ratio": 1.0}
_KINDS = {"one-arm": OneArm, "two-arms": TwoArms, "clustered": TwoArms, "paired": Pairs}
ZERO_OVER_ZERO = "The observed ratio is 0/0."
UNEXPLAINED = "The method is undefined for these counts."


def interval(
    function: Function, name: str, counts: Mapping[str, ArrayLike], level: float | None, **given: Any
) -> Interval:
    method = function.find(name)
    options = {option: value for option, value in given.items() if value is not None}
    level = _level(method, level, options.pop("support", None))
    refuse_unused(method, options)
    arrays = checks.checked_counts(function, counts)
    checks.warn_of_reordering({**counts, **options})
    if method.test:
        options["null"] = _null(function, method, options.get("null"))
    if "gamma" in options:
        options["gamma"] = _gamma(options["gamma"], level)
    data, shape, options = _in_rows(function, arrays, options)
    with np.errstate(all="ignore"):
        limits: Limits = _in_blocks(method, data, (level,), options)
        estimate = observed(function.contrast, data) if limits.estimate is None else limits.estimate
    numbers: dict[str, Floats | None] = {
        "estimate": estimate,
        "lower": limits.lower,
        "upper": limits.upper,
        **_test_numbers(limits.test),
    }
    numbers |= {"score_estimate": limits.score_estimate, "conditional_estimate": limits.conditional_estimate}
    undefined = {**limits.undefined, **(limits.test.undefined if limits.test else {})}
    return (RatioInterval if function.contrast in ("ratio", "odds-ratio") else Interval)(
        **_identity(method, arrays),
        **_shaped({**numbers, "null": options.get("null"), "weights": limits.weights}, shape),
        heterogeneity=None if limits.heterogeneity is None else _heterogeneity(limits.heterogeneity, shape),
        level=level,
        options=_options_that_ran(method, given),
        reason=_reasons(numbers, undefined, shape),
    )


def ratio(
    function: Function, name: str, counts: Mapping[str, ArrayLike], level: float | None, **given: Any
) -> RatioInterval:
    return cast(RatioInterval, interval(function, name, counts, level, **given))


def hypothesis_test(function: Function, name: str, counts: Mapping[str, ArrayLike]) -> HypothesisTest:
    method = function.find(name)
    arrays = checks.checked_counts(function, counts)
    checks.warn_of_reordering(counts)
    data, shape, _ = _in_rows(function, arrays, {})
    with np.errstate(all="ignore"):
        tails: Tails = _in_blocks(method, data, (), {})
    numbers = _test_numbers(tails)
    return HypothesisTest(
        **_identity(method, arrays),
        **_shaped({**numbers, "df": tails.df}, shape),
        reason=_reasons(numbers, tails.undefined, shape),
    )


def _level(method: Method, level: float | None, support: object) -> float:
    if support is None:
        return 0.95 if level is None else checks.checked_level(level)
    if method.name != "likelihood-ratio":
        raise InputError(f"support={support!r} is for method='likelihood-ratio' only. Pass level instead.")
    if level is not None:
        raise InputError(f"support={support!r} takes the place of level={level!r}. Pass one of the two.")
    return float(special.chdtr(1, 2 * np.log(checks.checked_support(support))))


def refuse_unused(method: Method, options: Mapping[str, Any]) -> None:
    if unused := options.keys() - method.options:
        option = min(unused)
        why = "has no test" if option == "null" else f"does not use {option}"
        raise InputError(
            f"{option}={options[option]!r:.80} was given, but method='{method.name}' of {method.function} "
            f"{why}. Remove {option}, or choose another method."
        )


def _null(function: Function, method: Method, given: ArrayLike | None) -> Floats | None:
    if given is None:
        default = NO_EFFECT.get(function.contrast)
        return None if default is None else np.array(default)
    null = checks.checked_null(function, given)
    if method.test == "no-difference":
        rule = f"method='{method.name}' tests no difference only, so null must be 0"
        checks.require(null == 0, rule, "Use method='mn' to test at a margin.", null=null)
    return null


def _gamma(given: ArrayLike, level: float) -> float:
    gamma = checks.as_floats("gamma", given)
    if gamma.ndim or not 0 <= gamma < 1 - level:
        raise InputError(f"gamma must be one number from 0 to below 1 - level, such as 1e-6, but gamma={given!r}.")
    return float(gamma)


def _in_rows(
    function: Function, arrays: dict[str, Floats], options: dict[str, Any]
) -> tuple[CountArrays, tuple[int, ...], dict[str, Any]]:
    """One row an analysis, for the counts and for the options that are arrays. Also the shape to go back to."""
    if function.stratified:
        arrays = checks.without_empty_strata(arrays)
    inner = 1 if function.stratified or function.design == "clustered" else 0
    null: Floats | None = options.get("null")
    null_shape = () if null is None else null.shape
    shapes = {array.shape[: array.ndim - inner] for array in arrays.values()}
    try:
        shape = np.broadcast_shapes(*shapes, null_shape)
    except ValueError:
        raise InputError(
            f"The counts (shape {' and '.join(map(str, shapes))}) and null (shape {null_shape}) do not "
            "describe the same number of analyses. Give one value for each."
        ) from None

    def rows(array: Floats, last: tuple[int, ...]) -> Floats:
        full = array if array.shape == (*shape, *last) else np.broadcast_to(array, (*shape, *last))
        return full.reshape(prod(shape), *last)

    data = _KINDS[function.design](*(rows(a, a.shape[a.ndim - inner :]) for a in arrays.values()))
    if null is not None:
        options = {**options, "null": rows(null, ())}
    if not isinstance(options.get("weighting", ""), str):
        sizes = list(arrays.values())[1]
        options = {**options, "weighting": rows(_user_weights(options["weighting"], sizes), sizes.shape[-1:])}
    return data, shape, options


def _user_weights(given: ArrayLike, sizes: Floats) -> Floats:
    weights = checks.as_floats("weighting", given)
    if weights.shape not in (sizes.shape, sizes.shape[-1:]):
        raise InputError(
            f"weighting must be a name or one weight for each of the {sizes.shape[-1]} strata, "
            f"but it has shape {weights.shape}."
        )
    valid = (weights >= 0) & np.isfinite(weights)
    checks.require(valid, "A weight must be a finite number, 0 or more", "Mend it.", weighting=weights)
    weights = np.where(sizes > 0, weights, 0.0)
    if not weights.any(axis=-1).all():
        raise InputError("weighting gives no weight to any stratum that is in the analysis. Make one above 0.")
    return weights


def _in_blocks(method: Method, data: CountArrays, arguments: tuple[float, ...], options: Mapping[str, Any]) -> Any:
    step = max(1, _BLOCK // max(prod(array.shape[1:]) for array in vars(data).values()))
    if len(data) <= step:
        return method.compute(data, *arguments, **options)
    blocks = [slice(start, start + step) for start in range(0, len(data), step)]
    parts = [
        method.compute(
            data[block],
            *arguments,
            **{k: v[block] if isinstance(v, np.ndarray) else v for k, v in options.items()},
        )
        for block in blocks
    ]
    return _joined(parts, [len(data[block]) for block in blocks])


def _joined(parts: list[Any], sizes: list[int]) -> Any:
    first = parts[0]
    if first is None:
        return None
    if is_dataclass(first) and not isinstance(first, type):
        return type(first)(**{f.name: _joined([getattr(p, f.name) for p in parts], sizes) for f in fields(first)})
    if isinstance(first, Mapping):
        return {
            reason: np.concatenate([p.get(reason, np.zeros(n, bool)) for p, n in zip(parts, sizes, strict=True)])
            for reason in dict.fromkeys(reason for part in parts for reason in part)
        }
    return np.concatenate(parts)


def _identity(method: Method, arrays: Mapping[str, Floats]) -> dict[str, Any]:
    counts = {name: handed_over(array) for name, array in arrays.items()}
    return {"function": method.function, "method": method.name, "label": method.label, "counts": counts}


def _options_that_ran(method: Method, given: Mapping[str, Any]) -> dict[str, str | float]:
    ran: dict[str, str | float] = {
        name: float(given[name]) for name in ("gamma", "support") if given.get(name) is not None
    }
    if "weighting" in method.options:
        weighting = given.get("weighting")
        if weighting is None:
            weighting = inspect.signature(method.compute).parameters["weighting"].default
        ran["weighting"] = weighting if isinstance(weighting, str) else "user"
    return ran


def _heterogeneity(spread: Spread, shape: tuple[int, ...]) -> Heterogeneity:
    numbers = {name: getattr(spread, name) for name in ("q", "df", "p_value", "i2", "tau2")}
    return Heterogeneity(**_shaped(numbers, shape), reason=_reasons(numbers, spread.undefined, shape))


def _test_numbers(tails: Tails | None) -> dict[str, Floats | None]:
    names = () if tails is None else ("statistic", "p_value", "p_less", "p_greater")
    return {name: getattr(tails, name) for name in names}


def _shaped(numbers: Mapping[str, NDArray[Any] | None], shape: tuple[int, ...]) -> dict[str, Any]:
    return {
        name: handed_over(array.reshape(shape + array.shape[1:]))
        for name, array in numbers.items()
        if array is not None
    }


def _reasons(numbers: Mapping[str, Floats | None], undefined: Mapping[str, Bools], shape: tuple[int, ...]) -> Any:
    """Why each analysis holds a NaN, or None where none does."""
    nan = np.isnan([array for array in numbers.values() if array is not None])
    if not nan.any():
        return None
    reasons = np.full(nan.shape[1], None, dtype=object)
    affected = nan.any(axis=0)
    reasons[affected] = UNEXPLAINED
    if "estimate" in numbers:
        reasons[nan[0]] = ZERO_OVER_ZERO
    for reason, holds in reversed(list(undefined.items())):
        reasons[holds & affected] = reason
    return handed_over(reasons.reshape(shape))
