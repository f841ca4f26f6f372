"""Parts a file into its tables, by their numbers or their titles."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from fourfold.qc._labels import Caption, caption, has_page_number, is_page_furniture, key, without_continued
from fourfold.qc._numbers import holds_statistics, is_footer
from fourfold.qc.read._pages import Line, Page

PAGE_HEADER_PARTS = 3  # left, centre and right
_MOST_FOOTNOTES = 12  # lines that may run over on to a page of their own
_SAMPLE = 100  # lines
_PAGE_HEADER = re.compile(
    r"^(?:protocol|study)(?: no\.?| number| id)?:? ?[\w-]*\d[\w-]*$|^(?:sponsor|program)\w* ?:|^(?:draft|final)$"
    r"|confidential|cut.?off date|data cut|^the sas system$"
    r"|\b(?:inc|ltd|llc|plc|gmbh|(?-i:AG|S\.A)|corp|corporation)\.?$"
    r"|\b(?:pharma|pharmaceuticals?|therapeutics|biotech|biosciences?)$",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r"^\s*(?:\^\{|[\[({]\w{1,2}[\])}]|[*†‡§¶#])|\w{3}\)?\.\s*$")
_CONTENTS_ENTRY = re.compile(r"(?: {4}|\.{3} ?)\d{1,4}$")  # it ends with a page number
_GROUP_TITLE = re.compile(r"\w ?[:=] ?\S")  # as in `Parameter: Sodium`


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
    if len(texts) > 1 and texts[-1].strip().isdigit() and (caption(texts[0]) or is_page_header(texts[0])):
        return False  # a title, and a bare page number
    return not (any(map(has_page_number, texts)) or any(caption(cell.text) for cell in line.cells[1:]))


def is_page_header(text: str) -> bool:
    """Whether a text above a table names the study, the sponsor or the run, and so is no title."""
    return bool(_PAGE_HEADER.search(text.strip())) or is_page_furniture(text)


def is_footnote(line: Line) -> bool:
    """Whether a line begins with a mark or a word such as `Note:`, or ends as a sentence does."""
    return is_footer(line.texts) or bool(_FOOTNOTE.search(" ".join(line.texts)))


def pieces(line: Line) -> list[str]:
    """The separate texts of a title line, which cells, line breaks, tabs or wide gaps may part."""
    return [piece.strip() for text in line.texts for piece in re.split(r"[\n\t]| {4,}", text) if piece.strip()]


def caption_of(text: str, ours: Mapping[str, Caption]) -> Caption | None:
    return ours.get(key(text)) or caption(text)


def sections(pages: Sequence[Page], ours: Mapping[str, Caption]) -> list[Section]:
    found: list[Section] = []
    for page in pages:
        starts = _starts(page, ours)
        if 0 not in starts and (not found or page.name != found[-1].sheet or _is_other_matter(page, found[-1])):
            found.append(Section(None, page.name))
        for number, line in enumerate(page.lines):
            if number in starts:
                found.append(Section(starts[number], page.name))
            found[-1].lines.append((page, line))
    parts = (part for section in found for part in ([section] if section.caption else _by_title(section)))
    return [section for section in parts if any(line.texts for _, line in section.lines)]


def _is_other_matter(page: Page, section: Section) -> bool:
    """Whether a page of a PDF or a listing, which has no table number, holds something else than more of the table."""
    if not (page.wraps and section.caption):
        return False
    rows = [line for line in page.lines if is_row(line)]
    if not rows:
        return sum(bool(line.texts) for line in page.lines) > _MOST_FOOTNOTES
    earlier = [line for _, line in (*section.lines[:_SAMPLE], *section.lines[-_SAMPLE:]) if is_row(line)]
    known = {tuple(line.texts) for line in earlier} | {(line.cells[0].text,) for line in earlier}
    # It goes on with no headers, or with the same headers, or with other columns of the same rows.
    is_headless = earlier and len(rows[0].cells) == len(earlier[-1].cells) and not rows[0].header
    repeats = sum((line.cells[0].text,) in known for line in rows if line.cells[0].text)
    return not (is_headless or tuple(rows[0].texts) in known or 2 * repeats >= len(rows))


def _by_title(section: Section) -> Iterator[Section]:
    """Tables with no numbers are told apart by the titles above their column headers."""
    lines = section.lines
    start, after_row = 0, 0
    titles: list[str] = []
    first_row = next((line for _, line in lines if is_row(line) and not line.margin), Line(()))
    for at, (page, line) in enumerate(lines):
        if not is_row(line) or line.margin:
            continue
        is_header = line.header or not any(holds_statistics(cell.text) for cell in line.cells[1:])
        if at > after_row and is_header:
            is_new_page = after_row == 0 or lines[after_row - 1][0] is not page
            between = [n for n in range(after_row, at) if lines[n][0] is page]
            notes = [] if is_new_page else [n for n in between if lines[n][1].texts and is_footnote(lines[n][1])]
            between = [n for n in between if n > max(notes, default=-1)]
            own = _titles([lines[n][1] for n in between])
            # Within a page, a line above a row of words may be only a group's heading.
            is_sure = is_new_page or line.header or not line.cells[0].text.strip() or line.texts == first_row.texts
            if own and titles and is_sure and not set(own) <= set(titles):
                yield Section(None, section.sheet, lines[start : between[0]])
                start, titles = between[0], own
            titles = titles or own
        after_row = at + 1
    yield Section(None, section.sheet, lines[start:])


def _titles(lines: list[Line]) -> list[str]:
    texts = (without_continued(piece)[0] for line in lines for piece in pieces(line))
    return [key(text) for text in texts if not (text.isdigit() or is_page_header(text) or _GROUP_TITLE.search(text))]


def _starts(page: Page, ours: Mapping[str, Caption]) -> dict[int, Caption]:
    """A number heads a table if rows follow it. Any other is a footnote's, or an entry of the contents."""
    entries = [text for line in page.lines if line.loose for text in line.texts if _CONTENTS_ENTRY.search(text)]
    if page.wraps and len({heading.number for text in entries if (heading := caption(text))}) > 2:
        return {}
    starts: dict[int, Caption] = {}
    waiting: list[tuple[int, Caption]] = []
    has_rows = False
    for number, line in enumerate(page.lines):
        if is_row(line) and not line.margin:
            if waiting:
                start, heading = waiting[-1]
                starts[start if has_rows else 0] = heading
            waiting, has_rows = [], True
        elif not (page.wraps and number and _ends_sentence(page.lines[number - 1], line)):
            waiting += [(number, heading) for heading in _captions(line, ours)]
    return {0: waiting[0][1]} if len(waiting) == 1 and not has_rows else starts


def _ends_sentence(above: Line, line: Line) -> bool:
    """Whether a line such as `Table 14.1.` is only where a sentence wrapped."""
    before, text = " ".join(above.texts), " ".join(line.texts)
    return (
        above.loose and len(before.split()) >= 8 and (before[-1].islower() or before[-1] == ",") and text.endswith(".")
    )


def _captions(line: Line, ours: Mapping[str, Caption]) -> Iterator[Caption]:
    return filter(None, (caption_of(piece, ours) for piece in pieces(line)))
