"""A small synthetic trial, and short ways to write and read a dataset in a test."""

import json
from datetime import date, datetime, time

import pandas as pd

from fourfold.data import Source, read_dataset

TRIAL = {
    "USUBJID": ["S-01", "S-02", "S-03", "S-04", "S-05"],
    "KIT": ["007", "010", "120", "008", ""],
    "AGE": [63, 0, 71, 100, None],
    "CHG": [-1.5, 0.1, None, 1234.125, 25.1],
    "DTHFL": ["", "Y", "", "", "Y"],
    "TERM": ['Café, "strong"', " indented", "NA", "", "Übelkeit; mild"],
    "ASTDT": [date(2014, 1, 2), date(1959, 12, 31), None, date(2013, 7, 19), date(2012, 2, 29)],
    "ASTDTM": [datetime(2014, 1, 2, 10, 30), datetime(2013, 7, 19), None, None, datetime(2012, 2, 29, 23, 59, 59)],
    "ASTTM": [time(10, 30), time(0), None, None, time(23, 59, 59)],
}
PRINTED = {
    "USUBJID": ("text", ["S-01", "S-02", "S-03", "S-04", "S-05"]),
    "KIT": ("text", ["007", "010", "120", "008", None]),
    "AGE": ("number", ["63", "0", "71", "100", None]),
    "CHG": ("number", ["-1.5", "0.1", None, "1234.125", "25.1"]),
    "DTHFL": ("text", [None, "Y", None, None, "Y"]),
    "TERM": ("text", ['Café, "strong"', " indented", "NA", None, "Übelkeit; mild"]),
    "ASTDT": ("date", ["2014-01-02", "1959-12-31", None, "2013-07-19", "2012-02-29"]),
    "ASTDTM": ("datetime", ["2014-01-02T10:30:00", "2013-07-19T00:00:00", None, None, "2012-02-29T23:59:59"]),
    "ASTTM": ("time", ["10:30:00", "00:00:00", None, None, "23:59:59"]),
}


def read(source, variables=None, **keys):
    """A file by its path, or a DataFrame, or a dict of columns."""
    if isinstance(source, dict | pd.DataFrame):
        frame = pd.DataFrame(source) if isinstance(source, dict) else source
        return read_dataset(frame, name="adsl", folder=None, variables=variables)
    return read_dataset(Source(path=source.name, **keys), name="adsl", folder=source.parent, variables=variables)


def saved(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def printed(dataset, name, kind=None):
    column = dataset.column(name, kind)
    return column.kind, [column.labels[code] if code >= 0 else None for code in column.codes]


def all_printed(dataset):
    return {name: printed(dataset, name) for name in dataset.names}


def dataset_json(columns, rows, **changes):
    """`columns` maps a name to its dataType, or to all its attributes."""
    described = [
        {"itemOID": f"IT.{name}", "name": name, "label": "", **({"dataType": kind} if isinstance(kind, str) else kind)}
        for name, kind in columns.items()
    ]
    header = {"datasetJSONCreationDateTime": "2025-01-01T00:00:00", "datasetJSONVersion": "1.1.0"}
    header |= {"itemGroupOID": "IG.ADSL", "records": len(rows), "name": "ADSL", "label": "", "columns": described}
    return header | {"rows": rows} | changes


def one_row_a_line(document):
    header = {key: value for key, value in document.items() if key != "rows"}
    return "".join(json.dumps(line, default=str) + "\n" for line in [header, *document["rows"]])
