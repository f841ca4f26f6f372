"""What a user stored with version 1 of each format still opens, whole. The samples in v1/ are never edited.

results.json there is an excerpt of a run, with the host's details replaced.
"""

import json
import shutil
from pathlib import Path

import fourfold
from fourfold.analysis import load_study
from fourfold.qualify._record import Record, record_bytes
from fourfold.qualify._report import report_html
from fourfold.results import read_results, result_files
from fourfold.tables import build_document

V1 = Path(__file__).parent / "v1"
STUDY = V1 / "study" / "study.yaml"


def holds(new, old):
    """Whether nothing of the old content is lost. A later version may add keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def test_a_study_file_with_every_type_of_output():
    assert len({output.type for output in load_study(V1 / "every-type.yaml").spec.outputs.values()}) == 10


def test_a_study_gives_the_results_that_it_gave():
    comparison = fourfold.compare(STUDY, V1 / "study" / "results.csv")
    assert (comparison.passed, comparison.findings, comparison.compared) == (True, (), comparison.total)


def test_a_report_folder():
    assert fourfold.verify(V1 / "report").passed
    results = read_results(V1 / "report" / "results.csv")
    again = result_files(results)
    assert again["results.csv"] == (V1 / "report" / "results.csv").read_bytes()
    assert holds(json.loads(again["outputs.json"]), json.loads((V1 / "report" / "outputs.json").read_bytes()))
    assert len(build_document(results).tables) == 12


def test_a_new_manifest_has_the_fields_of_the_old(tmp_path):
    fourfold.report(STUDY, tmp_path, formats=())
    new, old = (json.loads((each / "manifest.json").read_bytes()) for each in (tmp_path, V1 / "report"))
    assert old.keys() <= new.keys()
    for part, name in (("datasets", "adsl"), ("outputs", "responder")):
        assert old[part][name].keys() <= new[part][name].keys()


def test_a_map_file():
    comparison = fourfold.compare(STUDY, V1 / "study" / "final.csv", mapping=V1 / "map.yaml")
    assert (comparison.passed, comparison.findings, comparison.compared) == (True, (), comparison.total - 2)


def test_a_pack(tmp_path):
    assert fourfold.import_pack(shutil.copytree(V1 / "pack", tmp_path / "imported")) == 1
    run = fourfold.validate(tmp_path, packs=V1 / "pack", only="sample")
    assert run.failures == {}
    kinds = [case["kind"] for case in json.loads((run.folder / "results.json").read_bytes())["cases"]]
    assert kinds == ["reference", "refusal", "derived", "deviation"]


def test_a_validation_record():
    stored = (V1 / "results.json").read_bytes()
    record = Record.model_validate_json(stored)
    assert holds(json.loads(record_bytes(record)), json.loads(stored))
    assert b"INCOMPLETE" in report_html(record, "0" * 64)
