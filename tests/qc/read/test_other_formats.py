import datetime
import io
from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from fourfold.qc.read import Unreadable, read_pages
from fourfold.qc.read._escapes import unescaped
from fourfold.qc.read._excel_formats import displayed_number


def rows(name, content):
    pages = read_pages(Path(name), content if isinstance(content, bytes) else content.encode())
    return [line.cells for page in pages for line in page.lines if line.texts and not line.loose]


def texts(name, content):
    return [[cell.text.strip() for cell in row] for row in rows(name, content)]


@pytest.mark.parametrize(
    ("value", "pattern", "text"),
    [
        (76.0, "General", "76"),
        (76, "0.0", "76.0"),
        (0.0625, "0.0%", "6.3%"),
        (60.55, "0.0", "60.6"),
        (1234, "#,##0", "1234"),
        (1.5, "0.0#", "1.5"),
        (10.5, r'\(0.0"%"\)', "(10.5%)"),
        (-2, "0.0_);[Red]-0.00", "-2.00"),
        (0, '0;0;"-"', "-"),
        (0.000123, "0.0E+00", "1.2E-4"),
    ],
)
def test_a_number_in_excel_is_read_as_displayed(value, pattern, text):
    assert displayed_number(value, pattern) == text


def test_excel_is_read_as_it_is_seen():
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet.append([CellRichText("m", TextBlock(InlineFont(vertAlign="superscript"), "2")), 9, datetime.date(2026, 1, 2)])
    sheet.append(["hidden", 1, 2])
    sheet.row_dimensions[2].hidden = sheet.column_dimensions["B"].hidden = True
    workbook.create_sheet("old").append(["a", 1])
    workbook["old"].sheet_state = "hidden"
    workbook.save(buffer := io.BytesIO())
    assert texts("t.xlsx", buffer.getvalue()) == [["m^{2}", "2026-01-02"]]
    assert all(page.notes for page in read_pages(Path("t.xlsx"), buffer.getvalue()))


def test_html_spans():
    page = (
        "<table><tr><td rowspan=2>a<td colspan=2>b<tr><td>c<td>d<sup>1</sup><i hidden>x</i><script>y</script></table>"
    )
    assert [[cell[:3] for cell in row] for row in rows("t.html", page)] == [
        [("a", 0, 1), ("b", 1, 3)],
        [("", 0, 1), ("c", 1, 2), ("d^{1}", 2, 3)],
    ]


@pytest.mark.parametrize(
    "cell",
    [
        "<td>&nbsp;&nbsp;b",
        '<td style="padding-left: 2em">b',
        '<td style="padding: 0 0 0 12px">b',
        '<td><p style="margin-left:.2in">b</p>',
        '<td class="sub">b',
        '<td class="gt_indent_1">b',
        '<td style="white-space: pre">  b',
    ],
)
def test_html_indents(cell):
    page = f"<style>td.sub {{text-indent: 9pt}}</style><table><tr><td>\n  a<td>1<tr>{cell}<td>2</table>"
    outer, inner = (row[0].depth for row in rows("t.html", page))
    assert outer == 0 < inner


def test_text_cells_keep_their_padding_and_may_nearly_touch():
    page = (
        "                      A         B             C\n"
        "----------------------------------------------------------\n"
        "Any event         65 (75.6) 77  (91.7) 16.1 (  5.1, 27.3)\n"
        "  Week 24          6 ( 7.0)  0         -1.2 (-13.1,  6.5)\n"
        "A rather long one 12 ( 7.0)  1  ( 1.2)  0.0 ( -4.3,  4.4)\n"
        "----------------------------------------------------------\n"
        "[1]   0.05\n"
    )
    assert texts("t.txt", page) == [
        ["", "A", "B", "C"],
        ["Any event", "65 (75.6)", "77 (91.7)", "16.1 ( 5.1, 27.3)"],
        ["Week 24", "6 ( 7.0)", "0", "-1.2 (-13.1, 6.5)"],
        ["A rather long one", "12 ( 7.0)", "1 ( 1.2)", "0.0 ( -4.3, 4.4)"],
    ]


def test_the_page_mark_of_rtables():
    assert len(read_pages(Path("t.txt"), b"a  1\nSource\n\\s\\nb  2\n")) == 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_csv_from_excel(encoding):
    assert texts("t.csv", 'sep=;\n≥1;="1/2";\'-3 (1)\n'.encode(encoding)) == [["≥1", "1/2", "-3 (1)"]]


def test_the_inline_formatting_of_ods():
    text = "^{nbspace 2}~{unicode '2265'x}3 m(*ESC*){super 2}^n^S={indent=1em}a"
    assert unescaped(text) == "  ≥3 m^{2}   a"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("t.csv", b'a,"b'),
        ("t.csv", b"  \n"),
        ("t.txt", b"\x00\x01\x02\xff\xfe\x00\x00\x81"),
        ("t.txt", b"a  1" * 9000),
        ("t.html", b"<table><tr><td>1"),
        ("t.html", b"<html><body><table><tr><td>1</table>"),
        ("t.html", b"<table><tr>" + b"<td colspan=999 rowspan=999>" * 9),
        ("t.xlsx", b"PK\x03\x04 cut"),
        ("t.pdf", b"%PDF-1.7"),
    ],
    ids=range(9),
)
def test_damage_is_refused(name, content):
    with pytest.raises(Unreadable):
        read_pages(Path(name), content)
