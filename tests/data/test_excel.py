import re
import zipfile
from datetime import date

import pytest
from openpyxl import Workbook
from support.datasets import all_printed, printed, read

from fourfold import InputError

pytestmark = pytest.mark.filterwarnings("error::fourfold.FourfoldWarning")

ROWS = [["USUBJID", "ARM", "AGE"], ["a", "High", 63], ["b", "High", 64.5], ["c", "Low", None]]
EXPECTED = {
    "USUBJID": ("text", ["a", "b", "c"]),
    "ARM": ("text", ["High", "High", "Low"]),
    "AGE": ("number", ["63", "64.5", None]),
}


def workbook(rows=ROWS, **other_sheets):
    book = Workbook()
    for title, content in {"Sheet": rows, **other_sheets}.items():
        sheet = book[title] if title in book else book.create_sheet(title)
        for row in content:
            sheet.append(row)
    return book


@pytest.fixture
def xlsx(tmp_path):
    """Saves a workbook and reads it. `edits` change its XML, to give what openpyxl does not write."""

    def saved_and_read(book, variables=None, edits=(), **keys):
        book.save(tmp_path / "plain.xlsx")
        with zipfile.ZipFile(tmp_path / "plain.xlsx") as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        for pattern, replacement in edits:
            assert any(re.search(pattern, part) for part in parts.values())
            parts = {name: re.sub(pattern, replacement, part) for name, part in parts.items()}
        with zipfile.ZipFile(tmp_path / "data.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
            for name, part in parts.items():
                archive.writestr(name, part)
        return read(tmp_path / "data.xlsx", variables, **keys)

    return saved_and_read


def test_a_merged_title_and_empty_rows_and_columns_are_passed_over(xlsx):
    book = workbook([[None, "Subjects"], [], *([None, *row] for row in ROWS[:2]), [], *([None, *r] for r in ROWS[2:])])
    book.active.merge_cells("B1:D2")
    assert all_printed(xlsx(book)) == EXPECTED


def test_a_cell_merged_over_records_gives_each_its_value(xlsx):
    book = workbook()
    book.active.merge_cells("B2:B3")
    assert all_printed(xlsx(book)) == EXPECTED


def test_a_cell_merged_over_variables_is_refused(xlsx):
    book = workbook()
    book.active.merge_cells("B3:C3")
    with pytest.raises(InputError, match="row 3: AGE is part of a merged cell"):
        xlsx(book).column("AGE")


def test_a_wrong_size_in_the_file_hides_no_record(xlsx):
    assert all_printed(xlsx(workbook(), edits=[(rb'ref="A1:C4"', b'ref="A1:A2"')])) == EXPECTED


def test_the_sheet_is_the_one_with_the_datasets_name_or_variables(xlsx):
    other = [["USUBJID"], ["z"]]
    assert all_printed(xlsx(workbook(other, ADSL=ROWS))) == EXPECTED
    assert all_printed(xlsx(workbook([["Read me"]], Data=ROWS, Empty=[]), EXPECTED)) == EXPECTED
    book = workbook(Old=other)
    book["Old"].sheet_state = "hidden"
    assert all_printed(xlsx(book)) == EXPECTED


def test_several_sheets_that_fit_need_the_key(xlsx):
    book = workbook(ROWS[:2], Final=ROWS)
    with pytest.raises(InputError, match=r"several sheets that could be adsl: Sheet, Final.*`sheet: Sheet`"):
        xlsx(book, EXPECTED)
    with pytest.raises(InputError, match=r"no sheet 'Fnal'\. Did you mean 'Final'"):
        xlsx(book, sheet="Fnal")
    assert all_printed(xlsx(book, sheet="final")) == EXPECTED


def test_a_formula_gives_its_saved_result(xlsx):
    book = workbook([["A", "B"], ["=1+1", '=""']])
    edits = [(rb"(1\+1</f>)<v ?/?>(</v>)?", rb"\1<v>2</v>"), (rb'<c r="B2"', b'<c r="B2" t="str"')]
    assert all_printed(xlsx(book, edits=edits)) == {"A": ("number", ["2"]), "B": ("text", [None])}


@pytest.mark.parametrize("edits", [[], [(rb"</f><v ?/?>(</v>)?", b"</f><v>0</v>")]])
def test_a_formula_that_was_never_calculated_is_refused(xlsx, edits):
    dataset = xlsx(workbook([["A", "B"], [1, "=A2+1"]]), edits=edits)
    assert printed(dataset, "A")[1] == ["1"]
    with pytest.raises(InputError, match="row 2: B is a formula, whose result was not saved"):
        dataset.column("B")


def test_an_error_cell_is_refused_unless_it_is_declared_missing(xlsx):
    book = workbook([*ROWS[:3], ["c", "Low", "#N/A"]])
    with pytest.raises(InputError, match=r"data\.xlsx, row 4: AGE is #N/A, an error.*missing_values"):
        xlsx(book).column("AGE")
    assert all_printed(xlsx(book, missing_values=["#N/A"])) == EXPECTED


def test_values_stored_as_text_are_read_beside_the_others(xlsx):
    dataset = xlsx(workbook([["AGE", "ASTDT", "KIT"], [63, date(2014, 1, 2), 120], [" 64.5", "03JAN2014", "007"]]))
    assert all_printed(dataset) == {
        "AGE": ("number", ["63", "64.5"]),
        "ASTDT": ("date", ["2014-01-02", "2014-01-03"]),
        "KIT": ("text", ["120", "007"]),
    }


def test_an_identifier_keeps_the_zeros_that_its_format_shows(xlsx):
    book = workbook([["KIT"], [7], [1023], [12345]])
    for cell, shown in {"A2": "000", "A3": r"00\-000", "A4": "000"}.items():
        book.active[cell].number_format = shown
    assert printed(xlsx(book), "KIT") == ("text", ["007", "01-023", "12345"])


def test_a_number_among_dates_needs_its_origin(xlsx):
    book = workbook([["ASTDT"], [date(2014, 1, 3)], [41641]])
    with pytest.raises(InputError, match=r"row 3: ASTDT is 41641.*date_origin"):
        xlsx(book).column("ASTDT", "date")
    assert printed(xlsx(book, date_origin="excel"), "ASTDT", "date")[1] == ["2014-01-03", "2014-01-02"]


def test_an_empty_workbook_is_refused(xlsx):
    with pytest.raises(InputError, match=r"data\.xlsx has no variable names"):
        xlsx(Workbook())


def test_a_workbook_past_the_limits_is_refused(xlsx, monkeypatch):
    monkeypatch.setattr("fourfold.data.readers._excel.MOST_ROWS", 1000)
    with pytest.raises(InputError, match="more than 1,000 rows"):
        xlsx(workbook(), edits=[(rb'<row r="4"', b'<row r="4000000000"')])
    monkeypatch.setattr("fourfold.data.readers._files.MOST_UNPACKED", 2**20)
    with pytest.raises(InputError, match="unpacks to more than 1 MiB"):
        xlsx(workbook(), edits=[(rb"</sheetData>", b" " * 2**20 + b"</sheetData>")])
