"""Tables of continuous and time-to-event endpoints, against the public functions on data prepared with pandas."""

import numpy as np
import pandas as pd
import pytest
from support.labs import ARMS, frames, labs_study

import fourfold
from fourfold.render.figures import drawings
from fourfold.tables import Figure

SODIUM = {"label": "Sodium", "data": "adlb", "where": "PARAM = 'Sodium'", "value": "AVAL"}
ENDPOINTS = {
    "visits": SODIUM | {"visit": "AVISIT"},
    "last": SODIUM | {"take": {"last": "AVISITN"}},
    "all": {"label": "Value", "data": "adlb", "value": "AVAL", "visit": "AVISIT"},
    "time": {
        "label": "Time",
        "data": "adtte",
        "time": "T",
        "censored": "CNSR",
        "reason": "STUDY",
        "unit": {"weeks": 7},
    },
}
ANCOVA = {"measure": "ls_mean_difference", "method": "ancova", "covariates": "AGE", "factors": "STUDY"}
MMRM = ANCOVA | {"method": "kenward-roger", "covariance": ["unstructured", "cs"], "by_visit": "AGE"}
COX = {"measure": "hazard_ratio", "method": "wald", "ties": "efron"}
RATIO = {"measure": "geometric_mean_ratio", "method": "pooled"}
CONTINUOUS = {"type": "continuous", "endpoint": "last", "compare": ANCOVA}
REPEATED = {"type": "repeated", "endpoint": "visits", "compare": MMRM}
TITRES = {"type": "titres", "endpoint": "last", "baseline": "AGE", "compare": RATIO}
EVENTS = {"type": "time-to-event", "endpoint": "time", "interval": "log-log", "compare": COX, "landmarks": 4, "tau": 9}
TERMS = {"arm": "ARM", "control": "Placebo", "covariates": ["AGE"], "factors": ["STUDY"]}
TIMES = {"time": "T", "censored": "CNSR"}


def data():
    random, adsl = np.random.default_rng(3), frames()["adsl"]
    return frames() | {
        "adtte": adsl[["USUBJID"]].assign(T=random.integers(1, 100, 90), CNSR=random.choice([0, 0, 1, 2], 90))
    }


def study(output):
    files = {name: f"{name}.xpt" for name in data()}
    return labs_study(output, endpoints=ENDPOINTS, data=files)


def run(output, **changed):
    return fourfold.report(study(output), data=data() | changed)


def values(made, row, statistic="estimate", group=None):
    frame = made.to_frame()
    chosen = frame["row"].str.startswith(row) & (frame["statistic"] == statistic)
    return list(frame.loc[chosen & (frame["group"] == group if group is not None else True), "value"])


def sodium():
    return data()["adlb"].query("PARAM == 'Sodium'").merge(data()["adsl"])


def last():
    return sodium().sort_values("AVISITN").groupby("USUBJID").tail(1)


def weeks():
    return data()["adtte"].merge(data()["adsl"]).assign(T=lambda frame: frame["T"] / 7)


def test_every_pair_and_the_trend_come_from_one_model_of_all_arms():
    made = run(CONTINUOUS | {"pairs": [["Low", "Placebo"], ["High", "Low"]], "dose": [0, 1, 5]})
    fit = fourfold.adjusted_mean_difference(last(), outcome="AVAL", method="ancova", **TERMS)
    assert values(made, "LS mean (") == pytest.approx(fit.by_arm.estimate[::-1])
    assert values(made, "LS mean difference", "upper") == pytest.approx([fit.upper[1], fit.against("Low").upper[0]])
    doses = last().assign(D=lambda frame: frame["ARM"].map(dict(zip(ARMS, [0, 1, 5], strict=True))))
    terms = {"covariates": ["AGE"], "factors": ["STUDY"]}
    trend = fourfold.dose_response_test(doses, outcome="AVAL", dose="D", method="linear", **terms)
    assert values(made, "p-value for a trend", "p_value") == pytest.approx([trend.p_value])


def test_an_adjusted_ratio_is_that_of_the_logarithms_and_is_tested_at_its_margin():
    compare = ANCOVA | {"measure": "geometric_mean_ratio", "logged": "AGE", "better": "higher", "margin": 0.7}
    made = run(TITRES | {"compare": compare})
    logs = last().assign(AVAL=lambda frame: np.log(frame["AVAL"]), AGE=lambda frame: np.log(frame["AGE"]))
    fit = fourfold.adjusted_mean_difference(logs, outcome="AVAL", method="ancova", null=np.log(0.7), **TERMS)
    assert values(made, "Geometric mean ratio", "lower") == pytest.approx(np.exp(fit.lower[::-1]))
    assert values(made, "Geometric LS mean") == pytest.approx(np.exp(fit.by_arm.estimate[::-1]))
    assert values(made, "Non-inferiority", "p_greater") == pytest.approx(fit.p_greater[::-1])


