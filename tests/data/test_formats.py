"""What holds in every format."""

import gzip
import hashlib
import json
import random
import shutil
import subprocess
import sys
import warnings
import zlib
from pathlib import Path

import pandas as pd
import pytest
from openpyxl import Workbook
from pydantic import ValidationError
from support.datasets import PRINTED, TRIAL, all_printed, dataset_json, one_row_a_line, read, saved

from fourfold import InputError
from fourfold.data import Source, read_dataset

pytestmark = pytest.mark.filterwarnings("error::fourfold.FourfoldWarning")

SAMPLES = Path(__file__).parent / "samples"
NAMES = ["trial5.xpt", "trial8.xpt", "trial.sas7bdat", "trial.csv", "trial.tsv", "trial.xlsx", "trial.parquet"]
NAMES += ["trial.json", "trial.ndjson", "zlib.dsjc", "gzip.dsjc"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats") / "données de l'étude 試験"
    shutil.copytree(SAMPLES, folder)
    frame, rows = pd.DataFrame(TRIAL), [list(row) for row in zip(*TRIAL.values(), strict=True)]
    frame.to_csv(folder / "trial.csv", index=False)
    frame.to_csv(folder / "trial.tsv", index=False, sep="\t")
    frame.to_parquet(folder / "trial.parquet")
    book = Workbook()
    for row in [list(TRIAL), *rows]:
        book.active.append(row)
    book.save(folder / "trial.xlsx")
    types = {"text": "string", "number": "double"}
    columns = {
        name: types.get(kind, {"dataType": kind, "targetDataType": "integer"}) for name, (kind, _) in PRINTED.items()
    }
    document = dataset_json(columns, rows)
    saved(folder / "trial.json", json.dumps(document, default=lambda moment: moment.isoformat()))
    lines = saved(folder / "trial.ndjson", one_row_a_line(document)).read_bytes()
    saved(folder / "zlib.dsjc", zlib.compress(lines))
    saved(folder / "gzip.dsjc", gzip.compress(lines))
    return folder


@pytest.mark.parametrize("name", NAMES)
def test_the_same_data_gives_the_same_columns(folder, name):
    dataset = read(folder / name)
    assert all_printed(dataset) == PRINTED
    assert dataset.column("chg").levels.tolist() == [-1.5, 0.1, 25.1, 1234.125]
    assert (len(dataset), dataset.origin) == (5, name)
    assert dataset.sha256 == hashlib.sha256((folder / name).read_bytes()).hexdigest()


def test_a_dataframe_gives_the_same_columns():
    assert all_printed(read(TRIAL)) == PRINTED


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("variables", [["age", "ABSENT"], ["ABSENT"]])
def test_only_the_variables_in_use_are_read_but_all_are_named(folder, name, variables):
    dataset = read(folder / name, variables)
    assert (dataset.names, len(dataset)) == (tuple(TRIAL), 5)
    assert "term" in dataset
    with pytest.raises(KeyError):
        dataset.column("TERM")


@pytest.mark.parametrize("name", NAMES)
def test_types_and_missing_values_apply_to_every_format(folder, name):
    types = {"kit": "number", "ASTDT": "text", "ASTDTM": "date"}
    columns = all_printed(read(folder / name, types=types, missing_values=["NA", "100"]))
    assert columns["KIT"] == ("number", ["7", "10", "120", "8", None])
    assert columns["ASTDT"] == ("text", PRINTED["ASTDT"][1])
    assert columns["ASTDTM"] == ("date", ["2014-01-02", "2013-07-19", None, None, "2012-02-29"])
    assert columns["TERM"][1][2] is None
    assert columns["AGE"] == ("number", ["63", "0", "71", None, None])


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("share", [0, 0.3, 0.6, 0.9])
def test_a_cut_or_empty_file_is_refused_by_name(folder, tmp_path, name, share):
    content = (folder / name).read_bytes()
    end = int(len(content) * share)
    if name.endswith("sv") and share:  # a cut in a line's last field leaves no trace
        end = content.rindex(b"S-0", 0, end + 20) + 6
    with pytest.raises(InputError, match=name):
        read(saved(tmp_path / name, content[:end]))


@pytest.mark.parametrize("name", ["trial5.xpt", "trial.sas7bdat", "trial.csv", "trial.xlsx", "trial.parquet"])
@pytest.mark.parametrize("suffix", [".xpt", ".sas7bdat", ".csv", ".xlsx", ".parquet", ".json", ".ndjson", ".dsjc"])
def test_a_mislabelled_file_is_refused_by_name(folder, tmp_path, name, suffix):
    path = shutil.copy(folder / name, tmp_path / f"ADSL{suffix.upper()}")
    if name.endswith(suffix):
        assert len(read(path)) == 5
    else:
        with pytest.raises(InputError, match=path.name):
            read(path)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.xpt", b"**COMPRESSED** **COMPRESSED**", "PROC CPORT"),
        ("a.xpt", b"version https://git-lfs.github.com/spec/v1", "git lfs pull"),
        ("a.xlsx", b"\xd0\xcf\x11\xe0\xa1\xb1", "password"),
        ("a.csv", b"<!DOCTYPE html><p>Sign in", "HTML"),
        ("a.csv", b'{"datasetJSONVersion": "1.1"}', "is JSON"),
        ("a.csv", gzip.compress(b"A,B\n1,2\n", mtime=0), "Unpack it"),
        ("a.rds", b"anything", r"one of \.xpt"),
    ],
)
def test_a_file_that_is_something_else_is_named_for_what_it_is(tmp_path, name, content, message):
    with pytest.raises(InputError, match=message):
        read(saved(tmp_path / name, content))


