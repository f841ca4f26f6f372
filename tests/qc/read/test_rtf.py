import pytest

from fourfold.qc.read import Unreadable
from fourfold.qc.read._rtf import read_rtf


def pages(body):
    return read_rtf(("{\\rtf1\\ansi " + body + "}").encode("latin-1"))


def texts(body):
    return [[text for line in page.lines for text in line.texts] for page in pages(body)]


def cells(body):
    return [[tuple(cell) for cell in line.cells] for line in pages(body)[0].lines]


@pytest.mark.parametrize(
    ("body", "text"),
    [
        (r"a\b b\b0 c {\i d}\{\}\\", "abc d{}\\"),
        ("a\r\nb\\~c\\_d\\-e", "ab\u00a0c-de"),
        (r"a{\*\unknown b{c}}{\info{\title t}}{\pict 00ff}{\stylesheet{\s1 Normal;}}d", "ad"),
        (r"\u8805?65", "≥65"),
        (r"\u8805\'3d65", "≥65"),
        (r"\uc2\u8805>=65", "≥65"),
        (r"{\uc0\u8805 6}\u8804?5", "≥6≤5"),
        (r"{\u8805}65", "≥65"),
        (r"\u-10916?\u-10187?\u-8452?", "한𝛼"),
        (r"caf\'e9 \'96", "café –"),
        (r"\ansicpg1251 \'e4\'e0", "да"),
        (r"{\fonttbl{\f1\fcharset161 G;}{\f2\fcharset128 J;}}{\f1\'e1}{\f2\'93\'fa\'83\\}\'e1", "α日ソá"),
        (r"{\fonttbl\f1\fcharset2 Symbol;\f2\fcharset0 Arial;}{\f1\'b3}{\f2\'b3}\u-3933?", "≥³≤"),
        ("â\x89¥65", "≥65"),
        (r"a{\*\blob\bin4 }}{\}b", "ab"),
        (r"{\field{\*\fldinst PAGE}{\fldrslt 3}}{\field{\fldinst NUMPAGES}}", "3"),
        (r"1{\v 2}\v 3\v0 4{\deleted 5}{\revised 6}\v 7\plain 8", "1468"),
        (r"m{\super 2} H{\sub 2}O \super a\nosupersub b{\up6 c}{\up0 d}", "m^{2} H2O ^{a}b^{c}d"),
        (r"a{\footnote b\par}c\line d\tab e", "ac\nd\te"),
    ],
)
def test_text(body, text):
    assert texts(body) == [[text]]


@pytest.mark.parametrize(
    "row",
    [
        r"\trowd\cellx100\cellx300\pard\intbl a\cell b\par c\cell\row",
        r"\pard\intbl a\cell b\par c\cell{\trowd\cellx100\cellx300\row}",
        r"\trowd\cellx9\cellx99\pard\intbl{a\cell b\line c\cell}\trowd\cellx100\cellx300\row",
        r"\trowd\cellx100\cellx300\pard a\cell\pard b\par c\cell\intbl\row\pard",
        r"\trowd\cellx100\clmgf\cellx200\clmrg\cellx300\intbl a\cell b\line c\cell unseen\cell\row",
    ],
)
def test_ways_to_write_a_row(row):
    assert cells(row) == [[("a", 0, 100, 0), ("b\nc", 100, 300, 0)]]


def test_a_row_keeps_the_shape_of_the_row_above():
    first, second = cells(r"\trowd\trleft-5\cellx100\intbl a\cell\row\li400\fi-200 b\cell\row")
    assert (first, second) == ([("a", -5, 100, 0)], [("b", -5, 100, 2)])


def test_a_cell_merged_with_the_one_above_shows_no_text():
    body = r"\trowd\clvmgf\cellx1\cellx2\intbl a\cell b\cell\row\trowd\clvmrg\cellx1\cellx2 a\cell c\cell\row"
    assert texts(body) == [["a", "b", "c"]]


def test_each_page_has_its_sections_header_and_footer():
    body = r"{\header H\par}{\footer F\par}a\page\pagebb b\sect\sectd{\headerr I}c\sect\titlepg{\headerf T}d\page e"
    assert texts(body) == [["H", "a", "F"], ["H", "b", "F"], ["I", "c", "F"], ["T", "d"], ["I", "e", "F"]]


@pytest.mark.parametrize(
    "content",
    [
        b"no RTF",
        b"{\\rtf1 a",
        b"{\\rtf1 a\\",
        b"{\\rtf1 a}{\\rtf1 b}",
        b"{\\rtf1\\trowd\\cellx1 a\\cell}",
        b"{\\rtf1\\bin9999999999 }",
        b"{\\rtf1" + b"{" * 5000 + b"}" * 5001,
        b"{\\rtf1{\\header" + b" a\\par" * 500 + b"}a}",
    ],
    ids=range(8),
)
def test_damage_is_refused(content):
    with pytest.raises(Unreadable):
        read_rtf(content)


@pytest.mark.parametrize("body", [r"\u9999999999?a", r"\u-10187?a", r"\uc-1\u0 a", r"\ansicpg9\'zz a", r"\bin-5 a"])
def test_odd_parameters_give_text_that_can_be_written(body):
    [[text]] = texts(body)
    assert text.encode().endswith(b"a")
