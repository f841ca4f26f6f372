import pytest
from support.documents import tiny_outputs, tiny_table
from support.tiny import frames

pytestmark = pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")
MN = {"measure": "risk_difference", "method": "mn"}
RESPONDER = {"type": "responder", "endpoint": "late", "interval": "wilson"}
TERMS = {"type": "terms", "events": "ae", "terms": {"SOC": "Class", "PT": "Term"}}
RATES = {"type": "rates", "events": "ae", "rows": {"Any": "all"}, "exposure": "DUR", "interval": "exact"}
EFFICACY = {"type": "vaccine-efficacy", "endpoint": "late", "compare": {"measure": "risk_ratio", "method": "mn"}}
SUBGROUPS = {"type": "subgroups", "endpoint": "late", "variables": ["SEX", "OLD"], "compare": MN}


def responder(**compare):
    return RESPONDER | {"compare": MN | compare}


@pytest.mark.parametrize(
    ("output", "phrase"),
    [
        (RESPONDER | {"level": 0.9}, "Each arm's percentage has the two-sided 90% Wilson"),
        (RESPONDER, "a missing outcome counts as a non-responder (2 subjects)."),
        (RESPONDER | {"missing": "responder"}, "a missing outcome counts as a responder (2 subjects)."),
        (RESPONDER | {"missing": "exclude"}, "subjects with a missing outcome are excluded (2 subjects)."),
        (RESPONDER | {"endpoint": "early", "missing": "error"}, "every subject has an outcome."),
        (responder(), "Difference: each arm minus Placebo, with the two-sided 95% Miettinen–Nurminen interval, not"),
        (responder(measure="odds_ratio"), "Odds ratio: each arm over Placebo,"),
        (responder(strata=["SEX"]), "interval, stratified by Sex (Mantel–Haenszel weights), not"),
        (responder(strata=["SEX"], measure="odds_ratio"), "(inverse variance weights)"),
        (responder(strata=["SEX"], weighting="ivs"), "(inverse score variance weights)"),
        (responder(strata=["SEX"], weighting=[1, 2.5]), "(user-specified weights of 1 for Male and 2.5 for Female),"),
        (responder(method="chan-zhang", gamma=1e-6), "Berger–Boos restriction (gamma = 0.000001)"),
        (responder(test="fisher"), "The p-value is from the two-sided Fisher exact test."),
        (responder(margin=-0.125, better="higher"), "lower limit is above the margin of -12.5 percentage points."),
        (
            responder(measure="risk_ratio", margin=1.3, better="lower"),
            "upper limit is below the margin of 1.3. The one-",
        ),
        (responder(strata=["SITE"]), "not of the arms' own cells. Left out for Active: c."),
        (responder(method="wald", test="fisher") | {"level": 0.7}, "disagree at the 30% level for Active."),
        (
            {"type": "counts", "events": "ae", "rows": {"Any": {"worst": "SEV"}}},
            'Under "Any", a subject is counted only',
        ),
        ({"type": "counts", "events": "ae", "rows": {"Any": {"by": "SOC"}}}, "in every category that applies."),
        (TERMS, "decreasing total frequency."),
        (TERMS | {"sort": "alphabetical"}, "alphabetical order."),
        (TERMS | {"sort": "difference"}, "risk difference, Active minus Placebo."),
        (TERMS | {"min_percent": 2.5}, "reach 2.5% in any arm; the first row and the class rows count all events."),
        (RATES | {"count": "subjects"}, "Time at risk ends at the onset of the subject's first such event"),
        (RATES | {"count": "events"}, "take a subject's events as independent."),
        (EFFICACY | {"threshold": 0.3}, "lower limit of efficacy is above 30%."),
        (EFFICACY, "Efficacy: 100 × (1 − risk ratio), each arm over Placebo,"),
        (EFFICACY, "counts as a non-case"),
        (EFFICACY | {"missing": "exclude", "compare": {"measure": "rate_ratio", "method": "exact"}}, "days at risk"),
        (SUBGROUPS, "Reason for NE: An arm has no subjects in the analysis."),
        (TERMS | {"compare": MN | {"measure": "risk_ratio"}}, "An estimate or limit is infinite."),
        (
            {
                "type": "shift",
                "from": "early",
                "to": "late",
                "compare": {"measure": "paired_risk_difference", "method": "tango"},
            },
            'the percentage with "Late" minus that with "Early",',
        ),
    ],
)
def test_a_footnote_says_what_ran(output, phrase):
    assert phrase in " ".join(tiny_table(output).footnotes)


