"""Errors that look like what QC rightly sets aside: page furniture, repeated rows, footnotes and formatting."""

import io

import openpyxl
import pytest
from openpyxl.styles import Font
from support.production import WRITERS, as_html, as_ods_rtf, as_xlsx, brief, printed


@pytest.mark.parametrize("line", ["Per-Protocol Population", "Safety Population, 01JAN2026", "Randomized"])
def test_a_wrong_population_that_is_a_rows_label_or_has_a_date(qc, line):
    table = printed("disposition")
    assert table.row("Per-protocol population")
    table.titles[2] = line
    assert [(each.finding, each.statistic) for each in qc(table).findings] == [("title", "population")]


def test_a_date_does_not_hide_a_wrong_title(qc):
    table = printed("disposition")
    table.titles[1:] = [f"{line} (data cut 01JAN2026)" for line in table.titles[1:]]
    assert qc(table).passed
    table.titles[1] = "Deaths (data cut 01JAN2026)"
    assert [(each.statistic, each.production) for each in qc(table).findings] == [("title", "Deaths")]


def test_a_title_that_goes_on_in_another_line(qc):
    table = printed("disposition")
    table.titles.insert(2, "by Region")
    assert [each.production for each in qc(table).findings] == [f"{table.titles[1]} by Region"]


def test_further_titles_and_spanners_are_named_in_notes(qc):
    table = printed("disposition")
    table.titles.append("Subgroup: Women")
    table.spanners[1:] = ["Europe"] * 4
    assert qc(table, "t.rtf").notes[1:] == (
        "t.rtf: set aside as a title line that we lack: Subgroup: Women.",
        "t.rtf: set aside as spanning headers that we lack: Europe.",
    )


def test_a_row_twice_across_a_page_break(qc):
    table = printed("disposition")
    table.rows.insert(2, table.rows[1])
    assert brief(qc(as_ods_rtf(table, length=2), "t.rtf")) == [f"extra-row||{table.rows[1][0]}||||"]


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize("text", ["xx (xx.x)", "0.03 (ANOVA)"])
def test_a_last_row_whose_only_cell_is_not_all_numbers(qc, text, suffix):
    table = printed("disposition")
    table.rows.append(["Other", text, "", "", ""])
    assert brief(qc(table, f"t.{suffix}")) == ["extra-row||Other||||"]


@pytest.mark.parametrize(
    ("suffix", "markup", "kind"),
    [
        ("rtf", rb"{\strike %s}", "unread"),
        ("rtf", rb"\striked1 %s\striked0 ", "unread"),
        ("html", b"<s>%s</s>", "unread"),
        ("html", b"<del>%s</del>", "unread"),
        ("html", b"<i style='text-decoration: line-through'>%s</i>", "unread"),
        ("html", b"<i style='visibility: hidden'>%s</i>", "value"),
    ],
)
def test_a_number_that_is_struck_through_or_invisible(qc, suffix, markup, kind):
    table = printed("responder")
    text = table.row("p-value")[2].encode()
    content = (as_html if suffix == "html" else as_ods_rtf)(table).replace(text, markup % text, 1)
    assert [(each.finding, each.row) for each in qc(content, f"t.{suffix}").findings] == [(kind, "p-value")]


def test_a_struck_cell_in_excel(qc):
    workbook, buffer = openpyxl.load_workbook(io.BytesIO(as_xlsx(printed("disposition")))), io.BytesIO()
    workbook.active.cell(workbook.active.max_row, 3).font = Font(strike=True)
    workbook.save(buffer)
    assert [each.finding for each in qc(buffer.getvalue(), "t.xlsx").findings] == ["unread"]
