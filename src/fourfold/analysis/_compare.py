"""The `compare` and `interval` keys. Their methods and options come from the registry, never from a list here."""

import inspect
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo, WithJsonSchema, field_validator

from fourfold import stats
from fourfold._errors import nearest_first
from fourfold.results import MEASURES, MethodUsed
from fourfold.study import Categorical, Distinct, Located, Spec, Word, require_control

BY_SIZE = "size"  # each stratum weighs as its number of subjects in all arms
WEIGHTINGS = ("mh", "ivs", "inv", "mn", BY_SIZE)


def _stratified_twin(function: str) -> str:
    return f"common_{function}"


def find_method(function: str, name: str) -> stats.Method:
    """Raises a ValueError with the valid names, and says so if the method needs `strata`, or needs none."""
    methods = stats.FUNCTIONS[function].methods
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
    return _stratified_twin(measure) if strata else measure


def test_function(measure: str, strata: object) -> str:
    return "paired_association_test" if MEASURES[measure].within else function_of("association_test", strata)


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


StrataKey = Annotated[tuple[Categorical, ...], Distinct]
Weighting = Annotated[
    str | tuple[float, ...],
    BeforeValidator(_weighting),
    WithJsonSchema({"anyOf": [{"enum": list(WEIGHTINGS)}, {"type": "array", "items": {"type": "number"}}]}),
]


class Compare(Spec):
    """Each arm against the control. With `strata`, the measure's `common_` function is called."""

    needs_control: ClassVar[bool] = True

    measure: str
    strata: StrataKey = ()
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

    def changed(self, changes: Mapping[str, Any]) -> Self:
        return self.model_copy(update={key: value for key, value in changes.items() if key in type(self).model_fields})

    @property
    def entry(self) -> stats.Method:
        return find_method(function_of(self.measure, self.strata), self.method)

    @property
    def test_entry(self) -> stats.Method | None:
        name = getattr(self, "test", None)
        return find_method(test_function(self.measure, self.strata), name) if name else None

    @property
    def no_effect(self) -> float:
        return MEASURES[self.measure].no_effect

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
        better, neutral = info.data["better"], MEASURES[info.data["measure"]].no_effect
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
