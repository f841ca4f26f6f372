import csv
import json
import random
import re
import shutil

import pandas as pd
import pytest
from support.production import WRITERS, printed

import fourfold
from fourfold import InputError, diff
from fourfold.diffing._wording import without_run_time

SUBJECTS = pd.DataFrame(
    {
        "USUBJID": [f"S{at}" for at in range(12)],
        "ARM": ["A", "B"] * 6,
        "SEX": list("FFMFMMFFFMMF"),
        "AGE": range(30, 42),
        "SHOW": "Y",
    }
)
STUDY = {
    "version": 1,
    "study": "S-1",
    "data": {"adsl": "adsl.csv"},
    "arms": ["A", "B"],
    "populations": {"all": {"label": "All Subjects", "where": "all", "arm": "ARM"}},
    "variables": {"AGE": {"label": "Age", "decimals": 0}, "SEX": {"label": "Sex"}},
    "outputs": {
        "dm": {"type": "summary", "number": "1", "title": "Ages", "population": "all", "variables": ["AGE", "SEX"]},
        "ls": {
            "type": "listing",
            "number": "2",
            "title": "Subjects",
            "population": "all",
            "data": "adsl",
            "where": "SHOW = 'Y'",
            "columns": {"USUBJID": "Subject", "SEX": "Sex", "AGE": "Age"},
        },
    },
}


def run(folder, subjects=SUBJECTS, epoch="0", **outputs):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOURCE_DATE_EPOCH", epoch)
        fourfold.report(STUDY | {"outputs": STUDY["outputs"] | outputs}, folder, data={"adsl": subjects})
    return folder


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    return run(tmp_path_factory.mktemp("old"))


FILES = ["", "results.csv", "report.rtf", "report.html", "report.xlsx", "rtf"]


def test_the_time_of_a_run_is_ignored(old, tmp_path):
    new = run(tmp_path, epoch="1800000000")
    assert (old / "report.rtf").read_bytes() != (new / "report.rtf").read_bytes()
    assert {name: diff(old / name, new / name).differences for name in FILES} == dict.fromkeys(FILES, ())


def test_one_removed_record_of_a_listing_is_one_difference(old, tmp_path):
    new = run(tmp_path, SUBJECTS.assign(SHOW=["Y", "Y", "N", *"Y" * 9]))
    for name in ("", "results.csv", "rtf/ls.rtf", "report.rtf"):
        (found,) = diff(old / name, new / name).differences
        assert found.kind == "removed-row"
        assert "S2" in found.row


def test_a_changed_title_and_a_removed_row(old, tmp_path):
    new = run(tmp_path, SUBJECTS, dm=STUDY["outputs"]["dm"] | {"title": "Age", "variables": ["AGE"]})
    found = diff(old, new).differences
    assert [(each.kind, each.old, each.new) for each in found[:1]] == [("title", "Ages", "Age")]
    assert [(each.kind, each.row) for each in found[1:]] == [("removed-row", "Sex / F"), ("removed-row", "Sex / M")]


def test_a_table_that_was_edited_after_the_run(old, tmp_path):
    new = shutil.copytree(old, tmp_path / "new")
    (new / "rtf/dm.rtf").write_bytes((old / "rtf/dm.rtf").read_bytes().replace(b"(N=6)", b"(N=7)", 1))
    (found,) = diff(old, new).differences
    assert (found.table, found.old, found.new) == ("rtf/dm.rtf: Table 1", "A (N=6)", "A (N=7)")


