"""Tables in other shapes than ours: each number finds its statistic, and each is checked or counted as unchecked."""

import csv
import random
import re
from dataclasses import replace
from itertools import cycle, product

import pytest
from support import handmade, strangers
from support.production import WRITERS, as_csv, brief, printed

import fourfold
from fourfold.qc import _compare
from fourfold.tables import build_document

SHAPES = strangers.LAYOUTS | strangers.WORDINGS
NUMBER = re.compile(r"\d+(?:\.\d+)?")


def as_pdf(table):
    return handmade.pdf([handmade.table_page(table.titles, table.header(), table.rows)])


def as_docx(table):
    titles = "".join(handmade.paragraph(handmade.run(title)) for title in table.titles)
    return handmade.docx(f"{titles}<w:tbl>{''.join(map(handmade.row, [*table.header(), *table.rows]))}</w:tbl>")


FORMATS = WRITERS | {"pdf": as_pdf, "docx": as_docx}


@pytest.fixture(scope="module")
def check(tmp_path_factory):
    """Compares a table with the small study, which is computed only once."""
    folder = tmp_path_factory.mktemp("strangers")
    study = strangers.study_in(folder)
    ours = _compare._our_side(study, None, lambda *_: None)._replace(session=None)
    document = build_document(ours.results)

    def run(table, name="t.csv", mapping=None, **options):
        (folder / name).write_bytes(table if isinstance(table, bytes) else FORMATS[name.rpartition(".")[2]](table))
        if mapping:
            (folder / "map.yaml").write_text(f"version: 1\n{mapping}")
            options["mapping"] = folder / "map.yaml"
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(_compare, "_our_side", lambda *_: ours)
            patch.setattr(_compare, "build_document", lambda _: document)
            return fourfold.compare(study, folder / name, **options)

    return run


def layout(name):
    return SHAPES[name].printed()


@pytest.mark.parametrize(
    ("name", "suffix"), [*product(strangers.LAYOUTS, FORMATS), *zip(strangers.WORDINGS, cycle(FORMATS))]
)
def test_a_right_table_passes_and_no_changed_digit_passes_silently(check, name, suffix):
    table, chance = layout(name), random.Random(name + suffix)
    lines = [table.sizes, *table.rows]
    digits = [
        (r, c, d.start()) for r, row in enumerate(lines) for c, text in enumerate(row) for d in re.finditer(r"\d", text)
    ]
    right = check(table, f"t.{suffix}")
    assert brief(right) == []
    unchecked = SHAPES[name].unchecked
    numbers = [text for row in (set(table.spanners), *lines) for cell in row for text in NUMBER.findall(cell)]
    assert (right.checked, sum(right.unchecked.values())) == (len(numbers) - unchecked, unchecked)
    assert str(right).startswith("PASSED IN PART: " if unchecked else "PASSED: ")

    for r, c, at in chance.sample(digits, min(4, len(digits))):
        table = layout(name)
        row = [table.sizes, *table.rows][r]
        row[c] = row[c][:at] + chance.choice("0123456789".replace(row[c][at], "")) + row[c][at + 1 :]
        changed = check(table, f"t.{suffix}")
        named = [each.text for own in changed._checks for each in own.unchecked]
        is_found = [each for each in changed.findings if each.finding == "value"]
        assert len(is_found) == 1 or (row[c] in named and changed.verdict == "Passed in part"), row


@pytest.mark.parametrize("name", ["statistics apart", "big N in the body", "a class's counts below it", "arms down"])
def test_the_report_shows_each_inferred_pairing(check, name, tmp_path):
    comparison = check(layout(name), out=tmp_path / "qc")
    page, pairings = (tmp_path / "qc/qc.html").read_text("utf-8"), comparison._checks[0].pairings
    assert pairings
    assert all(f"<td>{each.theirs}</td><td>{each.ours}</td>" in page for each in pairings)


