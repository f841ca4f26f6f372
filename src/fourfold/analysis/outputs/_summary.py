"""`summary`: each variable's categories, or its descriptive statistics, from one record for each subject."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, ValidationInfo, model_validator

from fourfold.analysis._describing import USUAL_ROWS, Definition, percentile_words, put_described
from fourfold.analysis._lines import Line
from fourfold.analysis._records import MISSING, Categories, Records
from fourfold.analysis._selection import RowSource
from fourfold.analysis._sheet import OF_BIG_N, Sheet
from fourfold.analysis._take import require_one_each
from fourfold.analysis._tally import NO_STRATA, Strata
from fourfold.analysis._tests import GroupTest, TestsKey
from fourfold.analysis.outputs._base import RecordsOutput
from fourfold.results import PART, VARIABLE, Form, Settings
from fourfold.study import (
    DataPlaces,
    Declared,
    Definitions,
    Filled,
    Located,
    Name,
    Need,
    Rows,
    Spec,
    Text,
    Where,
    reading,
)


class SummaryVariable(Spec):
    """A variable of a summary. Its keys replace the output's, for this variable alone."""

    name: Annotated[Name, Declared]
    label: Text | None = None
    where: Where | None = None
    show: Rows | None = None
    decimals: DataPlaces | None = None
    n_row: bool | None = None
    test: TestsKey | None = None


def _long_form(value: Any) -> Any:
    """`AGE`, or `AGE: {label: ...}`."""
    if isinstance(value, dict) and len(value) == 1 and isinstance(keys := next(iter(value.values())), dict):
        return {"name": next(iter(value))} | keys
    return {"name": value} if isinstance(value, str) else value


_Variable = Annotated[SummaryVariable, BeforeValidator(_long_form, json_schema_input_type=str | dict[str, Any])]


