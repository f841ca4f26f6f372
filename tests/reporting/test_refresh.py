"""`only` refreshes what it names, and keeps the rest of the folder."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

import fourfold
from fourfold.results import read_results

RELEASED = Path(__file__).parents[1] / "formats" / "v1"
STUDY = """version: 1
study: S
data: {adsl: adsl.csv, adae: adae.csv}
arms: [P, A]
populations: {p: {label: All, where: all, arm: ARM}}
outputs:
  first: {type: counts, number: 1, title: First, population: p, rows: {Responders: R = 'Y'}}
  second: {type: counts, number: 2, title: Second, population: p, rows: {Others: R = 'N'}}
  third: {type: counts, number: 3, title: Third, population: p, data: adae, by: R, rows: {Any: all}}
"""


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    (tmp_path / "adsl.csv").write_text("USUBJID,ARM,R\n1,P,Y\n2,P,N\n3,A,Y\n4,A,N\n")
    (tmp_path / "adae.csv").write_text("USUBJID\n1\n")
    (tmp_path / "study.yaml").write_text(STUDY)
    return tmp_path / "study.yaml"


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def digest(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def test_refreshing_with_the_same_inputs_changes_nothing(study, tmp_path):
    fourfold.report(study, tmp_path / "out")
    before = contents(tmp_path / "out")
    fourfold.report(study, tmp_path / "out", only="second", formats="rtf")
    assert contents(tmp_path / "out") == before


def test_a_folder_made_one_output_at_a_time_is_that_of_a_whole_run(study, tmp_path):
    study.write_text(STUDY.replace("by: R, ", ""))
    fourfold.report(study, tmp_path / "whole")
    fourfold.report(study, tmp_path / "pieces", only="first")
    for name in ("second", "third", "first"):
        fourfold.report(study, tmp_path / "pieces", only=name, formats="rtf")
    assert contents(tmp_path / "pieces") == contents(tmp_path / "whole")


def test_kept_outputs_keep_their_numbers_and_the_record_of_their_own_inputs(study, tmp_path, monkeypatch):
    out, adsl = tmp_path / "out", tmp_path / "adsl.csv"
    fourfold.report(study, out)
    before, first_data = contents(out), digest(adsl)
    adsl.write_text("USUBJID,ARM,R\n1,P,Y\n2,P,Y\n3,A,Y\n4,A,Y\n5,A,N\n")
    study.write_text(STUDY.rsplit("  third", 1)[0])
    for day in (1, 2):
        monkeypatch.setenv("SOURCE_DATE_EPOCH", str(86400 * day))
        with pytest.warns(fourfold.FourfoldWarning, match="kept from the run of 1970-01-01.*adsl.csv changed"):
            fourfold.report(study, out, only="first")
    after, results = contents(out), read_results(out / "results.csv").by_output()
    assert [row.value for row in results["first"] if row.statistic == "n"] == [2, 2]
    assert [row.value for row in results["second"] if row.statistic == "n"] == [1, 1]
    assert all(after[f"rtf/{name}.rtf"] == before[f"rtf/{name}.rtf"] for name in ("second", "third"))
    source = "output {}; fourfold " + fourfold.__version__ + "; 1970-01-0{} "
    assert all(source.format(*each) in after["report.html"].decode() for each in [("first", 3), ("second", 1)])
    manifest = json.loads(after["manifest.json"])
    (earlier,) = manifest["earlier_runs"]
    assert (manifest["version"], list(manifest["outputs"])) == (2, ["first", "second", "third"])
    assert (earlier["outputs"], earlier["datasets"]["adsl"]["sha256"]) == (["second", "third"], first_data)
    assert (manifest["datasets"]["adsl"]["sha256"], manifest["study"]["sha256"]) == (digest(adsl), digest(study))
    assert fourfold.verify(out).passed
    fourfold.report(study, out)
    assert "earlier_runs" not in json.loads((out / "manifest.json").read_bytes())
    assert not (out / "rtf" / "third.rtf").exists()


def test_edited_results_are_not_taken_for_the_earlier_runs(study, tmp_path):
    fourfold.report(study, tmp_path / "out", formats="rtf")
    (tmp_path / "out" / "results.csv").unlink()
    before = contents(tmp_path / "out")
    with pytest.raises(fourfold.OutputError, match=r"cannot be kept, since results\.csv is missing"):
        fourfold.report(study, tmp_path / "out", only="first")
    assert contents(tmp_path / "out") == before


def test_a_folder_of_the_first_release_is_kept_whole(study, tmp_path):
    out = shutil.copytree(RELEASED / "report", tmp_path / "out")
    before = read_results(out / "results.csv").by_output()
    with pytest.warns(fourfold.FourfoldWarning, match="kept from the run"):
        fourfold.report(study, out, only="first", formats="rtf")
    after = read_results(out / "results.csv").by_output()
    assert list(after) == ["first", *before]
    assert all(repr(after[name]) == repr(rows) for name, rows in before.items())
    assert json.loads((out / "manifest.json").read_bytes())["earlier_runs"][0]["software"]["fourfold"] == "0.1.0"
