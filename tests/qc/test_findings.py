"""Each kind of error gives its own findings, and no others."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.production import WRITERS, as_csv, as_ods_rtf, brief, printed, tables

FORMATS = pytest.mark.parametrize("suffix", WRITERS)
LOW, HIGH = "Examplimab 100 mg", "Examplimab 200 mg"


def kinds(comparison):
    return [finding.finding for finding in comparison.findings]


@settings(max_examples=60)
@given(data=st.data())
def test_one_changed_number_gives_exactly_that_finding(qc, data):
    table = tables()[data.draw(st.sampled_from(list(tables())))]
    places = [
        (r, c) for r, row in enumerate(table.rows) for c, cell in enumerate(row.cells) if re.search(r"\d", cell.text)
    ]
    r, c = data.draw(st.sampled_from(places))
    cell, theirs = table.rows[r].cells[c], printed(table.name)
    shown = [result for result in cell.results if result.text]
    at = data.draw(st.sampled_from([at for at, result in enumerate(shown) if re.search(r"\d", result.text)]))
    wrong = re.sub(r"\d(?=\D*$)", lambda digit: str((int(digit[0]) + 3) % 10), shown[at].text)
    pieces = list(cell.pieces)
    pieces[min(2 * at + 1, len(pieces) - 1)] = wrong
    theirs.rows[r][c + 1] = "".join(pieces)

    comparison = qc(theirs, f"t.{data.draw(st.sampled_from(list(WRITERS)))}")

    [finding] = comparison.findings
    assert (finding.finding, finding._key) == ("value", shown[at].key)
    assert (finding.production, finding.expected, finding.value) == (wrong, shown[at].text, shown[at].value)
    assert not comparison


@FORMATS
def test_a_missing_row_and_an_extra_row(qc, suffix):
    table = printed("demographics")
    table.rows.remove(table.row("Asian"))
    table.rows.insert(table.rows.index(table.row("Male")), ["  Not known or else not reported", "0", "0", "0", "0"])
    comparison = qc(table, f"t.{suffix}")
    assert brief(comparison) == ["missing-row|Race|Asian||||", "extra-row|Sex|Not known or else not reported||||"]
    assert comparison.compared == comparison.total - 8


@FORMATS
def test_an_extra_last_row(qc, suffix):
    table = printed("responder")
    table.rows.append(["Odds ratio", "", "1.2", "1.5"])
    assert brief(qc(table, f"t.{suffix}")) == ["extra-row||Odds ratio||||"]


@FORMATS
def test_a_missing_class_row_leaves_its_terms_under_the_class_above(qc, suffix):
    table = printed("ae-soc-pt")
    del table.rows[[at for at, row in enumerate(table.rows) if not row[0].startswith(" ")][2]]
    assert set(kinds(qc(table, f"t.{suffix}"))) == {"missing-row", "extra-row"}


def test_a_near_match_is_proposed_and_never_assumed(qc):
    table = printed("demographics")
    table.row("Female")[0] = "  Females"
    missing, extra = qc(table).findings
    assert (missing.row, extra.row) == ("Female", "Females")
    assert "'Sex / Females'" in missing.note
    assert "'Sex / Female'" in extra.note
    assert qc(table, mapping="version: 1\nlabels: {Females: Female}").passed


@pytest.mark.parametrize(("ours", "theirs"), [("≥65", ">65"), ("<70", "70"), ("Weight (kg)", "Weight (lb)")])
def test_labels_that_differ_by_a_sign_or_a_unit_do_not_match(qc, ours, theirs):
    table = printed("demographics")
    table.row(ours)[0] = table.row(ours)[0].replace(ours, theirs)
    assert set(kinds(qc(table))) == {"missing-row", "extra-row"}


@FORMATS
def test_a_repeated_row_is_not_merged(qc, suffix):
    table = printed("demographics")
    table.rows.insert(table.rows.index(table.row("Male")), table.row("Male"))
    assert brief(qc(table, f"t.{suffix}")) == ["extra-row|Sex|Male||||"]


def test_a_row_that_continues_with_other_numbers(qc):
    table = printed("ae-soc-pt")
    table.rows.insert(3, [f"{table.rows[1][0]} (continued)", "999", *table.rows[1][2:]])
    assert [finding.statistic for finding in qc(table).findings] == ["n"]


@FORMATS
def test_rows_in_another_order(qc, suffix):
    table = printed("demographics")
    at = table.rows.index(table.row("Female"))
    table.rows[at : at + 2] = table.rows[at + 1], table.rows[at]
    assert brief(qc(table, f"t.{suffix}")) == ["order|Sex|Male|||Male|Female"]


@FORMATS
def test_a_missing_an_extra_and_a_repeated_column(qc, suffix):
    name = f"t.{suffix}"
    assert brief(qc(printed("disposition").columns(0, 1, 2, 3), name)) == ["missing-column|||Total|||"]
    assert brief(qc(printed("ae-overview").columns(0, 1, 3, 4, 5), name)) == [f"missing-column|||{LOW}|||"]
    table = printed("disposition").columns(0, 1, 2, 3, 3, 4)
    assert brief(qc(table, name)) == [f"extra-column|||{HIGH}|||"]
    table.headings[4] = "All active"
    assert brief(qc(table, name)) == ["extra-column|||All active|||"]


@FORMATS
def test_an_extra_column_before_the_arms(qc, suffix):
    table = printed("disposition").columns(0, 4, 1, 2, 3, 4)
    table.headings[1], table.sizes[1] = "Screened", ""
    assert brief(qc(table, f"t.{suffix}")) == ["extra-column|||Screened|||"]


@FORMATS
def test_a_spanner_with_another_level_does_not_match(qc, suffix):
    table = printed("ae-overview")
    table.spanners = [text.replace("95%", "90%") for text in table.spanners]
    assert kinds(qc(table, f"t.{suffix}")) == ["missing-column"] * 2 + ["extra-column"] * 2


def test_headings_that_are_all_unknown(qc):
    table = printed("disposition")
    table.headings, table.sizes = ["", "A", "B", "C", "D"], [""] * 5
    comparison = qc(table)
    assert kinds(comparison) == ["missing-column"] * 4 + ["extra-column"] * 4
    assert comparison.compared == 0


def test_p_values_that_cannot_be_told_apart_are_not_guessed(qc):
    comparison = qc(printed("sensitivity").columns(0, 1, 2, 3, 4, 6, 5, 7))
    assert set(kinds(comparison)) == {"missing-column", "extra-column"}


def test_a_big_n_that_is_wrong_on_one_page_only(qc):
    table = printed("demographics")
    before, size, after = as_ods_rtf(table).rpartition(table.sizes[1].encode())
    [finding] = qc(before + b"(N=7)" + after, "t.rtf").findings
    assert (finding.statistic, finding.production, f"(N={finding.expected})".encode()) == ("big_n", "7", size)
    assert finding.page == len(table.pages(14))


@FORMATS
@pytest.mark.parametrize(
    ("line", "text", "statistic"),
    [
        (0, "Table 14.9.9", "number"),
        (0, "Table 14.1.2", "number"),
        (1, "Analysis Populations and Subject Disposition by Region", "title"),
        (1, "Subject Disposition", "title"),
        (1, "Study Protocol Deviations", "title"),
        (2, "Safety Population", "population"),
        (2, "Per-Protocol Set", "population"),
        (2, "Study Completers", "population"),
    ],
)
def test_a_changed_title(qc, line, text, statistic, suffix):
    table = printed("disposition")
    table.titles[line] = text
    [finding] = qc(table, f"disposition.{suffix}").findings
    assert (finding.finding, finding.statistic, finding.production) == ("title", statistic, text.removeprefix("Table "))


def test_a_population_above_the_number(qc):
    table = printed("disposition")
    table.titles = ["Population: Safety", *table.titles[:2]]
    assert brief(qc(table)) == ["title||||population|Population: Safety|Intent-to-Treat Population"]


def test_titles_side_by_side_in_the_page_header(qc):
    table = printed("disposition")
    title, table.titles = table.titles[1], ["Table 14.1.1", "both"]
    both = f"\\cellx4000 {title}\\cell Safety Population\\cell".encode()
    [finding] = qc(as_ods_rtf(table).replace(b"both\\cell", both), "t.rtf").findings
    assert (finding.statistic, finding.production) == ("population", "Safety Population")


@pytest.mark.parametrize(
    ("label", "column", "edit", "expected"),
    [
        ("Subjects in the analysis", 1, "{}.0", ["format"]),
        ("Subjects in the analysis", 1, "", ["value"]),
        ("Subjects in the analysis", 1, "{} (100)", ["value"]),
        ("Subjects in the analysis", 1, "NE", ["value"]),
        ("Subjects in the analysis", 1, "about {}", ["unread"]),
        ("Subjects in the analysis", 1, "***", ["unread"]),
        ("Subjects in the analysis", 1, "<{}", ["value"]),
        ("p-value", 1, "0.5", ["value"]),
        ("p-value", 1, "--", ["format"]),
        ("95% CI", 1, "", ["value", "value"]),
    ],
)
def test_one_cell(qc, label, column, edit, expected):
    table = printed("responder")
    table.row(label)[column] = edit.format(table.row(label)[column])
    comparison = qc(table)
    assert kinds(comparison) == expected
    assert comparison.passed == (expected == ["format"])


def test_a_row_of_blank_cells(qc):
    table = printed("responder")
    table.row("Missing outcome")[1:] = [""] * 3
    assert kinds(qc(table)) == ["value"] * 3


def test_a_denominator_on_one_side_only(qc):
    lacking = qc(printed("subgroups").edited(lambda text: re.sub(r"/\d+", "", text)))
    surplus = qc(printed("disposition").edited(lambda text: text.replace(" (", "/99 (")))
    assert {(each.finding, each.statistic) for each in (*lacking.findings, *surplus.findings)} == {
        ("value", "denominator")
    }


def test_the_same_number_written_another_way_passes(qc):
    table = printed("disposition").edited(lambda text: "0 (0.0)" if text == "0" else text.replace("(100)", "(100.0)"))
    comparison = qc(table)
    assert set(kinds(comparison)) == {"format"}
    assert comparison.passed


def test_a_row_that_one_part_of_a_split_table_lacks(qc):
    left, right = printed("ae-overview").columns(0, 1, 2, 3), printed("ae-overview").columns(0, 4, 5)
    del right.rows[-1]
    assert kinds(qc(as_csv(left) + as_csv(right))) == ["value"] * 6


@FORMATS
def test_a_listing_is_aligned_as_a_diff_is(qc, suffix):
    table = printed("sae-listing")
    records = [row for row in table.rows if row[0] and row[1]]
    records[0][1], expected = "101", records[0][1]
    table.rows.remove(records[-1])
    table.rows.insert(1, ["NEW-1", "1", "?", "Fall", "2020-01-01", "-3", "", "None", "Unknown", "Unknown"])
    changed, extra, missing = sorted(qc(table, f"t.{suffix}").findings, key=lambda each: "vem".index(each.finding[0]))
    assert (changed.row, changed.statistic, changed.production, changed.expected) == ("1", "AGE", "101", expected)
    assert (extra.finding, missing.finding) == ("extra-row", "missing-row")
    assert extra.production.startswith("NEW-1 | ")
    assert missing.expected.startswith(records[-1][0])


def test_a_listing_with_a_record_moved(qc):
    table = printed("sae-listing")
    table.rows[-2:] = table.rows[:-3:-1]
    assert kinds(qc(table)) == ["order"]


def test_a_listing_with_a_record_under_another_arm(qc):
    table = printed("sae-listing")
    table.rows.insert(1, table.rows.pop())
    assert sorted(kinds(qc(table))) == ["extra-row", "missing-row"]


def test_a_listing_compares_text_exactly(qc):
    table = printed("sae-listing")
    table.rows[1][2] = table.rows[1][2].upper()
    assert kinds(qc(table)) == ["value"]


@pytest.mark.parametrize(("column", "lost"), [(1, {"big_n", "pct"}), (4, set())], ids=["an arm", "total"])
def test_what_one_arm_prints_is_due_for_every_arm(qc, column, lost):
    table = printed("disposition")
    table.sizes[column] = ""
    for row in table.rows:
        row[column] = row[column].partition(" (")[0]
    comparison = qc(table)
    assert {(each.finding, each.arm, each.statistic) for each in comparison.findings} == {
        ("value", "Placebo", statistic) for statistic in lost
    }
