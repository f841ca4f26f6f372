import math

import numpy as np
import pandas as pd
import pytest
from support.tiny import STUDY, Run, frames

import fourfold.stats
from fourfold.qc.causes._alternatives import alternatives, results_under

RESPONDER = {"type": "responder", "endpoint": "late", "interval": "wilson"}
DIFFERENCE = "Difference vs Placebo, % (95% CI)"
MN = {"measure": "risk_difference", "method": "mn"}


@pytest.mark.parametrize(
    ("rule", "analysed", "responders"),
    [("non-responder", [6, 6], [2, 4]), ("responder", [6, 6], [3, 5]), ("exclude", [5, 5], [2, 4])],
)
def test_missing_data_rules(rule, analysed, responders):
    run = Run(RESPONDER | {"missing": rule})
    assert run.values("Subjects in the analysis") == analysed
    assert run.values("Missing outcome") == [1, 1]
    assert run.values("Late, n (%)") == responders


@pytest.mark.parametrize(("response", "missing"), [("AVAL = 9", [1, 1]), ("AVAL is not missing and AVAL = 9", [0, 1])])
def test_a_blank_is_a_missing_outcome_unless_the_filter_tests_for_it(response, missing):
    endpoints = {"late": STUDY["endpoints"]["late"] | {"response": response}}
    assert Run(RESPONDER, endpoints=endpoints).values("Missing outcome") == missing


def test_a_stratum_that_lacks_an_arm_is_left_out_of_the_comparison_alone():
    run = Run(RESPONDER | {"compare": MN | {"strata": ["SITE"], "test": "cmh"}})
    expected = fourfold.common_risk_difference([3, 1], [3, 3], [1, 0], [3, 2], method="mn")
    assert run.values("Late, n (%)") == [2, 4]
    assert run.values(DIFFERENCE, "lower") == pytest.approx([100 * expected.lower])
    assert [each.left_out for each in run.description.calculations if each.versus] == [("c",), ("c",)]
    assert run.description.settings.comparison.weighting == "mh"


def test_listed_weights_follow_the_strata():
    run = Run(RESPONDER | {"compare": MN | {"strata": ["SITE"], "weighting": [1, 3, 5]}})
    assert run.values(DIFFERENCE, "estimate") == pytest.approx([100 * (2 / 3 + 3 * 1 / 3) / 4])


@pytest.mark.parametrize(
    ("better", "margin", "tail", "decision"), [("higher", -0.5, "p_greater", "Yes"), ("lower", 0.07, "p_less", "No")]
)
def test_non_inferiority(better, margin, tail, decision):
    run = Run(RESPONDER | {"level": 0.9, "compare": MN | {"margin": margin, "better": better}})
    expected = fourfold.risk_difference(4, 6, 2, 6, method="mn", null=margin)
    (p,) = run.find("Non-inferiority p-value (one-sided)", tail)
    assert (p.value, p.null) == (pytest.approx(getattr(expected, tail)), round(100 * margin))
    assert run.texts(f"Non-inferior at margin {100 * margin:.1f}", "decision") == [decision]
    assert "90% CI" in run.labels


def test_a_method_with_no_test_gives_the_decision_alone():
    run = Run(RESPONDER | {"compare": MN | {"method": "newcombe", "margin": -0.1, "better": "higher"}})
    assert run.labels[-2:] == [DIFFERENCE, "Non-inferior at margin -10.0"]


def test_a_ratio_with_no_event_in_either_arm_is_undefined():
    compare = {"measure": "risk_ratio", "method": "mn", "margin": 0.8, "better": "higher"}
    run = Run(RESPONDER | {"compare": compare}, {"adeff": frames()["adeff"].assign(AVAL=0)})
    assert {row.text for row in run.rows if row.versus} == {"NE"}


def test_a_test_that_disagrees_with_the_interval_is_noted():
    run = Run(RESPONDER | {"level": 0.7, "compare": MN | {"test": "fisher"}})
    assert run.values(DIFFERENCE.replace("95", "70"), "lower")[0] > 0
    assert [each.arm for each in run.description.disagreements] == ["Active"]


