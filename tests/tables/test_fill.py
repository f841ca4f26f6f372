import random
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from support.documents import of_type, synthetic, synthetic_results, tiny_table

from fourfold.results import Results, read_results, v1
from fourfold.tables import build_document

WALD = {"measure": "risk_difference", "method": "wald"}
TERMS = {"type": "terms", "events": "ae", "terms": {"SOC": "Class", "PT": "Term"}}
LISTING = {"type": "listing", "data": "adae", "columns": {"USUBJID": "Subject", "PT": "Term", "DAY": "Day"}}


def lines(table):
    return [("  " * bool(row.group) + row.label, *(cell.text for cell in row.cells)) for row in table.rows]


def headings(table):
    return [(column.spanner, *column.lines) for column in table.columns]


def test_every_result_of_the_synthetic_study_stands_in_exactly_one_cell():
    placed = Counter(result.key for table in synthetic().tables for result in table.results())
    assert placed == Counter(result.key for result in synthetic_results().rows)


def test_each_result_stands_under_its_own_arm_and_beside_its_own_label():
    for table in (table for table in synthetic().tables if table.kind == "Table"):
        for row in table.rows:
            for column, cell in zip(table.columns, row.cells, strict=False):
                assert {(r.group, r.row, r.arm) for r in cell.results} <= {(row.group, row.label, column.arm)}


def test_a_bare_results_file_gives_the_same_cells_with_no_wording():
    stored = Path(__file__).parents[1] / "formats" / "v1" / "report" / "results.csv"
    whole = read_results(stored)
    layouts = {name: v1.layout_of(rows, None) for name, rows in whole.by_output().items()}
    for bare, full in zip(
        build_document(Results(whole.rows, None, layouts)).tables, build_document(whole).tables, strict=True
    ):
        assert (bare.kind, lines(bare), bare.titles, bare.footnotes) == (full.kind, lines(full), (), ())
        assert bare.kind == "Listing" or bare.columns == full.columns


def test_the_order_of_the_results_carries_no_meaning():
    rows = list(synthetic_results().rows)
    random.Random(1).shuffle(rows)
    assert build_document(replace(synthetic_results(), rows=tuple(rows))).tables == synthetic().tables


def test_comparisons_of_a_responder_stand_under_their_arm():
    table = tiny_table({"type": "responder", "endpoint": "late", "interval": "wald", "compare": WALD})
    assert headings(table) == [("", "Placebo", "(N=6)"), ("", "Active", "(N=6)")]
    assert lines(table)[2] == ("Late, n (%)", "2 (33.3)", "4 (66.7)")
    assert lines(table)[4] == ("Difference vs Placebo, % (95% CI)", "", "33.3 (-20.0, 86.7)")


@pytest.mark.parametrize(
    ("measure", "spanner"),
    [
        ("risk_difference", "Difference vs Placebo, % (97.5% CI)"),
        ("risk_ratio", "Risk ratio vs Placebo (97.5% CI)"),
        ("odds_ratio", "Odds ratio vs Placebo (97.5% CI)"),
    ],
)
def test_comparisons_of_counts_follow_the_total_under_a_spanner(measure, spanner):
    compare = {"measure": measure, "method": "wald"}
    table = tiny_table(
        {"type": "counts", "rows": {"Men": "SEX = 'M'"}, "total": "true", "level": 0.975, "compare": compare}
    )
    assert headings(table)[1:] == [("", "Active", "(N=6)"), ("", "Total", "(N=12)"), (spanner, "Active")]


def test_a_sensitivity_table_has_a_p_value_after_each_comparison():
    table = of_type("sensitivity")
    arms = table.description.arms
    assert [column.heading for column in table.columns] == [*arms, arms[1], "p-value", arms[2], "p-value"]
    assert table.spanners() == [("n/N (%)", 3), ("Difference vs Placebo, % (95% CI)", 4)]


def test_a_group_with_no_results_of_its_own_gets_a_heading():
    assert lines(tiny_table({"type": "summary", "variables": ["SEX"]})) == [
        ("Sex",),
        ("  Male", "3 (50.0)", "4 (66.7)"),
        ("  Female", "3 (50.0)", "2 (33.3)"),
        ("  Unknown", "0", "0"),
    ]


def test_a_class_heads_its_terms_even_one_with_the_same_text():
    adae = pd.DataFrame(
        {"USUBJID": ["P1", "P2", "A1"], "SOC": ["Gut", "Gut", "Skin"], "PT": ["Gut", "Skin", "Skin"], "DAY": 1}
    )
    table = tiny_table(TERMS, {"adae": adae})
    assert table.stub == ("Class", "Term")
    assert [line[:2] for line in lines(table)[1:]] == [
        ("Gut", "2 (33.3)"),
        ("  Gut", "1 (16.7)"),
        ("  Skin", "1 (16.7)"),
        ("Skin", "0"),
        ("  Skin", "0"),
    ]
    assert table.gaps() == [False, True, False, False, True, False]


@pytest.mark.parametrize(("output", "noun"), [(TERMS, "table"), (LISTING, "listing")])
def test_an_output_with_no_records_keeps_its_page(output, noun):
    table = tiny_table(output | {"where": "DAY > 9000"})
    assert (table.rows, table.empty_text) == ((), f"No subjects met the criteria for this {noun}.")
    assert table.titles == (f"{noun.title()} 1", "Title", "All")
    assert [column.lines[-1] for column in table.columns] == (["(N=6)"] * 2 if noun == "table" else ["Term", "Day"])
    assert table.footnotes[-1].startswith("Source: ")


def test_a_listing_groups_by_arm_and_marks_a_repeated_subject():
    table = tiny_table(LISTING)
    assert [(row.label, row.repeated) for row in table.rows[:7]] == [
        ("Placebo", False),
        ("P1", False),
        ("P1", True),
        ("P1", True),
        ("P2", False),
        ("Active", False),
        ("A1", False),
    ]
    assert [column.text for column in table.columns] == [True, False]
    assert [cell.text for cell in table.rows[-1].cells] == ["", "60"]
    assert not any(map(table.indents, table.rows))


def test_the_records_of_a_listing_with_one_column_are_not_headings():
    table = tiny_table(LISTING | {"columns": {"USUBJID": "Subject"}})
    assert [row.label for row in table.rows if row.heading] == ["Placebo", "Active"]
