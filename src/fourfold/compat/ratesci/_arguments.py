"""Checks ratesci's arguments, and puts them in the engine's terms."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from fourfold._errors import InputError, did_you_mean, warn
from fourfold.compat import _shared
from fourfold.stats import (
    Floats,
    OneArm,
    TwoArms,
    as_floats,
    checked_level,
    require,
    require_amounts,
    require_group,
    warn_of_reordering,
)
from fourfold.stats._score import (
    Corrections,
    DifferenceModel,
    OddsRatioModel,
    Pooling,
    RatioModel,
    ScoreModel,
    SingleRateModel,
)

Arguments = Mapping[str, Any]

_MODELS: Mapping[str, type[ScoreModel]] = {
    "RD": DifferenceModel,
    "RR": RatioModel,
    "OR": OddsRatioModel,
    "p": SingleRateModel,
}
_NO_EFFECT = {"RD": 0.0, "RR": 1.0, "OR": 1.0, "p": 0.5}
_DEFAULT_WEIGHTING = {"RD": "MH", "RR": "MH", "OR": "INV", "p": "IVS"}
_RENAMED = {"ORbias": "or_bias", "RRtang": "rr_tang", "MNtol": "mn_tol"}


@dataclass(frozen=True, kw_only=True, eq=False)
class Request:
    """One call of `scoreci`. `counts` has one value a table, and `pooling` is None without strata."""

    contrast: str
    model: ScoreModel
    counts: OneArm | TwoArms
    how: Corrections
    level: float
    no_effect: float
    theta0: Floats
    pooling: Pooling | None
    weighting: str
    prediction: bool
    call: dict[str, str]


def checked(given: Arguments) -> Request:
    given = _with_current_names(given)
    distrib = _in_any_case("distrib", given["distrib"], ("bin", "poi"))
    contrast = _in_any_case("contrast", given["contrast"], _MODELS)
    if (distrib, contrast) == ("poi", "OR"):
        raise InputError("contrast='OR' needs distrib='bin': rates have no odds. Use contrast='RR'.")
    model, stratified = _MODELS[contrast](poisson=distrib == "poi"), flag(given, "stratified")
    counts = _counts(given, model, stratified)
    warn_of_reordering(given)
    how = Corrections(
        n_minus_1=flag(given, "bcf", contrast != "p"),
        skew=flag(given, "skew"),
        simple_skew=flag(given, "simpleskew") and flag(given, "skew"),
        bias=flag(given, "or_bias", True),
        continuity=0.5 * given["cc"] if isinstance(given["cc"], bool | np.bool_) else _amount(given, "cc") or 0.0,
    )
    if how.n_minus_1 and not model.poisson:
        _require_more_than_one(counts)
    weighting = _weighting(given["weighting"], contrast)
    pooling = _pooling(given, weighting, counts) if stratified else None
    if weighting == "Tang" and pooling is not None and pooling.weights is None:
        _check_tang_weights(contrast, model)
    _warn_of_unused(given, contrast, stratified)
    level = checked_level(given["level"])
    return Request(
        contrast=contrast,
        model=model,
        counts=counts,
        how=how,
        level=level,
        no_effect=_NO_EFFECT[contrast],
        theta0=_theta0(given["theta0"], model, _NO_EFFECT[contrast], 1 if stratified else len(counts)),
        pooling=pooling,
        weighting=weighting if pooling is None or pooling.weights is None else "User-defined",
        prediction=flag(given, "prediction") and flag(given, "random"),
        call={"distrib": distrib, "contrast": contrast, "level": f"{level:.15g}", **_echo(contrast, how, pooling)},
    )


def _in_any_case(name: str, value: object, valid: Iterable[str]) -> str:
    by_folded = {each.casefold(): each for each in valid}
    if isinstance(value, str) and value.casefold() in by_folded:
        return by_folded[value.casefold()]
    raise InputError(f"{name}={value!r} is not known. Choose one of: {', '.join(by_folded.values())}.")


def flag(given: Arguments, name: str, default: bool | None = None) -> bool:
    return _shared.flag(name, default if given[name] is None else given[name])


def refuse_others(others: Arguments, valid: Iterable[str]) -> None:
    """R's `...` swallows a misspelt argument, and the analysis then runs without it."""
    for name in others:
        raise InputError(f"There is no argument {name}.{did_you_mean(name, valid)}")


def _with_current_names(given: Arguments) -> Arguments:
    old = [name for name in _RENAMED if given[name] is not None]
    for name in old:
        warn(f"{name} is deprecated in ratesci. Write {_RENAMED[name]} instead.")
    return {**given, **{_RENAMED[name]: given[name] for name in old}}


def _amount(given: Arguments, name: str) -> float | None:
    if given[name] is None:
        return None
    value = as_floats(name, given[name])
    if value.size != 1 or not 0 <= value.item() < np.inf:
        raise InputError(f"{name} must be one number, 0 or more, such as 0.5, but {name}={given[name]!r:.80}.")
    return float(value.item())


def _vector(given: Arguments, name: str) -> Floats:
    values = np.atleast_1d(as_floats(name, given[name]))
    if values.ndim > 1 or not values.size:
        raise InputError(f"{name} must be a number or a list of numbers, but it has the shape {values.shape}.")
    require_amounts(name, values, whole=False)
    return values


