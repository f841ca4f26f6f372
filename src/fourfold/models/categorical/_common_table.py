"""The three generalised Cochran–Mantel–Haenszel statistics, which differ only in how rows and columns are scored."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from fourfold._errors import InputError
from fourfold.models._arguments import number_list
from fourfold.models._catalogue import documented
from fourfold.models._results import ModelTest
from fourfold.models._run import run
from fourfold.models.categorical._tables import ONE_LEVEL, CountTables, checked_tables
from fourfold.stats import Bools, Citation, Floats, Function

COMMON_TABLE_TEST = Function(
    "common_table_test", "test", measure="Test of association", endpoint="categorical", takes="arrays", stratified=True
)
_LANDIS = Citation("Landis JR, Heyman ER, Koch GG", 1978, "International Statistical Review 46(3):237–254")
_COIN = "coin::independence_test(teststat='quadratic')"
_SINGULAR = "The covariance matrix is singular: within the strata, some arms, categories or scores are never compared."
_LEAST_EIGENVALUE = 1e-10


def _indicators(used: Bools) -> Floats:
    """An indicator of each level but the last, the same in every stratum."""
    return np.eye(used.sum())[None, :-1]


def _scores(kind: object, name: str, given: ArrayLike | None, totals: Floats, used: Bools) -> Floats:
    """Strata × 1 × levels: the scores of the rows, or of the columns, whose `totals` are strata × levels."""
    if not isinstance(kind, str) or kind not in ("table", "rank", "modridit"):
        raise InputError(
            f"scores must be 'table', 'rank' or 'modridit', but scores={kind!r:.80}. "
            "Numbers go in row_scores or column_scores."
        )
    if kind == "table":
        levels = (used.size, name.replace("_scores", "s"))
        scores = np.arange(1.0, used.size + 1) if given is None else number_list(name, given, one_for=levels)
        return scores[None, None, used]
    if given is not None:
        raise InputError(f"scores={kind!r} are computed from the counts, so {name} is not used. Remove one of the two.")
    midranks = totals.cumsum(axis=1) - (totals - 1) / 2
    return np.asarray(midranks if kind == "rank" else midranks / (totals.sum(axis=1, keepdims=True) + 1))[:, None]


def _centred(scores: Floats, totals: Floats) -> Floats:
    """Less their mean in each stratum. Taking off one subject's score first makes a constant score exactly 0."""
    scores = np.broadcast_to(scores, (len(totals), *scores.shape[1:]))
    scores = scores - np.take_along_axis(scores, totals.argmax(axis=1)[:, None, None], axis=2)
    shares = totals / np.maximum(totals.sum(axis=1, keepdims=True), 1)
    return np.asarray(scores - scores @ shares[:, :, None])


def _quadratic_form(tables: CountTables, row_scores: Floats, column_scores: Floats) -> ModelTest:
    """G′V⁻¹G, with G = Σ vec(A n B′) and V = Σ (A diag(r) A′) ⊗ (B diag(c) B′)/(N − 1) over the strata."""
    df = row_scores.shape[1] * column_scores.shape[1]
    if tables.has_one_level:
        return ModelTest(statistic=np.nan, df=float(df), p_value=np.nan, reason=ONE_LEVEL)
    n = tables.counts
    r, c = n.sum(axis=2), n.sum(axis=1)
    a, b = _centred(row_scores, r), _centred(column_scores, c)
    g = (a @ n @ b.mT).sum(axis=0).ravel()
    # A stratum of one subject has centred scores of 0, and so adds nothing whatever its divisor.
    divisor = np.maximum(r.sum(axis=1) - 1, 1)[:, None, None]
    v = np.einsum("sij,skl->ikjl", (a * r[:, None]) @ a.mT / divisor, (b * c[:, None]) @ b.mT).reshape(df, df)
    eigenvalues, vectors = np.linalg.eigh(v)
    regular = eigenvalues[0] > _LEAST_EIGENVALUE * eigenvalues[-1]
    statistic = ((g @ vectors) ** 2 / eigenvalues).sum() if regular else np.nan
    return ModelTest(statistic=statistic, df=float(df), p_value=special.chdtrc(df, statistic), reason=_SINGULAR)


@COMMON_TABLE_TEST.method(
    "general",
    label="Cochran–Mantel–Haenszel general association",
    origin=_LANDIS,
    sas='PROC FREQ: CMH, the row "General Association"',
    r=_COIN,
)
def general(tables: CountTables) -> ModelTest:
    """Neither the arms nor the categories have an order."""
    return _quadratic_form(tables, _indicators(tables.rows), _indicators(tables.columns))


@COMMON_TABLE_TEST.method(
    "row-mean",
    label="Cochran–Mantel–Haenszel row mean scores",
    origin=_LANDIS,
    sas='PROC FREQ: CMH, the row "Row Mean Scores Differ"',
    r=_COIN,
)
def row_mean(tables: CountTables, *, scores: str = "table", column_scores: ArrayLike | None = None) -> ModelTest:
    """The categories have scores, and the arms' mean scores are compared."""
    columns = _scores(scores, "column_scores", column_scores, tables.counts.sum(axis=1), tables.columns)
    return _quadratic_form(tables, _indicators(tables.rows), columns)


@COMMON_TABLE_TEST.method(
    "correlation",
    label="Cochran–Mantel–Haenszel nonzero correlation",
    origin=Citation("Mantel N", 1963, "Journal of the American Statistical Association 58(303):690–700"),
    sas='PROC FREQ: CMH, the row "Nonzero Correlation"',
    r=_COIN,
)
def correlation(
    tables: CountTables,
    *,
    scores: str = "table",
    row_scores: ArrayLike | None = None,
    column_scores: ArrayLike | None = None,
) -> ModelTest:
    """Both the arms and the categories have scores, and a linear association between them is tested."""
    rows = _scores(scores, "row_scores", row_scores, tables.counts.sum(axis=2), tables.rows)
    columns = _scores(scores, "column_scores", column_scores, tables.counts.sum(axis=1), tables.columns)
    return _quadratic_form(tables, rows, columns)


@documented
def common_table_test(
    counts: ArrayLike,
    *,
    method: str,
    scores: str | None = None,
    row_scores: ArrayLike | None = None,
    column_scores: ArrayLike | None = None,
) -> ModelTest:
    """Test whether the arms differ in how their subjects fall into categories, within strata.

    Parameters
    ----------
    counts : strata × arms × categories, or one table
        Numbers of subjects. A row or column that is empty in every stratum is left out, with a warning.
    method : str
        One of the names below.
    scores : 'table', 'rank' or 'modridit'
        For 'row-mean' and 'correlation'. 'table', the default, numbers the levels 1, 2, … as they were given. 'rank'
        is the midrank within the stratum, and 'modridit' is that over the stratum's size plus 1 (van Elteren's test).
    row_scores, column_scores : list of numbers
        In place of 1, 2, …, such as the arms' doses. Only 'correlation' takes `row_scores`.

    Returns
    -------
    ModelTest
        `statistic`, `df` and `p_value`. Where the covariance is singular the test is NaN, and `reason` says so.

    Examples
    --------
    >>> by_region = [[[9, 18], [8, 17]], [[8, 21], [5, 20]]]
    >>> round(common_table_test(by_region, method="general").p_value, 4)
    0.6085
    """
    tables = checked_tables(counts, stratified=True)
    return run(
        COMMON_TABLE_TEST, method, ModelTest, tables, scores=scores, row_scores=row_scores, column_scores=column_scores
    )
