"""A random study with laboratory values and adverse events, large enough to be checked against pandas."""

from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from fourfold.analysis import Session, load_study
from fourfold.results import Results
from fourfold.tables import Table, build_document

ARMS = ["Placebo", "Low", "High"]
VARIABLES = {
    "AGE": {"label": "Age", "decimals": 0},
    "SEX": {"label": "Sex", "levels": ["F", "M"]},
    "AVAL": {"label": "Value", "decimals": 1},
    "ANRIND": {"label": "Range", "levels": ["N", "L", "H"]},
    "SEV": {"label": "Severity", "levels": ["Mild", "Moderate", "Severe"]},
}


@cache
def frames():
    random = np.random.default_rng(7)
    adsl = pd.DataFrame(
        {
            "USUBJID": [f"S{number:03}" for number in range(90)],
            "ARM": random.choice(ARMS, 90),
            "SEX": random.choice(["F", "M"], 90),
            "AGE": random.integers(20, 80, 90),
            "STUDY": random.choice(["A", "B"], 90, p=[0.3, 0.7]),
            "DAYS": random.integers(100, 200, 90),
        }
    )
    parameters = pd.DataFrame({"PARAM": ["Sodium", "Albumin"], "PARAMN": [1, 2]})
    visits = pd.DataFrame({"AVISIT": ["Week 2", "Week 4", "Week 12"], "AVISITN": [2, 4, 12]})
    adlb = adsl[["USUBJID"]].merge(parameters, how="cross").assign(BNRIND=random.choice(["N", "H"], 180))
    adlb = adlb.merge(visits, how="cross").sample(frac=0.9, random_state=1).reset_index(drop=True)
    adlb = adlb.assign(AVAL=random.lognormal(2, 0.4, len(adlb)).round(1), ANRIND=random.choice(list("NNLH"), len(adlb)))
    term = random.integers(0, 12, 300)
    adae = pd.DataFrame(
        {
            "USUBJID": random.choice(adsl.USUBJID[:75], 300),
            "SOC": [f"Class {each % 2}" for each in term],
            "HLT": [f"Group {each % 4}" for each in term],
            "PT": [f"Term {each}" for each in term],
            "SEV": random.choice(VARIABLES["SEV"]["levels"], 300),
            "DAY": random.integers(1, 100, 300),
        }
    )
    return {"adsl": adsl, "adlb": adlb, "adae": adae}


def labs_study(output, **changes):
    return {
        "version": 1,
        "study": "LABS",
        "data": {name: f"{name}.xpt" for name in frames()},
        "arms": ARMS,
        "control": "Placebo",
        "populations": {
            "all": {"label": "All", "where": "all", "arm": "ARM"},
            "women": {"label": "Women", "where": "SEX = 'F'", "arm": "ARM"},
        },
        "variables": VARIABLES,
        "events": {"ae": {"data": "adae", "onset": "DAY"}},
        "outputs": {"t": {"number": "1", "title": "Title", "population": "all"} | output},
    } | changes


class Made(NamedTuple):
    stored: Results
    table: Table

    @property
    def results(self):
        fields = ("group", "row", "arm", "versus", "statistic", "value", "text")
        return pd.DataFrame([{name: getattr(row, name) for name in fields} for row in self.stored.rows])

    @property
    def cells(self):
        rows = [row for row in self.table.rows if not row.heading]
        index = pd.MultiIndex.from_tuples([(row.group, row.label) for row in rows])
        texts = [[cell.text for cell in row.cells] for row in rows]
        return pd.DataFrame(texts, index=index, columns=[column.name for column in self.table.columns])


def labs_table(output, **changes):
    """`changes` are datasets, or keys of the study file."""
    data = frames() | {name: changes.pop(name) for name in frames().keys() & changes.keys()}
    if "SEX" not in data["adsl"]:
        data["adsl"] = data["adsl"].assign(SEX="F")
    results = Session(load_study(labs_study(output, **changes)), data).run()
    return Made(results, build_document(results).tables[0])
