"""The validation run fails, and names the cause, when an installation is damaged or a table is wrong.

Each run is filtered, to be quick.
"""

import inspect
import json
import pkgutil
import shutil
import textwrap
from dataclasses import replace

import pytest

from fourfold import _templating
from fourfold._resources import bundled
from fourfold.qualify._checking import CHECKS, run_check
from fourfold.qualify._studies import bundled_studies

FILES = "An installed file is changed, missing or added"
INVENTORY = "The packs or checks differ from the inventory"
CASES = "A reference case failed"
REFERENCES = "_bundled/validation/references"


def failures(installed, only="proportion:wald"):
    run = installed("validate", "--only", only)
    (file,) = installed.home.glob("*/*/results.json")
    record, found = json.loads(file.read_bytes()), {}
    for failure in record["failures"]:
        found[failure["cause"]] = found.get(failure["cause"], "") + failure["detail"] + "\n"
        assert failure["cause"] in run.stdout
        assert failure["cause"] in file.with_name("report.html").read_text("utf-8")
    assert (run.returncode, record["verdict"]) == ((1, "FAIL") if found else (3, "INCOMPLETE"))
    return found


def test_the_variance_factor_dropped_from_mn(installed):
    installed.edit("stats/_methods/_score.py", "MN = Corrections(n_minus_1=True)", "MN = Corrections()")
    found = failures(installed, "risk_difference:mn")
    assert "r-ratesci/native/0005 (risk_difference:mn): lower is" in found[CASES]
    assert "sas-published/" in found[CASES]
    assert "stats/_methods/_score.py is 'changed" in found[FILES]


def test_a_source_file_edited_and_another_added(installed):
    installed.edit("_clock.py", "\n", "\n# edited\n")
    (installed.site / "fourfold" / "extra.py").touch()
    found = failures(installed)
    assert list(found) == [FILES]
    assert "fourfold/_clock.py is 'changed" in found[FILES]
    assert "fourfold/extra.py is 'added'" in found[FILES]


def test_cases_too_loose_to_notice_a_wrong_limit(installed):
    for path in (installed.site / "fourfold" / REFERENCES).glob("*/*.jsonl"):
        cases = map(json.loads, path.read_bytes().splitlines())
        path.write_text("\n".join(json.dumps(case | {"atol": 0.01, "rtol": 0}) for case in cases))
    found = failures(installed)
    assert CASES not in found
    assert "proportion:wald: no passing case notices" in found["A method has no proved link to an outside figure"]


def test_damaged_references_requirements_and_dependencies_are_each_named(installed):
    installed.edit(f"{REFERENCES}/r-ratesci/native.jsonl", '"lower":0.589098283918', '"lower":0.589198283918')
    (installed.site / "fourfold" / REFERENCES / "r-pf/pairs.jsonl").unlink()
    installed.edit("_bundled/validation/requirements/statistics.yaml", "[risk_ratio:mn]", "[risk_ratio:nm]")
    (metadata,) = installed.site.glob("fourfold-*.dist-info/METADATA")
    metadata.write_bytes(metadata.read_bytes().replace(b"Requires-Dist: numpy", b"Requires-Dist: numpy<1,", 1))
    found = failures(installed, "r-ratesci/native/0005")
    assert "r-ratesci/native/0005" in found[CASES]
    assert "r-ratesci/native.jsonl is 'changed" in found[INVENTORY]
    assert "r-pf/pairs.jsonl is 'missing'" in found[INVENTORY]
    assert "r-pf/pairs.jsonl is 'missing'" in found[FILES]
    assert "risk_ratio:mn" in found["A method has no requirement"]
    assert "FF-STAT-026: risk_ratio:nm" in found["A requirement names a method that does not exist"]
    assert "numpy" in found["A dependency is out of range"]


