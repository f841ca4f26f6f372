"""The keys that make an endpoint an estimand: its visits, its intercurrent events, and how it is imputed."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, PlainValidator, TypeAdapter, ValidationInfo, model_validator

from fourfold._errors import did_you_mean
from fourfold.results import Assumption, ImputationModel, MissingRule, Strategy
from fourfold.study._fields import (
    Categorical,
    Condition,
    DatasetName,
    Distinct,
    Filled,
    LabelMap,
    Located,
    Name,
    Spec,
    Text,
    Where,
    Word,
    one_or_more,
    reading,
)

IMPUTE = "impute"


class Visits(Spec):
    """The visits in order, as `values` of a `variable`. The days place an intercurrent event among them."""

    variable: Name
    values: LabelMap
    planned_days: tuple[float, ...] = ()
    actual_day: Name | None = None

    @model_validator(mode="after")
    def _has_a_day_for_each(self) -> Self:
        days, count = self.planned_days, len(self.labels)
        if (days or self.actual_day) and len(days) != count:
            raise ValueError(f"`planned_days` must give a study day for each of the {count} visits")
        if any(later <= earlier for earlier, later in pairwise(days)):
            raise ValueError("`planned_days` must rise. List the visits from the first to the last")
        if _falls(list(self.values)):
            raise ValueError("the `values` must rise. List the visits from the first to the last")
        return self

    @property
    def labels(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.values.values()))


def _falls(values: list[Located]) -> bool:
    try:
        return any(float(later) < float(earlier) for earlier, later in pairwise(values))
    except ValueError:  # names of visits have only the order in which they are listed
        return False


class IntercurrentEvent(Spec):
    """A subject has the event if a record of `data`, by default the subject dataset, passes `where`.

    `day` holds its study day, or `visit` the first visit that it affects. With neither, it affects every visit.
    """

    strategy: Strategy
    data: DatasetName | None = None
    where: Where | None = None
    day: Name | None = None
    visit: Name | None = None

    @model_validator(mode="after")
    def _is_one_event(self) -> Self:
        if not (self.where or self.data):
            raise ValueError("every subject would have this event. Say who has it, with `where` or `data`")
        if self.day and self.visit:
            raise ValueError("`day` and `visit` both say when the event is. Keep one of the two")
        if self.strategy == "while-on-treatment" and not (self.day or self.visit):
            raise ValueError("while-on-treatment uses the last visit before the event. Add its `day` or its `visit`")
        return self


def _is_an_arm(name: Located, info: ValidationInfo) -> Located:
    arms = reading(info).content.get("arms")
    if isinstance(arms, list | dict) and name not in arms:
        raise ValueError(f"'{name}' is not one of the values in `arms`.{did_you_mean(name, map(str, arms))}")
    return name


def _has_its_control(assume: Assumption, info: ValidationInfo) -> Assumption:
    if assume != "missing-at-random" and "control" not in reading(info).content:
        raise ValueError(f"{assume} imputes from the control arm. Add `control` at the top of the file")
    return assume


ArmValue = Annotated[Word, AfterValidator(_is_an_arm)]
_Seed = Annotated[int, Field(ge=0)]
_Imputations = Annotated[int, Field(ge=2, le=20_000)]


class ImputationChanges(Spec):
    """The keys of an endpoint's `imputation` that one analysis replaces."""

    model: ImputationModel | None = None
    assume: Annotated[Assumption, AfterValidator(_has_its_control)] = "missing-at-random"
    covariates: Annotated[tuple[Name, ...], one_or_more(str), Distinct] = ()
    factors: Annotated[tuple[Categorical, ...], one_or_more(str), Distinct] = ()
    delta: dict[ArmValue, float] = Field(default_factory=dict)
    imputations: _Imputations | None = None
    seed: _Seed | None = None

    @property
    def predictors(self) -> tuple[Located, ...]:
        return (*self.covariates, *self.factors)

    def under(self, rule: "Missing") -> Self:
        changed = () if isinstance(rule, str) else rule.model_fields_set
        return self.model_copy(update={key: getattr(rule, key) for key in changed})


class Imputation(ImputationChanges):
    """How an endpoint's missing values are drawn, wherever the missing-data rule is `impute`."""

    model: ImputationModel
    imputations: _Imputations
    seed: _Seed


MissingWord = Literal[MissingRule, "impute"]
_WORD: TypeAdapter[MissingWord] = TypeAdapter(MissingWord, config={"defer_build": True})


def _missing(value: Any, info: ValidationInfo) -> MissingWord | ImputationChanges:
    if isinstance(value, dict):
        return ImputationChanges.model_validate(value, context=info.context)
    return _WORD.validate_python(value)


# An output's missing-data rule. A mapping means `impute`, with those changes.
Missing = Annotated[
    MissingWord | ImputationChanges, PlainValidator(_missing, json_schema_input_type=MissingWord | ImputationChanges)
]


def is_imputation(rule: object) -> bool:
    return rule == IMPUTE or isinstance(rule, ImputationChanges)


def latest_rule(*rules: Missing | None) -> Missing | None:
    """The last that is given. Changes to the imputation add to those before them."""
    found: Missing | None = None
    for rule in filter(None, rules):
        found = found.under(rule) if isinstance(found, ImputationChanges) and is_imputation(rule) else rule
    return found


def imputes(info: ValidationInfo, endpoint: str, rule: Missing | None) -> bool:
    """Whether an output that is being read imputes this endpoint. Raises a ValueError if it asks to, and cannot."""
    keys = reading(info).section("endpoints").get(endpoint)
    if not isinstance(keys, dict):
        return False
    if is_imputation(rule) and "response" not in keys:
        raise ValueError(f"only a yes-or-no endpoint can be imputed, and '{endpoint}' is not one. Change `missing`")
    if is_imputation(rule) and "imputation" not in keys:
        raise ValueError(f"the endpoint '{endpoint}' does not say how it is imputed. Give it an `imputation`")
    return is_imputation(rule or keys.get("missing"))


class EstimandKeys(Spec):
    """What an endpoint of any kind can say of its visits and its intercurrent events."""

    visits: Visits | None = None
    intercurrent: Annotated[dict[Text, IntercurrentEvent], Filled] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _events_can_be_placed(self) -> Self:
        for label, event in self.intercurrent.items():
            if event.visit and not self.visits:
                raise ValueError(f"'{label}' has a `visit`, so the endpoint needs `visits`")
            if event.day and not (self.visits and self.visits.planned_days):
                raise ValueError(f"'{label}' has a `day`, so the endpoint needs `visits` with their `planned_days`")
        return self

    def estimand_reads(self, data: str, subjects: str) -> Iterator[tuple[str, list[Located | Condition | None]]]:
        """Each dataset, with the variables and filters that these keys read in it."""
        if self.visits:
            yield data, [self.visits.variable, self.visits.actual_day]
        for event in self.intercurrent.values():
            yield event.data or subjects, [event.where, event.day, event.visit]
