"""P-values adjusted for the number of hypotheses. A hypothesis is rejected where its adjusted p-value is at most α."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fourfold._errors import InputError
from fourfold.models._arguments import number_list
from fourfold.models._catalogue import documented
from fourfold.models._results import ModelResult
from fourfold.models._run import run
from fourfold.stats import Citation, Floats, Function, Number, as_floats, require, require_amounts, warn_of_reordering

ADJUST_P_VALUES = Function("adjust_p_values", "test", measure="Adjusted p-value", endpoint="any", takes="arrays")
# Shares such as thirds may add up to a little over 1 once they are rounded.
_WHOLE_ALPHA = 1 + 1e-8


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class AdjustedPValues(ModelResult):
    """The p-values as they were given (`raw`), and `adjusted` for multiplicity, in the same order."""

    raw: Number
    adjusted: Number


def _capped(p: Floats, adjusted: Floats) -> AdjustedPValues:
    return AdjustedPValues(raw=p, adjusted=np.minimum(adjusted, 1.0))


def _by_rank(p: Floats, adjust: Callable[[Floats, Floats], Floats]) -> AdjustedPValues:
    """`adjust` gets the p-values in rising order and their ranks j = 1 … m. Its results go back to the given order."""
    order = p.argsort()
    return _capped(p, adjust(p[order], np.arange(1.0, p.size + 1))[order.argsort()])


def _least_from_here_on(values: Floats) -> Floats:
    return np.minimum.accumulate(values[::-1])[::-1]


@ADJUST_P_VALUES.method(
    "bonferroni",
    label="Bonferroni",
    origin=Citation("Dunn OJ", 1961, "Journal of the American Statistical Association 56(293):52–64"),
    sas="PROC MULTTEST: BON",
    r="stats::p.adjust(method='bonferroni')",
)
def bonferroni(p: Floats) -> AdjustedPValues:
    """mp."""
    return _capped(p, p.size * p)


@ADJUST_P_VALUES.method(
    "holm",
    label="Holm",
    origin=Citation("Holm S", 1979, "Scandinavian Journal of Statistics 6(2):65–70"),
    sas="PROC MULTTEST: HOLM",
    r="stats::p.adjust(method='holm')",
)
def holm(p: Floats) -> AdjustedPValues:
    """The greatest (m − j + 1)p₍ⱼ₎ over j ≤ i."""
    return _by_rank(p, lambda rising, j: np.maximum.accumulate((p.size - j + 1) * rising))


@ADJUST_P_VALUES.method(
    "hochberg",
    label="Hochberg",
    origin=Citation("Hochberg Y", 1988, "Biometrika 75(4):800–802"),
    sas="PROC MULTTEST: HOC",
    r="stats::p.adjust(method='hochberg')",
)
def hochberg(p: Floats) -> AdjustedPValues:
    """The least (m − j + 1)p₍ⱼ₎ over j ≥ i."""
    return _by_rank(p, lambda rising, j: _least_from_here_on((p.size - j + 1) * rising))


@ADJUST_P_VALUES.method(
    "benjamini-hochberg",
    label="Benjamini–Hochberg",
    origin=Citation("Benjamini Y, Hochberg Y", 1995, "Journal of the Royal Statistical Society B 57(1):289–300"),
    sas="PROC MULTTEST: FDR",
    r="stats::p.adjust(method='BH')",
)
def benjamini_hochberg(p: Floats) -> AdjustedPValues:
    """The least mp₍ⱼ₎/j over j ≥ i. It controls the false discovery rate, and not the familywise error."""
    return _by_rank(p, lambda rising, j: _least_from_here_on(p.size / j * rising))


@ADJUST_P_VALUES.method(
    "hommel",
    label="Hommel",
    origin=Citation("Hommel G", 1988, "Biometrika 75(2):383–386"),
    sas="PROC MULTTEST: HOMMEL",
    r="stats::p.adjust(method='hommel')",
)
def hommel(p: Floats) -> AdjustedPValues:
    """The greatest min(kp, Sₖ) over k = 1 … m, where Sₖ is Simes's p-value of the k largest."""
    rising, adjusted = np.sort(p), np.zeros_like(p)
    for k in range(1, p.size + 1):
        simes = (k / np.arange(1, k + 1) * rising[-k:]).min()
        adjusted = np.maximum(adjusted, np.minimum(k * p, simes))
    return _capped(p, adjusted)


