"""Finds a table's columns from the blank gutters that run down its body, and from its lowest headings."""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from fourfold.qc._labels import has_big_n
from fourfold.qc._numbers import tokens
from fourfold.qc.read.aligned._words import Phrase, PlacedLine, PlacedWord, Span, middle, overlap, phrase_of

_TOUCH = 0.02  # words nearer than this overlap
_ALIGNMENTS: tuple[tuple[Callable[[Span], float], float], ...] = ((min, 0.1), (max, 0.1), (middle, 0.55))


@dataclass(eq=False)
class Strip:
    """A run of positions that the body prints on, or a heading with nothing under it. `words` go by row."""

    left: float
    right: float
    words: dict[int, list[PlacedWord]] = field(default_factory=dict)
    heading: Span | None = None

    @property
    def span(self) -> Span:
        return self.left, self.right

    @property
    def is_numeric(self) -> bool:
        return 2 * sum(tokens(own[0].text) is not None for own in self.words.values()) > len(self.words)

    def take(self, other: "Strip") -> None:
        """Takes in the strip to its right."""
        self.left, self.right = min(self.left, other.left), max(self.right, other.right)
        self.heading = self.heading or other.heading
        for row, words in other.words.items():
            self.words.setdefault(row, []).extend(words)


def columns_of(header: Sequence[PlacedLine], rows: Sequence[PlacedLine]) -> tuple[list[Strip], list[list[Phrase]]]:
    """The columns, and the phrases of each line of `header`, which are parted where one blank parted two headings."""
    strips = _strips(rows)
    parted: list[list[Phrase]] = []
    headings: list[Span] = []
    spanning: list[Span] = []  # a spanner, or a line above one, is no column's own heading
    for at, line in reversed(list(enumerate(header))):
        phrases: list[Phrase] = []
        underlines = [rule for below in header[at + 1 : at + 2] for rule in below.rules]
        spanners = [each for each in line.phrases if _is_spanner(each, line, underlines, headings)]
        for phrase in line.phrases:
            is_whole = phrase in spanners or (bool(parted) and _is_centred_on_size(phrase, parted[0]))
            phrases += [phrase] if is_whole else _parted(phrase, strips, headings)
        parted.insert(0, phrases)
        lowest = [each.span for each in phrases if all(overlap(each.span, below) <= 0 for below in headings)]
        spanning += [each.span for each in spanners]
        lowest = [span for span in lowest if all(overlap(span, each) <= 0 for each in spanning)]
        # A spanner may be centred over the gutter between two headings.
        headings += [span for span in lowest if not headings or any(overlap(span, each.span) > 0 for each in strips)]
    return _joined(_headed(strips, sorted(headings))) or [Strip(0, 1)], parted


def _is_spanner(phrase: Phrase, line: PlacedLine, underlines: list[Span], headings: list[Span]) -> bool:
    """Whether it has an underline of its own, which reaches lower headings on both sides of its middle."""
    rules = [rule for rule in underlines if [p for p in line.phrases if overlap(rule, p.span) > 0] == [phrase]]
    under = [each for rule in rules for each in headings if overlap(rule, each) > 0]
    return len({middle(each) < middle(phrase.span) for each in under}) == 2


def _is_centred_on_size(phrase: Phrase, below: list[Phrase]) -> bool:
    """Whether it is one arm's name, with its big N alone beneath it."""
    under = [each for each in below if overlap(each.span, phrase.span) > 0]
    return len(under) == 1 and has_big_n(under[0].text) and abs(middle(under[0].span) - middle(phrase.span)) < 0.6


