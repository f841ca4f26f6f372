"""The run and its record, with a site's own inputs. Each run is filtered, to be quick."""

import csv
import json

import openpyxl
import pytest
from click.testing import CliRunner

import fourfold
from fourfold._resources import bundled
from fourfold.cli import main
from fourfold.stats import FUNCTIONS

# The closed form of the upper limit for no responder in one subject is 1 − α/2.
CASE = {"id": "ours/1", "call": "proportion", "args": {"x": 0, "n": 1, "method": "clopper-pearson"}}
CASE |= {"expect": {"lower": 0, "upper": 0.975}, "atol": 1e-9, "rtol": 0}
PROVENANCE = {"name": "ours", "system": "literature", "software": "none", "obtained": "model-transcribed"}
PROVENANCE |= {"source": "The closed form", "date": "2026-01-01", "credit": "fourfold's tests"}


def pack(folder, *cases, **provenance):
    folder.mkdir()
    (folder / "pack.json").write_text(json.dumps(PROVENANCE | provenance))
    lines = (case if isinstance(case, str) else json.dumps(case) for case in cases)
    (folder / "cases.jsonl").write_text("\n".join(lines))
    return folder


def record(run):
    return json.loads((run.folder / "results.json").read_bytes())


def test_a_filtered_run_is_incomplete_and_no_run_overwrites_another(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1767225600")
    (site := tmp_path / "site.yaml").write_text("Site: <b>Basel</b>\nServer: =cmd")
    first, second = (fourfold.validate(tmp_path, only="proportion:wald", site=site) for _ in range(2))
    assert (first.verdict, first.passed, first.failures) == ("INCOMPLETE", False, {})
    assert first.folder != second.folder
    assert fourfold.verify(first.folder, digest=first.digest).passed
    assert (first.folder / "inputs/site/site.yaml").read_bytes() == site.read_bytes()
    assert "&lt;b&gt;Basel" in (first.folder / "report.html").read_text("utf-8")
    sheets = openpyxl.load_workbook(first.folder / "traceability.xlsx")
    assert not [cell for sheet in sheets for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    (row,) = (row for row in record(first)["matrix"] if row["name"] == "proportion/wald")
    assert row["linked"]
    assert {"lower", "upper"} <= row["cells"]["r"]["proved"].keys()


def test_a_program_still_chooses_and_reads_a_method_as_release_0_1_0_spelt_it(tmp_path):
    run = fourfold.validate(tmp_path, only="proportion/logit")
    stored, page = record(run), (run.folder / "report.html").read_text("utf-8")
    assert [row["name"] for row in stored["matrix"] if row["complete"]] == ["proportion/logit"]
    assert "proportion/logit" in stored["cases"][0]["reached"]
    assert any("proportion/logit" in each["requirement"]["methods"] for each in stored["requirements"])
    assert ">proportion:logit<" in page


def test_a_copy_of_a_bundled_pack_is_not_reported_as_never_run(tmp_path):
    run = fourfold.validate(tmp_path, packs=bundled("validation", "references", "sas-published"), only="IQ")
    results = (run.folder / "report.html").read_text("utf-8").partition('id="section-6"')[0]
    assert "It holds the same cases as the bundled pack sas-published" in results


def test_an_interrupted_run_is_recorded_as_incomplete(tmp_path):
    def interrupt(step, done, total):
        if step.startswith("OQ: r-"):
            raise KeyboardInterrupt

    run = fourfold.validate(tmp_path, only="proportion", progress=interrupt)
    assert (run.verdict, record(run)["verdict"]) == ("INCOMPLETE", "INCOMPLETE")
    assert "The run was interrupted." in run.incomplete
    assert "met" not in {each["result"] for each in record(run)["requirements"]}


def test_a_run_that_dies_leaves_no_verdict(tmp_path):
    def die(step, done, total):
        raise SystemExit

    with pytest.raises(SystemExit):
        fourfold.validate(tmp_path, progress=die)
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


@pytest.mark.parametrize(
    ("cases", "provenance", "cause"),
    [
        ([CASE], {}, None),
        ([CASE | {"expect": {"upper": 0.974}}], {}, "A site's case failed"),
        ([CASE | {"expect": {"upper": None}}], {}, "A site's case failed"),
        ([CASE, CASE], {}, "An id is duplicated"),
        ([CASE | {"deviation": "unlisted"}], {}, "A case names a deviation that has no entry"),
        ([CASE, CASE | {"id": "ours/2", "call": "init"}], {}, "A case calls something that is not public"),
        ([CASE], {"source": ""}, "A pack lacks its provenance"),
        ([], {}, "A pack is empty"),
    ],
)
def test_a_sites_pack_can_fail_the_run(tmp_path, cases, provenance, cause):
    run = fourfold.validate(tmp_path, packs=pack(tmp_path / "ours", *cases, **provenance), only="ours")
    assert (run.verdict, list(run.failures)) == (("FAIL", [cause]) if cause else ("INCOMPLETE", []))


@pytest.mark.parametrize("line", ["{", json.dumps(CASE | {"atol": -1}), json.dumps(CASE | {"expected": 1}), "[]"])
def test_a_malformed_pack_gets_its_file_and_line_and_nothing_runs(tmp_path, line):
    folder = pack(tmp_path / "ours", CASE, line)
    result = CliRunner().invoke(main, ["validate", "--pack", str(folder), "--out", str(tmp_path / "out")])
    assert result.exit_code == 2
    assert "cases.jsonl, line 2" in result.stderr
    assert not (tmp_path / "out").exists()


def test_a_site_fills_in_a_new_pack(tmp_path):
    """The figures here are closed forms, standing in for those that a site would copy from SAS."""
    folder = fourfold.new_pack(tmp_path / "ours")
    assert "never" in (folder / "program.sas").read_text().lower()[:600]
    with pytest.raises(fourfold.InputError, match="no result yet"):
        fourfold.import_pack(folder)
    with (folder / "cases.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    offered = {(each.function, each.name) for each in fourfold.methods() if each.sas}
    assert {(row["function"], row["method"]) for row in rows} == offered
    program = (folder / "program.sas").read_text()
    assert [row["id"] for row in rows if row["arguments"] and row["id"] not in program] == []
    added = {"id": "1", "function": "proportion", "method": "clopper-pearson", "x": 0, "n": 1}
    with (folder / "cases.csv").open("a", encoding="utf-8", newline="") as file:
        csv.DictWriter(file, rows[0]).writerow(added | {"lower": "0.000000", "upper": "0.975000"})
    description = json.loads((folder / "pack.json").read_bytes())
    (folder / "pack.json").write_text(json.dumps({key: value or "test" for key, value in description.items()}))
    assert fourfold.import_pack(folder) == 1
    run = fourfold.validate(tmp_path, packs=folder, only="proportion:clopper-pearson")
    (row,) = (row for row in record(run)["matrix"] if row["name"] == "proportion/clopper-pearson")
    assert run.failures == {}
    assert (row["cells"]["sas-site"]["supplied_by_site"], row["cells"]["sas-site"]["linked"]) == (1, True)
    with pytest.raises(fourfold.InputError, match="already holds"):
        fourfold.new_pack(folder)


def a_result_of(function):
    if function == "adjust_p_values":
        return "adjusted"
    return "p_value" if FUNCTIONS[function].contrast == "test" else "lower"


def test_every_row_of_a_new_pack_can_be_run(tmp_path):
    folder = fourfold.new_pack(tmp_path / "ours")
    with (folder / "cases.csv").open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    with (folder / "cases.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(row | {a_result_of(row["function"]): "-9.000000"} for row in rows)
    with pytest.warns(fourfold.FourfoldWarning, match="gives no software"):
        fourfold.import_pack(folder)
    problems = fourfold.validate(tmp_path, packs=folder, only="ours").failures["A site's case failed"]
    assert len(problems) == len(rows)
    assert [problem for problem in problems if not problem.endswith(("-9 is expected", "and 1 are expected"))] == []


@pytest.mark.parametrize(("change", "verdict"), [(("", ""), "INCOMPLETE"), ((",big_n,4,4,", ",big_n,5,5,"), "FAIL")])
def test_a_sites_own_study(tmp_path, change, verdict):
    study = bundled("validation", "samples", "study.yaml")
    fourfold.report(study, tmp_path / "made", formats=())
    (expected := tmp_path / "expected.csv").write_text((tmp_path / "made/results.csv").read_text().replace(*change, 1))
    run = fourfold.validate(tmp_path, study=study, expected=expected, only="site-study")
    assert run.verdict == verdict
    assert [each["supplied_by_site"] for each in record(run)["studies"]] == [True]
