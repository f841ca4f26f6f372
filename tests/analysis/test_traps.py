"""Data and study files that give a plausible wrong table keep their numbers, and get one warning."""

import warnings

import pandas as pd
import pytest
from support.tiny import STUDY, Run, frames

from fourfold import FourfoldWarning, InputError
from fourfold.tables import build_document

NEARLY_5 = 4.999999999999999
RESPONDER = {"type": "responder", "endpoint": "e", "interval": "wilson"}


def run(output, data=None, **changes):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        made = Run(output, data, **changes)
    return made, [str(each.message) for each in caught if each.category is FourfoldWarning]


def changed(name, **columns):
    frame = frames()[name]
    for column, values in columns.items():
        frame[column] = [values.get(row, each) for row, each in enumerate(frame.get(column, [None] * len(frame)))]
    return {name: frame}


def endpoint(response, missing="exclude", where="VISIT = 2"):
    return {"e": {"label": "E", "data": "adeff", "where": where, "response": response, "missing": missing}}


COUNTS = {"type": "counts", "rows": {"All": "all"}}
NEAR_50 = {"adsl": frames()["adsl"].assign(AGE=[49.99999999999999, *[60] * 11])}


@pytest.mark.parametrize(
    ("output", "changes"),
    [
        (COUNTS | {"events": "ae", "where": "AGE >= 50 and DAY > 0"}, {}),
        (COUNTS | {"rows": {"Old": "AGE >= 50"}}, {}),
        (COUNTS | {"rows": {"Old": {"among": "AGE between 50 and 70"}}}, {}),
        ({"type": "summary", "variables": ["OLD"], "total": True}, {}),
        (COUNTS | {"by": "OLD"}, {}),
        (COUNTS, {"populations": {"all": {"label": "All", "where": "AGE >= 50", "arm": "ARM"}}}),
        (COUNTS | {"events": "ae"}, {"events": {"ae": {"data": "adae", "where": "not AGE < 50"}}}),
    ],
)
def test_a_near_miss_is_named_in_every_kind_of_filter(output, changes):
    (said,) = run(output, NEAR_50, **changes)[1]
    assert "AGE is within rounding error of 50, as in 49.99999999999999, for 1 subject: P1." in said
    assert "round(AGE, 1e-9)" in said


def test_a_near_miss_is_given_once_for_all_groups_and_rounding_ends_it():
    data = changed("adeff", AVAL={0: NEARLY_5, 18: NEARLY_5})
    made, (said,) = run(RESPONDER | {"by": "VISIT"}, data, endpoints=endpoint("AVAL >= 5", where="all"))
    assert "2 subjects: A1, P1" in said
    rounded, said = run(RESPONDER | {"by": "VISIT"}, data, endpoints=endpoint("round(AVAL, 1e-9) >= 5", where="all"))
    assert not said
    assert (
        sum(r.value for r in rounded.rows if r.statistic == "n")
        == sum(r.value for r in made.rows if r.statistic == "n") + 2
    )


def test_a_near_miss_that_a_later_filter_drops_is_no_cause():
    events = {"ae": {"data": "adae", "where": "AGE >= 50"}}
    assert not run(COUNTS | {"events": "ae", "where": "DAY > 400"}, NEAR_50, events=events)[1]


COMPARE = {"measure": "risk_difference", "method": "mn", "strata": ["SITE"]}


@pytest.mark.parametrize(
    "output",
    [
        {"type": "summary", "variables": ["SITE"]},
        COUNTS | {"by": "SITE"},
        COUNTS | {"across": "SITE"},
        COUNTS | {"rows": {"All": {"by": "SITE"}}},
        COUNTS | {"compare": COMPARE},
        {"type": "terms", "events": "ae", "terms": {"SITE": "Site"}, "min_percent": 90},
    ],
)
def test_lookalikes_are_named_wherever_values_are_counted_apart(output):
    variables = STUDY["variables"] | {"SITE": {"label": "Site"}}
    said = run(output, changed("adsl", SITE={1: "A"}), variables=variables)[1]
    (said,) = [each for each in said if "differ only" in each]
    assert "SITE has values" in said
    assert "'a' and 'A'. The rarer ones belong to 1 subject (P2)" in said


def test_lookalikes_in_different_groups_are_named_but_not_in_a_listing_or_once_pooled():
    data = changed("adae", PT={2: "Dry skin", 4: "Dry\xa0skin"})
    terms = {"type": "terms", "events": "ae", "terms": {"PT": "Term"}}
    (said,) = run(terms | {"by": "DAY"}, data)[1]
    assert "'Dry<U+00A0>skin'" in said
    assert not run({"type": "listing", "data": "adae", "columns": {"PT": "Term"}}, data)[1]
    levels = {each: each.replace("\xa0", " ") for each in data["adae"].PT if each}
    assert not run(terms, data, variables={"PT": {"label": "Term", "levels": levels}})[1]