def _strips(rows: Sequence[PlacedLine]) -> list[Strip]:
    """A long label may run on over the first numbers of other rows, so labels are cut short there."""
    starts = [phrase.left for row in rows for phrase in row.phrases[1:] if phrase.is_number and row.is_numeric]
    edge = min(starts, default=float("inf"))
    placed = []
    for number, row in enumerate(rows):
        label = row.phrases[0] if row.phrases[0].left < edge - 3 and row.is_numeric else None
        for word in row.words:
            if label and word in label.words and tokens(word.text) is None and word.right > edge - 0.1:
                word = word._replace(left=min(word.left, edge - 1.5), right=edge - 0.1)
            placed.append((word.left, word.right, number, word))
    strips: list[Strip] = []
    for left, right, number, word in sorted(placed):
        if not strips or left > strips[-1].right + _TOUCH:
            strips.append(Strip(left, right))
        strips[-1].right = max(right, strips[-1].right)
        strips[-1].words.setdefault(number, []).append(word)
    return strips


def _is_rest(strip: Strip) -> bool:
    """Whether it holds only the ends of cells, such as `(12.5)`."""
    return bool(strip.words) and all(own[0].text[0] in "([" for own in strip.words.values())


def _is_unfinished(strip: Strip) -> bool:
    """Whether it holds only the beginnings of cells, such as `12/40.5:`."""
    return strip.is_numeric and all(own[-1].text[-1] in ":;/±" for own in strip.words.values())


def _reads_on(before: Strip, after: Strip) -> bool:
    """Whether no row has two cells here. `86 17.6` are two, and `Week 24` is one."""
    for row in before.words.keys() & after.words.keys():
        pair = [before.words[row][-1], after.words[row][0]]
        if len(PlacedLine(0, pair).phrases) > 1:
            return False
    return True


def _parted(phrase: Phrase, strips: list[Strip], below: list[Span]) -> Iterator[Phrase]:
    """Parts headings that only one blank parts, as R and pandas print them. `below` has the lower headings."""
    if parts := _stacked(phrase, below):
        yield from parts
        return
    words, start = phrase.words, 0
    is_lowest = all(overlap(phrase.span, each) <= 0 for each in below)
    for at in range(1, len(words)):
        head, tail = words[start:at], words[at:]
        if tail[0].text[0] in "([":
            continue
        if any(_ends_with(head, tail, *pair, is_lowest) for pair in pairwise(strips)):
            yield phrase_of(head)
            start = at
    yield phrase_of(words[start:])


def _stacked(phrase: Phrase, below: list[Span]) -> list[Phrase]:
    """Its parts, if each is the upper line of a lower heading: all flush left, all flush right or all centred."""
    under = sorted(each for each in below if overlap(each, phrase.span) > 0)
    if len(under) < 2 or min(right - left for left, right in under) < 4:
        return []  # the words of a spanner may line up with `n` and `%` by chance
    for edge, slack in _ALIGNMENTS:
        parts, words = [], phrase.words
        for lower, after in zip(under, [*under[1:], None], strict=True):
            ends = [
                end
                for end in range(1, len(words) + 1)
                if abs(edge((words[0].left, words[end - 1].right)) - edge(lower)) < slack
                and (after is None or words[end - 1].right < after[0])
            ]
            if not ends:
                break
            parts.append(phrase_of(words[: ends[-1]]))
            words = words[ends[-1] :]
        if len(parts) == len(under) and not words:
            return parts
    return []


def _ends_with(
    head: Sequence[PlacedWord], tail: Sequence[PlacedWord], left: Strip, right: Strip, is_lowest: bool
) -> bool:
    """Whether `head` stands over the strip `left`, and `tail` begins over the strip `right`.

    A spanner's blank may happen to fall over a gutter too. So above the lowest headings, the edges must line up.
    """
    span = (head[0].left, head[-1].right)
    if span[1] > right.left + 0.6 or tail[0].left < left.right - 0.6 or overlap(span, left.span) <= 0:
        return False
    if overlap((tail[0].left, tail[-1].right), right.span) <= 0 or _is_rest(right):
        return False
    is_firm = not _reads_on(left, right)
    ends_flush = abs(span[1] - left.right) < 0.1 and any(abs(word.right - right.right) < 0.1 for word in tail)
    begins_flush = abs(span[0] - left.left) < 0.1 and abs(tail[0].left - right.left) < 0.1
    if ends_flush or begins_flush:
        return is_firm or right.is_numeric
    is_last_blank = all(word.left > right.left + 0.6 for word in tail[1:])
    is_centred = abs(middle(span) - middle(left.span)) <= 1
    return is_lowest and is_firm and (is_centred or is_last_blank) and not tail[0].text.islower()


