"""Finds each printing of a table's column headers, and tells its rows from its titles and footnotes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from fourfold.qc._labels import caption, key, narrow, same_label, their_keys, tidy
from fourfold.qc._numbers import holds_statistics, is_footer
from fourfold.qc.match._columns import BIG_N, heading_of, with_big_n
from fourfold.qc.match._shell import Shell
from fourfold.qc.read import Line, Page, Unreadable
from fourfold.qc.read._sections import PAGE_HEADER_PARTS, is_row

Placed = tuple[Page, Line]

_BARE_SIZE = re.compile(r"\(?(\d+)\)?")
_RESULT_START = re.compile(r"[(<>-]?(?:\d+(?:\.\d+)?|x+(?:\.x+)?)%?(?: ?[(\[,]|$)", re.IGNORECASE)  # or a shell's xx.x
_DEFINITION = re.compile(r"\W*[^\W\d]+ [^\W\d]+ [^\W\d]")  # as in the footnote `N | Number of subjects`
_MOST_HEADER_ROWS = 12
MOST_COLUMNS = 200


@dataclass
class Block:
    """One printing of the column headers, with the lines above it and the rows below."""

    page: Page
    above: list[Line]
    header: list[Line]
    body: list[tuple[Page, Line, bool]] = field(default_factory=list)


def blocks_of(lines: Sequence[Placed], shell: Shell) -> list[Block]:
    lines = [(page, line) for page, line in lines if line.texts]
    blocks: list[Block] = []
    waiting: list[Placed] = []  # the text since the last row of data
    number = 0
    while number < len(lines):
        page, line = lines[number]
        if header := _header_at(lines, number, shell, is_first=not blocks):
            blocks.append(Block(page, [line for on, line in waiting if on is page], header))
            _put_text(waiting, blocks, shell)
            waiting, number = [], number + len(header)
            continue
        if blocks and _is_data(line, blocks[-1], shell):
            unbroken = all(on is page and not caption(text.texts[0]) for on, text in waiting)
            blocks[-1].body += [(on, text, unbroken and not text.loose) for on, text in waiting]
            blocks[-1].body.append((page, line, True))
            waiting = []
        else:
            waiting.append((page, line))
        number += 1
    if not blocks:
        raise Unreadable("No column headers were found.")
    blocks[-1].body += [(page, line, False) for page, line in waiting]
    return blocks


def _put_text(waiting: list[Placed], blocks: list[Block], shell: Shell) -> None:
    """Text between two blocks ends the first, but a group's name just above the headers begins the second."""
    for page, line in waiting:
        begins = len(blocks) == 1 or (page is blocks[-1].page and page is not blocks[-2].page)
        if len(blocks) == 1 and is_row(line) and any(holds_statistics(cell.text) for cell in line.cells[1:]):
            blocks[-1].body.append((page, line, not line.margin and shell.has_label(line.texts[0])))
        else:
            blocks[-1 if begins else -2].body.append((page, line, False))


def _is_data(line: Line, block: Block, shell: Shell) -> bool:
    if not is_row(line) or line.margin:
        return False
    as_wide = len(line.cells) >= max(len(each.cells) for each in block.header)
    if shell.is_listing:
        return len(line.texts) > PAGE_HEADER_PARTS or (as_wide and not is_footer(line.texts))
    if any(shell.has_label(text) for text in line.texts[:2]):
        return as_wide or not _DEFINITION.match(line.texts[-1])
    if is_footer(line.texts):
        return False
    begins_as_result = any(_RESULT_START.match(cell.text.strip()) for cell in line.cells[1:])
    return _has_statistics(line) or (as_wide and (len(line.texts) > 2 or begins_as_result))


def _has_statistics(line: Line) -> bool:
    return any(holds_statistics(cell.text) for cell in line.cells[1:])


def _is_heading(text: str, shell: Shell) -> bool:
    """Whether a cell holds a big N, or all or part of one of our headings."""
    heading = tidy(text) if shell.is_listing else heading_of(with_big_n(text, shell))
    if not heading or (BIG_N.search(narrow(text)) and not shell.is_listing):
        return True
    keys = their_keys(shell.mapping.columns(heading))
    whole = not shell.headings.isdisjoint(keys) or heading.upper() in shell.variables
    return whole or any(len(keys[-1]) > 2 and keys[-1] in ours for ours in shell.headings)


