"""A document as Word files. Word breaks a table into pages itself, so that a writer can edit it.

A table is parted only where it is too wide, or where a row asks for a new page.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any, NamedTuple

from markupsafe import Markup
from pydantic import BaseModel, ConfigDict, Field

from fourfold._templating import Templates
from fourfold.render._formats import RenderJob
from fourfold.render._style import FontName, style_from
from fourfold.render.docx._captions import Captions
from fourfold.render.docx._markup import WordTemplates
from fourfold.render.docx._package import docx_bytes
from fourfold.render.paged._margins import PAGE_COUNT, PAGE_NUMBER, MarginLine, margin_lines
from fourfold.render.paged._pages import ContentsEntry, FigureBody, ReportPage, TableBody, contents_entry, pages_of
from fourfold.render.paged._report import PagedPart, PagedReport
from fourfold.render.rtf._style import edge
from fourfold.tables import SMALLEST_TYPE, Figure, Paper, Table, held_with_next

_FIELDS = {PAGE_NUMBER: "PAGE", PAGE_COUNT: "NUMPAGES"}
_LONG_CELL = 200  # characters. Word would cut off a row that is taller than a page, unless it may split it.
# The ems that a digit needs, in the fonts whose digits are known to be narrow.
_DIGITS = {"times new roman": 0.51, "calibri": 0.52, "arial": 0.565}

_Size = Annotated[float, Field(ge=SMALLEST_TYPE, le=14, multiple_of=0.5)]


class WordStyle(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    font: FontName
    size: _Size
    in_text_font: FontName
    in_text_size: _Size


class _WordSection(NamedTuple):
    """An output or the contents. A table for the text has no header or footer."""

    sheet: Paper
    body: str
    images: dict[str, bytes]
    header: str = ""
    footer: str = ""


def docx_files(job: RenderJob) -> dict[str, bytes]:
    """Each output's `docx/NAME.docx`, and the combined `report.docx`."""
    writer, outputs = _WordWriter(job, in_text=False), job.document.by_name()
    sections = {name: writer.output(printed) for name, printed in outputs.items()}
    files = {f"docx/{name}.docx": writer.file(_title(outputs[name]), [section]) for name, section in sections.items()}
    if not job.alone:
        files["report.docx"] = writer.file(job.document.title, [writer.contents(), *sections.values()])
    return files


def in_text_files(job: RenderJob) -> dict[str, bytes]:
    """Each output on a portrait page, to be pasted into the text of a report."""
    writer, outputs = _WordWriter(job, in_text=True), job.document.by_name()
    return {
        f"docx-in-text/{name}.docx": writer.file(_title(each), [writer.output(each)]) for name, each in outputs.items()
    }


def _title(printed: Sequence[Table | Figure]) -> str:
    return " ".join(printed[0].titles) or printed[0].name


