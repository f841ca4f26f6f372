"""Parts a file into its tables, and pairs each with one of our outputs."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from fourfold.qc._labels import Caption, caption, has_page_number, key
from fourfold.qc._numbers import holds_statistics
from fourfold.qc.read import Line, Page
from fourfold.tables import Table

PAGE_HEADER_PARTS = 3  # left, centre and right


@dataclass
class Section:
    """The lines under one table number, each with its page."""

    caption: Caption | None
    sheet: str = ""
    lines: list[tuple[Page, Line]] = field(default_factory=list)

    @property
    def has_statistics(self) -> bool:
        rows = (line for _, line in self.lines if is_row(line))
        return any(holds_statistics(cell.text) for line in rows for cell in line.cells[1:])

    @property
    def title(self) -> str:
        return f"{self.caption.kind} {self.caption.number}" if self.caption else ""


def is_row(line: Line) -> bool:
    """Whether a line has text beyond its first cell, and is not the heading of a page."""
    if line.loose or not any(cell.text.strip() for cell in line.cells[1:]):
        return False
    texts = line.texts
    if len(texts) > PAGE_HEADER_PARTS:
        return True
    return not (any(map(has_page_number, texts)) or any(caption(cell.text) for cell in line.cells[1:]))


def pieces(line: Line) -> list[str]:
    """The separate texts of a title line, which cells, line breaks, tabs or wide gaps may part."""
    return [piece.strip() for text in line.texts for piece in re.split(r"[\n\t]| {4,}", text) if piece.strip()]


def our_captions(tables: Sequence[Table]) -> dict[str, Caption]:
    """Our own numbers may be any text, and not only what looks like a number."""
    return {key(table.titles[0]): Caption(table.kind, table.number, "") for table in tables if table.titles}


def caption_of(text: str, ours: Mapping[str, Caption]) -> Caption | None:
    return ours.get(key(text)) or caption(text)


def sections(pages: Sequence[Page], ours: Mapping[str, Caption]) -> list[Section]:
    found: list[Section] = []
    for page in pages:
        starts = _starts(page, ours)
        if 0 not in starts and (not found or page.name != found[-1].sheet):
            found.append(Section(None, page.name))
        for number, line in enumerate(page.lines):
            if number in starts:
                found.append(Section(starts[number], page.name))
            found[-1].lines.append((page, line))
    return [section for section in found if any(line.texts for _, line in section.lines)]


def _starts(page: Page, ours: Mapping[str, Caption]) -> dict[int, Caption]:
    """A number heads a table if rows follow it. Any other is a footnote's, or an entry of the contents."""
    starts: dict[int, Caption] = {}
    waiting: list[tuple[int, Caption]] = []
    has_rows = False
    for number, line in enumerate(page.lines):
        if is_row(line) and not line.margin:
            if waiting:
                start, heading = waiting[-1]
                starts[start if has_rows else 0] = heading
            waiting, has_rows = [], True
        else:
            waiting += [(number, heading) for heading in _captions(line, ours)]
    return {0: waiting[0][1]} if len(waiting) == 1 and not has_rows else starts


def _captions(line: Line, ours: Mapping[str, Caption]) -> Iterator[Caption]:
    return filter(None, (caption_of(piece, ours) for piece in pieces(line)))


def number_key(number: str) -> str:
    return ".".join(part.lstrip("0") for part in re.split(r"[-_.]", key(number)))
