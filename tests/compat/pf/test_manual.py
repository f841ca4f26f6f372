"""Every example of PF 9.5.3's manual. The figures are the manual's, model-transcribed."""

import numpy as np
import pytest

from fourfold.compat import pf

STRATA = "cbind(y,n) ~ tx + cluster(clus)"
GART = [
    "stat 0.954",
    "df 3",
    "p 0.812",
    "starting 2.66 1.37 5.18",
    "mle 2.65 1.35 5.03",  # The manual has 1.39, from the wrong root of a quadratic.
    "skew corr 2.65 1.31 5.08",
]


def fit(data):
    return pf.glm("cbind(y, n - y) ~ tx - 1", "binomial", data)


# The manual prints the two limits of each mu.hat the wrong way round.
EXAMPLES = {
    "IDRlsi": (
        lambda: pf.IDRlsi([26, 204, 10, 205], pf=False),
        ["1/8 likelihood support interval for IDR", "corresponds to 95.858% confidence", "2.61 1.26 5.88"],
    ),
    "IDRsc": (
        lambda: pf.IDRsc([26, 204, 10, 205], pf=False),
        ["95% interval estimates", "IDR LL UL", "2.61 1.28 5.34"],
    ),
    "phiWt": (
        lambda: pf.RRor(pf.phiWt(fit(pf.birdm))),
        ["95% t intervals on 4 df", "0.479 -0.537 0.823", "txcon 0.768 0.367 0.95", "txvac 0.400 0.111 0.78"],
    ),
    "RRlsi": (lambda: pf.RRlsi([4, 24, 12, 28]), ["PF LL UL", "0.6111 0.0168 0.8859"]),
    "RRmh, formula": (lambda: pf.RRmh(STRATA, pf.Table6, pf=False), ["RR LL UL", "2.67 1.37 5.23"]),
    "RRmh, matrix": (lambda: pf.RRmh(Y=pf.table6, pf=False), ["2.67 1.37 5.23"]),
    "RRmpWald, formula": (
        lambda: pf.RRmpWald("pos ~ tx + cluster(cage)", pf.New, compare=("con", "vac")),
        ["0.550 0.183 0.752", "The ratio is vac over con."],
    ),
    "RRmpWald, vector": (lambda: pf.RRmpWald(x=[2, 9, 1, 6]), ["0.727 0.124 0.915"]),
    "RRor": (
        lambda: pf.RRor(pf.tauWt(fit(pf.bird))),
        ["0.500 -0.583 0.842", "txcon 0.733 0.3121 0.943", "txvac 0.367 0.0997 0.752"],
    ),
    "RRotsst": (lambda: pf.RRotsst([4, 24, 12, 28], rnd=3), ["0.6111 0.0148 0.8519"]),
    "RRsc": (
        lambda: pf.RRsc([4, 24, 12, 28]),
        ["MN method 0.611 0.0251 0.857", "score method 0.611 0.0328 0.855", "skew corr 0.611 0.0380 0.876"],
    ),
    "RRstr, formula": (lambda: pf.RRstr(STRATA, pf.Table6, pf=False), [*GART, "The ratio is a over b."]),
    "RRstr, matrix": (lambda: pf.RRstr(Y=pf.table6, pf=False), GART),
    "RRtosst": (lambda: pf.RRtosst([4, 24, 12, 28]), ["0.611 0.012 0.902"]),
    "rsb": (lambda: pf.rsb(pf.rat.y, pf.rat.n, pf.rat.group), ["control 1.232495", "treated 3.952861"]),
    "rsbWt": (
        lambda: pf.RRor(pf.rsbWt(fit(pf.birdm))),
        ["0.479 -1.061 0.868", "txcon 0.768 0.2659 0.968", "txvac 0.400 0.0737 0.848"],
    ),
    "tauWt": (
        lambda: pf.RRor(pf.tauWt(fit(pf.birdm))),
        ["0.489 -0.578 0.835", "txcon 0.737 0.320 0.944", "txvac 0.376 0.104 0.758"],
    ),
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_example_prints_as_in_the_manual(name):
    call, lines = EXAMPLES[name]
    printed = [" ".join(line.split()) for line in repr(call()).splitlines()]
    assert [line for line in lines if line not in printed] == [], printed


def test_the_datasets_have_their_shapes_and_credit():
    shapes = {"bird": (6, 4), "birdm": (6, 4), "New": (52, 3), "rat": (32, 3)}
    shapes |= {"Set1": (6, 4), "set1": (3, 4), "Table6": (8, 4), "table6": (4, 4)}
    for name, shape in shapes.items():
        assert getattr(pf, name).shape == shape
        assert "Siev" in getattr(pf, name).attrs["credit"]
    assert np.array_equal(pf.RRmh(STRATA, pf.Set1, ("con", "vac")).y.iloc[:, :4], pf.set1)
