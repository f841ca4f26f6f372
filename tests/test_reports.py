"""reports/ and the README show what fourfold makes today. `make reports` remakes the former."""

import csv
import json
import re
from pathlib import Path

import pytest

import fourfold

ROOT = Path(__file__).parents[1]
REPORTS, STUDY = ROOT / "reports", ROOT / "validation" / "study"


@pytest.fixture(scope="module")
def made():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOURCE_DATE_EPOCH", "1767225600")
        return fourfold.report(STUDY / "study.yaml")


def test_the_tables_are_current(made, tmp_path):
    assert fourfold.verify(REPORTS / "study").passed
    made.save(tmp_path, formats="rtf")
    assert fourfold.compare(tmp_path / "results.csv", REPORTS / "study" / "results.csv").findings == ()
    for path in tmp_path.glob("rtf/*"):
        # A picture's bytes vary with the version of matplotlib.
        now, kept = (each.read_bytes().partition(b"\\pict")[0] for each in (path, REPORTS / "study/rtf" / path.name))
        assert now == kept, f"{path.name} is stale."


def test_the_qc_report_is_current(tmp_path):
    def findings(folder):
        with (folder / "findings.csv").open(encoding="utf-8", newline="") as file:
            return [row | {"value": None} for row in csv.DictReader(file)]

    assert fourfold.verify(REPORTS / "qc").passed
    fourfold.compare(STUDY / "study.yaml", STUDY / "production" / "demographics.rtf", out=tmp_path)
    assert findings(REPORTS / "qc") == findings(tmp_path)


def test_the_manuals_tables_are_current(made):
    assert str(made["responder"]).strip() in (ROOT / "README.md").read_text("utf-8")
    assert str(made["ae-overview"]).strip() in (ROOT / "docs" / "outputs.md").read_text("utf-8")


def test_the_reports_name_no_host_account_or_path():
    manifest = json.loads((REPORTS / "study" / "manifest.json").read_bytes())
    assert not {"host", "account"} & manifest.keys()
    texts = (path for path in REPORTS.rglob("*.*") if path.suffix in (".html", ".json", ".csv", ".md", ".rtf"))
    place = re.compile(rb"/(home|Users|tmp|opt|usr)/|[A-Z]:\\\\?Users|validation/study/")
    assert [path.name for path in texts if place.search(path.read_bytes())] == []
