import io
import re
from dataclasses import replace
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from support.documents import AWKWARD, house
from support.made_up_tables import ARMS, by_visit, document, listing, numbered_groups, subgroups, terms
from support.printed_pages import printed, squeezed

from fourfold import InputError, ReportTable
from fourfold.render import FORMATS, RenderJob

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
SMALL = terms(numbered_groups(2))


def files(*outputs, form="docx", templates=None):
    return FORMATS[form].files(RenderJob(document(*outputs), templates))


def part(content, name="word/document.xml"):
    return ElementTree.fromstring(ZipFile(io.BytesIO(content)).read(name))


def words(element):
    return "".join(each.text or "" for each in element.iter(f"{W}t"))


def values(element, tag, attribute="val"):
    return [each.get(W + attribute) for each in element.iter(W + tag)]


def test_a_long_table_is_one_word_table_with_the_cells_of_the_model():
    made = terms(numbered_groups(60, 3))
    (table,) = part(files(made)["docx/events.docx"]).iter(f"{W}tbl")
    rows = [[squeezed(words(cell)) for cell in row.iter(f"{W}tc")] for row in table.iter(f"{W}tr")]
    assert rows[2:] == [[row.label, *(squeezed(cell.text) for cell in row.cells)] for row in made.rows]
    assert len(values(table, "tblHeader")) == 2


def test_every_row_fills_the_grid_and_every_reference_leads_somewhere():
    plot = subgroups({"Sex": ["Female"]}, arms=ARMS[:2])
    made = files(by_visit(2, 2, ARMS), plot.table, plot, listing([["S1"]]), terms({}, empty_text="None"))
    archive = ZipFile(io.BytesIO(made["report.docx"]))
    parts = {name: part(made["report.docx"], name) for name in archive.namelist() if not name.endswith(".png")}
    body = parts["word/document.xml"]
    for table in body.iter(f"{W}tbl"):
        for row in table.iter(f"{W}tr"):
            spans = [int((values(cell, "gridSpan") or [1])[0]) for cell in row.iter(f"{W}tc")]
            assert sum(spans) == len(values(table, "gridCol", "w"))
    targets = {each.get("Id"): each.get("Target") for each in parts["word/_rels/document.xml.rels"]}
    assert {f"word/{target}" for target in targets.values()} <= set(archive.namelist())
    assert set(re.findall(r'r:(?:id|embed)="(\w+)"', archive.read("word/document.xml").decode())) <= set(targets)
    assert values(body, "hyperlink", "anchor") == values(body, "bookmarkStart", "name")
    assert {*values(body, "pStyle"), *values(body, "tblStyle")} <= {
        *values(parts["word/styles.xml"], "style", "styleId")
    }


@pytest.mark.parametrize(
    ("number", "field", "bookmark"),
    [
        ("14.3.1.12", r"SEQ Table \* ARABIC \r 12", "Table_14_3_1_12"),
        ("14-3.01", r"SEQ Table \* ARABIC \r 1", "Table_14_3_01"),
        ("2b", r"SEQ Table \* ARABIC \r 2", "Table_2b"),
        ("A", r"SEQ Table \h", "Table_A"),
    ],
)
def test_a_caption_keeps_its_number_when_word_updates_its_field(number, field, bookmark):
    body = part(files(replace(SMALL, number=number, titles=(f"Table {number}", "Title")))["docx/events.docx"])
    (caption,) = (each for each in body.iter(f"{W}p") if values(each, "pStyle") == ["Caption"])
    assert words(caption) == f"Table {number}Title"
    assert [each.text.strip() for each in caption.iter(f"{W}instrText")] == [field]
    assert values(caption, "bookmarkStart", "name") == [bookmark]


def test_a_table_for_the_text_is_portrait_numbered_by_word_and_names_its_source(tmp_path):
    ReportTable(document(SMALL)).save(tmp_path / "t.docx", format="docx-in-text")
    body = part((tmp_path / "t.docx").read_bytes())
    assert (values(body, "pgSz", "w"), values(body, "tblW", "w")) == (["12240"], ["9360"])
    assert words(body).startswith("Table 1The Title")
    assert words(body).endswith("From Table EVENTS.1.")


def test_users_text_stays_text():
    together = " ".join(AWKWARD)
    made = terms({"A": list(AWKWARD)}, arms=[together], titles=(together,), page_header=together, footnotes=AWKWARD)
    content = files(made)["docx/events.docx"]
    assert all(words(part(content)).count(text) == 4 for text in AWKWARD)
    assert words(part(content, "word/header1.xml")).startswith(together)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("docx/style.yaml.j2", "\nsize: 40", r"docx/style\.yaml\.j2, line 2: size is '40'"),
        ("docx/contents.xml.j2", "<w:p>R&D", r"contents\.xml\.j2 gives XML that Word could not open"),
    ],
)
def test_a_broken_house_style_is_refused(name, text, message, tmp_path):
    with pytest.raises(InputError, match=message):
        files(SMALL, templates=house(tmp_path, {name: text}))


@pytest.mark.libreoffice
def test_a_word_processor_repeats_the_headers_and_loses_no_row(tmp_path):
    made, story = terms(numbered_groups(70)), [f"word{place}." for place in range(900)]
    content = files(made, by_visit(2, 1), listing([["S1", " ".join(story)]]))
    pages = printed({name: content[name] for name in ("docx/events.docx", "report.docx")}, tmp_path, ".docx")
    own, whole = pages["docx/events.docx"], pages["report.docx"]
    assert len(own) > 1
    assert all("Placebo(N=120)" in page and f"Page{n}of{len(own)}" in page for n, page in enumerate(own, 1))
    assert all(text in "".join(whole) for text in (*(row.label for row in made.rows), *story))
    assert [page.count("(U/L)") for page in whole if "TableLABS.1" in page][1:] == [1, 1]
