"""The study file's models and further hypotheses, against the catalogue's functions on frames built with pandas."""

import json
import subprocess
import sys
from functools import cache

import numpy as np
import pytest
from matplotlib.text import Text
from scipy import stats as scipy_stats
from support.labs import ARMS, frames, labs_study

import fourfold
from fourfold import InputError
from fourfold._resources import bundled
from fourfold._yaml import read_yaml
from fourfold.analysis import Session, load_study
from fourfold.qc.causes._alternatives import alternatives, results_under
from fourfold.render.figures import drawings
from fourfold.render.html._details import Details
from fourfold.tables import build_document

ENDPOINT = {"label": "High", "data": "adlb", "response": "AVAL > 7", "missing": "non-responder", "time": "DAYS"}
ENDPOINTS = {
    "late": ENDPOINT | {"where": "PARAMN = 1 and AVISITN = 12"},
    "each": ENDPOINT | {"where": "PARAMN = 1"},
}
TERMS = {"covariates": ["AGE"], "factors": ["SEX"]}
YE = {"measure": "risk_difference", "method": "ye", **TERMS}
MN = {"measure": "risk_difference", "method": "mn"}
RESPONDER = {"type": "responder", "endpoint": "late", "interval": "wilson"}
SUBGROUPS = {"type": "subgroups", "endpoint": "late", "variables": ["SEX"]}
RATES = {"type": "rates", "events": "ae", "count": "events", "exposure": "DAYS", "interval": "exact"}
RATES |= {"rows": {"Any": "all"}}
DIFFERENCE = "Difference vs Placebo, % (95% CI)"
pytestmark = pytest.mark.filterwarnings("error::fourfold.FourfoldWarning")


def study(output, **others):
    content = labs_study(output, endpoints=ENDPOINTS)
    content["outputs"] |= {name: {"number": name, "title": "T", "population": "all"} | x for name, x in others.items()}
    return content


class Made:
    def __init__(self, output, data=None, **others):
        self.session = Session(load_study(study(output, **others)), frames() | (data or {}))
        results = self.session.run()
        self.rows, self.document = results.by_output()["t"], build_document(results)
        self.table = self.document.tables[0]
        self.footnotes = " ".join(self.table.footnotes)

    def values(self, row, statistic="estimate"):
        return [r.value for r in self.rows if r.statistic == statistic and row in (r.row, f"{r.group}/{r.row}")]

    def drawn(self):
        """The texts of each page of the figure."""
        pages = drawings(self.document.outputs[1], "letter")
        return [[each for each in page.plot.findobj(Text) if each.get_text()] for page in pages]


@cache
def trial():
    late = frames()["adlb"].query("PARAMN == 1 and AVISITN == 12")
    joined = frames()["adsl"].merge(late, how="left")
    events = frames()["adae"].USUBJID.value_counts()
    return joined.assign(Y=joined.AVAL > 7, EVENTS=joined.USUBJID.map(events).fillna(0), YEARS=joined.DAYS / 365.25)


def fitted(function, method, frame=None, **more):
    arguments = {"outcome": "Y", "arm": "ARM", "control": "Placebo", "method": method} | TERMS | more
    return getattr(fourfold, function)(trial() if frame is None else frame, **arguments)


def in_order(result, field, scale=1):
    """As the table has the arms, and not as they sort."""
    by_arm = dict(zip(result.arm, scale * getattr(result, field), strict=True))
    return pytest.approx([by_arm[arm] for arm in ARMS if arm in by_arm])


@pytest.mark.parametrize(
    ("measure", "method", "function", "scale"),
    [
        ("risk_difference", "ye", "marginal_risk_difference", 100),
        ("risk_difference", "ge-robust", "marginal_risk_difference", 100),
        ("risk_ratio", "ge", "marginal_risk_ratio", 1),
        ("risk_ratio", "modified-poisson", "adjusted_risk_ratio", 1),
        ("marginal_odds_ratio", "ye", "marginal_odds_ratio", 1),
        ("odds_ratio", "wald", "adjusted_odds_ratio", 1),
        ("odds_ratio", "firth", "adjusted_odds_ratio", 1),
    ],
)
def test_the_measure_and_the_method_choose_the_function(measure, method, function, scale):
    made = Made(RESPONDER | {"compare": {"measure": measure, "method": method, "test": method, **TERMS}})
    expected, compared = fitted(function, method), [row for row in made.rows if row.versus]
    assert {row.method for row in compared} == {f"{function}:{method}"}
    for field in ("estimate", "lower", "upper"):
        assert [row.value for row in compared if row.statistic == field] == in_order(expected, field, scale)
    assert made.values("p-value", "p_value") == in_order(expected, "p_value")
    is_marginal = expected.by_arm.estimate is not None
    assert made.values("Adjusted percentage (95% CI)", "upper") == (
        in_order(expected.by_arm, "upper", 100) if is_marginal else []
    )
    assert f"The effect is {'marginal' if is_marginal else 'conditional'}" in made.footnotes
    assert "the covariate Age and the factor Sex" in made.footnotes


