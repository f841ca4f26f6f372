"""A testing procedure over other outputs' p-values, against SciPy and figures worked by hand."""

import json

import pandas as pd
import pytest
from scipy import stats
from support.tiny import STUDY

import fourfold
from fourfold._resources import bundled
from fourfold._yaml import read_yaml

SIZE = 40
RESPONDERS = {1: {"P": 10, "L": 4, "H": 24}, 2: {"P": 8, "L": 17, "H": 26}}  # by visit. L does harm at the first
COMMON = {"number": "1", "title": "Title", "population": "all"}
COMPARE = {"measure": "risk_difference", "method": "mn", "test": "chi-square"}
VISITS = COMMON | {"type": "responder", "endpoint": "e", "by": "VISIT", "interval": "wilson", "compare": COMPARE}


def data():
    subjects = [(f"{arm}{i}", arm, i) for arm in "PLH" for i in range(SIZE)]
    records = [
        (subject, visit, int(i < counts[arm]), "Skin", f"Rash{visit}")
        for subject, arm, i in subjects
        for visit, counts in RESPONDERS.items()
    ]
    adeff = pd.DataFrame(records, columns=["USUBJID", "VISIT", "AVAL", "SOC", "PT"])
    return {"adsl": pd.DataFrame(subjects, columns=["USUBJID", "ARM", "AGE"]), "adeff": adeff}


def study(hypotheses, tested=VISITS, **keys):
    named = {f"H{i}": {"output": "tested", "better": "higher"} | each for i, each in enumerate(hypotheses, start=1)}
    procedure = {"type": "multiplicity", "number": "9", "method": "fixed-sequence", "alpha": 0.05, "sides": 2}
    return STUDY | {
        "arms": {"P": "Placebo", "L": "Low", "H": "High"},
        "endpoints": {"e": {"label": "Response", "data": "adeff", "response": "AVAL = 1", "missing": "error"}},
        "outputs": {"m": COMMON | procedure | keys | {"hypotheses": named}, "tested": tested},
    }


def run(*arguments, **keys):
    made = fourfold.report(study(*arguments, **keys), data=data())
    values = made.to_frame().query("output == 'm'").groupby("statistic")["value"].agg(list)
    return values, {name: " ".join(str(table).split()) for name, table in made.items()}


def table(arm, visit):
    return [[RESPONDERS[visit][each], SIZE - RESPONDERS[visit][each]] for each in (arm, "P")]


def chi_square(arm, visit):
    return stats.chi2_contingency(table(arm, visit), correction=False).pvalue


H2, L2, H1, L1 = ({"arm": arm, "row": visit} for visit in (2, 1) for arm in "HL")


def test_a_fixed_sequence_carries_the_greatest_p_value_on():
    values, _ = run([H2, L2, H1])
    raw = [chi_square("H", 2), chi_square("L", 2), chi_square("H", 1)]
    assert values["raw_p"] == pytest.approx(raw)
    assert values["adjusted_p"] == pytest.approx([raw[0], raw[1], raw[1]])
    assert (values["estimate"], values["decision"]) == (pytest.approx([45, 22.5, 35]), [1, 1, 1])


@pytest.mark.parametrize(("sides", "raw"), [(2, chi_square("H", 2)), (1, 1 - chi_square("H", 2) / 2)])
def test_an_effect_in_the_wrong_direction_is_no_success_and_stops_the_sequence(sides, raw):
    values, text = run([H2 | {"better": "lower"}, H1], sides=sides)
    assert values["raw_p"][0] == pytest.approx(raw)
    assert (values["adjusted_p"], values["decision"]) == ([1, 1], [0, 0])
    assert "The estimate of H1 is not on the better side" in text["m"]


def test_a_graph_passes_alpha_on():
    graph = [H2 | {"weight": 0.5, "passes": {"H3": 1}}, L1 | {"weight": 0.5}, L2 | {"weight": 0}]
    values, _ = run(graph, method="graphical", sides=1, alpha=0.025)
    assert values["adjusted_p"] == pytest.approx([chi_square("H", 2), 1, chi_square("L", 2)])
    assert values["decision"] == [1, 0, 0]


TERMS = COMMON | {"type": "terms", "data": "adeff", "where": "AVAL = 1", "terms": {"SOC": "Class", "PT": "Term"}}
TERMS |= {"compare": {"measure": "risk_ratio", "method": "mn"}, "test": {"method": "fisher", "pairs": True}}


