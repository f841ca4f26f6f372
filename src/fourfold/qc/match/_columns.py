"""Reads a block of column headers, and matches its columns with ours by their text."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product

from fourfold.qc._labels import key, narrow, our_keys, their_keys, tidy, without_continued
from fourfold.qc.match._mapping import PATH_MARK, column_name
from fourfold.qc.match._shell import Shell
from fourfold.qc.read import Box, Line
from fourfold.tables import Column

BIG_N = re.compile(r"[(\[]? ?\bN ?[=:] ?(\d{1,3}(?:,\d{3})+|[\w.]*) ?[)\]]?", re.IGNORECASE)
_BARE_N = re.compile(r"(?:\n ?[(（]?|[(（])(\d{1,7})[)）]?$")
# Words that say what a column's cells hold, not whose they are.
_CONTENTS = re.compile(r",? ?\bn ?(?:/ ?[nm] ?)?(?:\( ?% ?\)|%)|\(%\)$|^(?:n|%|n/n)$", re.IGNORECASE)
_CONTRAST = re.compile(r"\b(?:vs|versus|ci|difference|ratio)\b", re.IGNORECASE)
_SPLIT_MARKS = str.maketrans("|~", "  ")  # where PROC REPORT would break a heading
_CUTS = re.compile(r", | (?=\()")
_MOST_GUESSES = 243


@dataclass
class TheirColumn:
    """`path` holds its headings from the top, and `ours` the place of the column that it matches."""

    extents: list[Box]
    path: list[str]
    beside: list[list[str]]  # for each header row, the headings that may be meant to span it
    big_n: str | None
    contents: str
    ours: int | None = None
    ignored: bool = False
    repeats: bool = False

    @property
    def name(self) -> str:
        return " ".join(self.path) or self.contents


def heading_of(text: str) -> str:
    """A header cell without its big N, or words such as `n (%)`."""
    text = tidy(BIG_N.sub(" ", narrow(text.translate(_SPLIT_MARKS))))
    return without_continued(tidy(_CONTENTS.sub("", text)).strip(" ,"))[0]


def with_big_n(text: str, shell: Shell) -> str:
    """`Placebo (86)` as `Placebo (N=86)`, unless the number is part of the arm's name."""
    found = _BARE_N.search(text.rstrip())
    heading = text[: found.start()] if found else ""
    is_size = key(shell.mapping.columns(heading)) in shell.headings and key(text) not in shell.headings
    return f"{heading} (N={found[1]})" if found and is_size else text


def overlap(one: Box, other: Box) -> float:
    return min(one.right, other.right) - max(one.left, other.left)


def _covers(one: Box, other: Box) -> bool:
    return 2 * overlap(one, other) > min(one.right - one.left, other.right - other.left)


def read_header(header: Sequence[Line], body: Iterable[Box], shell: Shell) -> list[TheirColumn]:
    """The columns from left to right. A body cell that stands under no header cell makes a column too."""
    narrowest_first = sorted((cell for line in header for cell in line.cells), key=lambda box: box.right - box.left)
    leaves: list[Box] = []
    for cell in narrowest_first:
        if not any(_covers(cell, leaf) for leaf in leaves):
            leaves.append(cell)
    for cell in body:
        if not any(overlap(cell, leaf) > 0 for leaf in leaves):
            leaves.append(cell)
    columns: list[TheirColumn] = []
    for leaf in sorted(leaves, key=lambda box: box.left):
        column = _column_under(header, leaf, shell)
        if columns and _continues(column, columns[-1]):
            columns[-1].extents.append(leaf)
            columns[-1].contents += f" {column.contents}"
        else:
            columns.append(column)
    _match(columns, shell)
    return columns


def _column_under(header: Sequence[Line], leaf: Box, shell: Shell) -> TheirColumn:
    texts = [next((cell.text for cell in line.cells if _covers(cell, leaf)), "") for line in header]
    texts = [with_big_n(text, shell) for text in texts]
    if shell.is_listing:
        path = [tidy(text) for text in texts if text.strip()]
        return TheirColumn([leaf], list(dict.fromkeys(path)), [], None, "")
    headings = [heading_of(text) for text in texts]
    beside = [[own] if own else _beside(line, leaf) for own, line in zip(headings, header, strict=True)]
    sizes = BIG_N.findall(narrow(" ".join(texts)))
    contents = [
        tidy(text) for text, own in zip(texts, headings, strict=True) if not (own or BIG_N.search(narrow(text)))
    ]
    path = list(dict.fromkeys(filter(None, headings)))
    return TheirColumn([leaf], path, beside, sizes[-1] if sizes else None, next(filter(None, contents[::-1]), ""))


def _beside(line: Line, leaf: Box) -> list[str]:
    """Text, CSV and unmerged cells do not say how far a spanner reaches."""
    headed = [(cell.left, heading) for cell in line.cells if (heading := heading_of(cell.text))]
    before = [heading for left, heading in headed if left < leaf.left][-1:]
    return ["", *before, *[heading for left, heading in headed if left > leaf.left][:1]]


def _continues(column: TheirColumn, previous: TheirColumn) -> bool:
    """One arm's `n` and `(%)` may stand in two columns."""
    is_percentage = key(column.contents) in ("%", "(%)") and key(previous.contents) in ("n", "n/n")
    return is_percentage and column.path in ([], previous.path)