def test_visits_are_in_the_order_of_their_numbers_and_subgroups_compare_the_last():
    compare = MMRM | {"covariance": "ar1"}
    keys = {"outcome": "AVAL", "subject": "USUBJID", "visit": "AVISITN", "by_visit": ["AGE"], "covariance": "ar1"}
    fit = fourfold.repeated_mean_difference(sodium(), method="kenward-roger", **keys, **TERMS)
    expected = np.append(fit.lower, fit.average.lower).reshape(4, 2)[:, ::-1]
    assert values(run(REPEATED | {"compare": compare}), "LS mean difference", "lower") == pytest.approx(
        expected.ravel()
    )
    made = run({"type": "subgroups", "endpoint": "visits", "variables": ["SEX"], "compare": compare})
    assert values(made, "Overall", "lower") == pytest.approx(expected[2])
    women = fourfold.repeated_mean_difference(sodium().query("SEX == 'F'"), method="kenward-roger", **keys, **TERMS)
    assert values(made, "F", "lower") == pytest.approx(women.lower[:-3:-1])


def test_take_chooses_within_each_visit():
    twice = pd.concat([data()["adlb"], data()["adlb"].assign(AVAL=0.0)])
    taken = run(REPEATED | {"take": {"highest": "AVAL"}}, adlb=twice)
    assert values(taken, "LS mean") == pytest.approx(values(run(REPEATED), "LS mean"))


def test_the_cox_model_has_all_arms_and_a_rank_test_only_its_pair():
    compare = COX | {"strata": ["STUDY"], "test": "fleming-harrington", "powers": [0, 1]}
    made, keys = run(EVENTS | {"compare": compare}), {**TIMES, "arm": "ARM", "strata": ["STUDY"]}
    fit = fourfold.hazard_ratio(weeks(), control="Placebo", ties="efron", method="wald", **keys)
    assert values(made, "Hazard ratio") == pytest.approx(fit.estimate[::-1])
    test = fourfold.survival_test(weeks().query("ARM != 'High'"), method="fleming-harrington", rho=0, gamma=1, **keys)
    assert values(made, "p-value", "p_value")[0] == pytest.approx(test.p_value)


def test_incidence_mirrors_the_estimates_and_their_limits():
    falling, rising = run(EVENTS), run(EVENTS | {"curve": "incidence"})
    own = fourfold.survival_probability(weeks().query("ARM == 'Low'"), at=[4], method="log-log", **TIMES)
    assert values(falling, "Event-free", "upper")[1] == pytest.approx(100 * own.upper[0])
    assert values(rising, "Cumulative", "lower")[1] == pytest.approx(100 - 100 * own.upper[0])
    assert values(rising, "Difference at", "lower") == pytest.approx(
        -np.array(values(falling, "Difference at", "upper"))
    )


def test_a_testing_hierarchy_takes_the_p_value_and_the_estimate_of_each_kind():
    content = study(CONTINUOUS | {"compare": ANCOVA | {"test": "ancova"}})
    common = {"title": "Title", "population": "all"}
    hypotheses = {
        "H1": {"output": "t", "arm": "High", "better": "higher"},
        "H2": {"output": "events", "arm": "High", "measure": "hazard_ratio", "better": "lower"},
        "H3": {"output": "visits", "arm": "High", "row": "Week 12", "better": "higher"},
    }
    content["outputs"] |= {
        "events": common | EVENTS | {"number": "2", "compare": COX | {"test": "log-rank"}},
        "visits": common | REPEATED | {"number": "3", "compare": MMRM | {"test": "kenward-roger"}},
        "testing": common
        | {
            "type": "multiplicity",
            "number": "4",
            "method": "holm",
            "alpha": 0.05,
            "sides": 2,
            "hypotheses": hypotheses,
        },
    }
    frame = fourfold.report(content, data=data()).to_frame()
    sources = frame.query("arm == 'High' and versus != '' and group in ('', 'Week 12') and output != 'testing'")
    sources = sources[sources["row"].str.match("LS mean d|Hazard|p-value")]
    for statistic, stored in (("estimate", "estimate"), ("p_value", "raw_p")):
        taken = frame.loc[(frame["output"] == "testing") & (frame["statistic"] == stored), "value"]
        assert list(taken) == list(sources.loc[sources["statistic"] == statistic, "value"])


