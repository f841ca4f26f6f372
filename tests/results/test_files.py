import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fourfold import InputError
from fourfold.results import Result, Results, read_results, result_files


def row(**fields):
    usual = {"output": "t", "population": "p", "line": 1, "group": "", "row": "r", "arm": "A", "statistic": "n"}
    return Result(**{**usual, "value": 1.0, "text": "1", **fields})


def written(folder, *rows):
    path = folder / "results.csv"
    path.write_bytes(result_files(Results(rows, None))["results.csv"])
    return path


@given(text=st.text("'=+-@1.e,\" \n\r\ta한"), value=st.none() | st.floats(allow_nan=False))
def test_any_text_and_number_survive_the_file(tmp_path_factory, text, value):
    rows = (row(row=text, text=text, value=value),)
    assert read_results(written(tmp_path_factory.getbasetemp(), *rows)).rows == rows


def test_text_cannot_act_as_a_formula(tmp_path):
    lines = written(tmp_path, row(row="=cmd", text="-1.5", value=-math.inf)).read_text().splitlines()
    assert lines[1] == "1,t,p,1,,'=cmd,A,,n,-Inf,-1.5,,,"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("1,t,p,2", "2,t,p,2", "line 3: the format's version is '2'"),
        (",s,", ",r,", "line 3: the key .* is repeated"),
        ("n,1,1", "n,one,1", "line 2"),
        (",null", "", "line 1: a results file has the columns"),
    ],
)
def test_a_damaged_file_gets_its_line(tmp_path, old, new, message):
    path = written(tmp_path, row(), row(line=2, row="s"))
    path.write_text(path.read_text().replace(old, new, 1))
    with pytest.raises(InputError, match=message):
        read_results(path)
