import re
import shutil
from dataclasses import replace
from pathlib import Path

import matplotlib
import numpy as np
import pypdfium2 as pdfium
import pytest
from support.documents import house
from support.made_up_tables import ARMS, by_visit, document, listing, numbered_groups, subgroups, terms
from support.printed_pages import check_report, squeezed

from fourfold import FourfoldWarning, InputError, ReportTable
from fourfold.render import FORMATS, RenderJob, figures
from fourfold.render.paged._margins import PAGE_COUNT, PAGE_NUMBER, margin_lines

FONTS = Path(matplotlib.get_data_path(), "fonts", "ttf")
LONG = " WITH SECONDARY INVOLVEMENT OF THE SURROUNDING SOFT TISSUES, NOT OTHERWISE SPECIFIED"
PLOT = subgroups({"Sex": ["Female", "Male"]}, margin=-10.0)
SMALL = terms(numbered_groups(2))


def pdf(*outputs, templates=None, paper="letter"):
    return FORMATS["pdf"].files(RenderJob(document(*outputs, paper=paper), templates))["report.pdf"]


def texts(content):
    return [squeezed(page.get_textpage().get_text_range()) for page in pdfium.PdfDocument(content)]


def boxes(page):
    return [each.get_bounds() for each in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_TEXT])]


@pytest.mark.parametrize("style", [None, "font: Times New Roman\nsize: 10"])
def test_every_page_stands_alone_and_no_text_collides_or_leaves_the_margins(style, tmp_path):
    outputs = (
        terms(numbered_groups(14, 3, wording=LONG), arms=ARMS, name="wide", page_header=LONG * 2),
        by_visit(2, 7),
        listing([[f"S{record // 3}", LONG * (record % 3), "x"] for record in range(30)]),
        terms({}, name="empty", empty_text="No subjects."),
    )
    content = pdf(*outputs, templates=style and house(tmp_path, {"rtf/style.yaml.j2": style}), paper="a4")
    check_report(document(*outputs), texts(content))
    for page in pdfium.PdfDocument(content):
        left, bottom, right, top = np.array(boxes(page)).T
        assert (left.min() > 71, right.max() < page.get_width() - 71, bottom.min() > 50) == (True, True, True)
        across = np.minimum.outer(right, right) - np.maximum.outer(left, left)
        down = np.minimum.outer(top, top) - np.maximum.outer(bottom, bottom)
        assert ((across > 0.5) & (down > 0.5) & ~np.eye(len(left), dtype=bool)).sum() == 0


def test_bookmarks_and_links_lead_to_each_output_from_several_pages_of_contents():
    content = pdf(*(terms({}, arms=ARMS[:1], name=f"t{place}", empty_text="None") for place in range(40)))
    pages, marks = texts(content), list(pdfium.PdfDocument(content).get_toc())
    assert [mark.get_dest().get_index() for mark in marks] == [0, *range(2, 42)]
    assert marks[40].get_title() == "Table T39.1 The Title of t39 (Safety Population)"
    assert "TableT39.1" in pages[41]
    linked = re.findall(rb"/Link .*?/Dest (\[.*?\])", content)
    assert sorted(linked) == sorted(re.findall(rb"/Parent \d+ 0 R /Dest (\[.*?\])", content)[1:])
    assert all(destination.endswith(b"null]") for destination in linked), "the reader's zoom is kept"


def test_the_file_is_laid_out_for_fast_web_view_with_whole_fonts():
    content = pdf(SMALL)
    declared = re.match(rb"%PDF-1.7\n.*\n\d+ 0 obj\n<</Linearized 1 /L +(\d+) .*/O (\d+) /E +(\d+) /N 2 ", content)
    length, first_page, end = map(int, declared.groups())
    assert length == len(content)
    assert content.index(b"\n%d 0 obj\n<</Type /Page " % first_page) < end == content.index(b"\n1 0 obj") + 1
    for first, entries in re.findall(rb"\nxref\n(\d+) \d+\n((?:\d{10} \d{5} [nf] \n)+)", content):
        for number, entry in enumerate(entries.splitlines(), int(first)):
            assert number == 0 or content.startswith(b"%d 0 obj" % number, int(entry[:10]))
    assert b"/PageMode /UseOutlines" in content
    assert b"/Length1 %d " % (FONTS / "DejaVuSansMono.ttf").stat().st_size in content


