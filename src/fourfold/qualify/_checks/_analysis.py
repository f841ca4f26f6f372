"""Denominators, missing data and counting, on the sample study of nine subjects."""

import math
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import STUDY_FILE, dataset, printed, refusal, sample, values
from fourfold.qualify._checks._statistics import Z
from fourfold.reporting import check, report


def _printed(output: Any, **changes: Any) -> list[list[str]]:
    return printed(report(sample(output, **changes))["t"])


@verifies("FF-ANA-001")
def study_file(folder: Path) -> Iterator[Seen]:
    """A misspelt key is refused with its line, and so is a study without a method or a missing-data rule."""
    text, file = STUDY_FILE.read_text("utf-8"), folder / "study.yaml"
    mistakes = {
        "interval: wilson": ("intreval: wilson", "interval"),
        ", method: wald": ("", "method"),
        ", missing: non-responder": ("", "missing"),
    }
    for right, (wrong, key) in mistakes.items():
        file.write_text(text.replace(right, wrong), "utf-8")
        line = text.count("\n", 0, text.index(right)) + 1
        yield refusal(f"a study file without its {key}", partial(check, file), f"line {line}", key)


@verifies("FF-ANA-002")
def denominators(_: Path) -> Iterator[Seen]:
    """Big N and the arm come from the population, and a subject with two events counts once."""
    output = {"type": "counts", "events": "any", "total": True, "rows": {"Rash": "TERM = 'Rash'", "Gut": "SOC = 'Gut'"}}
    # S01 has two rashes. S04 has one, and changes arms. S05 and the untreated S08 have nausea.
    expected = {
        "itt": ([4.0, 4.0, 8.0], [["Rash", "2 (50.0)", "0", "2 (25.0)"], ["Gut", "0", "2 (50.0)", "2 (25.0)"]]),
        "safety": (
            [3.0, 4.0, 7.0],
            [["Rash", "1 (33.3)", "1 (25.0)", "2 (28.6)"], ["Gut", "0", "1 (25.0)", "1 (14.3)"]],
        ),
    }
    for population, (sizes, rows) in expected.items():
        made = report(sample(output, population=population))
        yield Seen(f"Big N in the population {population}", sizes, values(made, "big_n"))
        yield Seen(f"The table of the population {population}", rows, printed(made["t"]))


@verifies("FF-ANA-003")
def missing_outcomes(_: Path) -> Iterator[Seen]:
    """S04 has no record and S08 no score. Each rule treats both alike."""
    expected = {
        "non-responder": ("4", "1 (25.0)", "3 (75.0)"),
        "responder": ("4", "2 (50.0)", "4 (100)"),
        "exclude": ("3", "1 (33.3)", "3 (100)"),
    }
    for rule, (size, *responders) in expected.items():
        rows = [
            ["Subjects in the analysis", size, size],
            ["Missing outcome", "1", "1"],
            ["Response, n (%)", *responders],
        ]
        yield Seen(f"The table under the rule {rule}", rows, _printed("responder", missing=rule)[:3])
    yield refusal("the rule error", lambda: _printed("responder", missing="error"), "S04", "S08")


@verifies("FF-ANA-004")
def bad_records(_: Path) -> Iterator[Seen]:
    """Records that would be lost or counted twice stop the run, which names their subject."""
    subjects, scores, events = dataset("adsl"), dataset("adeff"), dataset("adae")
    stratified = sample("responder", compare={"measure": "risk_difference", "method": "mn", "strata": ["SEX"]})
    faults = {
        "a repeated subject": (sample("demographics"), {"adsl": pd.concat([subjects, subjects[1:2]])}, "S02"),
        "two records of an endpoint": (sample("responder"), {"adeff": pd.concat([scores, scores[3:4]])}, "S03"),
        "an event of an unknown subject": (sample("terms"), {"adae": events.replace("S06", "S66")}, "S66"),
        "a missing stratum": (stratified, {}, "S04"),
    }
    for what, (study, frames, subject) in faults.items():
        yield refusal(what, partial(report, study, data=frames), subject)


