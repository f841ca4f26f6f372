import json

import pandas as pd
import pytest

import fourfold
from fourfold._resources import bundled
from fourfold.data import EVERY_RECORD, Clause, clause_of, parse_filter
from fourfold.qualify._checks._ars import read_back, structural_faults

pytestmark = pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")
SUBJECTS = pd.DataFrame(
    {"USUBJID": list("123456"), "ARM": list("AABBCC"), "SEX": list("FMFFMM"), "AGE": [30, 70, 41, 66, 50, 52]}
)
EVENTS = pd.DataFrame({"USUBJID": list("1135"), "PT": ["Rash", "Pain", "Rash", "Rash"], "SER": list("YNNY")})


def export(folder, only=(), **outputs):
    study = {
        "version": 1,
        "study": "S",
        "data": {"adsl": "adsl.csv", "adae": "adae.csv"},
        "arms": ["A", "B", "C"],
        "control": "A",
        "populations": {"all": {"label": "All", "where": "AGE >= 18", "arm": "ARM"}},
        "variables": {
            "AGE": {"label": "Age", "decimals": 0},
            "OLD": {"label": "Age group", "groups": {"Young": "AGE < 65", "Old": "AGE >= 65"}},
        },
        "outputs": {
            name: {"number": name, "title": "T", "population": "all", **keys} for name, keys in outputs.items()
        },
    }
    fourfold.report(study, folder, data={"adsl": SUBJECTS, "adae": EVENTS}, formats=["ars"], only=only)
    event = json.loads((folder / "ars.json").read_bytes())
    assert structural_faults(event) == []
    return event


def entry(entries, name):
    return next(each for each in entries if each["id"] == name)


def condition(dataset, variable, comparator, *value):
    return {"dataset": dataset, "variable": variable, "comparator": comparator, "value": list(value)}


def test_every_result_of_the_example_is_there_once_and_the_bytes_repeat(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    made = fourfold.report(bundled("validation", "study", "study.yaml"), tmp_path / "a", formats=["ars"])
    made.save(tmp_path / "b", formats=["ars"])
    content = (tmp_path / "a" / "ars.json").read_bytes()
    assert content == (tmp_path / "b" / "ars.json").read_bytes()
    assert structural_faults(json.loads(content)) == []
    listings = [name for name, table in made.items() if table.titles[0].startswith("Listing")]
    rows = made.to_frame().query(f"output not in {listings}")
    expected = zip(rows["output"], rows["statistic"], rows["value"].map(repr), rows["text"], strict=True)
    found = [(each.output, each.statistic, repr(each.value), each.text) for each in read_back(json.loads(content))]
    assert sorted(found) == sorted(expected)
    assert b"DEMO-301-101" not in content  # no subject's key


def test_a_row_has_its_whole_filter_with_each_variable_in_its_dataset(tmp_path):
    rows = {"Women": {"where": "SEX = 'F'", "rows": {"Serious": "SER ne 'N'"}}}
    event = export(tmp_path, t={"type": "counts", "data": "adae", "rows": rows})
    analysis = event["analyses"][-1]
    clauses = entry(event["dataSubsets"], analysis["dataSubsetId"])["compoundExpression"]["whereClauses"]
    assert [each["condition"] for each in clauses] == [
        condition("ADSL", "SEX", "EQ", "F"),
        condition("ADAE", "SER", "NE", "N"),
    ]
    assert entry(event["analysisSets"], analysis["analysisSetId"])["condition"] == condition("ADSL", "AGE", "GE", "18")


def test_pooled_arms_and_derived_groups_have_their_conditions(tmp_path):
    event = export(tmp_path, t={"type": "summary", "variables": ["AGE", "OLD"], "columns": ["A", {"Drug": ["B", "C"]}]})
    groups = {each["name"]: each["condition"] for factor in event["analysisGroupings"] for each in factor["groups"]}
    assert groups["Drug"] == condition("ADSL", "ARM", "IN", "B", "C")
    assert groups["Old"] == condition("ADSL", "AGE", "GE", "65")
    found = {(each.groups, each.statistic): each.value for each in read_back(event)}
    assert (found[("Drug",), "mean"], found[("Drug", "Old"), "pct"]) == (52.25, 25)
    assert [each["variable"] for each in event["analyses"]] == ["USUBJID", "AGE", "USUBJID"]


def test_a_comparison_names_both_arms_and_terms_come_from_the_data(tmp_path):
    compare = {"measure": "risk_difference", "method": "wald"}
    event = export(tmp_path, t={"type": "terms", "data": "adae", "terms": {"PT": "Term"}, "compare": compare})
    found = {(each.groups, each.statistic): each.value for each in read_back(event)}
    assert found[("B", "A", "Pain"), "estimate"] == -50
    assert [each["dataDriven"] for each in event["analysisGroupings"] if each.get("groupingVariable") == "PT"] == [True]


@pytest.mark.parametrize("where", ["PT contains 'Ra' and SER = 'Y'", "OLD = 'Old'"])
def test_a_filter_that_cannot_be_expressed_is_only_described(tmp_path, where):
    (subset,) = export(tmp_path, t={"type": "counts", "data": "adae", "rows": {"Row": where}})["dataSubsets"]
    assert subset["description"] == where
    assert not subset.keys() & {"condition", "compoundExpression"}


def test_a_kept_output_keeps_its_results_and_claims_no_definitions(tmp_path):
    outputs = {name: {"type": "counts", "data": "adae", "rows": {"Row": "SER = 'Y'"}} for name in "ab"}
    before = export(tmp_path, **outputs)
    after = export(tmp_path, only=["a"], **outputs)
    assert read_back(after) == read_back(before)
    assert ["dataSubsetId" in each for each in after["analyses"]] == [False, True, False, False]


def test_the_structural_check_can_fail(tmp_path):
    event = export(tmp_path, t={"type": "summary", "variables": ["AGE"]})
    event["analyses"][0]["analysisSetId"] = "Nothing"
    event["analyses"][1]["results"].append(event["analyses"][1]["results"][0])
    del event["methods"][0]["name"]
    assert len(structural_faults(event)) == 3


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("all", EVERY_RECORD),
        ("X not in (1, 2.5)", Clause("NOTIN", variable="X", values=("1", "2.5"))),
        ("X is not missing", Clause("NE", variable="X")),
        ("not (D > '01JUL2013'd)", Clause("NOT", (Clause("GT", variable="D", values=("2013-07-01",)),))),
        ("X = 1 or Y <= 2", Clause("OR", (Clause("EQ", (), "X", ("1",)), Clause("LE", (), "Y", ("2",))))),
        ("X = 1 or round(Y, 0.1) <= 2", None),
    ],
)
def test_a_filter_as_a_clause(text, expected):
    assert clause_of(parse_filter(text)) == expected


def test_a_lone_table_says_where_to_ask(tmp_path):
    with pytest.raises(fourfold.InputError, match="whole report"):
        fourfold.tabulate(fourfold.proportion(1, 2, method="wald"), title="T").save(tmp_path / "a.json", format="ars")