def _our_wordings(column: Column, shell: Shell) -> list[str]:
    if shell.is_listing:
        return [column.heading]
    if not column.versus:
        return [heading_of(f"{column.spanner} {column.heading}"), heading_of(column.heading)]
    wordings = [column_name(column)]
    own = "" if column.heading == column.arm else column.heading  # `p-value`
    for arm in (column.arm, f"{column.arm} vs {column.versus}", f"{column.arm} vs. {column.versus}"):
        wordings += [f"{column.spanner} {arm} {own}", f"{arm} {own or column.spanner}"]
        wordings += [f"{own} {arm}"] if own else []
    # The spanner's last words, such as `(95% CI)`, may stand under the arm's name, or be said again there.
    for cut in () if own else _CUTS.finditer(column.spanner):
        head, tail = column.spanner[: cut.start()], column.spanner[cut.end() :]
        wordings += [f"{above} {column.arm} {tail}" for above in (head, column.spanner)]
    if len({each.arm for each in shell.columns if each.versus}) == 1:
        wordings += [f"{column.spanner} {own}", own]
    return [*wordings, *(wording.replace(",", "") for wording in wordings)]


def _match(columns: list[TheirColumn], shell: Shell) -> None:
    """The surest reading of the headers goes first, and each of our columns is matched once."""
    places: dict[str, list[int]] = {}
    for place, column in enumerate(shell.columns):
        wordings = [*_our_wordings(column, shell), *shell.variables[place : place + 1]]
        for each in dict.fromkeys(each for wording in wordings for each in our_keys(wording) if each):
            places.setdefault(each, []).append(place)
    for theirs in columns:
        theirs.ignored = any(shell.mapping.ignored.get(text) for text in (theirs.name, *theirs.path))
    readings: tuple[Callable[[list[TheirColumn], int, Shell], Iterable[str]], ...]
    readings = (_as_mapped, _as_written, _with_spanners_beside, _without_spanners, _after_its_comparison)
    taken: set[int | None] = set()
    for reading in readings:
        for number in sorted(range(len(columns)), key=lambda at: columns[at].big_n is None):
            theirs = columns[number]
            if theirs.ours is None and not theirs.ignored:
                keys = (each for text in reading(columns, number, shell) for each in their_keys(text))
                fitting = [place for each in keys for place in places.get(each, ())]
                theirs.ours = next((place for place in fitting if place not in taken), None)
                theirs.repeats |= bool(fitting) and theirs.ours is None and reading is _as_written
                taken.add(theirs.ours)


def unknown_spanners(columns: list[TheirColumn], shell: Shell) -> list[str]:
    """The headings over several matched columns that are no part of ours. One may name a subgroup."""
    ours = key(" ".join(wording for column in shell.columns for wording in _our_wordings(column, shell)))
    above = Counter(text for column in columns if column.ours is not None for text in column.path[:-1])
    return [text for text, count in above.items() if count > 1 and their_keys(_joined([text], shell))[-1] not in ours]


def _joined(path: Iterable[str], shell: Shell) -> str:
    return " ".join(map(shell.mapping.columns, filter(None, path)))


def _as_mapped(columns: list[TheirColumn], number: int, shell: Shell) -> Iterator[str]:
    """The map may name the whole header, or a dataset's variable."""
    path = columns[number].path
    for theirs in (PATH_MARK.join(path), " ".join(path), *path[:1]):
        if ours := shell.mapping.columns.get(theirs):
            yield ours


def _as_written(columns: list[TheirColumn], number: int, shell: Shell) -> Iterator[str]:
    """An arm's name with no big N, just after a comparison, is the next comparison under the same spanner."""
    column, before = columns[number], columns[number - 1].ours if number else None
    heading = _joined(column.path, shell)
    is_last = all(later.path[-1:] != column.path[-1:] for later in columns[number + 1 :])
    if column.big_n is None and before is not None and shell.columns[before].versus and is_last:
        yield f"{shell.columns[before].spanner} {heading}"
    yield heading


def _with_spanners_beside(columns: list[TheirColumn], number: int, shell: Shell) -> Iterator[str]:
    """A column keeps its own lowest heading, and may take those above from its neighbours."""
    column = columns[number]
    if column.path:
        lowest = max((row for row, texts in enumerate(column.beside) if texts[0]), default=-1)
        for path in islice(product(*column.beside[: lowest + 1]), _MOST_GUESSES):
            yield _joined(path, shell)


def _after_its_comparison(columns: list[TheirColumn], number: int, shell: Shell) -> Iterator[str]:
    """A column headed only `p-value` belongs to the comparison before it, unless another like it follows."""
    own = columns[number].path[-1:]
    before = columns[number - 1].ours if number else None
    if own and before is not None and not any(each.path[-1:] == own for each in columns[number + 1 : number + 2]):
        comparison = shell.columns[before]
        if comparison.versus:
            yield f"{comparison.arm} {_joined(own, shell).removeprefix(comparison.spanner)}"


def _without_spanners(columns: list[TheirColumn], number: int, shell: Shell) -> Iterator[str]:
    """A spanner such as `Treatment group` changes no column's meaning. A dataset's variable may be named for ours."""
    path = columns[number].path
    for dropped in range(1, len(path)):
        if not _CONTRAST.search(" ".join(path[:dropped])):
            yield _joined(path[dropped:], shell)
    if shell.is_listing:
        yield from path[:1]
