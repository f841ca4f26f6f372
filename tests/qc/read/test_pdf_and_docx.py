import io
import zipfile
from pathlib import Path

import pytest
from support import handmade as made
from support.handmade import cell, docx, paragraph, pdf, row, rule_at, run, table_page, text_at
from support.production import assert_clean, printed

from fourfold.qc.read import Unreadable, _archive, _formats, _pdf, content_of, read_pages, tables_in

TITLES = ["Table 14.3.1", "Adverse Events"]
HEADER = [["Term", "Placebo\n(N=86)", "Active\n(N=84)"]]
ROWS = [
    ["General disorders and\nadministration site", "18 (20.9)", "43 (51.2)"],
    ["  Fatigue", "1 (1.2)", "0"],
    ["Cardiac disorders", "4 (4.7)", ""],
    ["  Palpitations", "0", "2 (  2.4)"],
]
READ = [
    (("General disorders and administration site",), "18 (20.9)", "43 (51.2)"),
    (("General disorders and administration site", "Fatigue"), "1 (1.2)", "0"),
    (("Cardiac disorders",), "4 (4.7)", ""),
    (("Cardiac disorders", "Palpitations"), "0", "2 ( 2.4)"),
]
PICTURE = "q 700 0 0 500 40 40 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q\n"


def tables(content, name="t.pdf"):
    return tables_in(read_pages(Path(name), content))


def body(table):
    (panel,) = table.panels
    return [(each.path, *each.cells[panel.label_count :]) for each in panel.rows]


@pytest.mark.parametrize("font", [*made.FONTS, *made.DRAWN_FONTS])
@pytest.mark.parametrize("ruled", [True, False])
@pytest.mark.parametrize("turned", [True, False])
def test_a_pdf_table(font, ruled, turned):
    page = table_page(TITLES, HEADER, ROWS, font=font, ruled=ruled, footnotes=["Coded with version 27.0"])
    (table,) = tables(pdf([page], turned=turned))
    assert (table.name, table.titles) == ("Table 14.3.1", ("Adverse Events",))
    assert [column.name for column in table.panels[0].columns] == ["Term", "Placebo (N=86)", "Active (N=84)"]
    assert body(table) == READ
    assert table.footnotes == ("Coded with version 27.0",)


def test_tables_among_prose_and_a_page_without_headers():
    sentence = "In 2006 the sponsor enrolled 254 subjects at 17 sites.  Each gave consent on or before Day 1."
    prose = "".join(text_at(44, 60 + 12 * at, sentence) for at in range(9))
    pages = [prose, table_page(TITLES, HEADER, ROWS[:2]), table_page([], [], ROWS[2:]), prose]
    (table,) = tables(pdf(pages))
    assert (table.pages, body(table)) == ((2, 3), READ)


def test_a_spanner_is_as_wide_as_its_rule():
    page = text_at(400, 60, "Treated") + rule_at(255, 560, 64)
    page += (
        table_page([], [["", "Low", "Mid", "High", "Total"]], [["Any", "1", "2", "3", "6"]], ruled=False)
        .replace(" 556 Tm", " 536 Tm")
        .replace(" 541 Tm", " 522 Tm")
    )
    headings = [column.headings for column in tables(pdf([page]))[0].panels[0].columns]
    assert headings == [(), ("Treated", "Low"), ("Treated", "Mid"), ("Treated", "High"), ("Total",)]


def test_superscripts_watermarks_and_invisible_text():
    page = table_page(TITLES, [["", "A", "B"]], [["Area", "12", "34"], ["Mass", "5", "6"]])
    page = page.replace("(12) Tj ET\n", "(12) Tj ET\n" + text_at(270.2, 91.5, "1", size=6))
    page += text_at(250, 130, "DRAFT", size=40, matrix=".7 .7 -.7 .7")
    page += "3 Tr " + text_at(400, 95, "99")
    (read,) = read_pages(Path("t.pdf"), pdf([page]))
    assert ["Area", "12^{1}", "34"] in [line.texts for line in read.lines]
    assert "DRAFT" in read.notes[0]


def test_a_picture_among_tables_is_named():
    pages = read_pages(Path("t.pdf"), pdf([table_page(TITLES, HEADER, ROWS), PICTURE]))
    assert pages[1].notes == ["Page 2 is a picture, and was not read."]


def as_pdf(table):
    header = [[text.replace("≥", ">=") for text in each] for each in table.header()]
    pages = [[[text.replace("≥", ">=") for text in each] for each in rows] for rows in table.pages(20)]
    return pdf([table_page(table.titles, header, rows) for rows in pages])


def as_docx(table):
    rows = [row(each, "<w:tblHeader/>") for each in table.header()] + list(map(row, table.rows))
    return docx(f"<w:tbl>{''.join(rows)}</w:tbl>", header="".join(paragraph(run(each)) for each in table.titles))


@pytest.mark.parametrize(("suffix", "write"), [("pdf", as_pdf), ("docx", as_docx)])
@pytest.mark.parametrize("name", ["demographics", "disposition", "responder"])
def test_a_right_table_passes_and_one_wrong_digit_fails(qc, name, suffix, write):
    table = printed(name)
    assert_clean(qc(write(table), f"t.{suffix}"))
    cells = next(each for each in table.rows if each[1][:1].isdigit())
    cells[1] = f"7{cells[1]}"
    assert [each.finding for each in qc(write(table), f"t.{suffix}").findings] == ["value"]