def test_a_statistic_that_is_not_printed_is_noted_and_a_lost_one_is_wrong(check):
    comparison = check(layout("counts alone"))
    assert (comparison.compared, comparison.total) == (6, 10)
    assert "t.csv: production does not print 4 of the statistics of sex (pct)." in comparison.notes
    table = layout("a row n")
    table.row("F")[1] = "3"
    assert brief(check(table)) == ["value|Sex|F|Placebo|pct||75.0"]


def test_one_blank_statistic_is_wrong(check):
    table = layout("statistics apart")
    table.row("Mean")[1] = ""
    assert brief(check(table)) == ["value|Age|Mean (SD)|Placebo|mean||35.0"]


def test_a_summary_with_no_mean_lacks_a_row(check):
    assert brief(check(strangers.Layout("age", "Age;  Median|35.0|50.0").printed())) == [
        "missing-row|Age|Mean (SD)||||"
    ]


@pytest.mark.parametrize("label", ["F, median", "F, mean (SD)", "Subjects treated"])
def test_a_label_that_names_other_numbers_is_not_ours(check, label):
    table = layout("a colon")
    table.row("F")[0] = f"  {label}"
    assert {each.finding for each in check(table).findings} == {"missing-row", "extra-row"}


def test_any_serious_event_is_not_any_event(check):
    table = layout("any event")
    table.rows[0][0] = "Any serious adverse event"
    assert [each.finding for each in check(table).findings] == ["missing-row", "extra-row"]


def test_a_dot_is_a_count_of_nobody_and_of_nobody_else(check):
    table = layout("any event")
    table.row("Itch")[1] = "."
    assert brief(check(table)) == ["format|Skin|Itch|Placebo|n|.|0"]
    table.row("Rash")[1] = "."
    assert not check(table)


def test_an_empty_category_is_unchecked_and_a_filled_one_is_extra(check):
    table = layout("counts alone")
    table.rows.append(["  Missing", "0", "0"])
    assert dict((comparison := check(table)).unchecked) == {"in rows of zeros for empty categories": 2}
    assert comparison.verdict == "Passed in part"
    table.rows[-1][2] = "1"
    assert brief(check(table)) == ["extra-row|Sex|Missing||||"]


@pytest.mark.parametrize(
    ("footnote", "stated"),
    [
        ("Note: p<0.001 for both.", 1),
        ("Note: the hazard ratio is 0.55 (95% CI 0.41, 0.73).", 3),
        ("Note: 3/9 subjects and 2 (22%) of them.", 4),
        ("Note: MedDRA 27.1; see Table 14.1 and 14.2.1 of 01/02/2026.", 0),
    ],
)
def test_the_results_that_a_footnote_states_are_counted(check, footnote, stated):
    comparison = check(as_csv(layout("counts alone")) + f'"{footnote}"\n'.encode())
    assert sum(comparison.unchecked.values()) == stated


@pytest.mark.parametrize(("source", "passes"), [("Source: Table 2", True), ("Source: Table 3", False)])
def test_a_table_in_the_text_is_known_by_its_source(check, source, passes):
    table = layout("counts alone")
    table.titles[0] = "Table 11"
    assert check(as_csv(table) + f"{source}\n".encode()).passed is passes


def test_a_variable_that_is_left_out_is_missing(qc):
    table = printed("demographics")
    table.rows = table.rows[table.rows.index(table.row("Sex")) :][:3]
    assert "missing-row|Age (years)|Mean (SD)||||" in brief(qc(table))


def test_a_label_that_is_cut_short_is_paired_and_reported(qc):
    table = printed("ae-soc-pt")
    row = table.row("General disorders and administration site conditions")
    row[0] = row[0][:40]
    assert [(each.finding, each.production) for each in qc(table).findings] == [("format", row[0])]


def test_the_map_ignores_rows_and_waives_order_with_reasons(check, tmp_path):
    table = layout("counts alone")
    table.rows = [table.rows[0], table.rows[2], table.rows[1], ["  Not asked", "7", "8"]]
    assert [each.finding for each in check(table).findings] == ["order", "extra-row"]
    mapping = "ignore_rows: {Sex / Not asked: Added by hand}\nignore_order: Men come first"
    comparison = check(table, mapping=mapping, out=tmp_path / "qc")
    assert (comparison.findings, dict(comparison.unchecked)) == ((), {"in rows that the map ignores": 2})
    page = (tmp_path / "qc/qc.html").read_text("utf-8")
    assert all(text in page for text in ("Added by hand", "Men come first", "QC passed in part"))


