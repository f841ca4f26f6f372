"""The `compare` key: what is estimated, by which method, and against what margin."""

import inspect
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
    model_validator,
)

from fourfold import stats
from fourfold.analysis._methods import EFFECTS, TERM_ROLES, choose_method, choose_test, require_option
from fourfold.results import MEASURES, Form, Measure
from fourfold.study import (
    Categorical,
    Definitions,
    Distinct,
    Filled,
    Located,
    Name,
    Need,
    Show,
    Spec,
    Text,
    Word,
    one_or_more,
    require_control,
)

BY_SIZE = "size"  # each stratum weighs as its number of subjects in all arms
WEIGHTINGS = ("mh", "ivs", "inv", "mn", BY_SIZE)


def _weighting(value: Any) -> Any:
    if isinstance(value, str) and value in WEIGHTINGS:
        return str(value)
    try:
        if isinstance(value, list) and value:
            return tuple(float(weight) for weight in value)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"write one of {', '.join(WEIGHTINGS)}, or a list with one number for each stratum")


StrataKey = Annotated[tuple[Categorical, ...], Distinct]
CovariatesKey = Annotated[tuple[Name, ...], one_or_more(str), Distinct]
FactorsKey = Annotated[tuple[Categorical, ...], one_or_more(str), Distinct]
Covariance = Literal[
    "unstructured", "toeplitz-heterogeneous", "ar1-heterogeneous", "cs-heterogeneous", "toeplitz", "ar1", "cs"
]
CovarianceKey = Annotated[tuple[Covariance, ...], one_or_more(Covariance), Filled, Distinct]
Ties = Literal["breslow", "efron", "discrete"]
Weighting = Annotated[
    str | tuple[float, ...],
    BeforeValidator(_weighting),
    WithJsonSchema({"anyOf": [{"enum": list(WEIGHTINGS)}, {"type": "array", "items": {"type": "number"}}]}),
]


class Compare(Spec):
    """Each arm against the control. With `strata`, the measure's `common_` function is called."""

    needs_control: ClassVar[bool] = True
    option_keys: ClassVar[tuple[str, ...]] = ("weighting", "gamma")  # those that go to the function as they are

    measure: str
    strata: StrataKey = ()
    method: Word
    weighting: Weighting | None = None
    gamma: Annotated[float, Field(ge=0, lt=1)] | None = None

    @classmethod
    def _knows(cls, info: ValidationInfo, *more: str) -> bool:
        """Whether the keys that choose the function have passed their own checks."""
        return {"measure", *TERM_ROLES, *more} & cls.model_fields.keys() <= info.data.keys()

    @classmethod
    def find_test(cls, keys: Mapping[str, Any], name: str) -> stats.Method:
        """The method that `test` names. A kind of endpoint with other tests replaces this."""
        return choose_test(keys, name)

    @field_validator("measure")
    @classmethod
    def _has_control(cls, measure: str, info: ValidationInfo) -> str:
        if cls.needs_control:
            require_control(info)
        return measure

    @field_validator("method")
    @classmethod
    def _is_registered(cls, name: Located, info: ValidationInfo) -> Located:
        if cls._knows(info):
            choose_method(info.data, name)
        return name

    @field_validator("*")
    @classmethod
    def _is_used(cls, value: Any, info: ValidationInfo) -> Any:
        if info.field_name in cls.option_keys and cls._knows(info, "method"):
            require_option(choose_method(info.data, info.data["method"]), str(info.field_name))
        return value

    @field_validator("test", check_fields=False)
    @classmethod
    def _is_a_test(cls, name: Located, info: ValidationInfo) -> Located:
        if cls._knows(info, "method"):
            cls.find_test(info.data, name)
        return name

    def changed(self, changes: Mapping[str, Any]) -> Self:
        """An unchecked copy with other values for those of these keys that it has."""
        return self.model_copy(update={key: value for key, value in changes.items() if key in type(self).model_fields})

    @property
    def entry(self) -> stats.Method:
        """The catalogue's method for the estimate and its interval."""
        return choose_method(dict(self), self.method)

    @property
    def test_entry(self) -> stats.Method | None:
        """The catalogue's method for the p-value, if there is a `test`."""
        name = getattr(self, "test", None)
        return self.find_test(dict(self), name) if name else None

    @property
    def interaction_function(self) -> str | None:
        """The catalogue's function that tests whether this comparison differs among subgroups, if it has one."""
        return "interaction_test"

    @property
    def is_model(self) -> bool:
        """Whether its function takes subjects, and not their counts."""
        return stats.FUNCTIONS[self.entry.function].takes == "subjects"

    @property
    def gives_arm_estimates(self) -> bool:
        """Whether its model has an adjusted risk or a rate for each arm. With no terms, no risk is adjusted."""
        if EFFECTS.get(self.entry.function) == "marginal":
            return bool(self.terms["covariates"] or self.terms["factors"])
        return "margins" in self.entry.options

    @property
    def shown_measure(self) -> Measure:
        """The measure, under the comparison's own `label` if it has one."""
        measure = MEASURES[self.measure]
        return measure._replace(label=getattr(self, "label", None) or measure.label)

    @property
    def forms(self) -> list[Form | str]:
        """How each of its rows is printed."""
        show = getattr(self, "show", None) or "interval"
        return list(show.values()) if isinstance(show, dict) else [show]

    @property
    def fields(self) -> tuple[str, ...]:
        """The fields of the function's result that its rows need."""
        has_se = any(isinstance(form, Form) and "se" in form.statistics for form in self.forms)
        return ("estimate", "lower", "upper", *(["std_error"] if has_se else []))

    @property
    def terms(self) -> dict[str, tuple[Located, ...]]:
        """The variables under each of `covariates`, `factors` and `strata`."""
        return {role: getattr(self, role, ()) for role in TERM_ROLES}

    def needs(self, study: Definitions, dataset: str) -> Iterator[Need]:
        """Strata are the subject's. A covariate or a factor may be in the outcome's `dataset` too."""
        yield from study.needs(study.subjects, self.strata)
        yield from study.needs(dataset, [*self.terms["covariates"], *self.terms["factors"]])

    @property
    def no_effect(self) -> float:
        return MEASURES[self.measure].no_effect

    @property
    def options(self) -> Mapping[str, Any]:
        """The options to pass to the method. One that the method does not take is left out.

        A sensitivity row may inherit `weighting: mh`, and change to a method that has no weights.
        """
        given = {name: getattr(self, name) for name in self.option_keys}
        return {name: value for name, value in given.items() if value is not None and name in self.entry.options}

    @property
    def weighting_name(self) -> str | None:
        """The weighting that runs, also where it is the method's default."""
        parameter = inspect.signature(self.entry.compute).parameters.get("weighting")
        weighting = self.options.get("weighting", parameter.default) if parameter else None
        return "user" if isinstance(weighting, tuple) else weighting


