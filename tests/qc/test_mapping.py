import pytest
from support.production import brief, printed

from fourfold import InputError


def test_their_wording_is_paired_with_ours(qc):
    table = printed("ae-overview").columns(0, 1, 2, 3, 4, 5, 1)
    table.titles = ["Table 7", "AE Summary", "Safety Set"]
    table.spanners[4:6] = ["Risk difference"] * 2
    table.headings = ["", "PBO", "Low", "High", "Low", "High", "Screened"]
    table.row("Serious adverse event")[0] = "  Serious"
    mapping = """\
version: 1
files: {7: ae-overview}
columns: {PBO: Placebo, Low: Examplimab 100 mg, High: Examplimab 200 mg}
labels: {Safety Set: Safety Population, Never seen: Mild}
outputs:
  ae-overview:
    columns:
      Risk difference: Difference vs Placebo, % (95% CI)
    labels:
      AE Summary: Overview of Treatment-Emergent Adverse Events
      Related adverse event / Serious: Serious adverse event
    ignore_columns: [Screened]
"""
    assert not qc(table).passed
    comparison = qc(table, mapping=mapping)
    assert brief(comparison) == []
    assert comparison.compared == comparison.total
    assert "map.yaml, line 4: 'Never seen' was not met in production." in comparison.notes
    assert any("Screened" in note for note in comparison.notes)


def test_a_dataset_variable_is_paired_with_a_comparison(qc):
    table = printed("sensitivity")
    table.spanners, table.headings[4:] = [""] * 8, ["D1", "P1", "D2", "P2"]
    spanner = "Difference vs Placebo, % (95% CI)"
    lines = [
        f"  D{n}: {spanner} / Examplimab {n}00 mg\n  P{n}: {spanner} / Examplimab {n}00 mg / p-value" for n in (1, 2)
    ]
    assert brief(qc(table, mapping="\n".join(["version: 1\ncolumns:", *lines]))) == []


def test_two_of_their_rows_cannot_share_one_of_ours(qc):
    table = printed("disposition")
    table.rows.insert(2, ["Dosed", *table.row("Treated")[1:]])
    assert brief(qc(table, mapping="version: 1\nlabels: {Dosed: Treated}")) == ["extra-row||Dosed||||"]


@pytest.mark.parametrize(
    ("mapping", "message"),
    [
        ("", "line 1: a map file begins with `version: 1`"),
        ("version: 2", "line 1: a map file begins with `version: 1`"),
        ("version: 1\ncolums: {}", "line 2: 'colums' is not a key here. Did you mean 'columns'"),
        ("version: 1\ncolumns: [a]", "line 2: 'columns' must be a mapping"),
        ("version: 1\nfiles:\n  a.rtf: demographic", "line 3: no output is named 'demographic'. Did you mean"),
        ("version: 1\noutputs:\n  dm: {}", "line 3: no output is named 'dm'"),
        ("version: 1\ncolumns:\n  A: Total\n  B: Placbo", "line 4: 'Placbo' is not a column of ours. Did you mean"),
        ("version: 1\nlabels:\n  Male: Men", "line 3: 'Men' is not a label of ours"),
        ("version: 1\ncolumns:\n  A: Total\n  a: Placebo", "line 4: 'a' is the same column as 'A'"),
    ],
)
def test_a_mistake_is_given_with_its_line(qc, mapping, message):
    with pytest.raises(InputError, match=f"map.yaml, {message}"):
        qc(printed("disposition"), mapping=mapping)
