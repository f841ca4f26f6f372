"""The `compare` and `interval` keys. Their methods and options come from the registry, never from a list here."""

import inspect
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, WithJsonSchema, field_validator

from fourfold import stats
from fourfold._errors import nearest_first
from fourfold.results import MethodUsed
from fourfold.study._definitions import require_control
from fourfold.study._fields import Categorical, Distinct, Located, Spec, Word

WEIGHTINGS = ("mh", "ivs", "inv", "mn")


def methods_of(function: str) -> dict[str, stats.Method]:
    return {method.name: method for method in stats.methods(function)}


def find_method(function: str, name: str) -> stats.Method:
    methods = methods_of(function)
    if name in methods:
        return methods[name]
    stratified = function.startswith("common_")
    other = function.removeprefix("common_") if stratified else f"common_{function}"
    fits_other = any(method.function == other and method.name == name for method in stats.methods())
    hint = f" It is for use {'without' if stratified else 'with'} `strata`." if fits_other else ""
    valid = ", ".join(nearest_first(name, methods))
    raise ValueError(f"'{name}' is not a method of {function}.{hint} Choose one of: {valid}")


def used(method: stats.Method) -> MethodUsed:
    return MethodUsed(function=method.function, name=method.name, label=method.label)


def method_in(function: str) -> AfterValidator:
    def check(name: Located) -> Located:
        find_method(function, name)
        return name

    return AfterValidator(check)


def function_of(measure: str, strata: object) -> str:
    return f"common_{measure}" if strata else measure


def test_function(measure: str, strata: object) -> str:
    return "paired_association_test" if measure.startswith("paired_") else function_of("association_test", strata)


def _weighting(value: Any) -> Any:
    if isinstance(value, str) and value in WEIGHTINGS:
        return str(value)
    try:
        if isinstance(value, list) and value:
            return tuple(float(weight) for weight in value)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"write one of {', '.join(WEIGHTINGS)}, or a list with one number for each stratum")


def require_option(method: stats.Method, option: str) -> None:
    if option not in method.options:
        raise ValueError(f"the method '{method.name}' of {method.function} does not use `{option}`. Remove the key")


Strata = Annotated[tuple[Categorical, ...], Distinct]
Weighting = Annotated[
    str | tuple[float, ...],
    BeforeValidator(_weighting),
    WithJsonSchema({"anyOf": [{"enum": list(WEIGHTINGS)}, {"type": "array", "items": {"type": "number"}}]}),
]


class Compare(Spec):
    """Each arm against the control. With `strata`, the measure's `common_` function is called."""

    needs_control: ClassVar[bool] = True

    measure: str
    strata: Strata = ()
    method: Word
    weighting: Weighting | None = None
    gamma: Annotated[float, Field(ge=0, lt=1)] | None = None

    @field_validator("measure")
    @classmethod
    def _has_control(cls, measure: str, info: ValidationInfo) -> str:
        if cls.needs_control:
            require_control(info)
        return measure

    @field_validator("method")
    @classmethod
    def _is_registered(cls, name: Located, info: ValidationInfo) -> Located:
        if {"measure", "strata"} <= info.data.keys():
            find_method(function_of(info.data["measure"], info.data["strata"]), name)
        return name

    @field_validator("weighting", "gamma")
    @classmethod
    def _is_used(cls, value: Any, info: ValidationInfo) -> Any:
        if {"measure", "strata", "method"} <= info.data.keys():
            function = function_of(info.data["measure"], info.data["strata"])
            require_option(find_method(function, info.data["method"]), str(info.field_name))
        return value

    @field_validator("test", check_fields=False)
    @classmethod
    def _is_a_test(cls, name: Located, info: ValidationInfo) -> Located:
        if {"measure", "strata"} <= info.data.keys():
            find_method(test_function(info.data["measure"], info.data["strata"]), name)
        return name

    @property
    def entry(self) -> stats.Method:
        return find_method(function_of(self.measure, self.strata), self.method)

    @property
    def test_entry(self) -> stats.Method | None:
        name = getattr(self, "test", None)
        return find_method(test_function(self.measure, self.strata), name) if name else None

    @property
    def no_effect(self) -> float:
        return no_effect(self.measure)

    @property
    def options(self) -> Mapping[str, Any]:
        """An option that a sensitivity row inherits lapses where its method has no use for it."""
        given = {"weighting": self.weighting, "gamma": self.gamma}
        return {name: value for name, value in given.items() if value is not None and name in self.entry.options}

    @property
    def weighting_name(self) -> str | None:
        """The weighting that runs, also where it is the method's default."""
        parameter = inspect.signature(self.entry.compute).parameters.get("weighting")
        weighting = self.options.get("weighting", parameter.default) if parameter else None
        return "user" if isinstance(weighting, tuple) else weighting


def no_effect(measure: str) -> float:
    return 1.0 if measure.endswith("ratio") else 0.0


class RiskCompare(Compare):
    measure: Literal["risk_difference", "risk_ratio", "odds_ratio"]


class MarginCompare(RiskCompare):
    better: Literal["higher", "lower"] | None = None
    margin: float | None = None

    @field_validator("margin")
    @classmethod
    def _is_a_loss(cls, margin: float, info: ValidationInfo) -> float:
        if not {"measure", "better"} <= info.data.keys():
            return margin
        better, neutral = info.data["better"], no_effect(info.data["measure"])
        if better is None:
            raise ValueError("a margin needs its direction. Add `better: higher` or `better: lower`")
        if neutral == 0 and not -1 < margin < 1:
            raise ValueError(f"the margin is a fraction. Write {margin / 100:g} for {margin:g} percentage points")
        if neutral == 1 and margin <= 0:
            raise ValueError(f"the margin of a ratio must be above 0, such as 0.8, but it is {margin:g}")
        if margin != neutral and (margin > neutral) == (better == "higher"):
            side = "below" if better == "higher" else "above"
            raise ValueError(
                f"{margin:g} is on the favourable side of no effect. "
                f"With `better: {better}` it must lie {side} {neutral:g}"
            )
        return margin


class ResponderCompare(MarginCompare):
    test: Word | None = None


class RateCompare(Compare):
    measure: Literal["rate_difference", "rate_ratio"]


class EfficacyCompare(Compare):
    measure: Literal["risk_ratio", "rate_ratio"]


class PairedCompare(Compare):
    """The change within each arm."""

    needs_control: ClassVar[bool] = False

    measure: Literal["paired_risk_difference", "paired_risk_ratio"]
    test: Word | None = None

    @field_validator("strata")
    @classmethod
    def _no_strata(cls, strata: tuple[Located, ...]) -> tuple[Located, ...]:
        if strata:
            raise ValueError("a paired comparison has no strata. Remove the key")
        return strata