class Summary(RecordsOutput):
    """Each variable's categories, or the statistics that `show` names: by default n, mean, SD, quartiles and range."""

    type: Literal["summary"]
    variables: Annotated[tuple[_Variable, ...], Filled]
    show: Rows | None = None
    percentiles: Definition = "sas-5"
    denominator: Literal["population", "observed"] = "population"
    n_row: bool | None = None
    empty_categories: bool = True
    test: TestsKey = ()

    @model_validator(mode="after")
    def _variables_differ(self, info: ValidationInfo) -> Self:
        seen = set()
        for each in self.variables:
            if (each.name, each.label) in seen:
                reading(info).problems.append((each.name, f"'{each.name}' stands twice. Keep one of the two"))
            seen.add((each.name, each.label))
        for tests in (self.test, *(each.test or () for each in self.variables)):
            if len({(test.of_values, test.pairs) for test in tests}) < len(tests):
                raise ValueError("`test` has two tests for one kind of variable. Keep one of the two")
        return self

    @property
    def row_variables(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.variables)

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        for each in self.variables:
            places_by = getattr(each.decimals, "variable", None)
            strata = [name for test in (*self.test, *(each.test or ())) for name in test.strata]
            yield from study.needs(self.selection(study).dataset, [each.name, each.where, places_by, *strata])

    def row_sources(self, study: Definitions) -> dict[tuple[str, ...], RowSource | None]:
        found: dict[tuple[str, ...], RowSource | None] = {}
        for each in self.variables:
            is_continuous = each.decimals is not None or study.variables[each.name].decimals is not None
            source = RowSource(self.selection(study), each.name if is_continuous else study.id).where(each.where)
            found[(each.label or study.label_of(each.name),)] = source
        return found | {(): None if self.variables[1:] else source}  # a lone variable may have no row of its own

    def compute(self, sheet: Sheet) -> Settings:
        study, source = sheet.study, sheet.records()
        used: dict[GroupTest, list[str]] = {}
        for variable in self.variables:
            declared, records = study.variables[variable.name], source.where(variable.where)
            fix = "Narrow `where`, name the parameter or the visit in `by`, or choose one record with `take`."
            require_one_each(records, self.data or self.events or variable.name, fix)
            heading = self._heading(sheet, variable)
            if variable.where and sheet.group and not len(records):
                continue  # as a change from baseline has no place at baseline
            places = declared.decimals if variable.decimals is None else variable.decimals
            tests = self.test if variable.test is None else variable.test
            tests = tuple(test for test in tests if test.of_values == (places is not None))
            if places is None:
                self._put_categories(sheet, heading, variable, records, tests)
            else:
                self._put_statistics(sheet, heading, variable, records, records.decimals(places), tests)
            for test in tests:
                label = [] if test in self.test else [variable.label or study.label_of(variable.name)]
                used[test] = used.get(test, []) + label
        return Settings(
            denominator="observed" if self.denominator == "observed" else None,
            tests=tuple(
                test.describe(sheet, "continuous" if test.of_values else "categorical", only)
                for test, only in used.items()
            ),
            more=self._more(),
        )

    def _more(self) -> dict[str, Any]:
        more = {
            "of_records": bool(self.data or self.events),
            "percentiles": percentile_words(self.percentiles),
            "empty_categories_hidden": not self.empty_categories,
        }
        return {name: value for name, value in more.items() if value}

    def _heading(self, sheet: Sheet, variable: SummaryVariable) -> Line:
        """A lone variable of a repeated table is named once, over the row labels, and not again in every group."""
        label = variable.label or sheet.study.label_of(variable.name)
        is_lone = len(self.variables) == 1 and not variable.label and VARIABLE not in sheet.across
        is_bare_part = not self.heading and any(step.level.variable == PART for step in sheet.above)
        if is_lone and not is_bare_part and any(step.level.label for step in sheet.above):
            sheet.book.stub = sheet.book.stub if self.heading else (label,)
            label = ""
        return sheet.line(label, variable=VARIABLE, value=variable.name)

    def _put_categories(
        self, sheet: Sheet, heading: Line, variable: SummaryVariable, records: Records, tests: Sequence[GroupTest]
    ) -> None:
        name = variable.name
        known = records.categories(name)
        categories, observed = known.with_missing(name), records[known.codes >= 0]
        of_observed = self.denominator == "observed"
        if of_observed and MISSING in known.labels:
            fix = f"With `observed`, only the first is in the denominator. Give '{MISSING}' another label in `levels`."
            records.require(known.codes >= 0, name, f"{name} has the category '{MISSING}', and is also blank", fix)
        n_row = next(each for each in (variable.n_row, self.n_row, of_observed) if each is not None)
        line = sheet.line("n", heading, variable=name, value="")
        if n_row:
            sheet.put_count(line, observed)
        x = NO_STRATA.tally(records, categories.codes, len(categories.labels))
        n = NO_STRATA.tally(observed if of_observed else sheet.population)
        of = "Subjects with a value" if of_observed else OF_BIG_N
        for index, line in enumerate(sheet.category_lines(name, categories, heading)):
            if of_observed and index == len(known.labels):  # the missing are no part of the denominator
                sheet.put_count(line, records[known.codes < 0])
            elif self.empty_categories or x[index].any():
                sheet.put_percentages([line], x[[index]], n, of=of)
                sheet.note_subjects(line, records, categories.codes, index)
        has_rows = n_row or x.any() or (self.empty_categories and bool(categories.labels))
        for test in tests if has_rows else ():
            strata = Strata.of(observed, test.strata)
            counts = strata.tally(observed, known.codes[known.codes >= 0], len(known.labels))
            test.put_counts(sheet, heading, observed, counts, known.labels, _scores(records, name, known), sinks=True)

    def _put_statistics(
        self,
        sheet: Sheet,
        heading: Line,
        variable: SummaryVariable,
        records: Records,
        decimals: int,
        tests: Sequence[GroupTest],
    ) -> None:
        values = records.numbers(variable.name)
        records.require(~np.isinf(values), variable.name, f"{variable.name} is infinite", "Correct the data.")
        records, values = records[~np.isnan(values)], values[~np.isnan(values)]
        rows: dict[str, Form] = variable.show or self.show or sheet.study.show or USUAL_ROWS
        lines = {sheet.statistic_line(label, heading): form for label, form in rows.items()}
        put_described(sheet, lines, records, values, decimals, self.percentiles)
        for test in tests:
            test.put_values(sheet, heading, records, values)


def _scores(records: Records, name: Located, categories: Categories) -> list[float]:
    """A numeric variable's categories are scored by their values, as in SAS. Any others have none, and are numbered."""
    is_numeric = records.study.groups_of(name) is None and records.variable(name).kind == "number"
    try:
        return [float(value) for value in categories.values] if is_numeric else []
    except ValueError:
        return []