def test_sensitivity_rows_change_only_what_they_name():
    base = {"number": "2", "title": "Base", "population": "all", "level": 0.9, **RESPONDER}
    base["compare"] = MN | {"strata": ["SITE"], "weighting": "ivs", "test": "cmh"}
    rows = {"Same": {}, "Plain": {"strata": [], "test": "fisher"}, "Early": {"endpoint": "early"}}
    run = Run({"type": "sensitivity", "of": "base", "rows": rows}, outputs={"base": base})
    primary = [row for row in run.results.by_output()["base"] if row.statistic == "lower" and row.versus]
    assert run.values("Same", "lower") == [primary[0].value]
    assert (run.find("Same", "p_value"), run.find("Plain", "lower")[0].method) == ([], "risk_difference:mn")
    assert [each.endpoint.missing for each in run.description.settings.variations][1:] == ["non-responder", "exclude"]


def test_subgroups_have_the_categories_found_and_missing():
    run = Run({"type": "subgroups", "endpoint": "late", "variables": ["SEX", "OLD"], "compare": MN})
    assert run.labels == ["Overall", "Sex/Male", "Sex/Female", "Age group/Young", "Age group/Old", "Age group/Missing"]
    assert (run.values("Male"), run.values("Male", "denominator")) == ([1, 4], [3, 4])
    assert run.texts("Missing", "estimate") == ["NE"]


def test_the_shift_is_to_minus_from():
    compare = {"measure": "paired_risk_difference", "method": "wald", "test": "mcnemar"}
    run = Run({"type": "shift", "from": "early", "to": "late", "missing": "exclude", "total": True, "compare": compare})
    assert run.values("Early: No/Late: Yes") == [1, 3, 4]
    assert run.values("Change, % (95% CI)", "estimate") == pytest.approx([0, 60, 30])


def test_efficacy_swaps_the_limits_of_the_ratio():
    compare = {"measure": "rate_ratio", "method": "wald"}
    run = Run(
        {"type": "vaccine-efficacy", "endpoint": "late", "missing": "exclude", "compare": compare, "threshold": 0.3}
    )
    assert run.values("Person-years", "person_years") == [10, 10]
    lower = run.values("Efficacy vs Placebo, % (95% CI)", "lower")
    assert lower == pytest.approx([100 * (1 - 2 * math.exp(1.959963985 * math.sqrt(1 / 4 + 1 / 2)))])
    assert run.texts("Lower limit above 30.0", "decision") == ["No"]


def _output_with(method):
    """An output that calls this method, wherever a study file can name it."""
    function = method.function.removeprefix("common_")
    strata = {"strata": ["SEX"]} if function != method.function else {}
    rates = {"type": "rates", "events": "ae", "rows": {"Any": "all"}, "count": "events", "exposure": "DUR"}
    shift = {"type": "shift", "from": "early", "to": "late"}
    compare = {"measure": function, "method": method.name, **strata}
    if method.function == "proportion":
        return RESPONDER | {"interval": method.name}
    if method.function == "rate":
        return rates | {"interval": method.name}
    if function in ("risk_difference", "risk_ratio", "odds_ratio"):
        return RESPONDER | {"compare": compare | {"better": "lower", "margin": 2 if "ratio" in function else 0.1}}
    if function in ("rate_difference", "rate_ratio"):
        return rates | {"interval": "exact", "compare": compare}
    if function == "association_test":
        return RESPONDER | {"compare": MN | strata | {"test": method.name}}
    if function == "paired_association_test":
        return shift | {"compare": {"measure": "paired_risk_ratio", "method": "wald", "test": method.name}}
    return shift | {"compare": compare} if function.startswith("paired_") else None


@pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")
@pytest.mark.parametrize(
    "method", [*filter(_output_with, fourfold.stats.methods())], ids=lambda m: f"{m.function}:{m.name}"
)
def test_every_registered_method_works_where_a_key_names_its_function(method):
    run = Run(_output_with(method))
    values = [row.value for row in run.rows if row.method == f"{method.function}:{method.name}"]
    assert any(map(math.isfinite, values))


def under(run, wording):
    [alternative] = [each for each in alternatives(run.session, "t") if wording in each.text]
    return results_under(run.session, "t", alternative)


def test_an_alternative_gives_what_that_study_file_would():
    run = Run(RESPONDER | {"compare": MN | {"strata": ["SEX"]}})
    wald = Run(RESPONDER | {"compare": MN | {"method": "wald"}})
    tried = [row for row in under(run, "without strata (risk_difference:wald)") if row.versus]
    assert tried == [row for row in wald.rows if row.versus] != []
    assert not any("(common_risk_difference:mn)" in each.text for each in alternatives(run.session, "t"))


def test_an_alternative_can_count_records_or_take_another_denominator():
    run = Run({"type": "counts", "events": "ae", "rows": {"Any": "all", "Gut": "SOC = 'Gut'"}})
    assert [r.value for r in under(run, "records counted") if r.statistic == "n"] == [4, 5, 1, 4]
    assert [r.text for r in under(run, "first row") if r.statistic == "pct"][2:] == ["50.0", "75.0"]


def test_listed_weights_are_not_carried_over_to_other_strata():
    base = {"number": "2", "title": "Base", "population": "all", **RESPONDER}
    base["compare"] = MN | {"strata": ["SEX"], "weighting": [1, 9]}
    adsl = frames()["adsl"].assign(HALF=[1, 2] * 6)

    def run(**row):
        return Run({"type": "sensitivity", "of": "base", "rows": {"Row": row}}, {"adsl": adsl}, outputs={"base": base})

    with pytest.raises(fourfold.InputError, match=r"rows\.Row: the weights listed in `of` are for other strata"):
        run(strata=["HALF"])
    for row in ({"strata": ["SEX"]}, {"strata": []}, {"strata": ["HALF"], "weighting": "mh"}):
        assert run(**row).values("Row", "estimate")


def test_an_arm_with_no_responder_or_only_responders_has_every_cell():
    adeff = frames()["adeff"]
    adeff["AVAL"] = 9 * adeff.USUBJID.str.startswith("A")
    run = Run(RESPONDER | {"missing": "exclude", "compare": MN | {"strata": ["SEX"], "test": "cmh"}}, {"adeff": adeff})
    assert (run.values("Late, n (%)"), run.texts("Late, n (%)", "pct")) == ([0, 5], ["", "100"])
    assert run.values(DIFFERENCE, "estimate") == [100]


def test_a_count_its_percentage_and_its_interval_share_one_x_and_n():
    run = Run(RESPONDER | {"missing": "exclude"})
    assert run.values("Late, n (%)", "pct") == [100 * 2 / 5, 100 * 4 / 5]
    assert run.values("95% CI", "lower") == pytest.approx(100 * fourfold.proportion([2, 4], 5, method="wilson").lower)


def test_products_of_large_counts_do_not_overflow():
    n = 50_000
    adsl = pd.DataFrame({"USUBJID": np.arange(2 * n, dtype="int32"), "ARM": ["P"] * n + ["A"] * n, "SEX": "M"})
    rows, compare = {"Some": f"USUBJID >= {n // 2}"}, MN | {"method": "mh-sato", "strata": ["SEX"]}
    run = Run({"type": "counts", "rows": rows, "compare": compare}, {"adsl": adsl})
    lower = 0.5 - 1.959963984540054 * math.sqrt(0.25 / n)  # with one stratum, Sato's variance is Wald's
    assert run.values("Some", "lower") == pytest.approx([100 * lower])
    counts = np.array([[n], [n], [n // 2], [n]], dtype="int32")
    assert fourfold.common_risk_difference(*counts, method="mh-sato").lower == pytest.approx(lower)
