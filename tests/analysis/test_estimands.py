"""Intercurrent events, imputation and tipping points, on a random trial with three visits."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import fourfold
from fourfold.analysis import Session, load_study
from fourfold.analysis.kinds._imputed import ImputedSample
from fourfold.render.figures import drawings
from fourfold.tables import build_document

N, DAYS = 150, np.array([28, 56, 84])
IMPUTATION = {"model": "logistic", "covariates": "BASE", "factors": "SITE", "imputations": 8, "seed": 7}
ENDPOINT = {
    "label": "Response",
    "data": "adeff",
    "response": "AVAL >= 0.5",
    "visits": {"variable": "AVISITN", "values": [1, 2, 3], "planned_days": DAYS.tolist()},
    "missing": "impute",
    "imputation": IMPUTATION,
}
WALD = {"measure": "risk_difference", "method": "wald"}
RESPONDER = {"type": "responder", "population": "all", "endpoint": "e", "interval": "wald", "compare": WALD}
RESCUE = {"strategy": "composite", "data": "adcm", "day": "CMDY"}
STOPPED = {"strategy": "hypothetical", "where": "STOP < 99", "day": "STOP"}


def trial():
    rng = np.random.default_rng(11)
    arm, base = np.arange(N) % 3, rng.normal(size=N)
    adsl = pd.DataFrame({"USUBJID": [f"S{i:03}" for i in range(N)], "ARM": np.array(["P", "L", "H"])[arm]})
    adsl = adsl.assign(SITE=rng.choice(["a", "b"], N), STOP=np.where(rng.random(N) < 0.2, rng.integers(1, 90, N), 99))
    scores = (0.6 * arm + 0.5 * base + rng.normal(size=N) - 0.3)[:, None] + rng.normal(size=(N, 3))
    scores[rng.random((N, 3)) < [0.05, 0.1, 0.15]] = np.nan
    subject, visit = np.divmod(np.arange(3 * N), 3)
    adeff = pd.DataFrame({"USUBJID": adsl["USUBJID"].to_numpy()[subject], "AVISITN": visit + 1, "BASE": base[subject]})
    adeff = adeff.assign(AVAL=scores.ravel(), ADY=DAYS[visit] + rng.integers(-9, 10, 3 * N), PARAMCD="A")
    adeff["AVISIT"] = "Month " + adeff["AVISITN"].astype(str)
    adcm = pd.DataFrame({"USUBJID": rng.choice(adsl["USUBJID"], 30), "CMDY": rng.integers(1, 100, 30)})
    return {"adsl": adsl, "adeff": adeff, "adcm": adcm}


def study(output=None, **endpoint):
    output = output or {}
    outputs = {"primary": RESPONDER, "t": output if "of" in output else RESPONDER | output}
    return {
        "version": 1,
        "study": "TRIAL",
        "data": {name: f"{name}.csv" for name in ("adsl", "adeff", "adcm")},
        "arms": ["P", "L", "H"],
        "control": "P",
        "populations": {"all": {"label": "All", "where": "all", "arm": "ARM"}},
        "variables": {"SITE": {"label": "Site"}},
        "endpoints": {"e": {key: value for key, value in (ENDPOINT | endpoint).items() if value is not None}},
        "outputs": {name: {"number": name, "title": "Title", **keys} for name, keys in outputs.items()},
    }


def run(output=None, data=None, **endpoint):
    return Session(load_study(study(output, **endpoint)), trial() | (data or {})).run(["t"])


def values(results, statistic, **where):
    chosen = (row for row in results.rows if all(getattr(row, key) == each for key, each in where.items()))
    return [row.value for row in chosen if row.statistic == statistic]


@pytest.fixture
def completed(monkeypatch):
    """Each sample's completed trials, as data frames."""
    found, start = [], ImputedSample.__init__

    def record(self, *arguments, **keys):
        start(self, *arguments, **keys)
        data = trial()["adsl"].assign(BASE=trial()["adeff"]["BASE"].to_numpy()[::3]).iloc[self.subjects.subjects]
        found.append([data.assign(Y=y.astype(int)) for y in self.completed])

    monkeypatch.setattr(ImputedSample, "__init__", record)
    return found


