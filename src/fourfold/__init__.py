"""Binary and rate endpoints of clinical trials, from ADaM data to study report tables."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

from fourfold._errors import FourfoldWarning, InputError, OutputError
from fourfold._version import __version__

if _TYPE_CHECKING:
    from fourfold._folder import Verification, verify
    from fourfold.models import (
        AdjustedPValues,
        ArmComparison,
        ByArm,
        Estimates,
        HazardRatios,
        ModelTest,
        PooledEstimate,
        RankTest,
        SurvivalProbabilities,
        SurvivalQuantiles,
        adjust_p_values,
        common_table_test,
        hazard_ratio,
        methods,
        pool_imputations,
        restricted_mean_difference,
        survival_difference,
        survival_probability,
        survival_quantile,
        survival_test,
        table_test,
        trend_test,
    )
    from fourfold.qc import Comparison, compare
    from fourfold.qualify import import_pack, new_pack, validate
    from fourfold.reporting import Report, ReportTable, check, init, report, tabulate
    from fourfold.stats import (
        Citation,
        Heterogeneity,
        HypothesisTest,
        Interval,
        Method,
        RatioInterval,
        association_test,
        clustered_risk_ratio,
        common_association_test,
        common_odds_ratio,
        common_proportion,
        common_rate_difference,
        common_rate_ratio,
        common_risk_difference,
        common_risk_ratio,
        homogeneity_test,
        odds_ratio,
        paired_association_test,
        paired_risk_difference,
        paired_risk_ratio,
        proportion,
        rate,
        rate_difference,
        rate_ratio,
        risk_difference,
        risk_ratio,
    )

__all__ = [
    "AdjustedPValues",
    "AncovaComparison",
    "ArmComparison",
    "ByArm",
    "Citation",
    "Comparison",
    "Estimates",
    "FourfoldWarning",
    "HazardRatios",
    "Heterogeneity",
    "HypothesisTest",
    "InputError",
    "Interval",
    "MeanEstimate",
    "Method",
    "ModelTest",
    "OutputError",
    "PooledEstimate",
    "RankTest",
    "RatioInterval",
    "RepeatedComparison",
    "Report",
    "ReportTable",
    "SurvivalProbabilities",
    "SurvivalQuantiles",
    "Verification",
    "__version__",
    "adjust_p_values",
    "adjusted_mean_difference",
    "association_test",
    "check",
    "clustered_risk_ratio",
    "common_association_test",
    "common_odds_ratio",
    "common_proportion",
    "common_rate_difference",
    "common_rate_ratio",
    "common_risk_difference",
    "common_risk_ratio",
    "common_table_test",
    "compare",
    "dose_response_test",
    "geometric_mean_ratio",
    "hazard_ratio",
    "homogeneity_test",
    "import_pack",
    "init",
    "location_test",
    "mean",
    "mean_difference",
    "methods",
    "new_pack",
    "odds_ratio",
    "paired_association_test",
    "paired_risk_difference",
    "paired_risk_ratio",
    "pool_imputations",
    "proportion",
    "rate",
    "rate_difference",
    "rate_ratio",
    "repeated_mean_difference",
    "report",
    "restricted_mean_difference",
    "risk_difference",
    "risk_ratio",
    "survival_difference",
    "survival_probability",
    "survival_quantile",
    "survival_test",
    "table_test",
    "tabulate",
    "trend_test",
    "validate",
    "verify",
]

# Each name loads on first use, so that nobody waits for libraries that their work does not need.
# A name that is not listed here is in `stats`, or else in `models`.
_HOMES = {
    "methods": "models",
    "Verification": "_folder",
    "verify": "_folder",
    "Report": "reporting",
    "ReportTable": "reporting",
    "check": "reporting",
    "init": "reporting",
    "report": "reporting",
    "tabulate": "reporting",
    "Comparison": "qc",
    "compare": "qc",
    "validate": "qualify",
    "new_pack": "qualify",
    "import_pack": "qualify",
}

if not _TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'fourfold' has no attribute {name!r}")
        home = _HOMES.get(name) or ("stats" if hasattr(_import_module("fourfold.stats"), name) else "models")
        globals()[name] = getattr(_import_module(f"fourfold.{home}"), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return list(__all__)