def test_strata_and_a_margin_reach_the_model():
    made = Made(
        RESPONDER | {"level": 0.9, "compare": YE | {"strata": ["STUDY", "SEX"], "margin": -0.2, "better": "higher"}}
    )
    expected = fitted("marginal_risk_difference", "ye", strata=["STUDY", "SEX"], null=-0.2, level=0.9)
    assert made.values("Difference vs Placebo, % (90% CI)", "lower") == in_order(expected, "lower", 100)
    assert made.values("Non-inferiority p-value (one-sided)", "p_greater") == in_order(expected, "p_greater")


def test_any_pair_is_from_a_model_of_all_arms_and_a_pooled_column_is_one_arm():
    columns = [*ARMS, {"Both": ["Low", "High"]}]
    made = Made(
        RESPONDER | {"compare": YE, "columns": columns, "total": True, "pairs": [["High", "Low"], ["Both", "Placebo"]]}
    )
    against_low = fitted("marginal_risk_difference", "ye", control="Low")
    pooled = fitted("marginal_risk_difference", "ye", trial().replace({"ARM": {"Low": "Both", "High": "Both"}}))
    assert made.values("Difference vs Low, % (95% CI)", "lower") == pytest.approx([100 * against_low.lower[0]])
    assert made.values(DIFFERENCE, "lower") == pytest.approx(100 * pooled.lower)
    risks = made.values("Adjusted percentage (95% CI)")
    assert risks[:3] == in_order(against_low.by_arm, "estimate", 100)
    assert risks[3:] == pytest.approx([100 * pooled.by_arm.estimate[0]])


def test_each_level_across_the_page_has_its_own_model():
    made = Made(RESPONDER | {"compare": YE | {"factors": []}, "across": ["SEX", "arm"]})
    expected = fitted("marginal_risk_difference", "ye", trial().query("SEX == 'M'"), factors=[])
    men = [r.value for r in made.rows if r.versus and r.statistic == "lower" and r.arm.endswith("M")]
    assert men == in_order(expected, "lower", 100)


def test_a_missing_covariate_is_counted_and_the_details_hold_the_model():
    adsl = frames()["adsl"].assign(AGE=lambda d: d.AGE.where(d.index >= 3), SEX=lambda d: d.SEX.where(d.index != 9))
    made = Made(RESPONDER | {"compare": YE, "total": True}, {"adsl": adsl})
    kept = trial().drop([0, 1, 2, 9])
    assert made.values(DIFFERENCE) == in_order(fitted("marginal_risk_difference", "ye", kept), "estimate", 100)
    assert "The model leaves out 4 subjects with no value of Age or Sex." in made.table.footnotes
    details = Details(made.table, {})
    cell = details.data["cells"][details.add(made.table.rows[-1].cells[1])]
    counts = details.data["counts"][cell["counts"][0]]
    assert list(counts["arms"]) == ARMS
    assert list(map(float, counts["values"]["Subjects"])) == kept.ARM.value_counts()[ARMS].tolist()
    assert list(map(float, counts["values"]["Events"])) == kept.groupby("ARM").Y.sum()[ARMS].tolist()


