"""What every function of subjects shares: the checks of its columns, the design matrix and the results."""

import dataclasses
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import fourfold
from fourfold.models._columns import complete_rows
from fourfold.models._design import design_matrix, estimable, independent_columns, standardised
from fourfold.stats import FUNCTIONS

TRIAL = pd.DataFrame(
    {
        "ARM": list("BBBBPPPPAAAA"),
        "RESP": [1, 1, 1, 0, 1, 0, 0, 0, 1, 1, 0, 0],
        "AGE": [50, 61, 47, 58, 52, 66, 43, 55, 49, 63, 57, 45],
        "SITE": [1, 2, 3, 3] * 3,
    }
)


def odds_ratio(data=TRIAL, **changes):
    arguments = {"outcome": "RESP", "arm": "ARM", "control": "P", "method": "wald"} | changes
    return fourfold.adjusted_odds_ratio(data, **arguments)


def test_listing_the_catalogue_imports_nothing_heavy():
    heavy = ("pandas", "scipy.stats", "scipy.optimize", "scipy.linalg")
    code = f"""import sys, fourfold
fourfold.proportion(1, 2, method="wilson")
assert "fourfold.models" not in sys.modules
from scipy import special
before = set(sys.modules)
assert len(fourfold.methods()) > len(fourfold.stats.methods())
assert "pandas" not in before and not (set(sys.modules) - before) & set({heavy})"""
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("name", [name for name, each in FUNCTIONS.items() if each.takes != "counts"])
def test_each_function_is_public_and_its_help_lists_its_methods(name):
    assert name in fourfold.__all__
    assert all(f"{each.name}: {each.label}" in getattr(fourfold, name).__doc__ for each in fourfold.methods(name))


@pytest.mark.parametrize(
    ("labels", "order"),
    [
        ([10, 5, 0], [0, 5, 10]),
        (["b", "P", "A"], ["A", "P", "b"]),
        (
            pd.Categorical(["Low", "High", "None"], ["None", "Low", "Mid", "High"], ordered=True),
            ["None", "Low", "High"],
        ),
    ],
)
def test_arms_are_sorted_and_keep_their_own_figures(labels, order):
    data = TRIAL.assign(ARM=pd.Series(labels).repeat(4).array)
    found = odds_ratio(data, control=labels[1])
    assert found.by_arm.arm.tolist() == order
    assert dict(zip(found.arm, found.estimate, strict=True)) == pytest.approx({labels[0]: 9, labels[2]: 3})


@pytest.mark.parametrize(
    ("column", "dtype", "missing"),
    [("RESP", "boolean", pd.NA), ("RESP", "object", None), ("AGE", "Int64", pd.NA), ("ARM", "object", " ")],
)
def test_an_incomplete_row_is_left_out_and_counted(column, dtype, missing):
    data = TRIAL.astype({column: dtype}).assign(UNUSED=np.nan)
    data.loc[0, column] = missing
    with pytest.warns(fourfold.FourfoldWarning, match=f"1 of 12 rows for a missing value: {column} in 1") as warned:
        found = odds_ratio(data, covariates="AGE")
    assert warned[0].filename == __file__
    assert (found.rows_used, found.rows_left_out) == (11, 1)
    assert found.estimate == pytest.approx(odds_ratio(TRIAL[1:], covariates=["AGE"]).estimate)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"data": TRIAL.to_dict()}, "must be a pandas DataFrame"),
        ({"data": TRIAL[:0]}, "no rows"),
        ({"data": TRIAL.assign(RESP=np.nan)}, "Every row has a missing value"),
        ({"data": TRIAL.assign(RESP="1")}, "'RESP' .outcome. must hold 0 and 1.* '1' at index 0"),
        ({"data": TRIAL.assign(ARM=["P", 1] * 6)}, "mixes text and numbers"),
        ({"data": TRIAL.assign(ARM=[["P"]] * 12)}, "one number or label"),
        ({"data": TRIAL.rename(columns={"AGE": "RESP"})}, "more than one column"),
        ({"data": TRIAL.assign(AGE=pd.Timestamp(0)), "covariates": ["AGE"]}, "must hold finite numbers"),
        ({"covariates": ["age"]}, "Did you mean 'AGE'"),
        ({"covariates": ["AGE"], "factors": ["AGE"]}, "both covariates and factors"),
        ({"outcome": TRIAL.RESP}, "the name of a column"),
        ({"outcome": None}, "the name of a column"),
        ({"control": None}, "Choose one of: 'A', 'B', 'P'"),
        ({"control": ["P"]}, "Choose one of"),
        ({"null": [1, 2]}, "one number"),
        ({"level": None}, "level must be"),
    ],
)
def test_bad_input_is_refused_by_name(changes, message):
    with pytest.raises(fourfold.InputError, match=message):
        odds_ratio(**changes)


def test_a_result_is_frozen_and_reads_as_a_table():
    found = odds_ratio()
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.estimate = 1
    with pytest.raises(ValueError, match="read-only"):
        found.by_arm["n"][0] = 1
    frame = found.to_frame()
    assert list(frame)[:4] == ["method", "arm", "control", "estimate"]
    assert (frame.arm.tolist(), frame.level.tolist(), found.reason) == (["A", "B"], [0.95, 0.95], None)
    assert found.by_arm.to_frame().to_dict("list") == {"arm": ["A", "B", "P"], "n": [4, 4, 4], "events": [2, 3, 1]}
    assert "estimate   [3. 9.]" in repr(found)


def test_a_covariate_is_standardised_whatever_its_size():
    ages = TRIAL.AGE.to_numpy(float)
    for moved in (ages + 1e11, ages * 1e200, ages * 1e-200):
        assert standardised(moved) == pytest.approx((ages - ages.mean()) / ages.std(), abs=1e-12)
    assert not standardised(np.full(7, 0.1)).any()


def test_with_unevenly_nested_factors_only_the_observed_ls_means_are_estimable():
    given = {"outcome": "RESP", "arm": "ARM", "control": "P", "factors": ["REGION", "SITE"]}
    data = TRIAL.assign(REGION=TRIAL.SITE > 1)
    design = design_matrix(complete_rows(data, FUNCTIONS["adjusted_odds_ratio"].columns, given))
    kept = independent_columns(design.x)
    assert np.array(design.names)[~kept].tolist() == ["SITE = 3"]
    assert design.ls_mean_rows("observed")[0] == pytest.approx([1, 0.75, 0.25, 0.5, 1, 0])
    assert estimable(design.ls_mean_rows("observed"), design.x, kept).all()
    assert not estimable(design.ls_mean_rows("equal"), design.x, kept).any()
