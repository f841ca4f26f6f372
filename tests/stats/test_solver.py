import numpy as np
import pytest

from fourfold.stats._solver import find_root


@pytest.fixture(autouse=True)
def as_the_methods_run():
    with np.errstate(all="ignore"):
        yield


def solve(f, low, high, **options):
    return find_root(lambda x, rows: f(x), np.array([low], float), np.array([high], float), **options)[0]


def test_each_problem_gets_its_own_root_to_a_relative_error():
    cubes = np.geomspace(1e-27, 1e27, 40)
    roots = find_root(lambda x, rows: x**3 - cubes[rows], np.zeros(40), np.full(40, 1e10))
    assert roots == pytest.approx(np.cbrt(cubes), rel=2e-12, abs=0)


def test_the_ends_may_come_in_either_order():
    assert solve(np.cos, 3, 0) == pytest.approx(np.pi / 2, rel=1e-12)


def test_a_jump_to_infinity_is_a_root():
    assert solve(lambda x: np.where(x < 0.3, 1.0, -np.inf), 0, 1) == pytest.approx(0.3, rel=2e-12)


def test_a_root_at_an_end_is_that_end():
    assert solve(lambda x: x - 2, 2, 5) == 2
    assert solve(lambda x: x - 5, 2, 5) == 5


def test_a_failure_is_nan_and_never_a_plausible_number():
    assert np.isnan(solve(lambda x: x + 1, 0, 1))
    assert np.isnan(solve(lambda x: np.where(np.abs(x - 0.5) < 0.4, np.nan, x - 0.5), 0, 1))
    assert np.isnan(solve(lambda x: np.where(x > 0, 1.0, -1.0), -1, 2, atol=0.0))


def test_a_smooth_function_takes_few_evaluations():
    calls = []
    assert solve(lambda x: calls.append(x) or np.exp(x) - 2, 0, 1) == pytest.approx(np.log(2), rel=1e-12)
    assert len(calls) <= 10