@pytest.mark.parametrize(
    ("tested", "row"), [(VISITS | {"compare": COMPARE | {"test": "fisher"}}, 1), (TERMS, ["Skin", "Rash1"])]
)
def test_fishers_one_sided_p_value_is_its_own_tail(tested, row):
    values, _ = run([{"arm": "Low", "row": row, "better": "lower"}], tested, sides=1)
    assert values["raw_p"] == pytest.approx([stats.fisher_exact(table("L", 1), "less").pvalue])


def test_a_class_row_has_its_own_estimate_and_not_a_terms():
    values, _ = run([{"arm": "L", "row": "Skin"}, {"arm": "L", "row": "Rash1"}], TERMS)
    assert values["estimate"] == pytest.approx([17 / 10, 4 / 10])


def test_non_inferiority_is_judged_at_its_margin():
    tested = VISITS | {"compare": COMPARE | {"margin": -0.4, "better": "higher"}}
    values, _ = run([L1 | {"test": "non-inferiority"}, L1 | {"test": "superiority"}], tested)
    p = fourfold.risk_difference(4, SIZE, 10, SIZE, method="mn", null=-0.4).p_greater
    assert (values["adjusted_p"], values["decision"]) == (pytest.approx([2 * p, 1]), [1, 0])


def test_equivalence_and_a_test_of_all_arms_have_no_direction():
    tested = VISITS | {"compare": {"measure": "risk_difference", "method": "mn", "equivalence": [-0.4, 0.4]}}
    values, _ = run([L1 | {"better": "either"}], tested, sides=1)
    assert values["raw_p"] == pytest.approx([fourfold.risk_difference(4, 40, 10, 40, method="mn", null=-0.4).p_greater])
    counts = COMMON | {"type": "counts", "rows": {"Young": "AGE < 9"}, "test": "chi-square"}
    assert run([{"better": "either"}], counts)[0]["raw_p"] == pytest.approx([1])
    with pytest.raises(fourfold.InputError, match="no one-sided p-value"):
        run([{"better": "either"}], counts, sides=1)
    with pytest.raises(fourfold.InputError, match="direction is unknown"):
        run([{}], counts)


def test_a_tested_output_says_what_is_adjusted_and_what_is_not():
    some, every = (run(hypotheses)[1]["tested"] for hypotheses in ([H2], [H2, L2, H1, L1]))
    assert "Table 9 adjusts for multiplicity the p-value of High vs Placebo, 2 (H1)." in some
    assert "the others are not adjusted" in some
    assert every.count("not adjusted") == every.count("limits that are not adjusted") == 1