class _WordWriter:
    def __init__(self, job: RenderJob, *, in_text: bool) -> None:
        self._report, self._in_text = PagedReport(job.document, job.templates), in_text
        self._render, self._captions = WordTemplates(job.templates).render, Captions(in_text=in_text)
        self._entries: list[ContentsEntry] = []
        self._pictures = 0
        style = style_from(Templates(job.templates), "docx/style.yaml.j2", WordStyle, sheet=self._report.sheet)
        font, size = (style.in_text_font, style.in_text_size) if in_text else (style.font, style.size)
        paper = Paper(paper=job.document.paper, portrait=True) if in_text else self._report.sheet
        self._sheet = replace(paper, font=font, size=size, digit=_DIGITS.get(font.casefold(), paper.digit))

    def output(self, printed: Sequence[Table | Figure]) -> _WordSection:
        part = self._report.empty_part(printed[0].name, printed[0].page_header, printed[0].titles, "")
        section = self._section(part, "")
        blocks: list[str] = []
        for each in printed:
            pages = pages_of(each, replace(section.sheet, endless=isinstance(each, Table)))
            if pages or not blocks:
                blocks += self._blocks(
                    each,
                    pages or [ReportPage(self._sheet, each.titles, None, each.footnotes)],
                    section,
                    after=bool(blocks),
                )
        return section._replace(body=Markup("".join(blocks)))

    def contents(self) -> _WordSection:
        body = self._render("contents", sheet=self._sheet, entries=self._entries)
        return self._section(self._report.empty_contents(), body)

    def file(self, title: str, sections: Sequence[_WordSection]) -> bytes:
        edges = {"header_edge": edge(self._sheet.top), "footer_edge": edge(self._sheet.bottom)}
        parts: dict[str, str] = {"styles": self._render("styles", sheet=self._sheet, in_text=self._in_text)}
        for place, section in enumerate(sections, 1):
            if section.header:
                parts |= {f"header{place}": section.header, f"footer{place}": section.footer}
        images = {name: png for section in sections for name, png in section.images.items()}
        document = self._render("document", sections=sections, **edges)
        return docx_bytes(document, parts, images, title, self._report.document.time)

    def _section(self, part: PagedPart, body: str) -> _WordSection:
        if self._in_text:
            return _WordSection(self._sheet, body, {})
        header, footer = (
            self._render("margin", element=element, lines=list(map(_with_fields, margin_lines(rtf) or [MarginLine()])))
            for element, rtf in zip(("hdr", "ftr"), self._report.margins(part), strict=True)
        )
        return _WordSection(
            replace(self._sheet, top=part.sheet.top, bottom=part.sheet.bottom), body, {}, header, footer
        )

    def _blocks(
        self, printed: Table | Figure, pages: Sequence[ReportPage], section: _WordSection, *, after: bool
    ) -> Iterator[str]:
        """Each part of a table, or picture of a figure. In the text they run on, and share the last one's footnotes."""
        caption = self._captions.of(printed)
        self._entries.append(entry := contents_entry(printed, 0, caption.bookmark))
        for page in pages:
            first, last = page is pages[0], page is pages[-1]
            yield self._render(
                "block",
                sheet=self._sheet,
                in_text=self._in_text,
                caption=caption if first else None,
                titles=caption.other_titles if first else () if self._in_text else page.titles,
                new_page=not self._in_text and (after or not first),
                body=self._body(page, section),
                footnotes=list(page.footnotes) if last or not self._in_text else [],
                source=entry.number if last and self._in_text else "",
            )

    def _body(self, page: ReportPage, section: _WordSection) -> str:
        if isinstance(page.body, TableBody):
            return self._render("table", sheet=page.sheet, **_table(page.body, page.sheet))
        if isinstance(page.body, FigureBody):
            _, _, picture, width, height = page.body
            self._pictures += 1
            section.images[f"image{self._pictures}"] = picture.png
            return self._render("figure", id=self._pictures, alt=picture.alt, width=width, height=height)
        return ""


def _table(body: TableBody, sheet: Paper) -> dict[str, Any]:
    """Any record may come to the top of a page, so none has its first column left blank."""
    grid, rows = body.grid, []
    widths = [right - left for left, right in pairwise([0, *grid.edges])]
    shapes = [(width, 1, numeric) for width, numeric in zip(widths, grid.numeric, strict=True)]
    across = [(sheet.text_width, len(widths), False)]
    held = held_with_next([len(row.groups) for row in body.rows])
    for number, (row, kept) in enumerate(zip(body.rows, held, strict=True), 1):
        texts = grid.cells(row._replace(repeated=False))
        cells = [(*shape, *text) for shape, text in zip(shapes if row.cells else across, texts, strict=True)]
        may_split = any(len(text) > _LONG_CELL for _, text in texts)
        rows.append((number, int(sheet.leading * row.space), kept, may_split, cells))
    headings = {"spanner_rows": grid.panel.spanners, "stub": grid.stub, "columns": grid.columns, "gap": grid.gap}
    return {"widths": widths, "rows": rows, "empty": body.empty, **headings}


def _with_fields(line: MarginLine) -> tuple[MarginLine, list[tuple[str, str]]]:
    """The line, and its pieces: each a text, or the name of a field."""
    pieces = re.split(f"([{PAGE_NUMBER}{PAGE_COUNT}])", line.text)
    return line, [(piece, _FIELDS.get(piece, "")) for piece in pieces if piece]
