import math

import pytest

from fourfold.results import STATISTICS, NumberFormats, Printer, form_of, formats


@pytest.mark.parametrize(
    ("value", "places", "text"),
    [
        (100 / 16, 1, "6.3"),
        (-100 / 16, 1, "-6.3"),
        (23 / 80 * 100, 1, "28.8"),
        ((60.3 + 60.8) / 2, 1, "60.6"),
        (42.65, 1, "42.7"),
        (-0.25, 1, "-0.3"),
        (-0.04, 1, "0.0"),
        (2.5, 0, "3"),
        (1e-30, 8, "0.00000000"),
        (1e30, 1, "1" + "0" * 30 + ".0"),
        (math.inf, 1, "NE"),
        (math.nan, 1, "NE"),
    ],
)
def test_rounding_is_half_away_from_zero(value, places, text):
    assert formats.fixed(value, places) == text


def printed(statistic, places, **values):
    form = form_of(f"{{n}} {{{statistic}:{places}}}")
    return Printer(NumberFormats(), STATISTICS).cell(form, values)[0][statistic]


def test_a_limit_keeps_its_sign():
    assert [formats.limit(value, 1) for value in (-0.04, -1e-12, -math.inf)] == ["-0.0", "0.0", "NE"]


def test_percentages_are_bounded_before_rounding():
    counts = [(0, 5), (5, 5), (1, 3000), (2999, 3000), (1, 1000), (999, 1000), (1, 1001)]
    assert [printed("pct", 1, n=x, pct=100 * x / n) for x, n in counts] == [
        "",
        "100",
        "<0.1",
        ">99.9",
        "0.1",
        "99.9",
        "<0.1",
    ]
    assert [printed("pct", 0, n=1, pct=value) for value in (0.6, 99.4)] == ["<1", ">99"]


def test_p_values_are_bounded_before_rounding():
    values = (0.0162, 0.00009999, 0.0001, 0.99991, 1.0, math.nan)
    assert [printed("p_value", 4, n=1, p_value=p) for p in values] == [
        "0.0162",
        "<0.0001",
        "0.0001",
        ">0.9999",
        ">0.9999",
        "NE",
    ]


def test_plain_numbers_have_no_needless_zeros():
    assert [formats.plain(value) for value in (100 * 0.975, 100.0, -0.0, 1e-7)] == ["97.5", "100", "0", "0.0000001"]
