"""The same numbers, laid out as other programmers lay them out, must compare clean and whole."""

import re
from dataclasses import replace

import pandas as pd
import pyreadstat
import pytest
from support.production import WRITERS, as_csv, as_ods_rtf, as_text, assert_clean, printed, tables

FORMATS = pytest.mark.parametrize("suffix", WRITERS)


@FORMATS
def test_every_output_in_every_format(qc, suffix):
    for name in tables():
        assert_clean(qc(printed(name), f"t.{suffix}"))


@FORMATS
@pytest.mark.parametrize("name", ["demographics", "ae-soc-pt", "ae-rates", "subgroups", "shift"])
def test_groups_flush_left(qc, name, suffix):
    table = printed(name)
    table.rows = [[row[0].strip(), *row[1:]] for row in table.rows]
    assert_clean(qc(table, f"t.{suffix}"))


@FORMATS
def test_columns_in_another_order(qc, suffix):
    assert_clean(qc(printed("ae-overview").columns(0, 5, 4, 3, 1, 2), f"t.{suffix}"))
    assert_clean(qc(printed("sensitivity").columns(0, 6, 7, 4, 5, 2, 3, 1), f"t.{suffix}"))


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: re.sub(r"^(\d+ \([\d.]+)\)$", r"\1%)", text),
        lambda text: text.replace("(", "[ ").replace(")", "]").replace(", ", "; "),
        lambda text: text.replace("-", "−").replace(" ", "\u00a0"),
        lambda text: text.replace(", ", " to "),
        lambda text: text.replace(", ", " - "),
        lambda text: text.replace(", ", "–"),
        lambda text: text.replace(" ", ""),
        lambda text: text and f"{text} [a]",
        lambda text: text and f"{text}¹",
        lambda text: text and f"{text}**",
    ],
)
def test_punctuation_and_marks_in_cells(qc, edit):
    for name in ("demographics", "responder", "ae-overview"):
        assert_clean(qc(printed(name).edited(edit)))


@FORMATS
@pytest.mark.parametrize("size", ["N = {}", "(n={})", "[N={}] n (%)", "{}", "({})"])
def test_ways_to_write_big_n(qc, size, suffix):
    table = printed("disposition")
    table.sizes = [text and size.format(text[3:-1]) for text in table.sizes]
    assert_clean(qc(table, f"t.{suffix}"))


@pytest.mark.parametrize(
    "edit",
    [str.upper, lambda text: text.replace("≥", ">= "), "{} [1]".format, "{}ᵃ".format, "{}*".format, "{} (b)".format],
)
def test_labels_match_regardless_of_case_spacing_and_marks(qc, edit):
    table = printed("demographics")
    table.rows = [[edit(row[0]), *row[1:]] for row in table.rows]
    table.headings[1:] = map(edit, table.headings[1:])
    assert_clean(qc(table))


@FORMATS
def test_an_arms_name_parted_between_a_spanner_and_a_heading(qc, suffix):
    table = printed("disposition")
    table.spanners[2:4], table.headings[2:4] = ["Examplimab"] * 2, ["100 mg", "200 mg"]
    assert_clean(qc(table, f"t.{suffix}"))


@FORMATS
def test_a_spanner_that_we_lack(qc, suffix):
    table = printed("ae-overview")
    table.spanners[1:4] = ["Number (%) of subjects"] * 3
    assert_clean(qc(table, f"t.{suffix}"))


@FORMATS
@pytest.mark.parametrize(
    ("above", "below"),
    [
        ("Difference vs Placebo", "% (95% CI)"),
        ("Difference vs Placebo, % (95% CI)", "(95% CI)"),
        ("Difference vs Placebo % (95% CI)", ""),
    ],
)
def test_a_spanner_that_ends_under_the_arms_name(qc, above, below, suffix):
    table = printed("ae-overview")
    table.spanners[4:], table.sizes[4:] = [above] * 2, [below] * 2
    assert_clean(qc(table, f"t.{suffix}"))


