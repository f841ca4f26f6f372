"""What `compat.ratesci` returns, as analyses: one for each table, or one for all strata."""

from collections.abc import Iterator, Mapping
from typing import Any

from fourfold.compat.ratesci import ScoreResult
from fourfold.reporting._tabulate._analyses import (
    Analysis,
    AnalysisRow,
    Fraction,
    heterogeneity,
    limits,
    present,
    totals,
)
from fourfold.results import MEASURES, MethodUsed

_KINDS = {
    "bin": {"p": "proportion", "RD": "risk_difference", "RR": "risk_ratio", "OR": "odds_ratio"},
    "poi": {"p": "rate", "RD": "rate_difference", "RR": "rate_ratio"},
}
_DEFAULT_NULL = {"p": 0.5, "RD": 0, "RR": 1, "OR": 1}
_WEIGHTINGS = {"User-defined": "user", "Tang": "Tang"}
_UNDEFINED = "The method is undefined for these counts."

Record = Mapping[Any, Any]


def from_ratesci(result: ScoreResult) -> Iterator[Analysis]:
    call = result.call.to_dict()
    settings = ", ".join(
        f"{name}={value}" for name, value in call.items() if name not in ("distrib", "contrast", "level")
    )
    strata = () if result.stratdata is None else tuple(_stratum(*row) for row in result.stratdata.iterrows())
    options: dict[str, Any] = {"call": f"ratesci's scoreci, {settings}", "counts_as_analysed": bool(strata)}
    if result.weighting:
        options["weighting"] = _WEIGHTINGS.get(result.weighting, result.weighting.lower())
    for index, row in enumerate(result.estimates.to_dict("records")):
        tests = {} if result.pval is None else _tests(result.pval.iloc[index], call["contrast"])
        yield Analysis(
            method=MethodUsed(function="compat.ratesci.scoreci", name=settings, label=_label(call, bool(strata))),
            line=AnalysisRow(
                counts=totals(strata) or _counts(row, ""),
                interval=limits(row["est"], row["lower"], row["upper"]),
                numbers=tests,
                reason=_UNDEFINED,
            ),
            measure=MEASURES[_KINDS[call["distrib"]][call["contrast"]]],
            level=float(row["level"]),
            poisson=call["distrib"] == "poi",
            design="stratified" if strata else "",
            strata=strata,
            positions=() if result.stratdata is None else tuple(result.stratdata.index),
            others=tuple(_others(result)),
            options=options | {"two_sided_at_no_effect": {"null", "p_value"} <= tests.keys()},
        )


def _label(call: Record, stratified: bool) -> str:
    pooling = "random-effects " if call.get("random") == "TRUE" else "stratified "
    return pooling * stratified + ("skewness-corrected score" if call["skew"] == "TRUE" else "score")


def _counts(row: Record, suffix: str) -> tuple[Fraction, ...]:
    return tuple((row[f"x{group}{suffix}"], row[f"n{group}{suffix}"]) for group in "12" if f"x{group}{suffix}" in row)


def _tests(row: Any, contrast: str) -> dict[str, float]:
    """Unasked, ratesci tests a single rate against 0.5, which is no one's hypothesis."""
    two_sided = {} if contrast == "p" else present(p_value=row["pval2sided"])
    if row["theta0"] == _DEFAULT_NULL[contrast]:
        return two_sided
    return two_sided | present(null=row["theta0"], p_less=row["pval_left"], p_greater=row["pval_right"])


def _stratum(position: Any, row: Any) -> AnalysisRow:
    return AnalysisRow(
        label=f"Stratum {position + 1}",
        counts=_counts(row, "j"),
        interval=limits(row["theta_j"], row["lower_j"], row["upper_j"]),
        numbers=present(weight=row["wtpct_rand"] / 100),  # the final weights, random or not
        reason=_UNDEFINED,
    )


def _others(result: ScoreResult) -> Iterator[AnalysisRow]:
    if result.prediction is not None:
        ends = result.prediction.iloc[0]
        interval = present(lower=ends["lower"], upper=ends["upper"])
        yield AnalysisRow(label="Prediction interval for a new stratum", interval=interval, reason=_UNDEFINED)
    if (q := result.Qtest) is not None:
        yield from heterogeneity(q["Q"], q["Q_df"], q["pval_het"], q["I2"], q["tau2"], _UNDEFINED)
        numbers = present(statistic=q["Qc"], p_value=q["pval_qualhet"])
        yield AnalysisRow(label="Qualitative interaction, Qc", numbers=numbers, reason=_UNDEFINED)
