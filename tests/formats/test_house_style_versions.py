"""A house style of version 1 may replace any one template, and never words an analysis that it does not know."""

import shutil
from pathlib import Path

import pytest
from support.labs import frames, labs_study

import fourfold
from fourfold.results import read_results
from fourfold.tables import build_document

V1 = Path(__file__).parent / "v1"
COPIED = V1 / "house" / "copied"
TAKEN = {"type": "summary", "data": "adlb", "variables": ["AVAL"], "by": "PARAM", "take": {"last": "AVISITN"}}


@pytest.mark.parametrize("name", sorted(path.name for path in (COPIED / "wording").iterdir()))
def test_one_copied_template_among_the_bundled_ones_changes_no_word(name, tmp_path):
    (tmp_path / "wording").mkdir()
    shutil.copy(COPIED / "wording" / name, tmp_path / "wording")
    results = read_results(V1 / "report" / "results.csv")
    styled, plain = build_document(results, tmp_path), build_document(results)
    assert [each.footnotes for each in styled.outputs] == [each.footnotes for each in plain.outputs]


@pytest.fixture
def style(tmp_path):
    (tmp_path / "wording").mkdir()
    (tmp_path / "wording" / "counting.txt.j2").write_text("Our words.")
    (tmp_path / "wording" / "source.txt.j2").write_text("Our source.")
    return tmp_path


def footnotes(style):
    return fourfold.report(labs_study(TAKEN), data=frames(), templates=style)["t"].footnotes


def test_a_later_analysis_gets_the_bundled_footnotes_and_a_warning(style):
    with pytest.warns(fourfold.FourfoldWarning, match="wording/counting.txt.j2 was written for .* add a file _version"):
        notes = footnotes(style)
    assert any("the last record by AVISITN is taken" in note for note in notes)
    assert (notes[-1], "Our words." in notes) == ("Our source.", False)


def test_a_style_of_version_2_words_every_analysis(style):
    (style / "_version").write_text("2\n")
    assert footnotes(style)[0] == "Our words."


def test_an_unknown_version_is_refused(style):
    (style / "_version").write_text("3")
    with pytest.raises(fourfold.InputError, match="_version holds '3'"):
        footnotes(style)
