"""Where the pages of a table or a figure break."""

from collections.abc import Callable, Iterator, Sequence


def page_breaks(
    heights: Sequence[float], nested: Sequence[bool], room: float, at_top: Callable[[int], float]
) -> list[range]:
    """The rows of each page. A row and the `nested` rows after it are a group.

    `at_top` gives the height that a row gains when it begins a page, such as its group's repeated label.
    A group that fits on a page is never split. A longer one begins with its first two rows, or else with one.
    """
    starts, left = [0], room - at_top(0) if heights else room
    for group in _groups(nested):
        whole = sum(heights[group.start : group.stop])
        kept = whole if whole + at_top(group.start) <= room else sum(heights[row] for row in group[:3])
        for row in group:
            need = kept if row == group.start else heights[row]
            under_its_heading = row == group.start + 1 == starts[-1] + 1
            if need > left and row > starts[-1] and not under_its_heading:
                starts.append(row)
                left = room - at_top(row)
            left -= heights[row]
    return [range(start, stop) for start, stop in zip(starts, [*starts[1:], len(heights)], strict=True)]


def _groups(nested: Sequence[bool]) -> Iterator[range]:
    starts = [row for row, inside in enumerate(nested) if not inside or row == 0]
    return map(range, starts, [*starts[1:], len(nested)])


def continued(label: str) -> str:
    return f"{label} (continued)"
