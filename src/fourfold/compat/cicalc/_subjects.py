"""From one row a subject to counts, by cicalc's rules for which group and which stratum comes first."""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from fourfold._errors import InputError, first_few, warn
from fourfold.compat._shared import column, data_frame
from fourfold.stats import Floats, OneArm, TwoArms, as_floats, warn_of_reordering

# One value a subject, or with `data` the name of a column.
Values = ArrayLike | pd.Series | pd.Categorical | str
Codes = NDArray[np.intp]


@dataclass(frozen=True)
class Tally:
    """Responders and subjects, with one row a group and one column a stratum."""

    x: Floats
    n: Floats
    groups: tuple[Any, ...]
    strata: list[Any]
    stratified: bool

    @property
    def pooled(self) -> OneArm:
        return OneArm(self.x.sum(axis=0), self.n.sum(axis=0))

    @property
    def used(self) -> NDArray[np.bool_]:
        """The strata that have every group."""
        return np.asarray((self.n > 0).all(axis=0))

    @property
    def arms(self) -> TwoArms:
        """The counts of the strata that have both groups."""
        (x1, x2), (n1, n2) = self.x[:, self.used], self.n[:, self.used]
        return TwoArms(x1, n1, x2, n2)

    def frame(self) -> pd.DataFrame:
        """One row a stratum, with the columns x1 and n1, and x2 and n2 if there is a second group."""
        columns = {f"{name}{i + 1}": vars(self)[name][i] for i in range(len(self.groups)) for name in "xn"}
        return pd.DataFrame(columns, index=self.strata).astype(int)

    def by_stratum(self, weights: Floats) -> pd.Series:
        """The weights of the strata in use, with 0 for the others."""
        every = np.zeros(len(self.strata))
        every[self.used] = weights
        return pd.Series(every, index=self.strata, name="weights")


def expand(x: ArrayLike, n: ArrayLike) -> NDArray[np.bool_]:
    """One value a subject from counts: for each pair in turn, x times True and then n − x times False."""
    responders, subjects = np.atleast_1d(as_floats("x", x), as_floats("n", n))
    if responders.ndim != 1 or responders.shape != subjects.shape:
        raise InputError(f"x and n must be two counts or two lists of one length, but x={x!r:.80} and n={n!r:.80}.")
    counts = np.array([responders, subjects])
    if not (np.isfinite(counts) & (counts == np.floor(counts)) & (responders >= 0) & (responders <= subjects)).all():
        raise InputError(f"x and n must be whole numbers with 0 <= x <= n, but x={x!r:.80} and n={n!r:.80}.")
    times = np.column_stack([responders, subjects - responders]).astype(np.int64)
    return np.repeat(np.tile([True, False], responders.size), times.ravel())


def tally(data: object, *, last_first: bool = False, **given: object) -> Tally:
    """Count `x`, within `by` and `strata` where they are given. `last_first` is ci_prop_diff_nc_strata's order."""
    frame = None if data is None else data_frame(data)
    warn_of_reordering(given)
    x = _responses(_vector("x", given["x"], frame))
    group, groups = np.zeros(x.size, np.intp), [None]
    if "by" in given:
        group, groups = _groups(_vector("by", given["by"], frame), x.size, last_first=last_first)
    factors = [_coded("strata", each) for each in _columns(given["strata"], frame, x.size)] if "strata" in given else []
    complete = _complete_rows(~np.isnan(x), group, [codes for codes, _ in factors], list(given))
    stratum, strata = _crossed(factors, complete)
    cell, shape = group[complete] * len(strata) + stratum, (len(groups), len(strata))
    responders, subjects = (
        np.bincount(cell, weights, minlength=np.prod(shape)).reshape(shape).astype(float)
        for weights in (x[complete], None)
    )
    counts = Tally(responders, subjects, tuple(groups), strata, stratified=bool(factors))
    _require_both_groups(counts)
    return counts


def _vector(name: str, value: Any, frame: pd.DataFrame | None) -> pd.Series:
    if isinstance(value, str):
        if frame is None:
            raise InputError(f"{name}={value!r} names a column, but there is no data. Pass data=, or the values.")
        return column(frame, value)
    try:
        if value is not None and not isinstance(value, Mapping | Set):
            vector = pd.Series(value)
            if vector.dtype != object or all(map(pd.api.types.is_scalar, vector)):
                return vector
    except (ValueError, TypeError):
        pass
    raise InputError(f"{name} must hold one value a subject, as a list, array or Series, but {name}={value!r:.80}.")


