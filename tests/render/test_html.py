import re
import shutil
import subprocess
from dataclasses import replace

import pytest
from support import made_up_tables as made_up
from support.documents import AWKWARD, awkward, of_type, synthetic, synthetic_figure, tiny_table

from fourfold import FourfoldWarning
from fourfold.render import render_html, render_html_fragment

EVIDENCE = {
    "common_risk_difference:mn": {"requirement": "FF-STAT-021", "evidence": [{"source": "R executed", "cases": 312}]}
}
CELLS = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent.trim()))"


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield launched
        launched.close()


@pytest.fixture(scope="module")
def opened(browser, tmp_path_factory):
    """Opens a file, and in the end checks that no page had an error, ran a user's script or asked for anything."""
    trouble = []

    def open_(content):
        path = tmp_path_factory.mktemp("html") / "report.html"
        path.write_bytes(content)
        page = browser.new_page(viewport={"width": 1400, "height": 900}, offline=True)
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("dialog", lambda alert: (trouble.append(alert.message), alert.dismiss()))
        page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))
        page.goto(path.as_uri())
        return page

    yield open_
    assert trouble == []


@pytest.fixture(scope="module")
def report(opened):
    return opened(render_html(synthetic(), evidence=EVIDENCE))


def number(page, table, label, column):
    index = next(i for i, row in enumerate(table.rows) if row.label.startswith(label))
    cell = page.locator(f"#{table.name} tbody tr").nth(index).locator("td").nth(column)
    return cell.locator("[data-n]"), table.rows[index].cells[column]


def details(page):
    text, rows = page.locator("dialog").inner_text(), page.locator("dialog tr").evaluate_all(CELLS)
    page.keyboard.press("Escape")
    assert not page.locator("dialog").is_visible()
    return text, rows


@pytest.mark.chromium
def test_the_page_shows_every_title_cell_and_footnote(report):
    for table in synthetic().tables:
        section = report.locator(f"#{table.name}")
        expected = [["" if row.repeated else row.label, *(cell.text for cell in row.cells)] for row in table.rows]
        assert section.locator("tbody tr").evaluate_all(CELLS) == expected
        assert section.locator("caption div").all_text_contents() == list(table.titles)
        assert section.locator("footer p").all_text_contents() == list(table.footnotes)
        assert section.locator("th[scope=col]").all_text_contents()[1:] == [" ".join(c.lines) for c in table.columns]


@pytest.mark.chromium
def test_the_contents_lead_to_each_table_and_to_the_drawn_figure(report):
    assert report.locator("nav a").count() == len(synthetic().tables) + 1
    assert report.evaluate("[...document.links].every(link => document.getElementById(link.hash.slice(1)))")
    report.get_by_role("link", name=synthetic_figure().titles[0]).click()
    assert report.locator(":target img").evaluate("image => image.naturalWidth") > 1000


@pytest.mark.chromium
def test_decimal_points_line_up_on_the_screen(report):
    points = """cells => cells.map(cell => {
        const walker = document.createTreeWalker(cell, NodeFilter.SHOW_TEXT), found = [], range = new Range();
        while (walker.nextNode()) for (const {index} of walker.currentNode.data.matchAll(/\\./g)) {
            range.setStart(walker.currentNode, index);
            range.setEnd(walker.currentNode, index + 1);
            found.push(range.getBoundingClientRect().left);
        }
        return found;
    })"""
    rows = report.locator(f"#{of_type('subgroups').name} tbody td:last-child").evaluate_all(points)
    columns = list(zip(*filter(None, rows), strict=True))
    assert len(columns) == 3
    assert all(max(lefts) - min(lefts) < 1 for lefts in columns)


@pytest.mark.chromium
def test_a_click_opens_a_comparisons_values_strata_method_and_evidence(report):
    table = of_type("responder")
    target, cell = number(report, table, "Difference", 2)
    target.click()
    text, rows = details(report)
    assert [float(row[2]) for row in rows[1:4]] == [result.value for result in cell.results]
    first = cell.results[0]
    counts = next(each for each in table.calculations if (each.row, each.arm) == (first.row, first.arm))
    assert len(counts.strata) > 1
    for stratum, *values in zip(counts.strata, *counts.counts.values(), strict=True):
        assert [stratum, *(f"{value:.0f}" for value in values)] in rows
    assert "Miettinen–Nurminen (common_risk_difference:mn)" in text
    assert "FF-STAT-021" in text
    assert ["R executed", "312"] in rows


