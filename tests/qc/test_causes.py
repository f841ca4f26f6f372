from dataclasses import replace
from decimal import ROUND_HALF_EVEN, Decimal

import pytest
from support.production import printed, results, session

from fourfold.qc.causes._alternatives import alternatives, results_under
from fourfold.results import formats


def causes(comparison):
    assert not comparison.passed
    return [cause.text for cause in comparison._checks[0].causes]


def reprinted(name, text_of):
    rows = [
        replace(row, text=text_of(row)) if row.output == name and "." in row.text else row for row in results().rows
    ]
    return printed(name, rows)


def places(row):
    return len(row.text.partition(".")[2])


def test_rounding_half_to_even(qc):
    def half_even(row):
        return str(formats.denoised(row.value).quantize(Decimal(1).scaleb(-places(row)), ROUND_HALF_EVEN))

    table = reprinted("ae-soc-pt", half_even), reprinted("subgroups", half_even), reprinted("demographics", half_even)
    failed = [comparison for comparison in map(qc, table) if not comparison.passed]
    assert failed
    for comparison in failed:
        assert "rounding half to even" in causes(comparison)
        assert all("half to even" in finding.cause for finding in comparison.findings if finding.fails)


def test_two_arms_exchanged(qc):
    table = printed("ae-overview")
    table.rows = table.columns(0, 1, 3, 2, 5, 4).rows
    comparison = qc(table)
    assert causes(comparison) == ["the arms Examplimab 100 mg and Examplimab 200 mg exchanged"]
    assert all(finding.cause for finding in comparison.findings)


def test_one_column_copied_over_another_is_no_exchange(qc):
    table = printed("demographics")
    table.rows = table.columns(0, 1, 3, 3, 4).rows
    assert causes(qc(table)) == []


@pytest.mark.parametrize(
    ("name", "opposite"),
    [
        ("ae-overview", lambda value: -value),
        ("responder", lambda value: -value),
        ("ae-common", lambda value: 1 / value if value else float("inf")),
        ("infection", lambda value: 100 - 100**2 / (100 - value)),
    ],
)
def test_a_reversed_contrast(qc, name, opposite):
    other_end = {"estimate": "estimate", "lower": "upper", "upper": "lower"}
    rows = [
        replace(row, statistic=other_end[row.statistic], text=formats.fixed(opposite(row.value), places(row) or 2))
        if row.output == name and row.versus and row.statistic in other_end
        else row
        for row in results().rows
    ]
    comparison = qc(printed(name, rows))
    assert causes(comparison) == ["the contrast reversed"]
    assert all(finding.cause for finding in comparison.findings)


@pytest.mark.parametrize(
    ("name", "wording"),
    [
        ("demographics", "R's default (type 7)"),
        ("disposition", "percentages of the subjects in all arms"),
        ("disposition", "percentages of the row that they stand under"),
        ("ae-common", "records counted in place of subjects"),
        ("responder", "(risk_difference:wald)"),
        ("responder", "(proportion:wilson)"),
        ("responder", "(association_test:fisher)"),
        ("responder", "the missing-data rule 'exclude'"),
    ],
)
def test_a_change_to_the_analysis(qc, name, wording):
    [change] = [each for each in alternatives(session(), name) if wording in each.text]
    table = printed(name, results_under(session(), name, change))
    assert change.text in causes(qc(table, causes=True))
    assert change.text not in causes(qc(table))  # with no study file, nothing is run again


def test_a_slip_of_the_keyboard_has_no_cause(qc):
    table = printed("disposition")
    table.row("Treated")[1] = "17 (3.3)"
    assert causes(qc(table, causes=True)) == []


def test_a_denominator_that_no_population_has(qc):
    table = printed("disposition")
    for row in table.rows:
        count = int(row[1].split()[0])
        row[1] = f"{count} ({100 * count / 337:.1f})" if count else "0"
    assert {each.cause for each in qc(table).findings} == {"percentages of another denominator (337 for Placebo)"}
    table.rows[1][1] = table.rows[1][1].split()[0] + " (3.0)"
    assert {each.cause for each in qc(table).findings} == {""}
