import re
import struct
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.made_up_tables import ARMS, FOOTNOTES, document, listing, numbered_groups, subgroups, table, terms

from fourfold import FourfoldWarning, InputError
from fourfold.render import render_rtf
from fourfold.render.rtf._markup import ascii_bytes, escaped

_TOKEN = re.compile(r"\\u(-?\d+)\?|\\([\\{}])|\\([a-z]+)-?\d* ?|[{}\n]|(.)")


def text_of(rtf):
    units = b""
    for unit, literal, word, character in _TOKEN.findall(rtf):
        text = literal or character or {"line": "\n", "tab": "\t"}.get(word, "")
        units += struct.pack("<h", int(unit)) if unit else text.encode("utf-16-le")
    return units.decode("utf-16-le")


def rtf_of(made, templates=None, paper="letter"):
    return render_rtf(document(made, paper=paper), templates=templates)[f"rtf/{made.name}.rtf"].decode("ascii")


def pages_of(rtf):
    return re.split(r"\\page\b", rtf)


def body_rows(rtf):
    """Each row's cells, as their indent and text."""
    rows = [row for row in re.findall(r"\\trowd(.*?)\\row\b", rtf, re.DOTALL) if r"\trhdr" not in row]
    return [[(int(li), text_of(text)) for li, text in re.findall(r"\\li(\d+) (.*)\\cell\n", row)] for row in rows]


def house(folder, **templates):
    (folder / "rtf").mkdir()
    for name, text in templates.items():
        (folder / "rtf" / f"{name}.{'yaml' if name == 'style' else 'rtf'}.j2").write_text(text, encoding="utf-8")
    return folder


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("a}b{", r"a\}b\{"),
        (r"C:\new", r"C:\\new"),
        ("A_B^C", "A_B^C"),
        ("<script>&'\"", "<script>&'\""),
        ("<< 1 + 1 >>", "<< 1 + 1 >>"),
        ("µ", r"\u181?"),
        ("한", r"\u-10916?"),
        ("𝛼", r"\u-10187?\u-8452?"),
        ("a\r\nb\tc", r"a\line b\tab c"),
    ],
)
def test_data_is_never_markup_wherever_it_stands(text, written):
    text = f"[{text}]"
    made = terms({text: []}, arms=[text], stub=(text,), titles=(text,), footnotes=(text,), page_header=text)
    rtf = rtf_of(made)
    assert rtf[rtf.index(r"\sectd") :].count(f"[{written}]") == 6
    assert r"\uc1" in rtf


@given(st.text(st.characters(exclude_categories=("Cc", "Cs", "Zl", "Zp"), exclude_characters="\ufffe\uffff")))
def test_any_text_reads_back(text):
    assert text_of(ascii_bytes(escaped(text)).decode("ascii")) == text


def test_a_control_character_is_replaced_with_a_warning():
    with pytest.warns(FourfoldWarning, match=r"U\+000B"):
        assert body_rows(rtf_of(terms({"a\x0bb": []})))[0][0] == (0, "a\ufffdb")


def test_every_page_has_titles_repeating_headers_and_footnotes():
    made = terms(numbered_groups(70))
    pages = pages_of(rtf_of(made))
    assert len(pages) == 3
    for page in pages:
        assert page.count(r"\trhdr") == 2
        assert all(text in page for text in (*made.titles, *made.stub, *FOOTNOTES, r"Placebo\line (N=120)"))
    assert re.search(r"\{\\header.*fldinst PAGE\}.*fldinst NUMPAGES\}\{\\fldrslt 3\}", pages[0], re.DOTALL)
    assert not re.search(r"brdr[lrv]", "".join(pages))


def test_indents_and_alignment_come_from_the_paragraph():
    made = terms(numbered_groups(20))
    rows = body_rows(rtf_of(made))
    character = rows[1][0][0] // 2
    assert [row[0] for row in rows[:2]] == [(0, "CLASS0"), (2 * character, "TERM0x0")]
    for index in range(len(made.columns)):
        cells = [row[index + 1] for row in rows]
        assert [text.replace(" ", "") for _, text in cells] == [
            c.text.replace(" ", "") for c in made.column_cells(index)
        ]
        points = [
            [indent + character * end.end() for end in re.finditer(r"(?<![.\d])\d+", text)] for indent, text in cells
        ]
        assert all(places == max(points, key=len)[: len(places)] for places in points)


def test_a_long_label_stays_whole_in_its_cell():
    label = "A VERY LONG TERM " * 12 + "X" * 150
    assert body_rows(rtf_of(terms({label: []})))[0][0] == (0, label)


