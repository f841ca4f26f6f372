"""How values get their type in a file that has none."""

import pytest
from support.datasets import printed, read, saved

from fourfold import FourfoldWarning, InputError

pytestmark = pytest.mark.filterwarnings("error::fourfold.FourfoldWarning")


@pytest.fixture
def column(tmp_path):
    def written(values, kind=None, *, name="X", delimiter=",", beside="k", **keys):
        lines = "".join(f'"{beside}"{delimiter}"{value}"\n' for value in values)
        return printed(read(saved(tmp_path / "a.csv", f"KEY{delimiter}{name}\n{lines}"), **keys), name, kind)

    return written


@pytest.mark.parametrize(
    "values",
    [
        ["007", "NA", "None"],
        ["007", "120"],
        ["1234567890123456", "1234567890123457"],
        ["12E3", "15E1"],
        ["101 001", "101 002"],
        ["01-701-1015", "01-02-1015"],
        ["1:40", "1:20"],
        ["65-80", "<65"],
        ["1_000", "inf", "0x10", "٣"],
        ["TRUE", "FALSE"],
        ["2014-01", "2014", "2014-01-02"],
    ],
)
def test_what_is_not_plainly_a_number_or_date_stays_text(column, values):
    assert column([*values, ""]) == ("text", [*values, None])


@pytest.mark.parametrize(("name", "value"), [("SITEID", "701"), ("AGEGR1", "1"), ("AESTDTC", "2014-01-02T10:30")])
def test_what_cdisc_defines_as_text_stays_text(column, name, value):
    assert column([value], name=name) == ("text", [value])


def test_numbers_are_read_in_every_common_notation(column):
    values = ["1", "-0.0", "+2.50", ".5", "3.", "1e+05", "1.5E-8", "−4", "25.100000000000001", "1,234,567.5"]
    assert column(values) == (
        "number",
        ["1", "0", "2.5", "0.5", "3", "100000", "0.000000015", "-4", "25.1", "1234567.5"],
    )


def test_the_use_of_a_variable_decides_its_type(column):
    assert column(["007", "10"], "number") == ("number", ["7", "10"])
    assert column(["1.0", "10"], "text") == ("text", ["1.0", "10"])
    assert column(["TRUE", "False"], "number") == ("number", ["1", "0"])
    assert column(["20140102"], "date") == ("date", ["2014-01-02"])


def test_a_variable_with_no_value_of_the_asked_type_keeps_its_own(column):
    assert column(["F", "M"], "number")[0] == "text"
    assert column(["19725"], "date")[0] == "number"
    assert column(["2014-01-02 10:30"], "date")[0] == "datetime"


@pytest.mark.parametrize("kind", ["text", "number", "date", "datetime", "time"])
def test_a_blank_variable_serves_as_any_kind(column, kind):
    assert column(["", " "], kind) == (kind, [None, None])


@pytest.mark.parametrize("bad", ["12%", "<5", "(1.5)", "1.2.3", "Inf", "1e999", "#DIV/0!", "12,34.5", "-"])
def test_one_bad_value_among_numbers_is_named(column, bad):
    with pytest.raises(InputError) as error:
        column(["1.5", "2", bad, bad], "number")
    assert str(error.value).startswith(f"a.csv, line 4: X is '{bad}', which is not a number.")


@pytest.mark.parametrize("values", [["1", "2", "n/a"], ["2014-01-02", "2014-01-03", "2014-02-31"]])
def test_where_no_type_is_asked_one_bad_value_makes_text_and_says_so(column, values):
    with pytest.warns(FourfoldWarning, match=f"line 4: X is '{values[2]}', which is not a .*types: {{X: text}}"):
        assert column(values) == ("text", values)


def test_two_texts_that_become_one_number_are_pointed_out(column):
    with pytest.warns(FourfoldWarning, match=r"X is '1\.10', which was read as the same number as '1\.1'"):
        column(["1.1", "1.10"])


def test_na_stays_text_in_a_text_variable(column):
    with pytest.warns(FourfoldWarning, match=r"line 3: X is 'NA', which was kept as text.*missing_values: \['NA'\]"):
        assert column(["EU", "NA"]) == ("text", ["EU", "NA"])
    assert column(["EU", "NA"], missing_values=[]) == ("text", ["EU", "NA"])
    assert column(["EU", "NA"], missing_values=["NA"]) == ("text", ["EU", None])