def test_numbers_that_print_alike_are_one_listed_level_or_else_are_named():
    data = {"adsl": frames()["adsl"].assign(DOSE=[0.1 + 0.2, *[0.3] * 11])}
    dose = {"DOSE": {"label": "Dose", "levels": [0.3]}}
    made, said = run({"type": "summary", "variables": ["DOSE"]}, data, variables=dose)
    assert (made.values("0.3"), said) == ([6, 6], [])
    said = run(COUNTS | {"compare": COMPARE | {"strata": ["DOSE"]}}, data)[1]
    assert any("'0.3' and '0.30000000000000004'" in each and "(P1)" in each for each in said)
    with pytest.raises(InputError, match=r"rounding error, and both print as '0\.3'"):
        run(COUNTS | {"by": "DOSE"}, data)


@pytest.mark.parametrize("is_copied", [False, True])
@pytest.mark.parametrize(
    ("response", "missing", "warns"),
    [
        ("AVAL >= 5 and SEX = 'M'", "exclude", True),
        ("AVAL >= 5 and SEX = 'M'", "responder", True),
        ("AVAL >= 5 and SEX = 'M'", "non-responder", False),
        ("AVAL >= 5 or SEX = 'F'", "non-responder", True),
        ("not (AVAL = 1 or SEX = 'F')", "exclude", True),
        ("AVAL = 9 and SEX = 'F'", "exclude", False),
        ("AVAL = 9", "exclude", False),
    ],
)
def test_a_subject_with_no_record_whose_own_variables_decide(response, missing, warns, is_copied):
    data = {"adeff": frames()["adeff"].merge(frames()["adsl"][["USUBJID", "SEX"]])} if is_copied else None
    said = run(RESPONDER, data, endpoints=endpoint(response, missing))[1]
    assert ["SEX already decides the response of 1 subject (A6)" in each for each in said] == [True] * warns


@pytest.mark.parametrize(
    ("row", "warns"),
    [
        ("SEX = 'F'", True),
        ({"where": "SEX = 'F'", "by": "SITE"}, True),
        ({"by": "SEX"}, True),
        ({"rows": {"Women": "SEX = 'F'"}}, True),
        ({"where": "SEX = 'F'", "data": "adsl"}, False),
        ({"where": "SEX = 'F'", "by": "PT"}, False),
        ({"where": "SOC = 'Gut'", "rows": {"Women": "SEX = 'F'"}}, False),
        ("SEX = 'F' and DAY > 0", False),
        ("USUBJID is not missing", False),
        ("AGE = 20", False),  # that subject has an event
    ],
)
def test_a_row_of_subject_variables_among_events(row, warns):
    said = run({"type": "counts", "events": "ae", "rows": {"Row": row}})[1]
    assert ["(SEX" in each and "A6" in each and "`data: adsl`" in each for each in said] == [True] * warns


def test_a_rate_of_subject_variables_is_named_too():
    rates = {"type": "rates", "events": "ae", "count": "events", "exposure": "DUR", "interval": "exact"}
    (said,) = run(rates | {"rows": {"Women": "SEX = 'F'"}})[1]
    assert "leaves out 4 subjects (A5, A6, P4, P6)" in said


def test_an_outputs_filter_of_subjects_is_named_and_for_an_endpoint_refused():
    (said,) = run(COUNTS | {"data": "adae", "where": "SEX = 'F'"})[1]
    assert "only subject variables (SEX)" in said
    assert "N still counts 7 subjects" in said
    assert not run(COUNTS | {"data": "adae", "where": "SEX in ('F', 'M')"})[1]
    with pytest.raises(InputError, match=r"outcome would be missing for 7 subjects.*define a population"):
        run(RESPONDER | {"where": "SEX = 'F'"}, endpoints=endpoint("AVAL >= 5"))


def terms_of(records, inner):
    adae = pd.DataFrame([each.split() for each in records], columns=["USUBJID", "OUTER", inner])
    output = {"type": "terms", "events": "ae", "terms": {"OUTER": "Outer", inner: "Inner"}}
    made, said = run(output, {"adae": adae}, events={"ae": {"data": "adae"}})
    return said, " ".join(build_document(made.results).tables[0].footnotes)


@pytest.mark.parametrize(
    ("inner", "records"),
    [
        ("AESEV", ["P1 Rash Mild", "P1 Rash Severe"]),
        ("SEV", ["P1 Rash 1", "P1 Rash 2", "P2 Itch 1"]),
        ("GRADE", ["P1 Rash Mild", "P1 Rash Severe", "P2 Itch Mild", "A1 Itch Severe"]),
    ],
)
def test_an_inner_severity_that_counts_a_subject_twice(inner, records):
    (said,), footnotes = terms_of(records, inner)
    assert f"1 subject (P1) had several values of {inner}" in said
    assert f"`worst: {inner}`" in said
    assert "For Inner, a subject is counted in every category that applies" in footnotes


@pytest.mark.parametrize(
    ("inner", "records"),
    [
        ("AESEV", ["P1 Rash Mild", "P1 Itch Severe", "P2 Rash Severe"]),
        ("AEDECOD", ["P1 Skin Rash", "P1 Skin Itch", "P2 Immune Rash", "P2 Immune Itch"]),
        ("EVENT", ["P1 Skin Rash", "P1 Skin Itch", "P2 Immune Rash"]),
    ],
)
def test_ordinary_terms_and_single_severities_are_no_cause(inner, records):
    said, footnotes = terms_of(records, inner)
    assert not said
    assert "every category" not in footnotes