@pytest.mark.chromium
def test_the_keyboard_walks_a_column_opens_a_number_and_comes_back_to_it(report):
    table = of_type("shift")
    start, analysed = number(report, table, "Subjects in the analysis", 1)
    start.focus()
    report.keyboard.press("ArrowDown")
    report.keyboard.press("Enter")
    text, _ = details(report)
    assert f"Denominator: {analysed.text} (Subjects in the analysis)" in text
    assert analysed.text != table.columns[1].big_n.text
    assert report.evaluate("document.activeElement.textContent") == table.rows[2].cells[1].text


@pytest.mark.chromium
@pytest.mark.parametrize(
    ("kind", "label", "column", "phrase"),
    [
        ("subgroups", "Missing", 3, "Not estimable: An arm has no subjects"),
        ("responder", "Non-inferior at", 1, "Stratum"),
        ("responder", "p-value", 1, "holds no validation evidence"),
        ("summary", "Mean", 0, "Subjects with a value: "),
        ("terms", "Subjects with any", 0, " (N)."),
    ],
)
def test_each_kind_of_number_says_what_it_rests_on(report, kind, label, column, phrase):
    number(report, of_type(kind), label, column)[0].click()
    assert phrase in details(report)[0]


@pytest.mark.chromium
def test_awkward_text_stays_text(opened):
    page = opened(render_html(awkward()))
    assert page.locator("tbody th").all_text_contents() == list(AWKWARD)
    assert page.title() == page.locator(".page-header").inner_text() == " ".join(AWKWARD)
    page.locator("tbody [data-n]").nth(5).click()
    assert details(page)[0].split("\n", 1)[1].split()[: len(AWKWARD[2].split())] == AWKWARD[2].split()


@pytest.mark.chromium
@pytest.mark.libreoffice  # for Poppler
def test_every_printed_page_stands_alone_and_a_wide_table_fits(opened):
    long = made_up.terms(made_up.numbered_groups(40, 5, 30), name="long")
    wide = made_up.terms(made_up.numbered_groups(2), arms=made_up.ARMS, name="wide")
    report = opened(render_html(made_up.document(long, wide, paper="a4")))
    pdf = report.pdf(prefer_css_page_size=True, print_background=True)
    size = subprocess.run(["pdfinfo", "-"], input=pdf, check=True, capture_output=True).stdout.decode()
    text = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, check=True, capture_output=True).stdout.decode()
    contents, *pages = ("".join(page.split()) for page in text.split("\f")[:-1])
    assert re.search(r"Page size: +84\d\S* x 59\d", size)
    assert "Contents" in contents
    assert len(pages) >= 4
    for place, (page, table) in enumerate(zip(pages, [long] * (len(pages) - 1) + [wide], strict=True), start=2):
        for line in (*table.titles, *table.stub, *table.footnotes, "(N=120)", f"Page {place} of {len(pages) + 1}"):
            assert "".join(line.split()) in page
    assert "".join(wide.rows[0].cells[-1].text.split()) in pages[-1]
    crop = ["pdftoppm", "-gray", "-r", "72", "-f", "2", "-l", "2", "-x", "710", "-y", "74", "-W", "60", "-H", "8"]
    pixels = subprocess.run(crop, input=pdf, check=True, capture_output=True).stdout[-60 * 8 :]
    assert min(pixels) < 128, "The page number is in the text, but is painted over."


def test_a_forbidden_character_is_replaced_with_a_warning():
    with pytest.warns(FourfoldWarning, match="U\\+000B"):
        html = render_html(awkward(["a\x0bb"])).decode()
    assert ">a\ufffdb<" in html
    assert "\x0b" not in html


def test_an_infinite_limit_is_written_as_valid_json():
    compare = {"measure": "risk_ratio", "method": "mn"}
    table = tiny_table({"type": "terms", "events": "ae", "terms": {"PT": "Term"}, "compare": compare})
    html = render_html(made_up.document(table)).decode()
    assert '["upper","NE","Inf"]' in html
    assert "Infinity" not in html


def test_the_same_document_gives_the_same_bytes_of_a_sensible_size():
    tables = replace(synthetic(), outputs=synthetic().tables)
    html = render_html(tables)
    assert html == render_html(tables)
    assert len(html) < 250 * sum(len(list(table.results())) for table in tables.tables)


def test_a_notebook_fragment_has_no_script_and_styles_only_itself():
    fragment = render_html_fragment(replace(synthetic(), outputs=(of_type("responder"),)))
    selectors = re.findall(r"([^{}]+)\{", fragment.split("<style>")[1].split("</style>")[0])
    assert len(selectors) > 10
    assert all(
        each.strip().startswith(".fourfold") for rule in selectors for each in re.sub(r"\(.*?\)", "", rule).split(",")
    )
    assert "<script" not in fragment
    assert "Subjects in the analysis" in fragment
