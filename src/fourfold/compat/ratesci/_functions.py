"""ratesci's three functions, with R's arguments in R's order."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from inspect import signature
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fourfold import _errors
from fourfold.compat.ratesci._analysis import analysed
from fourfold.compat.ratesci._arguments import Arguments, Request, checked, flag, refuse_others
from fourfold.compat.ratesci._result import ScoreResult
from fourfold.stats import TwoArms


def scoreci(
    x1: ArrayLike,
    n1: ArrayLike,
    x2: ArrayLike | None = 0,
    n2: ArrayLike | None = 0,
    distrib: str = "bin",
    contrast: str = "RD",
    level: float = 0.95,
    skew: bool = True,
    simpleskew: bool = False,
    or_bias: bool | None = True,
    ORbias: bool | None = None,
    rr_tang: bool | None = None,
    RRtang: bool | None = None,
    bcf: bool | None = None,
    cc: bool | float = False,
    theta0: ArrayLike | None = None,
    precis: int = 6,
    plot: bool = False,
    plotmax: float = 100,
    hetplot: bool = False,
    xlim: ArrayLike | None = None,
    ylim: ArrayLike | None = None,
    stratified: bool = False,
    weighting: str | None = None,
    mn_tol: float = 1e-8,
    MNtol: float | None = None,
    wt: ArrayLike | None = None,
    sda: float | None = None,
    fda: float | None = None,
    dropzeros: bool = False,
    random: bool = False,
    prediction: bool = False,
    warn: bool = True,
    **others: Any,
) -> ScoreResult:
    """Score intervals and tests for one rate or a contrast of two, table by table or over strata.

    x1, n1, x2, n2: Events and sizes (or exposures), one value a table. A short `n1` or `n2` is recycled.
    distrib: "bin" or "poi".
    contrast: "RD", "RR", "OR", or "p" for the single rate x1/n1.
    skew: Correct for skewness (SCAS). Without it the method is Miettinen–Nurminen.
    simpleskew: Use the simpler correction, which gives limits but no `pval`.
    or_bias: Correct the odds ratio's score for bias.
    rr_tang: With IVS or INV weights, put the ratio's score on Tang's scale. True by default.
    bcf: Multiply a binomial variance by N/(N − 1). True by default, except for "p".
    cc: The continuity adjustment. True means 0.5.
    theta0: The null value of the one-sided tests. `pval2sided` is always for no effect.
    plot, hetplot: Draw the score statistic; and the strata's forest and Q–Q plots. See the result's `figures`.
    plotmax, xlim, ylim: The largest ratio on an axis, and the ends of the axes.
    stratified: Pool the tables as strata.
    weighting: "MH", "IVS", "INV", "MN" or "Tang". By default MH, but INV for "OR" and IVS for "p".
    wt: One weight a stratum, in place of those of `weighting`.
    sda, fda: What to add to each cell of a stratum with no events, and of one with only events.
    dropzeros: Leave out the strata that hold no information on a ratio.
    random, prediction: Use random effects (TDAS); and add the interval for a new stratum.
    warn: False silences the warnings.
    precis, mn_tol: Ignored. Results are solved in full, and never rounded.
    ORbias, RRtang, MNtol: Old names of `or_bias`, `rr_tang` and `mn_tol`.
    """
    return _run(locals())


def scasci(
    x1: ArrayLike,
    n1: ArrayLike,
    x2: ArrayLike | None = None,
    n2: ArrayLike | None = None,
    distrib: str = "bin",
    contrast: str = "RD",
    level: float = 0.95,
    cc: bool | float = False,
    theta0: ArrayLike | None = None,
    precis: int = 6,
    plot: bool = False,
    hetplot: bool = False,
    xlim: ArrayLike | None = None,
    ylim: ArrayLike | None = None,
    plotmax: float = 100,
    stratified: bool = False,
    weighting: str | None = None,
    mn_tol: float = 1e-8,
    MNtol: float | None = None,
    wt: ArrayLike | None = None,
    warn: bool = True,
    **others: Any,
) -> ScoreResult:
    """The skewness-corrected asymptotic score method: `scoreci` with its defaults."""
    return _run(locals())


def tdasci(
    x1: ArrayLike,
    n1: ArrayLike,
    x2: ArrayLike | None = None,
    n2: ArrayLike | None = None,
    distrib: str = "bin",
    contrast: str = "RD",
    level: float = 0.95,
    cc: bool | float = False,
    theta0: ArrayLike | None = None,
    precis: int = 6,
    plot: bool = False,
    hetplot: bool = False,
    plotmax: float = 100,
    xlim: ArrayLike | None = None,
    ylim: ArrayLike | None = None,
    weighting: str | None = None,
    mn_tol: float = 1e-8,
    MNtol: float | None = None,
    wt: ArrayLike | None = None,
    skew: bool = True,
    prediction: bool = False,
    warn: bool = True,
    **others: Any,
) -> ScoreResult:
    """The random-effects method: `scoreci` with `stratified` and `random`.

    For "RR" it falls back to the fixed effect where a group has no events, or x1 equals x2 in every stratum.
    """
    return _run(locals(), tdas=True)


def _run(passed: Arguments, *, tdas: bool = False) -> ScoreResult:
    refuse_others(passed["others"], passed.keys() - {"others"})
    given = _DEFAULTS | dict(passed) | ({"stratified": True, "random": True} if tdas else {})
    with _warnings_shown(flag(given, "warn")), np.errstate(all="ignore"):
        request = checked(given)
        if tdas and _needs_fixed_effect(request):
            _errors.warn("A group has no events, or x1 equals x2 in every stratum, so tdasci used the fixed effect.")
            request = checked(given | {"random": False, "prediction": False})
        result, score = analysed(request)
        if not (flag(given, "plot") or flag(given, "hetplot")):
            return result
        from fourfold.compat.ratesci._figures import figures  # matplotlib is slow to import

        return replace(result, figures=figures(given, request, result, score))


def _needs_fixed_effect(request: Request) -> bool:
    arms = request.counts
    if request.contrast != "RR" or not isinstance(arms, TwoArms):
        return False
    return not (arms.x1.any() and arms.x2.any() and (arms.x1 != arms.x2).any())


@contextmanager
def _warnings_shown(shown: bool) -> Iterator[None]:
    if shown:
        yield
        return
    with warnings.catch_warnings(action="ignore", category=_errors.FourfoldWarning):
        yield


_DEFAULTS = {name: parameter.default for name, parameter in signature(scoreci).parameters.items()}
