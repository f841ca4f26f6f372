"""`sensitivity`: variations on a `responder` output, one a row."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import PlainValidator, ValidationError, ValidationInfo, WithJsonSchema, model_validator
from pydantic_core import PydanticCustomError

from fourfold._errors import did_you_mean
from fourfold.analysis._columns import ColumnKeys
from fourfold.analysis._compare import Compare, ResponderCompare, StrataKey, Weighting, require_option
from fourfold.analysis._contrasts import Contrast, beside_arms, strata_of
from fourfold.analysis._outcomes import ANALYSED, Outcome, endpoint_selection, outcome_of
from fourfold.analysis._selection import Selection
from fourfold.analysis._sheet import FRACTIONS, Sheet
from fourfold.analysis.outputs._base import TableOutput
from fourfold.analysis.outputs._responder import Responder
from fourfold.results import MissingRule, Settings, Variation
from fourfold.study import (
    REPORTED_ELSEWHERE,
    Definitions,
    EndpointName,
    Filled,
    Need,
    PopulationName,
    Reading,
    Spec,
    Word,
    located,
    reading,
)


def _responder(value: Any, info: ValidationInfo) -> Responder:
    name, outputs = located(value), reading(info).section("outputs")
    responders = {
        key: each
        for key, each in outputs.items()
        if isinstance(each, dict) and each.get("type") == "responder" and "parts" not in each
    }
    if name not in responders:
        raise ValueError(f"'{name}' is not an output of type responder.{did_you_mean(name, responders)}")
    if "compare" not in responders[name]:
        raise ValueError(f"the output '{name}' has no `compare` to vary. Add one there")
    try:
        return Responder.model_validate(
            responders[name], context=Reading(reading(info).content, output=responders[name])
        )
    except ValidationError:
        raise PydanticCustomError(REPORTED_ELSEWHERE, "that output has its own errors") from None


class SensitivityRow(Spec):
    """The keys that this analysis changes. `test` is not inherited."""

    population: PopulationName | None = None
    endpoint: EndpointName | None = None
    missing: MissingRule | None = None
    method: Word | None = None
    strata: StrataKey | None = None
    weighting: Weighting | None = None
    test: Word | None = None


class Sensitivity(TableOutput):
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

    @property
    def has_comparison_test(self) -> bool:
        return any(row.test for row in self.rows.values())

    def changed(self, changes: Mapping[str, Any]) -> Self:
        """A change holds in every row, whatever the row itself sets. A row with no test gets none."""
        common = {key: changes[key] for key in ("population", "missing") if key in changes} | changes.get("compare", {})
        rows = {
            label: row.model_copy(update=common | ({} if row.test else {"test": None}))
            for label, row in self.rows.items()
        }
        return self.model_copy(update={"rows": rows, "of": self.of.changed(changes)})

    @property
    def column_keys(self) -> ColumnKeys:
        own = super().column_keys
        return self.of.column_keys if own == ColumnKeys() else own

    @property
    def _narrowing(self) -> Selection:
        return Selection("", (*self.of.where, *self.where), self.take or self.of.take, self.arm or self.of.arm)

    def selection(self, study: Definitions) -> Selection:
        return endpoint_selection(study, self.of.endpoint, self._narrowing)

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        for row in self.rows.values():
            yield from study.population_needs(row.population or self.of.population)
            yield from study.endpoint_needs(row.endpoint or self.of.endpoint)
            yield from study.needs(study.endpoints[row.endpoint or self.of.endpoint].data, self._narrowing.used)
            yield from study.needs(study.subjects, row.strata or ())

    def compute(self, sheet: Sheet) -> Settings:
        variations = tuple(self._put(sheet, str(label), row) for label, row in self.rows.items())
        outcome, compare = self._outcome(sheet, SensitivityRow.model_construct()), self.comparison
        weighted = strata_of(sheet.population[outcome.analysed], compare) if compare.weighting_name == "user" else None
        return Settings(
            comparison=Contrast(sheet, compare).describe(weighted),
            endpoints=(outcome.used,),
            variations=variations,
        )

    def _outcome(self, sheet: Sheet, row: SensitivityRow) -> Outcome:
        rule = row.missing or self.missing or self.of.missing
        return outcome_of(sheet, row.endpoint or self.of.endpoint, rule, self._narrowing, row.population)

    def _put(self, sheet: Sheet, label: str, row: SensitivityRow) -> Variation:
        population, outcome = row.population or self.of.population, self._outcome(sheet, row)
        subjects, contrast = outcome.subjects, Contrast(sheet, self._compare(row))
        strata = strata_of(subjects[outcome.analysed], contrast.compare)
        x, n = strata.tally(subjects[outcome.responded]), strata.tally(subjects[outcome.analysed])
        line = sheet.line(label, population=population)
        sheet.put_percentages([line], x, n, of=ANALYSED, form="fraction", over=FRACTIONS)
        intervals = contrast.put(beside_arms(sheet, [line], contrast.measure), x, n, strata)
        if row.test:
            contrast.put_test(beside_arms(sheet, [line], contrast.measure, "p-value"), x, n, strata, intervals)
        return Variation(
            row=label,
            changes=tuple(key for key in SensitivityRow.model_fields if key in row.model_fields_set),
            population_label=sheet.study.populations[population].label,
            endpoint=outcome.used,
            comparison=contrast.describe(strata),
        )