def test_nothing_is_said_of_what_did_not_run():
    notes = " ".join(tiny_table(responder(method="newcombe", margin=-0.1, better="higher")).footnotes)
    assert "non-inferior" in notes
    for absent in ("p-value", "strat", "NE", "gamma", "disagree"):
        assert absent not in notes


def test_each_sensitivity_row_has_a_note_of_what_it_changes():
    rows = {
        "Primary": {"test": "cmh"},
        "Crude": {"strata": [], "method": "wald"},
        "Observed": {"missing": "exclude"},
        "Earlier": {"endpoint": "early"},
        "Weighted": {"weighting": "inv"},
        "By site": {"strata": ["SITE"]},
    }
    main = {"number": "2", "title": "Main", "population": "all"} | responder(strata=["SEX"])
    notes = tiny_table({"type": "sensitivity", "of": "main", "rows": rows}, outputs={"main": main}).footnotes
    assert notes[4:10] == (
        "Primary: no change; Cochran–Mantel–Haenszel test.",
        "Crude: Wald interval; unstratified.",
        "Observed: subjects with a missing outcome are excluded (2 subjects).",
        'Earlier: the outcome is "Early"; subjects with a missing outcome are excluded (0 subjects).',
        "Weighted: inverse variance weights.",
        "By site: stratified by SITE (Mantel–Haenszel weights).",
    )
    assert notes[10].endswith('Left out for Active in "By site": c.')


def test_listed_weights_are_named_for_the_main_analysis_and_for_a_row_that_changes_them():
    main = {"number": "2", "title": "Main", "population": "all"} | responder(strata=["SITE"], weighting=[1, 3, 5])
    rows = {"Same": {}, "Equal": {"weighting": [2, 2, 2]}}
    notes = tiny_table({"type": "sensitivity", "of": "main", "rows": rows}, outputs={"main": main}).footnotes
    assert "(user-specified weights of 1 for a, 3 for b and 5 for c)" in notes[2]
    assert notes[4:6] == ("Same: no change.", "Equal: user-specified weights of 2 for a, 2 for b and 2 for c.")


@pytest.mark.parametrize("arm", ["P", "A"])
def test_with_an_empty_arm_there_is_no_difference_to_sort_by(arm):
    populations = {"all": {"label": "One arm", "where": f"ARM = '{arm}'", "arm": "ARM"}}
    table = tiny_table(TERMS | {"sort": "difference"}, populations=populations)
    assert [row.label for row in table.rows if not row.group][1:] == ["Gut", "Skin"]
    assert table.footnotes[0].endswith("Rows are in alphabetical order.")