def test_a_repeated_subject_is_blank_except_at_the_top_of_a_page():
    pages = pages_of(rtf_of(listing([["S1", "RASH"]] * 50)))
    assert [[row[0][1] for row in body_rows(page)[:3]] for page in pages] == [
        ["Placebo", "S1", ""],
        ["Placebo (continued)", "S1", ""],
    ]


@pytest.mark.parametrize(
    ("paper", "size"), [("letter", r"\paperw15840\paperh12240"), ("a4", r"\paperw16838\paperh11906")]
)
def test_the_paper(paper, size):
    assert size + r"\landscape\margl1440\margr1440\margt1440\margb1440" in rtf_of(terms({}), paper=paper)


def test_a_table_needs_no_titles_or_footnotes():
    files = render_rtf(document(terms(numbered_groups(50), titles=(), footnotes=(), stub=(), page_header="")))
    assert len(pages_of(files["rtf/events.rtf"].decode())) == 2
    assert rb"\tab events\tab 2}" in files["report.rtf"]


def test_the_contents_link_to_each_output_and_figure():
    plot = subgroups({"Sex": ["Female"]})
    made = document(terms(numbered_groups(70)), plot.table, plot, terms({}, arms=ARMS[:1], name="last"))
    files = render_rtf(made)
    assert list(files) == ["rtf/events.rtf", "rtf/subgroups.rtf", "rtf/last.rtf", "report.rtf"]
    assert files == render_rtf(made)
    report = files["report.rtf"].decode()
    pages = re.split(r"\\(?:page|sect)\b", report)
    links = re.findall(r'HYPERLINK \\\\l "(\w+)"\}\{\\fldrslt (.*?)\\tab .*\\tab (\d+)\}', report)
    assert [int(page) for _, _, page in links] == [2, 5, 6, 7]
    for bookmark, number, page in links:
        assert f"bkmkstart {bookmark}}}" in pages[int(page) - 1]
        assert number in pages[int(page) - 1]


def test_long_contents_count_their_own_pages():
    report = render_rtf(document(*(table(f"t{place}", columns=(), rows=()) for place in range(40))))["report.rtf"]
    assert re.findall(rb"\\tab (\d+)\}\}", report) == [b"%d" % page for page in range(3, 43)]


def test_a_table_is_written_without_matplotlib_or_openpyxl():
    code = (
        "import sys; from support.made_up_tables import *; from fourfold.render import render_rtf; "
        "render_rtf(document(terms(numbered_groups(3)))); print({'matplotlib', 'openpyxl'} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[1], capture_output=True, check=True)
    assert run.stdout.strip() == b"set()"


def test_a_house_header_is_escaped_and_given_room(tmp_path):
    header = (
        "Société\\par\n" * 12
        + '<< page_header | upper >> << page_header | e >> <% include "rtf/page-number.rtf.j2" %>\\par'
    )
    made = terms(numbered_groups(27), page_header="a{b}")
    rtf = rtf_of(made, house(tmp_path, header=header))
    assert r"Soci\u233?t\u233?" in rtf
    assert r"A\{B\} a\{b\} Page" in rtf
    assert (len(pages_of(rtf_of(made))), len(pages_of(rtf))) == (1, 2)


def test_page_breaks_follow_a_house_font_and_margins(tmp_path):
    made = terms(numbered_groups(27))
    rtf = rtf_of(made, house(tmp_path, style="font: Times New Roman\nsize: 10.5\nside_margin: 0.75"))
    assert all(word in rtf for word in ("Times New Roman;", r"\fs21", r"\margl1080"))
    assert r"\fs18" not in rtf
    assert len(pages_of(rtf)) == 2
    assert body_rows(rtf)[1][1][1] == "\u20077 (\u20075.8)"


@pytest.mark.parametrize(
    ("templates", "message"),
    [
        ({"style": "font: Arial\nsiz: 9"}, r"style.yaml.j2, line 2: siz is unknown. Did you mean 'size'"),
        ({"style": "size: 9pt"}, r"line 1: size is '9pt'. Give a number of points from 6 to 14"),
        ({"style": "top_margin: 25"}, r"top_margin is '25'. Give a number of inches"),
        ({"style": "font: [Arial, Times]"}, "Give the name of one font"),
        ({"style": "Arial"}, "must be lines such as"),
        ({"header": "\n<< sponser >>"}, r"header.rtf.j2, line 2: 'sponser' is undefined"),
        ({"header": r"{\b Acme\par"}, r"rtf/header.rtf.j2, or one that it includes, has more \{ than \}"),
    ],
)
def test_a_broken_house_style_is_named(tmp_path, templates, message):
    with pytest.raises(InputError, match=message):
        rtf_of(terms({}), house(tmp_path, **templates))
