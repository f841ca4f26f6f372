"""One small study, and its numbers in the layouts that other programmers use. All were worked out by hand."""

from dataclasses import dataclass

from support.production import Printed

# In Placebo the ages are 20, 30, 40 and 50, and in Active 30, 40, 50, 60 and 70.
ADSL = """USUBJID,ARM,AGE,SEX
1,Placebo,20,F
2,Placebo,30,F
3,Placebo,40,F
4,Placebo,50,M
5,Active,30,F
6,Active,40,F
7,Active,50,M
8,Active,60,M
9,Active,70,M
"""
ADAE = "USUBJID,SOC,PT\n1,Skin,Rash\n1,Skin,Rash\n5,Skin,Rash\n6,Skin,Itch\n7,Skin,Itch\n"


def study_in(folder):
    (folder / "adsl.csv").write_text(ADSL)
    (folder / "adae.csv").write_text(ADAE)
    summary = {"type": "summary", "population": "all"}
    return {
        "version": 1,
        "study": "DEMO-301",
        "data": {name: str(folder / f"{name}.csv") for name in ("adsl", "adae")},
        "arms": ["Placebo", "Active"],
        "populations": {"all": {"label": "Safety Population", "where": "all", "arm": "ARM"}},
        "variables": {"AGE": {"label": "Age", "decimals": 0}, "SEX": {"label": "Sex"}},
        "events": {"ae": {"data": "adae", "where": "all"}},
        "outputs": {
            "age": summary | {"number": "1", "title": "Summary of Age", "variables": ["AGE"]},
            "sex": summary | {"number": "2", "title": "Summary of Sex", "variables": ["SEX"]},
            "ae": {
                "type": "terms",
                "number": "3",
                "title": "Events",
                "population": "all",
                "events": "ae",
                "terms": {"SOC": "Class", "PT": "Term"},
                "sort": "alphabetical",
            },
        },
    }


_TITLES = {"age": ["Table 1", "Summary of Age"], "sex": ["Table 2", "Summary of Sex"], "ae": ["Table 3", "Events"]}
_ARMS = "|Placebo|Active"
_SIZES = "|(N=4)|(N=5)"


@dataclass(frozen=True)
class Layout:
    """Cells are parted by `|`, and rows by `;`. `unchecked` counts the numbers that the study cannot check."""

    output: str
    rows: str
    headings: str = _ARMS
    sizes: str = _SIZES
    spanners: str = ""
    unchecked: int = 0

    def printed(self):
        headings = self.headings.split("|")
        spanners, sizes = (text.split("|") if text else [""] * len(headings) for text in (self.spanners, self.sizes))
        rows = [(row.split("|") + [""] * len(headings))[: len(headings)] for row in self.rows.split(";")]
        return Printed([*_TITLES[self.output], "Safety Population"], spanners, headings, sizes, rows)