@pytest.mark.parametrize("output", [{}, {"endpoint": "each", "by": "AVISIT"}])
def test_a_baseline_variable_is_read_from_other_visits_of_the_same_parameter(output):
    adsl, adlb = frames()["adsl"], frames()["adlb"]
    sodium = adlb[adlb.PARAMN == 1].drop_duplicates("USUBJID")[["USUBJID", "BNRIND"]]
    in_adsl = {"adsl": adsl.merge(sodium), "adlb": adlb.drop(columns="BNRIND")}
    output = RESPONDER | output | {"compare": YE | {"factors": ["BNRIND"]}}
    assert Made(output).values(DIFFERENCE) == Made(output, in_adsl).values(DIFFERENCE) != []
    with pytest.raises(InputError, match=r"BNRIND is only in .* for 1 subject \(S005\)"):
        Made(output, {"adlb": adlb[(adlb.USUBJID != "S005") | (adlb.PARAMN == 2)]})


def test_a_covariate_of_the_record_is_never_missing_just_for_the_imputed():
    compare = YE | {"factors": ["BNRIND"]}
    made = Made(RESPONDER | {"compare": compare, "missing": "exclude"})
    expected = fitted("marginal_risk_difference", "ye", trial().dropna(), factors=["BNRIND"])
    assert made.values(DIFFERENCE) == in_order(expected, "estimate", 100)
    with pytest.raises(InputError, match=r"ANRIND is only in .* Add the variable to the subject dataset"):
        Made(RESPONDER | {"compare": YE | {"factors": ["ANRIND"]}})  # it changes from visit to visit
    in_both = {"adlb": frames()["adlb"].merge(frames()["adsl"][["USUBJID", "AGE"]])}
    assert Made(RESPONDER | {"compare": YE}, in_both).values(DIFFERENCE) == Made(RESPONDER | {"compare": YE}).values(
        DIFFERENCE
    )


def test_a_level_set_aside_is_a_footnote_and_no_warning():
    adsl = frames()["adsl"].assign(STUDY=lambda d: d.STUDY.mask(d.index.isin(trial().index[trial().Y][:2]), "C"))
    made = Made(RESPONDER | {"compare": YE | {"factors": ["STUDY"]}}, {"adsl": adsl})
    assert "STUDY = C (only events)" in made.footnotes


def test_an_empty_arm_or_subgroup_is_not_estimable():
    adsl = frames()["adsl"].assign(SEX=lambda d: d.SEX.mask(d.ARM == "Low", "F").mask(d.index == 0, None))
    made = Made(SUBGROUPS | {"compare": YE | {"factors": []}, "interaction": "wald"}, {"adsl": adsl})
    assert np.isnan(made.values("Sex/M")).tolist() == [True, False]
    assert np.isnan(made.values("Sex/Missing")).all()
    assert np.isnan(made.values("Sex", "p_value")).tolist() == [True, False]
    assert "An arm has no subjects in the analysis." in made.footnotes
    assert "There is no interaction to test" in made.footnotes


def test_several_measures_are_each_as_they_are_alone():
    listed = [YE | {"test": "ye"}, MN | {"label": "Crude difference", "test": "fisher"}]
    made = Made(RESPONDER | {"compare": listed})
    alone = Made(RESPONDER | {"compare": MN | {"test": "fisher"}})
    assert made.values("Crude difference vs Placebo, % (95% CI)", "upper") == alone.values(DIFFERENCE, "upper")
    assert made.values("p-value (crude difference)", "p_value") == alone.values("p-value", "p_value")
    assert made.values("p-value (difference)", "p_value") == in_order(
        fitted("marginal_risk_difference", "ye"), "p_value"
    )
    assert "Crude difference: each arm minus Placebo, with the two-sided 95% Miettinen–Nurminen" in made.footnotes


def test_patterns_for_the_arms_and_the_comparison():
    show = {"Difference (SE)": "{estimate} ({se:2})", "Limits": "[{lower}; {upper}]"}
    made = Made(
        RESPONDER | {"show": "{n}/{denominator} {pct} ({lower} to {upper}) {missing}", "compare": YE | {"show": show}}
    )
    placebo, expected = trial().query("ARM == 'Placebo'"), fitted("marginal_risk_difference", "ye")
    x, n = placebo.Y.sum(), len(placebo)
    low, high = scipy_stats.binomtest(x, n).proportion_ci(method="wilson")
    text = f"{x}/{n} {100 * x / n:.1f} ({100 * low:.1f} to {100 * high:.1f}) {placebo.AVAL.isna().sum()}"
    assert made.table.rows[0].cells[0].text == text
    assert made.values("Difference (SE)", "se") == in_order(expected, "std_error", 100)
    assert made.values("Limits", "lower") == in_order(expected, "lower", 100)
    assert {each.row for each in made.table.calculations} >= set(show)


