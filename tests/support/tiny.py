"""A study of twelve subjects, small enough that every result can be counted by eye."""

import pandas as pd

from fourfold.analysis import Session, load_study

STUDY = {
    "version": 1,
    "study": "TINY",
    "data": {"adsl": "adsl.xpt", "adae": "adae.xpt", "adeff": "adeff.xpt"},
    "arms": {"P": "Placebo", "A": "Active"},
    "control": "P",
    "populations": {"all": {"label": "All", "where": "all", "arm": "ARM"}},
    "variables": {
        "AGE": {"label": "Age", "decimals": 0},
        "SEX": {"label": "Sex", "levels": {"M": "Male", "F": "Female", "U": "Unknown"}},
        "OLD": {"label": "Age group", "groups": {"Young": "AGE < 50", "Old": "AGE >= 50"}},
        "SEV": {"label": "Severity", "levels": {"1": "Mild", "2": "Severe"}},
    },
    "endpoints": {
        "late": {
            "label": "Late",
            "data": "adeff",
            "where": "VISIT = 2",
            "response": "AVAL >= 5",
            "missing": "non-responder",
            "time": "DAYS",
        },
        "early": {
            "label": "Early",
            "data": "adeff",
            "where": "VISIT = 1",
            "response": "AVAL >= 5",
            "missing": "exclude",
        },
    },
    "events": {"ae": {"data": "adae", "onset": "DAY"}},
}


def frames():
    subjects = [f"P{i}" for i in range(1, 7)] + [f"A{i}" for i in range(1, 7)]
    adsl = {
        "USUBJID": subjects,
        "ARM": list("PPPPPPAAAAAA"),
        "AGE": [20, 30, 40, 50, 60, 70, 25, 35, 45, 55, 65, None],
        "SEX": list("MFMFMFMMMMFF"),
        "SITE": list("aaabbcaaabbb"),
        "DUR": [365.25] * 12,
    }
    adae = [
        ("P1", "Skin", "Rash", 1, 10),
        ("P1", "Skin", "Rash", 2, 400),
        ("P1", "Skin", "Itch", 1, 20),
        ("P2", "Gut", "Nausea", None, 30),
        ("A1", "Skin", "Itch", 1, 40),
        ("A2", "Gut", "Nausea", 2, 500),
        ("A2", "Gut", "Nausea", None, 600),
        ("A3", "Gut", "cramp", 1, 50),
        ("A4", "Gut", "", 1, 60),
    ]
    early = zip(subjects, [1] * 12, [9, 9, 1, 1, 1, 1, 9, 1, 1, 1, 1, 1], strict=True)
    late = zip(subjects[:11], [2] * 11, [9, 1, 1, 1, None, 9, 9, 9, 9, 9, 1], strict=True)  # none for A6
    return {
        "adsl": pd.DataFrame(adsl),
        "adae": pd.DataFrame(adae, columns=["USUBJID", "SOC", "PT", "SEV", "DAY"]),
        "adeff": pd.DataFrame([*early, *late], columns=["USUBJID", "VISIT", "AVAL"]).assign(DAYS=730.5),
    }


def study(output, **changes):
    common = {"number": "1", "title": "Title", "population": "all"}
    return {**STUDY, "outputs": {"t": common | output, **changes.pop("outputs", {})}, **changes}


class Run:
    """The results of one output, read back as a table's text."""

    def __init__(self, output, data=None, **changes):
        self.session = Session(load_study(study(output, **changes)), frames() | (data or {}))
        self.results = self.session.run()
        self.rows = self.results.by_output()["t"]
        self.description = self.results.run.outputs[0]

    @property
    def labels(self):
        lines = dict.fromkeys((row.line, row.group, row.row) for row in self.rows if row.line)
        return [f"{group}/{label}" if group else label for _, group, label in lines]

    def find(self, label, statistic):
        return [r for r in self.rows if r.statistic == statistic and label in (r.row, f"{r.group}/{r.row}")]

    def values(self, label, statistic="n"):
        return [row.value for row in self.find(label, statistic)]

    def texts(self, label, statistic):
        return [row.text for row in self.find(label, statistic)]
