"""An auditor goes from a requirement to its values, in Chromium, without leaving the report's folder."""

import csv
import json
import shutil

import numpy as np
import openpyxl
import pytest

import fourfold
from fourfold._resources import bundled

pytestmark = pytest.mark.chromium
MARKED = "element => getComputedStyle(element).backgroundColor != 'rgba(0, 0, 0, 0)'"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return fourfold.validate(tmp_path_factory.mktemp("run"), only=["FF-STAT-007", "FF-STAT-309", "FF-ANA-083"]).folder


@pytest.fixture(scope="module")
def page():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield browser.new_page(viewport={"width": 1366, "height": 700}, offline=True)
        browser.close()


def follow(page, text):
    """Clicks a link of the marked row."""
    page.locator(":target").get_by_role("link", name=text, exact=True).click()
    page.wait_for_load_state()


def stored(pack, id):
    lines = (line for file in bundled("validation", "references", pack).glob("*.jsonl") for line in file.open("rb"))
    return next(case for case in map(json.loads, lines) if case["id"] == id)


@pytest.mark.parametrize(
    ("requirement", "method", "r_function"),
    [("FF-STAT-007", "proportion:blaker", "ratesci::rateci("), ("FF-STAT-309", "dose_response_test:linear", "lm(")],
)
def test_from_a_requirement_to_a_cases_values(page, folder, requirement, method, r_function):
    page.goto(f"{(folder / 'report.html').as_uri()}#{requirement}")
    follow(page, method)
    row = page.locator(":target")
    headings = row.locator("xpath=ancestor::table/thead//th").first.bounding_box()
    assert row.evaluate(MARKED)
    assert -1 <= headings["y"] < headings["y"] + headings["height"] <= row.bounding_box()["y"] < 700

    row.locator("a.count").first.click()
    page.wait_for_url("**/methods/*")
    page.locator(":target a").first.click()
    shown = page.locator(".case:target")
    id = shown.get_attribute("id")
    case = stored(id.partition("/")[0], id)
    python, r = shown.locator("pre").all_inner_texts()
    assert python.startswith(f"fourfold.{case['call']}(")
    assert r_function in r
    _, expected, observed, result = shown.locator("tr", has_text="lower").locator("td").all_inner_texts()
    assert (float(expected), result) == (np.ravel(case["expect"]["lower"])[0], "pass")
    assert float(observed) == pytest.approx(float(expected), rel=1e-6)


def test_from_a_requirement_to_a_studys_values(page, folder):
    page.goto(f"{(folder / 'report.html').as_uri()}#FF-ANA-083")
    follow(page, "study/endpoints/results")
    follow(page, "study/endpoints/results")
    page.wait_for_url("**/checks/*")
    assert page.get_by_role("link", name="endpoints.yaml").get_attribute("href") == "../study/endpoints.yaml"
    with (folder / "study/reference/endpoints/expected.csv").open(encoding="utf-8", newline="") as file:
        first = next(row for row in csv.DictReader(file) if row["statistic"] == "lower")
    what = " | ".join(filter(None, map(first.get, ["output", "group", "row", "arm", "versus", "statistic"])))
    _, expected, observed, result = page.locator(f'tr:has(td:text-is("{what}")) td').all_inner_texts()
    assert (first["value"][:8] in expected, first["value"][:6] in observed, result) == (True, True, "pass")


def test_the_workbook_has_every_comparison_of_the_record(folder):
    record = json.loads((folder / "results.json").read_bytes())
    rows = list(openpyxl.load_workbook(folder / "traceability.xlsx", read_only=True)["Comparisons"].values)[1:]
    fields = [(case["id"], field["path"], field["lre"]) for case in record["cases"] for field in case["fields"]]
    assert [(row[0], row[1]) for row in rows] == [each[:2] for each in fields]
    assert [row[4] for row in rows] == pytest.approx([each[2] for each in fields])
