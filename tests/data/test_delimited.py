"""Delimited text as people save it."""

import codecs

import pytest
from support.datasets import all_printed, printed, read, saved

from fourfold import FourfoldWarning, InputError
from fourfold.data import decode_text, detect_delimiter

pytestmark = pytest.mark.filterwarnings("error::fourfold.FourfoldWarning")

CLEAN = 'USUBJID,AVAL,TERM,FLAG\n007,1.5,"Café, noir",\n010,1200,Rash,Y\n011,,Rash,\n'
HEADER, RECORDS = CLEAN.split("\n", 1)
EXPECTED = {
    "USUBJID": ("text", ["007", "010", "011"]),
    "AVAL": ("number", ["1.5", "1200", None]),
    "TERM": ("text", ["Café, noir", "Rash", "Rash"]),
    "FLAG": ("text", [None, "Y", None]),
}
SEMICOLONS = "USUBJID;AVAL;TERM;FLAG\n007;1,5;Café, noir;\n010;1.200;Rash;Y\n011;;Rash;\n"
SAME = {
    "clean": CLEAN,
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16 with a mark": CLEAN.encode("utf-16"),
    "big-endian utf-16 with a mark": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16": CLEAN.encode("utf-16-le"),
    "big-endian utf-16": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "doubled cr": CLEAN.replace("\n", "\r\r\n"),
    "no last line break": CLEAN.rstrip(),
    "end-of-file mark": CLEAN + "\x1a",
    "semicolons and decimal commas": SEMICOLONS,
    "sep=;": "sep=;\n" + SEMICOLONS,
    "tabs": SEMICOLONS.replace(";", "\t"),
    "pipes": SEMICOLONS.replace(";", "|"),
    "spaces after delimiters": CLEAN.replace(",", ", ").replace("é,  ", "é, "),
    "padded lower-case header": " usubjid , Aval,term\xa0,flag \n" + RECORDS,
    "title": "Study 1, subjects\nExported 2024-01-31\n\n" + CLEAN,
    "padded title": "Study 1;;;\n;;;\n" + SEMICOLONS,
    "empty rows": "\n" + CLEAN.replace("\n", "\n,,,\n \n"),
    "empty first column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "unnamed row numbers": f",{HEADER}\n" + "".join(f"{i},{line}\n" for i, line in enumerate(RECORDS.splitlines())),
    "delimiter ends each line": CLEAN.replace("\n", ",\n"),
    "delimiter ends the header": f"{HEADER},\n{RECORDS}",
    "delimiter ends each record": f"{HEADER}\n" + RECORDS.replace("\n", ",\n"),
    "trailing blanks": CLEAN.replace("Rash", "Rash  ").replace(",1200", ",  1200 ").replace(",\n", ", \n"),
    "formula around zeros": CLEAN.replace("007", '="007"'),
    **{f"missing as {mark}": CLEAN.replace("011,", f"011,{mark}") for mark in (".", "NA", ".A", "NaN", "NULL")},
    **{f"thousands with {mark}": CLEAN.replace("1200", f'"1{mark}200"') for mark in ", '\u202f"},
}


@pytest.fixture
def csv(tmp_path):
    return lambda content, variables=None, **keys: read(saved(tmp_path / "adsl.csv", content), variables, **keys)


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
@pytest.mark.parametrize("variables", [None, list(EXPECTED)])
def test_it_gives_the_clean_files_result(csv, content, variables):
    dataset = csv(content, variables)
    assert dataset.names == tuple(EXPECTED)
    assert {name: printed(dataset, name, kind) for name, (kind, _) in EXPECTED.items()} == EXPECTED


@pytest.mark.parametrize(
    ("content", "warning", "keys"),
    [
        (CLEAN.encode("cp1252"), "read as Windows-1252", {"encoding": "cp1252"}),
        ("Subject,Value,Preferred term,Marked\n" + CLEAN, "line 1 was left out.*header_row: 2", {"header_row": 2}),
        (CLEAN + "\nConfidential\nSource: ADSL\n", "line 6 begins what looks like notes", {"last_row": 4}),
        (CLEAN + "Source: ADSL,,,\n", "line 5 begins what looks like notes", {"last_row": 4}),
    ],
)
def test_what_is_assumed_is_said_until_a_key_settles_it(csv, content, warning, keys):
    with pytest.warns(FourfoldWarning, match=warning):
        assert all_printed(csv(content, EXPECTED)) == EXPECTED
    assert all_printed(csv(content, EXPECTED, **keys)) == EXPECTED


