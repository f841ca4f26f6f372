import io
import json
import re

import numpy as np
import pytest
from openpyxl import load_workbook

import fourfold.stats
from fourfold import InputError, tabulate
from fourfold.compat import cicalc, pf, ratesci
from fourfold.results import formats

pytestmark = pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")
ONE = (56, 70, 48, 80)
STRATA = ([5, 0, 9, 3], [20, 15, 30, 12], [2, 0, 4, 6], [22, 14, 28, 13])
X = cicalc.expand([5, 3, 9, 2], [10, 12, 14, 11])
BY, SITE = np.repeat(["A", "B", "A", "B"], [10, 12, 14, 11]), np.repeat(["x", "y"], [22, 25])


def table(results, **arguments):
    return tabulate(results, title="Title", **arguments)


def rows(made):
    return {label: [cell for cell in cells if cell] for (_, label), cells in made.to_frame().iterrows()}


def notes(made):
    return " ".join(made.footnotes)


def printed(estimate, lower, upper, scale=100, places=1):
    low, high = (formats.limit(scale * each, places) for each in (lower, upper))
    return f"{formats.fixed(scale * estimate, places)} ({low}, {high})"


def p_text(p):
    return "NE" if np.isnan(p) else "<0.0001" if p < 0.0001 else ">0.9999" if p > 0.9999 else formats.fixed(p, 4)


def details(made, tmp_path):
    made.save(tmp_path / "t.html")
    return json.loads(re.search(r'application/json">(.*?)</script>', (tmp_path / "t.html").read_text("utf-8"))[1])


def counts_for(function):
    if function.startswith("paired"):
        return 5, 3, 1, 9
    counts = STRATA if function.startswith(("common", "homogeneity")) else (4, 12, 7, 11)
    counts = ([1, 8, 9], [10, 20, 15], [8, 8], [16, 10]) if function.startswith("clustered") else counts
    return counts[:2] if function.endswith(("proportion", "rate")) else counts


@pytest.mark.parametrize("function", sorted({method.function for method in fourfold.stats.methods()}))
def test_every_method_of_the_catalogue_has_a_row_with_its_own_numbers(function):
    results = [
        getattr(fourfold, function)(*counts_for(function), method=each.name) for each in fourfold.methods(function)
    ]
    frame = table(results, decimals=3).to_frame().loc[""]
    assert len(set(frame.index)) == len(results)
    for result, (_, cells) in zip(results, frame.iterrows(), strict=True):
        if isinstance(result, fourfold.Interval):
            scale = 100 if function.endswith(("proportion", "risk_difference")) else 1
            assert printed(result.estimate, result.lower, result.upper, scale, 3) in list(cells)
        if result.p_value is not None:
            assert p_text(result.p_value) in list(cells)


