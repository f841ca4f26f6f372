"""The regression functions, as the catalogue knows them."""

from fourfold.stats import ColumnKind, Contrast, Function

_BINARY: dict[str, ColumnKind] = {"outcome": "binary", "arm": "class", "covariates": "number", "factors": "class"}


def _binary(name: str, contrast: Contrast, measure: str, **columns: ColumnKind) -> Function:
    return Function(name, contrast, measure=measure, takes="subjects", columns=_BINARY | columns)


ADJUSTED_ODDS_RATIO = _binary("adjusted_odds_ratio", "odds-ratio", "Odds ratio")
MARGINAL_RISK_DIFFERENCE = _binary("marginal_risk_difference", "difference", "Risk difference", strata="class")
MARGINAL_RISK_RATIO = _binary("marginal_risk_ratio", "ratio", "Risk ratio", strata="class")
MARGINAL_ODDS_RATIO = _binary("marginal_odds_ratio", "odds-ratio", "Marginal odds ratio", strata="class")
ADJUSTED_RISK_RATIO = _binary("adjusted_risk_ratio", "ratio", "Risk ratio")
ADJUSTED_RATE_RATIO = Function(
    "adjusted_rate_ratio",
    "ratio",
    measure="Rate ratio",
    endpoint="count",
    takes="subjects",
    columns={**_BINARY, "outcome": "count", "time": "positive"},
)
INTERACTION_TEST = _binary("interaction_test", "test", "Test of interaction", subgroup="class")
