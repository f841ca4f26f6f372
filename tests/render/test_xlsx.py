import io
import math
import subprocess
import time
from dataclasses import replace
from functools import cache
from zipfile import ZipFile

import pytest
from openpyxl import Workbook, load_workbook
from support import made_up_tables as made_up
from support.documents import AWKWARD, awkward, of_type, synthetic, synthetic_figure, synthetic_results, tiny_table

from fourfold import FourfoldWarning
from fourfold.render import put_text, render_xlsx, sheet_names, workbook_bytes


def read(content):
    return load_workbook(io.BytesIO(content))


@cache
def workbook():
    return read(render_xlsx(synthetic()))


def texts(sheet):
    return [[cell.value or "" for cell in row] for row in sheet.iter_rows()]


def tight(text):
    return "".join(text.split())


def test_each_sheet_shows_its_table_as_text():
    for table in synthetic().tables:
        sheet = workbook()[table.name]
        rows, top = texts(sheet), sheet[sheet.freeze_panes].row - 1
        assert [row[0] for row in rows[:3]] == list(table.titles)
        assert rows[top - 1][1:] == ["\n".join(column.lines) for column in table.columns]
        for place, row in enumerate(table.rows, start=top):
            cells = [tight(cell.text) for cell in row.cells] or [""] * len(table.columns)
            assert [rows[place][0], *map(tight, rows[place][1:])] == [row.label, *cells]
            assert bool(sheet.cell(place + 1, 1).alignment.indent) == table.indents(row)
        assert [row[0] for row in rows[-len(table.footnotes) :]] == list(table.footnotes)
        assert {cell.data_type for row in sheet.iter_rows() for cell in row if cell.value is not None} == {"s"}


def test_each_sheet_repeats_its_headers_and_numbers_its_landscape_pages():
    for table in synthetic().tables:
        sheet = workbook()[table.name]
        assert sheet.print_title_rows == f"$1:${sheet[sheet.freeze_panes].row - 1}"
        assert (sheet.page_setup.orientation, sheet.page_setup.fitToHeight) == ("landscape", 0)
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert (sheet.oddHeader.left.text, sheet.oddHeader.right.text) == (table.page_header, "Page &P of &N")


def test_the_contents_link_to_every_other_sheet():
    links = [cell.hyperlink.location for cell in workbook()["Contents"]["A"] if cell.hyperlink]
    assert links == [f"'{name}'!A1" for name in workbook().sheetnames[1:]]


def test_the_figure_has_a_sheet_with_its_titles():
    table = of_type("subgroups")
    sheet = workbook()[f"{table.name} figure"]
    assert sheet["A1"].value == synthetic_figure().titles[0]
    assert len(sheet._images) == 1


def test_the_results_sheet_has_every_unrounded_value_and_names_nan_and_infinity():
    names, *rows = workbook()["Results"].iter_rows(values_only=True)
    records = [dict(zip(names, row, strict=True)) for row in rows]
    found = {
        tuple(each[name] or "" for name in ("output", "group", "row", "arm", "versus", "statistic")): each["value"]
        for each in records
    }
    listing = of_type("listing").name
    expected = {
        row.key: pytest.approx(row.value, rel=1e-15)
        if math.isfinite(row.value)
        else str(row.value).title().replace("Nan", "NaN")
        for row in synthetic_results().rows
        if row.output != listing
    }
    assert found == expected
    assert {"NaN", "Inf"} <= set(found.values())


def test_the_same_document_gives_the_same_bytes_at_another_time(monkeypatch):
    document = made_up.document(made_up.terms({"A": ["b"]}))
    first = render_xlsx(document)
    monkeypatch.setattr(time, "time", lambda: 2e9)
    assert render_xlsx(document) == first
    assert read(first).properties.modified == document.time.replace(tzinfo=None)
    assert {entry.date_time for entry in ZipFile(io.BytesIO(first)).infolist()} == {(1980, 1, 1, 0, 0, 0)}


def test_awkward_text_stays_text():
    content = render_xlsx(awkward())
    sheet = read(content)["t"]
    cells = [row[0] for row in sheet.iter_rows(min_row=sheet[sheet.freeze_panes].row)][: len(AWKWARD)]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in AWKWARD]
    markup = ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet2.xml").decode()
    assert "<f>" not in markup
    assert "_x0041_" not in markup.split("<headerFooter")[0]


