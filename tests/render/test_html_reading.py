"""Finding, reading and printing in Chromium, at the sizes of a laptop and of a tablet."""

import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
from support import made_up_tables as made_up
from support.documents import of_type, synthetic

import fourfold
from fourfold._resources import bundled
from fourfold.render import render_html

pytestmark = [pytest.mark.chromium, pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")]
COPIED = Path(__file__).parents[1] / "formats" / "v1" / "house" / "copied"
SCREENS = {
    "laptop": {"viewport": {"width": 1366, "height": 700}},
    "tablet": {"viewport": {"width": 768, "height": 1024}, "is_mobile": True, "has_touch": True},
}


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield launched
        launched.close()


def opened(browser, content, screen="laptop"):
    page = browser.new_page(**SCREENS[screen], offline=True)
    page.on("pageerror", lambda error: pytest.fail(str(error)))
    page.set_content(content.decode())
    return page


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    made = fourfold.report(bundled("validation", "study", "study.yaml"), folder, formats=["html"], subjects=True)
    return made, (folder / "report.html").read_bytes()


@pytest.fixture(scope="module", params=SCREENS)
def page(request, browser, study):
    return opened(browser, study[1], request.param)


def number(page, name, label, column=0):
    row = page.locator(f"#{name} tbody tr", has=page.locator("th", has_text=label)).first
    return row.locator("td").nth(column).locator("[data-n]")


def dialog_of(target):
    target.press("Enter")
    text = target.page.locator("dialog").inner_text()
    target.page.keyboard.press("Escape")
    return " ".join(text.split())


def in_view(locator):
    box, size = locator.bounding_box(), locator.page.viewport_size
    return (
        box["x"] >= 0 <= box["y"]
        and box["x"] + box["width"] <= size["width"]
        and box["y"] + box["height"] <= size["height"]
    )


def test_a_count_opens_the_subjects_that_python_gives(page, study):
    ids = study[0]["ae-overview"].subjects("Serious adverse event", "Placebo")
    assert f"Subjects ({len(ids)}) {' '.join(ids)}" in dialog_of(number(page, "ae-overview", "Serious"))
    assert in_view(page.get_by_role("note"))


def test_a_double_click_leaves_the_dialog_open_and_it_fits(page):
    number(page, of_type("responder").name, "Difference", 2).dblclick()
    assert in_view(page.locator("dialog"))
    assert page.locator("dialog").evaluate("dialog => dialog.scrollWidth <= dialog.clientWidth")
    page.mouse.click(2, 2)
    assert not page.locator("dialog").is_visible()


def test_a_decision_gives_its_limit_and_a_rate_its_cases_and_time(page, study):
    results = study[0].to_frame().query("arm == 'Examplimab 100 mg'")
    name = of_type("responder").name
    lower = results.query("output == @name and statistic == 'lower' and versus != ''").iloc[0]
    assert f"It rests on Statistic Unrounded Lower limit {lower.value} " in dialog_of(
        number(page, name, "Non-inferior at", 1)
    )
    name = results.query("row.str.startswith('Rate per') and method == ''")["output"].iloc[0]
    values = results.query("output == @name").groupby("statistic")["value"].last()
    found = dialog_of(number(page, name, "Rate per", 1))
    assert f"Count {values['n']:.0f} Person-years {values['person_years']}" in found


def test_nothing_shows_nan(page, study):
    assert study[0].to_frame()["text"].eq("NE").any()
    assert not any("NaN" in text for text in page.locator("section script").all_text_contents())


def test_no_word_breaks_in_a_listing(page):
    broken = """cells => cells.flatMap(cell => [...cell.firstChild?.data?.matchAll(/\\w+/g) ?? []].filter(word => {
        const range = new Range();
        range.setStart(cell.firstChild, word.index);
        range.setEnd(cell.firstChild, word.index + word[0].length);
        return range.getClientRects().length > 1;
    }).map(word => word[0]))"""
    cells = page.locator(".listing tbody td")
    assert cells.count() > 20
    assert cells.evaluate_all(broken) == []


@pytest.mark.parametrize("screen", SCREENS)
def test_headings_stay_in_view_and_the_page_is_no_wider_than_the_screen(browser, screen):
    long = made_up.terms(made_up.numbered_groups(62), arms=made_up.ARMS[:2], name="long")
    wide = made_up.terms(made_up.numbered_groups(62), arms=made_up.ARMS, name="wide")
    page = opened(browser, render_html(made_up.document(long, wide)), screen)
    assert page.evaluate("document.documentElement.scrollWidth") <= SCREENS[screen]["viewport"]["width"]
    for name in ("long", "wide"):
        page.locator(f"#{name} .body").evaluate("body => body.scrollIntoView()")
        last = page.locator(f"#{name} tbody tr").nth(60).locator("td").last
        last.evaluate("cell => cell.scrollIntoView({block: 'nearest', inline: 'end'})")
        assert in_view(page.locator(f"#{name} .headings th").last)


def test_short_labels_leave_their_room_to_the_numbers_of_a_wide_table(browser):
    wide = made_up.by_visit(parameters=1, visits=2, arms=made_up.ARMS, name="wide")
    narrow = made_up.by_visit(parameters=1, visits=2, arms=made_up.ARMS[:1], name="narrow")
    page = opened(browser, render_html(made_up.document(wide, narrow)), "tablet")
    widths = [page.locator(f"#{name} .headings th").first.bounding_box()["width"] for name in ("wide", "narrow")]
    assert widths[0] < 140 < widths[1]


@pytest.mark.parametrize("screen", SCREENS)
def test_search_and_contents_with_three_hundred_outputs(browser, screen):
    table = made_up.terms(made_up.numbered_groups(2), arms=made_up.ARMS[:2])
    tables = [replace(table, name=f"t{index}", titles=(f"Table {index}", "Events")) for index in range(300)]
    for index in (120, 280):
        tables[index] = replace(tables[index], rows=(*table.rows[:-1], replace(table.rows[-1], label="Rare Zoster")))
    page = opened(browser, render_html(made_up.document(*tables)), screen)
    page.locator("nav a").nth(250).click()
    assert in_view(page.locator("#t250 caption"))
    page.locator("nav a[href='#t250'][aria-current]").wait_for()
    if screen == "tablet":
        page.locator(".to-contents").click()
    assert in_view(page.get_by_role("searchbox"))
    page.get_by_role("searchbox").fill("zoster RARE")
    for name in ("t120", "t280"):
        page.get_by_role("searchbox").press("Enter")
        assert in_view(page.locator(f"#{name} .found th"))
    assert page.locator("nav a:visible").evaluate_all("links => links.map(link => link.hash)") == ["#t120", "#t280"]
    page.get_by_role("searchbox").fill("")
    page.get_by_role("searchbox").press("Enter")
    assert page.locator("nav li:not([hidden])").count() == 300


@pytest.mark.libreoffice  # for Poppler
def test_in_print_a_class_that_runs_on_is_named_again(browser):
    table = made_up.terms(made_up.numbered_groups(70), name="long")
    page = opened(browser, render_html(made_up.document(table)))
    pdf = page.pdf(prefer_css_page_size=True)
    text = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, check=True, capture_output=True).stdout.decode()
    pages = ["".join(each.split()) for each in text.split("\f")[:-1]]
    assert len(pages) > 1
    assert all("CLASS0" in each for each in pages)
    assert page.locator("tbody tr").count() == len(table.rows)


