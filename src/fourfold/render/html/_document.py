"""A document as one HTML file that needs no network, and a table as a fragment for a notebook."""

import base64
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from types import MappingProxyType, SimpleNamespace
from typing import Any, NamedTuple

from jinja2.utils import htmlsafe_json_dumps

from fourfold._templating import Templates
from fourfold.render._characters import printable
from fourfold.render._formats import RenderJob
from fourfold.render.figures import Picture, pictures
from fourfold.render.html._details import Details, Evidence
from fourfold.results import Result, Subjects
from fourfold.tables import Cell, Document, Figure, Part, Table, aligned_parts, grid_of, held_with_next, spanner_rows

# Characters that a column of words is given before a wide table's type shrinks to fit the paper.
_WORDS = 14
_LABELS = 26
_GUTTER = 2


class _HtmlCell(NamedTuple):
    """Words have `text`. Numbers have `parts` in a box of `width`, and `detail` where a reader can open them."""

    text: str
    parts: tuple[Part, ...] = ()
    width: int = 0
    detail: int | None = None


class _HtmlRow(NamedTuple):
    label: str
    heading: bool
    indented: int
    spaced: bool
    held: bool
    repeated: bool
    cells: Sequence[_HtmlCell]


@dataclass(frozen=True, kw_only=True)
class _TableWithFigure(Table):
    """A table as the templates know it. Its `figure` has the figure's fields and options."""

    figure: SimpleNamespace | None = None


class _View(NamedTuple):
    """A table and the figure that follows it, laid out for the templates. Of a figure alone, no table is `shown`."""

    table: Table
    shown: bool
    rows: list[_HtmlRow]
    big_n_details: list[int | None]
    spanner_rows: list[list[tuple[tuple[str, ...], int, int | None]]]  # each spanner's lines, columns and detail
    label_details: dict[int, int | None]  # by row
    page_starts: set[int]
    characters: int
    pictures: Sequence[Picture]
    details: dict[str, Any] | None


def html_files(job: RenderJob) -> dict[str, bytes]:
    return {
        "report.html": render_html(job.document, templates=job.templates, evidence=job.evidence, subjects=job.subjects)
    }


def render_html(
    document: Document,
    *,
    templates: Path | None = None,
    evidence: Evidence = MappingProxyType({}),
    subjects: Subjects | None = None,
) -> bytes:
    """`evidence` maps `function:method` to its requirement and its evidence. `subjects` are shown with counts."""
    views = list(_views(document, evidence, subjects))
    document = replace(document, outputs=tuple(view.table for view in views if view.shown))
    environment = _templates(templates)
    page = environment.render("html/report.html.j2", document=document, views=views)
    if subjects is not None:  # it is put in here, so that no house style's own page can lack it
        start = body.end() if (body := re.search(r"<body\b[^>]*>", page, re.IGNORECASE)) else len(page)
        page = page[:start] + environment.render("html/subject-data.html.j2") + page[start:]
    return page.encode()


def render_html_fragment(document: Document, *, templates: Path | None = None) -> str:
    """Each output with its own styles, which touch nothing else on the page, and no script."""
    environment = _templates(templates)
    return "\n".join(environment.render("html/fragment.html.j2", view=view) for view in _views(document, None))


def _templates(overrides: Path | None) -> Templates:
    filters: dict[str, Callable[..., Any]] = {
        "numbered": enumerate,
        "base64": lambda content: base64.b64encode(content).decode(),
        "json": lambda data: htmlsafe_json_dumps(data, separators=(",", ":"), allow_nan=False),
    }
    return Templates(overrides, filters=filters, autoescape=True, finalize=_cleaned)


def _cleaned(value: object) -> object:
    return printable(value) if type(value) is str else value  # markup from a macro is clean already


def _views(document: Document, evidence: Evidence | None, subjects: Subjects | None = None) -> Iterator[_View]:
    for name, printed in document.by_name().items():
        pairs: list[tuple[Table | Figure, Figure | None]] = []
        for each in printed:
            if isinstance(each, Figure) and pairs and pairs[-1][1] is None:
                pairs[-1] = (pairs[-1][0], each)
            else:
                pairs.append((each, each if isinstance(each, Figure) else None))
        for place, (first, figure) in enumerate(pairs, 1):
            table = _with_figure(grid_of(first), figure, name if place == 1 else f"{name}_{place}")
            shown = isinstance(first, Table)
            details = Details(table, evidence, subjects) if shown and evidence is not None else None
            yield _view(table, shown, details, pictures(figure, document.paper) if figure else ())


def _with_figure(table: Table, figure: Figure | None, anchor: str) -> Table:
    known: dict[str, Any] = {each.name: getattr(table, each.name) for each in fields(table)}
    known["name"] = anchor
    if figure is None:
        return _TableWithFigure(**known)
    known["page_header"] = table.page_header or figure.page_header
    return _TableWithFigure(**known, figure=SimpleNamespace(**{**figure.options, **vars(figure)}))


def _view(table: Table, shown: bool, details: Details | None, drawn: Sequence[Picture]) -> _View:
    def detail(cell: Cell) -> int | None:
        return details.add(cell) if details and cell.results and table.kind != "Listing" else None

    def size_detail(big_n: Result | None) -> int | None:
        return detail(Cell(results=(big_n,))) if big_n else None

    big_n_details = [size_detail(column.big_n) for column in table.columns]
    spanners = [
        [(heading.lines, len(under), size_detail(heading.big_n)) for heading, under in spans]
        for spans in spanner_rows(table.columns)
    ]
    label_details = {
        index: size_detail(row.label_result)
        for index, row in enumerate(table.rows if table.kind != "Listing" else ())
        if row.label_result
    }
    columns = [_column(table, index, detail) for index in range(len(table.columns))]
    held_rows = held_with_next([len(row.groups) for row in table.rows])
    rows = [
        _HtmlRow(row.label, row.heading, table.indents(row), spaced, held, row.repeated, cells if row.cells else ())
        for row, spaced, held, *cells in zip(table.rows, table.gaps(), held_rows, *columns, strict=True)
    ]
    widths = [(cells[0].width if cells else 0) or _WORDS for cells in columns]
    characters = _LABELS + sum(width + _GUTTER for width in widths)
    return _View(
        table,
        shown,
        rows,
        big_n_details,
        spanners,
        label_details,
        set(table.page_starts()),
        characters,
        drawn,
        details.data if details else None,
    )


def _column(table: Table, index: int, detail: Callable[[Cell], int | None]) -> list[_HtmlCell]:
    cells = table.column_cells(index)
    if table.columns[index].text:
        return [_HtmlCell(cell.text) for cell in cells]
    laid_out = aligned_parts(cells)
    width = max((sum(len(part.padded) for part in parts) for parts in set(laid_out)), default=0)
    return [
        _HtmlCell("", parts, width, detail(cell) if parts else None)
        for cell, parts in zip(cells, laid_out, strict=True)
    ]
