import pandas as pd
import pytest
from support.tiny import STUDY, Run, frames

import fourfold

RESPONDER = {"type": "responder", "endpoint": "late", "interval": "wilson"}
ANY = {"type": "counts", "events": "ae", "rows": {"Any": "all"}}
RATES = ANY | {"type": "rates", "count": "subjects", "exposure": "DUR", "interval": "exact"}
STRATIFIED = RESPONDER | {"compare": {"measure": "risk_difference", "method": "mn", "strata": ["OLD"]}}
EFFICACY = {"type": "vaccine-efficacy", "endpoint": "late", "compare": {"measure": "rate_ratio", "method": "exact"}}


def edited(name, row, **values):
    frame = frames()[name].astype(object)
    for column, value in values.items():
        frame.loc[row, column] = value
    return {name: frame.infer_objects()}


@pytest.mark.parametrize(
    ("output", "data", "message", "subjects"),
    [
        (ANY, edited("adsl", 1, USUBJID="P1"), "more than one record for USUBJID P1", ["P1"]),
        (ANY, edited("adae", 2, USUBJID=None), "USUBJID is missing in DataFrame adae, record 3", []),
        (ANY, edited("adae", 0, USUBJID="X9"), "has records of USUBJID X9", ["X9"]),
        (ANY, edited("adsl", 0, ARM="Q"), r"ARM is 'Q', which is not in `arms`, for 1 subject \(P1\)", ["P1"]),
        (ANY, edited("adsl", 0, ARM=""), "ARM is missing", ["P1"]),
        (ANY | {"where": "SEV > 1"}, None, "unknown.*SEV is not missing and", ["A2", "P2"]),
        (ANY | {"where": "SOCC = 'Gut'"}, None, "outputs.t.where: SOCC is not in .* Did you mean 'SOC'", []),
        (ANY | {"where": "SOC = 3"}, None, "outputs.t.where: .*SOC", []),
        (RESPONDER, edited("adeff", 0, VISIT=2), "more than one record is left", ["P1"]),
        (RESPONDER | {"missing": "error"}, None, "the outcome of 'late' is missing", ["A6", "P5"]),
        (STRATIFIED, None, "the stratum variable OLD is missing", ["A6"]),
        (RATES, edited("adsl", 0, DUR=None), "DUR is missing", ["P1"]),
        (RATES, edited("adae", 1, DAY=None), "DAY is missing", ["P1"]),
        (RATES, edited("adae", 1, DAY=-3), "DAY is not a number of days from 1 up", ["P1"]),
        (RATES | {"exposure": "SEX"}, None, "SEX must be numeric", []),
        (EFFICACY, None, "DAYS is missing.*missing: exclude", ["A6"]),
        ({"type": "summary", "variables": ["SEX"]}, edited("adsl", 0, SEX="m"), "not in the `levels` of SEX", ["P1"]),
    ],
)
def test_a_mistake_in_the_data_names_the_variable_and_the_subjects(output, data, message, subjects):
    with pytest.raises(fourfold.InputError, match=message) as raised:
        Run(output, data)
    assert list(raised.value.subjects) == subjects


@pytest.mark.parametrize(
    ("groups", "message"),
    [({"a": "AGE <= 50", "b": "AGE >= 50"}, "more than one group"), ({"a": "AGE < 50", "b": "AGE > 50"}, "no group")],
)
def test_groups_must_fit_each_record_once(groups, message):
    with pytest.raises(fourfold.InputError, match=rf"{message} of OLD fits for 1 subject \(P4\)"):
        Run({"type": "summary", "variables": ["OLD"]}, variables={"OLD": {"label": "Old", "groups": groups}})


def test_an_excluded_subject_needs_no_stratum():
    assert Run(STRATIFIED | {"missing": "exclude"}).values("Subjects in the analysis") == [5, 5]


def test_two_variables_with_one_label_would_share_a_key():
    variables = STUDY["variables"] | {"DUR": {"label": "Age", "decimals": 0}}
    with pytest.raises(fourfold.InputError, match="two rows under 'Age' are labelled 'n'"):
        Run({"type": "summary", "variables": ["AGE", "DUR"]}, variables=variables)


def test_the_mistakes_of_all_outputs_come_together():
    other = {"number": "2", "title": "Other", "population": "all", **STRATIFIED}
    with pytest.raises(fourfold.InputError, match=r"(?s)filter is unknown.*\n.*stratum variable"):
        Run(ANY | {"where": "SEV > 1"}, outputs={"other": other})


def test_a_frame_with_an_unknown_name_is_refused():
    with pytest.raises(fourfold.InputError, match="Did you mean 'adsl'"):
        Run(ANY, {"ADSL": pd.DataFrame()})


def test_a_subject_dataset_without_records_is_refused():
    with pytest.raises(fourfold.InputError, match="has no record"):
        Run(ANY, {name: frame[:0] for name, frame in frames().items()})


def test_an_accent_is_the_same_letter_however_it_is_stored():
    adae = frames()["adae"].assign(PT=["Naus\u00e9e"] * 4 + ["Nause\u0301e"] * 5)
    for spelling in adae["PT"].unique():
        assert Run(ANY | {"where": f"PT = '{spelling}'"}, {"adae": adae}).values("Any") == [2, 4]