def test_a_pattern_can_show_the_adjusted_percentage():
    made = Made(RESPONDER | {"show": {"n": "{n}", "Model": "{estimate} {upper}"}, "compare": YE})
    assert made.values("Model", "upper") == in_order(fitted("marginal_risk_difference", "ye").by_arm, "upper", 100)
    assert [row.label for row in made.table.rows] == ["n", "Model", DIFFERENCE]
    assert "Wilson" not in made.footnotes
    assert "adjusted percentage" not in Made(RESPONDER | {"show": "{n}", "compare": YE}).footnotes


def test_sensitivity_rows_change_the_terms():
    rows = {"Age": {"factors": []}, "None": {"method": "mn", "covariates": [], "factors": [], "test": "mn"}}
    made = Made(
        {"type": "sensitivity", "of": "main", "rows": rows}, main=RESPONDER | {"compare": [YE, MN | {"label": "M"}]}
    )
    assert made.values("Age", "lower") == in_order(fitted("marginal_risk_difference", "ye", factors=[]), "lower", 100)
    x, n = (trial().groupby("ARM").Y.agg(how)[ARMS].to_numpy() for how in ("sum", "size"))
    crude = fourfold.risk_difference(x[1:], n[1:], x[0], n[0], method="mn")
    assert made.values("None", "p_value") == pytest.approx(crude.p_value)
    assert "Age: adjusted for the covariate Age." in made.table.footnotes


def test_subgroups_have_a_model_each_and_an_interaction_for_each_pair():
    made = Made(SUBGROUPS | {"compare": YE | {"strata": ["STUDY"]}, "interaction": "likelihood-ratio"})
    women = fitted("marginal_risk_difference", "ye", trial().query("SEX == 'F'"), strata=["STUDY"])
    assert made.values("Sex/F", "upper") == in_order(women, "upper", 100)
    model = {"outcome": "Y", "arm": "ARM", "subgroup": "SEX", "covariates": ["AGE"], "factors": ["STUDY"]}
    pairs = (trial()[trial().ARM.isin(["Placebo", arm])] for arm in ARMS[1:])
    expected = [fourfold.interaction_test(each, method="likelihood-ratio", **model).p_value for each in pairs]
    assert made.values("Sex", "p_value") == pytest.approx(expected)


def test_a_covariate_stays_in_the_interaction_though_it_has_the_label_of_the_subgroups():
    content = study(SUBGROUPS | {"compare": YE, "interaction": "wald"})
    alike = content | {"variables": content["variables"] | {"SEX": {"label": "Age"}}}
    frame, other = (fourfold.report(each, data=frames()).to_frame() for each in (content, alike))
    assert other["value"].tolist() == pytest.approx(frame["value"].tolist())


def test_the_adjusted_percentages_are_pooled_over_imputations():
    imputation = {"model": "logistic", "imputations": 5, "seed": 1}
    content = study(RESPONDER | {"interval": "wald", "compare": YE | {"show": {"D": "{estimate}", "SE": "{se}"}}})
    content["endpoints"] = {"late": ENDPOINTS["late"] | {"missing": "impute", "imputation": imputation}}
    del content["endpoints"]["late"]["time"]
    results = fourfold.report(content, data=frames()).to_frame().set_index(["row", "statistic"])["value"].sort_index()
    risks = results["Adjusted percentage (95% CI)", "estimate"].to_numpy()
    assert results["D", "estimate"].to_numpy() == pytest.approx(risks[1:] - risks[0])
    assert (results["SE", "se"] > 10).all()


def test_the_forest_plot_has_the_p_values_and_the_right_arms_favored():
    output = SUBGROUPS | {"endpoint": "each", "by": "AVISIT", "interaction": "wald", "figure": "2"}
    made = Made(
        output
        | {"compare": MN | {"test": "fisher", "better": "higher"}, "columns": ["Placebo", "Low", {"Both": ARMS[1:]}]}
    )
    texts = {" ".join(text.get_text().split()) for page in made.drawn() for text in page}
    assert texts >= {row.text for row in made.rows if row.statistic == "p_value"}
    assert texts >= {"Interaction", "Week 12", "Both vs Placebo", "Favors Both →", "Favors Low →"}


