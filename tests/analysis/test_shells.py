"""Patterns, formats, labels and reuse; and the stored files that carry a layout."""

import json
from typing import ClassVar, Literal

import pandas as pd
import pytest
from support.labs import frames, labs_study, labs_table

import fourfold
from fourfold import InputError
from fourfold.analysis import load_study
from fourfold.analysis.outputs import TYPES
from fourfold.analysis.outputs._base import PopulationOutput
from fourfold.results import Settings, form_of, read_results, result_files
from fourfold.tables import build_document

ADSL = pd.DataFrame({"USUBJID": range(400), "ARM": ["Placebo", "Low"] * 200, "AGE": range(400)})
ROWS = {"None": "AGE < 0", "One": "AGE = 0", "Most": "AGE > 0", "All": "all"}
COUNTS = {"type": "counts", "rows": ROWS, "columns": ["Placebo", "Low"]}


@pytest.mark.parametrize(
    ("keys", "texts"),
    [
        ({}, ["0", "1 (0.5)", "199 (99.5)", "200 (100)"]),
        ({"formats": {"count": "{n} ({pct:0}%)"}}, ["0", "1 (<1%)", "199 (>99%)", "200 (100%)"]),
        (
            {"formats": {"percent": {"zero": "shown", "hundred": "full"}}},
            ["0 (0.0)", "1 (0.5)", "199 (99.5)", "200 (100.0)"],
        ),
        (
            {"formats": {"percent": {"places": 0, "below": "none", "above": "none"}}},
            ["0", "1 (1)", "199 (100)", "200 (100)"],
        ),
        ({"show": "{pct}% ({n})"}, ["0.0% (0)", "0.5% (1)", "99.5% (199)", "100% (200)"]),
        ({"show": "{n}/{denominator} [{pct}]"}, ["0/200", "1/200 [0.5]", "199/200 [99.5]", "200/200 [100]"]),
        ({"show": {"pattern": "{{{n}}}", "zero": "-"}}, ["-", "{1}", "{199}", "{200}"]),
    ],
)
def test_counts_in_a_shell(keys, texts):
    assert list(labs_table(COUNTS | keys, adsl=ADSL).cells["Placebo"]) == texts


def test_an_output_changes_the_studys_formats_key_by_key():
    study = {"count": "{n} {pct}%", "percent": {"places": 2, "zero": "shown"}}
    cells = labs_table(COUNTS | {"formats": {"percent": {"places": 1}}}, adsl=ADSL, formats=study).cells
    assert list(cells["Placebo"])[:2] == ["0 0.0%", "1 0.5%"]


@pytest.mark.parametrize(
    ("style", "texts"),
    [
        ({}, ["<0.0001", "0.0455", ">0.9999", "NE"]),
        ({"places": 3, "leading_zero": False}, ["<.001", ".046", ">.999", "NE"]),
        ({"places": 2, "below": "none", "above": "> 0.9", "undefined": ""}, ["0.00", "0.05", "> 0.9", ""]),
        ({"places": 2, "marks": {"*": 0.05, "**": 0.01}}, ["<0.01**", "0.05*", ">0.99", "NE"]),
    ],
)
def test_p_values_in_a_shell(style, texts):
    rows = {"Apart": "ARM = 'Low'", "Near": "ARM = 'Low' and AGE < 221 or ARM = 'Placebo' and AGE < 180"}
    rows |= {"Same": "AGE < 100", "None": "AGE < 0"}
    output = COUNTS | {"rows": rows, "test": "chi-square", "formats": {"p": style}}
    made = labs_table(output, adsl=ADSL)
    assert list(made.cells["p-value"]) == texts
    assert ("* p < 0.05; ** p < 0.01." in made.table.footnotes) == ("marks" in style)


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("{maen}", "names {maen}, which is not a statistic. Did you mean 'mean'"),
        ("{mean}", "the row 'None' has no {mean}"),
        ("{n.__class__}", "is not a statistic"),
        ("{n!r}", "is not a statistic"),
        ("{n:>999999999}", "is not a statistic"),
        ("{n", "a lone '{'"),
        ("{n} {n}", "twice"),
        ("n (%)", "names no statistic"),
    ],
)
def test_a_bad_pattern_gets_its_file_and_line(tmp_path, pattern, message):
    study = labs_study(COUNTS)
    study["outputs"]["t"]["show"] = pattern
    text = json.dumps(study, indent=1)
    (tmp_path / "study.yaml").write_text(text)
    with pytest.raises(InputError) as refusal:
        fourfold.report(tmp_path / "study.yaml", tmp_path / "out", data=frames())
    assert f"study.yaml, line {len(text[: text.index('show')].splitlines())}, outputs.t.show: " in str(refusal.value)
    assert message in str(refusal.value)
    assert not (tmp_path / "out").exists()


def test_labels_marks_and_subtitles_change_the_page_and_not_the_keys():
    footnotes = [{"at": "Nobody", "text": "First."}, {"at": "Low", "mark": "†", "text": "Second."}, "Third."]
    words = {"labels": {"None": "Nobody"}, "footnotes": footnotes, "subtitles": "Part A", "generated_footnotes": False}
    made = labs_table(COUNTS | words, adsl=ADSL)
    assert (made.table.rows[0].label, made.table.columns[1].heading) == ("Nobody [a]", "Low †")
    assert made.table.titles == ("Table 1", "Title", "Part A", "All")
    assert made.table.footnotes[:-1] == ("[a] First.", "† Second.", "Third.")
    assert made.results.equals(labs_table(COUNTS, adsl=ADSL).results)


