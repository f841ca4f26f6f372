import random

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from click.testing import CliRunner

import fourfold
from fourfold import FourfoldWarning, InputError, diff
from fourfold.cli import main
from fourfold.diffing import _datasets, _differences
from fourfold.diffing._align import paired


def frame(**changes):
    columns = {"USUBJID": ["01", "02", "03", "04"], "AVAL": [1.5, 2.0, np.nan, 4.0], "FLAG": ["Y", "", "Y", "N"]}
    return pd.DataFrame(columns | changes)


def brief(result):
    return [(each.kind, each.row, each.column, each.old, each.new) for each in result.differences]


def test_the_order_of_keyed_records_and_of_variables_is_nothing():
    result = diff(frame(), frame().iloc[::-1, ::-1], key="usubjid")
    assert (bool(result), result.same, result.compared, result.counts) == (True, True, 12, {})


@pytest.mark.parametrize("key", ["USUBJID", ()])
def test_one_removed_record_is_one_difference(key):
    assert diff(frame(), frame().drop(1), key=key).counts == {"removed-row": 1}
    assert diff(frame().drop(0), frame(), key=key).counts == {"added-row": 1}


def test_values_variables_and_types():
    new = frame(AVAL=[1.5, np.nan, 0.0, 4.0], FLAG=[1, 0, 1, 0], AGE=1)
    assert brief(diff(frame(SEX="F"), new, key="USUBJID")) == [
        ("removed-column", "", "SEX", "", ""),
        ("added-column", "", "AGE", "", ""),
        ("type", "", "FLAG", "text", "number"),
        ("value", "USUBJID=02", "AVAL", "2", ""),
        ("value", "USUBJID=03", "AVAL", "", "0"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "options", "same"),
    [
        (0.1 + 0.2, 0.3, {}, True),
        (0.1 + 0.2, 0.3, {"relative": 0}, False),
        (1e-50, 1e-9, {}, False),
        (1e12, 1e12 + 1, {}, False),
        (1.1, 1.0, {"tolerance": 0.1}, True),
        (1.11, 1.0, {"tolerance": 0.1}, False),
        (1000, 1001, {"relative": 0.01}, True),
        (np.nan, 1.0, {"tolerance": 1e9}, False),
    ],
)
def test_tolerance(old, new, options, same):
    result = diff(frame(AVAL=old), frame(AVAL=new), key="USUBJID", **options)
    assert result.same == same
    assert all(each.old != each.new for each in result.differences)


def test_files_of_different_formats_and_labels(tmp_path):
    data = frame(SITE=["701", "702", "703", "704"])
    for name, label in (("old", "Value"), ("new", "Analysis Value")):
        pyreadstat.write_xport(data, str(tmp_path / f"{name}.xpt"), column_labels={"AVAL": label})
    data.to_csv(tmp_path / "new.csv", index=False)
    labelled = diff(tmp_path / "old.xpt", tmp_path / "new.xpt", key="USUBJID")
    assert brief(labelled) == [("label", "", "AVAL", "Value", "Analysis Value")]
    plain = diff(tmp_path / "old.xpt", tmp_path / "new.csv", key="USUBJID")
    assert plain.same
    assert "Labels were not compared" in plain.notes[0]


def test_repeated_keys_are_named_and_shift_nothing():
    old = frame(USUBJID=["01", "01", "01", "02"])
    with pytest.warns(FourfoldWarning, match="Keys repeat in the (old|new) dataset: USUBJID=01"):
        result = diff(old, old.drop(0), key="USUBJID")
    assert brief(result) == [("removed-row", "USUBJID=01", "", "AVAL=1.5, FLAG=Y", "")]


def test_nothing_in_common_is_not_the_same():
    assert diff(frame(), frame(USUBJID=list("abcd")), key="USUBJID").counts == {"removed-row": 4, "added-row": 4}
    assert diff(frame()[:0], frame()[:0], key="USUBJID").counts == {"unread": 1}
    assert diff(frame(), frame()[:0], key="USUBJID").counts["removed-row"] == 4
    assert not diff(frame()[["AVAL"]], frame()[["FLAG"]])


def test_a_long_list_is_cut_but_counted(monkeypatch):
    for module in (_datasets, _differences):
        monkeypatch.setattr(module, "MOST_LISTED", 2)
    result = diff(frame(), frame(AVAL=9.0), key="USUBJID")
    assert (result.counts, len(result.differences)) == ({"value": 4}, 2)
    assert "All are counted" in result.notes[-1]


@pytest.mark.parametrize(
    ("options", "message"),
    [({"key": "USUBJD"}, "USUBJID"), ({"tolerance": -1}, "tolerance must"), ({"relative": np.nan}, "relative must")],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError, match=message):
        diff(frame(), frame(), **options)


@pytest.mark.parametrize("seed", range(30))
def test_records_with_no_key_pair_with_their_own_edits(seed):
    rng = random.Random(seed)
    old = [(at, *(rng.randrange(1000) for _ in range(4))) for at in range(40)]
    kept = sorted(rng.sample(range(40), 33))
    new = [(*old[at][:4], -1) if rng.random() < 0.3 else old[at] for at in kept]
    assert paired(old, new) == {at: place for place, at in enumerate(kept)}


def test_the_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame().to_csv("old.csv", index=False)
    frame(FLAG=["<b>", "", "Y", "=1"]).to_csv("new.csv", index=False)
    same, other, bad = (
        CliRunner().invoke(main, ["diff", "old.csv", name, "--key", "USUBJID,AVAL"])
        for name in ("old.csv", "new.csv", "nwe.csv")
    )
    assert (same.exit_code, other.exit_code, bad.exit_code) == (0, 1, 2)
    assert "DIFFERENT: 12 values compared; 2 changed values." in other.output
    assert "new.csv" in bad.output
    assert "<b>" not in (tmp_path / "diff/diff.html").read_text("utf-8")
    assert "N,'=1" in (tmp_path / "diff/differences.csv").read_text("utf-8")
    assert fourfold.verify("diff").passed