def test_the_map_ignores_a_row_of_ours(check):
    table = layout("counts alone")
    del table.rows[-1]
    assert brief(check(table)) == ["missing-row|Sex|M||||"]
    assert check(table, mapping="ignore_rows: {M: Women only}").passed


@pytest.mark.parametrize("mapping", ["ignore_rows: [M]", "ignore_rows: {M: ''}", "ignore_order: ' '"])
def test_a_waiver_needs_its_reason(check, mapping):
    with pytest.raises(fourfold.InputError, match=r"line 2: .* needs a reason"):
        check(layout("counts alone"), mapping=mapping)


@pytest.mark.parametrize("ignored", ["[p-value]", "{p-value: Not in the plan}"])
def test_an_ignored_column_is_no_plain_pass(check, ignored):
    table = layout("counts alone").columns(0, 1, 2, 2)
    table.headings[3], table.sizes[3], table.rows[1][3], table.rows[2][3] = "p-value", "", "0.52", ""
    assert str(check(table, mapping=f"ignore_columns: {ignored}")) == (
        "PASSED IN PART: 6 of 10 statistics compared; no findings. "
        "Of 7 printed numbers, 6 checked and 1 not: 1 in columns that the map ignores."
    )


def test_the_draft_map_pairs_what_was_left_once_it_is_accepted(check, tmp_path):
    table = layout("statistics apart")
    table.headings[2], table.rows[0][0] = "Active drug", "Age, y"
    assert not check(table, out=tmp_path / "qc")
    draft = (tmp_path / "qc/draft-map.yaml").read_text("utf-8").partition("version: 1\n")[2]
    assert not check(table, mapping=draft)
    assert check(table, mapping=re.sub("(?m)^# ", "", draft), out=tmp_path / "qc")
    assert not (tmp_path / "qc/draft-map.yaml").exists()


def test_entries_for_other_outputs_get_no_note(check):
    mapping = "files: {x.rtf: ae}\nlabels: {Pruritus: Itch, Women: F}\noutputs: {age: {labels: {Years: Age}}}"
    notes = [note for note in check(layout("counts alone"), mapping=mapping).notes if note.startswith("map.yaml")]
    assert notes == ["map.yaml, line 3: 'Women' was not met in production."]


@pytest.mark.parametrize(
    ("line", "statistics"),
    [
        ("Protocol: DEMO-301", []),
        ("Study DEMO301", []),
        ("Population: Safety", []),
        ("Protocol: DEMO-302", ["page_header"]),
        ("Protocol No. XY12", ["page_header"]),
        ("Acme DEMO-310 Final", ["page_header"]),
        ("Population: Per-Protocol", ["population"]),
    ],
)
def test_the_page_header(check, line, statistics):
    table = layout("counts alone")
    table.titles.insert(0, line)
    assert [each.statistic for each in check(table).findings] == statistics


def test_footnotes_that_differ_are_shown_and_their_numbers_counted(check, tmp_path):
    comparison = check(as_csv(layout("counts alone")) + b"Note: by Fisher's test p=0.52.\n", out=tmp_path / "qc")
    assert (comparison.findings, dict(comparison.unchecked)) == ((), {"in titles or footnotes": 1})
    assert "<p>Note: by Fisher&#39;s test p=0.52.</p>" in (tmp_path / "qc/qc.html").read_text("utf-8")


def test_one_population_has_one_n_in_a_delivery(check):
    other = replace(layout("counts alone"), titles=["Table 9", "Other", "Population: Safety"], sizes=["", "N=4", "N=6"])
    comparison = check(b"".join(map(as_csv, (layout("a mode"), layout("a row n"), other))), mapping="ignore_files: [9]")
    assert [note for note in comparison.notes if "more than one N" in note] == [
        "Safety Population, Active has more than one N in production: N=5 in age, sex; N=6 in Table 9."
    ]
    assert comparison.unchecked["in tables that the map ignores"] == 4


