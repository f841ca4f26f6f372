"""`sensitivity`: variations on a `responder` output, one a row."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import PlainValidator, ValidationError, ValidationInfo, WithJsonSchema, model_validator
from pydantic_core import PydanticCustomError

from fourfold._errors import did_you_mean
from fourfold.analysis._compare import Compare, ResponderCompare, Strata, Weighting, require_option
from fourfold.analysis._contrasts import Contrast, strata_of
from fourfold.analysis._outcomes import outcome_of
from fourfold.analysis._sheet import Sheet
from fourfold.analysis.outputs._base import Output
from fourfold.analysis.outputs._responder import Responder
from fourfold.results import MissingRule, Settings, Variation
from fourfold.study._definitions import Definitions, Need
from fourfold.study._fields import EndpointName, Filled, PopulationName, Reading, Spec, Word, located, reading

REPORTED_ELSEWHERE = "reported_elsewhere"


def _responder(value: Any, info: ValidationInfo) -> Responder:
    name, outputs = located(value), reading(info).section("outputs")
    responders = {
        key: each for key, each in outputs.items() if isinstance(each, dict) and each.get("type") == "responder"
    }
    if name not in responders:
        raise ValueError(f"'{name}' is not an output of type responder.{did_you_mean(name, responders)}")
    if "compare" not in responders[name]:
        raise ValueError(f"the output '{name}' has no `compare` to vary. Add one there")
    try:
        return Responder.model_validate(responders[name], context=Reading(reading(info).content))
    except ValidationError:
        raise PydanticCustomError(REPORTED_ELSEWHERE, "that output has its own errors") from None


class SensitivityRow(Spec):
    """The keys that this analysis changes. `test` is not inherited."""

    population: PopulationName | None = None
    endpoint: EndpointName | None = None
    missing: MissingRule | None = None
    method: Word | None = None
    strata: Strata | None = None
    weighting: Weighting | None = None
    test: Word | None = None


class Sensitivity(Output):
    """Variations on the responder output that `of` names, with its population and level."""

    type: Literal["sensitivity"]
    of: Annotated[Responder, PlainValidator(_responder), WithJsonSchema({"type": "string"})]
    population: PopulationName | None = None
    missing: MissingRule | None = None
    rows: Annotated[dict[Word, SensitivityRow], Filled]

    @model_validator(mode="after")
    def _rows_are_analyses(self, info: ValidationInfo) -> Self:
        if self.population not in (None, self.of.population):
            raise ValueError(
                f"its population is that of `of`, '{self.of.population}'. Set `population` in a row instead"
            )
        for label, row in self.rows.items():
            try:
                compare = self._compare(row)
                _ = compare.entry, compare.test_entry
                if row.weighting:
                    require_option(compare.entry, "weighting")
                elif compare.weighting_name == "user" and compare.strata != self.comparison.strata:
                    raise ValueError("the weights listed in `of` are for other strata. Give this row its `weighting`")
            except ValueError as error:
                reading(info).problems.append((label, str(error)))
        return self

    @property
    def population_name(self) -> str:
        return self.of.population

    @property
    def own_level(self) -> float | None:
        return self.level or self.of.level

    @property
    def comparison(self) -> Compare:
        return self._compare(SensitivityRow.model_construct())

    def _compare(self, row: SensitivityRow) -> ResponderCompare:
        assert self.of.compare is not None
        changes = {key: getattr(row, key) for key in row.model_fields_set & {"method", "strata", "weighting"}}
        return self.of.compare.model_copy(update={**changes, "test": row.test, "margin": None, "better": None})

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        for row in self.rows.values():
            yield from study.population_needs(row.population or self.of.population)
            yield from study.endpoint_needs(row.endpoint or self.of.endpoint)
            yield from study.needs(study.subjects, row.strata or ())

    def compute(self, sheet: Sheet) -> Settings:
        variations = tuple(self._put(sheet, str(label), row) for label, row in self.rows.items())
        outcome, compare = outcome_of(sheet, self.of.endpoint, self.missing or self.of.missing), self.comparison
        weighted = strata_of(sheet.population[outcome.analysed], compare) if compare.weighting_name == "user" else None
        return Settings(
            comparison=Contrast(sheet, compare).described(weighted),
            endpoints=(outcome.used,),
            variations=variations,
        )

    def _put(self, sheet: Sheet, label: str, row: SensitivityRow) -> Variation:
        population = row.population or self.of.population
        subjects, contrast = sheet.subjects_of(population), Contrast(sheet, self._compare(row))
        outcome = outcome_of(
            sheet, row.endpoint or self.of.endpoint, row.missing or self.missing or self.of.missing, subjects
        )
        strata = strata_of(subjects[outcome.analysed], contrast.compare)
        x, n = strata.tally(subjects[outcome.responded]), strata.tally(subjects[outcome.analysed])
        line = sheet.line(label, population=population)
        sheet.put_percentages([line], x, n, denominator=True)
        intervals = contrast.put([line], x, n, strata)
        if row.test:
            contrast.put_test(line, x, n, strata, intervals)
        return Variation(
            row=label,
            changes=tuple(key for key in SensitivityRow.model_fields if key in row.model_fields_set),
            population_label=sheet.study.populations[population].label,
            endpoint=outcome.used,
            comparison=contrast.described(strata),
        )
