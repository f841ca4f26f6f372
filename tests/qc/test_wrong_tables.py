"""Our own tables pass in every format, and fail once they are spoilt in any of the ways that programs go wrong."""

import copy
import random
import re
import warnings

import pytest
from support import production
from support.production import WRITERS, brief, printed

import fourfold

VISITS = "USUBJID,AVISIT,AVISITN,AVAL,HIGH\n" + "".join(
    f"{s},Week {w},{w},{s * w},{s > 1}\n" for s in range(1, 5) for w in (4, 16)
)


def any_cell(table, chance, pattern):
    places = [(row, at) for row in table.rows for at in range(1, len(row)) if re.search(pattern, row[at])]
    return chance.choice(places) if places else ([""], 0)


def replacing(pattern, new):
    def spoil(table, chance):
        row, at = any_cell(table, chance, pattern)
        row[at] = re.sub(pattern, new, row[at], count=1)

    return spoil


def change_a_digit(table, chance):
    row, at = any_cell(table, chance, r"\d")
    place = chance.choice([found.start() for found in re.finditer(r"\d", row[at])])
    row[at] = row[at][:place] + str((int(row[at][place]) + chance.randint(1, 9)) % 10) + row[at][place + 1 :]


def swap_columns(table, chance):
    one, other = chance.sample(range(1, len(table.headings)), 2)
    for row in table.rows:
        row[one], row[other] = row[other], row[one]


def swap_rows(table, chance):
    one, other = chance.sample([row for row in table.rows if any(row[1:])], 2)
    one[1:], other[1:] = other[1:], one[1:]


def drop_a_row(table, chance):
    table.rows.remove(any_cell(table, chance, r"\d \(")[0] if table.titles[0].startswith("Table") else table.rows[-1])


def change_big_n(table, chance):
    table.sizes[1] = table.sizes[1].replace("N=1", "N=2")


def cut_intervals(table, chance):
    row, _ = any_cell(table, chance, r", +-?[\d.]+\)")
    row[1:] = [re.sub(r", +-?[\d.]+\)", ")", text) for text in row[1:]]


SPOILERS = [
    *(change_a_digit, swap_columns, swap_rows, drop_a_row, change_big_n, cut_intervals),
    *(replacing(r"(?<![\w-])-(?=\d*\.?\d*[1-9])", ""), replacing("<0", ">0"), replacing(r"^0\.[1-9]\d{3}$", "<0.001")),
]


@pytest.mark.parametrize("name", production.tables())
def test_no_spoilt_table_passes(qc, name):
    right, chance, spoilt = printed(name), random.Random(name), 0
    for spoil in SPOILERS:
        spoil(table := copy.deepcopy(right), chance)
        if table != right:
            spoilt += 1
            assert not qc(table, f"t.{chance.choice(list(WRITERS))}"), (spoil, table.rows)
    assert spoilt > 3


def test_an_interval_at_another_level_is_wrong(qc):
    table = printed("responder")
    table.row("95% CI")[0] = table.row("95% CI")[0].replace("95", "90")
    assert {(each.finding, each.note) for each in qc(table).findings} == {("value", "Production's interval is at 90%.")}


def visits_study(folder, **keys):
    (folder / "adsl.csv").write_text("USUBJID,ARM,SEX\n1,A,F\n2,A,M\n3,B,F\n4,B,M\n")
    (folder / "adlb.csv").write_text(VISITS)
    output = {"type": "summary", "number": "1", "title": "Sodium", "population": "all", "data": "adlb"}
    return {
        "version": 1,
        "study": "S",
        "data": {name: str(folder / f"{name}.csv") for name in ("adsl", "adlb")},
        "arms": ["A", "B"],
        "populations": {"all": {"label": "All Subjects", "where": "all", "arm": "ARM"}},
        "variables": {"AVAL": {"label": "Value", "decimals": 0}, "HIGH": {"label": "High"}},
        "outputs": {"lab": output | {"by": "AVISIT", "variables": ["AVAL"]} | keys},
    }


def compared(study, folder, text):
    (folder / "lab.csv").write_text(text)
    return fourfold.compare(study, folder / "lab.csv")


@pytest.mark.parametrize(
    ("line", "passes"), [("Visit: Week 16", True), ("", True), ("Visit: Week 12", False), ("Baseline", False)]
)
def test_a_title_that_names_another_visit_than_our_one_heading(tmp_path, line, passes):
    study = visits_study(tmp_path, where="AVISIT = 'Week 16'")
    found = compared(study, tmp_path, f"Table 1\nSodium\nAll Subjects\n{line}\n,A (N=2),B (N=2)\nMean,24.0,56.0\n")
    assert brief(found) == ([] if passes else [f"title||||heading|{line}|Week 16"])


def test_a_visit_is_not_known_by_elimination(tmp_path):
    study = visits_study(tmp_path)
    text = "Table 1\nSodium\nAll Subjects\n,A (N=2),B (N=2)\nWeek 4,,\n  Mean,6.0,14.0\nWeek 16,,\n  Mean,24.0,56.0\n"
    assert compared(study, tmp_path, text)
    for wrong in (text.replace("Week 4,,\n", ""), text.replace("Week 4", "Week 8")):
        assert not compared(study, tmp_path, wrong)


def test_a_long_table_with_the_names_of_adam(tmp_path):
    study = visits_study(tmp_path)
    rows = ("A,Week 4,mean,6", "B,Week 4,mean,14", "A,Week 16,mean,24", "B,Week 16,mean,56")
    text = "TRT01A,AVISIT,STAT,RESULT,VARIABLE\n" + "".join(f"{row},AVAL\n" for row in rows)
    assert compared(study, tmp_path, text).checked == 4
    assert compared(study, tmp_path, text)
    assert not compared(study, tmp_path, text.replace("A,Week 4", "A,Week 8"))


@pytest.mark.parametrize(
    ("keys", "formats"),
    [
        ({"by": ["AVISIT", "arm"]}, ["rtf", "html", "docx", "xlsx"]),  # one column, with no heading
        ({"by": ["AVISIT", "SEX"], "variables": ["HIGH"]}, ["rtf", "xlsx", "pdf"]),  # rows of sizes
        ({"by": "SEX", "across": ["SEX", "arm"], "variables": ["HIGH"], "where": "AVISITN = 4"}, ["rtf"]),
        ({"across": ["arm", "SEX"]}, ["pdf"]),  # spanners that stand over gutters
    ],
)
def test_our_own_turned_and_divided_tables_pass(tmp_path, keys, formats):
    fourfold.report(visits_study(tmp_path, **keys), tmp_path / "out", formats=formats)
    for suffix in formats:
        found = fourfold.compare(tmp_path / "out/results.csv", tmp_path / f"out/report.{suffix}")
        assert (brief(found), found.verdict, found.compared) == ([], "Passed", found.total), suffix


def test_our_own_tables_pass_in_every_format(tmp_path):
    """These have words in their cells, spanners that wrap, and a listing whose first records hold no number."""
    only = ["thresholds", "rates", "by-sex", "serious"]
    formats = ["rtf", "html", "xlsx", "pdf", "docx", "docx-in-text"]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        fourfold.report(production.STUDY.with_name("descriptive.yaml"), tmp_path, only=only, formats=formats)
    found = fourfold.compare(tmp_path / "results.csv", tmp_path)
    assert (brief(found), found.verdict, found.compared) == ([], "Passed", found.total)
    assert {"report.pdf", "report.xlsx", "docx-in-text/serious.docx"} < {check.file for check in found._checks}
