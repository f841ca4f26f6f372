"""Hands a result of `compat` to its reader."""

from collections.abc import Iterable

from fourfold._errors import InputError
from fourfold.compat import cicalc, pf, ratesci
from fourfold.reporting._tabulate._analyses import Analysis
from fourfold.reporting._tabulate._cicalc import from_cicalc
from fourfold.reporting._tabulate._pf import from_estimate, from_fit, from_weighting, is_fit
from fourfold.reporting._tabulate._ratesci import from_ratesci


def from_compat(result: object) -> Iterable[Analysis]:
    if isinstance(result, ratesci.ScoreResult):
        return from_ratesci(result)
    if isinstance(result, cicalc.CicalcResult):
        return from_cicalc(result)
    if isinstance(result, pf.Estimate):
        return from_estimate(result)
    if isinstance(result, pf.Weighting):
        return from_weighting(result)
    if is_fit(result):
        return from_fit(result)
    raise InputError(
        f"Cannot tabulate a {type(result).__name__}: {result!r:.80}. "
        "Pass the whole result of a fourfold or fourfold.compat function, or a list of them. "
        "For numbers of your own, use fourfold.own_table."
    )
