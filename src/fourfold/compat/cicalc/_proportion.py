"""cicalc's intervals for one proportion."""

import pandas as pd

from fourfold.compat._shared import flag
from fourfold.compat.cicalc._arguments import figures, level_of
from fourfold.compat.cicalc._result import CicalcResult, named, result
from fourfold.compat.cicalc._subjects import Values, tally
from fourfold.stats import proportion


def titled(name: str, correct: bool) -> str:
    return f"{name} Confidence Interval {'with' if correct else 'without'} continuity correction"


def _untested(method: str, title: str, x: Values, conf_level: float, data: pd.DataFrame | None) -> CicalcResult:
    counts, level = tally(data, x=x), level_of(conf_level)
    return result(title, counts, level, figures(proportion(counts.x.sum(), counts.n.sum(), method=method, level=level)))


@named
def ci_prop_wald(
    x: Values, conf_level: float = 0.95, correct: bool = False, data: pd.DataFrame | None = None
) -> CicalcResult:
    """Wald's interval, which `correct` widens by 1/(2N) on each side."""
    method = "wald-cc" if flag("correct", correct) else "wald"
    return _untested(method, titled("Wald", correct), x, conf_level, data)


@named
def ci_prop_wilson(
    x: Values, conf_level: float = 0.95, correct: bool = False, data: pd.DataFrame | None = None
) -> CicalcResult:
    """Wilson's interval, with the two-sided chi-square test of p = ½.

    As in R's prop.test, `correct` has no effect when exactly half respond.
    """
    counts, level = tally(data, x=x), level_of(conf_level)
    n, size = counts.x.sum(), counts.n.sum()
    method = "wilson-cc" if flag("correct", correct) and 2 * n != size else "wilson"
    found = proportion(n, size, method=method, level=level, null=0.5)
    test = {"statistic": found.statistic**2, "p_value": found.p_value, "parameter": 1, "alternative": "two.sided"}
    return result(titled("Wilson", correct), counts, level, figures(found), **test)


@named
def ci_prop_clopper_pearson(x: Values, conf_level: float = 0.95, data: pd.DataFrame | None = None) -> CicalcResult:
    """Clopper and Pearson's exact interval, with the two-sided exact test of p = ½."""
    counts, level = tally(data, x=x), level_of(conf_level)
    n, size = int(counts.x.sum()), int(counts.n.sum())
    found = proportion(n, size, method="clopper-pearson", level=level, null=0.5)
    test = {"statistic": n, "p_value": found.p_value, "parameter": size, "alternative": "two.sided"}
    return result("Clopper-Pearson Confidence Interval", counts, level, figures(found), **test)


@named
def ci_prop_agresti_coull(x: Values, conf_level: float = 0.95, data: pd.DataFrame | None = None) -> CicalcResult:
    """Wald's interval after adding z²/2 responders and z²/2 non-responders."""
    return _untested("agresti-coull", "Agresti-Coull Confidence Interval", x, conf_level, data)


@named
def ci_prop_jeffreys(x: Values, conf_level: float = 0.95, data: pd.DataFrame | None = None) -> CicalcResult:
    """The equal-tailed interval of the posterior under Jeffreys's prior."""
    return _untested("jeffreys", "Jeffreys Confidence Interval", x, conf_level, data)


@named
def ci_prop_mid_p(x: Values, conf_level: float = 0.95, data: pd.DataFrame | None = None) -> CicalcResult:
    """The exact interval, with the observed count's probability counted half."""
    return _untested("mid-p", "Mid-P Confidence Interval", x, conf_level, data)