def two_by_two(data, arm, strata=False):
    cells = data.groupby(["ARM", "SITE"] if strata else "ARM")["Y"].agg(["sum", "size"])
    return [np.asarray(cells.loc[each, what]) for each in (arm, "P") for what in ("sum", "size")]


@pytest.mark.parametrize("actual_day", [None, "ADY"])
@pytest.mark.parametrize("strategy", ["composite", "hypothetical", "while-on-treatment", "treatment-policy"])
def test_each_strategy_against_a_loop_over_the_subjects(strategy, actual_day):
    data, visits = trial(), ENDPOINT["visits"] | ({"actual_day": actual_day} if actual_day else {})
    events = {"Stopped": STOPPED | {"strategy": strategy}, "Rescue": RESCUE}
    results = run({"by": "AVISIT", "total": True}, visits=visits, intercurrent=events, missing="exclude")
    for visit in range(3):
        outcomes, rescued = [], 0
        for subject in data["adsl"].itertuples():
            own = data["adeff"][data["adeff"]["USUBJID"] == subject.USUBJID]
            days, scores = own["ADY"].to_numpy() if actual_day else DAYS, own["AVAL"].to_numpy()
            has_stopped = min(99, days[visit]) > subject.STOP
            score = scores[visit]
            if has_stopped and strategy != "treatment-policy":
                before = [np.nan, *scores[(days <= subject.STOP) & ~np.isnan(scores)]]
                score = {"composite": 0, "hypothetical": np.nan, "while-on-treatment": before[-1]}[strategy]
            if (data["adcm"].query("USUBJID == @subject.USUBJID")["CMDY"] < days[visit]).any():
                score, rescued = 0, rescued + 1
            outcomes.append(score)
        at = {"group": f"Month {visit + 1}", "arm": "Total"}
        assert values(results, "n", row="Missing outcome", **at) == [np.isnan(outcomes).sum()]
        assert values(results, "n", row="Response, n (%)", **at) == [(np.array(outcomes) >= 0.5).sum()]
        assert strategy == "composite" or values(results, "n", row="Rescue (composite)", **at) == [rescued]


def test_a_flag_on_the_endpoints_own_records_affects_that_visit_and_the_later_ones():
    adeff = trial()["adeff"]
    flagged = {"adeff": adeff.assign(ICEFL=np.where(adeff["AVISITN"] == 2, "Y", "N"))}
    event = {"strategy": "composite", "data": "adeff", "where": "ICEFL = 'Y'", "visit": "AVISITN"}
    results = run({"by": "AVISITN", "missing": "exclude"}, flagged, intercurrent={"All": event})
    assert values(results, "n", row="All (composite)", arm="P") == [0, 50, 50]
    assert values(results, "n", row="Response, n (%)", arm="H")[1:] == [0, 0]


@pytest.mark.parametrize(
    ("compare", "function"),
    [
        (WALD, "risk_difference"),
        ({"measure": "risk_ratio", "method": "wald"}, "risk_ratio"),
        ({"measure": "odds_ratio", "method": "mh", "strata": ["SITE"]}, "common_odds_ratio"),
        ({"measure": "risk_difference", "method": "mh-sato", "strata": ["SITE"]}, "common_risk_difference"),
        ({"measure": "risk_difference", "method": "ye", "covariates": "BASE"}, "marginal_risk_difference"),
        ({"measure": "odds_ratio", "method": "wald", "covariates": "BASE"}, "adjusted_odds_ratio"),
    ],
)
def test_pooling_is_rubins_rules_on_the_public_functions_results(compare, function, completed):
    results = run({"compare": compare | {"test": compare["method"]}})
    forth, back, scale = (np.log, np.exp, 1) if "ratio" in function else (np.asarray, np.asarray, 100)
    each = []
    for data in completed[0]:
        if "covariates" in compare:
            model = {"outcome": "Y", "arm": "ARM", "control": "P", "covariates": ["BASE"]}
            found = getattr(fourfold, function)(data, method=compare["method"], **model)
        else:
            found = getattr(fourfold, function)(*two_by_two(data, "H", "strata" in compare), method=compare["method"])
        each.append(forth([np.ravel(found.estimate)[0], np.ravel(found.upper)[0]]))
    estimates, uppers = np.transpose(each)
    pooled = fourfold.pool_imputations(estimates, (uppers - estimates) / stats.norm.ppf(0.975), method="rubin")
    found = [values(results, name, arm="H", versus="P")[0] for name in ("estimate", "lower", "upper", "p_value")]
    assert found == pytest.approx([*scale * back([pooled.estimate, pooled.lower, pooled.upper]), pooled.p_value])


