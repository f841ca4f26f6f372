import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from support.datasets import PRINTED, all_printed, printed, read, saved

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
    for keys in ({}, {"encoding": "utf-8"}):
        with pytest.warns(FourfoldWarning, match="record 1: TERM is 'éa\ufffd'.*cut in half"):
            assert printed(read(path, **keys), "TERM")[1] == ["éa\ufffd"]


def with_bytes(xpt, columns, **options):
    """A transport file whose texts are these very bytes."""
    stand_ins = {}
    for values in columns.values():
        for value in values:
            stand_ins.setdefault(value, "JQVZ"[len(stand_ins) % 4] + "jqvz"[len(stand_ins) // 4] * (len(value) - 1))
    path = xpt({name: [stand_ins[value] for value in values] for name, values in columns.items()}, **options)
    head, mark, records = path.read_bytes().rpartition(b"HEADER RECORD")
    for value, stand_in in stand_ins.items():
        records = records.replace(stand_in.encode(), value)
    return saved(path, head + mark + records)


@pytest.mark.parametrize(
    ("whole", "cut", "expected"),
    [
        ("Métis", b"Cr\xc3", "Cr\ufffd"),
        ("Métis", b"Cr\xc3 (x)", "Cr\ufffd (x)"),
        ("Métis", b"\xa9ole", "\ufffdole"),
        ("Métis", "ab😀".encode()[:-1], "ab\ufffd"),
        ("汉族", "汉族".encode()[:4], "汉\ufffd"),
        ("汉族", "汉族".encode()[:5], "汉\ufffd"),
    ],
)
def test_one_cut_value_spoils_no_other(xpt, whole, cut, expected):
    with pytest.warns(FourfoldWarning, match="record 2: TERM .* cut in half"):
        assert printed(read(with_bytes(xpt, {"TERM": [whole.encode(), cut]})), "TERM")[1] == [whole, expected]


def test_a_variable_that_is_not_in_use_can_show_the_encoding(xpt):
    with pytest.warns(FourfoldWarning, match="cut in half"):
        path = with_bytes(xpt, {"TERM": [b"Cr\xc3"], "RACE": ["Métis".encode()]})
        assert printed(read(path, ["TERM"]), "TERM")[1] == ["Cr\ufffd"]
    assert printed(read(path, ["RACE"]), "RACE")[1] == ["Métis"]
    with pytest.warns(FourfoldWarning, match="read as Windows-1252"):
        path = with_bytes(xpt, {"TERM": [b"caf\xe9", b"\xb5g/L"], "RACE": [b"White", b"Asian"]})
        assert printed(read(path, ["TERM"]), "TERM")[1] == ["café", "µg/L"]


@pytest.mark.parametrize("term", ["汉族", "Asian"])
def test_a_cut_label_spoils_nothing(xpt, term):
    path = xpt({"TERM": [term]}, column_labels=["wxyzw"], file_label="wxyzw")
    dataset = read(replaced(path, b"wxyzw", "民族".encode()[:5]))
    assert (printed(dataset, "TERM")[1], dataset.variable_labels) == ([term], {"TERM": "民"})


def test_a_dataset_that_says_it_is_utf_8_is_believed(tmp_path):
    path = saved(tmp_path / "adsl.sas7bdat", (SAMPLES / "trial.sas7bdat").read_bytes())
    with pytest.warns(FourfoldWarning, match="record 5: TERM .* cut in half"):
        terms = printed(read(replaced(path, b"; mild", b"; mil\xc3")), "TERM")[1]
    assert (terms[0], terms[4]) == ('Café, "strong"', "Übelkeit; mil\ufffd")


def test_records_agree_with_pyreadstat_to_the_last_bit(tmp_path):
    """Random bits, as a mainframe may write them, at each length that SAS allows."""
    path, draw = tmp_path / "adsl.xpt", np.random.default_rng(1)
    pyreadstat.write_xport(pd.DataFrame({"X": [1.0]}), str(path), file_format_version=5)
    head = bytearray(path.read_bytes()[:-80])
    for width in range(3, 9):
        head[head.index(b"NAMESTR") + 65] = width
        records = draw.integers(0, 256, (800, width), dtype=np.uint8)
        records[:, 1] |= 0x10  # the first digit of a fraction is not zero
        saved(path, bytes(head) + records.tobytes())
        expected = pyreadstat.read_xport(str(path), output_format="dict")[0]["X"]
        assert read(path).column("X").numbers.tolist() == list(expected)


def test_an_infinite_number_is_refused(xpt):
    path = replaced(xpt({"X": [2.0, 1.0]}), b"A\x10" + bytes(6), b"\x7f" + b"\xff" * 7)
    with pytest.raises(InputError, match="record 2: X is inf"):
        read(path).column("X")


def test_records_are_read_across_blocks(xpt, monkeypatch):
    monkeypatch.setattr("fourfold.data.readers._transport._BLOCK", 30)
    monkeypatch.setattr("fourfold.data.readers._sas._MOST_CELLS_AT_ONCE", 10)
    dataset = read(xpt({"A": list("abcabca"), "N": np.arange(7.0)}))
    assert (printed(dataset, "A")[1], printed(dataset, "N")[1]) == (list("abcabca"), list("0123456"))
    assert all_printed(read(SAMPLES / "trial.sas7bdat")) == PRINTED


@pytest.mark.parametrize(
    ("count", "sas_format", "expected"),
    [
        (2936547, "DATE9.", "9999-12-31"),  # SAS's count, as its users report it (pandas issue 20927)
        (253717660800, "DATETIME20.", "9999-12-31T00:00:00"),  # likewise (parso issue 81)
        (253717747199.999, "DATETIME24.", "9999-12-31T23:59:59.999"),
        (2936549, "DATE9.", "9999-12-31"),  # R's and Python's count
        (745153, "DATE9.", "4000-02-28"),
        (745154, "DATE9.", "4000-03-01"),
        (2206122, "DATE9.", "8000-02-28"),
        (2206123, "DATE9.", "8000-03-01"),
    ],
)
def test_far_dates_follow_the_calendar_of_sas(xpt, count, sas_format, expected):
    assert printed(read(xpt({"X": [float(count)]}, variable_format={"X": sas_format})), "X")[1] == [expected]


def test_a_pyreadstat_that_would_count_deleted_records_is_refused(monkeypatch):
    monkeypatch.setattr(pyreadstat, "__version__", "1.3.5")
    with pytest.raises(InputError, match=r"deleted from trial\.sas7bdat\. Install pyreadstat 1\.3\.6"):
        read(SAMPLES / "trial.sas7bdat")
    assert len(read(SAMPLES / "trial5.xpt")) == 5


def test_a_file_in_use_is_not_called_damaged(tmp_path, monkeypatch):
    def as_windows(*arguments, **options):
        raise pyreadstat.ReadstatError("Unable to open file")

    if sys.platform != "win32":
        monkeypatch.setattr(pyreadstat, "read_sas7bdat", as_windows)
    path = saved(tmp_path / "adsl.sas7bdat", (SAMPLES / "trial.sas7bdat").read_bytes())
    with path.open("r+b"), pytest.raises(InputError, match="is in use by another program"):
        read(path)


def test_a_dataset_that_sas_is_writing_is_not_called_damaged(tmp_path):
    saved(tmp_path / "adsl.sas7bdat.lck", b"")
    with pytest.raises(InputError, match=r"^adsl\.sas7bdat may be in use"):
        read(saved(tmp_path / "adsl.sas7bdat", (SAMPLES / "trial.sas7bdat").read_bytes()[:2000]))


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
