"""The same three subjects, read from each format."""

import json
import zlib
from collections.abc import Iterator
from datetime import date
from functools import partial
from pathlib import Path

import pandas as pd
import pyreadstat
from openpyxl import Workbook

from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import SAMPLES, printed, refusal, subjects_study
from fourfold.reporting import report

_NAMES = ["USUBJID", "ARM", "NUMBER", "FLAG", "START"]
_RECORDS: list[list[str | float | date | None]] = [
    ["001", "Placebo", 0.0, "Y", date(2014, 1, 2)],
    ["002", "Active", 162.9, "", None],
    ["003", "Active", None, "NA", date(1959, 12, 31)],
]
_LISTED = [["001", "0", "Y", "2014-01-02"], ["002", "162.9", "", ""], ["003", "", "NA", "1959-12-31"]]
_TEXT = "USUBJID,ARM,NUMBER,FLAG,START\n001,Placebo,0,Y,2014-01-02\n002,Active,162.9,,\n003,Active,,NA,1959-12-31\n"


def _listed(path: Path, where: str = "all") -> list[list[str]]:
    columns = {name: name for name in _NAMES if name != "ARM"}
    output = {"type": "listing", "data": "adsl", "where": where, "columns": columns}
    return printed(report(subjects_study(output, data={"adsl": str(path)}))["t"])


def _read(path: Path, content: bytes | None = None) -> Iterator[Seen]:
    if content is not None:
        path.write_bytes(content)
    yield Seen(f"The listing of {path.name}", _LISTED, _listed(path))
    typed = "NUMBER = 0 and START = '02JAN2014'd or FLAG is missing"
    yield Seen(f"The records of {path.name} where {typed}", _LISTED[:2], _listed(path, typed))


@verifies("FF-DATA-001")
def transport_files(_: Path) -> Iterator[Seen]:
    """Transport files of versions 5 and 8, which R's haven wrote, give their values."""
    yield from _read(SAMPLES / "formats-5.xpt")
    yield from _read(SAMPLES / "formats-8.xpt")


@verifies("FF-DATA-002")
def sas7bdat(_: Path) -> Iterator[Seen]:
    """A sas7bdat file, which R's haven wrote, gives its values."""
    yield from _read(SAMPLES / "formats.sas7bdat")


@verifies("FF-DATA-003")
def dataset_json(folder: Path) -> Iterator[Seen]:
    """Dataset-JSON gives its values as one object, as one row a line, and compressed."""
    types = [{"dataType": kind} for kind in ("string", "string", "double", "string")]
    types.append({"dataType": "date", "targetDataType": "integer"})
    head = {
        "datasetJSONCreationDateTime": "2024-12-05T00:00:00",
        "datasetJSONVersion": "1.1.0",
        "itemGroupOID": "IG.ADSL",
        "records": len(_RECORDS),
        "name": "ADSL",
        "label": "Subjects",
        "columns": [
            {"itemOID": name, "name": name, "label": name} | kind for name, kind in zip(_NAMES, types, strict=True)
        ],
    }
    lines = "".join(json.dumps(line, default=str) + "\n" for line in (head, *_RECORDS)).encode()
    yield from _read(folder / "adsl.json", json.dumps(head | {"rows": _RECORDS}, default=str).encode())
    yield from _read(folder / "adsl.ndjson", lines)
    yield from _read(folder / "adsl.dsjc", zlib.compress(lines))


@verifies("FF-DATA-004")
def delimited_text(folder: Path) -> Iterator[Seen]:
    """CSV and TSV files give their values, also as Excel saves them in different countries."""
    european = _TEXT.replace(",", ";").replace("162.9", "162,9").replace("\n", "\r\n")
    yield from _read(folder / "plain.csv", _TEXT.encode())
    yield from _read(folder / "semicolons.csv", european.encode("utf-8-sig"))
    yield from _read(folder / "utf-16.tsv", _TEXT.replace(",", "\t").encode("utf-16"))
    accented = folder / "windows-1252.csv"
    accented.write_bytes(_TEXT.replace(",Y,", ",café,").encode("cp1252"))
    yield Seen("A text in Windows-1252", "café", _listed(accented)[0][2])


@verifies("FF-DATA-005")
def excel(folder: Path) -> Iterator[Seen]:
    """An Excel workbook gives its values."""
    workbook = Workbook()
    workbook.worksheets[0].append(_NAMES)
    for record in _RECORDS:
        workbook.worksheets[0].append(record)
    workbook.iso_dates = True
    workbook.save(folder / "adsl.xlsx")
    yield from _read(folder / "adsl.xlsx")


@verifies("FF-DATA-006")
def parquet(folder: Path) -> Iterator[Seen]:
    """A Parquet file gives its values."""
    pd.DataFrame(_RECORDS, columns=_NAMES).to_parquet(folder / "adsl.parquet", engine="pyarrow")
    yield from _read(folder / "adsl.parquet")


@verifies("FF-DATA-007")
def damaged_files(folder: Path) -> Iterator[Seen]:
    """A file that is cut short, empty or mislabelled is refused by its name."""
    damaged = {
        "cut.xpt": (SAMPLES / "formats-5.xpt").read_bytes()[:-100],
        "cut.sas7bdat": (SAMPLES / "formats.sas7bdat").read_bytes()[:10_000],
        "cut.csv": _TEXT[:-18].encode(),
        "empty.csv": b"",
        "text.xpt": _TEXT.encode(),
    }
    for name, content in damaged.items():
        (folder / name).write_bytes(content)
        yield refusal(f"reading {name}", partial(_listed, folder / name), name)


@verifies("FF-DATA-012")
def stored_oddly(folder: Path) -> Iterator[Seen]:
    """Excel's _x000D_ is a line break, SAS's day 2936547 is 31DEC9999, and a cut character spoils only its value."""
    frame = pd.DataFrame(_RECORDS, columns=_NAMES).assign(FLAG=["Y_x000D_\n", "N", "N"])
    frame.to_excel(folder / "adsl.xlsx", index=False)
    yield Seen("The records where FLAG = 'Y'", _LISTED[:1], _listed(folder / "adsl.xlsx", "FLAG = 'Y'"))
    path = folder / "adsl.xpt"
    frame = frame.assign(FLAG=["Métis", "Créole", "wxyz"], START=2936547.0)
    pyreadstat.write_xport(frame, str(path), variable_format={"START": "DATE9."})
    path.write_bytes(path.read_bytes().replace(b"wxyz", "Acré".encode()[:4]))
    listed = _listed(path)
    yield Seen("The texts", ["Métis", "Créole", "Acr\ufffd"], [row[2] for row in listed])
    yield Seen("SAS's day 2936547", "9999-12-31", listed[0][3])
