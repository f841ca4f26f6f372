import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.made_up_tables import interval

from fourfold.results import Result
from fourfold.tables import Cell, aligned, cell_of


def cell(**texts):
    place = {"output": "t", "population": "", "line": 1, "group": "", "row": "", "arm": ""}
    return cell_of(Result(**place, statistic=name, value=math.nan, text=text) for name, text in texts.items())


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        ({"pct": "10.5", "n": "9"}, "9 (10.5)"),
        ({"n": "0", "pct": ""}, "0"),
        ({"n": "0", "denominator": "29", "pct": ""}, "0/29"),
        ({"pct": "10.5", "denominator": "86", "n": "9"}, "9/86 (10.5)"),
        ({"mean": "75.2", "sd": "NE"}, "75.2 (NE)"),
        ({"q3": "74.4", "q1": "53.5"}, "53.5, 74.4"),
        ({"min": "34", "max": "86"}, "34, 86"),
        ({"upper": "18.9", "lower": "4.9"}, "(4.9, 18.9)"),
        ({"upper": "11.2", "estimate": "1.4", "lower": "-9.0"}, "1.4 (-9.0, 11.2)"),
        ({"estimate": "NE", "lower": "0.34", "upper": "NE"}, "NE (0.34, NE)"),
        ({"estimate": "NE", "lower": "NE", "upper": "NE"}, "NE"),
        ({"lower": "NE", "upper": "NE"}, "NE"),
        ({"p_value": "<0.0001"}, "<0.0001"),
    ],
)
def test_a_cell_reads_as_its_shell_and_keeps_every_statistic(texts, expected):
    made = cell(**texts)
    assert made.text == expected
    assert {result.statistic for result in made.results} == set(texts)


def test_counts_and_percentages_line_up_and_everyone_pushes_nothing_out():
    column = [cell(n="86", pct="100"), cell(n="254", pct="91.9"), cell(n="8", pct="9.3"), cell(n="0", pct=""), Cell()]
    assert aligned(column) == [" 86 (100) ", "254 (91.9)", "  8 ( 9.3)", "  0       ", "          "]


def test_a_denominator_stays_beside_its_slash():
    column = [cell(n="10", denominator="84", pct="11.9"), cell(n="1", denominator="8", pct="2.5")]
    assert aligned(column) == ["10/84 (11.9)", " 1/8  ( 2.5)"]


def test_cells_of_other_forms_share_only_the_first_decimal_point():
    column = [cell(n="4", pct="4.8"), interval(-5.9, -15.3, 2.3), cell(p_value="0.1455"), cell(min="7", max="183")]
    assert [text.rstrip() for text in aligned(column)] == [" 4 (4.8)", "-5.9 (-15.3, 2.3)", " 0.1455", " 7, 183"]


@given(st.lists(st.tuples(*[st.floats(-999, 999)] * 3), min_size=1, max_size=6))
def test_padding_lines_up_every_decimal_point_and_adds_only_spaces(rows):
    cells = [interval(*row) for row in rows]
    texts = aligned(cells)
    assert len({tuple(i for i, character in enumerate(text) if character == ".") for text in texts}) == 1
    assert [text.replace(" ", "") for text in texts] == [each.text.replace(" ", "") for each in cells]
