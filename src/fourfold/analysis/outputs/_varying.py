"""What the outputs share that vary the analysis of another output."""

from typing import Annotated, Any

from pydantic import PlainValidator, ValidationError, ValidationInfo, WithJsonSchema
from pydantic_core import PydanticCustomError

from fourfold._errors import did_you_mean
from fourfold.analysis._columns import ColumnKeys
from fourfold.analysis._outcomes import endpoint_selection
from fourfold.analysis._selection import Selection
from fourfold.analysis.outputs._base import EndpointOutput, TableOutput
from fourfold.analysis.outputs._registry import output_class
from fourfold.study import (
    REPORTED_ELSEWHERE,
    Definitions,
    StudyReading,
    located,
    reading,
)


def _varied(value: Any, info: ValidationInfo) -> EndpointOutput:
    name, outputs = located(value), reading(info).section("outputs")
    models = {key: output_class(keys) for key, keys in outputs.items()}
    varied = {key: each for key, each in models.items() if each and issubclass(each, EndpointOutput) and each.is_varied}
    if name not in varied:
        problem = f"'{name}' is not an output of type responder, or of another that compares one endpoint."
        raise ValueError(f"{problem}{did_you_mean(name, varied)}")
    if "compare" not in outputs[name]:
        raise ValueError(f"the output '{name}' has no `compare` to vary. Add one there")
    try:
        context = StudyReading(reading(info).content, output=outputs[name], statistics=varied[name].statistics)
        return varied[name].model_validate(outputs[name], context=context)
    except ValidationError:
        raise PydanticCustomError(REPORTED_ELSEWHERE, "that output has its own errors") from None


class VaryingOutput(TableOutput):
    """It has the population, level, columns and records of the output that `of` names."""

    of: Annotated[EndpointOutput, PlainValidator(_varied), WithJsonSchema({"type": "string"})]

    @property
    def population_name(self) -> str:
        return self.of.population

    @property
    def own_level(self) -> float | None:
        return self.level or self.of.level

    @property
    def column_keys(self) -> ColumnKeys:
        own = super().column_keys
        return self.of.column_keys if own == ColumnKeys() else own

    @property
    def inherited_narrowing(self) -> Selection:
        return Selection("", (*self.of.where, *self.where), self.take or self.of.take, self.arm or self.of.arm)

    def selection(self, study: Definitions) -> Selection:
        return endpoint_selection(study, self.of.endpoint, self.inherited_narrowing)
