"""Packs whose cases read subjects from CSV files, and the SAS program that asks for such cases."""

import csv
import json

import pytest
from click.testing import CliRunner

import fourfold
from fourfold._resources import bundled
from fourfold.cli import main
from fourfold.qualify._material import load_material
from fourfold.qualify._matrix import matrix_rows
from fourfold.qualify._packs import read_pack
from fourfold.qualify._probe import registry_wrapped
from fourfold.qualify._trial import run_case

# The arm "NA" is text. Its odds are 3 and the control's 1/3, so the log ratio has a variance of 8/3.
ROWS = "ARM,RESP\nNA,1\nNA,1\nNA,1\nNA,0\nP,1\nP,0\nP,0\nP,0\nP,\n"
ARGUMENTS = {"outcome": "RESP", "arm": "ARM", "control": "P", "method": "wald"}
LIMITS = {"lower": 0.366637, "upper": 220.927007}


def pack(folder, expect=LIMITS, name="data/trial.csv", rows=ROWS):
    (folder / "data").mkdir(parents=True)
    (folder / "data/trial.csv").write_bytes(rows if isinstance(rows, bytes) else rows.encode())
    (folder / "pack.json").write_bytes(bundled("validation/references/r-adjusted/pack.json").read_bytes())
    case = {"id": "1", "call": "adjusted_odds_ratio", "args": {"data": {"csv": name}, **ARGUMENTS}}
    (folder / "cases.jsonl").write_text(json.dumps(case | {"expect": expect, "atol": 1e-6, "rtol": 0}))
    return read_pack(folder, key="ours", supplied_by_site=True)


@pytest.mark.parametrize(("expect", "linked"), [(LIMITS, True), ({"estimate": 9, "lower": LIMITS["lower"]}, False)])
def test_a_model_is_linked_only_by_a_case_that_notices_both_limits(tmp_path, expect, linked):
    ours = pack(tmp_path, expect)
    with registry_wrapped():
        trial = run_case(ours.cases[0], ours)
        (row,) = (row for row in matrix_rows([trial], (), ()) if row.name == "adjusted_odds_ratio:wald")
    assert (trial.result.problem, row.linked) == ("", linked)
    assert "data/trial.csv" in ours.used().files


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"name": "../trial.csv"}, "inside the pack"),
        ({"name": "/trial.csv"}, "inside the pack"),
        ({"name": "C:\\trial.csv"}, "inside the pack"),
        ({"name": "data/absent.csv"}, "no such file"),
        ({"rows": "ARM,RESP\nP\n"}, "one cell for each column"),
        ({"rows": "ARM,ARM\nP,P\n"}, "a name of its own"),
        ({"rows": ""}, "cannot read data/trial.csv"),
        ({"rows": "ARM\né".encode("latin-1")}, "not UTF-8"),
    ],
)
def test_a_file_outside_the_pack_or_a_broken_one_is_refused(tmp_path, changes, message):
    pack(tmp_path, **changes)
    with pytest.raises(fourfold.InputError, match=f"cases.jsonl, line 1: .*{message}"):
        fourfold.validate(tmp_path / "out", packs=tmp_path)


def test_a_link_out_of_the_pack_is_refused(tmp_path):
    (tmp_path / "elsewhere.csv").write_text(ROWS)
    pack(tmp_path / "ours", name="data/link.csv")
    try:
        (tmp_path / "ours/data/link.csv").symlink_to(tmp_path / "elsewhere.csv")
    except OSError:
        pytest.skip("this account cannot make links")
    assert "outside the pack" in read_pack(tmp_path / "ours", key="", supplied_by_site=True).failures[0].detail


def test_the_same_cases_on_other_data_are_not_taken_for_a_bundled_pack(tmp_path):
    pack(tmp_path / "references/bundled")
    pack(tmp_path / "same")
    pack(tmp_path / "other", rows=ROWS + "P,1\n")
    _, same, other = load_material(tmp_path, [tmp_path / "same", tmp_path / "other"]).packs
    assert (len(same.cases), len(other.cases)) == (0, 1)


def rows_of(folder):
    with (folder / "cases.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_a_new_pack_holds_its_data_and_takes_a_figure_for_each_arm(tmp_path):
    folder = fourfold.new_pack(tmp_path)
    row = next(row for row in rows_of(folder) if row["id"] == "adjusted_odds_ratio/wald/1")
    _, *lines = (folder / row["data"]).read_text().splitlines()
    assert "\n".join(["  datalines;", *lines, ";"]) in (folder / "program.sas").read_text()
    (folder / row["data"]).write_text(ROWS + "Q,1\nQ,0\n")
    with (folder / "cases.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, row)
        writer.writeheader()
        writer.writerow(row | {"arguments": json.dumps(ARGUMENTS), "estimate": "9.00000 3.0000000"})
    with pytest.warns(fourfold.FourfoldWarning, match="gives no software"):
        fourfold.import_pack(folder)
    ours = read_pack(folder, key="ours", supplied_by_site=True)
    assert [case.expect["estimate"] for case in ours.cases] == [(9, None), (None, 3)]
    assert len({case.id for case in ours.cases}) == 2
    assert [run_case(case, ours).result.problem for case in ours.cases] == ["", ""]


def test_a_site_can_ask_for_the_gaps_alone(tmp_path):
    assert CliRunner().invoke(main, ["pack", "new", str(tmp_path), "--gaps"]).exit_code == 0
    asked = {f"{row['function']}:{row['method']}" for row in rows_of(tmp_path)}
    assert "adjusted_risk_ratio:modified-poisson" in asked
    assert "proportion:wald" not in asked
    assert 'title1 "proportion/wald/1"' not in (tmp_path / "program.sas").read_text()


def test_ci_says_where_a_model_is_run():
    result = CliRunner().invoke(main, ["ci", "adjusted-odds-ratio", "1/2", "1/3"])
    assert result.exit_code == 2
    assert "fourfold.adjusted_odds_ratio" in result.stderr
    assert "firth-wald" in CliRunner().invoke(main, ["methods", "adjusted-odds-ratio"]).stdout
