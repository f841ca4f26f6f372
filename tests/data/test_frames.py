from datetime import date, datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from support.datasets import TRIAL, all_printed, printed, read

from fourfold import InputError
from fourfold.data import read_dataset

TEXT, NUMBER = ("text", ["b", "a", None]), ("number", ["2", "1", None])
DATE = "date", ["2014-01-03", "2014-01-02", None]
DAYS = pd.Series(pd.to_datetime(DATE[1]))


@pytest.mark.parametrize(
    ("series", "expected"),
    [
        *[(pd.Series(["b ", "a", None], dtype=dtype), TEXT) for dtype in (object, "string", "string[pyarrow]")],
        (pd.Series(["b", "a", " "]), TEXT),
        (pd.Series([b"b", np.str_("a"), pd.NA]), TEXT),
        (pd.Categorical(["b", "a", None], categories=["z", "b", "a"], ordered=True), TEXT),
        *[
            (pd.Series([2, 1, None], dtype=dtype), NUMBER)
            for dtype in (float, object, "Int8", "UInt64", "Float64", "category", "int32[pyarrow]", "Sparse[float]")
        ],
        (pd.Series([Decimal(2), np.int16(1), np.nan]), NUMBER),
        (pd.Series([2, "1", pd.NaT]), NUMBER),
        (pd.Series([2, "a", None]), ("text", ["2", "a", None])),
        (pd.Series(["2", "1", None]), ("text", ["2", "1", None])),
        (pd.Series([True, False, None], dtype="boolean"), ("number", ["1", "0", None])),
        (pd.Series([True, False]), ("number", ["1", "0"])),
        *[(pd.Series([25.1], dtype=dtype), ("number", ["25.1"])) for dtype in ("float32", "Float32")],
        (pd.Series([2**53 + 1, 7]), ("text", ["9007199254740993", "7"])),
        (DAYS, DATE),
        (DAYS.dt.date, DATE),
        (DAYS.dt.tz_localize("Asia/Tokyo"), DATE),
        (DAYS.astype("category"), DATE),
        (pd.Series([date(2014, 1, 3), datetime(2014, 1, 2), None]), DATE),
        (DAYS[:1] + pd.Timedelta("90min"), ("datetime", ["2014-01-03T01:30:00"])),
        (pd.Series([pd.Timedelta("90min")]), ("time", ["01:30:00"])),
        (pd.cut([1, 70], [0, 65, 99]), ("text", ["(0, 65]", "(65, 99]"])),
    ],
)
def test_every_dtype(series, expected):
    assert printed(read({"X": series}), "X") == expected


@pytest.mark.parametrize("kind", ["text", "number", "date"])
def test_a_column_that_pandas_found_blank_serves_as_any_kind(kind):
    assert printed(read({"X": [np.nan]}), "X", kind) == (kind, [None])


@pytest.mark.parametrize(
    ("value", "message"),
    [(np.inf, "not finite"), (5.397605346934028e-79, "pandas.read_sas"), ([1], "a list"), (b"\xe9", "not UTF-8")],
)
def test_an_unusable_value_is_refused_where_it_is_used(value, message):
    dataset = read({"AGE": [1.0, 2.0], "X": [None, value]})
    assert printed(dataset, "AGE")[1] == ["1", "2"]
    with pytest.raises(InputError, match=f"The DataFrame adsl, record 2: X is .*{message}"):
        dataset.column("X")


def test_the_frame_is_left_as_it_was():
    frame = pd.DataFrame(TRIAL).rename(columns=str.lower)
    before = frame.copy(deep=True)
    all_printed(read(frame))
    pd.testing.assert_frame_equal(frame, before)


def test_a_named_index_is_a_variable():
    frame = pd.DataFrame(TRIAL)
    assert all_printed(read(frame.set_index(["USUBJID", "KIT"]))) == all_printed(read(frame))
    assert read(frame.set_index("USUBJID", drop=False)).names == tuple(TRIAL)


def test_the_checksum_follows_the_values():
    assert read({"X": [1, 2]}).sha256 == read({"x": [1.0, 2.0]}).sha256 != read({"X": [2, 1]}).sha256


def test_what_is_no_plain_frame_is_refused():
    with pytest.raises(InputError, match="more than one variable named AGE"):
        read({"age": [1], "AGE": [2]})
    with pytest.raises(InputError, match="several levels"):
        read({("AGE", "mean"): [1]})
    with pytest.raises(InputError, match="adsl is a list, not a pandas DataFrame"):
        read_dataset([], name="adsl", folder=None, variables=None)


def test_a_column_is_sorted_levels_and_codes():
    dataset = read({"T": ["a", "É", "Z", None, "a"], "N": [10, 9, None, -0.0, 1 / 3]})
    text, number = dataset.column("T"), dataset.column("N")
    assert (text.levels.tolist(), text.codes.tolist(), text.codes.dtype) == (["Z", "a", "É"], [1, 2, 0, -1, 1], np.intp)
    assert number.labels == ["0", "0.333333333333", "9", "10"]
    some = number.take(np.array([2, 0]))
    assert (some.labels, some.missing.tolist()) == (number.labels, [True, False])
    np.testing.assert_array_equal(some.numbers, [np.nan, 10])
    assert dataset.column("n", "number") is number
