"""A document as `report.pdf`: the pages of the RTF, with bookmarks and a linked contents."""

from collections.abc import Iterator, Sequence
from datetime import UTC
from itertools import pairwise
from typing import Any

from fourfold.render import figures
from fourfold.render._characters import printable
from fourfold.render._formats import RenderJob
from fourfold.render.paged._margins import margin_lines
from fourfold.render.paged._pages import ContentsBody, FigureBody, ReportPage, TableBody
from fourfold.render.paged._report import PagedPart, PagedReport
from fourfold.render.pdf._canvas import POINT, PageCanvas
from fourfold.render.pdf._file import PdfParts, pdf_bytes
from fourfold.render.pdf._objects import PdfObject, compressed, text_string
from fourfold.render.pdf._page import draw_contents, draw_footnotes, draw_margin, draw_table, draw_titles
from fourfold.render.pdf._plot import OPACITIES, draw_plot
from fourfold.render.pdf._style import FontSet
from fourfold.render.rtf._style import edge


def pdf_files(job: RenderJob) -> dict[str, bytes]:
    report = PagedReport(job.document, job.templates)
    parts = [(report.outputs[0], None)] if job.alone else list(report.combined())
    writer = _PdfWriter(report, FontSet(job.templates, report.sheet), sum(len(part.pages) for part, _ in parts))
    for part, first in parts:
        writer.add(part, first)
    return {"report.pdf": writer.file(" ".join(parts[0][0].titles) if job.alone else job.document.title)}


class _PdfWriter:
    def __init__(self, report: PagedReport, fonts: FontSet, count: int) -> None:
        self._report, self._fonts = report, fonts
        self._tree, self._resources = PdfObject(), PdfObject()
        self._pages = [[PdfObject()] for _ in range(count)]  # each page, and then the objects that only it uses
        self._bookmarks: list[tuple[str, int]] = []
        self._drawings: Iterator[figures.Drawing] = iter(())

    def add(self, part: PagedPart, first: int | None) -> None:
        """`first` is where the part begins in the combined file, or None where it stands alone."""
        header, footer = map(margin_lines, self._report.margins(part, first))
        before, sheet = (first or 1) - 1, self._report.sheet
        marks = [(f"{number} {title}", before + page) for number, title, page, _ in part.entries]
        self._bookmarks += marks or [(part.titles[0], before + 1)]
        for number, page in enumerate(part.pages, 1):
            around, numbering = PageCanvas(part.sheet, self._fonts), (number, len(part.pages))
            footer_height = draw_margin(PageCanvas(part.sheet, self._fonts), footer, 0, *numbering)
            draw_margin(around, header, edge(sheet.top), *numbering)
            links = self._draw(page, around.operators)
            draw_margin(around, footer, sheet.paper_size[1] - edge(sheet.bottom) - footer_height, *numbering)
            content, own = compressed("\n".join(around.operators).encode()), self._pages[before + number - 1]
            own[0].entries = {
                "Type": "Page",
                "Parent": self._tree,
                "MediaBox": [0, 0, *(side / POINT for side in sheet.paper_size)],
                "Resources": self._resources,
                "Contents": content,
                **({"Annots": links} if links else {}),
            }
            own += [*links, content]

    def _draw(self, page: ReportPage, operators: list[str]) -> list[PdfObject]:
        """Adds the page's titles, body and footnotes to `operators`. Returns its links."""
        canvas, links = PageCanvas(page.sheet, self._fonts), []
        top = draw_titles(canvas, page.titles)
        if isinstance(page.body, TableBody):
            top = draw_table(canvas, page.body, top)
        elif isinstance(page.body, FigureBody):
            top = self._draw_figure(canvas, page.body, top)
        elif isinstance(page.body, ContentsBody):
            link = {"Type": "Annot", "Subtype": "Link", "Border": [0, 0, 0]}
            links = [
                PdfObject({**link, "Rect": box, "Dest": self._top_of(number)})
                for number, box in draw_contents(canvas, page.body, top)
            ]
        draw_footnotes(canvas, page.footnotes, top)
        operators += canvas.operators
        return links

    def _draw_figure(self, canvas: PageCanvas, body: FigureBody, top: float) -> float:
        paper = self._report.document.paper
        if body.place == 0:
            self._drawings = figures.drawings(body.figure, paper)
        draw_plot(canvas, next(self._drawings).plot, body.width, top)
        if body.place == len(figures.pictures(body.figure, paper)) - 1:
            next(self._drawings, None)  # lets it put matplotlib's settings back
        return top + body.height

    def _top_of(self, number: int) -> list[Any]:
        """It keeps the reader's own zoom, as the FDA asks."""
        return [self._pages[number - 1][0], "XYZ", 0, self._report.sheet.paper_size[1] / POINT, None]

    def file(self, title: str) -> bytes:
        self._fonts.warn_of_gaps()
        fonts = {font.key: font.objects() for font in self._fonts.used()}
        self._resources.entries = {"Font": {key: each[0] for key, each in fonts.items()}, "ExtGState": OPACITIES}
        self._tree.entries = {"Type": "Pages", "Kids": [page[0] for page in self._pages], "Count": len(self._pages)}
        bookmarks = self._outline()
        catalog = {"Type": "Catalog", "Pages": self._tree, "Outlines": bookmarks[0], "PageMode": "UseOutlines"}
        time = f"D:{self._report.document.time.astimezone(UTC):%Y%m%d%H%M%S}Z".encode()
        info = {"Title": text_string(printable(title)), "Producer": b"fourfold", "CreationDate": time}
        shared = [self._resources, *(each for objects in fonts.values() for each in objects)]
        return pdf_bytes(PdfParts(PdfObject(catalog), PdfObject(info), self._tree, self._pages, shared, bookmarks))

    def _outline(self) -> Sequence[PdfObject]:
        root = PdfObject()
        items = [
            PdfObject({"Title": text_string(printable(title)), "Parent": root, "Dest": self._top_of(number)})
            for title, number in self._bookmarks
        ]
        for earlier, later in pairwise(items):
            earlier.entries["Next"], later.entries["Prev"] = later, earlier
        root.entries = {"Type": "Outlines", "First": items[0], "Last": items[-1], "Count": len(items)}
        return [root, *items]
