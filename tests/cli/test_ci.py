import csv
import io
import json

import pytest
from click.testing import CliRunner

import fourfold.stats
from fourfold.cli import main

FUNCTIONS = list(dict.fromkeys(method.function for method in fourfold.stats.methods()))


def run(line, *more):
    return CliRunner().invoke(main, ["ci", *line.split(), *map(str, more)], catch_exceptions=False)


def results(line):
    document = json.loads(run(f"{line} --format json").stdout, parse_constant=pytest.fail)
    assert document["version"] == 1
    return {record["method"]: record for record in document["results"]}


def counts_for(function):
    if function.startswith("paired"):
        return "20 12 2 16", (20, 12, 2, 16)
    groups = 1 if function in ("proportion", "rate", "common_proportion") else 2
    if function.startswith(("common", "clustered", "homogeneity")):
        words, counts = ["6/17,9/12", "5/15,2/16"], ([6, 9], [17, 12], [5, 2], [15, 16])
    else:
        words, counts = ["6/17", "2/15"], (6, 17, 2, 15)
    return " ".join(words[:groups]), counts[: 2 * groups]


@pytest.mark.parametrize("function", FUNCTIONS)
def test_every_method_of_every_function_is_reached(function):
    words, counts = counts_for(function)
    records = results(f"{function.replace('_', '-')} {words}")
    assert list(records) == [method.name for method in fourfold.methods(function)]
    field = "p_value" if function.endswith("_test") else "upper"
    for name, record in records.items():
        assert float(record[field]) == getattr(getattr(fourfold, function)(*counts, method=name), field)


def test_text_sets_the_chosen_methods_side_by_side():
    lines = run(
        "risk-difference 56/70 48/80 --method newcombe --method mn --null -0.10 --level 0.9"
    ).stdout.splitlines()
    mn = fourfold.risk_difference(56, 70, 48, 80, method="mn", null=-0.1, level=0.9)
    assert lines[0] == "risk-difference 56/70 48/80: 90% two-sided limits, tested at -0.1"
    assert [line.split()[0] for line in lines[2:]] == ["method", "newcombe", "mn"]
    assert dict(zip(lines[2].split(), lines[4].split(), strict=True))["p_greater"] == f"{mn.p_greater:.6g}"
    assert len(lines[3].split()) == 4


def test_an_option_goes_to_the_methods_that_use_it():
    records = results("common-risk-difference 16/27,12/28 5/25,7/26 --weighting 3,1")
    assert (records["mn"]["weighting"], records["mn"]["weights"]) == ("3,1", [0.75, 0.25])
    assert records["mh-sato"]["weighting"] is None
    exact = fourfold.risk_ratio(11, 13, 2, 7, method="agresti-min", gamma=1e-6)
    assert results("risk-ratio 11/13 2/7 --gamma 1e-6")["agresti-min"]["upper"] == exact.upper
    assert "santner-snell: gamma=1e-06" in run("risk-ratio 11/13 2/7 --gamma 1e-6").stdout


def test_support_chooses_the_likelihood_interval():
    (record,) = results("rate-ratio 26/204.5 10/205 --support 8").values()
    assert record["lower"] == fourfold.rate_ratio(26, 204.5, 10, 205, method="likelihood-ratio", support=8).lower


def test_a_method_that_refuses_does_not_stop_the_rest():
    outcome = run("risk-ratio 8/18198 162/18325")
    assert outcome.exit_code == 0
    assert "agresti-min, chan-zhang, santner-snell: The exact unconditional methods take at most" in outcome.stdout
    assert results("risk-ratio 8/18198 162/18325")["mn"]["upper"] < 0.1


def test_undefined_and_infinite_values_survive_json_and_csv():
    line = "risk-ratio 3/9 0/9 --method wald --method mn"
    rows = {row["method"]: row for row in csv.DictReader(io.StringIO(run(f"{line} --format csv").stdout))}
    for records in (rows, results(line)):
        assert (records["wald"]["upper"], records["mn"]["upper"]) == ("NaN", "Inf")
        assert "count of 0" in records["wald"]["reason"]
        assert float(records["mn"]["lower"]) == fourfold.risk_ratio(3, 9, 0, 9, method="mn").lower


def test_out_writes_a_report_table_in_each_format(tmp_path):
    paths = [tmp_path / f"table.{suffix}" for suffix in ("html", "xlsx", "rtf")]
    outs = [word for path in paths for word in ("--out", path)]
    outcome = run(
        "risk-difference 56/70 48/80 --method mn --number 14.2.9 --format json", "--title", "Cure <day 28>", *outs
    )
    assert json.loads(outcome.stdout)["results"][0]["method"] == "mn"
    html = paths[0].read_text("utf-8")
    assert all(text in html for text in ("14.2.9", "Cure &lt;day 28&gt;", "5.3", "33.8"))
    assert paths[1].read_bytes().startswith(b"PK")
    assert paths[2].read_bytes().startswith(rb"{\rtf")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("risk-diference 1/2 1/2", "Choose one of: risk-difference"),
        ("risk-difference 56/70", "takes X1/N1 X2/N2, such as 56/70 48/80"),
        ("risk-difference 56 70 48 80", "takes X1/N1 X2/N2"),
        ("risk-difference 1,056/2,070 48/80", "takes X1/N1 X2/N2"),
        ("risk-difference 5/7,3/9 4/8,2/9", "takes X1/N1 X2/N2"),
        ("common-risk-ratio 5/7, 3/9 4/8, 2/9", "with no space in a group"),
        ("common-risk-ratio 5/7,3/9 4/8", "matching lengths"),
        ("paired-risk-ratio 5/7 4/8", "BOTH ONLY1 ONLY2 NEITHER"),
        ("risk-difference 70/56 48/80", "x1 cannot exceed n1"),
        ("proportion 0.35/40", "whole number"),
        ("proportion 3/40 --level 95", "Write 0.95"),
        ("proportion 3/40 --method wilsn", "Choose one of: wilson"),
        ("proportion 3/40 --method wald --null 0.1", "has no test"),
        ("proportion 3/40 --gamma 0.001", "--gamma does not apply to proportion"),
        ("association-test 3/9 4/8 --level 0.9", "--level does not apply"),
        ("risk-difference 3/9 4/8 --null -10", "between -1 and 1"),
        ("risk-difference 3/9000 4/8 --method mn --method chan-zhang", "at most 2,500"),
        ("risk-ratio 3/9 4/8 --support 8 --level 0.9", "Pass one of the two"),
        ("common-risk-ratio 5/7,3/9 4/8,2/9 --weighting mhh", "mhh"),
        ("common-risk-ratio 5/7,3/9 4/8,2/9 --weighting 1,x", "--weighting"),
        ("proportion 3/40 --title Response", "Add --out"),
        ("proportion 3/40 --out table.odt", ".rtf"),
    ],
)
def test_bad_input_exits_with_2_and_says_how_to_mend_it(line, message):
    outcome = run(line)
    assert (outcome.exit_code, outcome.stdout) == (2, "")
    assert message in outcome.stderr