LAYOUTS = [
    {"total": True, "columns": [*ARMS, {"Active": ["Low", "High"]}]},
    {"page_by": "SEX", "pairs": [["High", "Low"], ["High", "Placebo"]]},
    {"across": ["SEX", "arm"], "columns": ["Placebo", "High"]},
    {"by": "arm", "across": "statistic"},
]


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: next(iter(layout)))
@pytest.mark.parametrize("output", [CONTINUOUS, REPEATED, TITRES, EVENTS], ids=lambda output: output["type"])
def test_our_own_rtf_passes_qc_in_any_layout(output, layout, tmp_path):
    content = study(output | layout)
    fourfold.report(content, tmp_path, data=data(), formats=["rtf"])
    found = fourfold.compare(content, tmp_path / "report.rtf", data=data())
    assert (found.passed, list(found.findings), found.compared) == (True, [], found.total)


def test_a_group_is_analysed_as_that_population_would_be():
    for output, row in ((CONTINUOUS, "LS mean"), (EVENTS, "Hazard")):
        women = values(run(output | {"population": "women"}), row)
        assert values(run(output | {"by": "SEX"}), row, group="F") == pytest.approx(women)


@pytest.mark.parametrize(
    ("ours", "theirs", "cause"),
    [
        (EVENTS, {"compare": COX | {"ties": "breslow"}}, "ties: breslow"),
        (EVENTS, {"interval": "linear"}, "linear"),
        (
            EVENTS | {"test": "log-rank"},
            {"test": "wilcoxon"},
            "Wilcoxon",
        ),
        (EVENTS | {"compare": COX | {"test": "log-rank"}}, {"compare": COX | {"test": "wilcoxon"}}, "Wilcoxon"),
        (CONTINUOUS, {"compare": ANCOVA | {"margins": "observed"}}, "margins: observed"),
        (REPEATED, {"compare": MMRM | {"covariance": "ar1"}}, "covariance: ar1"),
        (REPEATED, {"compare": MMRM | {"method": "satterthwaite"}}, "Satterthwaite"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_qc_proposes_the_choice_that_production_made(ours, theirs, cause, tmp_path):
    exact = {"formats": {"ratio": 4, "interval": "{estimate:4} ({lower:4}, {upper:4})"}}
    fourfold.report(study(ours | theirs | exact), tmp_path, data=data(), formats=["rtf"])
    found = fourfold.compare(study(ours | exact), tmp_path / "report.rtf", data=data())
    assert not found.passed
    assert [finding for finding in found.findings if cause not in finding.cause] == []


@pytest.mark.parametrize(
    ("output", "words"),
    [
        (CONTINUOUS | {"endpoint": "time"}, "is a time-to-event endpoint, and this needs a continuous one"),
        ({"type": "responder", "endpoint": "last", "interval": "wald"}, "needs a yes-or-no one"),
        (CONTINUOUS | {"endpoint": "visits"}, "has values at several visits"),
        (CONTINUOUS | {"missing": "non-responder"}, "can only be exclude or error"),
        (CONTINUOUS | {"compare": MMRM}, "type: repeated"),
        (CONTINUOUS | {"show": {"Trend": {"trend": "{p}"}}}, "needs `dose`"),
        (CONTINUOUS | {"show": {"Mean": {"lsmean": "{estimate}"}}}, "ls_mean"),
        (CONTINUOUS | {"dose": [0, 1]}, "2 numbers, for 3 arms"),
        (CONTINUOUS | {"figure": "2"}, "Name the visit's variable in `by`"),
        (REPEATED | {"endpoint": "last"}, "its `visit`"),
        (REPEATED | {"endpoint": "all"}, "more than one record is left for .* subjects .S000"),
        (REPEATED | {"at": "Week 8"}, "at the visit 'Week 8'"),
        (REPEATED | {"compare": ANCOVA | {"method": "kenward-roger"}}, "needs `covariance`"),
        (EVENTS | {"compare": {"measure": "hazard_ratio", "method": "wald"}}, "needs `ties`"),
        (EVENTS | {"test": "fleming-harrington"}, "needs `powers`"),
        (EVENTS | {"figure": "2", "ticks": 0.01}, "too many numbers at risk"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_mistake_says_what_to_change(output, words):
    with pytest.raises(fourfold.InputError, match=words):
        run(output)


def test_bad_records_name_their_subject():
    adlb, adtte = data()["adlb"], data()["adtte"]
    for output, changed in (
        (TITRES, {"adlb": adlb.assign(AVAL=adlb["AVAL"].mask(adlb["USUBJID"] == "S005", 0))}),
        (EVENTS, {"adtte": adtte.assign(CNSR=adtte["CNSR"].mask(adtte["USUBJID"] == "S005"))}),
    ):
        with pytest.raises(fourfold.InputError, match=r"1 subject \(S005\)"):
            run(output, **changed)
    with pytest.raises(fourfold.InputError, match="there is no AVISITN to order it"):
        run(REPEATED, adlb=adlb.drop(columns="AVISITN"))


@pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")
@pytest.mark.parametrize("kept", [["Low", "High"], ["Placebo"], []], ids=["no control", "one arm", "nobody"])
def test_arms_without_records_are_not_estimable(kept):
    ids = data()["adsl"].query("ARM in @kept")["USUBJID"]
    changed = {name: data()[name][data()[name]["USUBJID"].isin(ids)] for name in ("adlb", "adtte")}
    for output in (CONTINUOUS | {"dose": [0, 1, 2]}, REPEATED, TITRES, EVENTS | {"figure": "2", "test": "log-rank"}):
        made = run(output, **changed)
        frame = made.to_frame()
        assert frame.loc[frame["versus"] != "", "text"].eq("NE").all()
        assert "An arm has no subjects" in " ".join(made["t"].footnotes)


DOTS = {"type": "terms", "events": "ae", "terms": {"SOC": "Class", "PT": "Term"}}


@pytest.mark.parametrize(
    ("output", "pages"),
    [
        (EVENTS | {"by": "SEX", "pairs": [["High", "Low"], ["High", "Placebo"]], "test": "log-rank"}, 2),
        (REPEATED, 1),
        (TITRES | {"endpoint": "all", "by": ["PARAM", "AVISIT"]}, 2),
        (DOTS | {"compare": {"measure": "risk_difference", "method": "mn"}}, 1),
        ({"type": "subgroups", "endpoint": "time", "variables": ["SEX"], "compare": COX}, 1),
    ],
    ids=lambda each: each["type"] if isinstance(each, dict) else "",
)
def test_a_figure_stands_alone_on_the_page_in_type_of_8_points(output, pages):
    from matplotlib.text import Text

    (figure,) = run(output | {"table": False})._document.outputs
    assert isinstance(figure, Figure)
    drawn = 0
    for plot, _ in drawings(figure, "letter"):
        drawn += 1
        texts = [text for text in plot.findobj(Text) if text.get_text()]
        assert min(text.get_fontsize() for text in texts) >= 8
        assert plot.get_figwidth() <= 9
        assert max(text.get_window_extent().x1 for text in plot.texts or texts[:1]) <= plot.bbox.x1 + 1
    assert drawn == pages


def test_a_curve_is_drawn_from_its_stored_points():
    (figure,) = run(EVENTS | {"table": False, "ticks": 5})._document.outputs
    plot, low = next(drawings(figure, "letter")).plot, weeks().query("ARM == 'Low'")
    curve, marks = (plot.findobj(lambda each, gid=gid: each.get_gid() == gid)[1] for gid in ("curve", "censored"))
    heights = fourfold.survival_probability(low, at=curve.get_xdata(), method="log-log", **TIMES).estimate
    assert curve.get_ydata() == pytest.approx(100 * heights)
    assert list(marks.get_xdata()) == sorted(set(low.query("CNSR > 0")["T"]))
    at_risk = [text.get_text() for text in plot.texts if text.get_gid() == "at-risk"]
    assert at_risk[3:6] == [str((low["T"] >= tick).sum()) for tick in (0, 5, 10)]


def text(made):
    return " ".join(" ".join(map(str, made.values())).split())


def test_footnotes_name_the_visits_of_each_model_where_they_differ():
    adlb = data()["adlb"]
    *earlier, before, final = adlb.sort_values("AVISITN")["AVISIT"].unique()
    short = adlb[(adlb["PARAM"] != "Sodium") | (adlb["AVISIT"] != final)]
    keys = {"endpoint": "all", "compare": MMRM | {"covariance": "cs"}}
    subgroups = keys | {"type": "subgroups", "variables": ["SEX"]}
    assert f'"{before}" in "Sodium"' in text(run(subgroups | {"by": "PARAM"}, adlb=short))
    for layout in ({"by": "PARAM"}, {"across": ["PARAM", "arm"]}):
        averaged = text(run(REPEATED | keys | layout, adlb=short)).partition("equal weight to")[2]
        assert f'{earlier[-1]} and {before} in "Sodium"' in averaged
    sizes = run(subgroups | {"across": ["PARAM", "arm"]}, adlb=short).to_frame().query("statistic == 'n'")
    assert set(sizes.loc[sizes["arm"].str.contains("Sodium"), "value"]) == {0}  # described where it is compared


def test_a_sensitivity_row_says_its_own_visit_and_record():
    before = sodium().sort_values("AVISITN")["AVISIT"].unique()[-2]
    plan = study(REPEATED)
    early = ENDPOINTS["visits"] | {"where": f"PARAM = 'Sodium' and AVISITN < {sodium()['AVISITN'].max()}"}
    rows = {"Early": {"endpoint": "early"}, "Last": {"endpoint": "last", "method": "ancova"}}
    varied = {"type": "sensitivity", "number": "2", "title": "Varied", "of": next(iter(plan["outputs"])), "rows": rows}
    plan |= {"endpoints": ENDPOINTS | {"early": early}, "outputs": plan["outputs"] | {"varied": varied}}
    printed = text(fourfold.report(plan, data=data(), only="varied"))
    assert f'at "{before}", the last visit. Last:' in printed
    assert "the last record by AVISITN is taken" in printed


def test_a_trend_names_only_the_doses_of_its_columns():
    made = run(CONTINUOUS | {"dose": [0, 54, 81], "columns": [ARMS[0], ARMS[2]]})
    assert "the doses 0 and 81 in" in text(made)


@pytest.mark.parametrize(
    ("endpoint", "compare", "method", "keys", "words"),
    [
        ("last", ANCOVA | {"factors": ["STUDY", "SEX"]}, "ancova", {"covariates": "AGE", "factors": "STUDY"}, "adjust"),
        ("last", RATIO, "ancova", {}, "fitted to logarithms"),
        ("time", COX | {"strata": ["SEX", "STUDY"]}, "wald", {"strata": ["SEX", "STUDY"]}, "adjustments"),
        ("time", COX | {"covariates": "AGE"}, "likelihood-ratio", {"covariates": "AGE"}, "Cox model of the two arms"),
    ],
)
def test_a_subgroup_interaction_is_of_each_pair_with_its_terms(endpoint, compare, method, keys, words):
    made = run(
        {"type": "subgroups", "endpoint": endpoint, "variables": ["SEX"], "compare": compare, "interaction": method}
    )
    if endpoint == "time":
        function, frame, keys = fourfold.hazard_interaction_test, weeks(), keys | TIMES | {"ties": "efron"}
    else:
        function, frame, keys = fourfold.mean_interaction_test, last(), keys | {"outcome": "AVAL"}
        frame = frame.assign(AVAL=np.log(frame["AVAL"])) if compare is RATIO else frame
    pairs = (frame[frame["ARM"].isin([ARMS[0], arm])] for arm in ARMS[1:])
    expected = [function(each, arm="ARM", subgroup="SEX", method=method, **keys).p_value for each in pairs]
    assert values(made, "", "p_value") == pytest.approx(expected)
    assert words in text(made).partition("Interaction: ")[2].partition(".")[0]


@pytest.mark.parametrize(
    ("endpoint", "compare"), [("visits", MMRM), ("time", {"measure": "survival_difference", "method": "wald", "at": 4})]
)
def test_a_comparison_without_a_test_of_interaction_refuses_the_key(endpoint, compare):
    with pytest.raises(fourfold.InputError, match="no test of interaction for the method"):
        run(
            {"type": "subgroups", "endpoint": endpoint, "variables": ["SEX"], "compare": compare, "interaction": "wald"}
        )


def test_a_model_note_is_claimed_only_for_the_rows_and_arms_that_have_it():
    adsl = data()["adsl"]
    lacking = adsl.query("ARM == @ARMS[1] and SEX == 'F'").index[0]
    output = {"type": "subgroups", "endpoint": "time", "variables": ["SEX"], "interaction": "wald"}
    made = run(output | {"compare": COX | {"covariates": "AGE"}}, adsl=adsl.assign(AGE=adsl["AGE"].drop(lacking)))
    assert 'In "Overall" and "Sex: F": The model leaves out 1 subject' in text(made)
    assert f'For {ARMS[1]} in "Sex": The model leaves out 1 subject' in text(made)