def test_a_figure_is_drawn_as_vectors_that_look_like_its_picture():
    before = dict(matplotlib.rcParams)
    content = FORMATS["pdf"].file(RenderJob(document(PLOT)))
    assert dict(matplotlib.rcParams) == before
    assert all(squeezed(cell.text) in texts(content)[0] for row in PLOT.table.rows for cell in row.cells)
    (page,) = pdfium.PdfDocument(content)
    assert not list(page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE]))
    shapes = np.array([each.get_bounds() for each in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_PATH])])
    middles = (shapes[:, 0] + shapes[:, 2]) / 2
    for drawing in figures.drawings(PLOT, "letter"):
        drawing.plot.set_dpi(72)
        markers = [line for axes in drawing.plot.axes for line in axes.lines if line.get_gid() == "estimate"]
        wanted = [72 + line.get_transform().transform(line.get_xydata())[0, 0] for line in markers]
    assert len(wanted) == 6
    assert all(np.abs(middles - x).min() < 0.1 for x in wanted)


def test_a_character_that_the_fonts_lack_gets_a_warning_and_a_fallback_font_supplies_it(tmp_path):
    made = replace(SMALL, footnotes=("Integral ⨌ and ⦀ and \U0001d400",))
    with pytest.warns(FourfoldWarning, match=r"lack U\+2980, U\+1D400, .* fallback_fonts"):
        assert "⨌and\ufffd" in texts(pdf(made))[1]
    style = house(tmp_path, {"pdf/style.yaml.j2": "fallback_fonts: [STIXGeneral]"})
    assert "⨌and⦀and\U0001d400" in texts(pdf(made, templates=style))[1]
    with pytest.warns(FourfoldWarning, match="reads backwards"):
        pdf(replace(SMALL, footnotes=("שלום",)))


def test_a_house_style_brings_its_own_font_and_the_numbers_stay_in_line(tmp_path):
    house(tmp_path, {"pdf/style.yaml.j2": "font: pdf/_ours.ttf\nbold_font: cmb10"})
    shutil.copy(FONTS / "DejaVuSerif-Italic.ttf", tmp_path / "pdf" / "_ours.ttf")
    content = pdf(terms(numbered_groups(9), arms=ARMS[:1], footnotes=(), titles=("T",)), templates=tmp_path)
    assert set(re.findall(rb"/BaseFont /(\S+)", content)) == {b"DejaVuSerif-Italic", b"Cmb10"}
    text = pdfium.PdfDocument(content)[1].get_textpage()
    points = [text.get_charbox(at)[0] for at in range(text.count_chars()) if text.get_text_range(at, 1) == "."]
    assert len(points) == 9
    assert np.ptp(points) < 0.5


@pytest.mark.parametrize(
    ("style", "message"),
    [
        ("font: DejaVu Sens", "'DejaVu Sens' is not installed. Did you mean 'DejaVu Sans'"),
        ("font: _broken.ttf", r"_broken\.ttf cannot be read"),
        ("font: ../_outside.ttf", "is not installed"),
        ("\nsize: 10", r"pdf/style\.yaml\.j2, line 2: size is unknown"),
    ],
)
def test_a_font_that_cannot_be_used_is_refused(style, message, tmp_path):
    with pytest.raises(InputError, match=message):
        pdf(SMALL, templates=house(tmp_path, {"pdf/style.yaml.j2": style, "_broken.ttf": "not a font"}))


def test_the_rtf_header_is_read_for_its_words_tabs_and_page_numbers():
    fields = r"{\field{\*\fldinst PAGE}{\fldrslt 1}}/{\field{\*\fldinst PAGEREF a_end}{\fldrslt 7}}"
    first, second = margin_lines(rf"\qc{{\b\fs28 Caf\'e9 \{{\u8805?\}}}}\par\pard\tqr\tx900 a\tab {fields}\par ")
    assert (first.text, first.align, first.bold, first.size) == ("Café {≥}", "center", True, 14)
    assert (second.text, second.tabs, second.bold) == (f"a\t{PAGE_NUMBER}/{PAGE_COUNT}", [("right", 900)], False)
    with pytest.warns(FourfoldWarning, match="picture"):
        assert [line.text for line in margin_lines(r"{\pict\pngblip 89504e}Acme")] == ["Acme"]


def test_a_table_saves_itself_without_contents(tmp_path):
    ReportTable(document(SMALL)).save(tmp_path / "t.pdf")
    (page,) = texts((tmp_path / "t.pdf").read_bytes())
    assert "Page1of1" in page
