import math

import pytest
from support.tiny import STUDY, Run, frames

import fourfold

TERMS = {"type": "terms", "events": "ae", "terms": {"SOC": "Class", "PT": "Term"}}
RATES = {"type": "rates", "events": "ae", "rows": {"Any": "all"}, "exposure": "DUR", "interval": "exact"}


def test_a_subject_counts_once_and_percentages_are_of_big_n():
    run = Run({"type": "counts", "events": "ae", "total": True, "rows": {"Skin": "SOC = 'Skin'"}})
    assert run.values("", "big_n") == [6, 6, 12]
    assert run.values("Skin") == [1, 1, 2]
    assert run.texts("Skin", "pct") == ["16.7"] * 3


def test_worst_counts_each_subject_at_the_last_level_reached():
    run = Run({"type": "counts", "events": "ae", "rows": {"Any": {"worst": "SEV"}}})
    assert run.labels == ["Any", "Any/Mild", "Any/Severe", "Any/Missing"]
    assert [run.values(label) for label in run.labels] == [[2, 4], [0, 3], [1, 1], [1, 0]]


def test_by_sorts_values_found_and_keeps_declared_order():
    run = Run({"type": "counts", "events": "ae", "rows": {"Term": {"by": "PT"}, "Sex": {"by": "SEX"}}})
    assert run.labels[1:6] == ["Term/Itch", "Term/Nausea", "Term/Rash", "Term/cramp", "Term/Missing"]
    assert run.labels[7:] == ["Sex/Male", "Sex/Female", "Sex/Unknown"]


def test_a_declared_arm_with_no_subject_keeps_its_column():
    compare = {"measure": "risk_difference", "method": "wald"}
    run = Run({"type": "counts", "rows": {"All": "all"}, "compare": compare}, arms={**STUDY["arms"], "X": "Empty"})
    assert run.values("All") == [6, 6, 0]
    assert run.texts("All", "pct") == ["100", "100", ""]
    assert run.texts("All", "lower") == ["0.0", "NE"]
    assert [(each.arm, each.reason) for each in run.description.undefined] == [
        ("Empty", "An arm has no subjects in the analysis.")
    ]


def test_a_record_takes_its_arm_from_the_population():
    run = Run({"type": "counts", "events": "ae", "rows": {"Any": "all"}}, {"adae": frames()["adae"].assign(ARM="P")})
    assert run.values("Any") == [2, 4]


def test_records_outside_the_population_are_set_aside_before_any_filter():
    populations = {"all": {"label": "All", "where": "USUBJID not in ('P2', 'A2')", "arm": "ARM"}}
    run = Run({"type": "counts", "events": "ae", "where": "SEV < 2", "rows": {"Any": "all"}}, populations=populations)
    assert run.description.records[-1].model_dump() == {
        "dataset": "adae", "read": 9, "set_aside": 3, "filtered_out": 1, "used": 5,
    }  # fmt: skip


def test_a_derived_variable_works_in_a_filter():
    assert Run({"type": "counts", "rows": {"Old": "OLD = 'Old'"}}).values("Old") == [3, 2]


def test_summary_uses_sas_quartiles_and_keeps_missing_in_the_denominator():
    run = Run({"type": "summary", "variables": ["AGE", "OLD"]})
    assert run.values("n") == [6, 5]
    assert run.texts("Q1, Q3", "q1") == ["30.0", "35.0"]
    assert run.texts("Median", "median") == ["45.0", "45.0"]
    assert run.texts("Mean (SD)", "sd") == ["18.71", "15.81"]
    assert run.texts("Age group/Missing", "pct") == ["", "16.7"]


def test_one_value_has_no_sd_and_none_has_nothing():
    adsl = frames()["adsl"].assign(AGE=[20] + [None] * 11)
    run = Run({"type": "summary", "variables": ["AGE"]}, {"adsl": adsl})
    assert run.texts("Mean (SD)", "mean") == ["20.0", "NE"]
    assert run.texts("Mean (SD)", "sd") == ["NE", "NE"]


def test_values_with_one_label_are_pooled():
    variables = {"SITE": {"label": "Site", "levels": {"a": "North", "b": "South", "c": "North"}}}
    run = Run({"type": "summary", "variables": ["site"]}, variables=variables)
    assert (run.labels, run.values("North")) == (["Site/North", "Site/South"], [4, 3])