@verifies("FF-ANA-005")
def summaries(_: Path) -> Iterator[Seen]:
    """The ages are 10, 20, 30, 80 and 40, 50, 90. R's default would give the first quartiles as 17.5 and 45."""
    expected = [
        ["n", "4", "3"],
        ["Mean (SD)", "35.0 (31.09)", "60.0 (26.46)"],  # √(2900/3) and √(1400/2)
        ["Median", "25.0", "50.0"],
        ["Q1, Q3", "15.0, 55.0", "40.0, 90.0"],
        ["Min, Max", "10, 80", "40, 90"],
        ["Female", "2 (50.0)", "2 (50.0)"],
        ["Male", "1 (25.0)", "2 (50.0)"],
        ["Missing", "1 (25.0)", "0"],
    ]
    yield Seen("The demographics", expected, _printed("demographics"))


@verifies("FF-ANA-006")
def comparisons(_: Path) -> Iterator[Seen]:
    """Active's 3/4 against Placebo's 1/4 has a Wald lower limit of -10.011 points, which prints as -10.0."""
    error = math.sqrt(2 * 0.75 * 0.25 / 4)
    for margin, decision in ((-0.1, 0.0), (-0.1002, 1.0)):
        compare = {"measure": "risk_difference", "method": "wald", "margin": margin, "better": "higher"}
        made = report(sample("responder", compare=compare))
        p_value = math.erfc((0.5 - margin) / error / math.sqrt(2)) / 2
        yield Seen("The difference", [50.0], values(made, "estimate"))
        yield Seen("Its lower limit", 100 * (0.5 - Z * error), values(made, "lower")[-1])
        yield Seen(f"The one-sided p-value at the margin {margin}", [p_value], values(made, "p_greater"))
        yield Seen(f"The decision at the margin {margin}", [decision], values(made, "decision"))
    for measure, estimate in (("risk_ratio", 3.0), ("odds_ratio", 9.0)):
        made = report(sample("responder", compare={"measure": measure, "method": "mn"}))
        yield Seen(f"The {measure}", [estimate], values(made, "estimate"))


@verifies("FF-ANA-007")
def adverse_events(_: Path) -> Iterator[Seen]:
    """A class counts subjects, and not the sum of its terms. A subject counts at the worst grade alone."""
    first, skin, itch, rash, gut, nausea = (
        ["Subjects with any event", "1 (33.3)", "4 (100)"],
        ["Skin", "1 (33.3)", "3 (75.0)"],
        ["Itch", "0", "3 (75.0)"],
        ["Rash", "1 (33.3)", "1 (25.0)"],
        ["Gut", "0", "1 (25.0)"],
        ["Nausea", "0", "1 (25.0)"],
    )
    yield Seen("The table by frequency", [first, skin, itch, rash, gut, nausea], _printed("terms"))
    yield Seen("The table by name", [first, gut, nausea, skin, itch, rash], _printed("terms", sort="alphabetical"))
    yield Seen("The table from 50%", [first, skin, itch], _printed("terms", min_percent=50))
    worst = {"type": "counts", "events": "any", "population": "safety", "rows": {"Any": {"worst": "SEV"}}}
    expected = [["Any", "1 (33.3)", "4 (100)"], ["Mild", "0", "3 (75.0)"], ["Severe", "1 (33.3)", "1 (25.0)"]]
    yield Seen("The table by worst grade", expected, _printed(worst))


@verifies("FF-ANA-008")
def rates(_: Path) -> Iterator[Seen]:
    """Time at risk ends at a subject's first event, but an event rate takes the whole exposure of one and two years."""
    output = {"type": "rates", "population": "safety", "events": "any", "exposure": "DAYS", "interval": "exact"}
    expected = {
        "subjects": ([1, 4], [(10 + 200 + 65.25) / 365.25, (5 + 50 + 20 + 100) / 365.25]),
        "events": ([2, 5], [1.0, 2.0]),
    }
    for count, (events, years) in expected.items():
        made = report(sample(output, count=count, rows={"Any": "all"}))
        per_hundred = [100 * x / t for x, t in zip(events, years, strict=True)]
        yield Seen(f"The person-years of {count}", years, values(made, "person_years"))
        yield Seen(f"The rates of {count}", per_hundred, values(made, "estimate"))