@pytest.mark.parametrize("layout", [{"by": "AVISIT"}, {"across": ["AVISIT", "arm"]}])
def test_response_by_visit_and_its_figure(layout):
    made = Made(RESPONDER | {"endpoint": "each", "missing": "exclude", "figure": "2", "compare": MN} | layout)
    records = frames()["adlb"].query("PARAMN == 1").merge(frames()["adsl"]).assign(Y=lambda d: 100 * (d.AVAL > 7))
    expected = records.pivot_table("Y", "AVISITN", "ARM")[ARMS].to_numpy()
    assert sorted(made.values("High, n (%)", "pct")) == pytest.approx(sorted(expected.ravel()))
    (page,) = drawings(made.document.outputs[1], "letter")
    lines = {line.get_label(): line.get_ydata() for line in page.plot.axes[0].lines}
    assert pytest.approx(expected) == np.array([lines[arm] for arm in ARMS]).T
    assert "Difference" not in " ".join(made.document.outputs[1].footnotes)
    (texts,) = made.drawn()
    assert min(text.get_fontsize() for text in texts) >= 8
    sizes = records.groupby(["ARM", "AVISITN"]).size()[ARMS].astype(str).tolist()
    assert [text.get_text() for text in texts if text.get_text() in sizes and hasattr(text, "xy")] == sizes


@pytest.mark.parametrize("method", ["poisson", "negative-binomial"])
def test_adjusted_rates(method):
    adsl = frames()["adsl"].assign(DAYS=lambda d: d.DAYS.mask(d.index == 89, 0))
    compare = {"measure": "rate_ratio", "method": method, "margins": "observed", "test": method, **TERMS}
    made = Made(RATES | {"compare": compare, "per": 10}, {"adsl": adsl})
    expected = fitted("adjusted_rate_ratio", method, trial()[:89], outcome="EVENTS", time="YEARS", margins="observed")
    assert made.values("Rate ratio vs Placebo (95% CI)", "lower") == in_order(expected, "lower")
    assert made.values("Adjusted rate per 10 person-years (95% CI)") == in_order(expected.by_arm, "estimate", 10)
    assert made.values("p-value", "p_value") == in_order(expected, "p_value")
    assert "leaves out 1 subject with no time at risk" in made.footnotes


@pytest.mark.parametrize(
    ("measure", "method", "function", "more"),
    [
        ("rate_ratio", "poisson", "adjusted_rate_ratio", {"time": "YEARS"}),
        ("risk_ratio", "ye", "marginal_risk_ratio", {}),
    ],
)
def test_adjusted_efficacy(measure, method, function, more):
    compare = {"measure": measure, "method": method, "show": {"VE": "{estimate}", "Lower": "{lower}"}, **TERMS}
    made = Made({"type": "vaccine-efficacy", "endpoint": "late", "compare": compare, "show": "{n}/{denominator}"})
    assert [100 - each for each in made.values("Lower", "lower")] == in_order(
        fitted(function, method, **more), "upper", 100
    )
    assert made.values("Cases", "n") == trial().groupby("ARM").Y.sum()[ARMS].tolist()


