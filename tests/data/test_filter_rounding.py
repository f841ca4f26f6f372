import math
import random
from fractions import Fraction

import numpy as np
import pytest
from support.datasets import read

from fourfold import InputError
from fourfold.data import parse_filter

pytestmark = pytest.mark.filterwarnings("error::fourfold.FourfoldWarning")

ABOVE, BELOW = -74.99999999999999, -75.00000000000001
FALLS = read({"X": [ABOVE, -75, BELOW, -74.9999, -80, None]})


def selected(text, dataset):
    return np.flatnonzero(parse_filter(text).evaluate(dataset.column, len(dataset)).true).tolist()


def misses(text, dataset):
    return parse_filter(text).near_misses(dataset.column, len(dataset))


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [
        (2.675, "0.01", "2.68"),
        (-2.675, ".01", "-2.68"),
        (23 / 80 * 100, "0.1", "28.8"),
        (0.1 + 0.2, "0.1", "0.3"),
        (-0.04, "0.1", "0"),
        (12.5, "5", "15"),
        (0.374, "0.25", "0.25"),
        (ABOVE, "1e-9", "-75"),
        (1e300, "1e-300", "1e300"),
    ],
)
def test_round_gives_the_nearest_multiple_and_halves_go_away_from_zero(value, unit, expected):
    assert selected(f"round(X, {unit}) = {expected}", read({"X": [value, 1e9]})) == [0]


def test_the_unit_is_one_by_default_and_a_variable_may_be_called_round():
    dataset = read({"ROUND": [0.5, 1.49, 1.5, -0.5]})
    assert selected("ROUND(round) = 1", dataset) == [0, 1]
    assert selected("round in (1.5)", dataset) == [2]


def test_rounded_changes_agree_with_exact_fractions():
    pairs = [(base, value) for base in range(4, 400, 4) for value in (base // 4 - 1, base // 4, base // 4 + 1)]
    dataset = read({"PCHG": [(value / 10 - base / 10) / (base / 10) * 100 for base, value in pairs]})
    exact = [i for i, (base, value) in enumerate(pairs) if Fraction(value - base, base) <= Fraction(-3, 4)]
    (miss,) = misses("PCHG <= -75", dataset)
    assert sorted([*selected("PCHG <= -75", dataset), *np.flatnonzero(miss.rows)]) == exact
    assert selected(miss.fix, dataset) == exact


@pytest.mark.parametrize(
    ("test", "rows"),
    [
        ("<= -75", [0]),
        ("gt -75", [0]),
        ("< -75", [2]),
        (">= -75", [2]),
        ("= -75", [0, 2]),
        ("ne -75", [0, 2]),
        ("in (1, -75, -75.0)", [0, 2]),
        ("not in (-75)", [0, 2]),
        ("between -75 and 0", [2]),
        ("not between -90 and -75", [0]),
    ],
)
def test_each_operator_reports_the_records_that_the_error_decides(test, rows):
    (miss,) = misses(f"(x {test})", FALLS)
    assert (np.flatnonzero(miss.rows).tolist(), miss.fix) == (rows, f"round(X, 1e-9) {test}")
    assert sorted(set(selected(miss.fix, FALLS)) ^ set(selected(f"X {test}", FALLS))) == rows
    assert not misses(miss.fix, FALLS)


def test_the_message_names_the_variable_the_subjects_and_the_fix():
    assert misses("X <= -75", FALLS)[0].message(["S-1", "S-2", "S-1"]) == (
        "X is within rounding error of -75, as in -74.99999999999999, for 2 subjects: S-1, S-2. It was compared as "
        "stored, and that decided the filter. To take it as -75, write `round(X, 1e-9) <= -75`."
    )


def test_a_record_that_the_rest_of_the_filter_decides_is_no_near_miss():
    dataset = read({"X": [ABOVE] * 2, "Y": [ABOVE, 0], "FL": ["Y", "N"]})

    def found(text):
        return [(miss.variable, miss.rows.tolist()) for miss in misses(text, dataset)]

    assert found("X <= -75 and FL = 'Y'") == [("X", [True, False])]
    assert found("X <= -75 or FL = 'Y'") == [("X", [False, True])]
    assert found("X <= -75 and Y <= -75") == [("X", [True, False]), ("Y", [True, False])]
    assert found("X <= -75 or X > -75") == found("X <= -75 and FL = 'never'") == found("all") == []


@pytest.mark.parametrize(
    ("values", "test"),
    [([1e-12, 2e-9], "> 0"), ([1e15 + 2], "= 1e15"), ([0.0499999], ">= 0.05"), ([1.0001e-12], "> 1e-12")],
)
def test_a_real_difference_is_no_near_miss(values, test):
    assert not misses(f"X {test}", read({"X": values}))


def test_the_fix_works_at_every_size():
    draw = random.Random(1)
    for cutoff in [0.0, 1 / 3, *(round(draw.uniform(-9, 9), 2) * 10.0**power for power in range(-12, 10))]:
        dataset = read({"X": [math.nextafter(cutoff, math.inf) if cutoff else 0.1 + 0.2 - 0.3]})
        (miss,) = misses(f"X = {cutoff!r}", dataset)
        assert selected(miss.fix, dataset) == [0], miss.fix


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("round(X, 0) = 1", "a unit above zero"),
        ("round(X, -1) = 1", "a unit above zero"),
        ("round(X, Y) = 1", "a unit above zero"),
        ("round(X, 1 = 1", r"expected `\)`"),
        ("round(1.5) = 1", "expected a variable"),
        ("round(X) = 'a'", "round gives a number"),
        ("round(X) contains 'a'", "round gives a number"),
        ("round(", "expected a variable"),
    ],
)
def test_a_mistake_in_round_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_filter(text)
