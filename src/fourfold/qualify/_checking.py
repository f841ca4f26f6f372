"""Checks: plain functions, marked with their requirements, that say what they expected and what they saw."""

import math
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fourfold.qualify._comparator import agrees
from fourfold.qualify._record import CheckResult, Observation, Stage
from fourfold.qualify._trial import crash, kept_warnings

_MOST_SHOWN = 5


@dataclass(frozen=True)
class Seen:
    """Numbers agree within `tolerance` × max(1, |expected|). All else must be equal."""

    what: str
    expected: Any
    actual: Any
    tolerance: float = 1e-9

    @property
    def passed(self) -> bool:
        return _same(self.expected, self.actual, self.tolerance)


Observe = Callable[[Path], Iterable[Seen]]


@dataclass(frozen=True, kw_only=True)
class Check:
    """`observe` is given an empty folder to work in."""

    name: str
    stage: Stage
    purpose: str
    requirements: tuple[str, ...]
    observe: Observe


CHECKS: list[Check] = []


def verifies(*requirements: str) -> Callable[[Observe], Observe]:
    """Register an OQ check. Its docstring is its purpose in the report."""

    def register(observe: Observe) -> Observe:
        name = f"{observe.__module__.rpartition('._')[2]}/{observe.__name__.replace('_', '-')}"
        purpose = " ".join((observe.__doc__ or "").split())
        CHECKS.append(Check(name=name, stage="OQ", purpose=purpose, requirements=requirements, observe=observe))
        return observe

    return register


def run_check(check: Check) -> CheckResult:
    observations: list[Observation] = []
    problems = []
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, kept_warnings() as warned:
        try:
            observations.extend(map(_observation, check.observe(Path(folder))))
        except Exception as error:  # a crash fails the check, and the run goes on
            problems.append(crash(error))
    wrong = [each for each in observations if not each.passed]
    problems += [
        f"{each.what} is {each.actual:.300}, and {each.expected:.300} is expected" for each in wrong[:_MOST_SHOWN]
    ]
    if len(wrong) > _MOST_SHOWN:
        problems.append(f"{len(wrong) - _MOST_SHOWN} more differ")
    return CheckResult(
        name=check.name,
        stage=check.stage,
        purpose=check.purpose,
        requirements=check.requirements,
        observations=tuple(observations),
        warnings=tuple(warned),
        problem="; ".join(problems) or ("" if observations else "it compares nothing"),
    )


def _observation(seen: Seen) -> Observation:
    return Observation(what=seen.what, expected=repr(seen.expected), actual=repr(seen.actual), passed=seen.passed)


def _same(expected: Any, actual: Any, tolerance: float) -> bool:
    if isinstance(expected, list | tuple) and isinstance(actual, list | tuple):
        pairs = zip(expected, actual, strict=False)
        return len(expected) == len(actual) and all(_same(*pair, tolerance) for pair in pairs)
    if isinstance(expected, float) and isinstance(actual, int | float):
        return agrees(actual, expected, tolerance * max(1.0, abs(expected)) if math.isfinite(expected) else 0.0, 0.0)
    return bool(expected == actual)
