"""What a study file defines before its outputs: data, arms, populations, variables, endpoints and events."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
    model_validator,
)

from fourfold._errors import did_you_mean
from fourfold.data import Dataset, Source
from fourfold.results import TOTAL
from fourfold.study._estimands import IMPUTE, EstimandKeys, Imputation, Missing, MissingWord, is_imputation
from fourfold.study._fields import (
    ByVariable,
    Condition,
    ConfidenceLevel,
    DatasetName,
    Filled,
    LabelMap,
    Located,
    Name,
    Names,
    Places,
    Spec,
    Text,
    Where,
    Word,
    distinct,
    kind_key,
    known_keys,
    reading,
)
from fourfold.study._measured import ContinuousEndpoint, EventEndpoint
from fourfold.study._places import DataPlaces, PlacesBy
from fourfold.study._shell import Formats, Rows
from fourfold.study._take import EndpointTake

# A dataset's name, and a variable that is looked for there and then in the subject dataset.
Need = tuple[str, Located]


def _source(value: Any, info: ValidationInfo) -> Any:
    return {"path": value} if isinstance(value, str) else known_keys(value, list(Source.model_fields), info)


class Decimals(Spec):
    """Decimal places, by kind of number."""

    percent: Places = 1
    p: Annotated[Places, Field(ge=1)] = 4
    ratio: Places = 2
    rate: Places = 1


class Population(Spec):
    """An analysis set: a filter on the subject dataset, and its treatment variable. A crossover has one a period."""

    label: Text
    where: Where
    arm: Names


class Variable(Spec):
    """A label, and at most one of `decimals` (continuous), `levels` (labelled values) and `groups` (derived).

    With `from`, it is another name for that stored variable, which can so be labelled or ordered in two ways.
    """

    label: Text
    stored_as: Annotated[Name | None, Field(alias="from")] = None
    decimals: DataPlaces | None = None
    levels: LabelMap | None = None
    groups: Annotated[dict[Text, Where], Filled] | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if len(kinds := sorted(self.model_fields_set - {"label", "stored_as"})) > 1:
            raise ValueError(f"a variable cannot have both `{kinds[0]}` and `{kinds[1]}`. Keep one of the two")
        if self.stored_as and self.groups:
            raise ValueError("the filters of `groups` name their own variables. Remove `from`")
        return self


class Endpoint(EstimandKeys):
    """A yes-or-no outcome for each subject."""

    label: Text
    data: DatasetName
    where: Where | None = None
    response: Where
    missing: MissingWord
    imputation: Imputation | None = None
    time: Name | None = None
    take: EndpointTake | None = None

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        if self.missing == IMPUTE and not self.imputation:
            raise ValueError("`missing: impute` needs to know how. Add an `imputation`, with its model and its seed")
        if self.time and (self.visits or self.intercurrent or self.imputation):
            raise ValueError("a `time` at risk cannot go with `visits`, `intercurrent` or `imputation`. Remove it")
        if self.take and not self.take.variables and self.visits and self.visits.actual_day:
            raise ValueError("with `take: any` a visit has no one record to give its day. Remove `actual_day`")
        return self

    def imputation_under(self, rule: Missing | None) -> Imputation | None:
        """How it is imputed under an output's missing-data rule, if it is."""
        rule = rule or self.missing
        return self.imputation.under(rule) if self.imputation and is_imputation(rule) else None


_KINDS: dict[str, type[Spec]] = {"response": Endpoint, "value": ContinuousEndpoint, "censored": EventEndpoint}


def _endpoint(keys: Any, info: ValidationInfo) -> Spec:
    if isinstance(keys, dict) and len(given := [key for key in _KINDS if key in keys]) > 1:
        raise ValueError(f"`{given[0]}` and `{given[1]}` make different kinds of endpoint. Keep one of the two")
    return _KINDS[kind_key(keys)].model_validate(keys, context=info.context)


_EndpointKinds = Endpoint | ContinuousEndpoint | EventEndpoint
AnyEndpoint = Annotated[_EndpointKinds, PlainValidator(_endpoint, json_schema_input_type=_EndpointKinds)]


class Events(Spec):
    """Records of which a subject may have many, such as adverse events."""

    data: DatasetName
    where: Where | None = None
    onset: Name | None = None
    arm: Name | None = None


