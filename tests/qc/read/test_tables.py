"""Whole tables, read with no knowledge of ours."""

import io
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from support.production import as_csv, as_ods_rtf, assert_clean, printed

from fourfold.qc.read import read_pages, tables_in


def tables(text, name="t.txt"):
    return tables_in(read_pages(Path(name), text if isinstance(text, bytes) else text.encode()))


def cells(table):
    return [list(row.cells) for panel in table.panels for row in panel.rows]


def names(table):
    return [column.name for column in table.panels[0].columns]


def rtf_row(*texts, marks=(), widths=None):
    edges = widths or range(1, len(texts) + 1)
    shapes = "".join(f"{dict(marks).get(at, '')}\\cellx{1000 * edge}" for at, edge in enumerate(edges))
    return f"\\trowd{shapes}\\intbl " + "".join(f"{text}\\cell " for text in texts) + "\\row\\pard "


def test_headers_in_the_page_header_with_spanners_and_two_label_columns():
    header = "Protocol: X-1\\tab Page 1 of 2\\par Population: Safety\\par Table 14-6.04\\par Shifts\\par "
    header += rtf_row("", "", "Placebo (N=3)", "Active (N=4)", widths=[1, 2, 4, 6])
    rows = [("Test", "Week", "Low", "High", "Low", "High"), ("Sodium", "2", *"1203"), ("", "4", *"2130")]
    body = "".join(rtf_row(*row) for row in rows)
    (table,) = tables(f"{{\\rtf1{{\\header {header}}}{{\\footer Note: Observed.\\par}}{body}}}", "t.rtf")
    assert table.page_header == ("Protocol: X-1", "Population: Safety")
    assert (table.name, table.titles, table.footnotes) == ("Table 14-6.04", ("Shifts",), ("Note: Observed.",))
    assert names(table)[1:4] == ["Week", "Placebo (N=3) / Low", "Placebo (N=3) / High"]
    assert table.panels[0].label_count == 2
    assert [row.path for row in table.panels[0].rows] == [("Sodium", "2"), ("Sodium", "4")]


def test_a_spanner_that_is_not_merged_covers_its_block():
    (table,) = tables(",A,,B,\n,n,%,n,%\nAny,1,50,2,100\n", "t.csv")
    assert names(table) == ["", "A / n", "A / %", "B / n", "B / %"]


def test_tabulate_merges_the_first_numbers_with_the_heading():
    tall, rest = ({1: mark, 2: mark} for mark in ("\\clvmgf", "\\clvmrg"))
    rows = rtf_row("", "n", "%") + rtf_row("Sex", "6", "60.0", marks=tall) + rtf_row("F", "", "", marks=rest)
    assert cells(tables(f"{{\\rtf1 {rows}}}", "t.rtf")[0]) == [["Sex", "", ""], ["F", "6", "60.0"]]
    page = "<table><tr><th><th>n<tr><th>Sex<td rowspan=2>6<tr><th>F<tr><th>M<td>4</table>"
    assert cells(tables(page, "t.html")[0]) == [["Sex", ""], ["F", "6"], ["M", "4"]]


def test_a_p_value_that_is_merged_over_rows_stays():
    page = "<table><tr><th><th>n<th>p<tr><th>Sex<td><td rowspan=3>0.5<tr><th>F<td>6<tr><th>M<td>4</table>"
    assert cells(tables(page, "t.html")[0]) == [["Sex", "", "0.5"], ["F", "6", ""], ["M", "4", ""]]


def test_tables_with_titles_and_no_numbers(qc):
    first, second = printed("disposition"), printed("demographics")
    first.titles, second.titles = first.titles[1:], second.titles[1:]
    content = as_csv(first) + b"Note: A footnote.\r\n\r\n" + as_csv(second)
    found = tables(content, "t.csv")
    assert [(each.name, each.footnotes) for each in found] == [
        (first.titles[0], ("Note: A footnote.",)),
        (second.titles[0], ()),
    ]
    assert_clean(qc(content))


def test_titles_that_change_by_page_name_the_rows():
    page = "Table 1\nLabs\nParameter: {}\n\n        A     B\n---------------\nMean  1.5   2.5\n"
    (table,) = tables("\f".join(map(page.format, ["Sodium", "Urea"])))
    assert table.titles == ("Labs",)
    assert [row.path for row in table.panels[0].rows] == [("Parameter: Sodium", "Mean"), ("Parameter: Urea", "Mean")]


def test_a_listing_whose_long_titles_fill_the_gutters():
    """Laid out as SAS's procedures do, and not made by SAS."""
    page = (
        "A title that is long enough to run over every one of the gutters in the table below  {}\n"
        "                                                     09:15 Monday, March 2, 2026\n\n"
        "Outcome: CHG   Change\n\n"
        "                             Standard\n"
        "Parameter       Estimate        Error   Pr > |t|\n\n"
        "Intercept      12.345678 B    1.23456     <.0001\n"
        "DOSE      10   -0.500000 B    0.25000     0.0456\n"
        "DOSE      0     0.000000 B     .           .\n\n"
        "A footnote that is long enough, too.  It runs over every one of the gutters, at 95 percent.\n"
    )
    (table,) = tables(page.format(1) + page.format(2))
    assert names(table) == ["Parameter", "Estimate", "Standard Error", "Pr > |t|"]
    assert cells(table) == 2 * [
        ["Intercept", "12.345678 B", "1.23456", "<.0001"],
        ["DOSE 10", "-0.500000 B", "0.25000", "0.0456"],
        ["DOSE 0", "0.000000 B", ".", "."],
    ]


