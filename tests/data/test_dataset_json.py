import json
import zlib

import pytest
from support.datasets import dataset_json, one_row_a_line, printed, read, saved

from fourfold import InputError

ROWS = [["a", 1], ["b", 2]]
COLUMNS = {"USUBJID": "string", "AGE": "integer"}


@pytest.mark.parametrize(
    ("declared", "values", "expected"),
    [
        ("string", ["701", "", "Y  "], ("text", ["701", None, "Y"])),
        ("URI", ["urn:a"], ("text", ["urn:a"])),
        ("decimal", ["162.9", ""], ("number", ["162.9", None])),
        ("decimal", ["1,234"], ("number", ["1234"])),
        ("float", [1, 1.5], ("number", ["1", "1.5"])),
        ("boolean", [True, False], ("number", ["1", "0"])),
        ("integer", [2**53 + 1, 7], ("text", ["9007199254740993", "7"])),
        ("date", ["2014-01-02", "2014-01"], ("text", ["2014-01-02", "2014-01"])),
        ({"dataType": "date", "targetDataType": "integer"}, ["2014-01-02", ""], ("date", ["2014-01-02", None])),
        ({"dataType": "integer", "displayFormat": "DATE9."}, [19725], ("date", ["2014-01-02"])),
    ],
)
def test_each_data_type(tmp_path, declared, values, expected):
    document = dataset_json({"X": declared}, [[value] for value in [*values, None]])
    dataset = read(saved(tmp_path / "a.json", json.dumps(document)))
    assert printed(dataset, "X") == (expected[0], [*expected[1], None])


def test_rows_are_optional_and_labels_are_kept(tmp_path):
    document = dataset_json({"AGE": {"dataType": "integer", "label": "Age"}}, [])
    del document["rows"]
    dataset = read(saved(tmp_path / "a.json", json.dumps(document).encode("utf-8-sig")))
    assert (len(dataset), dataset.variable_labels) == (0, {"AGE": "Age"})


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (dataset_json(COLUMNS, ROWS, records=3), "declares 3 records, but holds 2"),
        (dataset_json(COLUMNS, ROWS, records="2"), "no valid `records`"),
        (dataset_json(COLUMNS, ROWS, datasetJSONVersion="1.0.0"), r"is Dataset-JSON 1\.0\.0"),
        (dataset_json(COLUMNS, [["a", 1], ["b"]]), "record 2 is not a list of 2 plain values"),
        (dataset_json(COLUMNS, [["a", [1]]]), "record 1 is not a list of 2 plain values"),
        (dataset_json(COLUMNS, [["a", 1], ["b", "old"]]), "record 2: AGE is 'old', which is not a number"),
        (dataset_json({"AGE": "number"}, []), "column 1 needs a `name`, and a `dataType`"),
        ({"rows": ROWS}, "is not Dataset-JSON"),
    ],
)
@pytest.mark.parametrize(("suffix", "written"), [("json", json.dumps), ("ndjson", one_row_a_line)])
def test_a_document_that_breaks_the_standard_is_refused(tmp_path, document, message, suffix, written):
    with pytest.raises(InputError, match=rf"a\.{suffix}.*{message}"):
        read(saved(tmp_path / f"a.{suffix}", written(document))).column("AGE")


def test_the_two_layouts_are_told_apart(tmp_path):
    document = dataset_json(COLUMNS, ROWS)
    with pytest.raises(InputError, match=r"name it \.ndjson"):
        read(saved(tmp_path / "a.json", one_row_a_line(document)))
    with pytest.raises(InputError, match=r"name it \.json"):
        read(saved(tmp_path / "a.ndjson", json.dumps(document, indent=2)))


def test_deep_nesting_is_refused(tmp_path):
    with pytest.raises(InputError, match="nested too deeply"):
        read(saved(tmp_path / "a.json", "[" * 1_000_000))


def test_a_file_that_unpacks_past_the_limit_is_refused(tmp_path):
    packer = zlib.compressobj(1)
    content = b"".join([*(packer.compress(bytes(2**20)) for _ in range(65)), packer.flush()])
    with pytest.raises(InputError, match=r"a\.dsjc unpacks to more than 64 MiB"):
        read(saved(tmp_path / "a.dsjc", content))
