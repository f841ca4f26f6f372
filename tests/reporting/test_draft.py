"""A study file drafted from the user's own datasets."""

import warnings

import pandas as pd
import pytest
from click.testing import CliRunner

import fourfold
from fourfold._resources import bundled
from fourfold._yaml import read_yaml
from fourfold.cli import main

ODD = 'Drug: 5 mg, "daily" #1\nnew: [key]'


def drafted(tmp_path, **datasets):
    (tmp_path / "data").mkdir()
    for name, columns in datasets.items():
        pd.DataFrame(columns).to_csv(tmp_path / "data" / f"{name}.csv", index=False)
    return fourfold.draft(tmp_path / "data", tmp_path / "plan")


def values(study, output, row, statistic):
    frame = fourfold.report(study).to_frame()
    return frame[(frame.output == output) & (frame.row == row) & (frame.statistic == statistic)].value.tolist()


def test_the_synthetic_study_gives_its_usual_tables_without_a_warning(tmp_path):
    study = fourfold.draft(bundled("validation", "study", "data"), tmp_path)
    with warnings.catch_warnings():
        warnings.simplefilter("error", fourfold.FourfoldWarning)
        made = {each["output"] for each in fourfold.check(study)}
    usual = "disposition baseline exposure ae-overview ae-terms ae-severity adlb-by-visit advs-by-visit medications"
    assert made >= set(usual.split())
    assert "DECIDE: the arm that the others are compared with" in study.read_text("utf-8")
    assert "control" not in read_yaml(study).content


def test_arms_follow_their_numbers_keep_any_text_and_exclude_screen_failures(tmp_path):
    adsl = {
        "USUBJID": list("abcde"),
        "TRT01P": ["No", ODD, "Active", "Screen Failure", "No"],
        "TRT01PN": [2, 1, 3, 0, 2],
        "TRT01A": ["No", ODD, "Other", None, None],
        "ITTFL": list("YYYNY"),
        "SAFFL": list("YYYNY"),
        "EOSSTT": ["COMPLETED", "DISCONTINUED", "Doctor's: choice", None, "COMPLETED"],
    }
    study = drafted(tmp_path, ADSL=adsl)
    content = read_yaml(study).content
    assert content["arms"] == [ODD, "No", "Active", "Other"]
    assert content["populations"]["safety"]["where"] == "SAFFL = 'Y' and TRT01A is not missing"
    assert values(study, "disposition", "Doctor's: choice", "n") == [0, 0, 1, 0, 1]


@pytest.mark.parametrize(
    ("flags", "mean"), [(["Y", "", "Y"], 2), (["", "", "Y"], 3)], ids=["one at each visit", "the worst alone"]
)
def test_a_flag_chooses_among_repeated_records_only_if_it_keeps_every_visit(tmp_path, flags, mean):
    adsl = {"USUBJID": ["a"], "ARM": ["Placebo"]}
    adlb = {"USUBJID": "a", "PARAM": "ALT", "AVISIT": ["Week 1", "Week 1", "Week 2"], "AVAL": [2, 4, 9], "CHG": 0}
    assert (
        values(drafted(tmp_path, adsl=adsl, adlb=adlb | {"ANL01FL": flags}), "adlb-by-visit", "Mean (SD)", "mean")[0]
        == mean
    )


def test_no_change_is_printed_at_baseline_and_a_further_dataset_is_ready_to_use(tmp_path):
    adsl = {"USUBJID": ["a"], "ARM": ["Placebo"]}
    advs = {"USUBJID": "a", "PARAM": "Pulse", "AVISIT": ["Baseline", "Week 1"], "AVAL": [60, 64], "CHG": [None, 4]}
    study = drafted(tmp_path, adsl=adsl, advs=advs, adqs=advs)
    assert values(study, "advs-by-visit", "Mean (SD)", "mean") == [60, 64, 4]
    study.write_text(study.read_text("utf-8").replace("# adqs:", "adqs:").replace("data: advs", "data: adqs"), "utf-8")
    assert "adqs" in {each["dataset"] for each in fourfold.check(study)}


def test_events_without_a_flag_are_not_called_emergent_and_strangers_are_left_out(tmp_path):
    adsl = {"USUBJID": list("abc"), "TRT01A": ["Dose 10", "Dose 5", "Placebo"]}
    adae = {"USUBJID": ["a", "a"], "AETERM": "Rash", "AETOXGR": [3, 1]}
    with pytest.warns(fourfold.FourfoldWarning, match=r"leaves out adcm\.csv"):
        study = drafted(tmp_path, adsl=adsl, adae=adae, adcm={"USUBJID": ["z"], "CMTRT": "Aspirin"})
    assert read_yaml(study).content["arms"] == ["Placebo", "Dose 5", "Dose 10"]
    assert "Treatment-Emergent" not in study.read_text("utf-8")
    assert values(study, "ae-overview", "3", "n") == [0, 0, 1]


def test_the_command_writes_here_by_default_and_overwrites_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def init(*arguments):
        result = CliRunner().invoke(main, ["init", *arguments])
        return result.exit_code, result.output

    assert init()[0] == 2
    assert "has no ADSL" in init("--from", ".")[1]
    (tmp_path / "adsl.csv").write_text("USUBJID,AGE\na,1\n")
    assert "arms are unknown" in init("--from", ".")[1]
    (tmp_path / "adsl.csv").write_text("USUBJID,TRT01P\na,A\n")
    assert init("--from", ".")[0] == 0
    assert fourfold.check("study.yaml")
    (tmp_path / "study.yaml").write_text("mine")
    assert "already holds study.yaml" in init("--from", ".")[1]
    assert (tmp_path / "study.yaml").read_text() == "mine"
