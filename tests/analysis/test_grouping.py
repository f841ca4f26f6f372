"""`by`, `page_by`, `across`, `take` and `parts`, against pandas' own grouping of a random study."""

import numpy as np
import pandas as pd
import pytest
from support.labs import VARIABLES, frames, labs_table

from fourfold import FourfoldWarning, InputError

SUMMARY = {"type": "summary", "data": "adlb", "variables": ["AVAL"], "by": ["PARAM", "AVISIT"]}
MEAN = {"n": "{n}", "Mean": "{mean}"}


def joined():
    data = frames()
    return data["adlb"].merge(data["adsl"], on="USUBJID")


def values(made, statistic):
    found = made.results[made.results.statistic == statistic]
    return {(*r.group.split(" | "), r.arm): r.value for r in found.itertuples()}


@pytest.mark.parametrize(
    ("statistic", "formula"),
    [
        ("n", "count"),
        ("mean", "mean"),
        ("sd", "std"),
        ("se", "sem"),
        ("median", "median"),
        ("sum", "sum"),
        ("cv", lambda x: 100 * x.std() / x.mean()),
        ("geomean", lambda x: x.dropna().prod() ** (1 / x.count())),
        ("geocv", lambda x: 100 * np.sqrt(np.exp(np.log(x).var()) - 1)),
    ],
)
def test_each_statistic_of_each_parameter_visit_and_arm(statistic, formula):
    made = labs_table(SUMMARY | {"show": {"Row": f"{{{statistic}}}"}})
    expected = joined().groupby(["PARAM", "AVISIT", "ARM"]).AVAL.agg(formula).to_dict()
    assert values(made, statistic) == pytest.approx(expected)


@pytest.mark.parametrize(("definition", "expected"), [("sas-5", 7.5), ("sas-3", 7), ("sas-2", 7), ("r-7", 7.93)])
def test_a_percentile_that_falls_on_a_value(definition, expected):
    adsl = pd.DataFrame({"USUBJID": range(100), "ARM": "Placebo", "AGE": range(1, 101)})
    output = {"type": "summary", "variables": ["AGE"], "show": {"P7": "{p7}"}, "percentiles": definition}
    assert values(labs_table(output, adsl=adsl), "p7")["Age", "Placebo"] == pytest.approx(expected)


def test_groups_go_by_their_numeric_twin_and_not_by_the_alphabet():
    rows = labs_table(SUMMARY | {"show": MEAN}).table.rows
    assert [row.label for row in rows if row.heading][:5] == ["Sodium", "Week 2", "Week 4", "Week 12", "Albumin"]


def test_each_page_by_group_starts_a_page():
    rows = labs_table(SUMMARY | {"page_by": "PARAM", "by": "AVISIT"}).table.rows
    assert [row.label for row in rows if row.new_page] == ["Albumin"]


@pytest.mark.parametrize(
    ("take", "choose"),
    [
        ({"last": "AVISITN"}, lambda g: g.AVAL[g.AVISITN.idxmax()]),
        ({"first": "AVISITN"}, lambda g: g.AVAL[g.AVISITN.idxmin()]),
        ({"highest": "AVAL"}, lambda g: g.AVAL.max()),
        ({"lowest": "AVAL"}, lambda g: g.AVAL.min()),
        ({"mean": "AVAL"}, lambda g: g.AVAL.mean()),
        (
            {"worst": ["ANRIND", "AVISITN"]},
            lambda g: g.assign(k=g.ANRIND.map("NLH".find)).sort_values(["k", "AVISITN"]).AVAL.iloc[-1],
        ),
    ],
)
def test_take_leaves_one_record_for_each_subject_and_group(take, choose):
    made = labs_table(SUMMARY | {"by": "PARAM", "take": take, "show": MEAN})
    one_each = joined().groupby(["PARAM", "ARM", "USUBJID"])[["AVAL", "AVISITN", "ANRIND"]].apply(choose)
    assert values(made, "mean") == pytest.approx(one_each.groupby(level=[0, 1]).mean().to_dict())