def test_the_rate_and_the_cmh_test_are_pooled(completed):
    results = run({"compare": WALD | {"method": "mh-sato", "strata": ["SITE"], "test": "cmh"}})
    rates = np.array([data.query("ARM == 'L'")["Y"].mean() for data in completed[0]])
    pooled = fourfold.pool_imputations(rates, np.sqrt(rates * (1 - rates) / 50), method="rubin")
    assert values(results, "pct", arm="L") == pytest.approx([100 * rates.mean()])
    assert values(results, "lower", arm="L", versus="") == pytest.approx([100 * pooled.lower])
    tests = [fourfold.common_association_test(*two_by_two(data, "L", True), method="cmh") for data in completed[0]]
    z = (np.cbrt([each.statistic for each in tests]) - 7 / 9) / np.sqrt(2 / 9)
    expected = fourfold.pool_imputations(z, np.ones(8), method="rubin").p_greater
    assert values(results, "p_value", arm="L") == pytest.approx([expected])


def test_a_subgroup_is_cut_from_the_whole_trials_imputations(completed):
    subgroups = {"type": "subgroups", "variables": ["SITE"], "interaction": "wald"}
    keys = study(subgroups)
    del keys["outputs"]["t"]["interval"]
    results = Session(load_study(keys), trial()).run(["t"])
    differences = [data.query("SITE == 'b'").groupby("ARM")["Y"].mean() for data in completed[0]]
    expected = pytest.approx([100 * np.mean([each["H"] - each["P"] for each in differences])])
    assert values(results, "estimate", row="b", arm="H") == expected
    assert values(run({"by": "SITE"}), "estimate", group="b", arm="H") == expected
    assert all(0 < p < 1 for p in values(results, "p_value"))


def test_a_visit_has_one_result_however_it_is_chosen():
    by_visit = values(run({"by": "AVISITN"}), "estimate", arm="H")
    assert len(set(by_visit)) == 3
    assert values(run(), "estimate", arm="H") == by_visit[2:]
    assert values(run({"where": "AVISIT = 'Month 2'"}), "estimate", arm="H") == by_visit[1:2]
    assert values(run({"across": ["arm", "AVISITN"]}), "estimate")[1::2] == pytest.approx(by_visit)
    assert values(run({"columns": ["P", "H"]}), "estimate") == by_visit[2:]


def test_each_parameter_is_imputed_from_its_own_records():
    adeff = trial()["adeff"]
    both = {"adeff": pd.concat([adeff.assign(PARAMCD="B", AVAL=-adeff["AVAL"]), adeff])}
    assert values(run({"by": "PARAMCD"}, both), "estimate", group="A") == values(run(), "estimate")


def test_the_order_of_the_records_changes_nothing():
    shuffled = {name: data.sample(frac=1, random_state=1) for name, data in trial().items()}
    assert values(run(data=shuffled), "lower") == values(run(), "lower")


@pytest.mark.parametrize("model", ["logistic", "linear"])
def test_a_huge_delta_is_non_responder_imputation_and_spares_a_composite_event(model):
    def responders(rule):
        return values(run({"missing": rule}, intercurrent={"Rescue": RESCUE}), "n", row="Response, n (%)")

    shifted = responders({"model": model, "delta": {"L": -99, "H": 99}})
    assert shifted == [responders({"model": model})[0], responders("non-responder")[1], responders("responder")[2]]


def test_a_row_adds_its_changes_to_those_of_the_table():
    rows = {"Row": {"missing": {"delta": {"H": -1}}}}
    varied = run({"type": "sensitivity", "of": "primary", "missing": {"assume": "copy-reference"}, "rows": rows})
    alone = run({"missing": {"assume": "copy-reference", "delta": {"H": -1}}})
    assert values(varied, "estimate") == values(alone, "estimate")