@pytest.mark.parametrize(
    ("output", "words"),
    [
        (RESPONDER | {"compare": YE | {"measure": "odds_ratio"}}, "Write `measure: marginal_odds_ratio`"),
        (RESPONDER | {"compare": YE | {"method": "mn"}}, "'mn' is not a method of risk_difference with `covariates`"),
        (
            RESPONDER | {"compare": YE | {"method": "ge", "strata": ["SEX"]}},
            "takes no `strata`. List them under `factors`",
        ),
        (RESPONDER | {"compare": YE | {"covariates": "SEX"}}, "SEX is in both"),
        (RESPONDER | {"compare": YE | {"covariates": "STUDY"}}, "STUDY must be numeric"),
        (RESPONDER | {"compare": YE | {"covariates": "AGEE"}}, "AGEE is not in"),
        (RESPONDER | {"compare": YE | {"test": "wald"}}, "write 'ye'"),
        (RESPONDER | {"compare": [YE, MN]}, "Give one of them a `label`"),
        (RESPONDER | {"compare": MN | {"show": "{estimate} ({se})"}}, "{se} is for a difference from a model"),
        (RESPONDER | {"compare": MN | {"equivalence": [-15, 15]}}, "as fractions"),
        (RESPONDER | {"compare": YE | {"test": "likelihood-ratio"}}, "not of the model"),
        (RESPONDER | {"compare": MN, "show": "{estimate}"}, "needs a marginal model"),
        (RESPONDER | {"null_rate": 0.3}, "needs its direction"),
        (RESPONDER | {"figure": "2"}, "Name the visit's variable in `by`"),
        (SUBGROUPS | {"compare": [MN, YE]}, "has one measure"),
        (SUBGROUPS | {"compare": MN, "figure": "2", "by": "arm"}, "needs just the arms across"),
        (SUBGROUPS | {"compare": MN, "interaction": "score"}, "likelihood-ratio"),
        (
            RATES | {"compare": {"measure": "rate_difference", "method": "mn", **TERMS}},
            "no method of rate_difference takes",
        ),
        (RATES | {"compare": {"measure": "rate_ratio", "method": "mn", "test": "fisher"}}, "Write 'mn'"),
    ],
)
def test_a_mistake_is_named(output, words):
    with pytest.raises(InputError, match=r"outputs\.t") as refusal:
        Made(output)
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("theirs", "cause"),
    [
        ({"covariates": [], "factors": []}, "the model without covariates or factors, for the or"),
        ({"measure": "odds_ratio", "method": "wald", "test": "wald"}, "(adjusted_odds_ratio:wald), for the or"),
    ],
)
def test_qc_names_another_model(tmp_path, theirs, cause):
    planned = YE | {"measure": "marginal_odds_ratio", "label": "OR", "test": "ye"}
    ours, production = (
        study(RESPONDER | {"compare": [planned | {"label": "First"}, each]}) for each in (planned, planned | theirs)
    )
    fourfold.report(production, tmp_path, data=frames(), formats=["rtf"])
    findings = fourfold.compare(ours, tmp_path / "rtf", data=frames()).findings
    failed = [each for each in findings if each.finding == "value"]
    assert failed
    assert all(cause in each.cause for each in failed)


def test_every_proposed_cause_can_be_computed():
    rows = {"As planned": {"test": "ye"}, "MH": {"method": "mh-sato", "covariates": [], "factors": [], "test": "cmh"}}
    main = RESPONDER | {"compare": YE | {"strata": ["STUDY"]}}
    rates = RATES | {"compare": {"measure": "rate_ratio", "method": "poisson", "test": "poisson", **TERMS}}
    session = Made({"type": "sensitivity", "of": "main", "rows": rows}, main=main, rates=rates).session
    for name, row in (("t", ("", "MH")), ("rates", ("Any", "p-value"))):
        tried = [each for each in alternatives(session, name) if not any(w in each.text for w in ("exact", "Barnard"))]
        assert all(results_under(session, name, each, {row}) for each in tried)
    assert {"the model with `margins: observed`", "the model without AGE"} <= {each.text for each in tried}


def test_the_primary_analysis_passes_its_own_qc(tmp_path):
    content = load_yaml(bundled("validation", "study", "primary.yaml"))
    own = [
        "infection",
        "primary",
        "sensitivity",
        "subgroups",
        "by-visit",
        "easi90",
        "dose-response",
        "doses-equivalent",
        "event-rates",
    ]
    content["outputs"] = {
        name: {key: x for key, x in content["outputs"][name].items() if key != "figure"} for name in own
    }
    fourfold.report(content, tmp_path, formats=["rtf"])
    comparison = fourfold.compare(content, tmp_path / "rtf")
    assert not comparison.findings
    assert not comparison.unchecked
    assert comparison.compared == comparison.total


def load_yaml(path):
    content = read_yaml(path).content
    return content | {"data": {name: str(path.parent / file) for name, file in content["data"].items()}}


def test_a_comparison_of_counts_loads_no_model():
    output = RESPONDER | {"compare": MN | {"test": "fisher"}}
    program = (
        "import json, sys; from fourfold.analysis import load_study; load_study(json.loads(sys.argv[1])); "
        "print({'pandas', 'fourfold.models'} & set(sys.modules))"
    )
    ran = subprocess.run([sys.executable, "-c", program, json.dumps(study(output))], capture_output=True, check=True)
    assert ran.stdout.strip() == b"set()"
