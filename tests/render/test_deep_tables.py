"""Tables with several levels of rows and of spanners, pages of their own, and figures without a table."""

import io
import re
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import load_workbook
from support.made_up_tables import ARMS, above, by_visit, document, listing, pattern, result, subgroups, table

from fourfold import InputError, ReportTable
from fourfold.render import DEFAULT_FORMATS, formats_named, render_html, render_rtf, render_text, render_xlsx
from fourfold.tables import Column, Paper, Row, aligned, page_breaks, paginate, spanner_rows

COPIED = Path(__file__).parents[1] / "formats" / "v1" / "house" / "copied"


def test_a_spanner_stands_as_low_as_it_can():
    paths = [("Placebo",), ("Drug", "Low"), ("Drug", "Low"), ("Drug",), (), ("Other", "Low")]
    rows = spanner_rows([Column(heading="n", above=above(*path)) for path in paths])
    assert [[(heading.text, len(under)) for heading, under in row] for row in rows] == [
        [("", 1), ("Drug", 3), ("", 1), ("Other", 1)],
        [("Placebo", 1), ("Low", 2), ("", 2), ("Low", 1)],
    ]


def test_a_big_n_is_one_result_however_often_it_is_printed():
    assert [each.text for each in by_visit().results() if each.statistic == "big_n"] == ["80", "81", "82"]
    row = Row(label="Placebo (N=86)", label_result=result("big_n", 86, 0), cells=(pattern("", "1", ""),))
    made = table(columns=(Column(heading="n"),), rows=(row, row))
    assert [each.statistic for each in made.results()].count("big_n") == 1
    assert re.search(r'data-n="\d+">Placebo \(N=86\)<', render_html(document(made)).decode())


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (
            [("", "54.0", " (", sd, ")") for sd in ("0.00", "12.50", "1234.56")],
            ["54.0 ( 0.00)", "54.0 (12.50)", "54.0 (1234.56)"],
        ),
        ([("", "79", " (", "92", "%)"), ("", "8", " (", "9", "%)")], ["79 (92%)", " 8 ( 9%)"]),
        ([("[", "281", "]"), ("[", "4", "]")], ["[281]", "  [4]"]),
        ([("(", "-2.1", ";", "1.1", ")"), ("(", "0.4", ";", "11.0", ")")], ["(-2.1;1.1)", " (0.4;11.0)"]),
        ([("", "0.007", "*"), ("", ">.99", ""), ("", ".05", "")], ["0.007*", ">.99", " .05"]),
    ],
)
def test_a_sponsors_patterns_line_up_without_holes(cells, expected):
    assert [text.rstrip() for text in aligned([pattern(*pieces) for pieces in cells])] == expected


def test_each_parameter_begins_a_page_and_no_visit_is_split():
    pages = [[line.label for line in page.lines] for page in paginate(by_visit(visits=6), Paper()).pages]
    assert [page[0] for page in pages] == [f"Parameter {n} (U/L){more}" for n in "01" for more in ("", " (continued)")]
    assert all(page[1].startswith("Week") and page[-1] == "Above normal" for page in pages)


def test_a_page_that_begins_deep_inside_repeats_every_open_group():
    rows = [Row(label="A", heading=True, new_page=True), Row(label="B", groups=("A",), heading=True, new_page=True)]
    rows += [Row(label=f"C{n}", groups=("A", "B"), cells=(pattern("", "1", ""),)) for n in range(50)]
    first, second = paginate(table(columns=(Column(heading="n"),), rows=tuple(rows)), Paper()).pages
    assert [line.label for line in first.lines[:3]] == ["A", "B", "C0"]
    assert [(line.label, line.indented) for line in second.lines[:2]] == [("A (continued)", 0), ("B (continued)", 1)]
    assert second.lines[2].indented == 2


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(1, 2)), min_size=1, max_size=80), st.integers(12, 30))
def test_at_any_depth_pages_fit_and_no_heading_is_stranded(rows, room):
    depths, heights = [], [height for _, height in rows]
    for wanted, _ in rows:
        depths.append(min(wanted, depths[-1] + 1) if depths else 0)
    pages = page_breaks(heights, depths, room, depths.__getitem__)
    assert [row for page in pages for row in page] == list(range(len(rows)))
    assert all(depths[page.start] + sum(heights[row] for row in page) <= room for page in pages)
    assert all(depths[page.start] <= depths[page.start - 1] for page in pages[1:])


