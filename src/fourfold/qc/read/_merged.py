"""Puts numbers on the row that they belong to, where PROC TABULATE merges them with the heading above."""

from fourfold.qc._numbers import holds_statistics
from fourfold.qc.read._pages import Line


def with_numbers_lowered(lines: list[Line]) -> list[Line]:
    """TABULATE stores the first category's numbers in the heading's row, in cells that reach down over both:

        Age Category | 63 | 20.9            Age Category |    |
        <65 days     |    |         ->      <65 days     | 63 | 20.9

    A p-value that is merged over several rows stays, since those rows have numbers of their own.
    """
    lines = list(lines)
    for at in range(1, len(lines)):
        above, line = lines[at - 1], lines[at]
        if not line.merged or line.header or above.header or not line.texts:
            continue
        first = len(line.cells)
        while first - 1 in line.merged:
            first -= 1
        tall = {
            cell.left: cell for cell in above.cells if first < len(line.cells) and cell.left >= line.cells[first].left
        }
        moved = sum(holds_statistics(cell.text) for cell in tall.values())
        own = [cell.text.strip() for cell in line.cells[1:first] if holds_statistics(cell.text)]
        if moved > len(own) and all(text.isdigit() for text in own):  # an inner category may be a whole number
            lines[at] = line._replace(cells=(*line.cells[:first], *tall.values()))
            lines[at - 1] = above._replace(
                cells=tuple(cell._replace(text="") if cell.left in tall else cell for cell in above.cells)
            )
    return lines
