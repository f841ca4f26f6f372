import json
from pathlib import Path

import pandas as pd
import pytest

import fourfold
from fourfold import InputError, own_table

HOUSE = Path(__file__).parents[1] / "formats" / "v1" / "house"
RESULTS = """\
row1,row2,column,statistic,value,text,table
,,Placebo,big_n,3,,a
Day 28,Responders,Drug,n,2,,a
Day 28,Responders,Drug,pct,66.666,,a
Day 28,Responders,Placebo,n,0,,a
Day 28,Responders,Placebo,pct,0,,a
Day 28,Responders,p-value,p,0.00004,,a
Day 28,Titre,Drug,gmt,81.25,,a
Day 28,Titre,Drug,lower,60.04,,a
Day 28,Titre,Drug,upper,,NR,a
Day 28,Titre,Placebo,gmt,9,,a
Day 28,Titre,Placebo,lower,7,,a
Day 28,Titre,Placebo,upper,11.5,,a
Other,,Drug,mean,1.25,,b
"""
SUBJECTS = pd.DataFrame({"USUBJID": list("123456"), "ARM": list("DDDPPP"), "SEX": list("FMFMFF")})
OWN = {"type": "own-results", "data": "mine", "where": "TABLE = 'a'", "show": "{gmt:1} ({lower:1}, {upper:1})"}
TITLE = {"number": "1", "title": "Titres", "population": "all"}
SEX = {"type": "summary", "variables": ["SEX"]}
CAUTION = "fourfold did not compute them."


@pytest.fixture
def study(tmp_path):
    def write(output, results=RESULTS):
        SUBJECTS.to_csv(tmp_path / "adsl.csv", index=False)
        (tmp_path / "mine.csv").write_text(results)
        content = {
            "version": 1,
            "study": "S",
            "data": {"adsl": "adsl.csv", "mine": "mine.csv"},
            "arms": {"P": "Placebo", "D": "Drug"},
            "populations": {"all": {"label": "All", "where": "all", "arm": "ARM"}},
            "variables": {"SEX": {"label": "Sex"}},
            "outputs": {"own": TITLE | output},
        }
        (tmp_path / "study.yaml").write_text(json.dumps(content, indent=1))
        return tmp_path / "study.yaml"

    return write


def cells(table):
    return {label: list(row) for label, row in table.to_frame().iterrows()}


def long(*records):
    return pd.DataFrame(records, columns=["row", "column", "statistic", "value"])


def test_in_a_study_it_has_the_arms_with_their_n_and_then_its_own_columns(study):
    keys = {"formats": {"count": "{n} [{pct:0}%]", "p": {"places": 3}}, "labels": {"Titre": "GMT (95% CI)"}}
    table = fourfold.report(study(OWN | keys))["own"]
    assert list(table.to_frame()) == ["Placebo", "Drug", "p-value"]
    assert cells(table) == {
        ("Day 28", "Responders"): ["0", "2 [67%]", "<0.001"],
        ("Day 28", "GMT (95% CI)"): ["9.0 (7.0, 11.5)", "81.3 (60.0, NR)", ""],
    }
    assert repr(table).count("(N=3)") == 2
    assert len(table.footnotes) == 1
    assert "mine.csv" in table.footnotes[0]


@pytest.mark.parametrize("style", [None, "example", "copied"])
@pytest.mark.parametrize("keys", [{}, {"generated_footnotes": False}])
def test_the_source_line_says_so_under_any_house_style(study, style, keys):
    assert fourfold.report(study(OWN | keys), templates=style and HOUSE / style)["own"].footnotes[-1].endswith(CAUTION)


def test_as_a_part_it_is_named_in_the_source_line(study):
    table = fourfold.report(study({"parts": {"Baseline": SEX, "Immune response": OWN}}))["own"]
    assert cells(table)["Immune response | Day 28", "Responders"] == ["0", "2 (66.7)", "<0.0001"]
    assert cells(table)["Baseline", "F"][:2] == ["2 (66.7)", "2 (66.7)"]
    assert table.footnotes[-1].endswith(f'The results under "Immune response" were supplied: {CAUTION}')