def code(target, old, new):
    """A fault in the source of one function or property."""

    def plant(monkeypatch, _):
        function = pkgutil.resolve_name(f"fourfold.{target}")
        function = getattr(function, "fget", function)
        source, names = textwrap.dedent(inspect.getsource(function)), {}
        assert old in source
        exec(f"from __future__ import annotations\n{source.replace(old, new)}", function.__globals__, names)
        faulty = names[function.__name__]
        monkeypatch.setattr(function, "__code__", getattr(faulty, "fget", faulty).__code__)

    return plant


def wording(name, old, new):
    def plant(monkeypatch, folder):
        file = shutil.copytree(bundled("templates"), folder / "templates") / "wording" / name
        assert old in file.read_text("utf-8")
        file.write_text(file.read_text("utf-8").replace(old, new), "utf-8")
        monkeypatch.setattr(_templating, "bundled", folder.joinpath)

    return plant


# Each fault, the check that it fails, the output to which a study is cut down, and words of the failure.
FAULTS = {
    "lower is better, from the wrong limit": (
        code("analysis._estimates:CellEstimates.put_margin_decisions", 'values["upper"]', 'values["lower"]'),
        *("study/awkward/results", "failure", "decision"),
    ),
    "level ignored": (
        code("analysis.outputs._base:Output.own_level", "self.level", "None"),
        *("study/awkward/results", "pain-by-rule-responder", "99% CI"),
    ),
    "weighting ignored": (
        code("analysis._compare:Compare.options", "in self.option_keys", "in self.option_keys if name != 'weighting'"),
        *("study/awkward/results", "failure", "estimate"),
    ),
    "per ignored": (
        code("analysis.outputs._rates:Rates._put_rates", '"rate"], self.per', '"rate"], 100'),
        *("study/awkward/results", "rates", "estimate"),
    ),
    "an output's where ignored": (
        code("analysis.outputs._base:RecordsOutput.selection", ", *self.where)", ",)"),
        *("study/awkward/results", "rates", "Events"),
    ),
    "the first arm as the control": (
        code("analysis._columns:compared_pairs", "find_column(study, columns, block, name)\n", "block[0]\n"),
        *("study/awkward/results", "failure", "Control"),
    ),
    "a footnote names the wrong test": (
        wording("phrases.txt.j2", "the two-sided {{ method.label }} test", "the two-sided Fisher's exact test"),
        *("study/study/texts", "responder", "Haenszel"),
    ),
    "QC ignores p-values": (
        code(
            "qc.judge._cells:CellJudge.statistic",
            'if outcome == "same":',
            "if outcome == 'same' or ours.statistic == 'p_value':",
        ),
        *("qc_verdict/each-statistic", "", "0.1574"),
    ),
    "QC ignores signs": (
        code("qc._numbers:agreement", "theirs.casefold() == ours.casefold()", "theirs.lstrip('-') == ours.lstrip('-')"),
        *("qc_verdict/each-statistic", "", "-50.0"),
    ),
    "QC ignores titles": (
        code("qc.judge._titles:check_titles", "len(shell.table.titles) < 3", "True"),
        *("qc_verdict/titles", "", "Week 9"),
    ),
    "two doses' comparisons exchanged in the layout": (
        code(
            "tables._fill:fill_table",
            "cells[cell.row][cell.column] =",
            "cells[cell.row][{3: 4, 4: 3}.get(cell.column, cell.column)] =",
        ),
        *("study/study/tables", "ae-overview", "Examplimab 100 mg"),
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_in_reporting_or_qc_fails_a_named_check(fault, monkeypatch, tmp_path):
    plant, name, output, words = FAULTS[fault]

    def problem(folder):
        studies = (each for each in bundled_studies(bundled("validation"), folder) if name.startswith(each.name))
        checks = [*CHECKS, *(check for each in studies for check in replace(each, only=(output,)).checks())]
        return run_check(next(check for check in checks if check.name == name)).problem

    assert problem(tmp_path / "sound") == ""
    plant(monkeypatch, tmp_path)
    found = problem(tmp_path / "faulty")
    assert words in found
    assert "it ended in" not in found