def test_the_users_notes_then_the_abbreviations_then_the_source_come_last(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1767225600")
    *_, first, second, abbreviations, source = tiny_table(RESPONDER | {"footnotes": ["One.", "{{ Two }}"]}).footnotes
    assert (first, second) == ("One.", "{{ Two }}")
    assert abbreviations == "CI = confidence interval; N = subjects in the population; n = subjects with the outcome."
    assert source.startswith("Source: ")
    assert ", output t; fourfold " in source
    assert source.endswith("; 2026-01-01 00:00 UTC")


def test_data_that_looks_like_an_abbreviation_is_not_explained():
    adsl = frames()["adsl"].assign(SITE="NE")
    listing = tiny_table({"type": "listing", "data": "adsl", "columns": {"USUBJID": "N", "SITE": "CI"}}, {"adsl": adsl})
    counts = tiny_table({"type": "counts", "rows": {"SD": {"by": "SITE"}}}, {"adsl": adsl})
    assert len(listing.footnotes) == 1
    assert counts.footnotes[-2] == "N = subjects in the population; n = subjects in the category."


def test_a_line_break_in_a_label_starts_no_title_or_footnote():
    table = tiny_table(responder() | {"title": "Two\n\nlines"}, arms={"P": "Pla\n\ncebo", "A": "Active"})
    assert table.titles == ("Table 1", "Two lines", "All")
    assert any(note.startswith("Difference: each arm minus Pla cebo, with") for note in table.footnotes)


@pytest.mark.parametrize(
    ("compare", "favors", "margin", "ratio"),
    [
        ({}, (), None, False),
        ({"better": "higher", "margin": -0.1}, (("Favors Placebo", "Favors Active"),), -10, False),
        ({"better": "lower", "measure": "risk_ratio"}, (("Favors Active", "Favors Placebo"),), None, True),
    ],
)
def test_a_figure_takes_its_sides_margin_and_scale_from_the_comparison(compare, favors, margin, ratio):
    table, figure = tiny_outputs(SUBGROUPS | {"figure": "1.1", "compare": MN | compare})
    assert [figure.options[key] for key in ("favors", "margin", "ratio")] == [favors, margin, ratio]
    assert figure.titles == ("Figure 1.1", "Title", "All")
    (own,) = set(figure.footnotes) - set(table.footnotes)
    assert ("dashed" in own, "logarithmic" in own) == (margin is not None, ratio)
    assert len(tiny_outputs(SUBGROUPS)) == 1


SHIFT = {"type": "shift", "from": "early", "to": "late", "compare": {"measure": "paired_risk_ratio", "method": "tang"}}
NOBODY = {"populations": {"all": {"label": "Nobody", "where": "DUR < 0", "arm": "ARM"}}}


def sensitivity(rows, **changes):
    main = {"number": "2", "title": "Main", "population": "all"} | responder(strata=["SEX"])
    return tiny_table({"type": "sensitivity", "of": "main", "rows": rows}, outputs={"main": main}, **changes)


@pytest.mark.parametrize(
    ("output", "phrase"),
    [
        (responder(strata=["SEX"], test="cmh", margin=-0.1, better="higher"), "counts as a non-responder"),
        (SUBGROUPS | {"figure": "1.1"}, 'The outcome is "Late"'),
        (EFFICACY | {"compare": {"measure": "rate_ratio", "method": "exact"}, "threshold": 0.3}, "A case is"),
        (SHIFT, "Missing data, Early"),
        (RATES | {"count": "events"}, "Every event is counted"),
        (RATES | {"count": "subjects"}, "first such event"),
        (TERMS | {"sort": "difference", "compare": MN}, "decreasing unstratified risk difference"),
        ({"type": "counts", "events": "ae", "rows": {"Any": {"worst": "SEV"}}, "compare": MN}, "worst level"),
        ({"type": "summary", "variables": ["AGE", "SEX", "OLD"]}, "N = subjects"),
        ({"type": "listing", "data": "adae", "columns": {"SEV": "Severity", "OLD": "Age"}}, "Source"),
    ],
)
def test_an_empty_population_has_its_page_and_the_footnotes_of_its_analysis(output, phrase):
    table = tiny_table(output, **NOBODY)
    assert (table.rows, table.calculations) == ((), ())
    assert phrase in " ".join(table.footnotes)


def test_a_sensitivity_table_is_empty_only_if_all_its_populations_are():
    empty = sensitivity({"Primary": {}}, **NOBODY)
    assert not empty.rows
    assert "Primary" not in " ".join(empty.footnotes)
    populations = NOBODY["populations"] | {"other": {"label": "All", "where": "all", "arm": "ARM"}}
    table = sensitivity({"Primary": {}, "Other": {"population": "other"}}, populations=populations)
    assert [row.cells[0].text for row in table.rows] == ["0/0", "2/6 (33.3)"]


def test_a_sensitivity_row_always_says_what_became_of_missing_outcomes():
    notes = sensitivity({"Same": {"missing": "non-responder"}, "Full": {"endpoint": "early", "missing": "error"}})
    assert notes.footnotes[4:6] == (
        "Same: a missing outcome counts as a non-responder (2 subjects).",
        'Full: the outcome is "Early"; every subject has an outcome.',
    )


def test_the_reason_for_an_undefined_ratio_fits_the_counts_shown():
    adeff = frames()["adeff"]
    in_site_c = {"adeff": adeff.assign(AVAL=9 * (adeff.USUBJID == "P6"))}
    stratified = tiny_table(responder(measure="risk_ratio", strata=["SITE"]), in_site_c)
    assert "Reason for NE: Every event is in a stratum that lacks one of the two arms." in stratified.footnotes
    assert "No subject has either outcome" in " ".join(tiny_table(SHIFT, in_site_c).footnotes)
