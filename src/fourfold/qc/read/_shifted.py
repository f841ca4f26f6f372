"""Lines up the pages of a worksheet that were pasted one below another, each starting in another column."""

from fourfold.qc.read._pages import Line
from fourfold.qc.read._sections import is_row


def unshifted(lines: list[Line]) -> list[Line]:
    """The titles and the first row of headers are printed again on each page, and so show how far it has moved."""
    anchors: dict[tuple[str, ...], float] = {}
    for line in (line for line in lines if line.texts):
        anchors.setdefault(tuple(line.texts), _start(line))
        if is_row(line):
            break
    shifts: list[float] = []
    for line in lines:
        anchor = anchors.get(tuple(line.texts))
        shifts.append(_start(line) - anchor if anchor is not None else shifts[-1] if shifts else 0)
    if not any(shifts):
        return lines
    moved = [
        line._replace(cells=tuple(box._replace(left=box.left - by, right=box.right - by) for box in line.cells))
        for line, by in zip(lines, shifts, strict=True)
    ]
    used = {box.left for line in moved for box in line.cells if box.text.strip()}
    return [_only(line, used) for line in moved]


def _start(line: Line) -> float:
    return next(box.left for box in line.cells if box.text.strip())


def _only(line: Line, used: set[float]) -> Line:
    kept = [at for at, box in enumerate(line.cells) if box.left in used]
    merged = frozenset(place for place, at in enumerate(kept) if at in line.merged)
    return line._replace(cells=tuple(line.cells[at] for at in kept), merged=merged)