def test_a_study_report_with_contents_other_matter_and_a_table_printed_twice(qc):
    table = printed("disposition")
    entries = "".join(
        text_at(44, 60 + 12 * n, f"Table 14.1.{n} Title") + text_at(700, 60 + 12 * n, "9") for n in range(4)
    )
    mention = text_at(44, 60, "The subjects who left the study before its end are counted by reason in")
    mention += text_at(44, 72, "Table 14.1.1.")
    other = table_page(
        ["Supporting output"], [["Source", "DF", "Squares"]], [["Model", "2", "10.5"], ["Error", "9", "1"]]
    )
    right = table_page(table.titles, table.header(), table.rows)
    comparison = qc(pdf([entries, mention, right, other, right.replace("(98.4", "(98.5")]), "t.pdf")
    assert [(each.finding, each.production, each.page) for each in comparison.findings] == [("value", "98.5", 5)]
    assert "t.pdf: set aside as pages with no table's number: 1-2, 4." in comparison.notes


def field(instruction, result=""):
    marks = [f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>' for kind in ("begin", "separate", "end")]
    return f"{marks[0]}<w:r><w:instrText>{instruction}</w:instrText></w:r>{marks[1]}{run(result)}{marks[2]}"


@pytest.mark.parametrize(
    ("runs", "shown"),
    [
        (f"<w:ins>{run('5')}</w:ins><w:del>{run('4')}</w:del>", "5"),
        (run("5", "<w:vanish/>") + run("6", '<w:vanish w:val="0"/>'), "6"),
        (run("5", '<w:rStyle w:val="secret"/>'), ""),
        (run("5", "<w:strike/>"), "<struck: 5>"),
        (run("2", '<w:vertAlign w:val="superscript"/>'), "^{2}"),
        ('<w:r><w:sym w:font="Symbol" w:char="F0B3"/></w:r>', "≥"),
        (run("m", '<w:rFonts w:ascii="Symbol"/>'), "μ"),
        (field('SYMBOL 163 \\f "Symbol"', "£"), "≤"),
        (field("PAGE", "3"), "3"),
        (f"<w:sdt><w:sdtContent>{run('5')}</w:sdtContent></w:sdt>", "5"),
    ],
)
def test_what_word_shows(runs, shown):
    styles = '<w:style w:styleId="secret"><w:rPr><w:vanish/></w:rPr></w:style>'
    table = f"<w:tbl>{row(['x', f'<w:tc>{paragraph(run(chr(97)) + runs)}</w:tc>'])}</w:tbl>"
    assert read_pages(Path("t.docx"), docx(table, styles=styles))[0].lines[0].texts == ["x", f"a{shown}"]


def test_merged_cells_in_word():
    tall, rest, wide = '<w:vMerge w:val="restart"/>', cell("", "<w:vMerge/>"), '<w:gridSpan w:val="2"/>'
    rows = [
        row([cell("", tall), cell("Drug A", wide)], "<w:tblHeader/>"),
        row([rest, "n", "%"], "<w:tblHeader/>"),
        row(["Sex", cell("63", tall), cell("20.9", tall)]),
        row(["  F", rest, rest]),
        row(["  X", "1", "0.3"], "<w:del/>"),
    ]
    (table,) = tables(docx(f"<w:tbl>{''.join(rows)}</w:tbl>"), "t.docx")
    assert [column.name for column in table.panels[0].columns] == ["", "Drug A / n", "Drug A / %"]
    assert body(table) == [(("Sex",), "", ""), (("Sex", "F"), "63", "20.9")]


def zipped(**parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in parts.items():
            archive.writestr(f"word/{name}.xml", text)
    return content.getvalue()


LOCK = f"/Encrypt<</Filter/Standard/V 1/R 2/P -4/O<{'ab' * 32}>/U<{'cd' * 32}>>>/ID[<01><01>]"
PAGE = table_page(TITLES, HEADER, ROWS)


@pytest.mark.parametrize(
    ("name", "content", "reason"),
    [
        ("t.pdf", pdf([PICTURE]), "scanned"),
        ("t.pdf", pdf([PICTURE + "3 Tr " + PAGE]), "scanned"),
        ("t.pdf", pdf([PAGE], trailer=LOCK), "encrypted"),
        ("t.pdf", pdf([PAGE])[:-200], "cut short"),
        ("t.pdf", b"%PDF-1.4 nothing %%EOF", "damaged"),
        ("t.pdf", b"Table 1", "does not begin"),
        ("t.docx", docx("")[:-30], "cut short or damaged"),
        ("t.docx", b"\xd0\xcf\x11\xe0" + bytes(600), "encrypted"),
        ("t.docx", zipped(document="<document><body>"), "damaged"),
        ("t.docx", zipped(other="<a/>"), "damaged"),
        ("t.docx", zipped(document='<!DOCTYPE d [<!ENTITY a "b">]><document/>'), "entities"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_unread_and_says_why(qc, name, content, reason):
    (finding,) = qc(content, name).findings
    assert finding.finding == "unread"
    assert reason in finding.note


def test_sizes_are_limited_before_unpacking(monkeypatch, tmp_path):
    monkeypatch.setattr(_archive, "MOST_UNPACKED_MIB", 1)
    monkeypatch.setattr(_pdf, "MOST_STREAM_MIB", 1)
    monkeypatch.setattr(_formats, "MOST_FILE_MIB", 0)
    large = " " * 2**21
    for name, content in (("t.docx", docx(large)), ("t.xlsx", docx(large)), ("t.pdf", pdf([large]))):
        with pytest.raises(Unreadable, match="unpacks to more than 1 MiB"):
            read_pages(Path(name), content)
    (tmp_path / "t.rtf").write_text("x")
    with pytest.raises(Unreadable, match="larger than"):
        content_of(tmp_path / "t.rtf")
