"""Every table that docs/fda-tables.md lists has a recipe, which runs and gives what pandas does."""

import re
import warnings
from pathlib import Path

import pyreadstat
import pytest

import fourfold

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def tables():
    with warnings.catch_warnings():
        warnings.simplefilter("error", fourfold.FourfoldWarning)
        warnings.filterwarnings("ignore", r".*AES\w+ is never 'Y'")  # the guide has rows for what nobody had
        made = [fourfold.report(path) for path in sorted(ROOT.glob("docs/examples/fda/*.yaml"))]
    return {name: table for each in made for name, table in each.items()}


def dataset(name):
    return pyreadstat.read_xport(str(ROOT / "validation" / "study" / "data" / f"{name}.xpt"))[0]


def test_each_listed_table_is_made_and_has_rows(tables):
    listed = re.findall(r"^\| (\d+) \|", (ROOT / "docs" / "fda-tables.md").read_text("utf-8"), re.MULTILINE)
    assert listed == [str(number) for number in range(2, 56)]
    assert set(tables) == {f"t{number}" for number in listed}
    for name, table in tables.items():
        body = re.split(r"^-+$", str(table), flags=re.MULTILINE)[2]
        assert re.search(r"\d", body), name


def test_the_rate_over_both_periods_is_that_of_the_time_on_drug(tables):
    subjects = dataset("adslpool").query("STUDYID == 'DEMO-301' and SAFFL == 'Y'").set_index("USUBJID")
    controlled = subjects.TRTDURD.where(subjects.TRT01A != "Placebo", 0)
    events = dataset("adaepool").query("AEDECOD == 'Dry eye' and TRTA != 'Placebo' and USUBJID in @subjects.index")
    first = (events.APDY + (events.APERIOD - 1) * events.USUBJID.map(controlled)).groupby(events.USUBJID).min()
    days = first.combine_first(controlled + subjects.TR02DURD.fillna(0)).sum()
    assert re.search(rf"Dry eye +{len(first)} \({36525 * len(first) / days:.1f}\)", str(tables["t23"]))
