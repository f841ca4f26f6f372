"""A document as RTF: one file an output, and a combined file with contents. Each output is laid out once."""

import struct
from collections.abc import Sequence
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from fourfold.render._formats import RenderJob
from fourfold.render.paged._pages import ColumnGrid, ContentsBody, FigureBody, ReportPage, TableBody
from fourfold.render.paged._report import PagedPart, PagedReport
from fourfold.render.rtf._markup import ascii_bytes
from fourfold.render.rtf._style import edge
from fourfold.tables import Document, Paper, joined_spanners

_HEX_LINE = 64  # bytes


class _RtfPage(NamedTuple):
    sheet: Paper
    titles: tuple[str, ...]
    body: str
    footnotes: tuple[str, ...]


class _RtfSection(NamedTuple):
    sheet: Paper
    header: str
    footer: str
    body: str


def rtf_files(job: RenderJob) -> dict[str, bytes]:
    files = render_rtf(job.document, templates=job.templates)
    return {name: content for name, content in files.items() if not (job.alone and name == "report.rtf")}


def render_rtf(document: Document, *, templates: Path | None = None) -> dict[str, bytes]:
    """Each output's `rtf/NAME.rtf`, and the combined `report.rtf`."""
    report = PagedReport(document, templates)
    writer = _RtfWriter(report)
    files = {
        f"rtf/{part.name}.rtf": writer.file(" ".join(part.titles) or part.name, [writer.section(part)])
        for part in report.outputs
    }
    sections = [writer.section(part, first) for part, first in report.combined()]
    return files | {"report.rtf": writer.file(document.title, sections, combined=True)}


class _RtfWriter:
    def __init__(self, report: PagedReport) -> None:
        self._report, self._render = report, report.templates.render
        self._bodies: dict[str, str] = {}
        self._headings = cache(_headings)

    def file(self, title: str, sections: Sequence[_RtfSection], *, combined: bool = False) -> bytes:
        sheet = self._report.sheet
        rtf = self._render(
            "document.rtf",
            title=" ".join(title.split()),
            sections=sections,
            combined=combined,
            sheet=sheet,
            header_edge=edge(sheet.top),
            footer_edge=edge(sheet.bottom),
        )
        return ascii_bytes(rtf)

    def section(self, part: PagedPart, first: int | None = None) -> _RtfSection:
        if part.bookmark not in self._bodies:
            pages = [_RtfPage(page.sheet, page.titles, self._body(page), page.footnotes) for page in part.pages]
            marks = [*((entry.page, entry.bookmark) for entry in part.entries), (len(pages), f"{part.bookmark}_end")]
            self._bodies[part.bookmark] = self._render("page.rtf", pages=pages, bookmarks=marks)
        return _RtfSection(part.sheet, *self._report.margins(part, first), self._bodies[part.bookmark])

    def _body(self, page: ReportPage) -> str:
        sheet = page.sheet
        match page.body:
            case TableBody(grid, lines, empty):
                rows = [(place, int(sheet.leading * row.space), grid.cells(row)) for place, row in enumerate(lines, 1)]
                return self._render("table.rtf", sheet=sheet, rows=rows, empty=empty, **self._headings(grid))
            case FigureBody(_, _, picture, width, height):
                return self._render(
                    "figure.rtf",
                    alt=picture.alt,
                    pixels=struct.unpack(">II", picture.png[16:24]),
                    width=width,
                    height=height,
                    hexadecimal=picture.png.hex("\n", -_HEX_LINE).split(),
                )
            case ContentsBody(entries, hang, right):
                return self._render("contents.rtf", sheet=sheet, entries=entries, hang=hang, right=right)
        return ""


def _headings(grid: ColumnGrid) -> dict[str, Any]:
    """`spanners` joins the `spanner_rows`, for a house style that prints one row of them."""
    texts = ["", *(joined_spanners(column) for column, _ in grid.columns)]
    runs = [list(run) for _, run in groupby(range(len(texts)), lambda place: texts[place] or place)]
    return {
        "edges": grid.edges,
        "gap": grid.gap,
        "stub": grid.stub,
        "columns": grid.columns,
        "spanner_rows": [[(text, grid.edges[last]) for text, _, last in row] for row in grid.panel.spanners],
        "spanners": [(texts[run[0]], grid.edges[run[-1]]) for run in runs] if any(texts) else [],
    }
