"""qc.html: the verdict, the findings, and each pair of tables side by side."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from fourfold._templating import Templates
from fourfold._version import __version__
from fourfold.qc._findings import Check, Finding, Shown, tally
from fourfold.qc._labels import as_printed
from fourfold.qc.report._record import FINDING_HEADINGS, Record
from fourfold.render import printable
from fourfold.results import formats
from fourfold.tables import Row, Table

MOST_FINDINGS = 200  # for each table; findings.csv has them all


class _Cell(NamedTuple):
    text: str
    mark: str = ""


@dataclass(frozen=True)
class _Pair:
    """One row of both tables. A side that lacks the row has None."""

    theirs: list[_Cell] | None
    ours: list[_Cell] | None
    indented: bool = False

    @property
    def differs(self) -> bool:
        return self.theirs is None or self.ours is None or any(cell.mark for cell in self.ours)


def report_html(record: Record) -> bytes:
    templates = Templates(
        autoescape=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
        filters={"tally": tally, "header": _header, "pairs": _pairs, "columns_used": _columns_used, "field": _field},
    )
    page = templates.render(
        "qc/report.html.j2",
        record=record,
        comparison=record.comparison,
        checks=record.comparison._checks,
        version=__version__,
        most_findings=MOST_FINDINGS,
    )
    return page.encode()


def _field(finding: Finding, name: str) -> str:
    value = getattr(finding, name)
    return formats.plain(value) if isinstance(value, float) else "" if value is None else str(value)


def _columns_used(findings: list[Finding]) -> dict[str, str]:
    return {name: text for name, text in FINDING_HEADINGS.items() if any(_field(each, name) for each in findings)}


def _pair(shown: Shown | None, ours: list[str], table: Table, *, indented: bool = False) -> _Pair:
    """`ours` begins with the row's label. In a listing that is a cell like any other."""
    if shown is None:
        return _Pair(None, [_Cell(text) for text in ours], indented)
    first = 0 if table.kind == "Listing" else -1
    places = range(first, first + len(ours))
    texts = {first: shown.label, **shown.cells}
    theirs = [_Cell(as_printed(texts.get(at, "")), shown.marks.get(at, "")) for at in places]
    return _Pair(theirs, [_Cell(text, cell.mark) for text, cell in zip(ours, theirs, strict=True)], indented)


def _header(check: Check) -> _Pair:
    assert check.table
    headings = [
        "\n".join(filter(None, (column.spanner * bool(column.versus), *column.lines))) for column in check.table.columns
    ]
    stub = check.table.stub[0] if check.table.kind == "Listing" else ""
    return _pair(check.header, [stub, *headings], check.table)


def _pairs(check: Check) -> list[_Pair]:
    """In our order, with each of production's extra rows under the row that it follows."""
    assert check.table
    table, extra = check.table, defaultdict(list)
    for shown in check.extra_rows:
        extra[shown.after].append(_Pair(_pair(shown, [""] * (len(table.columns) + 1), table).theirs, None))

    def rows() -> Iterator[_Pair]:
        yield from extra[-1]
        for place, row in enumerate(table.rows):
            shown = check.rows.get(place, None if row.cells or row.group else Shown(""))
            yield _pair(shown, _texts(row, table), table, indented=bool(row.group) and table.kind == "Table")
            yield from extra[place]

    return list(rows())


def _texts(row: Row, table: Table) -> list[str]:
    return [row.label, *([cell.text for cell in row.cells] or [""] * len(table.columns))]
