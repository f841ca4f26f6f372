"""Pairs the records of two listings, so that one changed value is one finding whatever their order."""

from collections import defaultdict, deque
from collections.abc import Sequence

# A record's group, and then its cells.
Signature = tuple[str, ...]
_REACH = 50  # a value that more records share than this is no key


def paired_records(theirs: Sequence[Signature], ours: Sequence[Signature]) -> dict[int, int]:
    """Our record for each of theirs. Equal records pair first, then those that differ in one cell, then the rest."""
    partners: dict[int, int] = {}
    width = len(ours[0]) if ours else 0
    # A column that tells few records apart is the likeliest to be the one that differs, and a key the least.
    columns = sorted(range(1, width), key=lambda at: len({record[at] for record in ours})) if width > 2 else []
    for left_out in (width, *columns):
        if len(partners) < min(len(theirs), len(ours)):
            _pair_equal(theirs, ours, partners, left_out)
    _pair_alike(theirs, ours, partners)
    return partners


def _pair_equal(theirs: Sequence[Signature], ours: Sequence[Signature], partners: dict[int, int], without: int) -> None:
    free: dict[Signature, deque[int]] = defaultdict(deque)
    for number in sorted(set(range(len(ours))) - set(partners.values())):
        free[ours[number][:without] + ours[number][without + 1 :]].append(number)
    for number, record in enumerate(theirs):
        if number not in partners and (equal := free.get(record[:without] + record[without + 1 :])):
            partners[number] = equal.popleft()


def _pair_alike(theirs: Sequence[Signature], ours: Sequence[Signature], partners: dict[int, int]) -> None:
    """Records of one group that share a rare value, such as a subject's number, and at least half of their cells."""
    free = set(range(len(ours))) - set(partners.values())
    holding: dict[tuple[str, int, str], list[int]] = defaultdict(list)
    for number in sorted(free):
        for at, text in enumerate(ours[number]):
            holding[ours[number][0], at, text].append(number)
    pairs = []
    for number, record in enumerate(theirs):
        lists = () if number in partners else (holding.get((record[0], *each), ()) for each in enumerate(record))
        for other in {other for each in lists if len(each) <= _REACH for other in each}:
            shared = sum(a == b for a, b in zip(record[1:], ours[other][1:], strict=True))
            if 2 * shared >= len(record) - 1:
                pairs.append((-shared, abs(number - other), number, other))
    for *_, number, other in sorted(pairs):
        if number not in partners and other in free:
            partners[number] = other
            free.remove(other)
