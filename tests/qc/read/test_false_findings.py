"""Right tables that were once failed for the way that they were written. Each twin with a wrong number must fail."""

import io
import warnings

import openpyxl
import pytest
from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

import fourfold
from fourfold.qc.match import _outputs
from fourfold.qc.read import read_pages
from fourfold.qc.read._excel_formats import displayed_number
from fourfold.qc.read._rtf import read_rtf

TABLE = "Table 1\nSex\nAll\n,A (N=2),B (N=2)\nSex\n  F,1 (50.0),2 (100)\n  M,1 (50.0),0\n"


def study_in(folder, outputs=None, comment="none"):
    (folder / "adsl.csv").write_text(f"USUBJID,ARM,SEX,CO\n1,A,F,x\n2,A,M,{comment}\n3,B,F,y\n4,B,F,z\n", "utf-8")
    summary = {"type": "summary", "number": "1", "title": "Sex", "population": "all", "variables": ["SEX"]}
    return {
        "version": 1,
        "study": "S",
        "data": {"adsl": str(folder / "adsl.csv")},
        "arms": ["A", "B"],
        "populations": {"all": {"label": "All", "where": "all", "arm": "ARM"}},
        "variables": {"SEX": {"label": "Sex"}},
        "outputs": outputs or {"sex": summary},
    }


def kinds(study, file, text):
    file.write_text(text, "utf-8")
    return [each.finding for each in fourfold.compare(study, file).findings if each.finding != "format"]


@pytest.mark.parametrize(
    ("plain", "written"),
    [
        ("  F,", "  F {1},"),
        ("  F,", '"  F {a, 2}",'),
        ("2 (100)", "2 (100) {1}"),
        ("A (N=2)", "A (N=2) {*}"),
        ("Sex\nAll", "Sex {1}\nAll"),
        ("  F,", "  F※,"),
        ("  F,", "  F｛１｝,"),
        ("A (N=2)", "A（N=2）"),
        ("A (N=2)", "A（Ｎ＝２）"),
        ("A (N=2)", "A【N：2】"),
        ("A (N=2)", "A（2）"),
        ("A (N=2)", "A（N=2）n（％）"),
        ("Table 1", "Table　１"),
    ],
)
def test_marks_and_full_width_forms(tmp_path, plain, written):
    study, table = study_in(tmp_path), TABLE.replace(plain, written)
    assert kinds(study, tmp_path / "t.csv", table) == []
    assert kinds(study, tmp_path / "t.csv", table.replace("M,1 (", "M,2 (")) == ["value"]


def test_a_wrong_big_n_in_full_width_digits_is_found(tmp_path):
    assert kinds(study_in(tmp_path), tmp_path / "t.csv", TABLE.replace("A (N=2)", "A（Ｎ＝３）")) == ["value"]


@pytest.mark.parametrize(
    ("field", "shown"),
    [
        (r'{\*\fldinst SYMBOL 179 \\f "Symbol" \\s 9}{\fldrslt}', "≥"),
        (r"{\*\fldinst {\b SYMBOL }{163 \\f Symbol}}{\fldrslt \'a3}", "≤"),
        (r'{\fldinst symbol 0x6D \\f "Symbol"}', "μ"),
        (r"{\*\fldinst SYMBOL 8805 \\u}{\fldrslt}", "≥"),
        (r'{\*\fldinst SYMBOL 177 \\f "Arial"}{\fldrslt}', "±"),
        (r'\v {\*\fldinst SYMBOL 179 \\f "Symbol"}', ""),
        (r"{\*\fldinst PAGE}{\fldrslt 7}", "7"),
    ],
)
def test_symbol_fields(field, shown):
    (page,) = read_rtf((r"{\rtf1 a{\field" + field + "}b}").encode())
    assert page.lines[0].texts == [f"a{shown}b"]


@pytest.mark.parametrize(
    ("value", "pattern", "shown"),
    [
        (0.0004, '[<0.001]"<0.001";0.000', "<0.001"),
        (0.14551, '[<0.001]"<0.001";0.000', "0.146"),
        (0.9995, '[<.001]"<.001";[>0.999]">.999";0.000', ">.999"),
        (0.5, '[Red][<.001]"<.001";[>0.999]">.999";0.000', "0.500"),
        (0, '[=0]"0";0.0', "0"),
        (-2.25, '[=0]"0";0.0', "-2.3"),
        (-2.25, "[<0](0.0);0.0", "(2.3)"),
        (2.25, '0.0"; "', "2.3; "),
        (86, '"N="General', "N=86"),
        (-1.5, "0.0;@", "-1.5"),
        (12345, "0.0,", "12.3"),
    ],
)
def test_conditions_in_number_formats(value, pattern, shown):
    assert displayed_number(value, pattern) == shown


def test_a_rule_of_conditional_formatting_changes_the_number_format(tmp_path):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append([0.0004, 0.25])
    for cell in book.active[1]:
        cell.number_format = "0.000"
    style = DifferentialStyle(numFmt=NumberFormat(200, '"<0.001"'))
    book.active.conditional_formatting.add("A1:B1", Rule("cellIs", operator="lessThan", formula=["0.001"], dxf=style))
    book.save(content)
    assert read_pages(tmp_path / "t.xlsx", content.getvalue())[0].lines[0].texts == ["<0.001", "0.250"]


@pytest.mark.parametrize("columns", [("USUBJID", "CO"), ("CO", "USUBJID")])
@pytest.mark.parametrize("gap", [" ", "-"])
def test_our_own_listing_with_a_record_taller_than_a_page(tmp_path, columns, gap):
    listing = {"type": "listing", "number": "1", "title": "Comments", "population": "all", "data": "adsl"}
    listing["columns"] = {name: name.title() for name in columns}
    study = study_in(tmp_path, {"l": listing}, comment=gap.join(f"word{at}" for at in range(1200)))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        fourfold.report(study, tmp_path / "out", formats=["rtf"])
    text = (tmp_path / "out/rtf/l.rtf").read_text()
    assert kinds(study, tmp_path / "l.rtf", text) == []
    assert "value" in kinds(study, tmp_path / "l.rtf", text.replace("word1100", "word1"))


def test_the_owner_file_of_an_open_table_is_set_aside(tmp_path):
    study = study_in(tmp_path)
    (tmp_path / "t1.csv").write_text(TABLE)
    (tmp_path / "~$t1.csv").write_bytes(b"\x04user" + b" " * 157)
    for production in (tmp_path / "*t1.csv", sorted(tmp_path.glob("*t1.csv"))):
        comparison = fourfold.compare(study, production)
        assert comparison.passed
        assert any("~$t1.csv" in note for note in comparison.notes)


def test_pairing_a_file_does_not_look_at_every_output(tmp_path, monkeypatch):
    summary = study_in(tmp_path)["outputs"]["sex"]
    study = study_in(tmp_path, {f"o{at}": summary | {"number": f"1.{at}", "title": f"T{at}"} for at in range(30)})
    (tmp_path / "tables").mkdir()
    for at in range(30):
        (tmp_path / f"tables/{at}.csv").write_text(TABLE.replace("Table 1\nSex", f"Table 1.{at}\nT{at}"))
    calls, number_key = [], _outputs.number_key
    monkeypatch.setattr(_outputs, "number_key", lambda number: calls.append(number) or number_key(number))
    assert fourfold.compare(study, tmp_path / "tables").passed
    assert len(calls) < 30 * 5