@pytest.mark.parametrize(
    ("value", "delimiter", "beside"),
    [("1,234", ",", "k"), ("1,234", ",", "2.5"), ("1,234", ";", "k"), ("1.234", ";", "k"), ("1.234", "\t", "2,5")],
)
def test_a_mark_that_may_part_the_thousands_is_never_guessed(column, value, delimiter, beside):
    with pytest.raises(InputError, match=f"line 2: X is '{value}'.*`decimal: point` or `decimal: comma`"):
        column([value, "7"], "number", delimiter=delimiter, beside=beside)
    readings = {column([value], delimiter=delimiter, decimal=mark)[1][0] for mark in ("point", "comma")}
    assert readings == {"1.234", "1234"}


@pytest.mark.parametrize(
    ("values", "delimiter", "beside", "first"),
    [
        (["1.234"], ",", "k", "1.234"),
        (["1.234"], ";", "2.5", "1.234"),
        (["1,234"], ";", "2,5", "1.234"),
        (["1,234", "0,125"], ";", "k", "1.234"),
        (["1.234", "2,5"], ";", "k", "1234"),
        (["1,234", "2.5"], ",", "k", "1234"),
    ],
)
def test_other_values_may_show_the_decimal_mark(column, values, delimiter, beside, first):
    assert column(values, delimiter=delimiter, beside=beside)[1][0] == first


def test_two_decimal_marks_in_one_variable_are_refused(column):
    with pytest.raises(InputError, match=r"line 3: X is '2,5', but it is also '1\.5'"):
        column(["1.5", "2,5"], "number")


@pytest.mark.parametrize(
    "text",
    [
        *["2014-01-02", "2014/1/2", "02JAN2014", "2jan2014", "02-Jan-2014", "2 January 2014", "2014-Jan-02"],
        *["January 2, 2014", "Jan. 2nd, 2014", "Thursday, January 2, 2014", "2014-01-02 00:00:00"],
    ],
)
def test_a_date_is_read_however_it_is_written(column, text):
    assert column([text, ".", "NA"]) == ("date", ["2014-01-02", None, None])


@pytest.mark.parametrize(
    "text",
    [
        *["2014-01-22T14:30", "22JAN2014:14:30:00", "1/22/2014 2:30 PM", "22.01.2014 14:30:00.000"],
        *["2014-01-22T14:30:00Z", "2014-01-22 14:30:00+01:00"],
    ],
)
def test_a_datetime_is_read_as_the_clock_showed_it(column, text):
    assert column([text]) == ("datetime", ["2014-01-22T14:30:00"])


def test_times_are_read(column):
    values = ["9:05", "12:00 AM", "12:30:01.50 pm", "26:00", "-0:30"]
    assert column(values, name="ATM") == ("time", ["09:05:00", "00:00:00", "12:30:01.5", "26:00:00", "-00:30:00"])


def test_the_order_of_day_and_month_is_shown_or_stated_but_never_guessed(column):
    assert column(["01/02/2024", "13/02/2024"])[1][0] == "2024-02-01"
    assert column(["01/02/2024", "02/13/2024"])[1][0] == "2024-01-02"
    assert column(["01/02/2024"], date_order="dmy")[1] == ["2024-02-01"]
    with pytest.raises(InputError, match=r"line 3: X is '01/02/2024'.*`date_order: dmy` or `date_order: mdy`"):
        column(["03/03/2024", "01/02/2024"])
    with pytest.raises(InputError, match="line 3: X is '02/13/2024', which is not a date"):
        column(["13/02/2024", "02/13/2024"], "date")


def test_a_century_is_never_guessed(column):
    with pytest.raises(InputError, match=r"X is '02JAN39', which lacks its century.*first_year"):
        column(["02JAN39"])
    assert column(["02JAN39", "02-Jan-40"], first_year=1940)[1] == ["2039-01-02", "1940-01-02"]


def test_a_count_of_days_is_a_date_only_where_types_says_so(column):
    with pytest.warns(FourfoldWarning, match="ASTDT is '19725', and was read as a number.*types: {ASTDT: date}"):
        assert column(["19725"], name="ASTDT") == ("number", ["19725"])
    assert column(["19725"], types={"X": "date"})[1] == ["2014-01-02"]
    assert column(["1704277800"], types={"X": "datetime"})[1] == ["2014-01-02T10:30:00"]


@pytest.mark.parametrize(("kind", "expected"), [("date", "2014-01-02"), ("datetime", "2014-01-02T10:30:00")])
def test_a_count_that_may_be_excels_needs_its_origin(column, kind, expected):
    with pytest.raises(InputError, match="date_origin: excel"):
        column(["41641.4375"], types={"X": kind})
    assert column(["41641.4375"], types={"X": kind}, date_origin="excel")[1] == [expected]
