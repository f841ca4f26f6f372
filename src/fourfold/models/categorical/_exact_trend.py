"""The distribution of Σx·score over several groups, given their total of events.

Each half of the groups is listed by itself, and the halves are joined by a sorted search, so the work is about the
square root of the number of outcomes.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from fourfold.models._subjects import Ints
from fourfold.models.categorical._listing import WorkLimit, mass_before, merged
from fourfold.stats import Floats

# Both are fractions of the scores' range.
_TIED_SUMS = 1e-9
_SAME_SUM = 1e-12


@dataclass(frozen=True, eq=False)
class _Outcomes:
    """What some of the groups can give, in order of their events and then of their sum of scores."""

    events: Ints
    sums: Floats
    mass: Floats

    def between(self, least: int, most: int) -> slice:
        return slice(*self.events.searchsorted([least, most + 1]))


def exact_trend_tails(x: Floats, n: Floats, centred: Floats) -> tuple[float, float, float]:
    """P(|t*| ≥ |t|), P(t* ≤ t) and P(t* ≥ t), for t = Σx·centred. It may raise `TooManyOutcomes`."""
    events, work = int(x.sum()), WorkLimit()
    if events in (0, n.sum()):
        return 1.0, 1.0, 1.0
    scores = centred / np.ptp(centred)
    t = float(x @ scores)
    by_size = np.argsort(n)
    one, other = (_listed(n[half], scores[half], events, n.sum(), work) for half in np.array_split(by_size, 2))
    at_most = np.array([[t], [-abs(t)]]) + _TIED_SUMS
    at_least = np.array([[t], [abs(t)]]) - _TIED_SUMS
    below, above, total = np.zeros(2), np.zeros(2), 0.0
    for k in np.unique(one.events):
        ours, theirs = one.between(k, k), other.between(events - k, events - k)
        sums, mass = other.sums[theirs], other.mass[theirs]
        # Each tail is summed from its own end, so that a tiny p-value keeps its digits.
        below += mass_before(mass)[sums.searchsorted(at_most - one.sums[ours], side="right")] @ one.mass[ours]
        above += mass_before(mass[::-1])[::-1][sums.searchsorted(at_least - one.sums[ours])] @ one.mass[ours]
        total += mass.sum() * one.mass[ours].sum()
    return min((below[1] + above[1]) / total, 1.0), min(below[0] / total, 1.0), min(above[0] / total, 1.0)


def _listed(sizes: Floats, scores: Floats, events: int, subjects: float, work: WorkLimit) -> _Outcomes:
    """The outcomes of these groups that the others can bring up to the observed total of events."""
    outcomes = _Outcomes(np.zeros(1, np.intp), np.zeros(1), np.ones(1))
    unlisted = subjects
    for size, score in zip(sizes, scores, strict=True):
        unlisted -= size
        least, mass = _binomial_mass(size, events, subjects, work)
        most = least + mass.size - 1
        work.spend(outcomes.events.size * mass.size)
        parts, held = [], 0
        first, last = outcomes.events[0] + least, outcomes.events[-1] + most
        for k in range(max(first, events - int(unlisted)), min(last, events) + 1):
            before = outcomes.between(k - most, k - least)
            x = k - outcomes.events[before]
            sums, masses = merged(outcomes.sums[before] + x * score, outcomes.mass[before] * mass[x - least], _SAME_SUM)
            parts.append((np.full(sums.size, k), sums, masses))
            held += sums.size
            work.hold(held)
        outcomes = _Outcomes(*map(np.concatenate, zip(*parts, strict=True)))
    return outcomes


def _binomial_mass(size: float, events: int, subjects: float, work: WorkLimit) -> tuple[int, Floats]:
    """A group's least count of events, and the relative mass of each count from there that a float can hold.

    Given their total, binomial counts have the same distribution at any rate. The observed rate keeps masses in range.
    """
    least, most = max(0, events - int(subjects - size)), min(int(size), events)
    work.hold(most - least)
    x = np.arange(least, most + 1.0)
    log_mass = x * np.log(events / (subjects - events)) - special.gammaln(x + 1) - special.gammaln(size - x + 1)
    mass = np.exp(log_mass - log_mass.max())
    held = mass.nonzero()[0]
    return least + int(held[0]), mass[held[0] : held[-1] + 1]
