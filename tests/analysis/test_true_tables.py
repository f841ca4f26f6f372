"""Keys that could combine into a plausible table with a wrong number, a wrong N or an untrue footnote."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2_contingency
from support.labs import VARIABLES, frames, labs_study, labs_table

from fourfold import FourfoldWarning, InputError

OLD = {"type": "counts", "rows": {"Old": "AGE > 50"}}
TERMS = {"type": "terms", "events": "ae", "terms": {"PT": "Term"}}
SODIUM = {"type": "summary", "data": "adlb", "where": "PARAM = 'Sodium'"}
ACTIVE = {"Active": ["Low", "High"]}


def notes(output, **changes):
    return " ".join(labs_table(output, **changes).table.footnotes)


@pytest.mark.parametrize(
    "output",
    [
        SODIUM | {"variables": ["AVAL"], "across": ["arm", "AVISIT"], "test": "anova"},
        SODIUM | {"variables": ["ANRIND"], "across": ["arm", "AVISIT"], "test": "chi-square"},
        TERMS | {"across": ["arm", "SEV"], "test": "chi-square"},
    ],
)
def test_a_test_never_counts_a_subject_once_for_each_level_of_across(output):
    with pytest.raises(InputError, match=r"several columns of \w+ hold the results for \d+ subjects"):
        labs_table(output)


def test_a_test_names_a_pooled_column_that_it_compares():
    made = labs_table(OLD | {"columns": ["Placebo", "Low", ACTIVE], "test": "chi-square"})
    adsl = frames()["adsl"]
    table = adsl.groupby([adsl.ARM == "Placebo", adsl.AGE > 50]).size().unstack()
    assert made.results.value.iloc[-1] == pytest.approx(chi2_contingency(table, correction=False).pvalue)
    assert "test of Placebo and Active." in " ".join(made.table.footnotes)


def test_study_size_weights_are_those_of_the_subgroup_whichever_way_it_runs():
    compare = {"measure": "risk_difference", "method": "mn", "strata": ["STUDY"], "weighting": "size"}
    output = OLD | {"pooled_by": "STUDY", "compare": compare}
    down, across = (labs_table(output | keys).results for keys in ({"by": ["SEX"]}, {"across": ["arm", "SEX"]}))
    for statistic in ("adjusted_pct", "estimate", "lower"):
        found = (sorted(each.value[each.statistic == statistic]) for each in (down, across))
        assert next(found) == pytest.approx(next(found))
    women = frames()["adsl"].query("SEX == 'F'")
    percents = 100 * (women.AGE > 50)[women.ARM == "Low"].groupby(women.STUDY).mean()
    expected = np.average(percents, weights=women.groupby("STUDY").size())
    assert across.query("arm == 'Low | F' and statistic == 'adjusted_pct'").value.item() == pytest.approx(expected)


@pytest.mark.parametrize(
    "output",
    [
        {"parts": {"A": OLD | {"columns": [{"Active": "Low"}]}, "B": OLD | {"columns": [ACTIVE]}}},
        {"total": True, "parts": {"A": OLD | {"columns": ["Low"]}, "B": OLD}},
        OLD | {"total": True, "columns": ["Placebo", {"Total": ["Low", "High"]}]},
    ],
)
def test_one_heading_cannot_stand_for_two_sets_of_subjects(output):
    with pytest.raises(InputError, match="two columns with different subjects are headed"):
        labs_table(output)


def test_an_arm_that_is_a_row_has_its_n_under_each_subgroup():
    sizes = frames()["adsl"].query("ARM == 'Low'").groupby("SEX").size()
    assert labs_table(OLD | {"across": ["SEX"]}).cells.loc["", "Low"].tolist() == [f"N={n}" for n in sizes]


def test_no_arm_has_the_titles_n_under_a_subgroup_or_another_population():
    def sized(output):
        return [bool(column.big_n) for column in labs_table(output | {"columns": ["Low"]}).table.columns]

    women = OLD | {"population": "women"}
    assert sized(OLD | {"by": ["SEX"], "across": ["SEX", "arm"]}) == [False, False]
    assert sized({"across": ["part", "arm"], "parts": {"All": OLD, "Women": women}}) == [True, False]
    arms = {"by": ["arm"], "columns": ["Low"]}
    parts = {"All": OLD | arms, "Women": women | arms, "By sex": OLD | arms | {"by": ["arm", "SEX"]}}
    rows = labs_table({"across": ["row"], "parts": parts}).table.rows
    assert [row.groups for row in rows if row.label_result] == [("All",)]


def test_a_part_whose_population_has_nobody_keeps_its_rows():
    populations = labs_study({})["populations"] | {"none": {"label": "None", "where": "AGE > 200", "arm": "ARM"}}
    made = labs_table({"parts": {"A": OLD, "B": OLD | {"population": "none"}}}, populations=populations)
    assert made.cells.loc["", "B"].tolist() == ["N=0"] * 3
    assert made.cells.loc["B", "Old"].tolist() == ["0"] * 3


def test_parts_share_a_group_that_their_datasets_order_apart():
    adae = frames()["adlb"].drop(columns="AVISITN")
    parts = {"One": {"data": "adlb"}, "Other": {"data": "adae"}}
    rows = labs_table(OLD | {"rows": {"Any": "all"}, "by": ["AVISIT"], "parts": parts}, adae=adae).table.rows
    assert [row.label for row in rows if not row.groups] == ["Week 2", "Week 4", "Week 12"]


def test_a_percentage_beside_missing_is_that_of_the_missing():
    adsl = frames()["adsl"].query("ARM == 'Low'").head(10).assign(AGE=[np.nan, *range(9)])
    show = {"Missing": "{missing} ({pct})", "Known": "{n} ({pct})"}
    cells = labs_table({"type": "summary", "variables": ["AGE"], "show": show}, adsl=adsl).cells
    assert cells["Low"].tolist() == ["1 (10.0)", "9 (90.0)"]


def test_a_category_named_missing_is_not_pooled_with_those_outside_the_denominator():
    adsl = frames()["adsl"].assign(SEX=["F", "M", ""] * 30)
    variables = {"SEX": {"label": "Sex", "levels": {"F": "Female", "M": "Missing"}}}
    with pytest.raises(InputError, match="SEX has the category 'Missing', and is also blank for 30 subjects"):
        labs_table({"type": "summary", "variables": ["SEX"], "denominator": "observed"}, adsl=adsl, variables=variables)


def test_a_take_by_the_alphabet_gets_a_warning():
    output = SODIUM | {"variables": ["AVAL"], "take": {"last": "AVISIT"}}
    with pytest.warns(FourfoldWarning, match="AVISIT is text, so the alphabet chose the last record"):
        labs_table(output)
    adlb = frames()["adlb"]
    labs_table(output, adlb=adlb.assign(AVISIT=adlb.AVISITN.map("2024-01-{:02}".format)))


def test_visits_cannot_part_a_shift_from_its_baseline():
    def endpoint(where):
        keys = {"label": where, "data": "adlb", "response": "ANRIND = 'H'", "missing": "non-responder"}
        return keys | {"where": f"PARAM = 'Sodium' and {where}"}

    endpoints = {"before": endpoint("AVISITN = 2"), "after": endpoint("AVISITN > 2")}
    with pytest.raises(InputError, match="AVISIT divides the records of `from` too, and they are all in 'Week 2'"):
        labs_table({"type": "shift", "from": "before", "to": "after", "by": ["AVISIT"]}, endpoints=endpoints)


def crossover():
    populations = labs_study({})["populations"] | {"both": {"label": "Both", "where": "all", "arm": ["ARM", "NEXT"]}}
    return {"populations": populations, "adsl": frames()["adsl"].assign(NEXT="High")}


def test_a_crossover_under_a_spanner_needs_each_records_arm():
    output = TERMS | {"population": "women", "columns": ["Low", {"Crossover": {"population": "both"}}]}
    with pytest.raises(InputError, match="a record of adae needs its own"):
        labs_table(output, **crossover())
    adae = frames()["adae"].assign(TRTA=frames()["adae"].merge(frames()["adsl"], how="left").ARM)
    results = labs_table(output | {"arm": "TRTA"}, adae=adae, **crossover()).results
    first = results.query("row == 'Subjects with any event' and statistic == 'n'")
    assert first.set_index("arm").value["Crossover | Low"] == adae.query("TRTA == 'Low'").USUBJID.nunique()


def test_a_crossovers_subjects_are_listed_once_without_arm_headings():
    output = {"type": "listing", "population": "both", "data": "adsl", "columns": {"USUBJID": "Subject"}}
    assert len(labs_table(output | {"arm_headings": False}, **crossover()).table.rows) == 90
    with pytest.raises(InputError, match="Name the treatment variable in `by`"):
        labs_table(output | {"by": ["arm", "SEX"]}, **crossover())


def test_a_footnote_of_a_part_with_no_heading_names_its_rows():
    parts = [{"variables": ["SEX"]}, {"variables": ["STUDY"], "denominator": "observed"}]
    text = notes({"type": "summary", "parts": parts}, variables=VARIABLES | {"STUDY": {"label": "Study"}})
    assert "Sex: Categories show n (%) of N" in text
    assert "Study: Categories show n (%) of the subjects with a value" in text


def test_a_footnote_names_a_part_in_the_words_that_the_table_prints():
    parts = [{"variables": ["SEX"]}, {"heading": "Trial", "variables": ["STUDY"], "denominator": "observed"}]
    output = {"type": "summary", "parts": parts, "labels": {"Sex": "Gender", "Trial": "Protocol"}}
    text = notes(output, variables=VARIABLES | {"STUDY": {"label": "Study"}})
    assert "Gender: Categories show n (%) of N" in text
    assert "Protocol: Categories show n (%) of the subjects with a value" in text


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"min_percent": 5, "across": ["arm", "SEX"]}, "reach 5% in any column"),
        ({"min_percent": 5, "denominator": "parent"}, "reach 5% of N in any arm"),
        ({"min_percent": 5, "pooled_by": "STUDY"}, "reach 5%, unadjusted, in any arm"),
        ({"worst": "SEV", "denominator": "parent"}, "Those of Severity are of the subjects with that term."),
        (
            {"type": "rates", "count": "events", "exposure": "DAYS", "interval": "exact"},
            "decreasing number of subjects",
        ),
    ],
)
def test_the_footnote_says_what_a_threshold_or_an_order_went_by(keys, words):
    assert words in notes(TERMS | keys)


def test_the_order_is_stated_where_one_subgroup_lacks_an_arm():
    adsl = frames()["adsl"]
    text = notes(
        TERMS | {"by": ["SEX"], "sort": "difference"}, adsl=adsl.assign(SEX=adsl.SEX.mask(adsl.ARM == "High", "F"))
    )
    assert "High minus Placebo (alphabetical in a group that lacks one of the two)." in text


def test_a_table_of_events_alone_speaks_of_no_percentage():
    assert "Percentages" not in notes(TERMS | {"show": "{events}"})


def test_a_subtitle_takes_a_footnotes_mark():
    made = labs_table(OLD | {"subtitles": ["At baseline"], "footnotes": [{"at": "At baseline", "text": "Day 1."}]})
    assert "At baseline [a]" in made.table.titles


def test_a_test_of_arms_that_are_rows_stands_after_them():
    rows = labs_table(TERMS | {"by": ["arm"], "test": "chi-square", "columns": ["Placebo", "Low"]}).table.rows
    assert [row.label.split(" (")[0] for row in rows if not row.groups] == ["Placebo", "Low", "All arms"]


def test_a_cut_with_no_records_needs_no_level_of_across():
    output = {"type": "counts", "events": "ae", "where": "DAY > 999", "rows": {"Any": "all"}, "across": ["arm", "PT"]}
    assert labs_table(output).cells.to_numpy().tolist() == [["0"] * 3]


def test_rates_can_turn_a_level_of_their_terms():
    rates = {"type": "rates", "count": "events", "exposure": "DAYS", "interval": "exact", "show": "{n}"}
    output = TERMS | rates | {"terms": {"PT": "Term", "SEV": "Severity"}, "across": ["arm", "SEV"], "columns": ["Low"]}
    events = frames()["adae"].merge(frames()["adsl"]).query("ARM == 'Low' and PT == 'Term 1'")
    found = labs_table(output).cells.loc["", "Term 1"]
    assert sorted(map(int, found)) == sorted([*events.SEV.value_counts(), len(events)])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"by": ["USUBJID", "AGE"], "across": ["arm", "USUBJID"], "total": True}, "would give 360 columns"),
        ({"by": ["AVAL", "PARAM", "AVISIT", "ANRIND", "SEX"], "across": ["arm", "USUBJID"]}, r"at least \d+ cells"),
        ({"pairs": [["Low", "High"]] * 2}, r"has \[Low, High\] twice"),
        (
            {
                "columns": ["Placebo", *({arm: {"columns": [{"Drug": arm}]}} for arm in ("Low", "High"))],
                "pairs": [["Drug", "Placebo"]],
                "test": {"method": "fisher", "pairs": True},
            },
            "several columns are headed 'Drug'",
        ),
    ],
)
def test_absurd_or_ambiguous_columns_are_refused(keys, message):
    variables = {name: each for name, each in VARIABLES.items() if "levels" in each}
    with pytest.raises(InputError, match=message):
        labs_table(OLD | {"data": "adlb"} | keys, variables=variables)


def test_parts_with_other_terms_share_no_stub_and_each_names_its_class_rows():
    parts = {"A": {"terms": {"SOC": "Class", "PT": "Term"}}, "B": {"terms": {"HLT": "Group"}}}
    table = labs_table({"type": "terms", "events": "ae", "min_percent": 5, "parts": parts}).table
    assert not any(table.stub)
    assert [note[0] for note in table.footnotes if "the class rows count" in note] == ["A"]


def test_subgroups_that_lack_equally_many_outcomes_do_not_give_that_as_the_total():
    adsl = frames()["adsl"].assign(SEX=["F", "M"] * 45, AGE=[np.nan] * 4 + [50] * 86)
    endpoints = {"old": {"label": "Old", "data": "adsl", "response": "AGE > 40", "missing": "exclude"}}
    output = {"type": "responder", "endpoint": "old", "interval": "wilson", "by": ["SEX"]}
    assert "are excluded." in notes(output, adsl=adsl, endpoints=endpoints)


def own(*records):
    """In place of the dataset adlb."""
    return pd.DataFrame(records, columns=["row", "column", "statistic", "value", "part"])


def test_own_results_keep_their_n_their_population_and_their_statistics():
    parts = {name: {"where": f"PART = '{name}'"} for name in "AB"}
    output = {"type": "own-results", "data": "adlb", "parts": parts}
    with pytest.raises(InputError, match="another part gives this column another big_n"):
        labs_table(output, adlb=own(("", "X", "big_n", 7, "A"), ("", "X", "big_n", 9, "B")))
    parts["B"]["population"] = "women"
    with pytest.warns(FourfoldWarning, match="the column 'LOW' of the results is not 'Low'"):
        made = labs_table(
            output | {"across": ["statistic"]}, adlb=own(("a", "Low", "p", 0.5, "A"), ("a", "LOW", "n", 3, "B"))
        )
    assert sorted(made.cells.columns) == ["n", "p-value"]
    assert 'B: The population is "Women".' in made.table.footnotes


@pytest.mark.parametrize(
    ("output", "message"),
    [
        ({"parts": {"A": {"parts": [{"like": "t"}]}}}, "an output cannot be a part of itself"),
        (OLD | {"for_each": ["Old"], "rows": {"Old": "all", "${each}": "AGE > 50"}}, "'Old' stands twice"),
        (OLD | {"across": ["arm", "STUDY"]}, "two values of STUDY differ only in blanks"),
        (TERMS | {"terms": {"TERM": "Term"}}, "TERM is not in DataFrame adae or DataFrame adsl"),
    ],
)
def test_a_mistake_is_named(output, message):
    with pytest.raises(InputError, match=message):
        labs_table(output, adsl=frames()["adsl"].assign(STUDY=["A", " A"] * 45))


def test_a_mean_that_is_zero_but_for_rounding_has_no_cv():
    adsl = frames()["adsl"].assign(ARM="Low", AGE=[0.1, 0.2, -0.3] * 30)
    made = labs_table({"type": "summary", "variables": ["AGE"], "show": {"CV": "{cv}"}}, adsl=adsl)
    assert made.cells["Low"].item() == "NE"
    assert "A CV needs a mean other than 0." in " ".join(made.table.footnotes)


def test_terms_in_groups_that_run_across_warn_of_their_blanks_and_the_fix_has_none():
    output = TERMS | {"across": ["SEX", "arm"], "min_percent": 30}
    with pytest.warns(FourfoldWarning, match="name SEX in `across` and not in `by`"):
        assert (labs_table(output | {"by": ["SEX"]}).cells.iloc[1:] == "").any(axis=None)
    assert (labs_table(output).cells != "").all(axis=None)
