"""Turns an output's entries into its results and its layout. All the text of its cells is made here, in one pass."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fourfold._errors import InputError
from fourfold.analysis._grid import Header, PrintedGrid, page_of
from fourfold.analysis._lines import Address, Entry
from fourfold.analysis._sheet import Book
from fourfold.results import (
    CellForm,
    CellLayout,
    Layout,
    Printer,
    Result,
    RowLayout,
    Statistic,
    find_statistic,
    formats,
    listing_layout,
    path_text,
    record_row,
)


@dataclass
class Arrangement:
    """Lays out one output: it prints the entries that its type put in the book, and gives each a row and a column.

    `across` names what runs across the page, outermost first. All else runs down.
    """

    name: str
    place: str  # where the study file has the output, for errors
    book: Book
    header: Header
    across: Sequence[str]
    own_statistics: tuple[Statistic, ...]
    _lines: dict[tuple[str, str], int] = field(default_factory=dict)
    _statistics: dict[str, Statistic] = field(default_factory=dict)

    def table(self) -> tuple[list[Result], Layout]:
        """The results and the layout of a table."""
        entries = sorted(self.book.entries, key=lambda entry: entry.address.line.ranks)
        grid = PrintedGrid(self.across, self.header)
        places = iter(grid.place_all([entry for entry in entries if entry.form]))
        results: list[Result] = []
        cells: dict[tuple[int, int], CellLayout] = {}
        bases: dict[tuple[int, int], Mapping[str, float]] = {}
        for entry in entries:
            own, form = self._print(entry)
            results += own
            if form:
                first, (row, column) = own[0], next(places)
                if (row, column) in cells:
                    raise self._twice(entry.address.line.group, entry.address.line.row)
                about = (entry.measure, entry.of, entry.sample_size)
                cells[row, column] = CellLayout(row, column, first.line, first.arm, first.versus, form, *about)
                if basis := entry.basis or _cases_and_time(entry, form):
                    bases[row, column] = basis
        self._require_distinct(results)
        layout = Layout(
            stub=self.book.stub,
            rows=grid.rows,
            columns=grid.columns,
            cells=tuple(cells.values()),
            figures=tuple(self.book.figures) if entries else (),
            statistics=self.own_statistics,
            bases=bases,
        )
        return [*self._big_n(layout), *sorted(results, key=lambda result: result.line)], layout

    def listing(self, headings: Mapping[str, str], *, under_arms: bool) -> tuple[list[Result], Layout]:
        """The results and the layout of a listing. `headings` maps each of its variables to its heading."""
        results: list[Result] = []
        rows: list[RowLayout] = []
        page: tuple[str, ...] | None = None
        for address, values in sorted(self.book.listed, key=lambda record: record.address.line.ranks):
            fields = self._fields(address)
            results += [Result(**fields, statistic=name, value=x, text=text) for name, (x, text) in values.items()]
            above, page = page, page_of(address.line.steps)
            row = record_row(results[-1], address.line.path[:-1], under_arm=under_arms)
            rows.append(row._replace(new_page=above not in (None, page)))
        return results, listing_layout(rows, headings, results)

    def _fields(self, address: Address) -> dict[str, Any]:
        line = address.line
        return {
            "output": self.name,
            "population": (address.column and address.column.population) or line.population,
            "line": self._lines.setdefault((line.group, line.row), len(self._lines) + 1),
            **address.place,
            "row_path": line.path,
            "column_path": address.column.path if address.column else (),
        }

    def _print(self, entry: Entry) -> tuple[list[Result], CellForm | None]:
        """An entry's results with their texts, and the form that joins them in a cell, if any cell prints them."""
        for name in entry.form.statistics if entry.form else entry.values:
            if name not in self._statistics:
                if (statistic := find_statistic(name, self.own_statistics)) is None:
                    raise InputError(f"{self.place}: its type gives '{name}', but does not declare that statistic.")
                self._statistics[name] = statistic
        if entry.form:
            printer = Printer(entry.formats, self._statistics)
            texts, form = printer.cell(entry.form, entry.values, entry.measure, entry.decimals, entry.texts)
        else:
            texts, form = {name: formats.plain(value) for name, value in entry.values.items()}, None
        fields, results = self._fields(entry.address), []
        of_method: dict[str, Any] = {"method": entry.method, "level": entry.level, "null": entry.null}
        for name, text in texts.items():
            statistic = self._statistics[name]
            given = {} if statistic.observed else of_method
            results.append(Result(**fields, statistic=name, value=float(entry.values[name]), text=text, **given))
        return results, form

    def _big_n(self, layout: Layout) -> Iterator[Result]:
        """A result for each N that the layout prints in a heading or in a row's label."""
        printed = {heading.big_n for column in layout.columns for heading in column.headings}
        printed |= {row.big_n for row in layout.rows}
        for column, size in self.header.sizes.items():
            if (arm := path_text(column.subjects_path)) in printed:
                printed.remove(arm)
                yield Result(
                    output=self.name,
                    population=column.population or self.header.population,
                    line=0,
                    group="",
                    row="",
                    arm=arm,
                    statistic="big_n",
                    value=float(size),
                    text=str(size),
                    column_path=column.subjects_path,
                )

    def _require_distinct(self, results: Iterable[Result]) -> None:
        seen = set()
        for result in results:
            if result.key in seen:
                raise self._twice(result.group, result.row)
            seen.add(result.key)

    def _twice(self, group: str, row: str) -> InputError:
        under = f" under '{group}'" if group else ""
        return InputError(
            f"{self.place}: two rows{under} are labelled '{row}'. "
            "Give the variables, or their values, labels that differ."
        )


def _cases_and_time(entry: Entry, form: CellForm) -> Mapping[str, float]:
    """What a rate is made of, where its cell was offered both."""
    is_rate = "estimate" in form.statistics and entry.values.keys() >= {"n", "person_years"}
    return {name: entry.values[name] for name in ("n", "person_years")} if is_rate else {}