def test_a_table_has_its_titles_counts_direction_and_notes(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    result = fourfold.risk_difference(*ONE, method="newcombe")
    made = table(result, number="14.10", population="All", groups=["Drug", "Placebo"], footnotes="Mine.")
    assert made.titles == ("Table 14.10", "Title", "All")
    assert list(made.to_frame()) == ["n/N (%): Drug", "n/N (%): Placebo", "Difference, % (95% CI)"]
    assert rows(made) == {"Newcombe": ["56/70 (80.0)", "48/80 (60.0)", "20.0 (5.2, 33.4)"]}
    assert made.footnotes == (
        "Difference: Drug minus Placebo.",
        "Method: two-sided 95% Newcombe interval.",
        "Mine.",
        "CI = confidence interval; N = subjects; n = subjects with the outcome.",
        f"Source: fourfold {fourfold.__version__}; 1970-01-01 00:00 UTC",
    )


def test_each_element_of_broadcast_arrays_is_a_row():
    result = fourfold.proportion([[1], [2]], [4, 5, 8], method="wilson")
    assert [cells[0] for cells in rows(table(result, labels=list("abcdef"))).values()] == [
        "1/4 (25.0)", "1/5 (20.0)", "1/8 (12.5)", "2/4 (50.0)", "2/5 (40.0)", "2/8 (25.0)",
    ]  # fmt: skip


def test_a_margin_brings_its_value_and_both_one_sided_p_values():
    result = fourfold.risk_difference(*ONE, method="mn", null=0.1)
    cells = table(result).to_frame().iloc[0]
    assert cells["Null value"] == "10"
    assert [cells[f"p-value: {side}"] for side in ("Less", "Greater")] == [
        f"{p:.4f}" for p in (result.p_less, result.p_greater)
    ]


def test_strata_have_their_counts_observed_values_weights_and_heterogeneity(tmp_path):
    result = fourfold.common_risk_ratio(*STRATA, method="mn")
    made = table(result, strata=["a", "b", "c", "d"], labels=["Overall"])
    found = rows(made)
    assert found["Overall"][:2] == ["17/77 (22.1)", "12/77 (15.6)"]
    assert found["a"] == ["5/20 (25.0)", "2/22 (9.1)", "2.75", "27.3"]
    assert found["b"][2] == "NE"
    assert found["Heterogeneity, Q"][0] == f"{result.heterogeneity.q:.3f}"
    assert "with Mantel–Haenszel weights" in notes(made)
    assert "0/0" in notes(made)
    opened = details(made, tmp_path)
    overall = next(cell for cell in opened["cells"] if cell["numbers"][0][0] == "estimate")
    assert opened["counts"][overall["counts"][0]]["values"]["x2"] == ["2", "0", "4", "6"]
    assert opened["methods"]["common_risk_ratio:mn"]["requirement"].startswith("FF-")


def test_efficacy_turns_the_strata_round_too():
    found = rows(table(fourfold.common_risk_ratio(*STRATA, method="mh").efficacy))
    assert (found["Stratum 1"][2], found["Stratum 4"][2]) == ("-175.0", "45.8")


def test_pairs_and_clusters_show_their_counts():
    paired = table(fourfold.paired_risk_difference(5, 3, 1, 9, method="wald"), groups=["After", "Before"]).to_frame()
    assert paired.iloc[0].tolist()[:6] == ["8/18 (44.4)", "6/18 (33.3)", "5", "3", "1", "9"]
    assert paired.columns[3] == "Pairs with the outcome: After only"
    clusters = table(fourfold.clustered_risk_ratio(*counts_for("clustered"), method="rao-scott")).to_frame()
    assert clusters.iloc[[0, 3], :2].to_numpy().tolist() == [["18/45 (40.0)", "16/26 (61.5)"], ["9/15 (60.0)", ""]]


def test_a_small_rate_keeps_its_digits_and_per_rescales_it():
    result = fourfold.rate(3, 1200.5, method="exact")
    assert rows(table(result))["Exact Poisson"] == ["3/1200.5", "0.00250 (0.00052, 0.00730)"]
    assert table(result, per=1000).to_frame()["Rate per 1000 (95% CI)"].item() == "2.50 (0.52, 7.30)"


def test_rows_name_their_measure_and_level_where_the_heading_cannot():
    results = [
        fourfold.risk_ratio(*ONE, method="likelihood-ratio", support=8),
        fourfold.odds_ratio(*ONE, method="wald", level=0.9),
        fourfold.association_test(*ONE, method="likelihood-ratio"),
    ]
    assert list(rows(table(results))) == [
        "Likelihood-ratio: Risk ratio (1/8 SI)",
        "Wald: Odds ratio (90% CI)",
        "Likelihood-ratio chi-square test",
    ]


def test_a_single_groups_counts_are_not_passed_off_as_the_treatments():
    frame = table(
        [fourfold.risk_difference(*ONE, method="mn"), fourfold.proportion(48, 80, method="wilson")]
    ).to_frame()
    assert frame[["n/N (%): Treatment", "n/N (%)"]].iloc[1].tolist() == ["", "48/80 (60.0)"]


def test_rows_with_labels_of_the_users_own_each_have_their_method_in_a_note():
    results = [fourfold.risk_difference(*ONE, method=name) for name in ("wald", "mn", "wald")]
    made = table(results, labels=["A", "B", "C"])
    assert made.footnotes[1:3] == (
        "A and C: two-sided 95% Wald interval.",
        "B: two-sided 95% Miettinen–Nurminen interval.",
    )
    assert list(rows(table(results))) == ["Wald 1", "Miettinen–Nurminen", "Wald 2"]


def test_a_stratified_scoreci_keeps_each_name_with_its_stratum_when_one_is_dropped(tmp_path):
    counts = [[0, *each] for each in STRATA]
    result = ratesci.scoreci(*counts, stratified=True, random=True, prediction=True, theta0=-0.1)
    made = table(result, strata=["empty", "a", "b", "c", "d"])
    found, last = rows(made), result.stratdata.iloc[-1]
    assert list(found)[1:5] == ["a", "b", "c", "d"]
    assert found["d"][:3] == ["3/12 (25.0)", "6/13 (46.2)", printed(last.theta_j, last.lower_j, last.upper_j)]
    assert found["Heterogeneity, Q"] == [f"{result.Qtest.Q:.3f}", "3", f"{result.Qtest.pval_het:.4f}"]
    assert "Prediction interval for a new stratum" in found
    assert "two-sided p-value always tests no effect" in notes(made)
    assert all("requirement" in method for method in details(made, tmp_path)["methods"].values())


@pytest.mark.parametrize(
    ("contrast", "distrib", "heading"),
    [
        ("p", "bin", "Proportion, %"),
        ("p", "poi", "Rate"),
        ("RD", "bin", "Difference, %"),
        ("RD", "poi", "Rate difference"),
        ("RR", "bin", "Risk ratio"),
        ("RR", "poi", "Rate ratio"),
        ("OR", "bin", "Odds ratio"),
    ],
)
def test_each_contrast_of_scoreci_has_its_heading_and_a_row_a_table(contrast, distrib, heading):
    result = ratesci.scoreci(*STRATA[: 2 if contrast == "p" else 4], contrast=contrast, distrib=distrib)
    scale, ends = 100 if "%" in heading else 1, result.estimates[["est", "lower", "upper"]].to_numpy()
    assert table(result, decimals=2).to_frame()[f"{heading} (95% CI)"].tolist() == [
        printed(*each, scale, 2) for each in ends
    ]


@pytest.mark.parametrize("name", [name for name in cicalc.__all__ if name.startswith("ci_")])
def test_every_cicalc_result_has_its_own_groups_and_strata(name):
    two = "diff" in name or "rel" in name
    result = getattr(cicalc, name)(X, *[BY] * two, *[SITE] * name.endswith("strata"))
    frame = table(result).to_frame()
    scale = (1, 2) if "rel" in name else (100, 1)
    assert printed(result.estimate, result.conf_low, result.conf_high, *scale) in frame.iloc[0].tolist()
    assert frame.columns[0] == (f"n/N (%): {result.groups[0]}" if two else "n/N (%)")
    first = {"A": ["14/24 (58.3)", "5/10 (50.0)"], "B": ["5/23 (21.7)", "3/12 (25.0)"]}
    expected = first[result.groups[0]] if two else ["19/47 (40.4)", "8/22 (36.4)"]
    assert frame.iloc[:2, 0].tolist() == expected[: 1 + name.endswith("strata")]


def test_cicalcs_one_sided_p_value_goes_under_the_side_that_it_tests():
    result = cicalc.ci_prop_diff_mn(X, BY, delta=[-0.1, 0.6])
    frame = table(result).to_frame()
    assert frame["p-value: Greater"].tolist() == ["", f"{result.p_value[0]:.4f}", ""]
    assert frame["p-value: Less"].tolist() == ["", "", f"{result.p_value[1]:.4f}"]


def test_results_that_compare_in_opposite_directions_are_refused():
    results = [cicalc.ci_prop_diff_mh_strata(X, BY, SITE), cicalc.ci_prop_diff_nc_strata(X, BY, SITE)]
    with pytest.raises(InputError, match="another order"):
        table(results, groups=["Drug", "Placebo"])


@pytest.mark.parametrize("name", ["RRsc", "RRlsi", "RRtosst", "RRotsst", "IDRsc", "IDRlsi"])
@pytest.mark.parametrize("prevented", [True, False])
def test_every_pf_estimate_from_one_table(name, prevented):
    result = getattr(pf, name)([2, 9, 6, 10], pf=prevented)
    frame = table(result).to_frame()
    scale = (100, 1) if prevented else (1, 2)
    assert frame.iloc[:, -1].tolist() == [printed(*each, *scale) for each in np.atleast_2d(result.estimate)]
    assert frame.columns[-1].startswith("Prevented fraction, %") == prevented
    assert frame.iloc[0, 0] == ("2/9" if name.startswith("IDR") else "2/9 (22.2)")


def test_pf_strata_stand_once_and_the_starting_values_are_no_interval():
    found = rows(table(pf.RRstr("cbind(y,n) ~ tx + cluster(clus)", pf.Table6, pf=False)))
    assert list(found) == ["Gart", "Gart–Nam", "Row1", "Row2", "Row3", "Row4", "Heterogeneity, Q"]
    assert found["Gart"] == ["11/65 (16.9)", "21/338 (6.2)", "2.65 (1.35, 5.03)"]
    assert rows(table(pf.RRmh(Y=pf.table6)))["Row3"][2] == "-100.0"


def test_pf_pairs_put_the_test_group_first():
    frame = table(pf.RRmpWald("pos ~ tx + cluster(cage)", pf.New)).to_frame()
    assert frame.iloc[0].tolist() == ["9/26 (34.6)", "20/26 (76.9)", "7", "2", "13", "4", "55.0 (18.3, 75.2)"]
    assert frame.columns[3].endswith("vac only")


def test_pf_fits_weights_and_the_ratio_from_a_fit():
    fit = pf.glm("cbind(y, n - y) ~ tx - 1", "binomial", pf.birdm)
    assert rows(table(fit))["txvac"][0] == "-0.405"
    assert rows(table(pf.phiWt(fit)))["Dispersion φ"] == ["3.922"]
    weighting = pf.rsbWt(fit, pf.birdm["tx"], fit_only=False)
    assert rows(table(weighting))["Cluster 6"] == ["27/30 (90.0)", f"{weighting.weights[5]:.3f}"]
    assert "Design effect d, vac" in rows(table(pf.rsb(pf.birdm["y"], pf.birdm["n"], pf.birdm["tx"])))
    ratio = pf.RRor(pf.tauWt(fit))
    made = table(ratio)
    assert made.to_frame().iloc[0].tolist()[:3] == ["18/45 (40.0)", "43/56 (76.8)", printed(*ratio.estimate)]
    assert "with Williams weights, from Student's t on 4 degrees of freedom" in notes(made)
    bare = pf.RRor(beta_hat=fit.params, var_beta_hat=fit.cov_params(), norm=True)
    assert table(bare).to_frame().iloc[0].tolist() == [printed(*bare.estimate)]


def test_one_call_writes_all_three_formats_the_same_each_time(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1767225600")
    result = fourfold.common_risk_difference(*STRATA, method="mh-sato")
    names, cell = ["t.html", "t.XLSX", "sub/t.rtf"], printed(result.estimate, result.lower, result.upper)
    for folder in "ab":
        made = table(result, out=[tmp_path / folder / name for name in names], study="S-1")
    html, xlsx, rtf = contents = [(tmp_path / "a" / name).read_bytes() for name in names]
    assert contents == [(tmp_path / "b" / name).read_bytes() for name in names]
    sheet = " ".join(str(value) for row in load_workbook(io.BytesIO(xlsx))["table"].values for value in row)
    for text in (
        re.sub("<.*?>", "", html.decode()),
        sheet,
        rtf.decode(),
        repr(made),
        re.sub("<.*?>", "", made._repr_html_()),
    ):
        assert cell.replace(" ", "") in text.replace(" ", "")


def test_an_unknown_suffix_writes_none_of_the_files(tmp_path):
    with pytest.raises(InputError, match=r"t\.odt.*\.html, \.xlsx, \.rtf"):
        table(fourfold.proportion(1, 2, method="wald"), out=[tmp_path / "t.html", tmp_path / "t.odt"])
    assert list(tmp_path.iterdir()) == []


def test_a_long_table_shows_its_start_and_says_so():
    made = table(fourfold.proportion(np.arange(501), 600, method="wilson"))
    assert "The first 500 of 501 rows." in repr(made)
    assert len(made.to_frame()) == 501


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"results": []}, "nothing to tabulate"),
        ({"results": 0.5}, "Cannot tabulate a float"),
        ({"number": 14.10}, "number must be text"),
        ({"title": " "}, "title is empty"),
        ({"labels": ["a", "b"]}, "labels has 2, but the table has 1"),
        ({"groups": ["a"]}, "groups has 1, but the table has 2"),
        ({"groups": ["a", "a"]}, "repeated"),
        ({"strata": ["a", "b"]}, "strata has 2, but the table has 4"),
        ({"results": fourfold.proportion(1, 2, method="wald"), "strata": ["a"]}, "no result has strata"),
        ({"footnotes": 3}, "footnotes must be a list"),
        ({"decimals": -1}, "decimals must be"),
        ({"per": 0}, "per must be"),
        ({"paper": "legal"}, "paper must be"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    usual = {"results": fourfold.common_risk_ratio(*STRATA, method="mh"), "title": "Title"}
    with pytest.raises(InputError, match=message):
        tabulate(**usual | arguments)
