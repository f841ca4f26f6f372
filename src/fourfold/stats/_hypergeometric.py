"""The distribution of group 1's responders, given the margins of one table or of each stratum.

P(X₁ = k) is proportional to C(n₁, k)·C(n₂, m − k)·ψᵏ. Only the counts whose probability a float can hold
are listed, so the work grows with the standard deviation and not with n.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np

from fourfold._errors import InputError
from fourfold.stats._counts import Floats, Rows, TwoArms
from fourfold.stats._score import fitted_odds_ratio
from fourfold.stats._solver import find_root
from fourfold.stats._tails import TIED, Pair

_CELLS_AT_ONCE = 2**18
_LARGEST_VARIANCE = 1e10
_LARGEST_VARIANCE_OF_STRATA = 1e7


@dataclass(frozen=True, eq=False)
class Distribution:
    """One row an analysis. `excess` is each listed count less the observed one; `log_mass` lacks a constant."""

    excess: Floats
    log_mass: Floats

    def tilted(self, log_factor: Floats, rows: Rows) -> Self:
        """The distribution of those rows once ψ is multiplied by the factor."""
        excess = self.excess[rows]
        return type(self)(excess, self.log_mass[rows] + log_factor[:, None] * excess)

    def mass(self) -> Floats:
        mass = np.exp(self.log_mass - self.log_mass.max(axis=1, keepdims=True))
        return np.asarray(mass / mass.sum(axis=1, keepdims=True))

    def mean_excess(self) -> Floats:
        return np.asarray((self.mass() * self.excess).sum(axis=1))

    def tails(self, *, mid: bool = False) -> Pair:
        """P(X₁ ≤ x₁) and P(X₁ ≥ x₁). The mid-p form counts half of P(X₁ = x₁) in each."""
        mass = self.mass()
        below, at, above = (mass.sum(axis=1, where=side(self.excess, 0)) for side in (np.less, np.equal, np.greater))
        counted, total = at / 2 if mid else at, below + at + above
        return (below + counted) / total, (above + counted) / total

    def no_more_likely(self) -> Floats:
        """The total probability of the counts that are no more likely than the observed one."""
        mass = self.mass()
        observed = mass.sum(axis=1, where=self.excess == 0, keepdims=True)
        return np.asarray(np.where(mass <= observed * TIED, mass, 0.0).sum(axis=1) / mass.sum(axis=1))


def room(arms: TwoArms) -> Pair:
    """How far x₁ can fall and rise while the margins stay."""
    return np.minimum(arms.x1, arms.y2), np.minimum(arms.y1, arms.x2)


def fitted_table(arms: TwoArms, psi: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """The cells a, b, c, d that have the observed margins and the odds ratio ψ."""
    fit = fitted_odds_ratio(arms, psi)
    return arms.n1 * fit.p1, arms.n1 * fit.q1, arms.n2 * fit.p2, arms.n2 * fit.q2


def _reach(variance: Floats) -> Floats:
    """Beyond this distance from the mean, Bernstein's inequality puts a tail below the smallest float."""
    return np.asarray(np.ceil(39 * np.sqrt(variance) + 510))


def _variance_bound(arms: TwoArms) -> Floats:
    """No odds ratio gives X₁ a variance above half the length of its range."""
    fall, rise = room(arms)
    return (fall + rise) / 2


def _require_within(variance: Floats, largest: float) -> None:
    if (variance > largest).any():
        raise InputError(
            f"These counts are too large for an exact conditional method: x1 can take {2 * variance.max():.3g} "
            f"values, and the most is {2 * largest:.0g}. Use a large-sample method, such as 'mn' or 'chi-square'."
        )


def batches(arms: TwoArms) -> Iterator[slice]:
    """Runs of tables whose distributions fit in memory together. There is always one, even of no tables."""
    variance = _variance_bound(arms)
    widest = np.minimum(2 * variance, 2 * _reach(variance)).max(initial=0) + 1
    step = max(1, int(_CELLS_AT_ONCE // widest))
    return (slice(start, start + step) for start in range(0, max(len(arms), 1), step))


def one_table(arms: TwoArms, psi: Floats) -> Distribution:
    _require_within(_variance_bound(arms), _LARGEST_VARIANCE)
    # The fitted table only places the list. Past these bounds it has stopped moving, and would overflow.
    fitted = np.array(fitted_table(arms, np.clip(psi, 1e-100, 1e100)))
    centre, reach = fitted[0] - arms.x1, _reach(1 / (1 / (fitted + 1)).sum(axis=0))
    fall, rise = room(arms)
    first, last = np.maximum(np.floor(centre) - reach, -fall), np.minimum(np.ceil(centre) + reach, rise)
    excess = first[:, None] + np.arange((last - first).max(initial=0) + 1)
    a, b, c, d = (cell[:, None] for cell in (arms.x1, arms.y1, arms.x2, arms.y2))
    # Each mass over the one before it. Logarithms of factorials would lose their digits at large n.
    step = np.log((b - excess + 1) * (c - excess + 1) / ((a + excess) * (d + excess))) + np.log(psi)[:, None]
    step[:, 0] = 0.0
    return Distribution(excess, np.cumsum(np.where(excess <= last[:, None], step, -np.inf), axis=1))


def sum_of_strata(strata: TwoArms, psi: float) -> Distribution:
    """One row, for ΣX₁ over the strata of one analysis: the convolution of their distributions."""
    _require_within(np.asarray(_variance_bound(strata).sum()), _LARGEST_VARIANCE_OF_STRATA)
    first, total = 0.0, np.ones(1)
    for batch in batches(strata):
        each = one_table(strata[batch], np.full(len(strata[batch]), psi))
        for start, mass in zip(each.excess[:, 0], each.mass(), strict=True):
            skipped, mass = _trimmed(mass)
            dropped, total = _trimmed(np.convolve(total, mass))
            first += start + skipped + dropped
    return Distribution(first + np.arange(total.size, dtype=float)[None], np.log(total)[None])


def _trimmed(mass: Floats) -> tuple[int, Floats]:
    """The masses without those that underflowed at each end, and how many led."""
    held = np.flatnonzero(mass >= np.finfo(float).tiny)
    return int(held[0]), mass[held[0] : held[-1] + 1]


def centring_odds_ratio(strata: TwoArms) -> float:
    """An odds ratio that puts the mean of ΣX₁ at the observed count, or half a count inside its range."""
    fall, rise = (side.sum() for side in room(strata))
    target = 0.5 * (fall == 0) - 0.5 * (rise == 0)

    def gap(log_psi: Floats, _: Rows) -> Floats:
        psi = np.full(len(strata), np.exp(log_psi[0]))
        return np.array([sum(one_table(strata[b], psi[b]).mean_excess().sum() for b in batches(strata)) - target])

    return float(np.exp(find_root(gap, np.array([-100.0]), np.array([100.0]), atol=1e-6)[0]))


def batched(compute: Callable[[slice], tuple[Floats, ...]], arms: TwoArms) -> tuple[Floats, ...]:
    """`compute` on each batch of tables, joined."""
    return tuple(map(np.concatenate, zip(*map(compute, batches(arms)), strict=True)))