ARD = """group1,group1_level,variable,variable_level,context,stat_name,stat
ARM,Placebo,SEX,F,categorical,n,3
ARM,Placebo,SEX,F,categorical,N,4
ARM,Placebo,SEX,F,categorical,p,0.75
ARM,Placebo,SEX,M,categorical,n,1
ARM,Placebo,SEX,M,categorical,p,0.25
ARM,Active,SEX,F,categorical,n,2
ARM,Active,SEX,F,categorical,p,0.4
ARM,Active,SEX,M,categorical,n,3
ARM,Active,SEX,M,categorical,p,0.6
NA,NA,ARM,Active,categorical,n,5
NA,NA,ARM,Active,categorical,N,9
NA,NA,ARM,Active,categorical,p,0.555555555555556
"""
LONG = """output,treatment,variable,statistic,value
age,Placebo,Age,n,4
age,Placebo,Age,Mean,35
age,Placebo,Age,std,12.9099444873581
age,Active,AGE,N,5
age,Active,AGE,mean,50
age,Active,AGE,sd,15.8
"""


@pytest.mark.parametrize(("name", "text"), [("sex.csv", ARD), ("mine.csv", LONG)])
def test_a_long_table(check, name, text):
    rows = list(csv.reader(text.splitlines()))
    right = check(text.encode(), name)
    assert (brief(right), right.checked, right.verdict) == ([], len(rows) - 1, "Passed")
    for row in rows[1:]:
        wrong = text.replace(",".join(row), ",".join([*row[:-1], str(float(row[-1]) * 1.01)]))
        assert [each.finding for each in check(wrong.encode(), name).findings] == ["value"]


@pytest.mark.parametrize(
    ("name", "rows"),
    [
        ("age", "ma_AGE_SEX|AGE|mean_sd,35|12.9099444873581,50|15.8113883008419;ma_AGE_SEX|AGE|range,20|50,30|70"),
        ("sex", "SEX|n,4,5;SEX|count_fraction.F,3|0.75,2|0.4;SEX|count_fraction.M,1|0.25,3|0.6"),
        (
            "ae",
            "root|USUBJID|Patients with at least one event,1|0.25,3|0.6;"
            "root|SOC|Skin|@content|Patients with at least one event,1|0.25,3|0.6;"
            "root|SOC|Skin|PT|Itch,0|0,2|0.4;root|SOC|Skin|PT|Rash,1|0.25,1|0.2",
        ),
    ],
)
def test_a_tsv_of_paths_in_the_manner_of_rtables(check, name, rows):
    lines = ["row_path,ARM|Placebo,ARM|Active", *(f"{at},{row}" for at, row in enumerate(rows.split(";"), start=1))]
    text = "\n".join(lines).replace(",", "\t")
    comparison = check(text.encode(), f"{name}.tsv")
    assert (brief(comparison), comparison.verdict) == ([], "Passed")
    assert [each.finding for each in check(f"{text}1".encode(), f"{name}.tsv").findings] == ["value"]


def test_a_long_table_with_what_we_lack(check):
    more = "age,Active,AGE,skewness,0\nage,Active,BMI,mean,25\nage,Other,AGE,mean,25\n"
    comparison = check((LONG + more).encode(), "mine.csv")
    assert [each.finding for each in comparison.findings] == ["extra-row"] * 2
    assert sum(comparison.unchecked.values()) == 3


def test_a_listing_with_no_arm_headings_in_another_order(qc):
    table = printed("sae-listing")
    table.rows = [row for row in table.rows if row[1]]
    for above, row in zip(table.rows, table.rows[1:], strict=False):
        row[0] = row[0] or above[0]
    random.Random(1).shuffle(table.rows)
    table.rows[3][1], table.rows[7][1:3] = "101", ["102", "U"]
    comparison = qc(table, mapping="version: 1\nignore_order: Sorted by site")
    assert sorted(each.production for each in comparison.findings) == ["101", "102", "U"]
    assert comparison.compared == comparison.total
