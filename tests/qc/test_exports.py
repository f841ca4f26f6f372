"""Tables as data frames export them, and fixed-width text as other programs print it."""

import io
import re
from datetime import date

import pandas as pd
import pyreadstat
import pytest
from support.production import as_text, assert_clean, printed


def frame_of(name):
    """With each column's headers run together."""
    table = printed(name)
    names = [" ".join(filter(None, parts)) for parts in zip(table.spanners, table.headings, table.sizes, strict=True)]
    return pd.DataFrame(table.rows, columns=names)


@pytest.mark.parametrize("name", ["demographics", "sensitivity", "sae-listing"])
@pytest.mark.parametrize(("first", "heading"), [(0, None), (1, "Obs")])
def test_a_column_that_numbers_the_rows(qc, name, first, heading):
    frame = frame_of(name)
    frame.index = pd.RangeIndex(first, first + len(frame), name=heading)
    assert_clean(qc(frame.to_csv().encode(), f"{name}.csv"))


def test_other_numbers_in_an_unnamed_column_are_extra(qc):
    frame = frame_of("disposition")
    frame.index = [7] * len(frame)
    assert [each.finding for each in qc(frame.to_csv().encode(), "disposition.csv").findings] == ["extra-column"]


def test_the_heading_of_the_labels_under_the_other_headers(qc):
    table, buffer = printed("ae-soc-pt"), io.BytesIO()
    frame = frame_of("ae-soc-pt").set_index(table.headings[0])
    frame.columns = pd.MultiIndex.from_arrays([table.spanners[1:], table.headings[1:], table.sizes[1:]])
    frame.to_excel(buffer, engine="openpyxl")
    assert_clean(qc(buffer.getvalue(), "ae-soc-pt.xlsx"))


def test_p_values_in_a_dataset(qc, tmp_path):
    frame = frame_of("sensitivity")
    labels = [re.sub(r".* (p-value)|Difference.* CI\) (.*)", r"\1\2", name) for name in frame.columns]
    labels = [f"{label} vs Placebo" if label.endswith("mg") else label for label in labels]
    frame.columns = [f"C{at}" for at in range(len(labels))]
    pyreadstat.write_xport(frame, tmp_path / "d.xpt", column_labels=labels)
    mapping = "version: 1\ncolumns:\n" + "".join(
        f"  {label}: Difference vs Placebo, % (95% CI) / {label.removesuffix(' vs Placebo')}\n"
        for label in labels
        if " vs " in label
    )
    assert_clean(qc((tmp_path / "d.xpt").read_bytes(), "sensitivity.xpt", mapping))


def test_a_listing_with_other_dates_and_missing_values(qc):
    def as_r_or_sas(text):
        return date.fromisoformat(text).strftime("%d%b%Y").upper() if text[:2] == "20" and "-" in text else text or "NA"

    table = printed("sae-listing").edited(as_r_or_sas)
    comparison = qc(table)
    assert {each.finding for each in comparison.findings} == {"format"}
    assert comparison.compared == comparison.total
    table.rows[1][4] = table.rows[1][4][:-1] + "0"
    assert [each.production for each in qc(table).findings if each.fails] == [table.rows[1][4]]


@pytest.mark.parametrize("name", ["disposition", "ae-overview", "sae-listing"])
def test_headings_that_one_blank_parts(qc, name):
    assert_clean(qc(frame_of(name).to_string().encode(), f"{name}.txt"))


@pytest.mark.parametrize(
    "footer",
    [
        "Source: t_dm.sas     Extracted: 01JAN2026     10:15",
        "Program: t_dm        3",
        "A subject is counted once, however many reasons were given.  N is the total.  So is n.",
    ],
)
def test_text_with_wide_gaps_in_a_footnote_and_no_rule_above_it(qc, footer):
    body = as_text(printed("disposition"), wrap=40).decode().rpartition("\n___")[0]
    assert_clean(qc(f"{body}\n\n{footer}\n".encode(), "t.txt"))


def test_text_whose_last_page_has_one_column(qc):
    table = printed("demographics")
    assert_clean(qc(as_text(table.columns(0, 1, 2, 3)) + b"\f" + as_text(table.columns(0, 4)), "t.txt"))


def test_text_whose_cells_wrap_at_a_comma(qc):
    table = printed("responder")
    lines = []
    for row in [*table.header(), *table.rows]:
        parts = [text.partition(", ") for text in row[1:]]
        lines += [[row[0], *(a + comma.strip() for a, comma, _ in parts)], ["", *(b for *_, b in parts)]]
    lines[0][2:] = ["100 mg", "200 mg"]
    text = "\n".join(row[0].ljust(40) + "".join(each.rjust(14) for each in row[1:]) for row in lines if any(row))
    mapping = "version: 1\ncolumns: {100 mg: Examplimab 100 mg, 200 mg: Examplimab 200 mg}"
    assert_clean(qc(text.encode(), "responder.txt", mapping))
