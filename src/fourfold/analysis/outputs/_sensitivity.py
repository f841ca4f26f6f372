"""`sensitivity`: variations on the comparison of another output, one a row."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import ValidationInfo, model_validator

from fourfold.analysis._compare import Compare, CovarianceKey, CovariatesKey, FactorsKey, StrataKey, Ties, Weighting
from fourfold.analysis._contrasts import beside_arms
from fourfold.analysis._methods import require_option
from fourfold.analysis._outcomes import endpoint_selection
from fourfold.analysis._poolable import require_poolable
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._take import describe_take
from fourfold.analysis.kinds import Sample, kind_being_read, kind_of
from fourfold.analysis.outputs._varying import VaryingOutput
from fourfold.results import MEASURES, Settings, Variation
from fourfold.study import (
    AnyEndpointName,
    Definitions,
    Filled,
    Located,
    Missing,
    Need,
    PopulationName,
    Spec,
    Word,
    imputes,
    latest_rule,
    reading,
)


class SensitivityRow(Spec):
    """The keys that this analysis changes. `test` is not inherited."""

    population: PopulationName | None = None
    endpoint: AnyEndpointName | None = None
    missing: Missing | None = None
    method: Word | None = None
    covariates: CovariatesKey | None = None
    factors: FactorsKey | None = None
    strata: StrataKey | None = None
    weighting: Weighting | None = None
    covariance: CovarianceKey | None = None
    ties: Ties | None = None
    test: Word | None = None


class Sensitivity(VaryingOutput):
    """Variations on the output that `of` names, with its population and level."""

    type: Literal["sensitivity"]
    population: PopulationName | None = None
    missing: Missing | None = None
    rows: Annotated[dict[Word, SensitivityRow], Filled]

    @model_validator(mode="after")
    def _rows_are_analyses(self, info: ValidationInfo) -> Self:
        if self.population not in (None, self.of.population):
            raise ValueError(
                f"its population is that of `of`, '{self.of.population}'. Set `population` in a row instead"
            )
        for label, row in self.rows.items():
            try:
                if row.endpoint and kind_being_read(row.endpoint, info) is not kind_being_read(self.of.endpoint, info):
                    raise ValueError(
                        f"'{row.endpoint}' is another kind of endpoint than that of `of`. Choose one alike"
                    )
                compare = self._compare(row)
                _ = compare.entry, compare.test_entry
                if imputes(info, self._endpoint(row), self._rule(row)):
                    require_poolable([compare])
                for key in row.model_fields_set & {"covariance", "ties"}:
                    require_option(compare.entry, key)
                if row.weighting:
                    require_option(compare.entry, "weighting")
                elif compare.weighting_name == "user" and compare.strata != self.comparison.strata:
                    raise ValueError("the weights listed in `of` are for other strata. Give this row its `weighting`")
            except ValueError as error:
                reading(info).problems.append((label, str(error)))
        return self

    @property
    def comparison(self) -> Compare:
        return self._compare(SensitivityRow.model_construct())

    @property
    def comparisons(self) -> tuple[Compare, ...]:
        return (self.comparison,)

    def _compare(self, row: SensitivityRow) -> Compare:
        """The first comparison of `of`, with the row's changes. A sensitivity table has no margin."""
        assert self.of.comparison is not None
        changes = {key: getattr(row, key) for key in row.model_fields_set}
        return self.of.comparison.changed(
            {
                **changes,
                "test": row.test,
                "margin": None,
                "better": None,
                "equivalence": None,
                "show": None,
                "label": None,
            }
        )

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

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        for row in (SensitivityRow.model_construct(), *self.rows.values()):
            dataset = study.endpoints[self._endpoint(row)].data
            yield from study.population_needs(row.population or self.of.population)
            yield from study.endpoint_needs(self._endpoint(row), self._rule(row))
            yield from study.needs(dataset, self.inherited_narrowing.used)
            yield from self._compare(row).needs(study, dataset)

    def compute(self, sheet: Sheet) -> Settings:
        variations = tuple(self._put(sheet, str(label), row) for label, row in self.rows.items())
        sample = self._sample(sheet, SensitivityRow.model_construct())
        return Settings(comparison=sample.describe(self.comparison), endpoints=(sample.used,), variations=variations)

    def _endpoint(self, row: SensitivityRow) -> Located:
        return row.endpoint or self.of.endpoint

    def _rule(self, row: SensitivityRow) -> Missing | None:
        return latest_rule(self.of.missing, self.missing, row.missing)

    def _sample(self, sheet: Sheet, row: SensitivityRow) -> Sample:
        endpoint, rule = self._endpoint(row), self._rule(row)
        return kind_of(sheet.study, endpoint).read(sheet, endpoint, rule, self.inherited_narrowing, row.population)

    def _put(self, sheet: Sheet, label: str, row: SensitivityRow) -> Variation:
        population, sample, compare = row.population or self.of.population, self._sample(sheet, row), self._compare(row)
        lines, measure = [sheet.line(label, population=population)], MEASURES[compare.measure]
        sample.put_arms(compare, lines, sample.everyone)
        intervals = sample.put_comparison(compare, beside_arms(sheet, lines, measure), sample.everyone)
        if row.test:
            sample.put_test(compare, beside_arms(sheet, lines, measure, "p-value"), sample.everyone, intervals)
        take = endpoint_selection(sheet.study, self._endpoint(row), self.inherited_narrowing).take
        return Variation(
            row=label,
            changes=tuple(key for key in SensitivityRow.model_fields if key in row.model_fields_set),
            population_label=sheet.study.populations[population].label,
            endpoint=sample.used,
            comparison=sample.describe(compare),
            take=describe_take(take, sheet.study),
        )