def test_a_repeated_header_is_left_out_and_said(csv):
    with pytest.warns(FourfoldWarning, match="line 5 repeats the variable names"):
        assert printed(csv(CLEAN + CLEAN), "AVAL")[1] == ["1.5", "1200", None] * 2


@pytest.mark.parametrize(
    ("content", "message", "keys"),
    [
        (CLEAN.replace(",\n", "\n"), "line 2 has 3 field.*pad_short_rows: true", {"pad_short_rows": True}),
        (CLEAN + "Total,1201.5,,\n", "line 5 begins what looks like a total.*last_row: 4", {"last_row": 4}),
        (CLEAN + "3 records,end\n", "line 5 has 2 field.*last_row: 4", {"last_row": 4}),
        ("1,2,3,4\n5,6,7,8\n" + CLEAN, "looks like records.*header_row: 3", {"header_row": 3}),
        (CLEAN.replace("011,", "011,n/a"), r"line 4: AVAL is 'n/a'.*missing_values", {"missing_values": ["n/a"]}),
    ],
)
def test_what_is_ambiguous_is_refused_until_a_key_settles_it(csv, content, message, keys):
    with pytest.raises(InputError, match=message):
        csv(content, EXPECTED).column("AVAL", "number")
    assert all_printed(csv(content, EXPECTED, **keys)) == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace('"', ""), "line 2 has 5 field.*Put quotes around"),  # although the surplus field is blank
        (CLEAN.replace('noir"', "noir"), "line 2: a quote is never closed"),
        (CLEAN.replace("010,1200,Rash", '010,1200,"Hot" flush'), "line 3: text follows a closing quote"),
        (CLEAN + "012,1," + "x" * 200_000 + ",\n", "line 5: a field is longer than"),
        (CLEAN.replace("FLAG", " aval"), "more than one variable named AVAL"),
        (CLEAN.encode() + "012,1,Café,\n".encode("cp1252"), "line 5: the text is not UTF-8.*`encoding`"),
        (CLEAN.encode("utf-16")[:-1], "not UTF-16, or is cut short"),
        (CLEAN + "\0\0\0", "null characters"),
        ("\ufeff\n,,\n", "has no variable names"),
    ],
    ids=range(9),
)
def test_a_broken_file_is_refused_by_name(csv, content, message):
    with pytest.raises(InputError, match=rf"adsl\.csv.*{message}"):
        csv(content)


def test_lines_are_counted_through_titles_and_quoted_line_breaks(csv):
    dataset = csv('sep=,\nTitle\n\nA,B,C\n1,"two\nlines",x\n?,b,y\n')
    assert printed(dataset, "B")[1] == ["two\nlines", "b"]
    with pytest.raises(InputError, match=r"line 7: A is '\?'"):
        dataset.column("A", "number")


def test_a_last_record_with_only_its_key_is_a_record(csv):
    assert len(csv(CLEAN + "\n012,,,\n")) == 4


def test_a_header_alone_is_an_empty_dataset(csv):
    assert printed(csv(HEADER), "AVAL", "number") == ("number", [])


def test_one_column_is_a_dataset(csv):
    assert all_printed(csv("USUBJID\nS 1\nS 2\n")) == {"USUBJID": ("text", ["S 1", "S 2"])}


def test_a_delimiter_and_an_encoding_may_be_stated(csv):
    dataset = csv("A$B\n1$頭痛\n".encode("shift_jis"), delimiter="$", encoding="shift_jis")
    assert printed(dataset, "B")[1] == ["頭痛"]


def test_many_records_keep_their_order(csv):
    dataset = csv("A,B\n" + "".join(f"{i % 700},x\n" for i in range(2000)))
    assert dataset.column("A").numbers.tolist() == [i % 700 for i in range(2000)]


def test_text_and_its_delimiter_are_found_for_other_readers():
    assert (
        decode_text("é\r\n".encode("utf-16"), "a.txt") == decode_text("é\r\n".encode("utf-8-sig"), "a.txt") == "é\r\n"
    )
    assert detect_delimiter("Table 1, part 2\nArm;n (%)\nA;12 (1,5)\nB;3 (0,4)\n") == ";"
    assert detect_delimiter("no delimiter\n") == ","