@pytest.mark.parametrize("name", ["demographics", "sae-listing"])
def test_footnotes_set_in_the_cells_of_a_table(qc, name):
    footer = [["N", "Number of subjects"], ["Acme", "Confidential", "01JAN2026"], ["Program: t.sas", "3"]]
    assert_clean(qc(as_ods_rtf(printed(name), last_rows=footer), "t.rtf"))


@FORMATS
def test_count_and_percentage_in_two_columns(qc, suffix):
    table = printed("disposition").columns(0, 1, 1, 2, 2, 3, 3, 4, 4)
    table.spanners = [f"{arm} {size}".strip() for arm, size in zip(table.headings, table.sizes, strict=True)]
    table.headings, table.sizes = ["", *["n", "(%)"] * 4], [""] * 9
    table.rows = [
        [row[0], *(text.partition(" ")[2 * (at % 2)] for at, text in enumerate(row[1:]))] for row in table.rows
    ]
    assert_clean(qc(table, f"t.{suffix}"))


@FORMATS
@pytest.mark.parametrize("repeat", [True, False])
def test_groups_in_a_column_of_their_own(qc, suffix, repeat):
    table = printed("demographics").columns(0, 0, 1, 2, 3, 4)
    table.headings[:2], rows, group = ["Characteristic", "Statistic"], [], ""
    for row in table.rows:
        if row[0].startswith(" "):
            rows.append([group, row[0].strip(), *row[2:]])
            group *= repeat
        else:
            group = row[0]
    assert_clean(qc(replace(table, rows=rows), f"t.{suffix}"))


@FORMATS
def test_the_interval_on_a_line_of_its_own(qc, suffix):
    table = printed("ae-overview")
    table.rows = [
        line
        for row in table.rows
        for line in (
            [*row[:4], *(t.partition(" ")[0] for t in row[4:])],
            [""] * 4 + [t.partition(" ")[2] for t in row[4:]],
        )
    ]
    assert_clean(qc(table, f"t.{suffix}"))


@FORMATS
@pytest.mark.parametrize("mark", [" (continued)", " (Cont'd)", " (cont.)"])
def test_continued_and_blank_rows(qc, suffix, mark):
    table = printed("ae-soc-pt")
    table.rows[3:3] = [[""] * 6, [table.rows[1][0] + mark, *[""] * 5]]
    assert_clean(qc(table, f"t.{suffix}"))


@pytest.mark.parametrize("name", ["ae-soc-pt", "sae-listing"])
def test_a_table_split_by_columns(qc, name):
    table = printed(name)
    parts = table.columns(0, 1, 2, 3), table.columns(0, *range(4, len(table.headings)))
    assert_clean(qc(b"\f".join(map(as_text, parts)), "t.txt"))
    assert_clean(qc(b"".join(map(as_csv, parts))))


def test_several_tables_in_one_file(qc):
    names = ("disposition", "sae-listing", "responder")
    contents = "Contents\n" + "".join(f"{' '.join(printed(name).titles[:2])} ..... 3\n" for name in tables())
    comparison = qc(b"\f".join([contents.encode(), *(as_text(printed(name)) for name in names)]), "all.txt")
    assert_clean(comparison)
    assert [check.output for check in comparison._checks] == ["disposition", "responder", "sae-listing"]
    assert "not compared: demographics," in comparison.notes[0]


def test_text_without_rules_or_form_feeds(qc):
    text = as_text(printed("demographics"), wrap=40).decode()
    assert_clean(qc(re.sub("_{9,}", "", text).replace("\f", "").encode(), "t.txt"))


