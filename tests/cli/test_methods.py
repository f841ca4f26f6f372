import csv
import io
import json

from click.testing import CliRunner

import fourfold
from fourfold.cli import main


def run(*words):
    return CliRunner().invoke(main, ["methods", *words], catch_exceptions=False)


def test_the_overview_has_a_line_for_each_method():
    lines = [" ".join(line.split()) for line in run().stdout.splitlines() if line.startswith("  ")]
    assert len(lines) == len(fourfold.methods())
    assert "mn any null Miettinen & Nurminen 1985 PROC FREQ: RISKDIFF(CL=MN)" in lines


def test_one_function_is_listed_in_full():
    text = run("clustered-risk-ratio").stdout
    assert "Williams DA (1982), Applied Statistics" in text
    assert "PF::RRor(tauWt(fit))" in text
    assert "chan-zhang" not in text


def test_a_method_heads_its_lines_as_in_the_first_release():
    lines = [" ".join(line.split()) for line in run("risk-difference").stdout.splitlines()]
    assert {"mn: Miettinen–Nurminen", "in reports risk_difference:mn"} <= set(lines)


def test_csv_and_json_hold_the_registry():
    expected = [(m.function, m.name, str(m.origin), m.sas or "") for m in fourfold.methods()]
    rows = csv.DictReader(io.StringIO(run("--format", "csv").stdout))
    for records in (rows, json.loads(run("--format", "json").stdout)["methods"]):
        assert [(r["function"], r["method"], r["origin"], r["sas"] or "") for r in records] == expected


def test_an_unknown_function_gets_the_nearest_name():
    outcome = run("odds_ration")
    assert outcome.exit_code == 2
    assert "Choose one of: odds-ratio" in outcome.stderr
