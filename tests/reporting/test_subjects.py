"""The subjects behind a count, against pandas on the example study."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner
from support.examples import example_study

import fourfold
from fourfold._resources import bundled
from fourfold.cli._report import command
from fourfold.data import Source, read_dataset

EXAMPLE = bundled("validation", "study")
COPIED = Path(__file__).parents[1] / "formats" / "v1" / "house" / "copied"
EVENT_COUNTS = {"type": "counts", "data": "adae", "rows": {"Events": "all"}, "show": "{events}"}
pytestmark = pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")


@pytest.fixture(scope="module")
def report():
    return fourfold.report(EXAMPLE / "study.yaml")


def texts(name):
    dataset = read_dataset(Source(path=f"data/{name}.xpt"), name=name, folder=EXAMPLE, variables=None)
    columns = {name: dataset.column(name) for name in dataset.names}
    return pd.DataFrame({name: each.spread(each.labels, missing="") for name, each in columns.items()})


def test_every_count_of_every_type_has_as_many_subjects(report):
    counts = report.to_frame().query("statistic in ['n', 'big_n']")
    found = {key: ids for name in report for key, ids in report._subjects_of(name).items()}
    keys = counts[["output", "group", "row", "arm", "versus", "statistic"]].itertuples(index=False)
    assert [len(found[tuple(key)]) for key in keys] == counts["value"].tolist()


def test_they_are_the_subjects_whom_pandas_finds(report):
    adsl, adae = texts("adsl"), texts("adae")
    safety = adsl.query("SAFFL == 'Y' and TRT01A == 'Placebo'")["USUBJID"]
    serious = adae.query("TRTEMFL == 'Y' and AESER == 'Y'")["USUBJID"]
    table = report["ae-overview"]
    assert table.subjects("Serious adverse event", "Placebo") == tuple(sorted(set(safety) & set(serious)))
    assert table.subjects(None, "Placebo") == tuple(sorted(safety))
    women = adsl.query("ITTFL == 'Y' and SEX == 'F'")["USUBJID"]
    assert report["demographics"].subjects("Female", "Total") == tuple(sorted(women))


def test_a_count_of_events_has_a_subject_once_for_each():
    study = example_study({"outputs": {"t": {"number": "1", "title": "T", "population": "safety", **EVENT_COUNTS}}})
    safety = texts("adsl").query("SAFFL == 'Y' and TRT01A == 'Placebo'")["USUBJID"]
    events = texts("adae")["USUBJID"]
    assert fourfold.report(study)["t"].subjects("Events", "Placebo") == tuple(sorted(events[events.isin(safety)]))


@pytest.mark.parametrize(
    ("row", "column", "message"),
    [
        ("Femal", "Total", "no row.*Female"),
        ("Female", "Totl", "no column.*Total"),
        ("Median", "Total", "Several rows"),
        (("Age (years)", "Median"), "Total", "no count"),
    ],
)
def test_a_cell_that_cannot_be_meant_is_refused(report, row, column, message):
    with pytest.raises(fourfold.InputError, match=message):
        report["demographics"].subjects(row, column)


@pytest.mark.parametrize("style", [[], ["--templates", str(COPIED)]])
def test_only_the_flag_puts_subjects_in_the_page_and_in_no_other_file(report, style, tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    for folder, flag in (("off", []), ("on", ["--subjects"])):
        arguments = [str(EXAMPLE / "study.yaml"), "--only", "ae-overview", "--out", str(tmp_path / folder)]
        assert CliRunner().invoke(command, [*arguments, *style, *flag]).exit_code == 0
    off, on = ({path.name: path.read_bytes() for path in (tmp_path / each).rglob("*.*")} for each in ("off", "on"))
    assert {name for name in on if on[name] != off[name]} == {"report.html"}
    everyone = {each.encode() for each in texts("adsl")["USUBJID"]}
    assert not any(each in off["report.html"] for each in everyone | {b"holds subject data"})
    assert b"This page holds subject data" in on["report.html"]
    listed = json.loads(re.search(rb'application/json">(.*?)</script>', on["report.html"])[1])["subjects"]
    assert set(report["ae-overview"].subjects("Mild", "Placebo")) < set(listed)
