import io
import json
import re
from pathlib import Path

import pytest
from openpyxl import load_workbook
from support import made_up_tables as made_up
from support.documents import house, synthetic_results, tiny_table
from support.tiny import frames, study

import fourfold
from fourfold import InputError
from fourfold._resources import bundled
from fourfold.render import render_html, render_rtf, render_xlsx
from fourfold.tables import build_document

MANUAL = (Path(__file__).parents[2] / "docs" / "house-styles.md").read_text("utf-8")
COUNTS = {"type": "counts", "rows": {"All": "all"}}


def test_the_manuals_worked_example_restyles_all_three_formats(tmp_path):
    files = dict(re.findall(r"`house/(\S+)`:\n\n```jinja\n(.*?)```", MANUAL, re.DOTALL))
    assert len(files) == MANUAL.count("```jinja")
    styled = build_document(synthetic_results(), house(tmp_path, files))
    tables = {table.description.type: table for table in styled.tables}
    assert styled.by_name()["subgroups"][1].options["favors"][0][0] == "Favours Placebo"
    document = made_up.document(tables["responder"])
    book = load_workbook(io.BytesIO(render_xlsx(document, templates=tmp_path)))
    sheet = book[tables["responder"].name]
    for text in (
        render_html(document, templates=tmp_path).decode(),
        render_rtf(document, templates=tmp_path)["report.rtf"].decode(),
        f"{list(sheet.values)} {sheet.oddHeader.left.text} {sheet['A1'].font.name}",
    ):
        for phrase in ("Acme Pharma, Protocol ", "Property of Acme", "imputed as non-responders.", "Times New Roman"):
            assert phrase in text
        assert "Source: " in text
        assert "Missing data:" not in text
    assert (sheet["B5"].fill.fgColor.rgb, sheet.oddFooter.center.text) == ("00F2E6E8", "Confidential")
    assert sheet["B6"].font.name == "Courier New"


@pytest.mark.parametrize("folder", ["wording", "html", "xlsx", "rtf", "pdf", "docx"])
def test_the_manual_names_every_template(folder):
    for path in bundled("templates", folder).iterdir():
        assert re.search(f"`({folder}/)?{re.escape(path.name.removesuffix('.txt.j2'))}[`/]", MANUAL), path.name


def test_a_house_style_reaches_a_table_from_counts(tmp_path):
    house(tmp_path, {"wording/titles.txt.j2": "{{ number }}: {{ title }}", "html/house.css.j2": ".mine {}"})
    table = fourfold.tabulate(fourfold.proportion(1, 2, method="wald"), title="T", number="1", templates=tmp_path)
    assert table.titles == ("1: T",)
    assert ".mine {}" in table._repr_html_()


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("wording/counting.txt.j2", "Fine.\n{{ output.titel }}", r"counting\.txt\.j2, line 2: .*titel"),
        ("wording/source.txt.j2", "\n\n{% if %}", r"source\.txt\.j2, line 3"),
        ("wording/titles.txt.j2", "{{ title.__class__.__mro__ }}", r"titles\.txt\.j2, line 1: .*unsafe"),
        ("wording/title.txt.j2", "", r"Did you mean 'wording/titles\.txt\.j2'"),
        ("wording/favors.txt", "", r"favors\.txt replaces no template\. Rename it favors\.txt\.j2"),
        ("wording/favors.txt.j2.txt", "", r"Rename it favors\.txt\.j2"),
        ("html/page-header.html.j2", "<p>\n{{ sponsor }}", r"page-header\.html\.j2, line 2: 'sponsor' is undefined"),
        (
            "xlsx/style.yaml.j2",
            "size: 9\nfnot: Arial",
            r"style\.yaml\.j2, line 2: fnot is unknown. Did you mean 'font'",
        ),
        ("xlsx/style.yaml.j2", "\nheading_fill: red", r"style\.yaml\.j2, line 2: heading_fill is 'red'"),
        ("xlsx/style.yaml.j2", "font: [", r"style\.yaml\.j2, line \d"),
        ("xlsx/style.yaml.j2", "Arial", "must be lines such as"),
        ("xlsx/style.yaml.j2", "footer_left: " + "x" * 300, "the page footer has 3.. characters"),
    ],
)
def test_a_broken_template_is_named_with_its_line(tmp_path, name, text, message):
    house(tmp_path, {name: text})
    with pytest.raises(InputError, match=message):
        document = made_up.document(tiny_table(COUNTS, templates=tmp_path))
        render_html(document, templates=tmp_path)
        render_xlsx(document, templates=tmp_path)


def test_the_manifest_has_the_checksum_of_every_file_that_a_style_can_use(tmp_path):
    header = "wording/page-header.txt.j2"
    style = house(tmp_path / "house", {header: "{% include '_name.txt' %}", "_name.txt": "Acme", "notes.txt": "Ours"})
    (style / f"{header}~").write_text("An editor's backup")
    fourfold.report(study(COUNTS), tmp_path / "out", data=frames(), formats=(), templates=style)
    assert set(json.loads((tmp_path / "out" / "manifest.json").read_bytes())["templates"]) == {header, "_name.txt"}
    house(style, {header: "\n{% include 'notes.txt' %}"})
    with pytest.raises(InputError, match=r"page-header\.txt\.j2, line 2: notes\.txt .* underscore"):
        tiny_table(COUNTS, templates=style)


def test_a_template_that_no_style_reaches_is_refused(tmp_path):
    house(tmp_path, {"wording/favors.txt.j2": "", "validation/plan.html.j2": ""})
    with pytest.raises(InputError, match=r"plan\.html\.j2 would not be used"):
        tiny_table(COUNTS, templates=tmp_path)