def test_results_are_read_by_their_columns(old, tmp_path):
    with (old / "results.csv").open(encoding="utf-8") as file:
        rows = [
            row | {"row_path": json.dumps([["V", "v", row["row"]]]), "column_path": ""} for row in csv.DictReader(file)
        ]
    mean = next(row for row in rows if row["statistic"] == "mean")
    mean["value"] = "35.000001"
    with (tmp_path / "r.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    (found,) = diff(old / "results.csv", tmp_path / "r.csv").differences
    assert (found.statistic, found.old, found.new, found.note) == ("mean", "35", "35.000001", "Both print as 35.0.")
    assert diff(old / "results.csv", tmp_path / "r.csv", tolerance=1e-5)


def test_mistakes(old, tmp_path):
    for arguments, options, message in [
        ((old, old / "results.csv"), {}, "two folders or two files"),
        ((old, old), {"out": old}, "folder of its own"),
        ((old / "report.rtf",) * 2, {"key": "A"}, "Leave the key out"),
    ]:
        with pytest.raises(InputError, match=message):
            diff(*arguments, **options)
    (tmp_path / "t.rtf").write_text("{\\rtf1 cut")
    assert diff(old / "report.rtf", tmp_path / "t.rtf").counts == {"unread": 1}
    (tmp_path / "empty").mkdir()
    assert diff(tmp_path / "empty", tmp_path / "empty").counts == {"unread": 1}


def compared(folder, old, new, suffixes=("csv", "csv")):
    paths = [folder / f"{side}.{suffix}" for side, suffix in zip(("old", "new"), suffixes, strict=True)]
    for path, table in zip(paths, (old, new), strict=True):
        path.write_bytes(WRITERS[path.suffix[1:]](table))
    return diff(*paths).differences


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize("name", ["demographics", "ae-soc-pt", "sae-listing"])
def test_no_changed_digit_goes_unseen(tmp_path, name, suffix):
    rng = random.Random(name + suffix)
    for _ in range(3):
        new = printed(name)
        places = [(row, at) for row in new.rows for at, text in enumerate(row) if at and re.search(r"\d", text)]
        row, at = rng.choice(places)
        digit = rng.choice(list(re.finditer(r"\d", row[at])))
        row[at] = f"{row[at][: digit.start()]}{int(digit[0]) % 9 + 1}{row[at][digit.end() :]}"
        assert [each.kind for each in compared(tmp_path, printed(name), new, (suffix, suffix))] == ["value"]


@pytest.mark.parametrize("suffix", WRITERS)
def test_the_same_cells_in_another_format(tmp_path, suffix):
    found = compared(tmp_path, printed("demographics"), printed("demographics"), ("csv", suffix))
    assert [each for each in found if each.kind not in ("title", "footnote")] == []


def test_each_change_of_shape_is_one_difference(tmp_path):
    def kinds(edit):
        new = printed("demographics")
        return [each.kind for each in compared(tmp_path, printed("demographics"), edit(new) or new)]

    assert kinds(lambda table: table.columns(0, 1, 2, 3)) == ["removed-column"]
    assert kinds(lambda table: table.columns(0, 2, 1, 3, 4)) == ["order"]
    assert kinds(lambda table: table.rows.__delitem__(2)) == ["removed-row"]
    assert kinds(lambda table: table.rows.insert(1, table.rows.pop(3))) == ["order"]
    assert kinds(lambda table: table.rows[0].__setitem__(0, "Years")) == ["label"]
    assert kinds(lambda table: table.rows[2].__setitem__(0, "  Average")) == ["label"]
    assert kinds(lambda table: table.sizes.__setitem__(1, "(N=1)")) == ["label"]
    assert kinds(lambda table: table.titles.__setitem__(0, "Table 9")) == ["title"]


def test_a_column_that_numbers_the_records_shifts_nothing(tmp_path):
    for name, subjects in (("old", SUBJECTS), ("new", SUBJECTS.drop(1))):
        subjects.set_axis(range(1, len(subjects) + 1)).to_csv(tmp_path / f"{name}.csv", index_label="Obs")
    assert diff(tmp_path / "old.csv", tmp_path / "new.csv").counts == {"removed-row": 1}


@pytest.mark.parametrize(
    ("text", "is_ignored"),
    [
        ("t.sas 21:02 Monday, June 26, 2006", True),
        ("Program: t.sas 01JAN2006:10:15:00", True),
        ("Generated on 2006-03-04", True),
        ("Mon Jun 26 21:02:11 2006", True),
        ("Data cut-off: 01JAN2006 10:15", False),
        ("Events up to 2006-03-04", False),
    ],
)
def test_which_dates_are_run_times(text, is_ignored):
    assert (without_run_time(text) == without_run_time(text.replace("2006", "2007"))) == is_ignored