def _may_head(line: Line, shell: Shell) -> bool:
    """Whether a row may be one of the column headers."""
    if not is_row(line) or (len(line.texts) == 1 and any(same_label(line.texts[0], t) for t in shell.table.titles)):
        return False
    if shell.is_listing:
        return line.header or 2 * sum(_is_heading(text, shell) for text in line.texts) > len(line.texts)
    if not _has_statistics(line):
        return line.header or not shell.has_label(line.cells[0].text) or _names_columns(line, shell)
    labelled = any(shell.has_label(text) for text in line.texts[:2])
    return not labelled and (line.header or all(key(text) in shell.headings for text in line.texts[1:]))


def _names_columns(line: Line, shell: Shell) -> bool:
    return is_row(line) and any(_is_heading(cell.text, shell) for cell in line.cells[1:] if cell.text.strip())


def _header_at(lines: Sequence[Placed], start: int, shell: Shell, *, is_first: bool) -> list[Line]:
    """The rows of column headers that begin here, or none."""
    page, first = lines[start]
    run: list[Line] = []
    for on, line in lines[start : start + _MOST_HEADER_ROWS]:
        is_stub_heading = line.header and len(line.cells) > 1 and _is_stub_heading(line, shell, follows=bool(run))
        if on is not page or not (is_stub_heading or _may_head(line, shell)):
            break
        run.append(line)
    if not any(map(is_row, run)):
        return []
    sure = [at for at, line in enumerate(run) if line.header or _names_columns(line, shell)]
    following = [line for _, line in lines[start + len(run) : start + len(run) + _MOST_HEADER_ROWS]]
    if sure:
        run = run[: sure[-1] + 1]
        if first.margin and not any(line.margin and _names_columns(line, shell) for line in run):
            return []  # titles, set in a table in the page's header
    elif first.margin != run[-1].margin or not (is_first and _heads_data(following)):
        return []
    if max(len(line.cells) for line in run) > MOST_COLUMNS:
        raise Unreadable(f"The table has more than {MOST_COLUMNS} columns.")
    below = [line for _, line in lines[start + len(run) : start + len(run) + 1]]
    return run + [more for line in below if (more := _as_stub(line, shell) or _as_big_n(line, run, shell))]


def _as_stub(line: Line, shell: Shell) -> Line | None:
    """A row with only our heading of the row labels, which pandas puts under the other headers."""
    text = line.cells[0].text
    is_alone = len(line.cells) > 1 and line.texts == [text]
    return line if is_alone and key(text) in map(key, shell.table.stub) and not shell.has_label(text) else None


def _is_stub_heading(line: Line, shell: Shell, *, follows: bool) -> bool:
    """Whether a header row has only the heading of the row labels. One that comes first may be a title."""
    text = line.cells[0].text
    is_ours = any(key(text) in key(heading) for heading in shell.table.stub)
    return line.texts == [text] and (follows or is_ours)


def _heads_data(following: list[Line]) -> bool:
    """Whether statistics come next, so that even headings which are all unknown to us are the headers."""
    for line in following:
        if line.loose or caption(line.texts[0]):
            return False
        if is_row(line):
            return _has_statistics(line)
    return False


def _as_big_n(line: Line, header: list[Line], shell: Shell) -> Line | None:
    """A row of bare sizes under the headers, such as `N | 86 | 84`, written as big Ns."""
    sizes = [narrow(cell.text) for cell in line.cells[1:] if cell.text.strip()]
    has_big_n = any(BIG_N.search(narrow(text)) for each in header for text in each.texts)
    is_bare = key(line.cells[0].text) in ("", "n") and sizes and all(map(_BARE_SIZE.fullmatch, sizes))
    if shell.is_listing or has_big_n or not is_bare or shell.find("", line.cells[0].text) is not None:
        return None
    cells = [cell._replace(text=_BARE_SIZE.sub(r"N=\1", narrow(cell.text))) for cell in line.cells[1:]]
    return line._replace(cells=(line.cells[0]._replace(text=""), *cells))
