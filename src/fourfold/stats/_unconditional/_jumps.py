"""Where tables enter and leave the tail within a short stretch of θ. Between two such jumps the tail is fixed."""

from dataclasses import dataclass

import numpy as np

from fourfold.stats._counts import Bools, Floats, Rows
from fourfold.stats._solver import find_root
from fourfold.stats._unconditional._staircase import Indices
from fourfold.stats._unconditional._tests import ExactTest, Tail


@dataclass(frozen=True, kw_only=True, eq=False)
class Jumps:
    """Jump m, at `edges[m + 1]`, moves the `k[m]`-th table of a row into or out of the tail. Piece m ends there."""

    first_tail: Tail
    edges: Floats
    side: Indices
    i: Indices
    k: Indices
    enters: Bools

    @property
    def pieces(self) -> int:
        return len(self.edges) - 1

    def union(self, first: int, stop: int) -> Tail:
        """The tables that are in the tail on any piece from `first` to before `stop`."""
        tail, before, within = self.first_tail.copy(), slice(first), slice(first, stop - 1)
        np.add.at(tail, (self.side[before], self.i[before]), np.where(self.enters[before], 1, -1))
        np.maximum.at(tail, (self.side[within], self.i[within]), self.k[within] + 1)
        return tail


def jumps_between(test: ExactTest, a: float, b: float, narrowest: Tail, widest: Tail, steps: int) -> Jumps:
    """The jumps from position a to b, given tails that lie within and around every tail on the way.

    The way is taken in `steps`, within one of which a table is taken not to cross twice.
    """
    side, i, beyond = np.nonzero(narrowest[..., None] + np.arange((widest - narrowest).max()) < widest[..., None])
    k = narrowest[side, i] + beyond

    def margin(u: Floats, tables: Indices) -> Floats:
        theta = test.scale.theta(u)
        return test.margin(side[tables], i[tables], k[tables], theta, test.observed(theta))

    looks = np.linspace(a, b, steps + 1)
    margins = margin(looks, np.arange(len(k))[:, None])
    inside = margins >= 0
    first_tail = narrowest.copy()
    np.add.at(first_tail, (side, i), inside[:, 0].astype(np.intp))
    movers, look = np.nonzero(inside[:, 1:] != inside[:, :-1])

    def crossing(u: Floats, rows: Rows) -> Floats:
        return margin(u, movers[rows])

    before, after = margins[movers, look], margins[movers, look + 1]
    places = find_root(crossing, looks[look], looks[look + 1], f_low=before, f_high=after, rtol=1e-13, atol=1e-13)
    order = np.argsort(places, kind="stable")
    tables = movers[order]
    edges = np.concatenate([[a], places[order], [b]])
    return Jumps(
        first_tail=first_tail, edges=edges, side=side[tables], i=i[tables], k=k[tables], enters=after[order] >= 0
    )
