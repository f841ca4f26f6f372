import json
import shutil
import subprocess
import sys

import pyreadstat
import pytest

import fourfold
from fourfold._folder import sha256
from fourfold._resources import bundled

STUDY = bundled("validation", "study", "study.yaml")
DATASETS = [STUDY.parent / "data" / f"{name}.xpt" for name in ("adsl", "adeff", "adae", "adtte")]
NAMES = [
    *("disposition", "demographics", "responder", "sensitivity", "subgroups", "shift", "infection"),
    *("ae-overview", "ae-soc-pt", "ae-common", "ae-rates", "sae-listing"),
]
EPOCH = "1767225600"


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SOURCE_DATE_EPOCH", EPOCH)
        return fourfold.report(STUDY, folder), folder


@pytest.mark.parametrize("name", NAMES)
def test_the_synthetic_tables_have_not_changed(written, name, file_regression):
    file_regression.check(f"{written[0][name]!r}\n", basename=name, encoding="utf-8", newline="\n")


def test_the_folder_holds_every_format_and_verifies(written):
    report, folder = written
    fixed = {"results.csv", "outputs.json", "manifest.json", "SHA256SUMS", "report.html", "report.xlsx", "report.rtf"}
    assert list(report) == NAMES
    assert contents(folder).keys() == fixed | {f"rtf/{name}.rtf" for name in NAMES}
    assert fourfold.verify(folder).passed


def test_the_manifest_has_versions_checksums_and_record_counts(written):
    manifest = json.loads((written[1] / "manifest.json").read_text("utf-8"))
    assert manifest["study"]["sha256"] == sha256(STUDY)
    assert manifest["datasets"]["adsl"] == {
        "file": "adsl.xpt",
        "sha256": sha256(STUDY.parent / "data/adsl.xpt"),
        "records": 372,
    }
    assert {"fourfold", "python", "numpy", "scipy", "pyreadstat"} <= manifest["software"].keys()
    assert manifest["outputs"]["ae-rates"]["records"][0] == {
        "dataset": "adsl", "read": 372, "set_aside": 3, "filtered_out": 0, "used": 369,
    }  # fmt: skip


def test_another_process_in_another_folder_writes_the_same_bytes(written, tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", EPOCH)
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    study = fourfold.init(tmp_path / "étude finale")
    subprocess.run([sys.executable, "-m", "fourfold", "report", study], check=True, capture_output=True)
    assert contents(study.parent / "out") == contents(written[1])


def test_data_frames_give_the_same_results_as_files(written):
    frames = {path.stem: pyreadstat.read_xport(str(path))[0] for path in DATASETS}
    assert fourfold.report(STUDY, data=frames).to_frame().equals(written[0].to_frame())


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "parquet"])
def test_the_same_data_gives_the_same_results_in_each_format(written, tmp_path, suffix):
    for path in DATASETS:
        frame, target = pyreadstat.read_xport(str(path))[0], tmp_path / f"{path.stem}.{suffix}"
        if suffix in ("csv", "tsv"):
            frame.to_csv(target, sep="," if suffix == "csv" else "\t", index=False)
        else:
            (frame.to_excel if suffix == "xlsx" else frame.to_parquet)(target, index=False)
    text = STUDY.read_text("utf-8").replace("data/", "").replace(".xpt", f".{suffix}")
    (tmp_path / "study.yaml").write_text(text, "utf-8")
    fourfold.report(tmp_path / "study.yaml", tmp_path / "out", formats=[])
    assert (tmp_path / "out/results.csv").read_bytes() == (written[1] / "results.csv").read_bytes()


def test_only_reads_just_what_its_output_needs(tmp_path):
    study = fourfold.init(tmp_path)
    (tmp_path / "data/adeff.xpt").unlink()
    fourfold.report(study, tmp_path / "out", only="ae-common", formats="rtf")
    assert [name for name in contents(tmp_path / "out") if name.startswith("rtf/")] == ["rtf/ae-common.rtf"]
    with pytest.raises(fourfold.InputError, match=r"adeff\.xpt"):
        fourfold.check(study)


def test_a_failed_run_leaves_the_earlier_outputs(written, tmp_path):
    shutil.copytree(written[1], tmp_path / "out")
    study = fourfold.init(tmp_path)
    study.write_text(study.read_text("utf-8").replace("exposure: TRTDURD", "exposure: TRTDUR"), "utf-8")
    with pytest.raises(fourfold.InputError, match=r"line \d+, outputs.ae-rates.exposure: .*Did you mean 'TRTDURD'"):
        fourfold.report(study, tmp_path / "out")
    assert contents(tmp_path / "out") == contents(written[1])


@pytest.mark.parametrize(
    ("arguments", "message"), [({"only": ["shif"]}, "Did you mean 'shift'"), ({"formats": ["odt"]}, "not a format")]
)
def test_bad_arguments(arguments, message):
    with pytest.raises(fourfold.InputError, match=message):
        fourfold.report(STUDY, **arguments)


def test_a_report_and_its_tables_show_themselves_in_a_notebook(written):
    assert "EASI-75 Response at Week 16" in written[0]["responder"]._repr_html_()
    assert written[0]._repr_html_().count("<table") == len(NAMES)


def test_init_overwrites_nothing(tmp_path):
    study = fourfold.init(tmp_path)
    assert fourfold.init(tmp_path) == study
    study.write_text("mine")
    with pytest.raises(fourfold.InputError, match=r"already holds study\.yaml"):
        fourfold.init(tmp_path)
    assert study.read_text() == "mine"


def test_the_synthetic_datasets_are_what_their_seed_gives(tmp_path):
    (tmp_path / "data").mkdir()
    for script in ("generate.py", "generate_safety.py"):
        subprocess.run([sys.executable, shutil.copy(STUDY.with_name(script), tmp_path)], check=True)
    for path in STUDY.parent.glob("data/*.xpt"):
        assert pyreadstat.read_xport(str(tmp_path / "data" / path.name))[0].equals(pyreadstat.read_xport(str(path))[0])
