"""What a type of output works on: its records come from here, and its results and notes are put here."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from fourfold._errors import InputError, did_you_mean
from fourfold.analysis._columns import ColumnKeys, Pair, compared_pairs, distinct_arms
from fourfold.analysis._lines import Address, ArmColumn, Entry, Line, Step
from fourfold.analysis._records import Bools, Categories, Floats, Index, Records
from fourfold.analysis._selection import Group, Selection, Selector
from fourfold.results import (
    ROW,
    STATISTIC,
    Calculation,
    Denominator,
    Disagreement,
    FigureLayout,
    Form,
    Level,
    NumberFormats,
    RecordCount,
    Statistic,
    Undefined,
    form_of,
    formats,
)

if TYPE_CHECKING:
    from fourfold.analysis._computation import Computed

DAYS_A_YEAR = 365.25
FRACTIONS = "n/N (%)"  # the spanner over arms whose cells show their own denominators
OF_BIG_N = "N"  # the denominator that a column's heading shows. A subgroup that uses it gets its own N printed
COUNT_ALONE = form_of("{n}")
PERSON_YEARS = form_of("{person_years}")


class ListedRecord(NamedTuple):
    """One record of a listing: each variable's number, if it is one, and its text."""

    address: Address
    values: Mapping[str, tuple[float | None, str]]


@dataclass
class Book:
    """All that one output gathers, over its parts and its groups.

    With `only_rows`, pairs of group and label, the intervals and tests of all other rows are left as NaN.
    """

    only_rows: Collection[tuple[str, str]] | None = None
    progress: Callable[[str], None] = lambda step: None  # told how far a long step has come
    others: Mapping[str, "Computed"] = field(default_factory=dict)  # the outputs that it reads
    entries: list[Entry] = field(default_factory=list)
    listed: list[ListedRecord] = field(default_factory=list)
    calculations: list[Calculation] = field(default_factory=list)
    undefined: list[Undefined] = field(default_factory=list)
    disagreements: list[Disagreement] = field(default_factory=list)
    figures: list[FigureLayout] = field(default_factory=list)
    record_counts: dict[RecordCount, None] = field(default_factory=dict)
    statistics: dict[Statistic, None] = field(default_factory=dict)  # those that only the data names
    sizes: dict[ArmColumn, int] = field(default_factory=dict)  # the big N of columns that are not the study's
    # Where they are asked for, the subjects behind each count, by its group, row, arm and statistic.
    subjects: dict[tuple[str, str, str, str], tuple[str, ...]] | None = None
    stub: tuple[str, ...] = ()  # the headings over the row labels


