"""USDA's R package PF, version 9.5.3, by its own names: the prevented fraction, or vaccine efficacy.

A `.` in an argument's name is written `_`. `rnd` affects printing only. The arguments that steer PF's searches
(`iter_max`, `converge`, `start`, `trace_it` and the like) are accepted and change nothing, since every limit is
solved to full precision.

`compare` is (control, test), as in PF 9.5.3. PF 9.6 reversed it.
"""

from fourfold.compat.pf._datasets import New, Set1, Table6, bird, birdm, rat, set1, table6
from fourfold.compat.pf._glm import glm
from fourfold.compat.pf._logistic import RRor
from fourfold.compat.pf._one_table import IDRlsi, IDRsc, RRlsi, RRotsst, RRsc, RRtosst
from fourfold.compat.pf._pairs import RRmpWald
from fourfold.compat.pf._results import (
    Estimate,
    ModelEstimate,
    PairsEstimate,
    StrataEstimate,
    SupportEstimate,
    TableEstimate,
    Weighting,
)
from fourfold.compat.pf._strata import RRmh, RRstr
from fourfold.compat.pf._weights import phiWt, rsb, rsbWt, tauWt

__all__ = [
    "Estimate",
    "IDRlsi",
    "IDRsc",
    "ModelEstimate",
    "New",
    "PairsEstimate",
    "RRlsi",
    "RRmh",
    "RRmpWald",
    "RRor",
    "RRotsst",
    "RRsc",
    "RRstr",
    "RRtosst",
    "Set1",
    "StrataEstimate",
    "SupportEstimate",
    "Table6",
    "TableEstimate",
    "Weighting",
    "bird",
    "birdm",
    "glm",
    "phiWt",
    "rat",
    "rsb",
    "rsbWt",
    "set1",
    "table6",
    "tauWt",
]
