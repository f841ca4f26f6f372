"""A house style written for 0.1.0 gives the words that it gave. The expected texts were printed by 0.1.0.

`example` is the manual's. `copied` is every template of 0.1.0, as a user who started from copies has them.
"""

from pathlib import Path

import pytest
from support import house_text

V1 = Path(__file__).parent / "v1"
HOUSE = V1 / "house"
pytestmark = pytest.mark.parametrize("style", ["example", "copied"])


def test_on_a_study(style, tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1767225600")
    text = house_text.of_study(V1 / "study" / "study.yaml", HOUSE / style, tmp_path)
    assert text == (HOUSE / f"{style}-study.txt").read_text("utf-8")


def test_on_stored_results_of_every_type(style):
    text = house_text.of_results(V1 / "report" / "results.csv", HOUSE / style)
    assert text == (HOUSE / f"{style}-report.txt").read_text("utf-8")
