import math

from hypothesis import given
from hypothesis import strategies as st
from support.made_up_tables import cell_of, interval

from fourfold.results import Result
from fourfold.tables import Cell, aligned


def cell(**texts):
    place = {"output": "t", "population": "", "line": 1, "group": "", "row": "", "arm": ""}
    return cell_of(Result(**place, statistic=name, value=math.nan, text=text) for name, text in texts.items())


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
