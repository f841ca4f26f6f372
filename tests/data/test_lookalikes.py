import pytest
from support.datasets import read

from fourfold import FourfoldWarning
from fourfold.data import lookalikes, parse_filter

pytestmark = pytest.mark.filterwarnings("error::fourfold.FourfoldWarning")


def evaluate(text, values):
    dataset = read({"T": values})
    parse_filter(text).evaluate(dataset.column, len(dataset))


@pytest.mark.parametrize(
    "other",
    ["CAFÉ SPOT", " Café spot", "Café  spot", "Caféspot", "Café\xa0spot", "Café\tspot", "Ca\u200bfé spot",
     "\ufeffCafé spot", "Caf\xadé spot", "Cafe\u0301 spot", "Ｃafé\u3000spot"],
)  # fmt: skip
def test_lookalikes_are_grouped(other):
    assert lookalikes(["Café spot", "Rash", other, "Rash"]) == [("Café spot", other)]


def test_texts_that_read_differently_are_not():
    assert lookalikes(["1 10", "11 0", "cote", "côte", "Grade 1", "Grade 2", "A-B", "AB"]) == []


@pytest.mark.parametrize(
    ("text", "values", "message"),
    [
        ("T = 'A B'", ["A\xa0B", "A C"], r"never 'A B'. The nearest value is 'A<U\+00A0>B'"),
        ("T = 'A\xa0B'", ["A B"], r"never 'A<U\+00A0>B'. The nearest value is 'A B'"),
        ("T ne 'A B'", ["A B", "A  B", "a b"], "is 'A  B', 'a b' in some records, which is not 'A B'"),
        ("T contains 'A B'", ["A B", "X A\xa0B"], r"'X A<U\+00A0>B' in some records, which does not contain 'A B'"),
        ("T contains 'RASH'", ["RASH MACULAR", "Rash macular"], "'Rash macular' in some records"),
    ],
)
def test_a_filter_that_misses_a_lookalike_shows_the_difference(text, values, message):
    with pytest.warns(FourfoldWarning, match=message):
        evaluate(text, values)


def test_part_of_another_word_is_no_lookalike():
    evaluate("T contains 'ALT'", ["ALT (U/L)", "Health", "TOTAL T4"])
