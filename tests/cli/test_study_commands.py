import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

import fourfold
from fourfold.cli import main


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def test_check_logs_the_records_and_writes_nothing(tmp_path):
    assert run("init", tmp_path).exit_code == 0
    before = sorted(tmp_path.rglob("*"))
    result = run("check", tmp_path / "study.yaml")
    assert result.exit_code == 0
    assert ["infection", "adsl", "372", "3", "0", "369"] in [line.split() for line in result.stdout.splitlines()]
    assert sorted(tmp_path.rglob("*")) == before


@pytest.mark.parametrize("command", ["check", "report"])
def test_a_mistake_exits_2_with_a_plain_message(tmp_path, command):
    study = fourfold.init(tmp_path)
    study.write_text(study.read_text("utf-8").replace("method: tango", "method: tang"), "utf-8")
    result = run(command, study)
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith(f"Error: {study}, line ")
    assert not (tmp_path / "out").exists()


def test_a_warning_is_one_plain_line(tmp_path):
    study = fourfold.init(tmp_path)
    study.write_text(study.read_text("utf-8").replace("'Eye disorders'", "'Eye disorder'"), "utf-8")
    result = run("check", study)
    assert result.exit_code == 0
    assert result.stderr.startswith("Warning: Output ae-rates: ")
    assert result.stderr.count("\n") == 1


def test_help_lists_every_command():
    listed = run("--help").stdout.split("Commands:")[1]
    assert {"init", "check", "report", "qc", "validate", "verify", "pack", "ci", "methods"} <= set(listed.split())


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        (
            "fourfold.proportion(3, 10, method='wilson')",
            {"pandas", "jinja2", "pydantic", "click", "scipy.stats", "scipy.optimize"},
        ),
        (
            "fourfold.report(fourfold.init('s'), 'out', only='ae-soc-pt', formats='rtf')",
            {"matplotlib", "fourfold.compat", "openpyxl", "statsmodels", "rich", "scipy.stats", "scipy.optimize"},
        ),
    ],
)
def test_only_what_is_needed_is_imported(tmp_path, code, unwanted):
    program = f"import sys, fourfold\n{code}\nprint(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True, capture_output=True, text=True)
    assert "fourfold.stats" in loaded.stdout.split()
    assert not unwanted & set(loaded.stdout.split())


@pytest.mark.parametrize(("epoch", "status"), [("soon", 2), ("", 0)])
def test_a_bad_or_blank_source_date_gives_no_traceback(epoch, status):
    command = [sys.executable, "-m", "fourfold", "ci", "proportion", "1/2", "--method", "wilson"]
    run = subprocess.run(command, env=os.environ | {"SOURCE_DATE_EPOCH": epoch}, capture_output=True, text=True)
    assert (run.returncode, "Traceback" in run.stderr) == (status, False)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no limit on the size of a process's files")
@pytest.mark.parametrize("format", ["xlsx", "rtf"])
def test_a_disk_that_takes_no_more_gives_a_message(tmp_path, format):
    limited = "import resource, runpy; resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000)); "
    limited += "runpy.run_module('fourfold', run_name='__main__')"
    arguments = ["report", fourfold.init(tmp_path), "--only", "demographics", "--format", format]
    run = subprocess.run([sys.executable, "-B", "-c", limited, *arguments], capture_output=True, text=True)
    assert (run.returncode, run.stderr.count("\n")) == (2, 1), run.stderr
    assert "Earlier outputs are unchanged" in run.stderr