def test_a_predictor_that_cannot_be_estimated_is_warned_of_once():
    with pytest.warns(fourfold.FourfoldWarning, match="visits 1, 2, 3 leaves out STOP") as caught:
        run({"missing": {"covariates": "STOP"}}, {"adsl": trial()["adsl"].assign(STOP=1)})
    assert len(caught) == 1


def test_imputing_reports_its_progress():
    steps = []
    Session(load_study(study()), trial()).run(["t"], lambda step, done, total: steps.append(step))
    assert "Computing t: imputing, 100%" in steps


@pytest.mark.parametrize(
    ("output", "endpoint", "message"),
    [
        ({"interval": "wilson"}, {}, "`interval: wilson` cannot be pooled.*Choose one of: wald"),
        ({"compare": WALD | {"method": "mn", "strata": ["SITE"]}}, {}, "one of: mh-sato, mh-independent, ge"),
        ({"compare": WALD | {"test": "fisher"}}, {}, "`test: fisher` cannot be pooled.*chi-square"),
        ({"type": "sensitivity", "of": "primary", "rows": {"R": {"method": "newcombe"}}}, {}, "cannot be pooled"),
        ({"missing": "impute"}, {"imputation": None, "missing": "exclude"}, "Give it an `imputation`"),
        ({"missing": {"delta": {"X": 1}}}, {}, "'X' is not one of the values in `arms`"),
        ({}, {"visits": None, "intercurrent": {"Stopped": STOPPED}}, "needs `visits` with their `planned_days`"),
        ({}, {"visits": {"variable": "AVISITN", "values": [3, 1]}}, "must rise"),
        ({"type": "tipping-point", "of": "primary", "deltas": {"arm": [0, 2, 1]}}, {}, "must rise or fall"),
        ({"type": "tipping-point", "of": "primary", "against": "margin"}, {}, "needs one `margin`"),
    ],
)
def test_refused_before_any_data_is_read(output, endpoint, message):
    with pytest.raises(fourfold.InputError, match=message):
        load_study(study(output, **endpoint))


@pytest.mark.parametrize(
    ("output", "endpoint", "message"),
    [
        ({}, {"where": "AVISITN = 3"}, "no record is at the visit 1"),
        ({}, {"visits": {"variable": "AVISITN", "values": [1, 2]}}, "not in the `values` of `visits`"),
        ({"where": "AVISITN = 2 and PARAMCD = 'A'"}, {}, "separate filters"),
        ({"missing": {"covariates": "ADY"}}, {}, "ADY differs between the records"),
        ({"missing": {"model": "linear"}}, {"response": "AVAL > 0 and BASE > 0"}, "must name one variable"),
        ({}, {"where": "not (ARM = 'H' and AVISITN = 3)"}, "visit 3 cannot be imputed, since an arm has no observed"),
    ],
)
def test_refused_on_seeing_the_data(output, endpoint, message):
    with pytest.raises(fourfold.InputError, match=message):
        run(output, **endpoint)


def test_a_subject_with_only_a_baseline_record_is_imputed_and_adjusted_for_its_base():
    adsl, adeff = trial()["adsl"], trial()["adeff"]
    baseline = adeff[adeff.AVISITN == 1].assign(AVISITN=0)
    adeff = pd.concat([baseline, adeff[adeff.USUBJID > "S004"], baseline.assign(PARAMCD="B", BASE=99)])
    in_adsl = {"adsl": adsl.merge(baseline[["USUBJID", "BASE"]]), "adeff": adeff.drop(columns="BASE")}
    output = {"compare": WALD | {"method": "ge", "covariates": "BASE"}}
    found, expected = (
        values(run(output, data, where="PARAMCD = 'A' and AVISITN > 0"), "estimate")
        for data in ({"adeff": adeff}, in_adsl)
    )
    assert found == expected != []


