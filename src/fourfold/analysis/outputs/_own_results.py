"""`own-results`: numbers that the user's own code computed, set out and printed like any other output's."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, ValidationInfo, model_validator

from fourfold._errors import InputError, warn
from fourfold.analysis._lines import Address, ArmColumn, Entry, Line, Step
from fourfold.analysis._selection import Selection
from fourfold.analysis._sheet import Book, Sheet
from fourfold.analysis._supplied import BIG_N, Labels, SuppliedNumber, supplied_numbers
from fourfold.analysis.outputs._base import Output, PopulationOutput
from fourfold.data import Dataset, lookalikes
from fourfold.results import (
    ARM,
    ROW,
    SPANNER,
    STATISTIC,
    Form,
    Level,
    Measure,
    NumberFormats,
    RecordCount,
    Settings,
    Statistic,
    find_statistic,
    form_of,
    labels_of,
)
from fourfold.study import DatasetName, Definitions, Places, Show, one_or_more, reading

_Cell = dict[str, SuppliedNumber]  # by statistic
_Forms = dict[str, Form]  # by the label of the row that each gets, where a row has several
_UNKNOWN_MEASURE = Measure("supplied", "Estimate", "plain")


def _with_own_statistics(show: Any, info: ValidationInfo) -> Any:
    """A pattern may name any statistic. Whether the results have it is known only once they are read."""
    reading(info).statistics += tuple(map(_statistic, re.findall(r"\{\s*([a-z][a-z0-9_.]*)", str(show))))
    return show


def _statistic(name: str) -> Statistic:
    return find_statistic(name) or Statistic(name, name, "plain")


class OwnShell(Output):
    """How the user's own results are printed, in a study or without one."""

    type: Literal["own-results"]
    show: Annotated[tuple[Show, ...], one_or_more(str | dict[str, Any]), BeforeValidator(_with_own_statistics)] = ()
    decimals: Places = 0

    def put_numbers(
        self,
        numbers: Sequence[SuppliedNumber],
        book: Book,
        top: Line,
        columns: Mapping[Labels, ArmColumn],
        formats: NumberFormats,
        across: Sequence[str] = (),
    ) -> None:
        """Put the numbers in the book, under the line `top`, in the order in which their labels first come."""
        rows: dict[Labels, dict[ArmColumn, _Cell]] = defaultdict(lambda: defaultdict(dict))
        for number in numbers:
            if number.statistic == BIG_N:
                column = columns[number.column]
                if any(each.label == column.label and size != number.value for each, size in book.sizes.items()):
                    raise number.error("another part gives this column another big_n. Give the columns two headings.")
                book.sizes[column] = int(number.value)
                continue
            cell = rows[number.row][columns[number.column]]
            if (first := cell.setdefault(number.statistic, number)) is not number:
                raise number.error(f"{first.place} names the same arm in another way. Keep one of the two.")
            if not find_statistic(number.statistic):
                book.statistics[_statistic(number.statistic)] = None
        self._require_shown([cell for cells in rows.values() for cell in cells.values()])
        lines = _Lines(top)
        for labels, cells in rows.items():
            for label, column, form in self._placed(cells, formats, across):
                cell = cells[column]
                names = form.statistics if isinstance(form, Form) else form
                entry = Entry(
                    Address(lines.at(labels, label), column),
                    form if isinstance(form, Form) else None,
                    {name: cell[name].value for name in names},
                    formats,
                    measure=_UNKNOWN_MEASURE if cell.keys() & {"estimate", "lower", "upper"} else None,
                    decimals=self.decimals,
                    texts={name: cell[name].text for name in names if cell[name].text},
                )
                book.entries.append(entry)

    def _placed(
        self, cells: Mapping[ArmColumn, _Cell], formats: NumberFormats, across: Sequence[str]
    ) -> Iterator[tuple[str, ArmColumn, Form | list[str]]]:
        """Each cell's forms, with the label of a row beneath or none, and the statistics that `show` leaves out."""
        turned = STATISTIC in across  # then each form's label heads its column
        chosen = {column: self._shown(cell) for column, cell in cells.items()}
        forms = {column: chosen[column] or _usual_forms(cell, formats) for column, cell in cells.items()}
        beneath = {label for column, own in forms.items() if len(own) > 1 or chosen[column] or turned for label in own}
        for column, own in forms.items():
            yield from ((label if label in beneath else "", column, form) for label, form in own.items())
            printed = {name for form in own.values() for name in form.statistics}
            if unprinted := [name for name in cells[column] if name not in printed]:
                yield "", column, unprinted

    @property
    def _choices(self) -> list[_Forms]:
        return [each if isinstance(each, dict) else {"": each} for each in self.show]

    def _shown(self, cell: _Cell) -> _Forms:
        """The entry of `show` that prints most of the cell's statistics, without the patterns that do not fit."""
        fitting = ({label: form for label, form in each.items() if _fits(form, cell)} for each in self._choices)
        return max(
            fitting, key=lambda forms: len({name for form in forms.values() for name in form.statistics}), default={}
        )

    def _require_shown(self, cells: Sequence[_Cell]) -> None:
        for form in (form for each in self._choices for form in each.values()):
            if cells and not any(_fits(form, cell) for cell in cells):
                names = ", ".join(dict.fromkeys(name for cell in cells for name in cell))
                raise InputError(
                    f"{form.pattern.place}: no cell of the results has {' and '.join(form.statistics)}. "
                    f"Their statistics are {names}."
                )


