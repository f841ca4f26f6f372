"""Text and times as other programs store them: escaped, cut, or with a zone. And files' own names."""

import json
import os
import subprocess
import sys
import zipfile

import pytest
from openpyxl import Workbook
from support.datasets import dataset_json, printed, read, saved

from fourfold import FourfoldWarning, InputError

pytestmark = pytest.mark.filterwarnings("error::fourfold.FourfoldWarning")

ESCAPED = {
    "Y_x000D_\n": "Y",
    "a_x000d__x000A_b": "a\r\nb",
    "a_x0009_b_x001F_c": "a\tb\x1fc",
    "_x005F_x000D_": "_x000D_",
    "_xD83D__xDE00_": "😀",
    "max005F_1 _x12_ _xZZZZ_": "max005F_1 _x12_ _xZZZZ_",
    "_x000D_": None,
}


def workbook(path, texts, *, shared):
    """Excel keeps its texts in a shared table, and other programs in each cell."""
    book = Workbook()
    book.active.append(["KEY"])
    book.save(path)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    items = [f'<t xml:space="preserve">{text}</t><rPh sb="0" eb="1"><t>sound</t></rPh>' for text in texts]
    items[0] = f"<r><t>{texts[0][:1]}</t></r><r><t>{texts[0][1:]}</t></r>"
    cells = [f't="s"><v>{i}</v>' if shared else f't="inlineStr"><is>{item}</is>' for i, item in enumerate(items)]
    rows = "".join(f"<row><c><v>{i}</v></c><c {cell}</c></row>" for i, cell in enumerate(cells))
    namespace = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    parts["xl/worksheets/sheet1.xml"] = f"<worksheet {namespace}><sheetData>{rows}</sheetData></worksheet>"
    parts["xl/sharedStrings.xml"] = f"<sst {namespace}>{''.join(f'<si>{item}</si>' for item in items)}</sst>"
    if "sharedStrings" not in parts["[Content_Types].xml"]:
        kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
        listed = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
        parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("</Types>", listed)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize("shared", [True, False])
def test_excel_escapes_are_decoded_once(tmp_path, shared):
    path = workbook(tmp_path / "adsl.xlsx", ["FLAG_x000D_", *ESCAPED], shared=shared)
    assert printed(read(path), "FLAG")[1] == list(ESCAPED.values())


@pytest.mark.parametrize("mark", [b"", b"\xef\xbb\xbf"])
@pytest.mark.parametrize(("whole", "cut"), [("Métis", b"Cr\xc3"), ("汉族", b"Cr\xe9"), ("Métis", b"Cr\xe6\xb1")])
def test_one_cut_value_in_a_text_file_spoils_no_other(tmp_path, mark, whole, cut):
    document = json.dumps(dataset_json({"RACE": "string"}, [[whole], ["CUT"]]), ensure_ascii=False)
    for name, text in {"adsl.csv": f"RACE,N\n{whole},1\nCUT,2\n", "adsl.json": document}.items():
        dataset = read(saved(tmp_path / name, mark + text.encode().replace(b"CUT", cut)))
        with pytest.warns(FourfoldWarning, match="RACE is 'Cr\ufffd'.*cut in half"):
            assert printed(dataset, "RACE")[1] == [whole, "Cr\ufffd"]


def test_a_text_file_that_ends_within_a_character_is_cut_short(tmp_path):
    with pytest.raises(InputError, match="or is cut short"):
        read(saved(tmp_path / "adsl.csv", "N,RACE\n1,Métis\n2,Cré".encode()[:-1]))


def test_a_time_with_a_zone_is_the_time_on_the_clock(tmp_path):
    times = ["10:30:00Z", "10:30:00+01:00", "10:30:00.0-05:00", "10:30+0530", "10:30-05:00", "T10:30:00+01"]
    columns = {
        name: {"dataType": kind, "targetDataType": "integer"} for name, kind in (("T", "time"), ("D", "datetime"))
    }
    rows = [[time, f"2014-01-02T{time.lstrip('T')}"] for time in times]
    dataset = read(saved(tmp_path / "adsl.json", json.dumps(dataset_json(columns, rows))))
    assert dataset.column("T").labels == ["10:30:00"]
    assert dataset.column("D").labels == ["2014-01-02T10:30:00"]


def test_a_span_of_time_is_no_time_with_a_zone(tmp_path):
    path = saved(tmp_path / "adsl.csv", "ATM,N\n08:00-10:00,1\n")
    assert printed(read(path), "ATM") == ("text", ["08:00-10:00"])
    with pytest.raises(InputError, match="which is not a time"):
        read(path, types={"ATM": "time"}).column("ATM")


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux has names that are not Unicode")
def test_a_name_with_an_accent_is_found_under_the_c_locale(tmp_path):
    saved(tmp_path / os.fsdecode("dé.csv".encode()), "A,B\n1,2\n")
    script = (
        "import pathlib; from fourfold.data import Source, read_dataset; "
        "d = read_dataset(Source(path='d\\xe9.csv'), name='a', folder=pathlib.Path(), variables=None); "
        "assert (len(d), d.origin) == (1, 'd\\xe9.csv')"
    )
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=ascii_only, check=True)
