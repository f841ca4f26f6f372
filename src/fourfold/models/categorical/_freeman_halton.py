"""Fisher's exact test of an R × C table, by a network like that of Mehta and Patel (1983).

Tables with the observed margins are built one column at a time. What can follow depends only on the row totals
still to fill, so the partial tables ("paths") that leave the same totals meet in one node. A path none of whose
completions can be more likely than the observed table counts towards the p-value at once, and goes no further.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from scipy import special

from fourfold.models._subjects import Ints
from fourfold.models.categorical._listing import TooManyOutcomes, WorkLimit, mass_before, merged, ranges
from fourfold.stats import TIED, Floats

# Beyond this, logarithms of factorials lack the digits to tell which tables tie.
_MOST_SUBJECTS = 10**7
_SAME_PROBABILITY = 1e-10
_NEGLIGIBLE = 1e-12


@dataclass(frozen=True, eq=False)
class _Node:
    """The paths that leave these row totals: their distinct log probabilities, rising, and the mass of each."""

    totals: Ints
    log_q: Floats
    mass: Floats


class _Network:
    """The tables with the margins of one observed table. `p_value` gathers those that are no more likely than it."""

    def __init__(self, table: Ints) -> None:
        n = int(table.sum())
        self.log_factorial: Floats = special.gammaln(np.arange(n + 1) + 1.0)
        margins = self.log_factorial[table.sum(axis=0)].sum() + self.log_factorial[table.sum(axis=1)].sum()
        self.log_threshold = margins - self.log_factorial[n] - self.log_factorial[table].sum() + np.log(TIED)
        self.work = WorkLimit()
        self.p_value = 0.0

    def log_choose(self, n: Ints | int, k: Ints | int) -> Floats:
        return np.asarray(self.log_factorial[n] - self.log_factorial[k] - self.log_factorial[n - k])

    def extend(self, nodes: Iterable[_Node], size: int, later: Ints) -> Iterator[_Node]:
        """Add a column of this size to every path, and give the nodes that the undecided paths reach."""
        bound = self._log_bound_terms(later)
        steps, log_qs, masses = [], [], []
        paths = edges = 0
        for node in nodes:
            log_p, cells = self._columns(node.totals, size, 0 * node.totals, node.totals, with_cells=True)
            left = node.totals - np.column_stack(cells)
            decided = self._count_decided(node, log_p, bound[left].sum(axis=1))
            going = decided < node.log_q.size
            if going.any():
                first, count = paths + decided[going], node.log_q.size - decided[going]
                steps.append((np.sort(left[going], axis=1).astype(np.int32), log_p[going], first, count))
                log_qs.append(node.log_q)
                masses.append(node.mass)
                paths, edges = paths + node.log_q.size, edges + count.size
                self.work.hold(paths + edges)
                self.work.spend(int(count.sum()))
        if not steps:
            return iter(())
        left, log_p, first, count = map(np.concatenate, zip(*steps, strict=True))
        return self._meet(left, log_p, first, count, np.concatenate(log_qs), np.concatenate(masses))

    def finish(self, node: _Node, size: int) -> None:
        """Add the last column but one, which also fixes the last."""
        n, totals = int(node.totals.sum()), node.totals[:, None]
        # Each cell is hypergeometric by itself. Its values that are too rare to move the p-value are skipped.
        x = np.clip(np.arange(min(size, totals[-1, 0]) + 1), np.maximum(size - n + totals, 0), totals)
        own = self.log_choose(totals, x) + self.log_choose(n - totals, size - x) - self.log_choose(n, size)
        matters = own >= np.log(_NEGLIGIBLE) + self.log_threshold - node.log_q[-1]
        low, high = np.where(matters, x, size).min(axis=1), np.where(matters, x, 0).max(axis=1)
        log_p, _ = self._columns(node.totals, size, low, high, with_cells=False)
        self._count_decided(node, log_p, 0.0)

    def _count_decided(self, node: _Node, log_p: Floats, log_bound: Floats | float) -> Ints:
        """For each next column, add the paths whose likeliest completion still counts, and say how many they are."""
        decided = node.log_q.searchsorted(self.log_threshold - log_bound - log_p, side="right")
        self.p_value += float((np.exp(log_p) * mass_before(node.mass)[decided]).sum())
        return np.asarray(decided)

    def _columns(
        self, totals: Ints, size: int, low: Ints, high: Ints, *, with_cells: bool
    ) -> tuple[Floats, list[Ints]]:
        """Every column x of this size with low ≤ x ≤ high: its log probability ΠC(aᵢ, xᵢ)/C(n, c), and its cells."""
        unplaced, log_p = np.array([size]), -self.log_choose(int(totals.sum()), size).reshape(1)
        cells: list[Ints] = []
        for i, total in enumerate(totals):
            log_ways = self.log_choose(total, np.arange(min(total, size) + 1))
            if i == totals.size - 1:
                x = unplaced
            else:
                first = np.maximum(unplaced - high[i + 1 :].sum(), low[i])
                count = np.minimum(unplaced - low[i + 1 :].sum(), high[i]) - first + 1
                self.work.hold(int(count.sum()))
                x = ranges(first, count)
                unplaced, log_p = unplaced.repeat(count) - x, log_p.repeat(count)
                cells = [cell.repeat(count) for cell in cells]
            log_p += log_ways[x]
            if with_cells:
                cells.append(x)
        self.work.spend(log_p.size)
        return log_p, cells

    def _log_bound_terms(self, columns: Ints) -> Floats:
        """No filling of these columns is more likely than U. Element a is a row of total a's share of log U.

        With e = a·c/n, U = Π(e^⌊e⌋/⌊e⌋!)·Π(a!/aᵃ)·Π(c!/cᶜ)·nⁿ/n!, since a Poisson count of mean e is likeliest at ⌊e⌋.
        """

        def log_factorial_over_power(k: Ints | int) -> Floats:
            return np.asarray(self.log_factorial[k] - special.xlogy(k, k))

        n = int(columns.sum())
        a = np.arange(n + 1)
        terms = log_factorial_over_power(a)
        for c in columns:
            mode = a * c // n
            terms += special.xlogy(mode, a * c / n) - self.log_factorial[mode]
        # The factors that belong to no row are shared out by the rows' totals, which add up to n.
        return np.asarray(terms + a / n * (log_factorial_over_power(columns).sum() - log_factorial_over_power(n)))

    def _meet(
        self, left: Ints, log_p: Floats, first: Ints, count: Ints, log_q: Floats, mass: Floats
    ) -> Iterator[_Node]:
        """Step k takes `count[k]` paths, from `first[k]` on, to the totals `left[k]`. Nodes are made as needed."""
        order = np.lexsort(left.T)
        changes = np.flatnonzero(np.diff(left[order], axis=0).any(axis=1)) + 1
        for steps in np.split(order, changes):
            self.work.hold(int(count[steps].sum()))
            paths, step = ranges(first[steps], count[steps]), log_p[steps].repeat(count[steps])
            totals = left[steps[0]].astype(np.intp)
            yield _Node(totals, *merged(log_q[paths] + step, mass[paths] * np.exp(step), _SAME_PROBABILITY))


def freeman_halton_p_value(counts: Floats) -> float:
    """The total probability of the tables with these margins that are no more likely than this one.

    It needs two rows and two columns, none of them empty, and raises `TooManyOutcomes` rather than approximate.
    """
    if counts.sum() > _MOST_SUBJECTS:
        raise TooManyOutcomes
    table = (counts if counts.shape[0] <= counts.shape[1] else counts.T).astype(np.intp)
    network = _Network(table)
    columns = np.sort(table.sum(axis=0))
    nodes: Iterable[_Node] = [_Node(np.sort(table.sum(axis=1)), np.zeros(1), np.ones(1))]
    for j in range(columns.size - 2):
        nodes = network.extend(nodes, int(columns[j]), columns[j + 1 :])
    for node in nodes:
        network.finish(node, int(columns[-2]))
    return min(network.p_value, 1.0)
