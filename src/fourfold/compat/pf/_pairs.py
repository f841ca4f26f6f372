"""The risk ratio from matched pairs."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fourfold._errors import InputError, first_few
from fourfold.compat._shared import flag
from fourfold.compat.pf._formula import by_cluster
from fourfold.compat.pf._input import degrees_of_freedom, group_names, level_of
from fourfold.compat.pf._results import PairsEstimate, Ratio, common_fields
from fourfold.stats import Floats, as_floats, critical_z, dispersion, paired_risk_ratio, require_amounts

_OUTCOMES = ["pos", "neg"]


def RRmpWald(
    formula: str | None = None,
    data: pd.DataFrame | None = None,
    compare: Sequence[object] = ("con", "vac"),
    affected: object = 1,
    x: ArrayLike | None = None,
    alpha: float = 0.05,
    pf: bool = True,
    tdist: bool = True,
    df: float | None = None,
    rnd: int = 3,
) -> PairsEstimate:
    """The Wald interval of the risk ratio, or PF, from matched pairs. It uses t on `df`, by default the pairs less 2.

    Give "pos ~ tx + cluster(pair)" with `data`, where `compare` is (control, test). Or give `x`, which is
    (both, control only, test only, neither) or the matrix [[both, test only], [control only, neither]].
    With no responder in the test group the ratio and its limits are all 0, as in PF.
    """
    if not (isinstance(formula, str) if x is None else formula is None and data is None):
        raise InputError("Pass either formula and data, or the counts x by name.")
    cells, level = _tabulated(formula, data, compare, affected) if x is None else _cells(x), level_of(alpha)
    both, control_only, test_only, neither = cells
    ratio = Ratio.of(paired_risk_ratio(both, test_only, control_only, neither, method="wald", level=level))
    if flag("tdist", tdist) or df is not None:
        df = degrees_of_freedom("df", float(cells.sum() - 2) if df is None else df)
        ratio = _with_t(ratio, level, df)
    if ratio.estimate == 0:
        ratio = Ratio(0.0, 0.0, 0.0)
    test, control = group_names(compare)
    xtable = pd.DataFrame(cells.reshape(2, 2).T, pd.Index(_OUTCOMES, name=test), pd.Index(_OUTCOMES, name=control))
    return PairsEstimate(
        freqvec=cells,
        xtable=xtable,
        multvec=pd.DataFrame({test: _OUTCOMES * 2, control: np.repeat(_OUTCOMES, 2), "Freq": cells}),
        compare=tuple(compare),
        groups=(test, control),
        df=df,
        **common_fields("RRmpWald", ratio, pf=pf, alpha=alpha, rnd=rnd),
    )


def _cells(x: ArrayLike) -> Floats:
    cells = as_floats("x", x)
    if cells.shape not in ((4,), (2, 2)):
        raise InputError(
            f"x must be (both, control only, test only, neither) or a 2 by 2 matrix, but it has shape {cells.shape}."
        )
    require_amounts("x", cells, whole=True)
    return cells.T.ravel()


def _tabulated(formula: object, data: object, compare: Sequence[object], affected: object) -> Floats:
    responses = [group.iloc[:, 0] for group in by_cluster(formula, data, compare, "pos ~ tx + cluster(cage)")]
    values = pd.concat(responses).unique().tolist()
    if not pd.api.types.is_scalar(affected) or affected not in values:
        raise InputError(
            f"affected={affected!r}, but no subject has that {responses[0].name}. "
            f"Pass the value that marks a responder, among {first_few([repr(value) for value in values])}."
        )
    test_fails, control_fails = ((response != affected).to_numpy(dtype=int) for response in responses)
    return np.bincount(test_fails + 2 * control_fails, minlength=4).astype(float)


def _with_t(ratio: Ratio, level: float, df: float) -> Ratio:
    """Log-Wald limits with Student's quantile in place of the normal one."""
    with np.errstate(all="ignore"):
        factor = (np.float64(ratio.upper) / ratio.estimate) ** (dispersion.critical_t(level, df) / critical_z(level))
        return ratio._replace(lower=ratio.estimate / factor, upper=ratio.estimate * factor)