def test_panels_never_part_an_arms_columns():
    made = by_visit(1, 1, ARMS)
    panels = [[made.columns[place.column].arm for place in page.panel.places] for page in paginate(made, Paper()).pages]
    assert len(panels) > 1
    assert all(panel.count(arm) == 2 for panel in panels for arm in panel)


def test_every_format_prints_the_levels():
    made = by_visit(2, 1)
    text = render_text(made)
    assert text.index("Examplimab") < text.index("Placebo") < text.index("(N=80)") < text.index("Value")
    assert "\n  Week 0\n    n " in text
    html = render_html(document(made)).decode()
    assert (html.count('<tr class="spanners">'), html.count('style="break-before:page"')) == (2, 1)
    assert 'style="padding-left:3.2em">Mean (SD)' in html
    assert render_rtf(document(made))["rtf/labs.rtf"].count(rb"\trhdr") == 2 * 3
    sheet = load_workbook(io.BytesIO(render_xlsx(document(made))))["labs"]
    assert (sheet["D5"].value, sheet["B6"].value, sheet["B7"].value) == ("Examplimab", "Placebo\n(N=80)", "Value")
    assert [sheet.cell(row, 1).alignment.indent for row in (8, 9, 10)] == [0, 1, 2]
    assert [sheet.cell(each.id + 1, 1).value for each in sheet.row_breaks.brk] == ["Parameter 1 (U/L)"]


def test_templates_with_one_row_of_spanners_lose_none_of_them():
    made = document(by_visit(1, 1))
    for content in (render_html(made, templates=COPIED), render_rtf(made, templates=COPIED)["report.rtf"]):
        assert b"Examplimab Drug 10 mg (N=81)" in content


def test_a_listing_needs_no_headings():
    made = listing([[f"S{record}"] for record in range(50)])
    made = replace(made, rows=tuple(replace(row, groups=()) for row in made.rows[1:]))
    pages = paginate(made, Paper()).pages
    assert [line.label for page in pages for line in page.lines] == [row.label for row in made.rows]
    assert len(ReportTable(document(made)).to_frame()) == 50


def test_figures_print_without_their_table_and_each_under_its_own_titles():
    first = subgroups({"Sex": ["Female"]}, arms=ARMS[:2])
    made = document(first, replace(first, number="9", titles=("Figure 9", "Another")))
    book = load_workbook(io.BytesIO(render_xlsx(made)))
    html, rtf = render_html(made).decode(), render_rtf(made)["rtf/subgroups.rtf"].decode()
    for text in (html, rtf, str([list(sheet.values) for sheet in book.worksheets[1:]])):
        assert text.rindex("Figure SUBGROUPS.2") < text.rindex("Figure 9")
        assert "Table SUBGROUPS" not in text
    assert re.findall(r'href="#((?!_contents).*?)"', html) == re.findall(r'<section id="(.*?)"', html)


def test_formats_come_from_one_list(tmp_path):
    assert DEFAULT_FORMATS == ("html", "xlsx", "rtf")
    with pytest.raises(InputError, match=r"'rft', which is not a format\. Did you mean 'rtf'"):
        formats_named(["html", "rft"])
    with pytest.raises(InputError, match=r"Cannot tell the format of .*\.html, \.xlsx, \.rtf"):
        ReportTable(document(by_visit())).save(tmp_path / "table.odt")