class OwnResults(OwnShell, PopulationOutput):
    """A column of the results that names one of the output's columns stands under it, with the population's N."""

    data: DatasetName

    @model_validator(mode="after")
    def _has_no_subjects(self, info: ValidationInfo) -> Self:
        for key in ("take", "arm"):
            if key in reading(info).output:
                reading(info).refuse(key, f"own results are computed already, so `{key}` cannot apply. Remove it")
        return self

    def selection(self, study: Definitions) -> Selection:
        return Selection(study.subjects)

    def compute(self, sheet: Sheet) -> Settings:
        if sheet.selector.groupings:
            name = sheet.selector.groupings[0].name
            raise name.error(f"own results are computed already, and cannot be divided by {name}. Make it a row label.")
        dataset = sheet.selector.database.whole(self.data)
        chosen = self._chosen(dataset)
        numbers = supplied_numbers(dataset, chosen)
        read, used = len(dataset), len(chosen)
        count = RecordCount(dataset=self.data, read=read, set_aside=0, filtered_out=read - used, used=used)
        sheet.book.record_counts[count] = None
        columns = own_columns(numbers, sheet.columns)
        _warn_of_misspelt_arms(columns.values(), sheet.columns)
        sizes = dict(zip(sheet.columns, sheet.population.sizes(), strict=True))
        for number in (each for each in numbers if each.statistic == BIG_N):
            if sizes.get(columns[number.column], number.value) != number.value:
                raise number.error(
                    f"big_n is {number.value:g}, but the population {self.population} has "
                    f"{sizes[columns[number.column]]} subjects there. Check the population and the cut of the data."
                )
        given = [each for each in numbers if each.statistic != BIG_N or columns[each.column] not in sizes]
        top = Line(sheet.above, str(sheet.population_name))
        self.put_numbers(given, sheet.book, top, columns, sheet.formats, sheet.across)
        sheet.has_subjects = True
        return Settings(supplied_in=dataset.origin)

    def _chosen(self, dataset: Dataset) -> list[int]:
        """The positions of the records that meet `where`."""
        kept = np.ones(len(dataset), dtype=bool)
        for condition in self.where:
            try:
                holds = condition.filter.evaluate(dataset.column, len(dataset))
            except InputError as error:
                raise condition.text.error(error) from None
            if (unknown := np.flatnonzero(holds.unknown & kept)).size:
                raise condition.text.error(
                    f"the filter is unknown in {dataset.place_of(unknown[0])}, where a variable is missing. "
                    "Fill it in, or begin the filter with `NAME is not missing and`."
                )
            kept &= holds.true
        return [int(position) for position in np.flatnonzero(kept)]


def own_columns(numbers: Sequence[SuppliedNumber], known: Sequence[ArmColumn] = ()) -> dict[Labels, ArmColumn]:
    """The column of each number: a `known` one, by its headings or its arm's value, or else a new one after those."""
    named = {(*labels_of(column.path[:-1]), column.path[-1].value): column for column in known}
    named |= {labels_of(column.path): column for column in known}
    columns: dict[Labels, ArmColumn] = {}
    for labels in dict.fromkeys(number.column for number in numbers):
        roles, rank = [*[SPANNER] * len(labels[1:]), ARM], (1e6 + len(columns), "")
        steps = tuple(Step(Level(role, label, label), rank) for role, label in zip(roles, labels, strict=True))
        columns[labels] = named.get(labels) or ArmColumn(steps, frozenset())
    return columns


def _warn_of_misspelt_arms(found: Iterable[ArmColumn], known: Sequence[ArmColumn]) -> None:
    arms = {column.label for column in known}
    for group in lookalikes([*arms, *(column.label for column in found if column.label not in arms)]):
        if group[0] in arms and group[-1] not in arms:
            warn(f"the column '{group[-1]}' of the results is not '{group[0]}', so it has no N. Spell the two alike.")


class _Lines:
    """Makes each line once, after those that were made before it."""

    def __init__(self, top: Line) -> None:
        self._made: dict[Labels, Line] = {(): top}

    def at(self, labels: Labels, statistic: str = "") -> Line:
        path = (*labels, statistic) if statistic else labels
        if path not in self._made:
            above = self.at(path[:-1])
            step = Step(Level(STATISTIC if statistic else ROW, path[-1], path[-1]), (len(self._made), ""))
            self._made[path] = Line((*above.steps, step), above.population)
        return self._made[path]


def _fits(form: Form, cell: _Cell) -> bool:
    return cell.keys() >= set(form.statistics)


def _usual_forms(cell: _Cell, formats: NumberFormats) -> _Forms:
    """The statistics that usually stand together do so, and each other stands alone. They keep the results' order."""
    together = {
        "n/N (%)": formats.forms["fraction"],
        "n (%)": formats.forms["count"],
        "n/N": form_of("{n}/{denominator}"),
        "Estimate (CI)": formats.forms["interval"],
        "CI": formats.forms["limits"],
        "Mean (SD)": form_of("{mean} ({sd})"),
        "Q1, Q3": form_of("{q1}, {q3}"),
        "Min, Max": form_of("{min}, {max}"),
    }
    left, forms = dict(cell), {}
    while left:
        name = next(iter(left))
        fitting = ((label, form) for label, form in together.items() if name in form.statistics and _fits(form, left))
        label = {"n": "n", "p_value": "p-value"}.get(name, _statistic(name).label)
        label, form = next(fitting, (label, form_of(f"{{{name}}}")))
        forms[label] = form
        left = {other: number for other, number in left.items() if other not in form.statistics}
    return forms
