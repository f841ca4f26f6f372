"""Matches production's columns with ours by the text of their headers, and never by their position."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, permutations, product
from typing import NamedTuple

from fourfold.qc._labels import key, narrow, our_keys, their_keys, tidy, unmarked_label, without_continued
from fourfold.qc.match._mapping import PATH_MARK, column_name, endings, headings_of
from fourfold.qc.match._shell import Shell
from fourfold.qc.match._terms import Terms, names_total, terms_in, without_terms
from fourfold.results import TOTAL
from fourfold.tables import Column

BIG_N = re.compile(r"[(\[]? ?\bN ?[=:] ?(\d{1,3}(?:,\d{3})+|[\w.]*) ?[)\]]?", re.IGNORECASE)
_BARE_N = re.compile(r"(?:\n ?[(（]?|[(（])(\d{1,7})[)）]?$|^(\d{1,7})$")
_CONTRAST = re.compile(r"\b(?:vs|versus|ci|difference|ratio)\b", re.IGNORECASE)
_SPLIT_MARKS = str.maketrans("|~", "  ")  # where PROC REPORT would break a heading
_CUTS = re.compile(r", | (?=\()")
_MOST_GUESSES = 243


class Size(NamedTuple):
    """A big N as it is printed, and the words that share its line."""

    heading: str
    text: str


@dataclass
class TheirColumn:
    """`lines` has its text in each line of the header, and `ours` the places of the columns that it matches.

    It matches several where we print an arm's statistics apart. It `is_part` where production does.
    """

    lines: list[str]
    sizes: list[Size] = field(default_factory=list)
    ours: tuple[int, ...] = ()
    terms: Terms | None = None
    is_part: bool = False
    inferred: str = ""  # on what ground it was matched, unless by its very words
    ignored: str | None = None  # the reason
    repeats: bool = False

    @property
    def path(self) -> list[str]:
        return list(dict.fromkeys(filter(None, self.lines)))

    @property
    def name(self) -> str:
        return " ".join(self.path)


def column_of(lines: Sequence[str], shell: Shell) -> TheirColumn:
    """With each big N taken out of its heading."""
    if shell.is_listing:
        return TheirColumn([tidy(text) for text in lines])
    column = TheirColumn([])
    for line in lines:
        text = narrow(_with_big_n(line, column.name, shell).translate(_SPLIT_MARKS))
        heading = without_continued(tidy(BIG_N.sub(" ", text)).strip(" ,"))[0]
        column.lines.append(heading)
        column.sizes += [Size(without_terms(heading)[0], size) for size in BIG_N.findall(text)]
    return column


def _with_big_n(text: str, above: str, shell: Shell) -> str:
    """`Placebo (86)` as `Placebo (N=86)`, unless the number is part of the arm's name."""
    found = _BARE_N.search(text.rstrip())
    if not found or key(text) in shell.headings or key(f"{above} {text}") in shell.headings:
        return text
    heading = text[: found.start()]
    is_ours = key(shell.mapping.columns(heading or above)) in shell.headings or names_total(heading)
    return f"{heading} (N={found[1] or found[2]})" if is_ours or (above and not heading and found[1]) else text


class _Fit(NamedTuple):
    ours: tuple[int, ...]
    terms: Terms | None = None
    inferred: str = ""


