"""Matches production's rows with ours, by group and label."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from fourfold.qc._labels import TALL, key, tidy, without_continued
from fourfold.qc._numbers import holds_statistics
from fourfold.qc.match._panels import BodyRow, Panel
from fourfold.qc.match._shell import Shell
from fourfold.qc.read import Box, Page

_MOST_WRAPS = 8
_LEAST_INDENT = 0.4  # in characters
_INNER_COLUMN = 100  # the indent of a label in a second column of labels


@dataclass(frozen=True, kw_only=True)
class TheirRow:
    """`cells` go by production's column, and a heading has none. `ours` is the place of the row that it matches."""

    page: Page
    label: str
    depth: float
    cells: tuple[str, ...] = ()
    inside: bool = True
    group: str = ""
    ours: int | None = None
    repeats: bool = False  # a group that a page break cuts, named again below it


def label_columns(panel: Panel, shell: Shell) -> list[int]:
    """The columns of row labels, the groups' first: those that hold ours, or hold words and stand before the arms."""
    first_arm = min((at for at, column in enumerate(panel.columns) if column.ours is not None), default=1)
    found = {}
    free = [at for at, column in enumerate(panel.columns) if column.ours is None and not column.ignored]
    for at in free:
        texts = [row.cells[at].text for row in panel.rows if row.cells and row.cells[at].text.strip()]
        is_ours = 2 * sum(map(shell.has_label, texts)) > len(texts)
        is_worded = at < first_arm and 2 * sum(map(holds_statistics, texts)) < len(texts)
        if panel.columns[at].big_n is None and (is_ours or is_worded or (at < first_arm and not texts)):
            found[at] = 2 * sum(map(shell.has_group, texts)) > len(texts)
    return sorted(found, key=lambda at: not found[at]) or free[:1]


def matched_rows(panel: Panel, labels: list[int], shell: Shell) -> list[TheirRow]:
    rows = _unwrapped(list(_labelled(panel.rows, labels)), shell)
    rows = [row for row in rows if row.inside or shell.has_group(without_continued(row.label)[0])]
    depths = [row.depth for row in rows if row.inside]
    is_flush = not depths or max(depths) - min(depths) < _LEAST_INDENT
    matcher = _Matcher(shell, is_flush)
    matched = [matcher.match(row) for row in rows]
    # A heading that is not ours shows in the rows under it. With none under it, it is an extra row.
    parents = {row.group for row in matched}
    return [row for row in matched if row.cells or row.ours is not None or row.label not in parents]


def _labelled(rows: Sequence[BodyRow], labels: list[int]) -> Iterator[TheirRow]:
    """Where groups have a column of their own, each becomes a heading above its rows."""
    group = ""
    for row in rows:
        if row.text:
            group = key(row.text.text)
            yield TheirRow(page=row.page, label=tidy(row.text.text), depth=row.text.depth, inside=row.inside)
            continue
        texts = ["" if at in labels else tidy(cell.text) for at, cell in enumerate(row.cells)]
        outer, *inner = [row.cells[at] for at in labels] or [Box("")]
        label = next(
            (cell for cell in reversed(inner) if cell.text.strip() and key(cell.text) != key(outer.text)), None
        )
        if label and outer.text.strip() and key(outer.text) != group:
            yield TheirRow(page=row.page, label=tidy(outer.text), depth=outer.depth)
        group = key(outer.text) or group
        depth = _INNER_COLUMN if label else outer.depth
        yield TheirRow(page=row.page, label=tidy((label or outer).text), depth=depth, cells=tuple(texts) * any(texts))


def _unwrapped(rows: list[TheirRow], shell: Shell) -> list[TheirRow]:
    """Joins the lines of a wrapped label, and adds numbers that have no label to the row above."""
    joined: list[TheirRow] = []
    start = 0
    while start < len(rows):
        may_wrap = rows[start].page.wraps or len(rows[start].label) >= TALL
        length = _wrapped_length(rows[start : start + _MOST_WRAPS], shell) if may_wrap else 1
        row = _merged(rows[start : start + length])
        start += length
        if joined and joined[-1].inside and _runs_on(joined[-1], row, shell):
            joined[-1] = _merged([joined[-1], row])
        elif row.label or row.cells:
            joined.append(row)
    return joined


def _wrapped_length(lines: list[TheirRow], shell: Shell) -> int:
    """The most lines that together spell one of our labels."""
    for length in range(len(lines), 1, -1):
        window = lines[:length]
        are_apart = sum(bool(line.cells) for line in window) > 1 and shell.has_label(window[0].label)
        is_ours = window[0].label and window[-1].label and shell.has_label(" ".join(line.label for line in window))
        if is_ours and not are_apart:
            return length
    return 1


def _runs_on(above: TheirRow, row: TheirRow, shell: Shell) -> bool:
    if not row.label:
        return above.page is row.page
    is_tail = row.page.wraps and row.inside and not row.cells and bool(above.cells) and row.depth >= above.depth
    return is_tail and not shell.has_label(above.label) and not shell.has_label(row.label)


def _merged(lines: list[TheirRow]) -> TheirRow:
    if len(lines) == 1:
        return lines[0]
    cells = tuple(tidy(" ".join(parts)) for parts in zip(*(line.cells for line in lines if line.cells), strict=True))
    label = tidy(" ".join(line.label for line in lines))
    return replace(lines[0], label=label, cells=cells, inside=any(line.inside for line in lines))


class _Matcher:
    """Follows the groups down a panel. They carry over a page break."""

    def __init__(self, shell: Shell, is_flush: bool) -> None:
        self.shell, self.is_flush = shell, is_flush
        self.above: list[TheirRow] = []  # the rows that the next may stand under, outermost first
        self.taken: set[int] = set()
        self.page: Page | None = None

    def match(self, row: TheirRow) -> TheirRow:
        label, continued = without_continued(row.label)
        if continued and self.shell.find("", row.label) is None:
            row = replace(row, label=label, repeats=True)
        if row.inside and row.page is not self.page:
            self.page = row.page
            is_open_group = self.shell.has_group(label) and any(key(label) == key(up.label) for up in self.above[:1])
            row = replace(row, repeats=row.repeats or is_open_group)
        row = self.flush(row) if self.is_flush else self.indented(row)
        if row.ours is not None and row.cells:
            self.taken.add(row.ours)
        return row

    def indented(self, row: TheirRow) -> TheirRow:
        while self.above and self.above[-1].depth > row.depth - _LEAST_INDENT:
            self.above.pop()
        groups = [each.label for each in reversed(self.above)]
        groups += [""] * all(each.depth < 0 for each in self.above)  # no indent shows where a loose heading ends
        self.above.append(row)
        return self.under(groups, row)

    def flush(self, row: TheirRow) -> TheirRow:
        """With no indents, a row belongs to the last group named, unless it is one of our own outer rows."""
        group = [each.label for each in self.above]
        inner = self.shell.find(group[0], row.label) if group else None
        prefers_group = inner is not None and inner not in self.taken and bool(row.cells)
        row = self.under([*group, ""] if prefers_group else ["", *group], row)
        if row.ours is None and row.cells:
            return replace(row, group="".join(group))
        if not row.group:
            self.above = [row] if self.shell.has_group(row.label) or not row.cells else []
        return row

    def under(self, groups: list[str], row: TheirRow) -> TheirRow:
        for group in groups:
            if (place := self.shell.find(group, row.label, self.taken)) is not None:
                return replace(row, group=group, ours=place)
        return replace(row, group=groups[0])
