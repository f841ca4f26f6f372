"""PF's example data, from PF 9.5.3 by David Siev of USDA APHIS, a work of the US Government.

Its manual credits `Table6` to Gart (1985, Table 1), and `rat` to Weil through Rao and Scott (1992, Table 1).
It gives no source for the others. Each frame's `attrs["credit"]` says so too.
"""

from typing import Any

import pandas as pd

from fourfold.compat.pf._input import COLUMNS

_PF = "From the R package PF 9.5.3, by David Siev of USDA APHIS; a work of the US Government."
_GART = f"Gart (1985), Table 1. {_PF}"


def _credited(columns: Any, credit: str = _PF) -> pd.DataFrame:
    frame = pd.DataFrame(columns)
    frame.attrs["credit"] = credit
    return frame


def _matrix(rows: list[list[int]], credit: str = _PF) -> pd.DataFrame:
    return _credited(pd.DataFrame(rows, columns=COLUMNS, index=[f"Row{i + 1}" for i in range(len(rows))]), credit)


def _long(matrix: pd.DataFrame, test: str, control: str) -> pd.DataFrame:
    y, n = matrix.to_numpy().reshape(-1, 2).T
    columns = {"y": y, "n": n, "tx": [test, control] * len(matrix), "clus": matrix.index.repeat(2)}
    return _credited(columns, matrix.attrs["credit"])


bird = _credited({"y": [1, 4, 6, 5, 8, 9], "n": 10, "tx": ["vac"] * 3 + ["con"] * 3, "all": "all"})
birdm = _credited(bird.assign(y=[1, 8, 9, 8, 8, 27], n=[10, 20, 15, 16, 10, 30]))
rat = _credited(
    {
        "y": [
            *[13, 12, 9, 9, 8, 8, 12, 11, 9, 9, 8, 11, 4, 5, 7, 7],
            *[12, 11, 10, 9, 10, 9, 9, 8, 8, 4, 7, 4, 5, 3, 3, 0],
        ],
        "n": [
            *[13, 12, 9, 9, 8, 8, 13, 12, 10, 10, 9, 13, 5, 7, 10, 10],
            *[12, 11, 10, 9, 11, 10, 10, 9, 9, 5, 9, 7, 10, 6, 10, 7],
        ],
        "group": ["control"] * 16 + ["treated"] * 16,
    },
    f"Weil's data, in Rao and Scott (1992), Table 1. {_PF}",
)
set1 = _matrix([[1, 10, 5, 10], [2, 13, 8, 11], [1, 5, 4, 9]])
Set1 = _long(set1, "vac", "con")
table6 = _matrix([[4, 16, 5, 79], [2, 16, 3, 87], [4, 18, 10, 90], [1, 15, 3, 82]], _GART)
Table6 = _long(table6, "a", "b")

_CAGES = range(1, 27)
_POSITIVE_CAGES = {"vac": {2, 6, 9, 11, 13, 16, 17, 21, 26}, "con": set(_CAGES) - {2, 6, 7, 14, 19, 23}}
New = _credited(
    [{"cage": cage, "tx": tx, "pos": int(cage in cages)} for cage in _CAGES for tx, cages in _POSITIVE_CAGES.items()]
)
