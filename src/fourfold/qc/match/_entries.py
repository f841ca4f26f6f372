"""Puts production's rows in one form, however it shows their groups: by indents, columns or page titles."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from fourfold.qc._labels import TALL, after_colon, key, narrow, tidy, without_continued
from fourfold.qc.match._columns import BIG_N
from fourfold.qc.match._panels import Panel
from fourfold.qc.match._shell import Shell
from fourfold.qc.match._terms import terms_in

_MOST_WRAPS = 8
_COLUMN_STEP = 100  # the depth that each further column of labels adds


@dataclass(frozen=True, kw_only=True)
class TheirRow:
    """One label. `cells` go by production's column, and a heading has none. `size` is a big N beside the label."""

    page: int
    label: str
    depth: float
    cells: tuple[str, ...] = ()
    size: str | None = None
    is_continued: bool = False
    is_below: bool = False  # the table, and so a footnote unless it ends a label


def rows_of(panel: Panel, shell: Shell) -> list[TheirRow]:
    return [_with_size(row, shell) for row in _unwrapped(list(_labelled(panel, shell)), panel, shell)]


def _labelled(panel: Panel, shell: Shell) -> Iterator[TheirRow]:
    """Where groups have a column of their own, each becomes a heading above its rows."""
    above = [""] * len(panel.labels)
    titles: tuple[str, ...] = ()
    for row in panel.rows:
        if row.page_titles != titles:
            titles, above = row.page_titles, [""] * len(above)
            for at, title in enumerate(titles):
                wordings = (title, after_colon(title).strip(), title.partition(":")[2].strip())
                groups = (each for each in wordings if shell.has_group(each) or shell.has_group(BIG_N.sub("", each)))
                if label := next(groups, None):
                    yield TheirRow(page=row.page, label=label, depth=at - _COLUMN_STEP, is_continued=True)
        texts = tuple("" if at in panel.labels or at == panel.size else text for at, text in enumerate(row.cells))
        size = row.cells[panel.size] if panel.size is not None else ""
        filled = [(level, row.cells[at]) for level, at in enumerate(panel.labels) if row.cells[at]] or [(-1, "")]
        for level, text in filled:
            is_last = level == filled[-1][0]
            has_size = bool(size) and panel.labels[level] + 1 == panel.size
            if not is_last and key(text) == above[level] and not has_size:
                continue
            if text:
                above[level:] = [key(text), *[""] * (len(above) - level - 1)]
            label, is_continued = without_continued(text)
            yield TheirRow(
                page=row.page,
                label=label,
                depth=_COLUMN_STEP * level + (row.depth if panel.labels[:1] == [0] and not level else 0),
                cells=texts if is_last and any(texts) else (),
                size=size if has_size else None,
                is_continued=is_continued or row.is_continued,
            )
        yield from (TheirRow(page=row.page, label=text, depth=0, is_below=True) for text in row.below[:_MOST_WRAPS])


def _with_size(row: TheirRow, shell: Shell) -> TheirRow:
    """`Placebo (N=86)` as `Placebo` and its size."""
    found = BIG_N.search(text := narrow(row.label)) if "=" in row.label or ":" in row.label else None
    if not found or not found[1][:1].isdigit() or shell.has_label(row.label):
        return row
    return replace(row, label=tidy(BIG_N.sub(" ", text)).strip(" ,"), size=found[1])


def _unwrapped(rows: list[TheirRow], panel: Panel, shell: Shell) -> list[TheirRow]:
    """Joins the lines of a wrapped label, and adds numbers that have no label to the row above."""
    joined: list[TheirRow] = []
    start = 0
    while start < len(rows):
        may_wrap = panel.wraps or len(rows[start].label) >= TALL
        length = _wrapped_length(rows[start : start + _MOST_WRAPS], shell) if may_wrap else 1
        row = _merged(rows[start : start + length])
        start += length
        if row.is_below:
            continue
        is_unlabelled = bool(joined) and not row.label and row.page == joined[-1].page
        if is_unlabelled or (joined and panel.wraps and _is_tail(joined[-1], row, shell)):
            joined[-1] = _merged([joined[-1], row])
        elif row.label or row.cells:
            joined.append(row)
    return joined


def _is_known(label: str, shell: Shell) -> bool:
    return shell.has_label(label) or shell.has_label(BIG_N.sub("", label))


def _wrapped_length(lines: list[TheirRow], shell: Shell) -> int:
    """The most lines that together spell one of our labels."""
    most = min(len(lines), _MOST_WRAPS)
    if _is_known(lines[0].label, shell):  # then a second line of numbers is a row of its own
        most = min([most, *[at for at, line in enumerate(lines) if line.cells][1:2]])
    for length in range(most, 1, -1):
        window = lines[:length]
        if window[0].label and window[-1].label and _is_known(" ".join(line.label for line in window), shell):
            return length
    return 1


def _is_tail(above: TheirRow, row: TheirRow, shell: Shell) -> bool:
    """Whether it is the rest of a label that we lack."""
    if row.cells or not above.cells or row.depth < above.depth or terms_in(above.label):
        return False
    return not _is_known(above.label, shell) and not _is_known(row.label, shell)


def _merged(lines: list[TheirRow]) -> TheirRow:
    if len(lines) == 1:
        return lines[0]
    cells = tuple(tidy(" ".join(parts)) for parts in zip(*(line.cells for line in lines if line.cells), strict=True))
    return replace(lines[0], label=tidy(" ".join(line.label for line in lines)), cells=cells)
