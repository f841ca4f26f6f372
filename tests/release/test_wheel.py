"""The built wheel works away from the repository."""

from pathlib import Path

from fourfold._resources import bundled
from fourfold.qualify._generated import generated_files
from fourfold.qualify._material import load_material
from fourfold.qualify._record import Evidence, Record
from fourfold.qualify._stages import Findings
from fourfold.qualify._summary import agrees_with

ROOT = Path(__file__).parents[2]


def test_the_whole_validation_passes_and_the_repository_states_its_result(installed):
    """One test, since the run takes a minute."""
    run = installed("validate")
    assert run.returncode == 0, run.stdout + run.stderr
    (folder,) = (installed.home / "fourfold-validation").iterdir()
    assert installed("verify", folder, "--digest", run.stdout.split()[-1]).returncode == 0
    record = Record.model_validate_json((folder / "results.json").read_bytes())
    assert (record.verdict, record.installation.mode) == ("PASS", "wheel")
    assert all(row.proved for row in record.matrix)

    findings = Findings(cases=list(record.cases), rows={row.name: row for row in record.matrix})
    for name, content in generated_files(load_material(bundled("validation")), findings).items():
        # The rows below that heading have digits of agreement, which vary with the platform.
        kept, made = (each.partition(b"## Methods")[0] for each in ((ROOT / name).read_bytes(), content))
        assert kept == made, f"{name} is stale. Run `make reports`."

    assert all(agrees_with(row, Evidence.R) for row in record.matrix)


def test_init_report_qc_and_verify(installed):
    assert installed("init", "example").returncode == 0
    assert installed("report", "example/study.yaml", "--out", "tables").returncode == 0
    assert installed("qc", "tables/results.csv", "tables/rtf", "--out", "own").returncode == 0
    theirs = installed("qc", "example/study.yaml", "example/production/demographics.rtf")
    assert (theirs.returncode, "type 7" in theirs.stdout) == (1, True)
    assert [installed("verify", folder).returncode for folder in ("tables", "qc")] == [0, 0]

    tables = installed.home / "tables"
    (tables / "results.csv").write_bytes(b"")
    (tables / "report.html").rename(tables / "old.html")
    tampered = installed("verify", "tables")
    assert tampered.returncode == 1
    assert tampered.stdout.splitlines()[:3] == ["Changed: results.csv", "Missing: report.html", "Added: old.html"]