def outputs_of(**outputs):
    study = labs_study(COUNTS | {"total": True})
    return load_study(study | {"outputs": study["outputs"] | outputs}).spec.outputs


def test_like_replaces_and_removes_keys():
    other = outputs_of(u={"like": "t", "number": "2", "total": None, "population": "women"})["u"]
    assert (other.title, other.total, other.population, list(other.rows)) == ("Title", False, "women", list(ROWS))


def test_for_each_makes_an_output_of_each_entry():
    outputs = outputs_of(u={"like": "t", "for_each": ["all", "women"], "number": "2.${index}", "population": "${each}"})
    assert [(name, each.number, each.population) for name, each in outputs.items()][1:] == [
        ("u-all", "2.1", "all"),
        ("u-women", "2.2", "women"),
    ]


@pytest.mark.parametrize(
    ("outputs", "message"),
    [
        ({"u": {"like": "v"}, "v": {"like": "u"}}, "like each other"),
        ({"u": {"like": "tt"}}, "'tt' is not under `outputs`. Did you mean 't'"),
        ({"u": {"like": "t"}}, "`number` is required"),
        ({"u": {"like": "t", "number": "${i}", "for_each": ["a"]}}, r"gives no \$\{i\}"),
        (
            {"u": {"like": "t", "number": "2", "for_each": ["a"]}, "u-a": {"like": "t", "number": "3"}},
            "so does another",
        ),
    ],
)
def test_bad_reuse(outputs, message):
    with pytest.raises(InputError, match=message):
        outputs_of(**outputs)


class Undeclared(PopulationOutput):
    form: ClassVar = form_of("{kurtosis}")

    type: Literal["undeclared"]

    def compute(self, sheet):
        sheet.put_each(sheet.line("Row"), self.form, {"kurtosis": [1, 2, 3]})
        return Settings()


@pytest.mark.parametrize(("form", "message"), [(Undeclared.form, "does not declare"), ("cuont", "not a form of cell")])
def test_a_type_that_gives_an_unknown_statistic_or_form_is_an_error(monkeypatch, form, message):
    monkeypatch.setitem(TYPES, "undeclared", ("_base", "Undeclared"))
    monkeypatch.setattr("fourfold.analysis.outputs._base.Undeclared", Undeclared, raising=False)
    monkeypatch.setattr(Undeclared, "form", form)
    with pytest.raises(InputError, match=message):
        labs_table({"type": "undeclared"})


def stored(folder, made):
    for name, content in result_files(made.stored).items():
        (folder / name).write_bytes(content)
    return folder / "results.csv"


@pytest.mark.parametrize(
    ("output", "version"),
    [
        ({"type": "summary", "variables": ["AGE", "SEX"], "total": True}, 1),
        ({"type": "summary", "variables": ["AGE", "SEX"], "formats": {"count": "{n} [{pct}]"}}, 2),
        (
            {
                "type": "summary",
                "data": "adlb",
                "variables": ["AVAL"],
                "by": ["PARAM", "AVISIT"],
                "across": ["statistic"],
            },
            2,
        ),
        ({"type": "terms", "events": "ae", "terms": {"SOC": "C", "PT": "T"}, "page_by": "SEX", "test": "fisher"}, 2),
        ({"parts": {"A": {"type": "summary", "variables": ["SEX"]}, "B": COUNTS}}, 2),
        (
            {"type": "listing", "data": "adae", "columns": {"PT": "T", "DAY": "D"}, "arm_headings": False, "by": "SOC"},
            2,
        ),
    ],
)
def test_the_stored_files_give_the_same_table_again(tmp_path, output, version):
    made = labs_table(output)
    path = stored(tmp_path, made)
    assert path.read_text().splitlines()[1].startswith(f"{version},")
    assert json.loads((tmp_path / "outputs.json").read_text())["version"] == version
    again = build_document(read_results(path)).tables[0]
    assert (again.rows, again.columns, again.titles, again.footnotes) == (
        made.table.rows,
        made.table.columns,
        made.table.titles,
        made.table.footnotes,
    )


def test_a_bare_results_file_of_version_2_keeps_its_paths_and_every_result(tmp_path):
    made = labs_table({"type": "summary", "data": "adlb", "variables": ["AVAL"], "by": ["PARAM", "AVISIT"]})
    path = stored(tmp_path, made)
    (tmp_path / "outputs.json").unlink()
    results = read_results(path)
    assert [row.row_path for row in results.rows] == [row.row_path for row in made.stored.rows]
    assert sorted(r.key for r in build_document(results).tables[0].results()) == sorted(r.key for r in results.rows)


def test_a_layout_that_does_not_fit_its_results_is_refused(tmp_path):
    path = stored(tmp_path, labs_table(COUNTS | {"show": "{n}%"}))
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:-1]))
    with pytest.raises(InputError, match="lack n on line 4"):
        build_document(read_results(path))
