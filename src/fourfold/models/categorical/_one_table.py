"""Tests that every arm has the same distribution over the categories, in one table."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fourfold.models._catalogue import documented
from fourfold.models._results import ModelTest
from fourfold.models._run import run
from fourfold.models.categorical._freeman_halton import freeman_halton_p_value
from fourfold.models.categorical._listing import TOO_LARGE, TooManyOutcomes
from fourfold.models.categorical._tables import ONE_LEVEL, CountTables, checked_tables
from fourfold.stats import ASSOCIATION_TEST, Citation, Floats, Function, TwoArms, g_squared, hypergeometric

TABLE_TEST = Function("table_test", "test", measure="Test of association", endpoint="categorical", takes="arrays")


def _expected(table: Floats) -> Floats:
    return np.asarray(np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum())


def _referred_to_chi_square(statistic: float, table: Floats) -> ModelTest:
    df = (table.shape[0] - 1.0) * (table.shape[1] - 1.0)
    return ModelTest(statistic=statistic, df=df, p_value=special.chdtrc(df, statistic))


@TABLE_TEST.method(
    "chi-square",
    label="Pearson chi-square",
    origin=ASSOCIATION_TEST.methods["chi-square"].origin,
    sas="PROC FREQ: CHISQ",
    r="stats::chisq.test(correct=FALSE)",
)
def chi_square(tables: CountTables) -> ModelTest:
    """Σ(n − e)²/e, where e is the row total times the column total over N."""
    if tables.has_one_level:
        return ModelTest(statistic=np.nan, df=0.0, p_value=np.nan, reason=ONE_LEVEL)
    table = tables.counts[0]
    expected = _expected(table)
    return _referred_to_chi_square(((table - expected) ** 2 / expected).sum(), table)


@TABLE_TEST.method(
    "likelihood-ratio",
    label="likelihood-ratio chi-square",
    origin=ASSOCIATION_TEST.methods["likelihood-ratio"].origin,
    sas="PROC FREQ: CHISQ",
    r="DescTools::GTest",
)
def likelihood_ratio(tables: CountTables) -> ModelTest:
    """2Σ n·log(n/e)."""
    if tables.has_one_level:
        return ModelTest(statistic=0.0, df=0.0, p_value=1.0)
    table = tables.counts[0]
    return _referred_to_chi_square(g_squared([table], [_expected(table)]).sum(), table)


@TABLE_TEST.method(
    "fisher",
    label="Fisher exact",
    origin=Citation("Freeman GH, Halton JH", 1951, "Biometrika 38(1/2):141–149"),
    sas="PROC FREQ: EXACT FISHER",
    r="stats::fisher.test",
)
def fisher(tables: CountTables) -> ModelTest:
    """The total probability of the tables with these margins that are no more likely than the observed one."""
    table = tables.counts[0]
    if tables.has_one_level:
        return ModelTest(p_value=1.0)
    if table.shape == (2, 2):
        (x1, x2), (n1, n2) = table[:, :1], table.sum(axis=1, keepdims=True)
        return ModelTest(p_value=hypergeometric.one_table(TwoArms(x1, n1, x2, n2), np.ones(1)).no_more_likely()[0])
    try:
        return ModelTest(p_value=freeman_halton_p_value(table))
    except TooManyOutcomes:
        return ModelTest(p_value=np.nan, reason=TOO_LARGE)


@documented
def table_test(counts: ArrayLike, *, method: str) -> ModelTest:
    """Test whether the arms differ in how their subjects fall into categories.

    Parameters
    ----------
    counts : arms × categories
        Numbers of subjects. A row or column with none is left out, with a warning.
    method : str
        One of the names below.

    Returns
    -------
    ModelTest
        `statistic`, `df` and `p_value`; 'fisher' has the p-value alone. It is never approximated: a table that is too
        large gives NaN, and `reason` says so.

    Examples
    --------
    >>> age_groups = [[14, 42, 30], [8, 47, 29], [11, 55, 18]]
    >>> round(table_test(age_groups, method="chi-square").p_value, 4)
    0.1439
    """
    return run(TABLE_TEST, method, ModelTest, checked_tables(counts, stratified=False))
