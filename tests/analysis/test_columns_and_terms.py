"""Columns as sets of subjects, denominators, coded terms and tests, against pandas and SciPy."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.labs import ARMS, frames, labs_table

import fourfold
from fourfold import FourfoldWarning, InputError

ANY = {"type": "counts", "events": "ae", "rows": {"Any": "all"}}
TERMS = {"type": "terms", "events": "ae", "terms": {"SOC": "Class", "HLT": "Group", "PT": "Term"}}
WALD = {"measure": "risk_difference", "method": "wald"}
ADSL = frames()["adsl"].assign(ANY=lambda adsl: adsl.USUBJID.isin(frames()["adae"].USUBJID))
EVENTS = frames()["adae"].merge(ADSL, on="USUBJID")
SIZES = ADSL.ARM.value_counts()


def values(made, statistic, *keys):
    found = made.results[made.results.statistic == statistic]
    return found.set_index(list(keys or ["arm"])).value.to_dict()


def test_a_pooled_column_counts_its_own_subjects_and_is_compared():
    made = labs_table(
        ANY | {"columns": ["Placebo", "Low", {"Active": ["Low", "High"]}], "total": True, "compare": WALD}
    )
    active, placebo = ADSL[ADSL.ARM != "Placebo"], ADSL[ADSL.ARM == "Placebo"]
    assert (values(made, "big_n")["Active"], values(made, "n")["Total"]) == (len(active), ADSL.ANY.sum())
    differences = values(made, "estimate")
    assert list(differences) == ["Low", "Active"]
    assert differences["Active"] == pytest.approx(100 * (active.ANY.mean() - placebo.ANY.mean()))
    assert '"Active" pools Low and High.' in made.table.footnotes


def test_total_holds_only_the_arms_that_are_shown():
    made = labs_table(ANY | {"columns": ["Placebo", "High"], "total": True})
    assert values(made, "big_n")["Total"] == SIZES["Placebo"] + SIZES["High"]


def test_populations_side_by_side_are_compared_within_each():
    made = labs_table(
        ANY | {"columns": [{"All": {"population": "all"}}, {"F": {"population": "women"}}], "compare": WALD}
    )
    risks = ADSL[ADSL.SEX == "F"].groupby("ARM").ANY.mean()
    found = values(made, "estimate", "arm", "versus")
    assert found["F | High", "F | Placebo"] == pytest.approx(100 * (risks["High"] - risks["Placebo"]))
    assert len(found) == 4
    assert {row.population for row in made.stored.rows if row.arm == "F | Low"} == {"women"}


def test_any_pairs_and_their_footnote():
    made, risks = labs_table(ANY | {"pairs": [["High", "Low"]], "compare": WALD}), ADSL.groupby("ARM").ANY.mean()
    assert values(made, "estimate", "arm", "versus") == pytest.approx({("High", "Low"): 100 * (risks.High - risks.Low)})
    assert made.table.footnotes[1].startswith("Difference: High minus Low, with")


def test_an_outputs_own_control():
    made = labs_table(ANY | {"control": "High", "compare": WALD})
    assert list(values(made, "estimate", "arm", "versus")) == [("Placebo", "High"), ("Low", "High")]
    assert "each arm minus High" in made.table.footnotes[1]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"columns": ["Low", {"Active": ["Low", "High"]}], "pairs": [["Active", "Low"]]},
            "pairs: Active and Low cannot",
        ),
        ({"total": True, "pairs": [["Total", "Low"]]}, "Total and Low cannot be compared"),
        ({"columns": ["Low", "High"]}, "'Placebo' is not one of the output's columns"),
        ({"columns": ["Lwo"]}, "'Lwo' is not one of `arms`. Did you mean 'Low'"),
        ({"columns": ["Low", "Low"]}, "'Low' stands twice"),
    ],
)
def test_bad_columns(keys, message):
    with pytest.raises(InputError, match=message):
        labs_table(ANY | {"compare": WALD} | keys)


def crossover(output):
    adsl = pd.DataFrame(
        {"USUBJID": list("abcd"), "P1": ["Low", "Low", "High", "High"], "P2": ["High", "", "Low", "Low"]}
    )
    adae = pd.DataFrame({"USUBJID": list("aabc"), "TRTA": ["Low", "High", "Low", "High"], "DAY": 1})
    populations = {"all": {"label": "All", "where": "all", "arm": ["P1", "P2"]}}
    return labs_table(
        ANY | {"columns": ["Low", "High"], "total": True} | output, adsl=adsl, adae=adae, populations=populations
    )


def test_in_a_crossover_a_record_has_its_own_arm():
    made = crossover({"arm": "TRTA"})
    assert values(made, "big_n") == {"Low": 4, "High": 3, "Total": 4}
    assert values(made, "n") == {"Low": 2, "High": 2, "Total": 3}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "a subject has several arms"),
        ({"arm": "TRTA", "control": "Low", "compare": WALD}, "cannot be compared, since both hold the results for 3"),
        ({"arm": "TRTA", "test": "fisher"}, "the arms cannot be tested"),
    ],
)
def test_a_crossover_is_never_taken_for_parallel_arms(keys, message):
    with pytest.raises(InputError, match=message):
        crossover(keys)


def test_three_levels_of_terms_with_their_events():
    made = labs_table(TERMS | {"show": "{n} [{events}]"})
    grouped = EVENTS.assign(G=EVENTS.SOC + " | " + EVENTS.HLT).groupby(["G", "PT", "ARM"]).USUBJID
    for statistic, expected in (("n", grouped.nunique()), ("events", grouped.size())):
        found = values(made, statistic, "group", "row", "arm")
        assert {key: found[key] for key in expected.index} == expected.to_dict()


def test_the_worst_severity_is_taken_anew_for_each_row():
    found = values(labs_table(TERMS | {"terms": {"SOC": "C", "PT": "T"}, "worst": "SEV"}), "n", "group", "row", "arm")
    for path in (["SOC"], ["SOC", "PT"]):
        worst = EVENTS.groupby([*path, "ARM", "USUBJID"]).SEV.max().reset_index()  # the levels are alphabetical
        for (*labels, severity, arm), n in worst.groupby([*path, "SEV", "ARM"]).size().items():
            assert found[" | ".join(labels), severity, arm] == n


def test_each_level_has_its_own_sort_by_the_chosen_arm():
    made = labs_table(
        TERMS | {"terms": {"SOC": "C", "PT": "T"}, "sort": ["alphabetical", "frequency"], "sort_by": "Low"}
    )
    low = EVENTS[EVENTS.ARM == "Low"].groupby("PT").USUBJID.nunique()
    terms = sorted(set(EVENTS.PT[EVENTS.SOC == "Class 0"]), key=lambda term: (-low.get(term, 0), term))
    assert [row.label for row in made.table.rows][1:9] == ["Class 0", *terms, "Class 1"]


@pytest.mark.parametrize(
    ("ignore_case", "order"), [(False, ["Phosphate", "Zinc", "pH"]), (True, ["pH", "Phosphate", "Zinc"])]
)
def test_the_alphabet(ignore_case, order):
    adae = pd.DataFrame({"USUBJID": "S001", "PT": ["Zinc", "pH", "Phosphate"]})
    made = labs_table(TERMS | {"terms": {"PT": "T"}, "sort": "alphabetical", "ignore_case": ignore_case}, adae=adae)
    assert [row.label for row in made.table.rows][1:] == order


def test_a_minimum_difference():
    percent = 100 * EVENTS.groupby(["PT", "ARM"]).USUBJID.nunique().unstack(fill_value=0) / SIZES
    expected = set(percent.index[percent[["Low", "High"]].max(axis=1) - percent.Placebo >= 5])
    rows = labs_table(TERMS | {"terms": {"PT": "T"}, "min_difference": 5}).table.rows[1:]
    assert {row.label for row in rows} == expected
    assert 0 < len(expected) < 12


def test_percentages_of_the_parent_row():
    made = labs_table(TERMS | {"terms": {"SOC": "C", "PT": "T"}, "denominator": "parent"})
    low = EVENTS[EVENTS.ARM == "Low"]
    parent, own = low.USUBJID[low.SOC == "Class 1"].nunique(), low.USUBJID[low.PT == "Term 1"].nunique()
    percents = values(made, "pct", "row", "arm")
    assert (percents["Class 1", "Low"], percents["Term 1", "Low"]) == pytest.approx(
        (100 * parent / SIZES.Low, 100 * own / parent)
    )
    cell = next(row for row in made.table.rows if row.label == "Term 1").cells[1]
    assert cell.denominator == ("Class 1", parent)


def test_percentages_of_those_observed_are_also_what_is_compared():
    made = labs_table(ANY | {"rows": {"Severe": "SEV = 'Severe'"}, "denominator": "observed", "compare": WALD})
    risks = EVENTS[EVENTS.SEV == "Severe"].groupby("ARM").USUBJID.nunique() / EVENTS.groupby("ARM").USUBJID.nunique()
    assert values(made, "denominator") == EVENTS.groupby("ARM").USUBJID.nunique().to_dict()
    assert values(made, "estimate")["Low"] == pytest.approx(100 * (risks.Low - risks.Placebo))


def test_rows_with_their_own_dataset_and_subjects():
    rows = {"Old": {"data": "adsl", "where": "AGE > 50"}, "Women": {"among": "SEX = 'F'"}}
    made, women = labs_table(ANY | {"rows": rows}), ADSL[(ADSL.SEX == "F") & (ADSL.ARM == "Low")]
    assert values(made, "n", "row", "arm")["Old", "Low"] == len(ADSL.query("AGE > 50 and ARM == 'Low'"))
    assert made.cells.loc["", "Women"]["Low"].startswith(f"{women.ANY.sum()}/{len(women)} (")


def test_adjusted_percentages_and_their_difference_agree_where_plain_ones_reverse():
    cells = [("A", "Low", 90, 45), ("A", "Placebo", 10, 6), ("B", "Low", 10, 1), ("B", "Placebo", 90, 18)]
    adsl = pd.DataFrame([(s, arm, i < x) for s, arm, n, x in cells for i in range(n)], columns=["STUDY", "ARM", "Y"])
    adsl = adsl.assign(USUBJID=range(200), Y=adsl.Y.astype(int))
    output = {"type": "counts", "rows": {"Yes": "Y = 1"}, "columns": ["Placebo", "Low"], "pooled_by": "STUDY"}
    compare = {"measure": "risk_difference", "method": "mn", "strata": ["STUDY"]}
    made = labs_table(output | {"compare": compare | {"weighting": "size"}}, adsl=adsl)
    assert values(made, "adjusted_pct") == pytest.approx({"Placebo": 40, "Low": 30})
    assert values(made, "estimate")["Low"] == pytest.approx(-10)
    with pytest.warns(FourfoldWarning, match="weighting: size"):
        labs_table(output | {"compare": WALD}, adsl=adsl)


def test_rates_by_term_end_time_at_risk_at_that_terms_first_event():
    output = TERMS | {"type": "rates", "count": "subjects", "exposure": "DAYS", "interval": "exact"}
    made, low = labs_table(output | {"show": "{n} ({estimate})"}), ADSL[ADSL.ARM == "Low"].set_index("USUBJID")
    first = EVENTS.query("ARM == 'Low' and HLT == 'Group 2'").groupby("USUBJID").DAY.min()
    expected = 100 * len(first) / (first.combine_first(low.DAYS).sum() / 365.25)
    assert values(made, "estimate", "row", "arm")["Group 2", "Low"] == pytest.approx(expected)


def test_tests_leave_out_total_and_pooled_columns():
    output = {"type": "summary", "variables": ["AGE", "SEX"], "test": ["anova", "chi-square"], "total": True}
    made = labs_table(output | {"columns": [*ARMS, {"Active": ["Low", "High"]}]})
    anova = stats.f_oneway(*(ages for _, ages in ADSL.groupby("ARM").AGE)).pvalue
    pearson = stats.chi2_contingency(pd.crosstab(ADSL.ARM, ADSL.SEX), correction=False).pvalue
    assert values(made, "p_value", "group") == pytest.approx({"Age": anova, "Sex": pearson})
    assert [label for (_, label), text in made.cells["p-value"].items() if text] == ["n", "F"]


def test_a_test_for_each_pair():
    found, table = (
        values(labs_table(ANY | {"test": {"method": "fisher", "pairs": True}}), "p_value"),
        pd.crosstab(ADSL.ARM, ADSL.ANY),
    )
    assert found == pytest.approx({arm: stats.fisher_exact(table.loc[[arm, "Placebo"]]).pvalue for arm in ARMS[1:]})


def test_a_trend_and_a_stratified_test_get_their_scores_and_strata():
    x, n = (ADSL.groupby("ARM").ANY.agg(how)[ARMS].tolist() for how in ("sum", "size"))
    trend = labs_table(ANY | {"test": {"method": "cochran-armitage", "scores": [0, 1, 5]}})
    assert (
        values(trend, "p_value")[""] == fourfold.trend_test(x, n, scores=[0, 1, 5], method="cochran-armitage").p_value
    )
    tables = np.array([pd.crosstab(each.ARM, each.ANY) for _, each in ADSL.groupby("STUDY")])
    general = labs_table(ANY | {"test": {"method": "general", "strata": ["STUDY"]}})
    assert values(general, "p_value")[""] == pytest.approx(fourfold.common_table_test(tables, method="general").p_value)


@pytest.mark.parametrize(
    ("test", "message"),
    [
        ("fischer", "Did you mean 'fisher'"),
        ("anova", "tests a continuous variable"),
        ("exact", "needs `scores`"),
        ({"method": "fisher", "strata": ["SEX"]}, "takes no strata"),
        ({"method": "exact", "scores": [1, 2]}, "2 numbers, for 3 arms"),
    ],
)
def test_bad_tests(test, message):
    with pytest.raises(InputError, match=message):
        labs_table(ANY | {"test": test})


def test_a_listing_without_arm_headings_sorts_all_arms_together():
    output = {"type": "listing", "data": "adsl", "columns": {"USUBJID": "Subject", "ARM": "Arm"}, "order": ["USUBJID"]}
    assert [row.label for row in labs_table(output | {"arm_headings": False}).table.rows] == list(ADSL.USUBJID)


def test_size_weights_count_the_subjects_in_each_rows_own_analysis():
    adsl = ADSL.assign(Y=np.where(ADSL.AGE > 70, np.nan, ADSL.AGE % 2))
    compare = {"measure": "risk_difference", "method": "mn", "strata": ["STUDY"], "weighting": "size"}
    output = {"type": "subgroups", "endpoint": "y", "variables": ["SEX"], "compare": compare}
    endpoints = {"y": {"label": "Y", "data": "adsl", "response": "Y = 1", "missing": "exclude"}}
    made = labs_table(output, adsl=adsl, endpoints=endpoints)
    women = adsl[adsl.SEX == "F"].dropna(subset="Y")
    risks = women.groupby(["ARM", "STUDY"]).Y.mean()
    expected = 100 * np.average(risks["Low"] - risks["Placebo"], weights=women.groupby("STUDY").size())
    assert values(made, "estimate", "row", "arm")["F", "Low"] == pytest.approx(expected)
