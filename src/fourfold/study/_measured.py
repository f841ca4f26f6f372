"""The endpoints that are a number for each subject: a continuous value, and a time to an event."""

from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import PlainValidator, TypeAdapter, ValidationInfo, WithJsonSchema, model_validator

from fourfold.study._fields import (
    Categorical,
    Condition,
    DatasetName,
    Located,
    Name,
    Places,
    Positive,
    Spec,
    Text,
    Where,
    located,
    reading,
)
from fourfold.study._places import DataPlaces
from fourfold.study._take import Take


class _MeasuredEndpoint(Spec):
    label: Text
    data: DatasetName
    where: Where | None = None
    take: Take | None = None
    missing: Literal["exclude", "error"] = "exclude"

    @property
    def reads(self) -> list[Located | Condition | None]:
        """The filter and the variables that it reads."""
        return [self.where, *(self.take.variables if self.take else ())]


class ContinuousEndpoint(_MeasuredEndpoint):
    """The `value` of a subject's record. With `visit`, a subject has a record at each visit."""

    value: Name
    decimals: DataPlaces | None = None
    visit: Categorical | None = None

    @model_validator(mode="after")
    def _has_places(self, info: ValidationInfo) -> Self:
        if self.decimals is None and "decimals" not in (reading(info).variable(self.value) or {}):
            raise ValueError(
                f"the decimal places of {self.value} are needed. Add `decimals`, here or under `variables`"
            )
        return self

    @property
    def reads(self) -> list[Located | Condition | None]:
        return [*super().reads, self.value, self.visit, getattr(self.decimals, "variable", None)]


class TimeUnit(NamedTuple):
    """The unit that times are printed in, and its `length` in the data's own."""

    name: str
    length: float = 1.0


def _unit(value: Any) -> TimeUnit:
    if not isinstance(value, dict):
        return TimeUnit(str(located(value)))
    if len(value) != 1:
        raise ValueError("write the data's unit, such as days, or another with its length, as in {months: 30.4375}")
    ((name, length),) = value.items()
    return TimeUnit(str(name), TypeAdapter(Positive, config={"allow_inf_nan": False}).validate_python(length))


class EventEndpoint(_MeasuredEndpoint):
    """The `time` to an event or to censoring. `censored` is ADaM's CNSR, and `reason` says how follow-up ended."""

    time: Name
    censored: Name
    unit: Annotated[TimeUnit, PlainValidator(_unit), WithJsonSchema({"type": ["string", "object"]})]
    reason: Categorical | None = None
    decimals: Places = 0

    @property
    def reads(self) -> list[Located | Condition | None]:
        return [*super().reads, self.time, self.censored, self.reason]