@pytest.mark.parametrize("text", ["a\x0bb", "a\ufffeb", "a\x00b", "a\ud800b"])
def test_a_character_that_xml_forbids_is_replaced_with_a_warning(text):
    table = made_up.terms({text: []}, name=text, page_header=text)
    with pytest.warns(FourfoldWarning, match="replacement character"):
        sheet = read(render_xlsx(replace(made_up.document(table), title=text)))["a\ufffdb"]
    assert "a\ufffdb" in [row[0] for row in texts(sheet)]


@pytest.mark.parametrize(("text", "kept"), [("x" * 40_000, 32_767), ("🙂" * 20_000, 16_383)], ids=["letters", "emoji"])
def test_a_text_too_long_for_a_cell_is_cut_with_a_warning(text, kept):
    book = Workbook()
    with pytest.warns(FourfoldWarning, match="cut short"):
        put_text(book.active, 1, 1, text)
    assert read(workbook_bytes(book, synthetic().time)).active["A1"].value == text[:kept]


def test_sheet_names_are_ones_that_excel_accepts():
    wanted = ["A/B", "x" * 32, "x" * 33, "'q'", "AE", "ae", "results", "history", "", "a" * 30 + "'b"]
    expected = [
        "A-B",
        "x" * 31,
        "x" * 27 + " (2)",
        "q",
        "AE",
        "ae (2)",
        "results (2)",
        "history (2)",
        "Table",
        "a" * 30,
    ]
    assert sheet_names(wanted, taken=["Results"]) == expected


def test_a_link_names_the_sheet_as_it_ended_up():
    tables = [made_up.terms({"A": []}, name=name) for name in ("contents", "it's/here")]
    book = read(render_xlsx(made_up.document(*tables)))
    assert book.sheetnames == ["Contents", "contents (2)", "it's-here", "Results"]
    assert "'it''s-here'!A1" in [cell.hyperlink.location for cell in book["Contents"]["A"] if cell.hyperlink]


def test_a_page_header_too_long_for_excel_is_cut_with_a_warning():
    with pytest.warns(FourfoldWarning, match="page header"):
        content = render_xlsx(made_up.document(made_up.terms({"A": []}, page_header="R&D " * 100)))
    assert 150 < len(str(read(content)["events"].oddHeader)) <= 255


def test_a_wrapped_footnote_gets_its_height_and_a_huge_one_runs_on():
    notes = ("Short.", "word " * 100, "word " * 2000)
    sheet = read(render_xlsx(made_up.document(made_up.terms({"A": []}, footnotes=notes))))["events"]
    short = next(cell.row for cell in sheet["A"] if cell.value == "Short.")
    assert sheet.row_dimensions[short + 1].height >= 4 * sheet.sheet_format.defaultRowHeight
    assert "".join(cell.value for cell in sheet["A"][short + 1 :]) == notes[2]
    assert max(row.height or 0 for row in sheet.row_dimensions.values()) <= 409


def test_every_record_of_a_listing_names_its_subject_since_any_may_start_a_page():
    table = tiny_table({"type": "listing", "data": "adae", "columns": {"USUBJID": "Subject", "PT": "Term"}})
    column = [row[0] for row in texts(read(render_xlsx(made_up.document(table)))["t"])]
    assert column[5:10] == ["Placebo", "P1", "P1", "P1", "P2"]


def test_an_empty_listing_keeps_its_headings():
    table = tiny_table({"type": "listing", "data": "adae", "where": "DAY > 9000", "columns": {"USUBJID": "Subject"}})
    column = [row[0] for row in texts(read(render_xlsx(made_up.document(table)))["t"])]
    assert column[4:6] == ["Subject", "No subjects met the criteria for this listing."]


@pytest.mark.libreoffice
def test_libreoffice_prints_the_headers_on_every_page_and_obeys_no_text(tmp_path):
    table = made_up.terms({"=1+1": ["_x0041_"]} | made_up.numbered_groups(90), page_header="301 R&D &P")
    (tmp_path / "book.xlsx").write_bytes(render_xlsx(made_up.document(table)))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", "book.xlsx"], cwd=tmp_path, check=True)
    text = subprocess.run(["pdftotext", "-raw", tmp_path / "book.pdf", "-"], check=True, capture_output=True).stdout
    pages = [page for page in map(tight, text.decode().split("\f")) if "TERM0x" in page and "PreferredTerm" in page]
    assert len(pages) >= 2
    assert all(f"301R&D&PPage{place}of" in page and "TheTitleofevents" in page for place, page in enumerate(pages, 2))
    assert all(tight(row.label) in "".join(pages) for row in table.rows)