class ColumnMatcher:
    """The surest reading of the headers goes first, and each statistic of our columns is matched once."""

    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self._whole: dict[str, list[int]] = defaultdict(list)
        self._spanners: dict[str, list[int]] = defaultdict(list)  # the columns under each run of outer headings
        self._endings: dict[str, list[int]] = defaultdict(list)
        self._taken: dict[int, set[str] | None] = {}  # the statistics of each column, or None for all
        for place, column in enumerate(shell.columns):
            headings = [] if column.versus or shell.is_listing else headings_of(column)
            runs = [headings[start:end] for end in range(len(headings) + 1) for start in range(end)]
            _add(self._whole, place, [*_our_wordings(column, shell), *shell.variables[place : place + 1]])
            _add(self._spanners, place, (" ".join(run) for run in runs if run[-1] != column.heading))
            _add(self._endings, place, (text for at in range(1, len(headings)) for text in _joinings(headings[at:])))

    def match(self, columns: list[TheirColumn]) -> None:
        for theirs in columns:
            names = (theirs.name, *endings(theirs.path), *theirs.path)
            reasons = (self.shell.mapping.ignored_columns.get(name) for name in names if name)
            theirs.ignored = next((reason for reason in reasons if reason is not None), None)
        readings: tuple[Callable[[list[TheirColumn], int], Iterable[_Fit]], ...] = (
            *(self._as_mapped, self._as_written, self._with_spanners_beside),
            *(self._without_spanners, self._after_its_comparison, self._loosely),
        )
        self._taken = {}
        for reading in readings:
            for number in sorted(range(len(columns)), key=lambda at: not columns[at].sizes):
                theirs = columns[number]
                if theirs.ours or theirs.ignored is not None or not theirs.path:
                    continue
                for fit in reading(columns, number):
                    if _take(self._taken, fit):
                        theirs.ours, theirs.terms, theirs.inferred = fit
                        break
                    theirs.repeats |= reading == self._as_written
        readers = Counter(place for theirs in columns for place in theirs.ours)
        for theirs in columns:
            theirs.is_part = any(readers[place] > 1 for place in theirs.ours)

    def unknown_spanners(self, columns: list[TheirColumn]) -> list[str]:
        """The headings over several matched columns that are no part of ours. One may name a subgroup."""
        ours = "".join(self._whole)
        above = Counter(text for column in columns if column.ours for text in [*self._renamed(column.path)][:-1])
        plain = {text: without_terms(text)[0] for text in above if above[text] > 1}
        return [text for text, own in plain.items() if their_keys(own)[-1] not in ours and not names_total(own)]

    def _find(self, index: dict[str, list[int]], path: Sequence[str]) -> list[int]:
        renamed = list(self._renamed([text for text in path if text]))
        keys = (*their_keys(" ".join(renamed)), key(" ".join(map(unmarked_label, renamed))))
        return next(filter(None, map(index.get, keys)), [])

    def _renamed(self, path: Sequence[str]) -> Iterator[str]:
        """A heading that the map names may be wrapped over several lines."""
        start, columns = 0, self.shell.mapping.columns
        while start < len(path):
            runs = ((end, columns.get(" ".join(path[start:end]))) for end in range(len(path), start, -1))
            start, text = next(((end, ours) for end, ours in runs if ours is not None), (start + 1, path[start]))
            yield text

    def _fits(self, path: Sequence[str], inferred: str = "") -> Iterator[_Fit]:
        """By the whole header, or else by whose column it is and which statistics it holds."""
        yield from (_Fit((place,), None, inferred) for place in self._find(self._whole, path))
        if self.shell.is_listing:
            return
        whose, terms = _parted(path)
        if terms:
            yield from (_Fit((place,), terms, inferred) for place in self._find(self._whole, whose))
        if under := self._holding(self._find(self._spanners, whose), terms):
            yield _Fit(under, terms, inferred or "by the statistics that the header names")

    def _holding(self, places: Sequence[int], terms: Terms | None) -> tuple[int, ...]:
        """Those of these columns that hold the statistics. None, if two hold the same or they are of several arms."""
        held = self.shell.column_statistics
        holding = [place for place in places if not terms or set(terms.names) & set(held[place])] or list(places[:1])
        names = [name for place in holding for name in held[place] if not terms or name in terms.names]
        is_clear = len(set(names)) == len(names) and len({self.shell.columns[place].arm for place in holding}) == 1
        return tuple(holding) if is_clear else ()

    def _as_mapped(self, columns: list[TheirColumn], number: int) -> Iterator[_Fit]:
        """The map may name the whole header, or a dataset's variable."""
        path = columns[number].path
        for theirs in (PATH_MARK.join(path), " ".join(path), *path[:1]):
            if ours := self.shell.mapping.columns.get(theirs):
                terms = _parted(path[1:])[1] if theirs == path[0] else None
                yield from (_Fit((place,), terms) for place in self._whole.get(key(ours), ()))

    def _as_written(self, columns: list[TheirColumn], number: int) -> Iterator[_Fit]:
        """An arm's name with no big N, just after a comparison, is the next comparison under the same spanner."""
        column, before = columns[number], self._comparison_before(columns, number)
        is_last = all(later.path[-1:] != column.path[-1:] for later in columns[number + 1 :])
        if before and not column.sizes and is_last:
            yield from (_Fit((place,)) for place in self._find(self._whole, [before.spanner, *column.path]))
        yield from self._fits(column.path)

    def _comparison_before(self, columns: list[TheirColumn], number: int) -> Column | None:
        before = [self.shell.columns[place] for place in columns[number - 1].ours] if number else []
        return before[0] if before and before[0].versus else None

    def _with_spanners_beside(self, columns: list[TheirColumn], number: int) -> Iterator[_Fit]:
        """Text, CSV and unmerged cells do not say how far a spanner reaches, so a neighbour's may be meant."""
        lines = columns[number].lines
        choices = []
        for at, own in enumerate(lines[: max(at for at, text in enumerate(lines) if text) + 1]):
            before = [each.lines[at] for each in columns[:number] if each.lines[at]][-1:]
            after = [each.lines[at] for each in columns[number + 1 :] if each.lines[at]][:1]
            choices.append([own] if own else ["", *before, *after])
        for path in islice(product(*choices), _MOST_GUESSES) if not self.shell.is_listing else ():
            yield from self._fits([text for text in path if text], "under the spanner beside it")

    def _without_spanners(self, columns: list[TheirColumn], number: int) -> Iterator[_Fit]:
        """A spanner such as `Treatment group` changes no column's meaning. A variable may be named for ours."""
        path = columns[number].path
        for dropped in range(1, len(path)):
            if not _CONTRAST.search(" ".join(path[:dropped])):
                yield from self._fits(path[dropped:], "without production's spanner")
        if self.shell.is_listing:
            yield from self._fits(path[:1])

    def _after_its_comparison(self, columns: list[TheirColumn], number: int) -> Iterator[_Fit]:
        """A column headed only `p-value` belongs to the comparison before it, unless another like it follows."""
        own, before = columns[number].path[-1:], self._comparison_before(columns, number)
        if before and not any(each.path[-1:] == own for each in columns[number + 1 : number + 2]):
            heading = self.shell.mapping.columns(own[0]).removeprefix(before.spanner)
            why = "as part of the comparison before it"
            yield from (_Fit((place,), None, why) for place in self._find(self._whole, [before.arm, heading]))

    def _loosely(self, columns: list[TheirColumn], number: int) -> Iterator[_Fit]:
        """Only where just one of our columns fits."""
        path = columns[number].path
        whose, terms = _parted(path)
        if self.shell.is_listing:
            return
        if whose and names_total(whose[-1]):
            yield from self._fits([*whose[:-1], TOTAL, *path[len(whose) :]], "as the column of all arms")
        for wording, named in ((path, None), (whose, terms)):
            if len(places := self._find(self._endings, wording)) == 1:
                yield _Fit((places[0],), named, "without our spanner")
        for order in islice(permutations(path), 1, 6 if len(path) < 4 else 1):
            yield from (
                _Fit((at,), None, "with the headings in another order") for at in self._find(self._whole, order)
            )
        if terms:
            held = self.shell.column_statistics
            under = self._find(self._spanners, whose) if whose else range(len(held))
            places = [at for at in under if set(terms.names) & set(held[at]) and self._taken.get(at, ()) is not None]
            if only := self._holding(places, terms):
                yield _Fit(only, terms, "as the only column left that holds these statistics")


