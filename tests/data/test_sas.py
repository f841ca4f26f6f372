import os
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from support.datasets import printed, read, saved

from fourfold import FourfoldWarning, InputError

pytestmark = pytest.mark.filterwarnings("error::fourfold.FourfoldWarning")

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture(params=[5, 8])
def xpt(request, tmp_path):
    def write(columns, **options):
        path = tmp_path / "adsl.xpt"
        pyreadstat.write_xport(pd.DataFrame(columns), str(path), file_format_version=request.param, **options)
        return path

    return write


def replaced(path, old, new):
    assert old in path.read_bytes()
    return saved(path, path.read_bytes().replace(old, new))


def test_zero_is_zero(xpt):
    assert read(xpt({"CNSR": [0.0, 1.0, 0.0]})).column("CNSR").numbers.tolist() == [0, 1, 0]


def test_a_file_cut_at_any_card_within_a_record_is_refused(xpt):
    path = xpt({"USUBJID": [f"subject-{i:015}" for i in range(30)], "AGE": np.arange(30.0)})
    content = path.read_bytes()
    for end in range(80, len(content), 80):
        if not content[:end].endswith(content[content.index(b"subject") - 80 :][:80]):  # no records is a whole file
            with pytest.raises(InputError, match=r"adsl\.xpt is cut short"):
                read(saved(path, content[:end]))


def test_version_8_is_held_to_its_count_of_records(tmp_path):
    path = tmp_path / "adsl.xpt"
    pyreadstat.write_xport(pd.DataFrame({"AGE": np.arange(20.0)}), str(path), file_format_version=8)
    content = path.read_bytes()
    count = content.index(b"OBSV8") + 28
    content = content[:count] + b"%15d" % 20 + content[count + 15 :]
    assert len(read(saved(path, content))) == 20
    with pytest.raises(InputError, match="cut short"):
        read(saved(path, content[:-80]))


def test_two_datasets_in_one_file_are_refused(xpt):
    path = xpt({"AGE": [1.0, 2.0, 3.0]})
    content = path.read_bytes()
    with pytest.raises(InputError, match=r"adsl\.xpt holds 2 datasets"):
        read(saved(path, content + content[240:]))


def test_text_that_is_not_utf_8_is_windows_1252_and_says_so(xpt):
    path = replaced(xpt({"TERM": ["cafX", "X 5"]}), b"cafXX 5", b"caf\xe9\x80 5")
    with pytest.warns(FourfoldWarning, match="adsl.xpt is not UTF-8, and was read as Windows-1252"):
        assert printed(read(path), "TERM")[1] == ["café", "€ 5"]
    assert printed(read(path, encoding="latin-1"), "TERM")[1][0] == "café"


def test_a_stated_encoding_is_used_or_refused(xpt):
    path = replaced(xpt({"TERM": ["wxyz"]}), b"wxyz", "頭痛".encode("shift_jis"))
    assert printed(read(path, encoding="shift_jis"), "TERM")[1] == ["頭痛"]
    with pytest.raises(InputError, match="is not utf-8"):
        read(path, encoding="utf-8")


def test_a_character_that_sas_cut_in_half_is_marked(xpt):
    path = replaced(xpt({"TERM": ["wxyz"]}), b"wxyz", "éaé".encode()[:4])
    assert printed(read(path, encoding="utf-8"), "TERM")[1] == ["éa\ufffd"]


def test_a_special_missing_value_is_missing(xpt):
    path = replaced(xpt({"AVAL": [1.0, np.nan, 2.0]}), b"." + bytes(7), b"A" + bytes(7))
    assert printed(read(path), "AVAL") == ("number", ["1", None, "2"])


def test_blank_text_is_missing_and_only_leading_blanks_count(xpt):
    dataset = read(xpt({"KEY": [1.0, 2, 3, 4], "DTHFL": ["Y  ", " Y", "", "Y"]}))
    assert printed(dataset, "DTHFL")[1] == ["Y", " Y", None, "Y"]


def test_blank_records_at_the_end_count_where_there_is_a_key(xpt):
    assert len(read(xpt({"KEY": [1.0, 2, 3], "A": ["a", "", ""]}), ["A"])) == 3


@pytest.mark.parametrize(
    ("sas_format", "expected"),
    [
        *[(name, ("date", ["2014-01-02"])) for name in ("DATE9.", "WORDDATE18.", "E8601DA10.", "YYMMDD10.", "MONYY7.")],
        *[(name, ("datetime", ["1960-01-01T05:28:45"])) for name in ("DATETIME20.", "E8601DT19.", "DTDATE9.")],
        *[(name, ("time", ["05:28:45"])) for name in ("TIME8.", "TOD5.", "HHMM5.")],
        *[(name, ("number", ["19725"])) for name in ("BEST12.", "8.2", "COMMA9.", "DATEGRP.")],
    ],
)
def test_a_format_says_what_a_number_is(xpt, sas_format, expected):
    assert printed(read(xpt({"X": [19725.0]}, variable_format={"X": sas_format})), "X") == expected


def test_a_date_without_a_format_is_a_number_until_types_says_otherwise(xpt):
    path = xpt({"ASTDT": [19725.0], "AENDT": [19725.0]}, variable_format={"AENDT": "DATE9."})
    assert printed(read(path), "ASTDT", "date") == ("number", ["19725"])
    dataset = read(path, types={"ASTDT": "date", "AENDT": "number"})
    assert printed(dataset, "ASTDT") == ("date", ["2014-01-02"])
    assert printed(dataset, "AENDT") == ("number", ["19725"])


def test_a_date_beyond_the_calendar_names_its_record(xpt):
    dataset = read(xpt({"ASTDT": [19725.0, 1.7e9]}, variable_format={"ASTDT": "DATE9."}))
    with pytest.raises(InputError, match="record 2: ASTDT is 1700000000, which is no date"):
        dataset.column("ASTDT")


def test_a_typed_file_keeps_its_types_whatever_is_asked(xpt):
    dataset = read(xpt({"SITE": ["701"], "AGE": [63.0]}))
    assert (dataset.column("SITE", "number").kind, dataset.column("AGE", "text").kind) == ("text", "number")


@pytest.mark.filterwarnings("ignore:column 'AGEX' is duplicated")
@pytest.mark.parametrize("second", [b"AGEX", b"agex"])
def test_a_name_that_occurs_twice_is_refused(xpt, second):
    with pytest.raises(InputError, match="more than one variable named AGEX"):
        read(replaced(xpt({"AGEX": [1.0], "AGEY": [2.0]}), b"AGEY", second))


def test_no_records_is_an_empty_dataset(xpt):
    dataset = read(xpt({"AGE": np.array([], float)}))
    assert (len(dataset), printed(dataset, "AGE")) == (0, ("number", []))


@pytest.mark.parametrize("name", ["trial5.xpt", "trial8.xpt", "trial.sas7bdat"])
def test_variables_keep_their_labels(name):
    assert read(SAMPLES / name, ["USUBJID"]).variable_labels == {"AGE": "Âge (years)"}


def test_a_file_that_changes_while_it_is_read_is_refused(xpt, monkeypatch):
    path, reader = xpt({"AGE": [1.0]}), pyreadstat.read_xport

    def touched_meanwhile(*arguments, **options):
        os.utime(path, (0, 0))
        return reader(*arguments, **options)

    monkeypatch.setattr(pyreadstat, "read_xport", touched_meanwhile)
    with pytest.raises(InputError, match="changed while it was being read"):
        read(path)
