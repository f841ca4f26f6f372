import pytest
from hypothesis import given
from hypothesis import strategies as st

from fourfold._wrapping import longest_word, wrap


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("", [""]),
        ("ATRIAL FLUTTER", ["ATRIAL ", "FLUTTER"]),
        ("ten letter", ["ten letter"]),
        ("a HYPERBILIRUBINAEMIA b", ["a ", "HYPERBILIR", "UBINAEMIA ", "b"]),
        ("Cochran-Mantel-Haenszel", ["Cochran-", "Mantel-", "Haenszel"]),
        ("six 12 ( 7.0)", ["six 12 ", "( 7.0)"]),
        ("grade four ?", ["grade ", "four ?"]),
        ("one\n\ntwo\n", ["one\n", "\n", "two\n", ""]),
    ],
)
def test_lines_break_where_a_word_processor_would(text, lines):
    assert wrap(text, 10, len) == lines


@given(st.text("ab -/(),\n한", max_size=80), st.integers(1, 20))
def test_no_text_is_lost_and_no_line_is_too_long(text, room):
    lines = wrap(text, room, len)
    assert "".join(lines) == text
    assert all(len(line.rstrip()) <= room for line in lines)


def test_the_longest_word_leaves_out_its_spaces():
    assert longest_word("a three\nfour  b", len) == 5
