"""Words with their positions, the phrases that they form, and what kind of line they make.

Positions across the page are in characters, and down the page in lines. Neither need be whole.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from fourfold.qc._labels import caption, is_page_furniture
from fourfold.qc._numbers import holds_statistics, is_footer, tokens

Span = tuple[float, float]

DASHES = "-_=—–─━═ƒ¯‾"  # ƒ is SAS's default rule, seen without its font
_RULE = re.compile(rf"[+:┌├└╞]?[{DASHES}][{DASHES}+:┬┼┴┐┤┘╪╡]*")
_ENDS_AS_NUMBER = re.compile(r"(?:^|[(=])[-+<>=]{0,2}[\d.]+%?[)\]]?\*?$|^\d[\d.]*\(.*\)$")
_BEGINS_AS_NUMBER = re.compile(r"[-+<>=]{0,2}[\d.]+(?:%?\*?$|[(/])|\(?N ?=")
_ENDS_BIG_N = re.compile(r"N ?= ?\d+\)$")
_MARK = re.compile(r"(?:\[\d\])+")
_MOST_PADDING = 6
_PROSE_WORDS = 8


class PlacedWord(NamedTuple):
    """`spaced` means that one blank parts it from the word before. `order` is its turn in the file."""

    text: str
    left: float
    right: float
    spaced: bool = False
    order: int = 0


class Phrase(NamedTuple):
    """Words that read as one text, such as `Week 24` or `17.6 (  9.22)`."""

    words: tuple[PlacedWord, ...]
    text: str
    left: float
    right: float

    @property
    def span(self) -> Span:
        return self.left, self.right

    @property
    def is_number(self) -> bool:
        return holds_statistics(self.text) and not _MARK.fullmatch(self.text)


def phrase_of(words: Sequence[PlacedWord]) -> Phrase:
    return Phrase(tuple(words), " ".join(word.text for word in words), words[0].left, words[-1].right)


def overlap(one: Span, other: Span) -> float:
    """Negative for two spans that are apart."""
    return min(one[1], other[1]) - max(one[0], other[0])


def middle(span: Span) -> float:
    return (span[0] + span[1]) / 2


@dataclass(eq=False)
class PlacedLine:
    """A line of words, or else of horizontal `rules`. `walls` are the vertical rules that cross it."""

    down: float
    words: Sequence[PlacedWord] = ()
    rules: Sequence[Span] = ()
    walls: Sequence[float] = ()
    after_gap: bool = False  # a blank line stands above it

    @cached_property
    def phrases(self) -> list[Phrase]:
        runs: list[list[PlacedWord]] = []
        for word in self.words:
            if runs and word.spaced and not _parts_cells(runs[-1][-1].text, word.text):
                runs[-1].append(word)
            else:
                runs.append([word])
        return list(map(phrase_of, runs))

    @cached_property
    def text(self) -> str:
        """With no gap wider than four blanks, which is enough to part two titles."""
        gaps = [0, *(min(max(round(b.left - a.right), 1), 4) for a, b in pairwise(self.phrases))]
        if gaps[-1] > 1 and self.phrases[-1].text.isdigit():
            gaps[-1] = 4  # it may be the page's number
        return "".join(" " * gap + phrase.text for gap, phrase in zip(gaps, self.phrases, strict=False))

    @property
    def span(self) -> Span:
        if self.words:
            return self.words[0].left, self.words[-1].right
        return self.rules[0][0], self.rules[-1][1]

    @cached_property
    def is_furniture(self) -> bool:
        """Whether it is a table's number, the head or foot of a page, or the start of a footnote."""
        texts = [phrase.text for phrase in self.phrases]
        if not texts or (len(texts) > 3 and sum(phrase.is_number for phrase in self.phrases) > 1):
            return False
        return bool(caption(texts[0])) or is_footer(texts) or is_page_furniture(self.text)

    @cached_property
    def is_columnar(self) -> bool:
        """Whether it has several cells. Sentences with two blanks between them have not."""
        phrases = self.phrases
        if len(phrases) < 2 or self.is_furniture:
            return False
        is_close = all(after.left - before.right < 2.5 for before, after in pairwise(phrases))
        is_wordy = max(len(each.words) for each in phrases) >= _PROSE_WORDS
        return not (is_close and is_wordy and len(phrases) < 4 and sum(each.is_number for each in phrases) < 2)

    @cached_property
    def is_data(self) -> bool:
        return self.is_columnar and any(phrase.is_number for phrase in self.phrases[1:])

    @cached_property
    def is_numeric(self) -> bool:
        """Whether it is a row of statistics, and not a listing's record: only numbers follow its first number."""
        if not self.is_data:
            return False
        first = next(at for at, phrase in enumerate(self.phrases) if at and phrase.is_number)
        rest = self.phrases[first:]
        return first < 4 and 5 * sum(tokens(phrase.text) is not None for phrase in rest) >= 3 * len(rest)


def placed_line(
    down: float, words: Sequence[PlacedWord], walls: Sequence[float] = (), *, after_gap: bool = False
) -> PlacedLine:
    """A line of these words, which come from left to right. Dashes alone make it a rule."""
    if all(_RULE.fullmatch(word.text) for word in words) and max(len(word.text) for word in words) >= 3:
        return PlacedLine(down, rules=[(word.left, word.right) for word in words], after_gap=after_gap)
    return PlacedLine(down, list(_without_padding(words, walls)), walls=walls, after_gap=after_gap)


def _without_padding(words: Sequence[PlacedWord], walls: Sequence[float]) -> Iterator[PlacedWord]:
    """Makes one word of `(  9.22)` and of `1.2,  3.4`, whose blanks only align the digits."""
    held = words[0]
    for word in words[1:]:
        if any(held.right - 0.5 < wall < word.left + 0.5 for wall in walls):
            word = word._replace(spaced=False)
        elif _is_padded(held, word):
            blank = " " if word.left > held.right + 0.3 else ""
            held = held._replace(text=f"{held.text}{blank}{word.text}", right=word.right)
            continue
        yield held
        held = word
    yield held


def _is_padded(before: PlacedWord, word: PlacedWord) -> bool:
    last = before.text[-1]
    if last not in "([,;/=±" or word.left - before.right > _MOST_PADDING - 0.5:
        return False
    if last in "([":
        return True
    # A cell that wraps after its comma, as `(-9.0,` does, is followed by the next cell.
    if before.text[0] in "([" and not re.search(r"[)\]]", before.text + word.text):
        return False
    follows_number = last == "=" or before.text[-2:-1].isdigit() or before.text[-3:-1] in ("NE", "NA")
    return follows_number and bool(re.match(r"[-<>]?\.?\d|N[EA]\b", word.text)) and word.text[-1] != last


def _parts_cells(before: str, after: str) -> bool:
    """Whether one blank is enough to part two cells, as in `86 17.6` and `(N=86) Total`."""
    if _ENDS_BIG_N.search(before):
        return after[0].isupper() or after.startswith("(N")
    if before[-1].isdigit() and "N" in after:
        return "N=" in before
    return bool(_ENDS_AS_NUMBER.search(before) and _BEGINS_AS_NUMBER.match(after))