@dataclass(kw_only=True)
class Sheet:
    """One analysis of one group. A type does not know that it is one part of a table, or is repeated by visit."""

    book: Book
    selector: Selector
    selection: Selection
    column_keys: ColumnKeys
    population_name: str
    level: float
    formats: NumberFormats
    group: Group = field(default_factory=dict)
    above: tuple[Step, ...] = ()  # the levels that its lines stand under
    across: tuple[str, ...] = ()
    has_subjects: bool = False  # in any of the populations that it asked for

    def __post_init__(self) -> None:
        self.study = self.selector.study
        self._siblings: Counter[Line | None] = Counter()
        self.population = self.subjects_of(self.population_name)

    # What comes in.

    @property
    def columns(self) -> tuple[ArmColumn, ...]:
        return self.selector.columns

    @cached_property
    def arms(self) -> list[int]:
        """The positions of the columns that hold each subject once: without Total, and without pooled arms."""
        return distinct_arms(self.columns)

    @cached_property
    def pairs(self) -> list[Pair]:
        """The positions of each column that is compared, and of the one that it is compared with."""
        pairs = compared_pairs(self.study, self.columns, self.column_keys)
        subjects, column = self.population.subjects, self.population.column
        for (first, second), place in pairs:
            shared = (column == first) & np.isin(subjects, subjects[column == second])
            names = f"{self.columns[first].name} and {self.columns[second].name}"
            fix = "A comparison needs two columns with different subjects."
            self.population.require(~shared, place, f"{names} cannot be compared, since both hold the results", fix)
        return [pair for pair, _ in pairs]

    @property
    def paired_columns(self) -> list[tuple[ArmColumn, ArmColumn]]:
        """The two columns of each of `pairs`."""
        return [(self.columns[arm], self.columns[versus]) for arm, versus in self.pairs]

    @property
    def interval_label(self) -> str:
        return formats.interval_label(self.level)

    def subjects_of(self, population: str) -> Records:
        """A population's subjects in this group, once for each of their columns."""
        subjects = self.selector.subjects(population, self.group)
        self.has_subjects |= len(subjects) > 0
        return subjects

    def records(self, selection: Selection | None = None, population: str | None = None) -> Records:
        """The group's records, once for each of their columns. By default they are the output's own."""
        return self.selector.records(selection or self.selection, population or self.population_name, self.group)

    # Where results go.

    def line(
        self,
        label: str,
        under: Line | None = None,
        *,
        variable: str = ROW,
        value: str | None = None,
        population: str | None = None,
    ) -> Line:
        """A new row, after the others that stand `under` the same line. `variable` is what `across` can name it by."""
        step = Step(Level(str(variable), label if value is None else value, label), (self._siblings[under], ""))
        self._siblings[under] += 1
        return Line((*(under.steps if under else self.above), step), str(population or self.population_name))

    def statistic_line(self, label: str, under: Line | None = None) -> Line:
        """A row that is one way of describing its subjects, such as `Mean (SD)`."""
        return self.line(label, under, variable=STATISTIC)

    def category_lines(self, name: str, categories: Categories, under: Line | None = None) -> list[Line]:
        """A row for each category of a variable."""
        named = zip(categories.labels, categories.values, strict=True)
        return [self.line(label, under, variable=name, value=value) for label, value in named]

    def shown_lines(self, line: Line, show: Form | str | Mapping[str, Form | str]) -> list[tuple[Line, Form | str]]:
        """The line with the one pattern of `show`, or a new line under it for each of its labels."""
        if isinstance(show, Mapping):
            return [(self.statistic_line(label, line), form) for label, form in show.items()]
        return [(line, show)]

    def addresses(self, line: Line) -> list[Address]:
        """The line's cell in each column."""
        return [Address(line, column) for column in self.columns]

    def lines_of(self, addresses: Sequence[Address]) -> list[Line]:
        """The lines of some comparisons, given their cells: one for each line and each of `pairs`."""
        return [address.line for address in addresses[:: len(self.pairs)]]

    def put(self, address: Address, form: Form | str, values: Mapping[str, float], **about: Any) -> None:
        """Fill a cell. `form` is a pattern, or the name of one in `formats`, and shows any of the `values` offered.

        `about` are further fields of an `Entry`: its measure, decimals, method, level, null and denominator.
        """
        form = self.form(form)
        for name in form.statistics:
            if name not in values:
                hint = did_you_mean(name, values) or f" It can show {', '.join(values)}."
                row = address.line.row
                raise InputError(f"{form.pattern.place or 'A pattern'}: the row '{row}' has no {{{name}}}.{hint}")
        self.book.entries.append(Entry(address, form, values, self.formats, **about))

    def store(self, address: Address, values: Mapping[str, float], **about: Any) -> None:
        """Keep results that no cell prints, such as the points of a figure."""
        self.book.entries.append(Entry(address, None, values, self.formats, **about))

    def form(self, form: Form | str) -> Form:
        if isinstance(form, str) and form not in self.formats.forms:
            raise InputError(f"'{form}' is not a form of cell. Choose one of: {', '.join(self.formats.forms)}.")
        return self.formats.forms[form] if isinstance(form, str) else form

    def explain(self, address: Address, reason: str) -> None:
        """Say why a cell's numbers are NaN."""
        self.book.undefined.append(Undefined(**address.place, reason=reason))

    def add_figure(self, figure: FigureLayout) -> None:
        if figure not in self.book.figures:
            self.book.figures.append(figure)

    def note_subjects(
        self, line: Line, records: Records, codes: Index | Bools | None = None, code: int = 1, statistic: str = "n"
    ) -> None:
        """Say whom a line counts: all these records, or those whose `codes` equal `code`. Free unless asked for."""
        if self.book.subjects is not None:
            counted = records if codes is None else records[codes == code]
            for column, ids in zip(self.columns, counted.ids_by_column(), strict=True):
                self.book.subjects[line.group, line.row, column.label, statistic] = ids

    def is_asked_for(self, line: Line) -> bool:
        """Whether this line needs its intervals and tests. QC may ask for those of a few rows only."""
        return self.book.only_rows is None or (line.group, line.row) in self.book.only_rows

    # Common kinds of row.

    def put_each(self, line: Line, form: Form | str, values: Mapping[str, Iterable[float]], **about: Any) -> None:
        """Fill a line, from each statistic's value in every column."""
        for address, *own in zip(self.addresses(line), *values.values(), strict=True):
            self.put(address, form, dict(zip(values, own, strict=True)), **about)

    def put_count(self, line: Line, records: Records) -> None:
        self.put_each(line, COUNT_ALONE, {"n": records.sizes()})
        self.note_subjects(line, records)

    def put_percentages(
        self,
        lines: Sequence[Line],
        x: Floats,
        n: Floats,
        *,
        of: str,
        form: Form | str = "count",
        more: Mapping[str, Floats] | None = None,
        **about: Any,
    ) -> None:
        """Counts with their percentages, from arrays of lines × columns × strata. `of` says what `n` counts.

        `more` are further statistics that a pattern may show, each an array of lines × columns. `about` is as in `put`.
        """
        counts, sizes = np.broadcast_arrays(x.sum(axis=-1), n.sum(axis=-1))
        percents = scaled_ratio(100, counts, sizes)
        offered = {"n": counts, "denominator": sizes, "pct": percents, **(more or {})}
        form = self.form(form)
        shows_it = "denominator" in form.statistics or not {"pct", "adjusted_pct"} & set(form.statistics)
        for index, line in enumerate(lines):
            by_column = zip(*(each[index].tolist() for each in offered.values()), strict=True)
            for address, own in zip(self.addresses(line), by_column, strict=True):
                values = dict(zip(offered, own, strict=True))
                denominator = None if shows_it else Denominator(of, int(values["denominator"]))
                self.put(address, form, values, of=denominator, **about)


def scaled_ratio(scale: float, x: Floats, n: Floats) -> Floats:
    """scale × x / n, such as a percentage or a rate per 100 years. It is NaN where n is 0."""
    return np.asarray(np.divide(scale * x, n, out=np.full(n.shape, np.nan), where=n > 0))