def test_the_order_of_the_records_changes_nothing():
    output = SUMMARY | {"by": "PARAM", "take": {"last": "AVISITN"}, "total": True}
    shuffled = frames()["adlb"].sample(frac=1, random_state=1)
    assert labs_table(output, adlb=shuffled).cells.equals(labs_table(output).cells)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"by": "PARAM"}, r"outputs.t.data: more than one record is left for \d+ subjects \(S00.*`take`"),
        ({"by": "PARAM", "take": {"worst": "ANRIND"}}, "records tie on ANRIND and differ in AVAL for"),
        ({"by": "PARAM", "take": {"mean": "AVISITN"}}, "AVAL differs between the records that are averaged"),
        ({"take": {"latest": "AVISITN"}}, "'latest' is not a rule. Did you mean 'last'"),
        ({"by": ["AVAL"]}, "AVAL is continuous"),
        ({"across": ["arm", "row"]}, "has no row to put across"),
        ({"by": ["PARAM", "arm"], "across": ["arm"]}, "both `by` and `across`"),
        ({"page_by": "PARAM"}, "PARAM is in both"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(InputError, match=message):
        labs_table(SUMMARY | keys)


@pytest.mark.parametrize(
    ("key", "message"), [("by", "gives at least 6000 groups"), ("across", "would give 18000 columns")]
)
def test_an_absurd_grouping_is_refused(key, message):
    adsl = pd.DataFrame({"USUBJID": range(6000), "ARM": "Placebo", "AGE": 1})
    with pytest.raises(InputError, match=f"outputs.t.{key}: .*{message}"):
        labs_table({"type": "summary", "variables": ["AGE"], key: ["USUBJID"]}, adsl=adsl)


def test_a_subgroup_has_its_own_n_and_a_visit_has_not():
    output = {"type": "counts", "data": "adlb", "by": ["SEX", "AVISIT"], "rows": {"High": "ANRIND = 'H'"}}
    made, data = labs_table(output), joined()
    sizes = frames()["adsl"].groupby(["SEX", "ARM"]).size()
    high = data[data.ANRIND == "H"].groupby(["SEX", "AVISIT", "ARM"]).USUBJID.nunique()
    percents = values(made, "pct")
    assert {key: percents[key] for key in high.index} == pytest.approx(
        {(sex, visit, arm): 100 * n / sizes[sex, arm] for (sex, visit, arm), n in high.items()}
    )
    assert list(made.cells.loc["", "F"]) == [f"N={sizes['F', arm]}" for arm in ("Placebo", "Low", "High")]


def test_a_shift_table_takes_its_percentages_within_each_baseline_column():
    output = SUMMARY | {"variables": ["ANRIND"], "across": ["arm", "BNRIND"], "denominator": "observed"}
    results, data = labs_table(output).results, joined()
    expected = data.groupby(["PARAM", "AVISIT", "ARM", "BNRIND"]).ANRIND.value_counts(normalize=True)
    found = results[(results.statistic == "pct") & (results.value > 0)]
    assert {(*r.group.split(" | "), *r.arm.split(" | "), r.row): r.value for r in found.itertuples()} == pytest.approx(
        (100 * expected).to_dict()
    )


def test_a_subject_variable_across_gives_each_column_its_n():
    table = labs_table({"type": "summary", "variables": ["AGE"], "across": ["arm", "SEX"]}).table
    sizes = frames()["adsl"].groupby(["ARM", "SEX"]).size()
    assert {(c.above[0].text, c.heading): c.big_n.value for c in table.columns} == sizes.to_dict()


@pytest.mark.parametrize(
    "across", [["statistic"], ["statistic", "arm"], ["arm", "AVISIT"], ["AVISIT", "statistic"], []]
)
def test_turning_a_table_changes_no_result_and_prints_each_once(across):
    plain, turned = labs_table(SUMMARY), labs_table(SUMMARY | {"across": across})
    assert turned.results.equals(plain.results)
    assert sorted(result.key for result in turned.table.results()) == sorted(r.key for r in plain.table.results())


def test_a_turned_cell_stands_under_its_own_headings():
    cells = labs_table(SUMMARY | {"show": MEAN, "by": ["PARAM", "arm", "AVISIT"], "across": ["statistic"]}).cells
    own = joined().query("PARAM == 'Albumin' and ARM == 'Low' and AVISIT == 'Week 4'").AVAL
    size = (frames()["adsl"].ARM == "Low").sum()
    assert cells.loc[f"Albumin | Low (N={size})", "Week 4"].to_dict() == {
        "n": str(own.count()),
        "Mean": f"{own.mean():.2f}",
    }


def test_places_can_follow_the_parameter():
    variables = VARIABLES | {"AVAL": {"label": "Value", "decimals": {"PARAM": {"Sodium": 0, "other": 2}}}}
    cells = labs_table(SUMMARY | {"show": {"Min": "{min}"}}, variables=variables).cells["Low"]
    assert [len(cells[f"{name} | Week 2", "Min"].partition(".")[2]) for name in ("Sodium", "Albumin")] == [0, 2]


def test_parts_inherit_keys_and_narrow_the_inherited_filter():
    parts = {"Early": {"where": "AVISITN = 2"}, "Last": {"take": {"last": "AVISITN"}}}
    made = labs_table(SUMMARY | {"by": [], "where": "PARAM = 'Sodium'", "show": MEAN, "parts": parts})
    early = joined().query("PARAM == 'Sodium' and AVISITN == 2").groupby("ARM").AVAL.mean()
    assert {arm: values(made, "mean")["Early", arm] for arm in early.index} == pytest.approx(early.to_dict())
    assert "Last: For each subject, the last record by AVISITN is taken." in made.table.footnotes
    assert sum(note.startswith("Continuous variables") for note in made.table.footnotes) == 1


def test_a_part_of_another_population_prints_its_own_n():
    part = {"type": "counts", "rows": {"Old": "AGE > 50"}}
    cells = labs_table({"parts": {"All": part, "Women": part | {"population": "women"}}}).cells
    assert cells.loc["", "Women"]["Low"] == f"N={frames()['adsl'].groupby(['SEX', 'ARM']).size()['F', 'Low']}"


def test_a_footnote_names_each_population_that_the_title_does_not():
    old, women = {"type": "counts", "rows": {"Old": "AGE > 50"}}, {"population": "women"}
    young = old | {"rows": {"Young": "AGE <= 50"}}

    def notes(output):
        return [note for note in labs_table(output).table.footnotes if "The population" in note]

    assert notes({"parts": {"All": old, "F": old | women}}) == ['F: The population is "Women".']
    assert notes({"parts": [old, young | women]}) == ['Young: The population is "Women".']
    assert notes(old | {"columns": [{"F": women}]}) == ['The population under "F" is "Women".']
    assert notes(old | {"columns": [{"Women": women}]}) == []


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"parts": [{"type": "summary", "variables": ["AGE"]}], "tkae": 1},
            "'tkae' is not a key here, nor of any part",
        ),
        ({"parts": [{"type": "summary", "variables": ["AGE"], "across": []}]}, "belongs to the whole table"),
        ({"parts": [{"type": "listing", "data": "adlb", "columns": {"AVAL": "V"}}]}, "a listing cannot be a part"),
        ({"parts": [{"variables": ["AGE"]}]}, "`type` is required"),
        ({"type": "summary", "variables": ["AGE"], "parts": [{}, {}]}, "two rows under 'Age' are labelled 'n'"),
    ],
)
def test_bad_parts(keys, message):
    with pytest.raises(InputError, match=message):
        labs_table(keys)


def test_a_label_that_matches_nothing_gets_a_warning():
    with pytest.warns(FourfoldWarning, match="no title, heading or row is labelled 'Medain'. Did you mean 'Median'"):
        labs_table(SUMMARY | {"labels": {"Medain": "Middle"}})
