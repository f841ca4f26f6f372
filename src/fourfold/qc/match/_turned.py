"""Turns a table that has the arms down the page, where ours has them across."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from fourfold.qc._labels import key, their_keys
from fourfold.qc.match._columns import BIG_N
from fourfold.qc.match._shell import Shell
from fourfold.qc.match._terms import Terms, names_population, terms_in, without_terms
from fourfold.qc.read import PrintedColumn, PrintedPanel, PrintedRow

_Path = tuple[str, ...]


def turned(panel: PrintedPanel, shell: Shell) -> PrintedPanel | None:
    """The panel with its arms as columns. None unless each of its rows of numbers stands under one of our arms."""
    arms = {key(column.arm) for column in shell.columns if column.arm}
    rows = [row for row in panel.rows if not row.is_heading]

    def is_arm(text: str) -> bool:
        plain = BIG_N.sub("", text).strip()
        names = (shell.mapping.columns(plain), shell.mapping.labels(plain))
        return any(not arms.isdisjoint(their_keys(name)) for name in names) and not shell.has_label(plain)

    if not rows or not all(any(map(is_arm, row.path)) for row in rows):
        return None
    count = panel.label_count
    named = [column.name for column in panel.columns[1:count] if shell.has_group(column.name)]
    names = Counter(column.name for column in panel.columns)
    cells: dict[_Path, dict[_Path, str]] = defaultdict(dict)  # by our kind of row, and then by arm and statistic
    for row in rows:
        arm = next(filter(is_arm, row.path))
        inner = [text for text in row.path if text != arm and (text not in row.page_titles or shell.has_group(text))]
        counted: _Path = ()
        for at, column in enumerate(panel.columns[count:], start=count):
            above, statistic = _parted(column, has_labels=bool(inner))
            path = (*named, *inner, *above)
            if names[column.name] > 1:  # nothing tells these columns apart
                path, statistic = (*named, *inner, f"{column.name}, column {at + 1}"), ()
            if counted and terms_in(column.name) == Terms(("pct",)):
                cells[counted][arm,] += f" ({row.cells[at]})"
                continue
            cells[path][arm, *statistic] = row.cells[at]
            counted = counted if above == ("N",) else () if statistic else path
    return _panel(cells, panel)


def _parted(column: PrintedColumn, *, has_labels: bool) -> tuple[_Path, _Path]:
    """The headings that become a row's labels, and the statistic that stays over the column."""
    if has_labels and terms_in(column.name):
        return (), (column.name,)
    if names_population(column.name) or without_terms(column.name)[0].casefold().endswith(("population", "set")):
        return ("N",), ()
    return column.headings, ()


def _panel(cells: dict[_Path, dict[_Path, str]], like: PrintedPanel) -> PrintedPanel:
    headings = list(dict.fromkeys(heading for own in cells.values() for heading in own))
    rows: list[PrintedRow] = []
    above: Sequence[str] = ()
    for path, own in cells.items():
        new = (depth for depth in range(len(path) - 1) if tuple(above[: depth + 1]) != path[: depth + 1])
        rows += [PrintedRow(like.pages[0], (path[depth], *[""] * len(headings)), depth) for depth in new]
        texts = (own.get(heading, "") for heading in headings)
        rows.append(PrintedRow(like.pages[0], (path[-1] if path else "", *texts), max(len(path) - 1, 0)))
        above = path
    height = max(map(len, headings), default=0)
    columns = [PrintedColumn(each, (*each, *[""] * (height - len(each)))) for each in ((), *headings)]
    return replace(like, columns=tuple(columns), label_count=1, rows=tuple(rows), wraps=False)
