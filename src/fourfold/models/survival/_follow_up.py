"""The columns that every time-to-event function reads, and the checks of times that are given as arguments."""

from typing import Any

import numpy as np

from fourfold.models._subjects import Ints, Subjects
from fourfold.stats import Bools, ColumnKind, Contrast, Floats, Function, require


def time_to_event_function(name: str, contrast: Contrast, measure: str, **columns: ColumnKind) -> Function:
    """A function of the catalogue that reads `time`, `censored` and these other columns."""
    return Function(
        name,
        contrast,
        "two-arms" if "arm" in columns else "one-arm",
        measure=measure,
        endpoint="time-to-event",
        takes="subjects",
        columns={"time": "non-negative", "censored": "count", **columns},
    )


def follow_up(subjects: Subjects) -> tuple[Floats, Bools]:
    """Each subject's time, and whether it ended in an event."""
    return subjects.numbers["time"], subjects.numbers["censored"] == 0


def stratum_codes(subjects: Subjects) -> Ints:
    strata = subjects.classes.get("strata")
    return np.zeros(subjects.n, np.intp) if strata is None else strata.codes


def arm_counts(subjects: Subjects) -> dict[str, Any]:
    """The first fields of `by_arm`: the arms, their subjects and their events."""
    arm, (_, event) = subjects.arm, follow_up(subjects)
    return {"arm": arm.levels, "n": arm.sizes, "events": np.bincount(arm.codes[event], minlength=len(arm))}


def checked_times(at: Floats) -> Floats:
    require((at >= 0) & (at < np.inf), "at must be a finite time, 0 or more", "Give it in the unit of time.", at=at)
    return at
