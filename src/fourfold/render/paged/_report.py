"""A document laid out on pages, in the type, margins, header and footer that the RTF templates set."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from fourfold.render.paged._pages import ContentsEntry, ReportPage, contents_entry, contents_pages, pages_of
from fourfold.render.rtf._markup import RtfTemplates
from fourfold.render.rtf._style import house_sheet, with_room_for
from fourfold.tables import Document, Figure, Paper, Table

_MANY_PAGES = 9999  # stands for the page numbers while a header or footer is measured


class PagedPart(NamedTuple):
    """An output or the contents. Its pages are numbered from 1, and so are those of its `entries`."""

    name: str
    page_header: str
    titles: tuple[str, ...]
    sheet: Paper
    bookmark: str
    pages: Sequence[ReportPage] = ()
    entries: Sequence[ContentsEntry] = ()


class PagedReport:
    def __init__(self, document: Document, templates: Path | None) -> None:
        self.document, self.templates = document, RtfTemplates(templates)
        self.sheet = house_sheet(self.templates, document.paper)

    @cached_property
    def outputs(self) -> list[PagedPart]:
        return [self._output(each, f"output{place}") for place, each in enumerate(self.document.by_name().values(), 1)]

    def combined(self) -> Iterator[tuple[PagedPart, int]]:
        """The contents and each output, with the number of its first page in the file."""
        entries = [
            entry._replace(page=first - 1 + entry.page)
            for part, first in _in_turn(self.outputs)
            for entry in part.entries
        ]
        part = self.empty_contents()
        return _in_turn([part._replace(pages=list(contents_pages(entries, part.titles, part.sheet))), *self.outputs])

    def empty_contents(self) -> PagedPart:
        page_header = next((each.page_header for each in self.document.outputs), self.document.title)
        return self.empty_part("contents", page_header, ("Contents",), "contents")

    def empty_part(self, name: str, page_header: str, titles: tuple[str, ...], bookmark: str) -> PagedPart:
        """A part with no pages yet, whose margins have room for its header and footer."""
        part = PagedPart(name, page_header, titles, self.sheet, bookmark)
        headers, footers = zip(self.margins(part), self.margins(part, _MANY_PAGES), strict=True)
        return part._replace(sheet=with_room_for(headers, footers, self.sheet))

    def margins(self, part: PagedPart, first: int | None = None) -> tuple[str, str]:
        """The page header and footer, as RTF. `first` is where the part begins in the combined file.

        There its page count is a reference to its last page, since LibreOffice has no SECTIONPAGES field.
        """
        count = len(part.pages) or _MANY_PAGES
        variables = {
            "name": part.name,
            "page_header": part.page_header,
            "titles": part.titles,
            "study": self.document.title,
            "time": self.document.time,
            "sheet": part.sheet,
            "count": count,
            "count_field": f"PAGEREF {part.bookmark}_end" if first else "NUMPAGES",
            "first": first,
            "last": first and first + count - 1,
        }
        return self.templates.render("header.rtf", **variables), self.templates.render("footer.rtf", **variables)

    def _output(self, printed: Sequence[Table | Figure], bookmark: str) -> PagedPart:
        first = printed[0]
        part = self.empty_part(first.name, first.page_header, first.titles, bookmark)
        pages: list[ReportPage] = []
        entries: list[ContentsEntry] = []
        for each in printed:
            own = pages_of(each, part.sheet)
            if own or each is first:  # a figure with nothing to draw has a page only where it is all of its output
                suffix = {0: "", 1: "_figure"}.get(len(entries), f"_figure{len(entries)}")
                entries.append(contents_entry(each, len(pages) + 1, bookmark + suffix))
                pages += own or [ReportPage(part.sheet, each.titles, None, each.footnotes)]
        return part._replace(pages=pages, entries=entries)


def _in_turn(parts: Sequence[PagedPart]) -> Iterator[tuple[PagedPart, int]]:
    first = 1
    for part in parts:
        yield part, first
        first += len(part.pages)