def _counts(given: Arguments, model: ScoreModel, stratified: bool) -> OneArm | TwoArms:
    first = _group(given, "x1", "n1", model, stratified)
    if isinstance(model, SingleRateModel):
        return first
    if given["x2"] is None or given["n2"] is None or not _vector(given, "n2").any():
        raise InputError("Group 2 is missing or empty. Pass x2 and n2, or contrast='p' for a single rate.")
    second = _group(given, "x2", "n2", model, stratified)
    if len(first) != len(second):
        raise InputError(f"x1 has {len(first)} values and x2 has {len(second)}. Give one of each for every table.")
    return TwoArms(first.x, first.n, second.x, second.n)


def _group(given: Arguments, count: str, size: str, model: ScoreModel, stratified: bool) -> OneArm:
    x, n = _vector(given, count), _vector(given, size)
    if n.size > x.size:
        raise InputError(f"{count} has {x.size} values and {size} has {n.size}. Give one count for each size.")
    if x.size % n.size:
        warn(f"The {n.size} values of {size} were recycled over the {x.size} of {count}, which is not a multiple.")
    n = np.resize(n, x.size)
    require_group(count, x, size, n, poisson=model.poisson, may_be_empty=stratified)
    return OneArm(x, n)


def _require_more_than_one(counts: OneArm | TwoArms) -> None:
    """Otherwise the variance factor N/(N − 1) is infinite or negative. A stratum with an empty arm is not used."""
    sizes = {"n1": counts.n} if isinstance(counts, OneArm) else {"n1": counts.n1, "n2": counts.n2}
    valid = (np.sum([*sizes.values()], axis=0) > 1) | (np.min([*sizes.values()], axis=0) == 0)
    require(valid, "bcf needs more than one subject in a table", "Pass bcf=False, or distrib='poi' for rates.", **sizes)


def _theta0(value: Any, model: ScoreModel, default: float, rows: int) -> Floats:
    theta0 = np.atleast_1d(as_floats("theta0", default if value is None else value))
    if theta0.shape not in ((1,), (rows,)):
        raise InputError(f"theta0 must be one number, or one for each table, but it has the shape {theta0.shape}.")
    low, high = model.scale.range
    valid = (low <= theta0) & (theta0 <= high) & np.isfinite(theta0)
    fix = "It is on the scale of the estimate: write -0.1 for a margin of 10 percentage points."
    require(valid, f"theta0 must be finite and from {low:g} to {high:g}", fix, theta0=theta0)
    return np.resize(theta0, rows)


def _weighting(value: object, contrast: str) -> str:
    if value is None:
        return _DEFAULT_WEIGHTING[contrast]
    name = _in_any_case("weighting", value, ("MH", "IVS", "INV", "MN", "Tang"))
    if (name, contrast) in (("Tang", "RR"), ("MN", "p")):
        raise InputError(f"weighting={name!r} does not exist for contrast={contrast!r}. Choose MH, IVS or INV.")
    return name


def _check_tang_weights(contrast: str, model: ScoreModel) -> None:
    """They are made for a difference of risks. ratesci lets the name pass elsewhere, so it matters only when used."""
    if contrast != "RD":
        raise InputError(
            f"weighting='Tang' does not exist for contrast={contrast!r}. Choose MH, IVS or INV, or give wt."
        )
    if model.poisson:
        warn(
            "For rates, Tang's weights are the MH weights. ratesci divides them by 1 minus the rate, which depends "
            "on the unit of time, so its results differ from these."
        )


def _pooling(given: Arguments, weighting: str, counts: OneArm | TwoArms) -> Pooling:
    weights = None if given["wt"] is None or np.size(given["wt"]) == 0 else _vector(given, "wt")
    if weights is not None and weights.size != len(counts):
        raise InputError(f"wt has {weights.size} values, but there are {len(counts)} strata. Give one for each.")
    return Pooling(
        weighting=weighting.casefold(),
        weights=None if weights is None else weights[None],
        random=flag(given, "random"),
        sparse=_amount(given, "sda"),
        full=_amount(given, "fda"),
        tang_scale=flag(given, "rr_tang", True),
        drop_uninformative=flag(given, "dropzeros"),
    )


def _warn_of_unused(given: Arguments, contrast: str, stratified: bool) -> None:
    if contrast == "p" and given["n2"] is not None and _vector(given, "n2").any():
        warn("contrast='p' is the rate of group 1 alone, so x2 and n2 had no effect.")
    unused = [name for name in ("weighting", "wt", "sda", "fda") if given[name] is not None]
    unused += [name for name in ("random", "dropzeros", "hetplot") if flag(given, name)]
    if unused and not stratified:
        warn(f"Without stratified=True each table is analysed alone, so these had no effect: {', '.join(unused)}.")
    if flag(given, "prediction") and not flag(given, "random"):
        warn("There is no prediction interval without random effects.")


def _echo(contrast: str, how: Corrections, pooling: Pooling | None) -> dict[str, str]:
    """The options that apply, as R prints them."""
    options = {
        "bcf": how.n_minus_1,
        "skew": how.skew,
        "simpleskew": how.simple_skew or None,
        "or_bias": how.bias if contrast == "OR" else None,
        "rr_tang": (pooling is None or (pooling.inverse and pooling.tang_scale)) if contrast == "RR" else None,
        "cc": how.continuity or False,
        "random": None if pooling is None else pooling.random,
    }
    return {name: str(value).upper() for name, value in options.items() if value is not None}