def _add(index: dict[str, list[int]], place: int, wordings: Iterable[str]) -> None:
    for each in dict.fromkeys(each for wording in wordings for each in our_keys(wording) if each):
        index[each].append(place)


def _take(taken: dict[int, set[str] | None], fit: _Fit) -> bool:
    names = set(fit.terms.names) if fit.terms else None
    for place in fit.ours:
        if place in taken and (names is None or (earlier := taken[place]) is None or earlier & names):
            return False
    for place in fit.ours:
        taken[place] = names and names | (taken.get(place) or set())
    return True


def _parted(path: Sequence[str]) -> tuple[list[str], Terms | None]:
    """The headings that say whose column it is, and the statistics that the lowest of the others name."""
    whose: list[str] = []
    terms = None
    for at, text in enumerate(path):
        if at < len(path) - 1 and (joined := terms_in(" ".join(path[at:]))):
            return whose, joined  # as where `Mean` stands over `(SD)`
        own, named = without_terms(text)
        whose += [own] if own else []
        terms = named or terms
    return whose, terms


def _joinings(headings: Sequence[str]) -> list[str]:
    return [" ".join(headings), PATH_MARK.join(headings)]


def _our_wordings(column: Column, shell: Shell) -> list[str]:
    if shell.is_listing:
        return [column.heading]
    headings = [text.translate(_SPLIT_MARKS) for text in headings_of(column)]
    if not column.versus:
        return _with_commas_or_not(_joinings(headings))
    own = "" if column.heading == column.arm else column.heading  # such as a p-value's
    wordings = [column_name(column), *(_joinings(headings) if any(column.arm in text for text in headings) else ())]
    for arm in (column.arm, f"{column.arm} vs {column.versus}", f"{column.arm} vs. {column.versus}"):
        wordings += [f"{column.spanner} {arm} {own}", f"{arm} {own or column.spanner}"]
        wordings += [f"{own} {arm}"] if own else []
    # The spanner's last words, such as `(95% CI)`, may stand under the arm's name, or be said again there.
    for cut in () if own else _CUTS.finditer(column.spanner):
        head, tail = column.spanner[: cut.start()], column.spanner[cut.end() :]
        wordings += [f"{above} {column.arm} {tail}" for above in (head, column.spanner)]
    if sum(headings_of(each) == headings_of(column) for each in shell.columns) == 1:
        wordings += [*_joinings(headings), own]
    return _with_commas_or_not(wordings)


def _with_commas_or_not(wordings: Sequence[str]) -> list[str]:
    """A heading that wraps after a comma is read without it."""
    return [*wordings, *(wording.replace(",", "") for wording in wordings)]
