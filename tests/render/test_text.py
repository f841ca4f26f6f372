import pytest
from support import made_up_tables as made_up
from support.documents import awkward, synthetic

from fourfold import FourfoldWarning
from fourfold.render import render_text


def test_a_table_reads_as_its_page():
    table = made_up.terms({"EYE": ["Dry eye", "두통"]}, arms=made_up.ARMS[:2], footnotes=("A note.",))
    assert render_text(table).splitlines() == EXPECTED.strip("\n").splitlines()


def test_no_line_is_wider_than_the_rules_and_no_word_is_lost():
    for table in synthetic().tables:
        text = render_text(table)
        assert "-" * max(map(len, text.splitlines())) in text
        words = [
            word for row in table.rows for each in (row.label, *(c.text for c in row.cells)) for word in each.split()
        ]
        assert all(word.strip("(") in text for word in words)


def test_a_terminals_control_codes_are_not_passed_on():
    with pytest.warns(FourfoldWarning):
        text = render_text(awkward(["a\x1b[2Jb\x9bc"]).tables[0])
    assert "a\ufffd[2Jb c" in text
    assert "\x1b" not in text


EXPECTED = """
STUDY-001
                           Table EVENTS.1
                        The Title of events
                         Safety Population
--------------------------------------------------------------------
                                                    Difference vs
                                                 Placebo, % (95% CI)
                                                 -------------------
System Organ Class      Placebo     Drug 10 mg
  Preferred Term        (N=120)      (N=120)         Drug 10 mg
--------------------------------------------------------------------
EYE                     0           13 (10.8)     10.8 (-0.3, 23.0)
  Dry eye               7 ( 5.8)    20 (16.7)     10.8 (-0.3, 23.0)
  두통                 14 (11.7)    27 (22.5)     10.8 (-0.3, 23.0)
--------------------------------------------------------------------
A note.
"""
