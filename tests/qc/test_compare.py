"""Whole runs: our own outputs read back, folders, the output folder and the command."""

import csv
import shutil
import subprocess

import openpyxl
import pytest
from click.testing import CliRunner
from support import tiny
from support.production import STUDY, as_csv, brief, printed, results, tables

import fourfold
from fourfold._folder import sha256, verify
from fourfold.cli import main
from fourfold.qc import compare


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    out = tmp_path_factory.mktemp("report")
    fourfold.report(STUDY, out)
    return out


@pytest.fixture
def delivery(tmp_path):
    folder = tmp_path / "production"
    folder.mkdir()
    for name in tables():
        (folder / f"{name}.csv").write_bytes(as_csv(printed(name)))
    return folder


def test_our_own_folder_compares_clean_in_every_format(report):
    comparison = compare(STUDY, report)
    assert brief(comparison) == []
    copies = ("results.csv", "report.html", "report.xlsx", "report.rtf", "rtf")
    assert {check.file.partition("/")[0] for check in comparison._checks} == set(copies)
    assert comparison.compared == comparison.total == len(copies) * len(results().rows)


def test_a_bare_results_file_serves_as_our_side(report, tmp_path):
    shutil.copy(report / "results.csv", tmp_path)
    comparison = compare(tmp_path / "results.csv", [report / "rtf" / "s*s.rtf", report / "rtf" / "ae-soc-pt.rtf"])
    assert comparison.passed
    assert [check.output for check in comparison._checks] == ["subgroups", "ae-soc-pt"]
    assert "Titles were not compared" in comparison.notes[0]


@pytest.mark.libreoffice
def test_our_rtf_compares_clean_after_libreoffice_saves_it_again(report, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    files = [report / "report.rtf", *(report / "rtf").iterdir()]
    command = ["soffice", profile, "--headless", "--convert-to", "rtf", "--outdir", tmp_path / "saved", *files]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    comparison = compare(report / "results.csv", tmp_path / "saved")
    assert brief(comparison) == []
    assert comparison.compared == 2 * len(results().rows)


def test_what_a_folder_holds_besides_tables_is_noted(report, delivery):
    (delivery / "old").mkdir()
    others = ("t.log", "t.sas", "~$t.rtf", "README.txt", "old/disposition.rtf", "pk.rtf")
    for name in others:
        (delivery / name).write_text("Nothing to compare.")
    (delivery.parent / "map.yaml").write_text("version: 1\nignore_files: [PK.*]")
    comparison = compare(report / "results.csv", delivery, mapping=delivery.parent / "map.yaml")
    assert comparison.passed
    assert all(name.partition("/")[0] in " ".join(comparison.notes) for name in others)


def test_a_folder_fails_on_a_lacking_a_damaged_or_an_unknown_table(report, delivery):
    (delivery / "shift.csv").unlink()
    (delivery / "broken.rtf").write_bytes(b"{\\rtf1 cut")
    (delivery / "pk.csv").write_text("Table 14.4.1\n,A\nCmax,1.2\n")
    comparison = compare(report / "results.csv", delivery)
    assert [(each.finding, each.file, each.output) for each in comparison.findings] == [
        ("unread", "", "shift"),
        ("unread", "broken.rtf", ""),
        ("unread", "pk.csv", ""),
    ]
    assert comparison.total - comparison.compared == len(results().by_output()["shift"])


def test_the_output_folder(report, tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1767225600")
    table = printed("disposition")
    table.row("Treated")[1] = "7 (5.7)"
    table.row("Treated")[0] = "Treated^{1}"
    table.rows += [["=1+1<script>\x0b!", "1", "2", "3", "4"]]
    (theirs := tmp_path / "t.csv").write_bytes(as_csv(table))
    first, second = (compare(report / "results.csv", theirs, out=tmp_path / name) for name in "ab")

    assert verify(first.folder, digest=second.digest).passed
    with (first.folder / "findings.csv").open(encoding="utf-8", newline="") as file:
        count, _, extra = csv.DictReader(file)
    assert (count["version"], count["file"], count["page"], count["production"]) == ("1", "t.csv", "1", "7")
    assert (count["value"], extra["row"]) == (count["expected"], "'=1+1<script> !")
    page = (first.folder / "qc.html").read_text("utf-8")
    assert "QC failed" in page
    assert "<script" not in page
    assert '<td id="c1-r1-1" class="value" title="value">7 (5.7)<small>Ours: ' in page
    assert '<a href="#c1-r1-1">value</a>' in page
    assert ">Treated¹<" in page
    assert sha256(theirs) in page
    assert sha256(report / "results.csv") in page
    workbook = openpyxl.load_workbook(first.folder / "qc.xlsx")
    headings, row = list(workbook["Tracker"].values)[3:]
    tracked = dict(zip(headings, row, strict=True))
    assert (tracked["Output"], tracked["Verdict"], tracked["Reviewer"]) == ("disposition", "Failed", None)
    assert workbook["Tracker"].row_dimensions[5].height >= 30  # the title wraps
    assert all(cell.data_type != "f" for row in workbook["Findings"] for cell in row)


def test_a_reports_folder_is_never_replaced(report, delivery):
    with pytest.raises(fourfold.InputError, match="folder of its own"):
        compare(report / "results.csv", delivery, out=report)


def test_the_exit_status(report, delivery, tmp_path):
    def run(*production):
        return CliRunner().invoke(
            main, ["qc", *map(str, (report / "results.csv", *production, "--out", tmp_path / "qc"))]
        )

    (tmp_path / "empty").mkdir()
    passed, nothing, absent = run(delivery / "shift.csv"), run(tmp_path / "empty"), run(delivery / "shfit.csv")
    assert (passed.exit_code, nothing.exit_code, absent.exit_code) == (0, 1, 2)
    assert "PASSED: 42 of 42 statistics compared; no findings." in passed.output
    assert "Nothing was compared" in nothing.output
    assert "Did you mean 'shift.csv'?" in absent.output


def test_the_example_table_from_r2rtf_has_other_percentiles():
    comparison = compare(STUDY, STUDY.parent / "production" / "demographics.rtf")
    assert comparison.compared == comparison.total
    assert {(each.finding, each.row) for each in comparison.findings} == {("value", "Q1, Q3")}
    assert {each.cause for each in comparison.findings} == {"percentiles by R's default (type 7)"}


@pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")
@pytest.mark.parametrize("name", ["report.html", "report.xlsx", "report.rtf"])
def test_our_own_tables_compare_clean_with_split_marks_and_control_characters(tmp_path, name):
    listing = {"type": "listing", "number": "2", "title": "Events", "population": "all", "data": "adae"}
    study = tiny.study(
        {"type": "terms", "events": "ae", "terms": {"SOC": "Class", "PT": "Term"}},
        arms={"P": "Placebo|Week 1~4", "A": "Active"},
        outputs={"l": listing | {"columns": {"USUBJID": "Subject", "PT": "Term"}}},
    )
    data = tiny.frames()
    data["adae"]["PT"] = data["adae"]["PT"].replace({"Rash": "Ra\x07sh", "Itch": "It\x0bch"})
    fourfold.report(study, tmp_path, data=data)
    comparison = fourfold.compare(study, tmp_path / name, data=data)
    assert (comparison.findings, comparison.compared) == ((), comparison.total)
