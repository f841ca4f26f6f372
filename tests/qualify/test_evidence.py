"""pytest runs the same reference cases and checks as `fourfold validate`."""

import pytest

from fourfold._resources import bundled
from fourfold.qualify._checking import CHECKS, Check, Seen, run_check
from fourfold.qualify._inventory import inventory_check
from fourfold.qualify._material import load_material
from fourfold.qualify._studies import bundled_studies
from fourfold.qualify._trial import run_case

ROOT = bundled("validation")
FILES = sorted(ROOT.glob("references/*/*.jsonl"))


@pytest.fixture(scope="module")
def material():
    return load_material(ROOT)


@pytest.mark.parametrize("file", FILES, ids=lambda file: f"{file.parent.name}/{file.stem}")
def test_the_reference_cases(material, file):
    (pack,) = (pack for pack in material.packs if pack.folder == file.parent)
    cases = [case for case, place in zip(pack.cases, pack.places, strict=True) if place.startswith(f"{file},")]
    assert len(cases) == len(file.read_bytes().splitlines())
    results = (run_case(case, pack).result for case in cases)
    assert {result.id: result.problem for result in results if not result.passed} == {}


@pytest.mark.parametrize("check", CHECKS, ids=lambda check: check.name)
def test_the_checks(check):
    assert run_check(check).problem == ""


def test_the_synthetic_study_gives_what_the_r_program_gave(tmp_path):
    (study,) = (each for each in bundled_studies(ROOT, tmp_path) if each.name == "study/study")
    against_r = study.checks()[0]
    result = run_check(against_r)
    assert result.problem == ""
    assert len(result.observations) > 1500


def test_the_registers_and_the_inventory_are_sound(material):
    assert material.failures == ()
    assert run_check(inventory_check(material)).problem == ""


@pytest.mark.parametrize(
    ("observe", "problem"),
    [
        (lambda _: [], "it compares nothing"),
        (lambda _: [Seen("The count", 1, 2)], "The count is 2, and 1 is expected"),
        (lambda _: [Seen("The limit", 1.0, float("nan"))], "The limit is nan"),
        (lambda _: [Seen("The list", [1, 2], [1])], "The list is [1]"),
        (lambda _: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_check_can_fail(observe, problem):
    assert problem in run_check(Check(name="a/b", stage="OQ", purpose="", requirements=(), observe=observe)).problem