def test_qc_round_trip_and_a_changed_value(study, tmp_path):
    path = study({"parts": [SEX, OWN]})
    fourfold.report(path, tmp_path / "out")
    assert "mine" in json.loads((tmp_path / "out" / "manifest.json").read_text())["datasets"]
    files = [tmp_path / "out" / name for name in ("rtf/own.rtf", "report.html", "report.xlsx", "results.csv")]
    assert all(fourfold.compare(path, each).passed for each in files)
    study({"parts": [SEX, OWN]}, RESULTS.replace("81.25", "82.25"))
    assert not any(fourfold.compare(path, each).passed for each in files)


def test_a_dataframe_can_take_the_files_place(study):
    frame = long(("Score", "P", "mean", 1.25)).assign(table="a")
    made = fourfold.report(study({"type": "own-results", "data": "mine"}), data={"mine": frame})
    assert made["own"].to_frame()["Placebo"].tolist() == ["1.3"]


def test_from_python_several_forms_get_a_row_each_and_nothing_is_lost():
    values = {"n": 12, "mean": 5.25, "sd": 1.5, "median": 5, "auc": 0.125}
    table = own_table(long(*(("Age", "A", *each) for each in values.items()), ("Age", "Test", "p", 0.5)), title="T")
    assert cells(table) == {
        ("", "Age"): ["", "0.5000"],
        ("Age", "n"): ["12", ""],
        ("Age", "Mean (SD)"): ["5.3 (1.50)", ""],
        ("Age", "Median"): ["5.0", ""],
        ("Age", "auc"): ["0.125", ""],
    }
    assert table.footnotes[-1].endswith(CAUTION)


def test_a_cell_takes_the_entry_of_show_that_prints_most_of_it():
    frame = long(("Age", "A", "n", 4), ("Age", "A", "mean", 5), ("Men", "A", "n", 1), ("Men", "A", "pct", 25))
    table = own_table(frame, title="T", show=[{"N": "{n}", "Average": "{mean:2}"}, "{n} = {pct:0}%"])
    assert cells(table) == {("Age", "N"): ["4"], ("Age", "Average"): ["5.00"], ("", "Men"): ["1 = 25%"]}


def test_a_file_with_spanners_and_big_n(tmp_path):
    lines = ["row,column1,column2,statistic,value", ",Drug,Low,big_n,10", "X,Drug,Low,n,1", "X,Drug,High,n,2"]
    (tmp_path / "r.csv").write_text("\n".join(lines))
    table = own_table(tmp_path / "r.csv", title="T", number="1.1", out=tmp_path / "t.rtf")
    assert list(table.to_frame()) == ["Drug: Low", "Drug: High"]
    assert "(N=10)" in (tmp_path / "t.rtf").read_text()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("Drug,pct,66.666", "Drug,n,2", r"mine.csv, line 4 \(Day 28 \| Responders \| Drug \| n\).*line 3"),
        ("Drug,pct,66.666", "D,n,2", "line 4.*same arm"),
        ("Drug,n,2", "Drug,n,2.5", "line 3.*whole number"),
        ("66.666", "166", "line 4.*from 0 to 100"),
        ("66.666,", "0.6666,66.7", "line 4.*no rounding"),
        ("66.666", "high", "line 4.*'high'"),
        ("Drug,n,2", ",n,2", "line 3.*column is blank"),
        ("Day 28,Responders,Drug,n", ",,Drug,n", "line 3.*row is blank"),
        ("Drug,n,2", "Drug,n (%),2", "line 3.*statistic's name"),
        ("big_n,3", "big_n,4", "line 2.*population all has 3"),
        ("statistic", "stat", "no variable STATISTIC"),
        ("gmt", "titre", "show: no cell of the results has gmt"),
    ],
)
def test_a_bad_record_is_named(study, old, new, message):
    with pytest.raises(InputError, match=message):
        fourfold.report(study(OWN, RESULTS.replace(old, new)))


@pytest.mark.parametrize(
    "output", [OWN | {"by": "SEX"}, OWN | {"across": ["arm", "SEX"]}, {"page_by": "SEX", "parts": [OWN]}]
)
def test_the_same_numbers_are_never_repeated_for_each_subgroup(study, output):
    with pytest.raises(InputError, match="cannot be divided by SEX"):
        fourfold.report(study(output))
