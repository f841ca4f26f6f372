"""Where the pages of a table or a figure break."""

from collections.abc import Callable, Collection, Sequence
from itertools import accumulate

from fourfold.tables._model import group_ends


def page_breaks(
    heights: Sequence[float],
    depths: Sequence[int],
    room: float,
    at_top: Callable[[int], float],
    forced: Collection[int] = (),
) -> list[range]:
    """The rows of each page. A row and the deeper rows after it are a group. Each `forced` row begins a page.

    `at_top` gives the height that a row gains when it begins a page, such as its groups' repeated labels.
    An outer group that fits on a page is never split, nor is an inner one that fits on half a page.
    A longer one begins with its first two rows, or else with one.
    """
    needs = _needs(heights, depths, room, at_top)
    starts, left = [0], room - at_top(0) if heights else room
    only_its_headings = True  # whether the page so far holds nothing but the labels that this row stands under
    for row, height in enumerate(heights):
        only_its_headings = only_its_headings and (row == 0 or depths[row] > depths[row - 1])
        if not only_its_headings and (needs[row] > left or row in forced):
            starts.append(row)
            left, only_its_headings = room - at_top(row), True
        left -= height
    return [range(start, stop) for start, stop in zip(starts, [*starts[1:], len(heights)], strict=True)]


def _needs(heights: Sequence[float], depths: Sequence[int], room: float, at_top: Callable[[int], float]) -> list[float]:
    """For each row, the room that must be left on a page for the row to stand there."""
    needs, tops = list(heights), [0.0, *accumulate(heights)]
    for row, end in reversed(list(enumerate(group_ends(depths)))):
        if end == row + 1:
            continue
        whole = tops[end] - tops[row]
        if whole + at_top(row) <= (room / 2 if depths[row] else room):
            needs[row] = whole
        else:
            needs[row] = max(tops[min(row + 3, end)] - tops[row], heights[row] + needs[row + 1])
    return needs


def continued(label: str) -> str:
    return f"{label} (continued)"
