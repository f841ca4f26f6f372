"""Matches the columns of a printed table, joins the panels that have the same, and finds the row labels."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise

from fourfold.qc._labels import key, tidy
from fourfold.qc._numbers import count_numbers, holds_statistics
from fourfold.qc.match._columns import BIG_N, ColumnMatcher, TheirColumn, column_of
from fourfold.qc.match._mapping import headings_of
from fourfold.qc.match._shell import Shell
from fourfold.qc.match._terms import Terms, terms_in, without_terms
from fourfold.qc.read import PrintedPanel, PrintedRow

_COUNT = re.compile("[0-9]{1,9}")
_DECIMALS = re.compile(r"\.\d")
SORT_KEY = "a sort key"


@dataclass
class Panel:
    """The rows of all the pages that show the same columns. A table too wide for a page has several.

    `headers` has each printing of the columns that differs, with its first page. `labels` are the places of the
    columns that name the rows, outermost first, and `size` that of a column of big Ns among them.
    """

    columns: list[TheirColumn]
    wraps: bool
    headers: list[tuple[int, list[TheirColumn]]] = field(default_factory=list)
    rows: list[PrintedRow] = field(default_factory=list)
    labels: list[int] = field(default_factory=list)
    size: int | None = None
    is_turned: bool = False

    def texts(self, at: int) -> list[str]:
        return [row.cells[at] for row in self.rows if row.cells[at]]


def panels_of(
    printed: Collection[PrintedPanel], matcher: ColumnMatcher, sort_keys: Collection[str] = ()
) -> list[Panel]:
    panels: dict[object, Panel] = {}
    for each in printed:
        own = _matched(each, matcher, sort_keys)
        identity = tuple((column.ours, column.terms) if column.ours else key(column.name) for column in own.columns)
        panel = panels.setdefault(identity, own)
        if panel is not own:
            panel.headers += own.headers
            panel.rows = sorted([*panel.rows, *own.rows], key=lambda row: row.page)
    for panel in panels.values():
        if not matcher.shell.is_listing:
            panel.labels = _label_columns(panel, matcher.shell)
    return list(panels.values())


def _matched(printed: PrintedPanel, matcher: ColumnMatcher, sort_keys: Collection[str]) -> Panel:
    shell = matcher.shell
    lines, rows = _with_whole_header(printed, shell)
    columns = [column_of(own, shell) for own in lines]
    panel = Panel(columns, printed.wraps, [(printed.pages[0], columns)], rows)
    for at in reversed(range(1, len(columns))):
        if _continues(columns[at], columns[at - 1], panel.texts(at), shell):
            _join(panel, at)
    if _is_counter(panel, shell):
        del columns[0]
        panel.rows = [_without_first(row) for row in panel.rows]
    stub = printed.label_count if len(columns) == len(lines) and not shell.is_listing else 0
    panel.size = next((at for at in range(1, stub - 1) if columns[at].name == "N"), None)
    # The heading over the row labels may read as one of ours, as `Total` and `n (%)` can.
    is_stub = [not shell.is_listing and at == 0 and _is_worded(panel.texts(0)) for at in range(len(columns))]
    matcher.match([column for at, column in enumerate(columns) if not is_stub[at] and at != panel.size])
    _match_unheaded(panel, shell)
    for column in columns:
        if not column.ours and column.ignored is None and column.path[:1] and column.path[0] in sort_keys:
            column.ignored = SORT_KEY
    return panel


def _match_unheaded(panel: Panel, shell: Shell) -> None:
    """With the arms as rows, our one column of their numbers has no heading."""
    ours = [at for at, column in enumerate(shell.columns) if not headings_of(column)]
    unheaded = (at for at, column in enumerate(panel.columns) if at and not column.path)
    theirs = [at for at in unheaded if any(map(count_numbers, panel.texts(at)))]
    if len(ours) == len(theirs) == 1 and not shell.is_listing:
        panel.columns[theirs[0]].ours = (ours[0],)


def _with_whole_header(printed: PrintedPanel, shell: Shell) -> tuple[list[list[str]], list[PrintedRow]]:
    """Each column's lines, and the body. Unmarked headers may go on with a row such as `n (%)`, on every page."""
    lines = [list(column.lines or column.headings) for column in printed.columns]
    height = max(map(len, lines), default=0)
    lines = [[""] * (height - len(own)) + own for own in lines]
    rows: list[PrintedRow] = []
    seen: set[tuple[str, ...]] = set()
    for row in printed.rows:
        if row.cells in seen:
            continue
        if not rows and not shell.is_listing and _is_header(row, shell):
            seen.add(row.cells)
            lines = [[*own, text] for own, text in zip(lines, row.cells, strict=True)]
        else:
            rows.append(row)
    return lines, rows


