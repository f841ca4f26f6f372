"""What `compat.pf` returns, as analyses: its estimates, its weights, and its fitted models."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fourfold.compat import pf
from fourfold.reporting._tabulate._analyses import (
    Analysis,
    AnalysisRow,
    heterogeneity,
    limits,
    present,
    totals,
)
from fourfold.reporting._tabulate._catalogue import cluster_lines, complements, paired_counts, stratum_lines
from fourfold.results import MEASURES, Measure, MethodUsed

# By the row of `estimate`, or else by the function. RRstr's row `starting` is not an interval, and is left out.
_LABELS = {
    "log method": "log (Katz)",
    "0.5 method": "modified log",
    "MN method": "Miettinen–Nurminen",
    "score method": "Koopman",
    "skew corr": "Gart–Nam",
    "mle": "Gart",
    "IDRsc": "score",
    "RRlsi": "likelihood",
    "IDRlsi": "likelihood",
    "RRtosst": "Chan–Zhang exact",
    "RRotsst": "Agresti–Min exact",
    "RRmh": "Mantel–Haenszel",
    "RRmpWald": "paired Wald",
    "RRor": "logistic regression",
}
_WEIGHTINGS = {"phiWt": "Wedderburn", "tauWt": "Williams", "rsbWt": "Rao–Scott", "rsb": "Rao–Scott"}
_PARAMETERS = {"phi": "Dispersion φ", "tau": "Intra-cluster correlation τ", "d": "Design effect d"}
_PREVENTED = Measure("prevented_fraction", "Prevented fraction", "percent", "complement")
_FITTED_RISK = Measure("fitted_risk", "Fitted risk", "percent")


def from_estimate(result: pf.Estimate) -> Iterator[Analysis]:
    rows = result.estimate
    if isinstance(rows, pd.Series):
        rows = rows.to_frame(result.function).T
    poisson, described = result.estimator in ("IDR", "PF_IDR"), _described(result)
    options = {name: value for name, value in _options(result).items() if value}
    for name, values in rows.drop("starting", errors="ignore").iterrows():
        yield replace(
            described,
            method=MethodUsed(function=f"compat.pf.{result.function}", name=name, label=_LABELS[name]),
            line=replace(described.line, interval=limits(*values), reason=result.reason),
            measure=_PREVENTED if _prevented(result) else MEASURES["rate_ratio" if poisson else "risk_ratio"],
            level=1 - result.alpha,
            poisson=poisson,
            options=options,
        )


def _prevented(result: pf.Estimate) -> bool:
    return result.estimator in ("PF", "PF_IDR")


def _options(result: pf.Estimate) -> dict[str, Any]:
    options = {"gamma": getattr(result, "gamma", None), "support": getattr(result, "k", None)}
    if isinstance(result, pf.PairsEstimate):
        options["df"] = result.df
    if isinstance(result, pf.ModelEstimate):
        options["df"] = None if result.norm else result.degf
        options["weighting"] = result.weighting and _WEIGHTINGS[result.weighting.function]
    return options | {"call": f"PF's {result.function}"}


def _described(result: pf.Estimate) -> Analysis:
    """The counts, and the rows under the estimate, which its methods share."""
    blank = Analysis(method=MethodUsed(function="", name="", label=""), line=AnalysisRow())
    if isinstance(result, pf.PairsEstimate):
        both, control_only, test_only, neither = map(float, result.freqvec)
        line = AnalysisRow(**paired_counts(both, test_only, control_only, neither))
        return replace(blank, line=line, design="paired", groups=result.groups)
    if isinstance(result, pf.StrataEstimate):
        strata, hom = _strata(result), result.hom
        others = heterogeneity(hom.stat, hom.df, hom.p, reason=result.reason) if hom else ()
        line = AnalysisRow(counts=totals(strata))
        return replace(blank, line=line, design="stratified", strata=strata, others=others, groups=result.groups or ())
    if isinstance(result, pf.ModelEstimate):
        counts = () if result.y is None else tuple(map(tuple, result.y[["y", "n"]].to_numpy().tolist()[::-1]))
        groups = tuple(map(str, result.mu.index[::-1]))
        return replace(blank, line=AnalysisRow(counts=counts), others=tuple(_fitted_risks(result)), groups=groups)
    assert isinstance(result, pf.TableEstimate)
    x1, n1, x2, n2 = map(float, result.y)
    return replace(blank, line=AnalysisRow(counts=((x1, n1), (x2, n2))))


def _strata(result: pf.StrataEstimate) -> tuple[AnalysisRow, ...]:
    counts = [((x1, n1), (x2, n2)) for x1, n1, x2, n2 in result.y.iloc[:, :4].to_numpy().tolist()]
    names = [] if isinstance(result.y.index, pd.RangeIndex) else list(map(str, result.y.index))
    lines = stratum_lines("risk_ratio", counts, names=names)
    return complements(lines) if _prevented(result) else lines


def _fitted_risks(result: pf.ModelEstimate) -> Iterator[AnalysisRow]:
    for name, values in result.mu.iloc[::-1].iterrows():
        yield AnalysisRow(label=str(name), interval=limits(*values), measure=_FITTED_RISK)
    if result.scale not in (None, 1):
        yield AnalysisRow(label=_PARAMETERS["phi"], numbers=present(statistic=result.scale))
    if result.weighting:
        yield from _parameters(result.weighting)


def _parameters(weighting: pf.Weighting) -> Iterator[AnalysisRow]:
    for name, label in _PARAMETERS.items():
        values = getattr(weighting, name)
        for subset, value in () if values is None else values.items():
            yield AnalysisRow(
                label=label if len(values) == 1 else f"{label}, {subset}", numbers=present(statistic=value)
            )


def from_weighting(weighting: pf.Weighting) -> Iterator[Analysis]:
    if weighting.fit is not None:
        yield from from_fit(weighting.fit)
    clusters = cluster_lines([list(zip(weighting.counts.x.tolist(), weighting.counts.n.tolist(), strict=True))])
    weighted = zip(clusters, weighting.weights, strict=True)
    label = f"{_WEIGHTINGS[weighting.function]} weights"
    yield Analysis(
        method=MethodUsed(function=f"compat.pf.{weighting.function}", name="weights", label=label),
        line=AnalysisRow(counts=totals(clusters)),
        design="clustered",
        strata=tuple(replace(line, numbers=present(cluster_weight=weight)) for line, weight in weighted),
        others=tuple(_parameters(weighting)) if weighting.fit is None else (),
        options={"call": f"PF's {weighting.function}"},
    )


def is_fit(result: object) -> bool:
    """Whether it is a statsmodels GLM with a logit link. Asking statsmodels would load it."""
    family = getattr(getattr(result, "model", None), "family", None)
    return hasattr(result, "pearson_chi2") and type(getattr(family, "link", None)).__name__.lower() == "logit"


def from_fit(fit: Any) -> Iterator[Analysis]:
    """The coefficients and the goodness of fit. RRor gives the intervals that PF defines."""
    weighting: pf.Weighting | None = getattr(fit, "pf_weighting", None)
    coefficients = zip(fit.model.exog_names, np.asarray(fit.params), np.asarray(fit.bse), strict=True)
    lines = [
        AnalysisRow(label=name, interval=present(estimate=beta), numbers=present(se=se))
        for name, beta, se in coefficients
    ]
    lines += [
        AnalysisRow(label="Residual deviance", numbers=present(statistic=fit.deviance, df=fit.df_resid)),
        AnalysisRow(label="Pearson chi-square", numbers=present(statistic=fit.pearson_chi2, df=fit.df_resid)),
    ]
    if fit.scale != 1:
        lines.append(AnalysisRow(label=_PARAMETERS["phi"], numbers=present(statistic=fit.scale)))
    function = weighting.function if weighting else "glm"
    label = f"{'binomial' if fit.scale == 1 else 'quasi-binomial'} logistic model"
    yield Analysis(
        method=MethodUsed(function=f"compat.pf.{function}", name=label, label=label),
        line=AnalysisRow(),
        measure=Measure("coefficient", "Coefficient (log odds)", "plain"),
        others=(*lines, *(_parameters(weighting) if weighting else ())),
        options={"weighting": _WEIGHTINGS[function], "call": f"PF's {function}"} if weighting else {},
    )
