"""Pairs the old and new records of a list that has no key, so that one removed record shifts no other."""

from bisect import bisect_left
from collections import Counter, defaultdict, deque
from collections.abc import Hashable, Iterator, Sequence
from difflib import SequenceMatcher
from itertools import pairwise

Fields = tuple[Hashable, ...]
Pairs = dict[int, int]  # from a place among the old to one among the new

_MOST_TRIALS = 250_000  # pairs of records that are weighed against each other


def paired(old: Sequence[Fields], new: Sequence[Fields]) -> Pairs:
    """Equal records pair first, wherever they stand. Of the rest, those pair that fill the same gap and are alike."""
    if old == new:
        return {at: at for at in range(len(old))}
    pairs = in_order(by_unique(old, new))
    for olds, news in list(_gaps(pairs, len(old), len(new))):
        pairs |= _equal_runs(old, new, olds, news)
    gaps = list(_gaps(pairs, len(old), len(new)))
    free: dict[Fields, deque[int]] = defaultdict(deque)
    for at in (at for _, news in gaps for at in news):
        free[new[at]].append(at)
    pairs |= {at: free[old[at]].popleft() for olds, _ in gaps for at in olds if free[old[at]]}
    taken = set(pairs.values())
    for olds, news in gaps:
        pairs |= _alike(old, new, [at for at in olds if at not in pairs], [at for at in news if at not in taken], 0.5)
    # A record moves when the value that sorts it changes.
    olds_left, news_left = unpaired(pairs, len(old), len(new))
    if len(olds_left) * len(news_left) <= _MOST_TRIALS:
        pairs |= _alike(old, new, olds_left, news_left, 0.8)
    return pairs


def by_unique(old: Sequence[Hashable], new: Sequence[Hashable]) -> Pairs:
    """Pairs the items that each side has exactly once."""
    old_counts, new_counts = Counter(old), Counter(new)
    places = {item: at for at, item in enumerate(new)}
    return {at: places[item] for at, item in enumerate(old) if old_counts[item] == 1 == new_counts[item]}


def unpaired(pairs: Pairs, old_size: int, new_size: int) -> tuple[list[int], list[int]]:
    taken = set(pairs.values())
    return [at for at in range(old_size) if at not in pairs], [at for at in range(new_size) if at not in taken]


def in_order(pairs: Pairs) -> Pairs:
    """The most pairs that keep their order: a longest increasing subsequence."""
    ends: list[int] = []  # for each length, the lowest new place that ends a run so long
    last_old: list[int] = []
    before: dict[int, int | None] = {}
    for at in sorted(pairs):
        length = bisect_left(ends, pairs[at])
        before[at] = last_old[length - 1] if length else None
        ends[length : length + 1], last_old[length : length + 1] = [pairs[at]], [at]
    kept, link = {}, last_old[-1] if last_old else None
    while link is not None:
        kept[link], link = pairs[link], before[link]
    return kept


def _gaps(pairs: Pairs, old_size: int, new_size: int) -> Iterator[tuple[range, range]]:
    for (a, b), (next_a, next_b) in pairwise([(-1, -1), *sorted(pairs.items()), (old_size, new_size)]):
        if next_a > a + 1 or next_b > b + 1:
            yield range(a + 1, next_a), range(b + 1, next_b)


def _equal_runs(old: Sequence[Fields], new: Sequence[Fields], olds: range, news: range) -> Pairs:
    """Pairs the records of a gap that are equal but not unique."""
    pairs = {}
    for end, rest in ((0, slice(1, None)), (-1, slice(None, -1))):
        while olds and news and old[olds[end]] == new[news[end]]:
            pairs[olds[end]] = news[end]
            olds, news = olds[rest], news[rest]
    if 0 < len(olds) * len(news) <= 16 * _MOST_TRIALS:
        matcher = SequenceMatcher(None, [old[at] for at in olds], [new[at] for at in news], autojunk=False)
        pairs |= {olds[a + at]: news[b + at] for a, b, size in matcher.get_matching_blocks() for at in range(size)}
    return pairs


def _likeness(one: Fields, other: Fields) -> float:
    """The share of the fields that are equal. Those that both leave blank say nothing."""
    verdicts = [a == b for a, b in zip(one, other, strict=True) if a != "" or b != ""]
    return sum(verdicts) / len(verdicts) if verdicts else 1


def _alike(old: Sequence[Fields], new: Sequence[Fields], olds: list[int], news: list[int], least: float) -> Pairs:
    """The likeliest pairs first, down to a likeness of `least`."""
    if len(olds) * len(news) > _MOST_TRIALS:
        return _side_by_side(old, new, olds, news, least)
    trials = [(-_likeness(old[a], new[b]), abs(i - j), a, b) for i, a in enumerate(olds) for j, b in enumerate(news)]
    pairs: Pairs = {}
    taken = set()
    for likeness, _, a, b in sorted(trials):
        if -likeness >= least and a not in pairs and b not in taken:
            pairs[a] = b
            taken.add(b)
    return pairs


def _side_by_side(
    old: Sequence[Fields], new: Sequence[Fields], olds: list[int], news: list[int], least: float
) -> Pairs:
    """Walks down a long gap, as when one variable changed in every record. It looks one record ahead."""
    pairs, i, j = {}, 0, 0
    while i < len(olds) and j < len(news):
        here = _likeness(old[olds[i]], new[news[j]])
        spare = (len(olds) - i) - (len(news) - j)
        if spare > 0 and _likeness(old[olds[i + 1]], new[news[j]]) > here:
            i += 1
        elif spare < 0 and _likeness(old[olds[i]], new[news[j + 1]]) > here:
            j += 1
        else:
            if here >= least:
                pairs[olds[i]] = news[j]
            i, j = i + 1, j + 1
    return pairs
