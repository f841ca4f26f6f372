"""Two results files are joined on their key."""

import math
from dataclasses import replace

import pytest
from support.production import brief

from fourfold.qc import compare
from fourfold.qc.judge._keyed import values_agree
from fourfold.results import Result, Results, result_files


def result(line, row, arm, statistic, value, **more):
    details = {"output": "t", "population": "itt", "group": "", "text": f"{value:.1f}", **more}
    return Result(line=line, row=row, arm=arm, statistic=statistic, value=value, **details)


OURS = [
    *(result(0, "", arm, "big_n", 10) for arm in "AB"),
    *(
        result(line, row, arm, statistic, 10 * line + shift + 0.25 * (statistic == "pct"))
        for line, row in enumerate("xyz", start=1)
        for shift, arm in enumerate("AB")
        for statistic in ("n", "pct")
    ),
]


@pytest.fixture
def against(tmp_path):
    def run(theirs, ours=OURS):
        for name, rows in (("ours.csv", ours), ("theirs.csv", theirs)):
            (tmp_path / name).write_bytes(result_files(Results(tuple(rows), None))["results.csv"])
        return compare(tmp_path / "ours.csv", tmp_path / "theirs.csv", out=tmp_path / "qc")

    return run


@pytest.mark.parametrize(
    ("theirs", "ours", "agree"),
    [
        (math.nan, 1, False),
        (1, math.nan, False),
        (math.nan, math.nan, True),
        (None, math.nan, False),
        (None, 0, False),
        (math.inf, math.inf, True),
        (math.inf, -math.inf, False),
        (1e300, math.inf, False),
        (1000.00009, 1000, True),
        (1000.00011, 1000, False),
        (2e-7, 0, False),
    ],
)
def test_values(theirs, ours, agree):
    assert values_agree(theirs, ours) == agree


def test_the_order_of_the_file_means_nothing(against):
    comparison = against(OURS[::-1])
    assert (comparison.passed, comparison.compared, comparison.total) == (True, 14, 14)


@pytest.mark.parametrize(
    "change",
    [{"value": 31.25001}, {"text": "31.3"}, {"method": "m"}, {"level": 0.9}, {"null": 0.0}, {"population": "pp"}],
)
def test_every_column_counts(against, change):
    [finding] = against([*OURS[:-1], replace(OURS[-1], **change)]).findings
    assert (finding.finding, finding._key) == ("value", OURS[-1].key)


def test_a_row_a_column_or_a_statistic_on_one_side_only(against):
    without_row = [replace(row, line=min(row.line, 2)) for row in OURS if row.row != "y"]
    without_column = [row for row in OURS if row.arm != "B"]
    assert brief(against(without_row)) == ["missing-row||y||||"]
    assert brief(against(OURS, without_row)) == ["extra-row||y||||"]
    assert brief(against(without_column)) == ["missing-column|||B|||"]
    assert brief(against(OURS, without_column)) == ["extra-column|||B|||"]
    assert brief(against(OURS[:-1])) == ["value||z|B|pct||31.2"]
    assert brief(against(OURS, OURS[:-1])) == ["value||z|B|pct|31.2|"]


def test_rows_on_other_lines(against):
    moved = [replace(row, line=row.line and 4 - row.line) for row in OURS]
    assert brief(against(moved)) == ["order||x|||line 3|line 1"]


def test_comparing_nothing_is_not_a_pass(against):
    assert not against([replace(row, output="other") for row in OURS]).passed
    assert not against([]).passed
    assert not against([], []).passed


def test_a_repeated_key_is_unread(against):
    [finding] = against([*OURS, OURS[-1]]).findings
    assert finding.finding == "unread"
    assert "theirs.csv, line 16" in finding.note


def test_exchanged_arms_are_named(against):
    comparison = against([replace(row, arm="AB"[row.arm == "A"]) for row in OURS])
    assert {finding.cause for finding in comparison.findings} == {"the arms A and B exchanged"}