@pytest.mark.parametrize(("better", "margin"), [(None, None), ("higher", -0.1), ("lower", 0.6)])
def test_every_cell_of_the_exhaustive_grid(better, margin):
    keys = study({"type": "tipping-point", "of": "primary"}, missing="non-responder", intercurrent={"Rescue": RESCUE})
    planned = {"better": better, "margin": margin} if margin else {"test": "cmh"}
    keys["outputs"]["primary"]["compare"] = WALD | {"method": "mn", "strata": ["SITE"], **planned}
    results = Session(load_study(keys), trial()).run()
    (x2, _, x1), (k2, _, k1) = (values(results, "n", row=row) for row in ("Response, n (%)", "Missing outcome"))
    x1, x2 = np.meshgrid(x1 + np.arange(k1 + 1), x2 + np.arange(k2 + 1))
    if margin:
        tested = fourfold.risk_difference(x1, 50, x2, 50, method="mn", null=margin)
        significant = (tested.p_greater if better == "higher" else tested.p_less) < 0.025
    else:
        significant = fourfold.association_test(x1, 50, x2, 50, method="n-1").p_value < 0.05
    assert np.abs(values(results, "conclusion", arm="H")).tolist() == significant.ravel().tolist()
    edges = [np.flatnonzero(row)[-1 if better == "lower" else 0] if row.any() else np.nan for row in significant]
    np.testing.assert_array_equal(values(results, "tipping_point", arm="H"), edges)


def test_a_cell_of_the_delta_grid_is_the_analysis_with_those_deltas():
    grid = run({"type": "tipping-point", "of": "primary", "deltas": {"arm": [0, -2], "control": [0, 1]}})
    alone = run({"missing": {"delta": {"P": 1, "L": -2, "H": -2}}, "compare": WALD | {"test": "wald"}})
    for statistic in ("estimate", "lower", "p_value", "mc_error"):
        assert values(grid, statistic, arm="L")[-1] == values(alone, statistic, arm="L", versus="P")[0]


def test_the_heat_map_has_a_page_for_each_arm_with_legible_type_inside_it():
    results = run(
        {"type": "tipping-point", "of": "primary", "deltas": {"arm": [0, -9], "control": [0, 9]}, "figure": 2}
    )
    table, figure = build_document(results).outputs
    pages = [drawing.plot for drawing in drawings(figure, "letter")]
    assert [page.axes[0].get_title() for page in pages] == ["L vs P", "H vs P"]
    printed = {text.get_text() for text in pages[0].axes[0].texts}
    assert printed == {row.text for row in table.results() if row.statistic == "p_value" and row.arm == "L"}
    for page in pages:
        assert min(text.get_size() for text in page.findobj(lambda each: hasattr(each, "get_fontsize"))) >= 8
        drawn, (width, height) = page.get_tightbbox(), page.get_size_inches()
        assert min(drawn.x0, drawn.y0, width - drawn.x1, height - drawn.y1) >= 0


def test_our_own_rtf_passes_qc_and_a_second_run_gives_the_same_bytes(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1767225600")
    keys = study({"by": "AVISIT"}, intercurrent={"Stopped": STOPPED, "Rescue": RESCUE})
    rows = {
        "Shifted": {"missing": {"delta": {"H": -1}}, "test": "chi-square"},
        "Failures": {"missing": "non-responder"},
    }
    for name, output in {
        "varied": {"type": "sensitivity", "rows": rows},
        "every": {"type": "tipping-point"},
        "deltas": {"type": "tipping-point", "deltas": {"arm": [0, -2], "control": [0, 3]}},
    }.items():
        keys["outputs"][name] = {"number": str(len(keys["outputs"])), "title": name, "of": "primary", **output}
    keys["outputs"]["primary"]["number"], keys["outputs"]["t"]["number"] = "8", "9"
    for folder in ("first", "second"):
        fourfold.report(keys, tmp_path / folder, data=trial())
    assert (tmp_path / "first/SHA256SUMS").read_bytes() == (tmp_path / "second/SHA256SUMS").read_bytes()
    checked = fourfold.compare(keys, tmp_path / "first/rtf", data=trial())
    assert checked.passed and not checked.unchecked and checked.compared == checked.total, str(checked)


def test_a_count_that_subgroups_happen_to_share_is_not_given_as_the_tables():
    one_in_each_site = trial()["adsl"].groupby("SITE").head(1)[["USUBJID"]].assign(CMDY=1)
    keys = {"data": {"adcm": one_in_each_site}, "missing": "non-responder", "intercurrent": {"Rescue": RESCUE}}
    for by, expected in (("SITE", None), ("AVISITN", 2)):
        (endpoint,) = run({"by": by}, **keys).run.outputs[0].settings.endpoints
        assert endpoint.intercurrent[0].subjects == expected
