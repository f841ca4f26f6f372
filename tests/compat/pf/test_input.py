import numpy as np
import pandas as pd
import pytest

import fourfold
from fourfold.compat import pf

STRATA, PAIRS = "cbind(y, n) ~ tx + cluster(clus)", "pos ~ tx + cluster(cage)"


def same(first, second):
    return np.allclose(first.estimate, second.estimate, rtol=1e-12)


def test_a_matrix_holds_positives_and_negatives():
    assert same(pf.RRsc([[4, 20], [12, 16]]), pf.RRsc([4, 24, 12, 28]))
    assert same(pf.IDRsc([[30, -4.5], [10, 25]]), pf.IDRsc([30, 25.5, 10, 35]))


def test_the_table_of_pairs_can_be_passed_back():
    result = pf.RRmpWald(PAIRS, pf.New)
    assert result.freqvec.tolist() == result.multvec.Freq.tolist() == [7, 13, 2, 4]
    assert result.xtable.loc["pos", "neg"] == 2
    assert result.multvec.query("vac == 'pos' and con == 'neg'").Freq.tolist() == [2]
    assert same(pf.RRmpWald(x=result.xtable), result)


def test_any_names_spacing_and_order_of_rows_will_do():
    data = pf.Table6.rename(columns={"y": "no. sick", "n": "cluster", "clus": "site.id"}).sample(frac=1, random_state=1)
    data = data.assign(tx=data.tx.map({"a": 1, "b": 0}), **{"site.id": data["site.id"].astype("category")})
    for formula in (
        "cbind( `no. sick`,cluster )~tx+cluster( site.id )",
        "cbind(`no. sick`, cluster) ~ cluster(site.id) + tx",
    ):
        for compare in ((0, 1), ("0", "1")):
            result = pf.RRmh(formula, data, compare)
            assert same(result, pf.RRmh(Y=pf.table6))
            assert result.y.index.tolist() == ["Row1", "Row2", "Row3", "Row4"]


def test_compare_is_control_then_test():
    usual, swapped = (pf.RRmh(STRATA, pf.Table6, order, pf=False).estimate["RR"] for order in (("b", "a"), ("a", "b")))
    assert usual > 1
    assert swapped == pytest.approx(1 / usual)


def test_a_third_group_is_left_out_with_a_warning():
    data = pd.concat([pf.Table6, pf.Table6.head(1).assign(tx="c", clus="Row9")])
    with pytest.warns(fourfold.FourfoldWarning, match="left out: 1"):
        assert same(pf.RRstr(STRATA, data), pf.RRstr(Y=pf.table6))


def test_a_limit_that_does_not_exist_prints_its_reason():
    result = pf.RRsc([0, 10, 5, 10])
    assert result.estimate.LL.isna().tolist() == [True, False, False, False, False]
    assert "count of 0" in repr(result)
    assert "count of 0" in pf.RRmpWald(x=[0, 0, 4, 6]).reason
    assert pf.RRmpWald(x=[0, 4, 0, 6]).estimate.tolist() == [1, 1, 1]


def test_a_formula_is_never_run(tmp_path):
    witness = tmp_path / "ran"
    code = f"open({str(witness)!r}, 'w')"
    for call in (
        lambda: pf.glm(f"cbind(y, n - y) ~ tx + I({code})", "binomial", pf.bird),
        lambda: pf.glm(f"cbind(y, n - y) ~ `{code}`", "binomial", pf.bird),
        lambda: pf.RRmh(f"cbind(y, n) ~ tx + cluster({code})", pf.Table6),
    ):
        with pytest.raises(fourfold.InputError):
            call()
    assert not witness.exists()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pf.RRsc([4, 24, 12, 28], alpha=5), "alpha=5"),
        (lambda: pf.RRsc([4, 24, 12, 28], pf="FALSE"), "pf='FALSE'"),
        (lambda: pf.RRsc([4, 24, 12, 28], rnd=-1), "rnd=-1"),
        (lambda: pf.RRsc([[4, -1], [12, 16]]), "cannot exceed"),
        (lambda: pf.RRlsi([4, 24, 12, 28], k="8"), "k='8'"),
        (lambda: pf.RRlsi([4, 24, 12, 28], k=np.inf), "k=inf"),
        (lambda: pf.RRsc([8, 6, 4, 7]), "y1=8 and n1=6"),
        (lambda: pf.IDRsc([8, 6.5, 4, -7]), "n2=-7"),
        (lambda: pf.RRmh(Y=[[1, 5, 2, 5], [1, 5, 6, 5]]), "y2=6 and n2=5 at position 1"),
        (lambda: pf.RRmpWald(x=[1, -2, 3, 4]), "x=-2 at position 1"),
        (lambda: pf.rsb([1, 12, 3], [9, 9, 9]), "y=12 and n=9"),
        (lambda: pf.RRmh(), "either formula and data"),
        (lambda: pf.RRmh(pf.table6), "the matrix Y by name"),
        (lambda: pf.RRmh(STRATA, pf.Table6, Y=pf.table6), "either formula and data"),
        (lambda: pf.RRmh(Y=[[0, 0, 3, 9], [1, 5, 2, 5]]), "n1 must be above 0"),
        (lambda: pf.RRmh(STRATA, pf.Table6, "ba"), "compare must name"),
        (lambda: pf.RRmh(STRATA, pf.Table6, ("a", "a")), "compare must name"),
        (lambda: pf.RRmh(STRATA, pf.Set1), "does not name two levels of tx, which has con, vac"),
        (lambda: pf.RRmh(STRATA, pf.Table6.drop(index=2)), "tx='a', but Row2 has none or several"),
        (lambda: pf.RRmh(STRATA, pf.Table6.iloc[[0, 1, 1]]), "tx='b', but Row1 has none or several"),
        (lambda: pf.RRmh(STRATA, pf.Table6.replace({"y": {10: np.nan}})), "y is missing in row 5"),
        (lambda: pf.RRmh(STRATA, pf.Table6.astype(str)), "y must be a number"),
        (lambda: pf.RRmh(STRATA.replace("clus)", "clu)"), pf.Table6), "Did you mean 'clus'"),
        (lambda: pf.RRmh("cbind(y, n - y) ~ tx + cluster(clus)", pf.Table6), "formula must look like"),
        (lambda: pf.RRmpWald(PAIRS, pf.New, affected="yes"), "affected='yes'"),
        (lambda: pf.RRmpWald(x=[1, 1, 0, 0]), "df=0"),
        (lambda: pf.rsb([1, 2, 3], [9, 9, 9], "tx"), "one label for each of the 3 rows"),
        (lambda: pf.rsb([1, 2, 3], [9, 9, 9], ["a", "a", "b"]), "subset 'b'"),
        (lambda: pf.rsb([1, 2], [3, 6]), "vary too little"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(fourfold.InputError, match=message):
        call()


def test_subsets_in_another_order_than_the_rows_give_a_warning():
    fit, shuffled = pf.glm("cbind(y, n - y) ~ tx - 1", "binomial", pf.birdm), pf.birdm.tx.sort_values()
    for call in (lambda: pf.phiWt(fit, shuffled), lambda: pf.rsb(pf.birdm.y, pf.birdm.n, shuffled)):
        with pytest.warns(fourfold.FourfoldWarning, match="paired by position"):
            call()