def test_a_second_table_under_the_first_has_its_own_columns():
    text = "Source    DF   Squares\nModel      2    10.500\nError     97   200.125\n\n"
    text += "R-Square    Root MSE\n0.0499        1.4364\n"
    first, second = tables(text)[0].panels
    assert [column.name for column in first.columns] == ["Source", "DF", "Squares"]
    assert second.rows[0].cells == ("0.0499", "1.4364")


def test_rtables_page_break_and_a_group_that_runs_over_it():
    page = "Table 1 Events\n\n———————————————————\n           A     B\n———————————————————\n{}\n"
    (table,) = tables(
        page.format("Skin\n  Itch     1     2") + "\\s\\n" + page.format("Skin (cont.)\n  Rash     3     4")
    )
    assert [row.path for row in table.panels[0].rows] == [("Skin",), ("Skin", "Itch"), ("Skin", "Rash")]


def test_east_asian_characters_take_two_positions():
    text = "性别      安慰剂    试验药\n男性患者  1 (25.0)  3 (75.0)\n女        3 (75.0)  1 (25.0)\n"
    (table,) = tables(text)
    assert (names(table), cells(table)[0]) == (["性别", "安慰剂", "试验药"], ["男性患者", "1 (25.0)", "3 (75.0)"])


@pytest.mark.parametrize("name", ["disposition", "demographics", "ae-overview"])
@pytest.mark.parametrize("align", [str.ljust, str.rjust, str.center])
def test_one_blank_between_columns(qc, name, align):
    table = printed(name).columns(0, 1, 2, 3, *[4] * (name != "ae-overview"))
    rows = [table.headings, table.sizes, *table.rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    text = "\n".join(" ".join([row[0].ljust(widths[0]), *map(align, row[1:], widths[1:])]) for row in rows)
    (read,) = tables(text)
    assert cells(read) == [[cell.strip() for cell in row] for row in table.rows]
    assert names(read)[1:] == [f"{a} {b}" for a, b in zip(table.headings[1:], table.sizes[1:], strict=True)]


def test_pandas_text_with_a_two_level_index(qc):
    table, group, rows = printed("demographics"), "", {}
    for label, *texts in table.rows:
        if any(texts):
            rows[group, label.strip()] = texts
        else:
            group = label
    columns = [f"{a} {b}" for a, b in zip(table.headings[1:], table.sizes[1:], strict=True)]
    for index_names in (None, ["Characteristic", "Statistic"]):
        frame = pd.DataFrame(list(rows.values()), pd.MultiIndex.from_tuples(rows, names=index_names), columns)
        assert_clean(qc(frame.to_string().encode(), "demographics.txt"))


def test_a_sheet_whose_columns_shift_between_pages(qc):
    table, book, content = printed("demographics"), openpyxl.Workbook(), io.BytesIO()
    for shift, rows in enumerate(table.pages(9)):
        for row in [*([title] for title in table.titles), *table.header(), *rows, []]:
            book.active.append([None] * shift + [text or None for text in row])
    book.save(content)
    assert_clean(qc(content.getvalue(), "t.xlsx"))
    assert len(tables(content.getvalue(), "t.xlsx")[0].panels) == 1


def test_a_workbook_saved_as_one_html_page(qc):
    def sheet(number, table):
        rows = [*([title, "", ""] for title in table.titles), *table.header(), *table.rows, ["Source: t.sas", "", ""]]
        lines = "".join("<tr>" + "".join(f"<td>{text.replace('<', '&lt;') or '<br>'}" for text in row) for row in rows)
        return f"<hr><h1>Sheet {number}: <em>Table{number}</em></h1><table>{lines}</table>"

    overview = "<h1>Overview</h1><a href='#1'>Table1</a><br><a href='#2'>Table2</a>"
    page = overview + sheet(1, printed("disposition")) + sheet(2, printed("demographics"))
    assert_clean(qc(page.encode(), "t.html"))


def test_a_bare_page_number_in_a_title_row(qc):
    table = printed("disposition")
    for at, title in enumerate(table.titles):
        content = as_csv(table).replace(title.encode(), f"{title},,,,1".encode(), 1)
        assert_clean(qc(content))
        assert tables(content, "t.csv")[0].titles == tuple(table.titles[1:]), at
    assert_clean(qc(as_ods_rtf(table).replace(b"Page 1 of 9", b"1"), "t.rtf"))


@pytest.mark.parametrize("line", ["Example Pharma Inc.", "Acme Therapeutics", "Sponsor: Acme"])
def test_a_sponsors_line_above_a_table_with_no_title(qc, line):
    table = printed("disposition")
    table.titles = [line]
    assert_clean(qc(table, "disposition.csv"))


def test_listing_written_for_table_is_noticed(qc):
    table = printed("disposition")
    table.titles[0] = table.titles[0].replace("Table", "Listing")
    assert [(each.finding, each.production) for each in qc(table).findings] == [("title", table.titles[0])]
