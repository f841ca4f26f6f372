"""The built wheel works away from the repository."""

import csv
import html
import re
from pathlib import Path
from urllib.parse import unquote

import fourfold
from fourfold._resources import bundled
from fourfold.qualify._generated import generated_files
from fourfold.qualify._material import load_material
from fourfold.qualify._record import Evidence, Record
from fourfold.qualify._report import choices_markdown
from fourfold.qualify._stages import Findings
from fourfold.qualify._summary import agrees_with

ROOT = Path(__file__).parents[2]


def test_the_whole_validation_passes_and_the_repository_states_its_result(installed):
    """The suite's one whole run. It is one test, since each worker would make a fixture again."""
    run = installed("validate")
    assert run.returncode == 0, run.stdout + run.stderr
    (folder,) = (installed.home / "fourfold-validation").iterdir()
    assert installed("verify", folder, "--digest", run.stdout.split()[-1]).returncode == 0
    record = Record.model_validate_json((folder / "results.json").read_bytes())
    assert (record.verdict, record.installation.mode) == ("PASS", "wheel")
    assert [row.name for row in record.matrix if not (row.proved and agrees_with(row, Evidence.R))] == []
    assert list(stale_files(record)) == [], "Run `make reports`."
    assert list(broken_links(folder)) == []

    assert installed("pack", "new", "gaps", "--gaps").returncode == 0
    with (installed.home / "gaps" / "cases.csv").open(encoding="utf-8", newline="") as file:
        asked = {f"{row['function']}:{row['method']}" for row in csv.DictReader(file)}
    offered = {f"{each.function}:{each.name}" for each in fourfold.methods() if each.sas}
    assert asked == offered - {row.name for row in record.matrix if agrees_with(row, Evidence.SAS_SEEN)}


def stale_files(record):
    findings = Findings(cases=list(record.cases), rows={row.name: row for row in record.matrix})
    files = generated_files(load_material(bundled("validation")), findings)
    for name, content in (files | {"reports/choices.md": choices_markdown(record.choices)}).items():
        # The rows below these headings have digits of agreement and first failures, which vary with the platform.
        kept, made = (
            re.split(rb"## Methods\n|\| choice \|", each)[0] for each in ((ROOT / name).read_bytes(), content)
        )
        if kept != made:
            yield name


def broken_links(folder):
    """Those that lead out of the folder, to no file or to no row."""
    pages = {page.resolve(): page.read_text("utf-8") for page in folder.rglob("*.html")}
    ids = {page: set(map(html.unescape, re.findall(r' id="([^"]*)"', text))) for page, text in pages.items()}
    files = {path.resolve() for path in folder.rglob("*")}
    for page, text in pages.items():
        for link in set(re.findall(r' href="([^"]*)"', text)):
            name, _, id = html.unescape(link).partition("#")
            target = (page.parent / unquote(name)).resolve() if name else page
            if target not in files or (id and not {id, unquote(id)} & ids[target]):
                yield f"{page.name}: {link}"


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