@pytest.mark.parametrize("templates", [None, COPIED])
def test_a_percentile_is_never_given_another_definition_than_its_own(browser, templates, tmp_path):
    show = {"Median": "{median}", "Mean": "{geomean} ({sd})"}
    output = {"type": "summary", "number": "1", "title": "T", "population": "all", "variables": ["AGE"], "show": show}
    study = {
        "version": 1,
        "study": "S",
        "data": {"adsl": "adsl.csv"},
        "arms": ["A"],
        "populations": {"all": {"label": "All", "where": "all", "arm": "ARM"}},
        "variables": {"AGE": {"label": "Age", "decimals": 0}},
        "outputs": {"usual": output, "other": output | {"number": "2", "percentiles": "r-7"}},
    }
    data = {"adsl": pd.DataFrame({"USUBJID": ["1", "2"], "ARM": "A", "AGE": [30, 41]})}
    fourfold.report(study, tmp_path, data=data, formats=["html"], templates=templates)
    page = opened(browser, (tmp_path / "report.html").read_bytes())
    usual, other = (dialog_of(number(page, name, "Median")) for name in ("usual", "other"))
    assert "Median 35.5 35.5" in other
    assert "SAS" in usual
    assert "SAS" not in other
    if templates is None:
        assert "R's default (type 7)" in other
        assert "Geometric mean" in dialog_of(number(page, "usual", "Mean"))


def test_a_page_without_subjects_does_not_say_that_it_has_them():
    assert b"holds subject data" not in render_html(replace(synthetic(), outputs=(of_type("terms"),)))
