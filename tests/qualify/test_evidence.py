"""What the run says of its evidence. tests/release runs every case and check, once, from the wheel."""

import itertools
from collections import Counter

import pytest

from fourfold._resources import bundled
from fourfold.qualify._checking import Check, Seen, run_check
from fourfold.qualify._coverage import outcome
from fourfold.qualify._inventory import inventory_check
from fourfold.qualify._material import load_material
from fourfold.qualify._matrix import matrix_rows
from fourfold.qualify._probe import registry_wrapped
from fourfold.qualify._record import Caveat, Evidence
from fourfold.qualify._risk import GRADES, RiskFactors
from fourfold.qualify._summary import standing
from fourfold.qualify._trial import run_case

ROOT = bundled("validation")


@pytest.fixture(scope="module")
def material():
    return load_material(ROOT)


@pytest.fixture(scope="module")
def cases(material):
    return {case.id: (case, pack) for pack in material.packs for case in pack.cases}


def test_the_registers_and_the_inventory_are_sound(material):
    assert material.failures == ()
    assert run_check(inventory_check(material)).problem == ""


def test_a_requirement_names_only_studies_that_run(material):
    named = {name for each in material.requirements for name in each.studies}
    assert named
    assert named <= {path.parent.name for path in ROOT.glob("study/reference/*/expected.csv")}


@pytest.mark.parametrize(
    ("id", "expected"),
    [
        ("r-classic/proportion/blaker/001", "outside"),
        ("r-programs/minimum-risk/007", "own-code"),
        ("r-classic/common_risk_ratio/logit/003", "derived"),
        ("r-classic/proportion/logit/003", "deviation"),
        ("r-categorical/table_test/raises/001", "refusal"),
    ],
)
def test_only_a_figure_of_r_or_sas_counts_as_outside(cases, id, expected):
    assert standing(run_case(*cases[id]).result) == expected


def test_each_case_that_cites_opensas_or_our_own_r_code_says_so(cases):
    for case, pack in cases.values():
        if "opensas" in case.source:
            assert pack.caveat(case) is Caveat.OPENSAS, case.id
        if "our own R" in case.source.replace("Our", "our"):
            assert pack.caveat(case) is Caveat.OWN_CODE, case.id


def test_each_case_with_a_figure_of_r_has_its_call(cases):
    def has_figure(case, pack):
        return not case.deviation and not all(pack.is_derived(case, path) for path in case.expect or ())

    of_r = [each for each in cases.values() if each[1].evidence(each[0]) is Evidence.R and has_figure(*each)]
    assert len(of_r) > 4000
    assert [case.id for case, pack in of_r if not pack.calls.r_call(case)] == []


@pytest.mark.parametrize(
    ("id", "call"),
    [
        (
            "r-classic/association_test/chi-square/001",
            "x1 <- 36; n1 <- 154; x2 <- 12; n2 <- 77\n"
            "chisq.test(matrix(c(x1, x2, n1 - x1, n2 - x2), 2), correct = FALSE)",
        ),
        (
            "r-cicalc/manual/0004",
            "cicalc::ci_prop_diff_wald(x = cicalc::expand(x = c(9, 3), n = c(10, 10)), "
            'by = rep(c("treat", "control"), c(10, 10)))',
        ),
        (
            "r-continuous/location_test/anova/001",
            'data <- read.csv("data/trial.csv", na.strings = "")\nanova(lm(CHG ~ factor(ARM), data))',
        ),
    ],
)
def test_an_r_call_holds_the_cases_own_input(cases, id, call):
    case, pack = cases[id]
    assert pack.calls.r_call(case) == call


@pytest.mark.parametrize(("fields", "result"), [(["p_value"], "met"), ([], "no evidence")])
def test_a_method_with_a_test_is_not_met_by_its_limits_alone(material, cases, fields, result):
    case, pack = cases["r-classic/proportion/blaker/001"]
    case = case.model_copy(update={"expect": {name: case.expect[name] for name in ["lower", "upper", *fields]}})
    (requirement,) = (each for each in material.requirements if "proportion:blaker" in each.methods)
    with registry_wrapped():
        rows = {row.name: row for row in matrix_rows([run_case(case, pack)], [requirement], requirement.methods)}
    assert rows["proportion:blaker"].linked
    assert outcome(requirement, rows, [], whole=True).result == result


def test_risk_follows_the_rule_that_the_report_states():
    graded = {
        grades: RiskFactors(severity=grades[0], likelihood=grades[1], detectability=grades[2]).risk
        for grades in itertools.product(GRADES, repeat=3)
    }
    high = {("high", "high", "low"), ("high", "medium", "low"), ("high", "high", "medium")}
    assert {grades for grades, risk in graded.items() if risk == "high"} == high
    assert (graded["medium", "low", "medium"], graded["high", "low", "medium"]) == ("low", "medium")


def test_every_requirement_is_graded_and_the_grades_discriminate(material):
    assert [each.id for each in material.requirements if not each.factors] == []
    risks = Counter(each.risk for each in material.requirements)
    assert all(0.05 < risks[grade] / risks.total() < 0.6 for grade in GRADES)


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
