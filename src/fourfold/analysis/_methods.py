"""Finds the method of the catalogue that a study file names. Names and options come from the registry."""

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any, Literal

from pydantic import AfterValidator

from fourfold import stats
from fourfold._errors import nearest_first
from fourfold.results import MEASURES, MethodUsed
from fourfold.study import Located

TERM_ROLES = ("covariates", "factors", "strata")

# For each measure, the functions of subjects that estimate it. No two of one measure have a method of the same name.
MODELS: dict[str, tuple[str, ...]] = {
    "risk_difference": ("marginal_risk_difference",),
    "risk_ratio": ("marginal_risk_ratio", "adjusted_risk_ratio"),
    "odds_ratio": ("adjusted_odds_ratio",),
    "marginal_odds_ratio": ("marginal_odds_ratio",),
    "rate_ratio": ("adjusted_rate_ratio",),
    "mean_difference": ("mean_difference",),
    "ls_mean_difference": ("adjusted_mean_difference", "repeated_mean_difference"),
    "geometric_mean_ratio": ("geometric_mean_ratio", "adjusted_mean_difference"),
    "hazard_ratio": ("hazard_ratio",),
    "survival_difference": ("survival_difference",),
    "restricted_mean_difference": ("restricted_mean_difference",),
}
# Whether a model's effect is on the whole population, or on subjects who have the same covariates.
EFFECTS: dict[str, Literal["marginal", "conditional"]] = {
    "marginal_risk_difference": "marginal",
    "marginal_risk_ratio": "marginal",
    "marginal_odds_ratio": "marginal",
    "adjusted_risk_ratio": "conditional",
    "adjusted_odds_ratio": "conditional",
}


def catalogue_entry(name: str) -> stats.Function:
    """The catalogue's entry for a function. The models are imported only if it is not there yet."""
    if name not in stats.FUNCTIONS:
        import_module("fourfold.models")
    return stats.FUNCTIONS[name]


def model_function(name: str) -> Callable[..., Any]:
    """The public function of `fourfold.models` that has this name."""
    function: Callable[..., Any] = getattr(import_module("fourfold.models"), name)
    return function


def _stratified_twin(function: str) -> str:
    return f"common_{function}"


def find_method(function: str, name: str) -> stats.Method:
    """A function's method by its name. Otherwise a ValueError lists the valid names, with a hint on `strata`."""
    methods = catalogue_entry(function).methods
    if name in methods:
        return methods[name]
    twins = {other: "without" for other in stats.FUNCTIONS if _stratified_twin(other) == function}
    twins |= {other: "with" for other in stats.FUNCTIONS if other == _stratified_twin(function)}
    hints = [
        f" It is for use {how} `strata`." for other, how in twins.items() if name in stats.FUNCTIONS[other].methods
    ]
    valid = ", ".join(nearest_first(name, sorted(methods)))
    raise ValueError(f"'{name}' is not a method of {function}.{''.join(hints)} Choose one of: {valid}")


def used(method: stats.Method) -> MethodUsed:
    return MethodUsed(function=method.function, name=method.name, label=method.label)


def method_in(function: str) -> AfterValidator:
    def check(name: Located) -> Located:
        find_method(function, name)
        return name

    return AfterValidator(check)


def function_of(measure: str, strata: object) -> str:
    """The function of counts that estimates this measure, with or without strata."""
    return _stratified_twin(measure) if strata else measure


def test_function(measure: str, strata: object) -> str:
    """The function whose methods test this measure's counts for association."""
    return "paired_association_test" if MEASURES[measure].within else function_of("association_test", strata)


def _of_counts(measure: str) -> bool:
    return measure in stats.FUNCTIONS and stats.FUNCTIONS[measure].takes == "counts"


def model_methods(measure: str) -> dict[str, stats.Method]:
    """The methods that estimate this measure from subjects, by name."""
    return {name: each for model in MODELS.get(measure, ()) for name, each in catalogue_entry(model).methods.items()}


def choose_method(keys: Mapping[str, Any], name: str) -> stats.Method:
    """The method that a `compare` with these keys names: one of counts if it can be, and otherwise a model.

    Raises a ValueError that says what to change.
    """
    measure, is_adjusted = keys["measure"], bool(keys.get("covariates") or keys.get("factors"))
    counted = function_of(measure, keys["strata"]) if _of_counts(measure) else None
    if counted and ("covariates" not in keys or (name in stats.FUNCTIONS[counted].methods and not is_adjusted)):
        return find_method(counted, name)
    methods = model_methods(measure)
    if name in methods:
        _require_terms(methods[name], keys)
        return methods[name]
    if measure == "odds_ratio" and name in model_methods("marginal_odds_ratio"):
        raise ValueError(
            f"'{name}' gives the marginal odds ratio, not the conditional. Write `measure: marginal_odds_ratio`"
        )
    valid = ", ".join(nearest_first(name, sorted(methods)))
    if counted and not is_adjusted:
        try:
            return find_method(counted, name)
        except ValueError as error:
            raise ValueError(f"{error}. Those of a model are: {valid}" if methods else str(error)) from None
    if not methods:
        raise ValueError(f"no method of {measure} takes `covariates` or `factors`. Use `strata`, or another measure")
    raise ValueError(
        f"'{name}' is not a method of {measure}{' with `covariates` or `factors`' if is_adjusted else ''}. "
        f"Choose one of: {valid}{'. For a method of counts, have neither' if counted else ''}"
    )


def takes_terms(method: stats.Method, role: str) -> bool:
    """Whether a model's method takes `covariates`, `factors` or `strata`. Some are an option of only some methods."""
    function = stats.FUNCTIONS[method.function]
    is_option = any(role in each.options for each in function.methods.values())
    return role in (method.options if is_option else function.columns)


def _require_terms(method: stats.Method, keys: Mapping[str, Any]) -> None:
    for role in TERM_ROLES:
        if keys.get(role) and not takes_terms(method, role):
            can_adjust = role == "strata" and takes_terms(method, "factors")
            fix = "List them under `factors`" if can_adjust else "Remove the key"
            raise ValueError(f"the method '{method.name}' of {method.function} takes no `{role}`. {fix}")
    if in_both := set(keys.get("covariates", ())) & set(keys.get("factors", ())):
        raise ValueError(f"{min(in_both)} is in both `covariates` and `factors`. Keep one of the two")


def choose_test(keys: Mapping[str, Any], name: str) -> stats.Method:
    """A test of association, or else the test that goes with a method of the comparison's own function."""
    function, method = test_function(keys["measure"], keys["strata"]), keys["method"]
    if name == "likelihood-ratio" and (keys.get("covariates") or keys.get("factors")):
        raise ValueError("that test is of the counts, and not of the model. A logistic model's own is 'profile'")
    if name in stats.FUNCTIONS[function].methods:
        return find_method(function, name)
    entry = choose_method(keys, method)
    own = stats.FUNCTIONS[entry.function]
    if name in (own.methods if own.takes == "subjects" else [method]) and own.methods[name].test:
        return own.methods[name]
    try:
        return find_method(function, name)
    except ValueError as error:
        hint = f". For the test that goes with the interval, write '{method}'" if entry.test else ""
        raise ValueError(f"{error}{hint}") from None


def require_option(method: stats.Method, option: str) -> None:
    if option not in method.options:
        raise ValueError(f"the method '{method.name}' of {method.function} does not use `{option}`. Remove the key")