class ModelTerms(Spec):
    """What a model adjusts for: numeric `covariates`, and `factors`, which SAS lists in CLASS."""

    covariates: CovariatesKey = ()
    factors: FactorsKey = ()


class ModelCompare(Compare, ModelTerms):
    """A comparison that a model may make. With `covariates` or `factors` it must, and `MODELS` has its function.

    `label` replaces the measure's name in the table, and `show` the pattern of its row, or gives it several rows.
    """

    label: Text | None = None
    show: Show | None = None

    @model_validator(mode="after")
    def _has_what_it_shows(self) -> Self:
        if "std_error" in self.fields and (MEASURES[self.measure].is_ratio or not self.is_model):
            raise ValueError("{se} is for a difference from a model. Remove it from `show`")
        return self


def distinct_measures(comparisons: tuple[Compare, ...]) -> tuple[Compare, ...]:
    labels = [each.shown_measure.label for each in comparisons]
    for label in labels:
        if labels.count(label) > 1:
            raise ValueError(f"two comparisons would be called '{label}'. Give one of them a `label`")
    return comparisons


def model_of_arms(comparisons: Iterable[Compare]) -> Compare | None:
    """The first of these comparisons whose model gives each arm's adjusted risk or rate."""
    return next((each for each in comparisons if each.gives_arm_estimates), None)


class RiskCompare(Compare):
    measure: Literal["risk_difference", "risk_ratio", "odds_ratio"]


class MarginCompare(ModelCompare):
    better: Literal["higher", "lower"] | None = None
    margin: float | None = None
    equivalence: tuple[float, ...] | None = None

    @field_validator("equivalence")
    @classmethod
    def _surrounds_no_effect(cls, margins: tuple[float, ...], info: ValidationInfo) -> tuple[float, ...]:
        if "measure" not in info.data:
            return margins
        measure = MEASURES[info.data["measure"]]
        least = 0 if measure.is_ratio else -math.inf
        are_fractions = measure.scale != "percent" or all(abs(each) < 1 for each in margins)
        if len(margins) != 2 or not are_fractions or not least < margins[0] < measure.no_effect < margins[1]:
            example = "[0.8, 1.25]" if measure.is_ratio else "[-0.15, 0.15]"
            as_fractions = " as fractions," if measure.scale == "percent" else ""
            raise ValueError(f"write a margin below no effect and one above it,{as_fractions} such as {example}")
        return margins

    @field_validator("margin")
    @classmethod
    def _is_a_loss(cls, margin: float, info: ValidationInfo) -> float:
        if not {"measure", "better"} <= info.data.keys():
            return margin
        better, neutral = info.data["better"], MEASURES[info.data["measure"]].no_effect
        if better is None:
            raise ValueError("a margin needs its direction. Add `better: higher` or `better: lower`")
        if MEASURES[info.data["measure"]].scale == "percent" and not -1 < margin < 1:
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
    measure: Literal["risk_difference", "risk_ratio", "odds_ratio", "marginal_odds_ratio"]
    test: Word | None = None


class RateCompare(MarginCompare):
    """`margins` says how a factor's levels weigh in the arms' adjusted rates."""

    option_keys: ClassVar[tuple[str, ...]] = (*Compare.option_keys, "margins")

    measure: Literal["rate_difference", "rate_ratio"]
    margins: Literal["equal", "observed"] | None = None
    test: Word | None = None

    @classmethod
    def find_test(cls, keys: Mapping[str, Any], name: str) -> stats.Method:
        method = choose_method(keys, keys["method"])
        if not method.test:
            raise ValueError(f"the method '{method.name}' of {method.function} has no test. Remove the key")
        if name != method.name:
            raise ValueError(f"rates are tested by the test that goes with their interval. Write '{method.name}'")
        return method

    @model_validator(mode="after")
    def _has_margins_of_a_ratio(self) -> Self:
        if not MEASURES[self.measure].is_ratio and (self.margin is not None or self.equivalence):
            raise ValueError("a margin of rates is for their ratio. Write `measure: rate_ratio`")
        return self


class EfficacyCompare(ModelCompare):
    option_keys: ClassVar[tuple[str, ...]] = RateCompare.option_keys

    measure: Literal["risk_ratio", "rate_ratio"]
    margins: Literal["equal", "observed"] | None = None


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
