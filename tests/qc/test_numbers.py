import math

import pytest

from fourfold.qc._labels import same_label
from fourfold.qc._numbers import agreement, tokens_for


@pytest.mark.parametrize(
    ("cell", "count", "numbers"),
    [
        ("9/86 (10.5%)", 3, "9 86 10.5"),
        ("1.4 (-9.0, 11.2)", 3, "1.4 -9.0 11.2"),
        ("-5.9 [−15.3; −2.3]", 3, "-5.9 -15.3 -2.3"),
        ("(-15.3--2.3)", 2, "-15.3 -2.3"),
        ("(-15.3 - -2.3)", 2, "-15.3 -2.3"),
        ("(-15.3 -2.3)", 2, "-15.3 -2.3"),
        ("52-89", 2, "52 89"),
        ("75.2 ± 8.59", 2, "75.2 8.59"),
        ("1 (< 0.1)", 2, "1 <0.1"),
        ("p<.0001", 1, "<.0001"),
        ("0.0162²", 1, "0.0162"),
        ("NE (0.34, NE)", 3, "NE 0.34 NE"),
        ("1,234 (56.7)", 2, "1234 56.7"),
        ("52,189", 2, "52 189"),
        ("9 (10,5)", 2, "9 10.5"),
    ],
)
def test_a_cell_is_split_into_its_numbers(cell, count, numbers):
    assert [token.text for token in tokens_for(cell, count)] == numbers.split()


@pytest.mark.parametrize("cell", ["1.2.3", "12 days", "l2", "####", "9" * 50, "#N/A!"])
def test_a_cell_that_holds_anything_else_is_not_read(cell):
    assert tokens_for(cell, 1) is None


@pytest.mark.parametrize(
    ("theirs", "ours", "value", "outcome"),
    [
        ("yes", "Yes", 1, "same"),
        ("Y", "Yes", 1, "format"),
        ("No", "Yes", 1, "value"),
        ("0.0", "", 0, "format"),
        ("0.1", "", 0, "value"),
        ("<0.1", "", 0.0, "value"),
        ("100.0", "100", 100, "format"),
        ("-0.0", "0.0", -0.01, "format"),
        ("10.47", "10.5", 10.465116, "format"),
        ("10.50", "10.5", 10.465116, "value"),
        ("10", "10.5", 10.465116, "format"),
        ("11", "10.5", 10.465116, "value"),
        ("42.6", "42.7", 42.65, "value"),
        ("1e2", "86", 86, "value"),
        ("<.0001", "<0.0001", 1e-9, "format"),
        ("<0.001", "0.0004", 0.0004, "format"),
        ("<0.001", "0.0014", 0.0014, "value"),
        ("<0.05", "0.0162", 0.0162, "value"),
        ("<1", "0.0162", 0.0162, "value"),
        ("<1", "0.4", 0.39, "format"),
        ("0", "0.1455", 0.1455, "value"),
        ("0", "<0.0001", 1e-9, "format"),
        ("1.0000", ">0.9999", 1, "format"),
        (">0.9", "75.0", 75, "value"),
        ("NA", "NE", math.nan, "format"),
        ("Inf", "NE", math.inf, "format"),
        ("Inf", "NE", math.nan, "value"),
        ("0.00", "NE", math.nan, "value"),
        ("NE", "1.00", 1, "value"),
    ],
)
def test_agreement(theirs, ours, value, outcome):
    assert agreement(theirs, ours, value) == outcome


@pytest.mark.parametrize(
    ("theirs", "ours", "same"),
    [
        ("BMI (kg/m^{2})", "BMI (kg/m²)", True),
        ("BMI (kg/m2)", "BMI (kg/m²)", True),
        ("BMI (kg/m^{2})^{a}", "BMI (kg/m²)", True),
        ("BMI (kg/m²)¹", "BMI (kg/m²)", True),
        ("BMI (kg/m³)", "BMI (kg/m²)", False),
        ("65–80", "65-80", True),
        ("Age^{b}", "Age [a]", True),
        ("Dose (2)", "Dose (1)", False),
        ("Week 2", "Week", False),
    ],
)
def test_labels(theirs, ours, same):
    assert same_label(theirs, ours) == same