def _headed(strips: list[Strip], headings: list[Span]) -> list[Strip]:
    """Gives each strip the heading that stands most over it. A heading over nothing becomes an empty strip."""
    found: list[Strip] = []
    for strip in strips:
        over = [each for each in headings if strip.left <= middle(each) <= strip.right]
        found += _cut(strip, over) if len(over) > 1 else [strip]
    for strip in found:
        best = max(headings, key=lambda each: overlap(each, strip.span), default=None)
        strip.heading = best if best and overlap(best, strip.span) > 0 else None
    used = {strip.heading for strip in found}
    found += [Strip(*each, heading=each) for each in headings if each not in used]
    return sorted(found, key=lambda strip: middle(strip.span))


def _cut(strip: Strip, headings: list[Span]) -> list[Strip]:
    """Where some cells fill the gutter between two headings, the cut goes through the fewest words."""
    words = [word for own in strip.words.values() for word in own]
    edges = []
    for before, after in pairwise(headings):
        starts = {word.left for word in words if middle(before) < word.left <= middle(after)} or {after[0]}
        edges.append(min(starts, key=lambda x: (sum(word.left < x < word.right for word in words), abs(x - after[0]))))
    parts = [Strip(left, right - _TOUCH) for left, right in pairwise([strip.left, *edges, strip.right])]
    for row, own in strip.words.items():
        for word in own:
            parts[bisect_right(edges, word.left)].words.setdefault(row, []).append(word)
    return parts


def _joined(strips: list[Strip]) -> list[Strip]:
    """Joins the strips under one heading. One under none joins a neighbour, unless it is a column in its own right."""
    columns = strips[:1]
    for at, strip in enumerate(strips[1:], start=1):
        if _belongs_with(columns[-1], strip, strips[at + 1 : at + 2], is_first=len(columns) == 1):
            columns[-1].take(strip)
        else:
            columns.append(strip)
    return columns


def _belongs_with(before: Strip, strip: Strip, following: list[Strip], *, is_first: bool) -> bool:
    if before.heading and strip.heading:
        return before.heading == strip.heading
    if not is_first and _is_unfinished(before) and before.words.keys() <= strip.words.keys():
        return True
    gutter = strip.left - before.right
    shared = before.words.keys() & strip.words.keys()
    begins_next = any(strip.words.keys() & after.words.keys() and _reads_on(strip, after) for after in following)
    if begins_next and not (strip.heading or shared or is_first):
        return False
    if not (before.words and strip.words):  # a heading that is off centre
        is_nearest = all(
            gutter <= after.left - strip.right for after in following if not after.words or not after.heading
        )
        is_stub = is_first and not strip.words and not before.is_numeric
        return is_nearest and not is_stub and (gutter < 8 or is_first)
    if strip.heading:
        is_label = is_first and strip.is_numeric and not before.is_numeric
        return not is_label and (_reads_on(before, strip) or _is_rest(strip))
    if _is_rest(strip) and not is_first:
        return True
    if any(not after.words and after.left - strip.right < gutter for after in following):
        return False
    if not shared and strip.is_numeric and not before.is_numeric:
        return False
    # SAS's procedures set a class's level close beside its name, under the one heading.
    is_level = (
        is_first and bool(before.heading) and gutter < 1.1 and len(shared) == len(strip.words) < len(before.words)
    )
    return is_level or _reads_on(before, strip)
