"""A document as RTF: one file an output, and a combined file with contents. Each output is laid out once."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from fourfold.render._formats import RenderJob
from fourfold.render.rtf._markup import RtfTemplates, ascii_bytes
from fourfold.render.paged._pages import ContentsEntry, RtfPage, contents_pages, drawn_pages, table_pages
from fourfold.render.rtf._style import edge, house_sheet, with_room_for
from fourfold.tables import Document, Figure, Paper, Table

_MANY_PAGES = 9999  # stands for the page numbers while a header or footer is measured


class _Part(NamedTuple):
    """An output or the contents. Its pages are numbered from 1, and so are those of its `entries`."""

    name: str
    page_header: str
    titles: tuple[str, ...]
    sheet: Paper
    bookmark: str
    body: str = ""
    pages: int = _MANY_PAGES
    entries: tuple[ContentsEntry, ...] = ()


class _Section(NamedTuple):
    sheet: Paper
    header: str
    footer: str
    body: str


def rtf_files(job: RenderJob) -> dict[str, bytes]:
    files = render_rtf(job.document, templates=job.templates)
    return {name: content for name, content in files.items() if not (job.alone and name == "report.rtf")}


def render_rtf(document: Document, *, templates: Path | None = None) -> dict[str, bytes]:
    """Each output's `rtf/NAME.rtf`, and the combined `report.rtf`."""
    writer = _Writer(document, RtfTemplates(templates))
    outputs = [writer.output(each, f"output{place}") for place, each in enumerate(document.by_name().values(), 1)]
    files = {
        f"rtf/{part.name}.rtf": writer.file(" ".join(part.titles) or part.name, [writer.section(part)])
        for part in outputs
    }
    entries = [entry._replace(page=before + entry.page) for before, part in _in_turn(outputs) for entry in part.entries]
    sections = [writer.section(part, before + 1) for before, part in _in_turn([writer.contents(entries), *outputs])]
    return files | {"report.rtf": writer.file(document.title, sections, combined=True)}


def _in_turn(parts: Sequence[_Part]) -> Iterator[tuple[int, _Part]]:
    """Each part, with the number of pages before it."""
    before = 0
    for part in parts:
        yield before, part
        before += part.pages


class _Writer:
    def __init__(self, document: Document, templates: RtfTemplates) -> None:
        self._document, self._templates = document, templates
        self._sheet = house_sheet(templates, document.paper)

    def output(self, printed: Sequence[Table | Figure], bookmark: str) -> _Part:
        """An output's table and figures."""
        part = self._begun(printed[0].name, printed[0].page_header, printed[0].titles, bookmark)
        pages: list[RtfPage] = []
        entries: list[ContentsEntry] = []
        for each in printed:
            if isinstance(each, Table):
                own = list(table_pages(each, part.sheet, self._templates))
            else:
                own = list(drawn_pages(each, part.sheet, self._templates))
            if own:
                suffix = {0: "", 1: "_figure"}.get(len(entries), f"_figure{len(entries)}")
                entries.append(_entry(each, len(pages) + 1, bookmark + suffix))
            pages += own
        return self._finished(part._replace(entries=tuple(entries)), pages)

    def contents(self, entries: Sequence[ContentsEntry]) -> _Part:
        page_header = next((each.page_header for each in self._document.outputs), self._document.title)
        part = self._begun("contents", page_header, ("Contents",), "contents")
        return self._finished(part, list(contents_pages(entries, part.titles, part.sheet, self._templates)))

    def section(self, part: _Part, first: int | None = None) -> _Section:
        """`first` is where the part begins in the combined file.

        There its page count is a reference to its last page, since LibreOffice has no SECTIONPAGES field.
        """
        variables = {
            "name": part.name,
            "page_header": part.page_header,
            "titles": part.titles,
            "study": self._document.title,
            "time": self._document.time,
            "sheet": part.sheet,
            "count": part.pages,
            "count_field": f"PAGEREF {part.bookmark}_end" if first else "NUMPAGES",
            "first": first,
            "last": first and first + part.pages - 1,
        }
        header, footer = (self._templates.render(name, **variables) for name in ("header.rtf", "footer.rtf"))
        return _Section(part.sheet, header, footer, part.body)

    def file(self, title: str, sections: Sequence[_Section], *, combined: bool = False) -> bytes:
        rtf = self._templates.render(
            "document.rtf",
            title=" ".join(title.split()),
            sections=sections,
            combined=combined,
            sheet=self._sheet,
            header_edge=edge(self._sheet.top),
            footer_edge=edge(self._sheet.bottom),
        )
        return ascii_bytes(rtf)

    def _begun(self, name: str, page_header: str, titles: tuple[str, ...], bookmark: str) -> _Part:
        part = _Part(name, page_header, titles, self._sheet, bookmark)
        samples = [self.section(part), self.section(part, _MANY_PAGES)]
        sheet = with_room_for([each.header for each in samples], [each.footer for each in samples], self._sheet)
        return part._replace(sheet=sheet)

    def _finished(self, part: _Part, pages: list[RtfPage]) -> _Part:
        bookmarks = [(entry.page, entry.bookmark) for entry in part.entries] + [(len(pages), f"{part.bookmark}_end")]
        body = self._templates.render("page.rtf", pages=pages, bookmarks=bookmarks)
        return part._replace(body=body, pages=len(pages))


def _entry(printed: Table | Figure, page: int, bookmark: str) -> ContentsEntry:
    """The titles are the line with the number, if there is one, the title and the population."""
    titles = printed.titles or (printed.name,)
    numbered = len(titles) > 1 and bool(printed.number) and printed.number in titles[0]
    title, *others = titles[numbered:] or [""]
    return ContentsEntry(
        titles[0] if numbered else "", " ".join([title, *(f"({other})" for other in others)]), page, bookmark
    )