def test_text_with_single_blanks_between_cells(qc):
    table = printed("ae-overview").columns(0, 1, 2, 3)
    lines = [*table.header(), *table.rows]
    widths = [max(map(len, column)) for column in zip(*table.rows, strict=True)]
    lines = [["", "Placebo", "Low", "High"], *lines[1:]]
    text = "\n".join(" ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]) for row in lines)
    mapping = "version: 1\ncolumns: {Low: Examplimab 100 mg, High: Examplimab 200 mg}"
    comparison = qc(text.encode(), "ae-overview.txt", mapping)
    assert [finding.finding for finding in comparison.findings] == ["missing-column"] * 2


def test_rtf_that_only_wraps_fixed_width_text(qc):
    lines = as_text(printed("responder")).decode().replace("\n", "\\par\n")
    assert_clean(qc(f"{{\\rtf1\\ansi {lines}}}".encode(), "t.doc"))


def test_column_headers_in_the_page_header(qc):
    start, header, rest = re.split(
        rb"(\\trowd\\trkeep\\trhdr.*?\{\\row\})", as_ods_rtf(printed("responder")), flags=re.S
    )
    assert_clean(qc(start.replace(b"}}{\\footer", header + b"}}{\\footer") + rest, "t.rtf"))


@pytest.mark.parametrize("name", ["t_14_1_1.csv", "T14.01.01.csv", "Disposition.CSV", "t_disposition_final.tsv"])
def test_a_table_with_no_title_is_paired_by_its_file_name(qc, name):
    assert_clean(qc(as_csv(replace(printed("disposition"), titles=[]), "\t" if "tsv" in name else ";"), name))


@pytest.mark.parametrize(
    "titles",
    [
        ["Table 14.1.1: {title} ({population})"],
        ["Sponsor Inc.", "TABLE 14-1.01 (Page 1 of 2)", "{title}", "Population: Intent-to-Treat"],
        ["Table 14.1.1  {title}", "({population})"],
        ["Table 14.1.1", "Analysis Populations and", "Subject Disposition [a]", "Data cut-off: 01JAN2026"],
        ["Table 14.1.1"],
    ],
)
def test_ways_to_set_titles(qc, titles):
    table = printed("disposition")
    table.titles = [each.format(title=table.titles[1], population=table.titles[2]) for each in titles]
    assert_clean(qc(table, "t.rtf"))


def test_a_listing_with_the_arm_in_a_column(qc):
    table = printed("sae-listing")
    records = [row for row in tables()["sae-listing"].rows if row.group]
    table = table.columns(0, *range(len(table.headings)))
    table.headings[0] = "Treatment"
    table.rows = [[row.group, row.label, *(cell.text for cell in row.cells)] for row in records]
    assert_clean(qc(table))


def test_rtf_whose_cells_are_parted_by_tabs(qc):
    lines = as_csv(printed("responder"), "\t").decode().replace("\t", "\\tab ").replace("\r\n", "\\par ")
    assert_clean(qc(f"{{\\rtf1\\ansi {lines}}}".encode(), "t.rtf"))


def display_dataset(tmp_path, labels):
    rows = [[row[0].replace("≥", "^{unicode 2265}"), *row[1:]] for row in printed("demographics").rows]
    frame = pd.DataFrame(rows, columns=["ROWLBL", "COL1", "COL2", "COL3", "COL4"])
    frame.insert(0, "ORD", range(10, 10 + len(rows)))
    pyreadstat.write_xport(frame[frame.columns[::-1]], tmp_path / "d.xpt", column_labels=labels)
    return (tmp_path / "d.xpt").read_bytes()


def test_a_display_dataset_with_labelled_variables(qc, tmp_path):
    table = printed("demographics")
    labels = {f"COL{at}": f"{table.headings[at]}|{table.sizes[at]}" for at in range(1, 5)}
    comparison = qc(display_dataset(tmp_path, labels), "t14_1_2.xpt")
    assert_clean(comparison)
    assert any("sort keys" in note and "ORD" in note for note in comparison.notes)


def test_a_display_dataset_with_a_map(qc, tmp_path):
    content = display_dataset(tmp_path, {"COL1": "Column 1"})
    mapping = (
        "version: 1\nfiles: {final.xpt: demographics}\n"
        "columns: {col1: Placebo, COL2: Examplimab 100 mg, COL3: Examplimab 200 mg, COL4: Total}\n"
    )
    assert not qc(content, "final.xpt").passed
    assert any("(big_n)" in note for note in qc(content, "final.xpt", mapping).notes)
    comparison = qc(content, "final.xpt", f"{mapping}big_n: absent")
    assert comparison.passed
    assert not any("(big_n)" in note for note in comparison.notes)
    assert comparison.compared == comparison.total - 4