@ADJUST_P_VALUES.method(
    "fixed-sequence",
    label="fixed-sequence",
    origin=Citation("Westfall PH, Krishen A", 2001, "Journal of Statistical Planning and Inference 99(1):25–40"),
    sas=None,
    r="graphicalMCP::graph_test_shortcut",
)
def fixed_sequence(p: Floats) -> AdjustedPValues:
    """The greatest p-value so far, in the order given."""
    return _capped(p, np.maximum.accumulate(p))


@ADJUST_P_VALUES.method(
    "graphical",
    label="graphical",
    origin=Citation("Bretz F, Maurer W, Brannath W, Posch M", 2009, "Statistics in Medicine 28(4):586–604"),
    sas=None,
    r="graphicalMCP::graph_test_shortcut",
)
def graphical(p: Floats, *, weights: ArrayLike, transitions: ArrayLike) -> AdjustedPValues:
    """Take the hypothesis with the least p/w out of the graph, pass on its weight, and go on while any has weight."""
    w, g = _checked_graph(weights, transitions, p.size)
    adjusted, so_far = np.ones_like(p), 0.0
    while (weighted := np.flatnonzero(w > 0)).size:
        j = weighted[np.argmin(p[weighted] / w[weighted])]
        adjusted[j] = so_far = max(so_far, p[j] / w[j])
        w = w + w[j] * g[j]
        divisor = (1 - g[:, j] * g[j])[:, None]
        g = np.where(divisor > 0, (g + np.outer(g[:, j], g[j])) / divisor, 0.0)
        np.fill_diagonal(g, 0.0)
        w[j] = g[j] = g[:, j] = 0.0
    return _capped(p, adjusted)


def _checked_graph(weights: ArrayLike, transitions: ArrayLike, m: int) -> tuple[Floats, Floats]:
    w, g = number_list("weights", weights, one_for=(m, "hypotheses")), as_floats("transitions", transitions)
    if g.shape != (m, m):
        raise InputError(f"transitions must be {m} × {m}, one row a hypothesis, but its shape is {g.shape}.")
    require_amounts("weights", w, whole=False)
    require_amounts("transitions", g, whole=False)
    total, passed_on, fix = np.asarray(w.sum()), g.sum(axis=1), "They are shares of α."
    require(total <= _WHOLE_ALPHA, "weights must add up to 1 or less", fix, total=total)
    require(passed_on <= _WHOLE_ALPHA, "Each row of transitions must add up to 1 or less", fix, total=passed_on)
    own = g.diagonal()
    require(own == 0, "The diagonal of transitions must be 0", "A hypothesis passes nothing to itself.", diagonal=own)
    return w, g


@documented
def adjust_p_values(
    p: ArrayLike, *, method: str, weights: ArrayLike | None = None, transitions: ArrayLike | None = None
) -> AdjustedPValues:
    """Adjust a family of p-values for multiplicity. Reject each hypothesis whose adjusted p-value is at most α.

    Parameters
    ----------
    p : list of numbers
        One p-value for each hypothesis, none missing. For 'fixed-sequence', in the order of testing.
    method : str
        One of the names below.
    weights : list of numbers
        For 'graphical': each hypothesis's first share of α.
    transitions : hypotheses × hypotheses
        For 'graphical': the share of its α that a rejected hypothesis (row) passes to each other one (column).

    Returns
    -------
    AdjustedPValues
        `raw` and `adjusted`, in the order given.

    Examples
    --------
    >>> adjust_p_values([0.01, 0.04, 0.03], method="holm").adjusted
    array([0.03, 0.06, 0.06])
    """
    raw = number_list("p", p)
    require((raw >= 0) & (raw <= 1), "A p-value must be from 0 to 1", "Write 0.05 for 5%.", p=raw)
    warn_of_reordering({"p": p, "weights": weights, "transitions": transitions})
    return run(ADJUST_P_VALUES, method, AdjustedPValues, raw, weights=weights, transitions=transitions)