_SEX = "Sex;  F|3 (75.0)|2 (40.0);  M|1 (25.0)|3 (60.0)"
_EVENTS = "Subjects with any event|1 (25.0){}|3 (60.0){};Skin|1 (25.0){}|3 (60.0){};  Itch|0|2 (40.0){};  Rash|1 (25.0){}|1 (20.0){}"  # noqa: E501
_TWICE = "|Placebo (N=4)|Placebo (N=4)|Active (N=5)|Active (N=5)"
LAYOUTS = {
    "statistics apart": Layout(
        "age", "Age;  N|4|5;  Mean|35.0|50.0;  Std. Dev.|12.91|15.81;  Minimum|20|30;  Median|35.0|50.0;  Max.|50|70"
    ),
    "statistics joined": Layout(
        "age", "Age;  Mean +/- SD|35.0 +/- 12.91|50.0 +/- 15.81;  Median (IQR)|35.0 (25.0, 45.0)|50.0 (40.0, 60.0)"
    ),
    "median and range": Layout("age", "Age;  n|4|5;  Mean|35.0|50.0;  Median [Range]|35.0 [20, 50]|50.0 [30, 70]"),
    "statistics across": Layout("age", "Age|35.0|12.91|50.0|15.81", "|Mean|SD|Mean|SD", "", _TWICE),
    "a mode": Layout("age", "Age;  Mean|35.0|50.0;  Mode|20|30", unchecked=2),
    "counts alone": Layout("sex", "Sex;  F|3|2;  M|1|3"),
    "n over N": Layout("sex", "Sex;  F|3/4 (75.0)|2/5 (40.0);  M|1/4 (25.0)|3/5 (60.0)"),
    "percentage first": Layout("sex", "|% (n)|% (n);Sex;  F|75.0 (3)|40.0 (2);  M|25.0 (1)|60.0 (3)"),
    "percentage first by its sign": Layout("sex", "Sex;  F|75.0% (3)|40.0% (2);  M|25.0% (1)|60.0% (3)"),
    "n and % apart": Layout("sex", "Sex;  F|3|75.0|2|40.0;  M|1|25.0|3|60.0", "|n|%|n|%", "", _TWICE),
    "big N in the body": Layout("sex", f"Patients in population|4|5;{_SEX}", sizes=""),
    "a row Total": Layout("sex", f"{_SEX};  Total|4 (100.0)|5 (100.0)", sizes=""),
    "a row n": Layout("sex", _SEX.replace("Sex;", "Sex;  n|4|5;")),
    "no heading": Layout("sex", _SEX.replace("Sex;", "").replace("  ", "")),
    "arms down": Layout(
        "sex",
        "Placebo|F|3|75.0;|M|1|25.0;Active|F|2|40.0;|M|3|60.0",
        "Treatment|Sex|Count|Percent",
        "",
    ),
    "a class's counts below it": Layout("ae", _EVENTS.format(*[""] * 7).replace("Skin|", "Skin;  At least one event|")),
    "events beside": Layout(
        "ae",
        "|n (%) [E]|n (%) [E];" + _EVENTS.format(*(f" [{count}]" for count in (2, 3, 2, 3, 2, 2, 1))),
        unchecked=7,
    ),
}
_EVENTS = _EVENTS.format(*[""] * 7)
# Other words for the same things, which no format changes.
WORDINGS = {
    "statistics after the variable": Layout("age", "Age, mean (SD)|35.0 (12.91)|50.0 (15.81)"),
    "n beside the variable": Layout("age", "Age|4|5;  Mean|35.0|50.0;  Quartiles|25.0, 45.0|40.0, 60.0"),
    "n beside the categories' heading": Layout("sex", _SEX.replace("Sex;", "Sex|4|5;")),
    "n (%) after the heading": Layout("sex", _SEX.replace("Sex;", "Sex - no. (%);")),
    "n (%) after each category": Layout("sex", _SEX.replace("F|", "F, n (%)|").replace("M|", "M, n (%)|")),
    "statistics under no heading": Layout("age", "Mean|35.0|50.0;Std Dev|12.91|15.81;Minimum|20|30;Maximum|50|70"),
    "a colon": Layout("sex", _SEX.replace("Sex;", "Sex:;")),
    "the order in the heading": Layout("sex", "Sex, % (n);  F|75.0 (3)|40.0 (2);  M|25.0 (1)|60.0 (3)"),
    "the order over the labels": Layout("sex", "Sex;  F|75.0 (3)|40.0 (2);  M|25.0 (1)|60.0 (3)", f"% (n){_ARMS}"),
    "% (n/N)": Layout("sex", "Sex;  F|75.0% (3/4)|40.0% (2/5);  M|25.0% (1/4)|60.0% (3/5)"),
    "n of N": Layout("sex", "Sex;  F|3 of 4 (75.0)|2 of 5 (40.0);  M|1 of 4 (25.0)|3 of 5 (60.0)"),
    "the population's row": Layout("sex", f"Safety Population|4|5;{_SEX}", sizes=""),
    "a flush Total": Layout("sex", f"{_SEX};Total|4 (100.0)|5 (100.0)", sizes=""),
    "any event": Layout("ae", _EVENTS.replace("Subjects with any event", "Any adverse event")),
    "a class overall": Layout("ae", _EVENTS.replace("Skin|", "Skin;  - Overall -|")),
}
