"""What `compat.cicalc` returns, as an analysis."""

from collections.abc import Iterator

import numpy as np

from fourfold.compat.cicalc import CicalcResult
from fourfold.reporting._tabulate._analyses import Analysis, AnalysisRow, limits, present, totals
from fourfold.reporting._tabulate._catalogue import stratum_lines
from fourfold.results import MEASURES, MethodUsed

_CENTRED = ("ci_prop_diff_haldane", "ci_prop_diff_jp")


def from_cicalc(result: CicalcResult) -> Iterator[Analysis]:
    label, _, variant = result.method.partition(" Confidence Interval")
    ratio = result.function == "ci_rel_risk_cmh_strata"
    kind = "risk_ratio" if ratio else "risk_difference" if result.groups else "proportion"
    strata = _strata(result, kind)
    yield Analysis(
        method=MethodUsed(function=f"compat.cicalc.{result.function}", name=label + variant, label=label),
        line=AnalysisRow(
            label=label + variant,
            # Over strata, one function's `n` and `N` are of both groups together.
            counts=totals(strata) or tuple(zip(np.ravel(result.n).tolist(), np.ravel(result.N).tolist(), strict=True)),
            interval=limits(result.estimate, result.conf_low, result.conf_high),
            # cicalc tests one proportion against a half, and a difference against none.
            numbers={} if result.delta is not None or result.p_value is None else _two_sided(result),
            reason=result.reason,
        ),
        measure=MEASURES[kind],
        level=result.conf_level,
        design="stratified" if strata else "",
        strata=strata,
        others=tuple(_at_each_delta(result)),
        groups=tuple(map(str, result.groups or ())),
        options={
            "variant": variant.strip(", "),
            "centred": result.function in _CENTRED,
            "call": f"cicalc's {result.function}",
        },
    )


def _two_sided(result: CicalcResult) -> dict[str, float]:
    return present(p_value=result.p_value, null=None if result.groups else 0.5)


def _strata(result: CicalcResult, kind: str) -> tuple[AnalysisRow, ...]:
    if result.strata is None:
        return ()
    counts = [list(zip(row[::2], row[1::2], strict=True)) for row in result.strata.to_numpy().tolist()]
    names = [", ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in result.strata.index]
    return stratum_lines(kind, counts, result.weights, names)


def _at_each_delta(result: CicalcResult) -> Iterator[AnalysisRow]:
    """cicalc's p-value is the tail towards which the data lean, so each goes under its own side."""
    if result.delta is None:
        return
    tests = list(zip(*np.atleast_1d(result.delta, result.statistic, result.p_value), strict=True))
    for number, (delta, z, p) in enumerate(tests, start=1):
        numbers = present(null=delta, statistic=z, **{"p_greater" if z >= 0 else "p_less": p})
        yield AnalysisRow(
            label="Score test" if len(tests) == 1 else f"Score test {number}", numbers=numbers, reason=result.reason
        )
