"""The validation run fails, and names the cause, when an installation is damaged. Each run is filtered, to be quick."""

import json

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


def test_nothing_fails_without_damage(installed):
    assert failures(installed, "risk_difference:mn") == {}


def test_the_variance_factor_dropped_from_mn(installed):
    installed.edit("stats/_methods/_score.py", "MN = Corrections(n_minus_1=True)", "MN = Corrections()")
    found = failures(installed, "risk_difference:mn")
    assert "r-ratesci/native/0005 (risk_difference:mn): lower is" in found[CASES]
    assert "sas-published/" in found[CASES]
    assert "stats/_methods/_score.py is 'changed" in found[FILES]


def test_a_reference_figure_changed(installed):
    installed.edit(f"{REFERENCES}/r-ratesci/native.jsonl", '"lower":0.589098283918', '"lower":0.589198283918')
    found = failures(installed, "r-ratesci/native/0005")
    assert "r-ratesci/native/0005" in found[CASES]
    assert "r-ratesci/native.jsonl is 'changed" in found[INVENTORY]


def test_a_pack_file_removed(installed):
    (installed.site / "fourfold" / REFERENCES / "r-pf/pairs.jsonl").unlink()
    found = failures(installed)
    assert "r-pf/pairs.jsonl is 'missing'" in found[INVENTORY]
    assert "r-pf/pairs.jsonl is 'missing'" in found[FILES]


def test_a_source_file_edited_and_another_added(installed):
    installed.edit("_clock.py", "\n", "\n# edited\n")
    (installed.site / "fourfold" / "extra.py").touch()
    found = failures(installed)
    assert list(found) == [FILES]
    assert "fourfold/_clock.py is 'changed" in found[FILES]
    assert "fourfold/extra.py is 'added'" in found[FILES]


def test_a_method_without_a_requirement(installed):
    installed.edit("_bundled/validation/requirements/statistics.yaml", "[risk_difference:mn]", "[risk_difference/nm]")
    found = failures(installed)
    assert "risk_difference:mn" in found["A method has no requirement"]
    assert "FF-STAT-021: risk_difference/nm" in found["A requirement names a method that does not exist"]


def test_cases_too_loose_to_notice_a_wrong_limit(installed):
    for path in (installed.site / "fourfold" / REFERENCES).glob("*/*.jsonl"):
        cases = map(json.loads, path.read_bytes().splitlines())
        path.write_text("\n".join(json.dumps(case | {"atol": 0.01, "rtol": 0}) for case in cases))
    found = failures(installed)
    assert CASES not in found
    assert "proportion:wald: no passing case notices" in found["A method has no proved link to an outside figure"]


def test_a_dependency_out_of_range(installed):
    (metadata,) = installed.site.glob("fourfold-*.dist-info/METADATA")
    metadata.write_bytes(metadata.read_bytes().replace(b"Requires-Dist: numpy", b"Requires-Dist: numpy<1,", 1))
    assert "numpy" in failures(installed)["A dependency is out of range"]