def _responses(x: pd.Series) -> Floats:
    """1, 0 or NaN."""
    if x.empty:
        raise InputError("x is empty, so there is nothing to estimate. Pass one response a subject.")
    wrong = [v for v in x.dropna().unique().tolist() if not isinstance(v, Real | np.bool_) or v not in (0, 1)]
    if wrong:
        raise InputError(
            f"x must hold True and False, or 1 and 0, but it holds {first_few([repr(v) for v in wrong])}. "
            "Compare it with the value that means a response, or turn counts into subjects with expand(x, n)."
        )
    return x.astype(object).where(x.notna(), np.nan).to_numpy(dtype=float)


def _coded(name: str, values: pd.Series) -> tuple[Codes, list[Any]]:
    """Each row's place among the sorted values (−1 if missing), and those values. A Categorical keeps its order."""
    if values.dtype == object and len({isinstance(v, str) for v in values.dropna().unique()}) > 1:
        raise InputError(f"{name} mixes text with other values: {first_few(values.unique().tolist())}. Use one kind.")
    codes, levels = pd.factorize(values, sort=True)
    return codes, levels.tolist()


def _groups(by: pd.Series, size: int, *, last_first: bool) -> tuple[Codes, list[Any]]:
    if len(by) != size:
        raise InputError(f"by must have one value a subject, but x has {size} and by has {len(by)}.")
    codes, levels = _coded("by", by)
    if len(levels) != 2:
        raise InputError(
            f"by must have exactly two values, but it has {len(levels)}: {first_few(levels)}. "
            "Keep the rows of the two groups to compare."
        )
    is_text = isinstance(levels[0], str) and not isinstance(by.dtype, pd.CategoricalDtype)
    if last_first or (is_text and codes[codes >= 0][0] == 1):
        return np.where(codes < 0, codes, 1 - codes), levels[::-1]
    return codes, levels


def _columns(strata: Any, frame: pd.DataFrame | None, size: int) -> list[pd.Series]:
    """The stratifying columns: named in `data`, or laid end to end in one vector."""
    if frame is not None and _names_columns(strata, frame):
        strata = pd.concat([column(frame, name) for name in strata], axis=1)
    if isinstance(strata, pd.DataFrame):
        columns = [strata.iloc[:, i] for i in range(strata.shape[1])]
    else:
        vector = _vector("strata", strata, frame)
        columns = [vector.iloc[start : start + size] for start in range(0, len(vector), size)]
    if not columns or any(len(each) != size for each in columns):
        raise InputError(
            f"strata must have one value a subject in each of its columns, but x has {size} values "
            f"and strata has {sum(map(len, columns))}."
        )
    return columns


def _names_columns(strata: object, frame: pd.DataFrame) -> bool:
    if not (isinstance(strata, list | tuple) and strata and all(isinstance(name, str) for name in strata)):
        return False
    return len(set(strata)) == len(strata) and (len(strata) < len(frame) or set(strata) <= set(frame.columns))


def _complete_rows(known: NDArray[np.bool_], group: Codes, strata: list[Codes], names: list[str]) -> NDArray[np.bool_]:
    complete = np.asarray(known & (np.min([group, *strata], axis=0) >= 0))
    if not complete.any():
        raise InputError(f"No row has a value of {' and '.join(names)}, so there is nothing to estimate.")
    if not complete.all():
        rows = np.flatnonzero(~complete).tolist()
        warn(
            f"{len(rows)} of {complete.size} rows {'was' if len(rows) == 1 else 'were'} left out for a missing "
            f"{' or '.join(names)}, at position {first_few(rows)}. A missing response is not counted as a failure."
        )
    return complete


def _crossed(factors: list[tuple[Codes, list[Any]]], complete: NDArray[np.bool_]) -> tuple[Codes, list[Any]]:
    """Each complete row's stratum, and the strata's labels. As in R, the first column varies fastest."""
    stratum = np.zeros(complete.sum(), np.intp)
    first_rows = np.zeros(1, np.intp)
    for codes, levels in reversed(factors):
        _, first_rows, stratum = np.unique(
            stratum * len(levels) + codes[complete], return_index=True, return_inverse=True
        )
    rows = np.flatnonzero(complete)[first_rows]
    labels = [[levels[codes[row]] for codes, levels in factors] for row in rows]
    return stratum, [parts[0] if len(parts) == 1 else ".".join(map(label, parts)) for parts in labels]


def label(value: object) -> str:
    """A missing value turns a column of whole numbers into floats, and 1.0 should still read as 1."""
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _require_both_groups(counts: Tally) -> None:
    if counts.used.all():
        return
    both = " and ".join(map(repr, counts.groups))
    if not counts.used.any():
        rule = "No stratum has a complete row in both groups" if counts.stratified else "One group has no complete row"
        raise InputError(f"{rule} of by ({both}), so there is nothing to compare.")
    lacking = [label(name) for name, used in zip(counts.strata, counts.used, strict=True) if not used]
    warn(f"A stratum that lacks one of the groups {both} was left out, with weight 0: {first_few(lacking)}.")