@pytest.mark.filterwarnings("ignore:Also made again")
def test_only_either_output_gives_its_table_of_the_whole_run_and_qc_reads_it(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    plan, out = study([H2, L1]), tmp_path / "out"
    whole = fourfold.report(plan, data=data())
    for name in whole:
        made = fourfold.report(plan, out, data=data(), only=name)
        assert (list(made), str(made[name])) == ([name], str(whole[name]))
    assert json.loads((out / "manifest.json").read_bytes())["datasets"].keys() == {"adsl", "adeff"}
    assert '"hypotheses":["H1","H2"]' in (out / "report.html").read_text("utf-8").replace(" ", "")
    for file in ("report.rtf", "report.html", "report.xlsx"):
        assert fourfold.compare(plan, out / file, data=data()).passed
    rtf = out / "rtf" / "m.rtf"
    rtf.write_text(rtf.read_text().replace("Yes", "No"))
    assert [each.statistic for each in fourfold.compare(plan, rtf, data=data()).findings] == ["decision"]


@pytest.mark.parametrize(("only", "other"), [("tested", "m"), ("m", "tested")])
def test_only_never_leaves_a_procedure_and_its_tables_apart(tmp_path, only, other):
    plan, later = study([H2]), data()
    later["adeff"]["AVAL"] = later["adeff"].index % 3 // 2
    fourfold.report(plan, tmp_path / "out", data=data(), formats=[])
    with pytest.warns(fourfold.FourfoldWarning, match=f"Also made again.*: {other}"):
        fourfold.report(plan, tmp_path / "out", data=later, only=only, formats=[])
    fourfold.report(plan, tmp_path / "whole", data=later, formats=[])
    assert (tmp_path / "out/results.csv").read_bytes() == (tmp_path / "whole/results.csv").read_bytes()


def test_a_test_pooled_over_imputations_is_halved():
    frames = data()
    frames["adeff"] = frames["adeff"].query("VISIT == 2").iloc[3:-3]
    tested = COMMON | {"type": "responder", "endpoint": "e", "interval": "wald"}
    plan = study([{"arm": "H"}], tested | {"compare": COMPARE | {"method": "wald"}}, sides=1)
    plan["endpoints"]["e"] |= {"missing": "impute", "imputation": {"model": "logistic", "imputations": 7, "seed": 1}}
    values = fourfold.report(plan, data=frames).to_frame().query("arm != 'Low'").groupby("statistic")["value"].last()
    assert values["raw_p"] == values["p_value"] / 2


# The arm is worse for most subjects, or early on. A few extreme values, or late events, turn its estimate round.
OPPOSED = [
    ({"value": "AVAL", "decimals": 0}, {"type": "continuous"}, {"measure": "mean_difference", "method": "pooled"}, test)
    for test in ("wilcoxon", "kruskal-wallis")
] + [
    (
        {"time": "AVAL", "censored": "CNSR", "unit": "days"},
        {"type": "time-to-event", "interval": "log"},
        {"measure": "restricted_mean_difference", "method": "wald", "tau": 9000},
        "wilcoxon",
    )
]


@pytest.mark.parametrize(("endpoint", "output", "compare", "test"), OPPOSED)
@pytest.mark.parametrize("sides", [1, 2])
def test_a_rank_test_that_shows_harm_is_no_success_whatever_the_estimate(endpoint, output, compare, test, sides):
    frames = data()
    rank, arm = frames["adsl"]["AGE"], frames["adsl"]["ARM"]
    values = rank + 100 * (arm == "P") + 9000 * ((arm == "H") & (rank >= SIZE - 3))
    frames["adeff"] = frames["adsl"][["USUBJID"]].assign(AVAL=values, CNSR=0)
    tested = COMMON | output | {"endpoint": "e", "compare": compare | {"test": test}}
    plan = study([{"arm": "H"}, {"arm": "L", "better": "lower"}], tested, sides=sides, method="holm")
    plan["endpoints"] = {"e": {"label": "Value", "data": "adeff"} | endpoint}
    made = fourfold.report(plan, data=frames)
    found = made.to_frame().query("output == 'm'").groupby("statistic")["value"].agg(list)
    assert found["estimate"][0] > 0
    assert found["decision"] == [0, 1]
    assert found["raw_p"][0] > 0.999 if sides == 1 else found["raw_p"][0] < 0.001
    assert "The test of H1 points to the worse side" in " ".join(str(made["m"]).split())


@pytest.mark.parametrize(
    ("hypotheses", "keys", "message"),
    [
        ([{"arm": "H"}], {}, r"2 p-values of 'tested' fit.*row: \[1, p-value\]"),
        ([H2 | {"arm": "Hi"}], {}, "no p-value of 'tested' fits"),
        ([H2 | {"output": "testd"}], {}, "Did you mean 'tested'"),
        ([H2 | {"output": "m"}], {}, "is a testing procedure"),
        ([H2, H2], {}, "H1 and H2 name the same p-value"),
        ([H2 | {"better": "either"}], {}, "has a direction"),
        ([H2 | {"weight": 1}], {}, "does not use"),
        ([H2], {"method": "graphical"}, "Give it a `weight`"),
        ([H2 | {"weight": 0.7}, H1 | {"weight": 0.7}], {"method": "graphical"}, "graph is not sound"),
        ([H2 | {"weight": 1, "passes": {"H5": 1}}], {"method": "graphical"}, "passes to 'H5'"),
        ([H2], {"by": "VISIT"}, "belongs to the outputs that are tested"),
    ],
)
def test_mistakes_are_named(hypotheses, keys, message):
    with pytest.raises(fourfold.InputError, match=message):
        run(hypotheses, **keys)


def test_continuous_and_time_to_event_outputs_share_a_hierarchy():
    folder = bundled("validation", "study")
    plan, arm = read_yaml(folder / "endpoints.yaml").content, {"arm": "Examplimab 200 mg", "better": "lower"}
    hypotheses = {
        "H1": arm | {"output": "easi-ancova"},
        "H2": arm | {"output": "flare", "measure": "hazard_ratio"},
    }
    plan["outputs"]["m"] = study([])["outputs"]["m"] | {"population": "itt", "hypotheses": hypotheses}
    frame = fourfold.report(plan, data=folder / "data", only=["m", "easi-ancova", "flare"]).to_frame()
    own = frame.query("statistic == 'p_value' and arm == 'Examplimab 200 mg' and versus == 'Placebo'").value.tolist()
    assert frame.query("statistic == 'adjusted_p'").value.tolist() == [own[0], max(own)]
    del hypotheses["H2"]["measure"]  # lower is better for the hazard, but not for the time free of flares
    with pytest.raises(fourfold.InputError, match="could refer to any of hazard_ratio"):
        fourfold.report(plan, data=folder / "data", only="m")