@pytest.mark.parametrize("name", NAMES)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(folder, tmp_path, name):
    content, chance, refusals = (folder / name).read_bytes(), random.Random(1), []
    for _ in range(25):
        damaged = bytearray(content)
        for _ in range(1 + len(content) // 200):
            damaged[chance.randrange(len(content))] = chance.randrange(256)
        try:
            with warnings.catch_warnings(action="ignore"):
                all_printed(read(saved(tmp_path / name, bytes(damaged))))
        except InputError as error:
            refusals.append(str(error))
    assert refusals
    assert all(name in refusal for refusal in refusals)


def test_a_path_that_leads_nowhere_gets_the_nearest_file(folder):
    with pytest.raises(InputError, match=r"Cannot read .*trail\.csv.*Did you mean 'trial\.csv'"):
        read(folder / "trail.csv")


def test_a_path_written_on_windows_works_anywhere(folder):
    source = Source(path=f"{folder.name}\\trial.csv")
    assert len(read_dataset(source, name="adsl", folder=folder.parent, variables=None)) == 5


def test_a_misspelt_variable_gets_the_nearest(folder):
    with pytest.raises(InputError, match=r"`types` names ASDT, which trial\.csv lacks\. Did you mean 'ASTDT'"):
        read(folder / "trial.csv", types={"ASDT": "date"})
    with pytest.raises(InputError, match=r"no variable TREM\. Did you mean 'TERM'"):
        read(folder / "trial.csv").column("TREM")


def test_parquet_without_pyarrow_gives_the_install_command(folder, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match="pip install pyarrow"):
        read(folder / "trial.parquet")


def test_parquet_keeps_long_identifiers_and_its_index(tmp_path):
    frame = pd.DataFrame({"USUBJID": ["a", "b"], "KIT": pd.array([2**53 + 1, None], "Int64")})
    frame.set_index("USUBJID").to_parquet(tmp_path / "a.parquet")
    columns = all_printed(read(tmp_path / "a.parquet"))
    assert columns == {"USUBJID": ("text", ["a", "b"]), "KIT": ("text", ["9007199254740993", None])}


def test_text_formats_import_no_library_of_another(folder):
    script = """if True:
        import pathlib, sys
        from fourfold.data import Source, read_dataset
        for path in ("trial.csv", "trial.json"):
            read_dataset(Source(path=path), name="a", folder=pathlib.Path(), variables=None).column("ASTDT")
        print(*{"pandas", "openpyxl", "pyreadstat", "pyarrow"} & set(sys.modules), end="")"""
    assert subprocess.run([sys.executable, "-c", script], cwd=folder, capture_output=True, check=True).stdout == b""


def test_a_source_takes_every_value_as_text():
    keys = {"header_row": "3", "pad_short_rows": "true", "delimiter": "tab", "encoding": "WLATIN1"}
    source = Source.model_validate({"path": "a.csv", "missing_values": "NA", **keys})
    assert (source.header_row, source.pad_short_rows, source.delimiter) == (3, True, "\t")
    assert (source.encoding, source.missing_values) == ("cp1252", ("NA",))


@pytest.mark.parametrize(
    "keys",
    [{"encoding": "klingon"}, {"encoding": "base64"}, {"delimiter": ";;"}, {"types": {"a": "text", "A": "date"}}],
)
def test_a_source_refuses_a_bad_setting(keys):
    with pytest.raises(ValidationError):
        Source(path="a.csv", **keys)