def test_terms_count_subjects_in_a_class_and_put_uncoded_last():
    run = Run(TERMS)
    assert run.labels[1:] == ["Gut", "Gut/Nausea", "Gut/cramp", "Gut/Uncoded", "Skin", "Skin/Itch", "Skin/Rash"]
    assert run.values("Skin") == [1, 1]


def test_terms_sort_by_difference_or_by_code_point():
    assert Run(TERMS | {"sort": "difference"}).labels[2:4] == ["Gut/cramp", "Gut/Nausea"]
    one_level = Run(TERMS | {"sort": "alphabetical", "terms": {"PT": "Term"}})
    assert one_level.labels[1:] == ["Itch", "Nausea", "Rash", "cramp", "Uncoded"]


def test_min_percent_cuts_terms_but_not_the_counts_above_them():
    adae = frames()["adae"].replace({"PT": {"cramp": "Nausea"}})
    run = Run(TERMS | {"min_percent": 100 / 3}, {"adae": adae})
    assert run.labels == ["Subjects with any event", "Gut", "Gut/Nausea"]
    assert (run.values("Subjects with any event"), run.values("Gut")) == ([2, 4], [1, 3])


def test_no_events_leave_big_n_alone():
    assert {row.statistic for row in Run(TERMS | {"where": "DAY > 9999"}).rows} == {"big_n"}


def test_an_empty_population_leaves_big_n_alone():
    populations = {"all": {"label": "None", "where": "DUR < 0", "arm": "ARM"}}
    assert [row.value for row in Run({"type": "summary", "variables": ["AGE"]}, populations=populations).rows] == [0, 0]


def test_incidence_ends_at_the_first_onset_even_beyond_the_exposure():
    run = Run(RATES | {"count": "subjects"})
    assert run.values("Subjects with an event") == [2, 4]
    assert run.values("Person-years", "person_years") == pytest.approx([4 + 40 / 365.25, 2 + 650 / 365.25])


def test_event_rates_use_every_record_and_the_whole_exposure():
    run = Run(RATES | {"count": "events", "per": 1000, "compare": {"measure": "rate_difference", "method": "wald"}})
    assert run.texts("Rate per 1000 person-years (95% CI)", "estimate") == ["666.7", "833.3"]
    upper = run.values("Rate difference vs Placebo (95% CI)", "upper")
    assert upper == pytest.approx([1000 * (1 / 6 + 1.959963985 * math.sqrt(9 / 36))])


def test_a_listing_sorts_by_arm_then_missing_first_and_applies_labels():
    run = Run(
        {
            "type": "listing",
            "data": "adae",
            "where": "SOC = 'Gut'",
            "columns": {"USUBJID": "Id", "SEV": "Grade", "OLD": "Age"},
            "order": ["SEV"],
        }
    )
    assert [row.text for row in run.rows if row.statistic == "USUBJID"] == ["P2", "A2", "A3", "A4", "A2"]
    assert [(row.value, row.text) for row in run.rows if row.statistic == "SEV"][1:3] == [(None, ""), (1, "Mild")]
    assert run.texts("4", "OLD") == ["Old"]


def test_a_value_named_missing_shares_its_row_with_a_warning():
    adsl = frames()["adsl"].assign(SITE=["Missing", ""] * 6)
    with pytest.warns(fourfold.FourfoldWarning, match="Output t: SITE has both"):
        assert Run({"type": "counts", "rows": {"Site": {"by": "SITE"}}}, {"adsl": adsl}).values("Missing") == [6, 6]


def test_a_derived_variable_works_as_the_arm():
    run = Run(
        {"type": "counts", "rows": {"Men": "SEX = 'M'"}},
        variables={"POOL": {"label": "Pooled", "groups": {"A": "SITE in ('a', 'c')", "B": "SITE = 'b'"}}},
        populations={"all": {"label": "All", "where": "all", "arm": "POOL"}},
        arms=["B", "A"],
        control="B",
    )
    assert (run.values("", "big_n"), run.values("Men")) == ([5, 7], [2, 5])


def test_the_subject_dataset_and_its_key_may_have_any_names():
    data = {name: frames()[name].rename(columns={"USUBJID": "PATIENT"}) for name in ("adsl", "adae")}
    run = Run(TERMS, {"adeff": data["adsl"], "adae": data["adae"]}, subjects="adeff", id="patient")
    assert run.values("Subjects with any event") == [2, 4]
