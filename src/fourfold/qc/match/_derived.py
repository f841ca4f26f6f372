"""Numbers that production may print and we do not, but that follow from ours: denominators and sizes."""

from dataclasses import replace

from fourfold.analysis import MISSING
from fourfold.qc.match._rows import RowMatch, categories_of
from fourfold.qc.match._shell import Branch, Shell
from fourfold.results import Result
from fourfold.tables import Cell


def derived(like: Result, statistic: str, value: float, row: str | None = None) -> Result:
    """A whole number at the address of another result, or on another `row` of its group."""
    row = like.row if row is None else row
    return replace(like, row=row, statistic=statistic, value=float(value), text=f"{value:.0f}", method="", level=None)


def behind(cell: Cell) -> dict[str, Result]:
    """The denominator of a cell's percentage, and the number of values behind its mean."""
    sizes = {"denominator": cell.denominator and cell.denominator.size, "n": cell.sample_size}
    return {name: derived(cell.results[0], name, size) for name, size in sizes.items() if size is not None}


def sizes_for(match: RowMatch, column: int, shell: Shell) -> dict[str, Result]:
    """The count and the percentage of a row `N`, `n` or `Total`."""
    big_n = shell.big_n(column)
    if match.kind == "population":
        return {"n": big_n, "pct": derived(big_n, "pct", 100)} if big_n else {}
    assert match.ours is not None
    return category_sizes(match.ours, column, match.row.label, big_n=big_n, is_total=match.kind == "total")


def category_sizes(
    group: Branch, column: int, label: str, *, big_n: Result | None = None, is_total: bool = False
) -> dict[str, Result]:
    """How many subjects have a known category or, for a total, what the categories' percentages are of."""
    cells = [row.cells[column] for row in categories_of(group)]
    counts = [result for cell in cells for result in cell.results if result.statistic == "n"]
    if not counts:
        return {}
    first, of = counts[0], cells[0].denominator
    whole = of.size if of else sum(each.value or 0 for each in counts)
    size = whole if is_total else sum(each.value or 0 for each in counts if not _is_missing(each))
    count = big_n if is_total and big_n and big_n.value == size else derived(first, "n", size, label)
    percent = 100 * size / whole if whole else 0
    return {"n": count, "pct": replace(derived(first, "pct", percent, label), text=f"{percent:.1f}")}


def _is_missing(count: Result) -> bool:
    """A results file of version 1 has no paths, and always calls that category the same."""
    return not count.row_path[-1].value if count.row_path else count.row == MISSING