def _is_header(row: PrintedRow, shell: Shell) -> bool:
    first, texts = row.cells[0], [text for text in row.cells[1:] if text]
    if shell.has_label(first) or shell.has_label(BIG_N.sub("", first)):
        return False
    is_stub = bool(first) and key(first) in key("".join(shell.table.stub))
    words = (BIG_N.sub("", text).strip() for text in texts)
    return (is_stub or bool(texts)) and all(not text or terms_in(text) or key(text) in shell.headings for text in words)


def _continues(column: TheirColumn, previous: TheirColumn, texts: list[str], shell: Shell) -> bool:
    """One cell may be split in two, as `n` and `(%)`, or to align its numbers under one heading."""
    if shell.is_listing or not previous.path or not column.path or key(column.path[-1]) in shell.headings:
        return False
    if column.lines == previous.lines and column.sizes == previous.sizes:
        return bool(texts) and all(text[0] in "([." for text in texts)
    own, before = (without_terms(each.path[-1])[1] or Terms(()) for each in (column, previous))
    whose = [[text for text in each.path[:-1] if not terms_in(text)] for each in (column, previous)]
    is_percentage = own.names == ("pct",) and before.names in (("n",), ("n", "denominator"))
    return is_percentage and (not whose[0] or not whose[1] or set(whose[0]) <= set(whose[1]))


def _join(panel: Panel, at: int) -> None:
    column, previous = panel.columns.pop(at), panel.columns[at - 1]
    if column.lines != previous.lines:
        last = max(place for place, text in enumerate(previous.lines) if text)
        previous.lines = [own or other for own, other in zip(previous.lines, column.lines, strict=True)]
        previous.lines[last] += " (%)"
        previous.sizes = previous.sizes or column.sizes

    def joined(cells: tuple[str, ...]) -> tuple[str, ...]:
        gap = "" if _DECIMALS.match(cells[at]) and cells[at - 1][-1:].isdigit() else " "
        return (*cells[: at - 1], tidy(cells[at - 1] + gap + cells[at]), *cells[at + 1 :])

    panel.rows = [replace(row, cells=joined(row.cells)) for row in panel.rows]


def _is_counter(panel: Panel, shell: Shell) -> bool:
    """Whether the first column only numbers the rows, as R, pandas and PROC PRINT do."""
    texts, first = panel.texts(0), panel.columns[0]
    if len(panel.columns) < 3 or first.sizes or key(first.name) not in ("", "obs") or key(first.name) in shell.headings:
        return False
    if not texts or not all(map(_COUNT.fullmatch, texts)) or all(map(shell.has_label, texts)):
        return False
    return all(int(a) < int(b) for a, b in pairwise(texts))


def _without_first(row: PrintedRow) -> PrintedRow:
    return replace(row, cells=row.cells[1:], depth=0)


def _is_worded(texts: list[str]) -> bool:
    return 2 * sum(map(holds_statistics, texts)) < len(texts)


def _label_columns(panel: Panel, shell: Shell) -> list[int]:
    """The groups' come first. They hold our labels, or hold words and stand before the arms."""
    first_arm = min((at for at, column in enumerate(panel.columns) if column.ours), default=len(panel.columns))
    free = [at for at, each in enumerate(panel.columns) if not each.ours and each.ignored is None and at != panel.size]

    def found() -> Iterator[tuple[bool, int]]:
        for at in (at for at in free if not panel.columns[at].sizes):
            texts = panel.texts(at)
            is_ours = 2 * sum(map(shell.has_label, texts)) > len(texts)
            if is_ours or (at < first_arm and (_is_worded(texts) or not texts or any(map(shell.has_label, texts)))):
                yield at > first_arm and 2 * sum(map(shell.has_group, texts)) <= len(texts), at

    places = [at for _, at in sorted(found())] or free[:1]
    between = [at for at in free if places and at < min(places[-1], first_arm) and at > places[0]]
    return sorted({*places, *between}) if between else places