class Definitions(Spec):
    version: Annotated[Literal["1"], WithJsonSchema({"enum": [1, "1"]})]
    study: Text
    data: Annotated[
        dict[Text, Annotated[Source, BeforeValidator(_source, json_schema_input_type=str | Source)]], Filled
    ]
    subjects: DatasetName
    id: Name
    arms: LabelMap
    control: Word | None = None
    level: ConfidenceLevel = 0.95
    decimals: Decimals = Field(default_factory=Decimals.model_construct)
    formats: Formats | None = None
    show: Rows | None = None
    generated_footnotes: bool = True
    paper: Literal["letter", "a4"] = "letter"
    populations: Annotated[dict[Text, Population], Filled]
    variables: Annotated[dict[Name, Variable], ByVariable] = Field(default_factory=dict)
    endpoints: dict[Text, AnyEndpoint] = Field(default_factory=dict)
    events: dict[Text, Events] = Field(default_factory=dict)

    @field_validator("arms")
    @classmethod
    def _arms_are_columns(cls, arms: dict[Located, str]) -> dict[Located, str]:
        distinct(arms.values())
        if TOTAL in arms.values():
            raise ValueError(f"'{TOTAL}' is the heading of the column for all arms. Give the arm another label")
        return arms

    @field_validator("control")
    @classmethod
    def _control_is_an_arm(cls, control: Located, info: ValidationInfo) -> Located:
        arms = info.data.get("arms", {control: ""})
        if control not in arms:
            by_label = {label: value for value, label in arms.items()}
            hint = f" Write its value, '{by_label[control]}'." if control in by_label else did_you_mean(control, arms)
            raise ValueError(f"'{control}' is not one of the values in `arms`.{hint}")
        return control

    @cached_property
    def arm_labels(self) -> tuple[str, ...]:
        return tuple(self.arms.values())

    def label_of(self, name: Located) -> str:
        return self.variables[name].label if name in self.variables else str(name)

    def groups_of(self, name: Located) -> dict[str, Condition] | None:
        return self.variables[name].groups if name in self.variables else None

    def stored_name(self, name: Located) -> Located:
        """The dataset's variable that this name stands for."""
        return (self.variables[name].stored_as if name in self.variables else None) or name

    def stored_behind(self, used: Iterable[Located | Condition | None]) -> Iterator[Located]:
        """The stored variables that these names and filters read. For AGEGR, derived from AGE, that is AGE."""
        for item in filter(None, used):
            for name in item.variables if isinstance(item, Condition) else [item]:
                if groups := self.groups_of(name):
                    yield from (each for group in groups.values() for each in group.variables)
                else:
                    yield self.stored_name(name)
                if name in self.variables and isinstance(places := self.variables[name].decimals, PlacesBy):
                    yield self.stored_name(places.variable)

    def is_stored_in(self, name: Located, dataset: Dataset) -> bool:
        """Whether the dataset has this variable, or all those that it is derived from."""
        return all(each in dataset for each in self.stored_behind([name]))

    def needs(self, dataset: str, used: Iterable[Located | Condition | None]) -> Iterator[Need]:
        """What must be read of a dataset for these names and filters: the subject's key, and their stored variables."""
        yield dataset, self.id
        yield from ((dataset, each) for each in self.stored_behind(used))

    def population_needs(self, name: str) -> Iterator[Need]:
        return self.needs(self.subjects, [self.populations[name].where, *self.populations[name].arm])

    def yes_or_no(self, name: str) -> Endpoint:
        """The endpoint that an `EndpointName` names."""
        endpoint = self.endpoints[name]
        assert isinstance(endpoint, Endpoint)
        return endpoint

    def endpoint_needs(self, name: str, rule: Missing | None = None) -> Iterator[Need]:
        """`rule` is the output's own missing-data rule, whose imputation may have other predictors."""
        endpoint = self.endpoints[name]
        if not isinstance(endpoint, Endpoint):
            yield from self.needs(endpoint.data, endpoint.reads)
            return
        for dataset, used in endpoint.estimand_reads(endpoint.data, self.subjects):
            yield from self.needs(dataset, used)
        if imputation := endpoint.imputation_under(rule):
            yield from self.needs(endpoint.data, imputation.predictors)
        yield from self.needs(
            endpoint.data, [endpoint.where, endpoint.response, *(endpoint.take.variables if endpoint.take else ())]
        )


def require_control(info: ValidationInfo) -> None:
    content = reading(info).content
    if "control" not in content and not {"control", "pairs"} & reading(info).output.keys():
        raise ValueError("this needs the control arm. Add `control` at the top of the file")
    if isinstance(content.get("arms"), list | dict) and len(content["arms"]) < 2:
        raise ValueError("this needs an arm beside the control. Add it to `arms`, or remove this key")
