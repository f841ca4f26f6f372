"""`data` as a folder: the same study file on another cut of the data."""

import hashlib
import json

import pytest
from click.testing import CliRunner

import fourfold
from fourfold.cli import main

STUDY = """version: 1
study: S
data: {adsl: {path: 'first\\adsl.csv', delimiter: semicolon}, unused: nowhere.xpt}
arms: [P, A]
populations: {p: {label: All, where: all, arm: ARM}}
outputs:
  t: {type: counts, number: 1, title: T, population: p, rows: {Responders: R = 'Y'}}
"""
LATER = "USUBJID;ARM;R\n1;P;Y\n2;P;Y\n3;A;N\n"


@pytest.fixture
def study(tmp_path):
    for name in ("first", "later"):
        (tmp_path / name).mkdir()
    (tmp_path / "first" / "adsl.csv").write_text("USUBJID;ARM;R\n1;P;N\n3;A;Y\n")
    (tmp_path / "study.yaml").write_text(STUDY)
    return tmp_path / "study.yaml"


@pytest.mark.parametrize(
    ("files", "read"),
    [
        ({"adsl.csv": LATER, "adsl.tsv": "not this"}, "adsl.csv"),
        ({"ADSL.CSV": LATER}, "ADSL.CSV"),
        ({"adsl.tsv": LATER.replace(";", "\t"), "adsl.pdf": "nor this"}, "adsl.tsv"),
    ],
)
def test_a_dataset_is_found_by_name_or_else_by_stem(study, tmp_path, files, read):
    for name, text in files.items():
        (tmp_path / "later" / name).write_text(text)
    frame = fourfold.report(study, tmp_path / "out", data=tmp_path / "later", formats=[]).to_frame()
    assert frame.query("statistic == 'n'").value.tolist() == [2, 0]
    digest = hashlib.sha256((tmp_path / "later" / read).read_bytes()).hexdigest()
    manifest = json.loads((tmp_path / "out" / "manifest.json").read_bytes())
    assert manifest["datasets"] == {"adsl": {"file": read, "sha256": digest, "records": 3}}


@pytest.mark.parametrize(
    ("files", "folder", "message"),
    [
        ([], "later", r"has no adsl\.csv, nor adsl in another format"),
        (["adsl.xpt", "adsl.tsv"], "later", r"adsl\.tsv, adsl\.xpt, and each could"),
        ([], "absent", "Cannot read the data folder"),
    ],
)
def test_the_first_cut_is_never_read_in_its_place(study, tmp_path, files, folder, message):
    for name in files:
        (tmp_path / "later" / name).write_text(LATER)
    with pytest.raises(fourfold.InputError, match=message):
        fourfold.check(study, data=tmp_path / folder)


def test_two_datasets_with_one_file_name_are_refused(study, tmp_path):
    study.write_text(STUDY.replace("nowhere.xpt", "other/adsl.csv"))
    with pytest.raises(fourfold.InputError, match="adsl and unused would both be read"):
        fourfold.check(study, data=tmp_path / "first")


def test_the_three_commands_take_the_folder(study, tmp_path):
    (tmp_path / "later" / "adsl.csv").write_text(LATER)
    later, out = ["--data", tmp_path / "later"], tmp_path / "out"

    def status(*arguments):
        return CliRunner().invoke(main, list(map(str, arguments))).exit_code

    assert status("report", study, *later, "--format", "rtf") == 0
    assert (status("check", study, *later), status("check", study, "--data", out)) == (0, 2)
    qc = ["qc", study, out / "rtf" / "t.rtf", "--out", tmp_path / "qc"]
    assert (status(*qc, *later), status(*qc)) == (0, 1)
