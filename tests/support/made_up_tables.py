"""Tables of any size and wording, made without a study, for the tests of pages and figures."""

import math
from datetime import UTC, datetime

from fourfold.results import Result, formats
from fourfold.tables import Cell, Column, Document, Figure, Heading, Row, Table

FOOTNOTES = ("Cells show n (%) of N.", "CI = confidence interval.", "Source: adsl.xpt; study.yaml")
ARMS = ("Placebo", "Drug 10 mg", "Drug 20 mg", "Drug 40 mg", "Drug 80 mg", "Active Comparator")
_PUNCTUATION = {"denominator": ("/", ""), "pct": (" (", ")"), "lower": (" (", ""), "upper": (", ", ")")}
DIFFERENCE = "Difference vs Placebo, % (95% CI)"


def result(statistic, value, places=1):
    level = 0.95 if statistic in ("lower", "upper") else None
    where = {"output": "made-up", "population": "all", "line": 1, "group": "", "row": "", "arm": ""}
    return Result(**where, statistic=statistic, value=value, text=formats.fixed(value, places), level=level)


def cell_of(results):
    """The cell that shows these statistics, with the usual punctuation."""
    results = tuple(results)
    shown = [each for each in results if each.text]
    if all(each.text == "NE" for each in shown):
        shown = shown[:1]
    pieces = ["", shown[0].text, ""]
    for each in shown[1:]:
        before, after = _PUNCTUATION.get(each.statistic, (", ", ""))
        pieces[-1] += before
        pieces += [each.text, after]
    return Cell(tuple(pieces), results)


def count(n, total=120, *, fraction=False):
    shown = [result("n", n, 0), *([result("denominator", total, 0)] if fraction else [])]
    return cell_of([*shown, *([result("pct", 100 * n / total)] if n else [])])


def interval(estimate, lower, upper, places=1):
    values = {"estimate": estimate, "lower": lower, "upper": upper}
    return cell_of(result(statistic, value, places) for statistic, value in values.items())


def above(*texts):
    return tuple(Heading(text) for text in texts if text)


def columns(arms, *, counted="", compared=DIFFERENCE):
    own = [Column(heading=arm, above=above(counted), arm=arm, big_n=result("big_n", 120, 0)) for arm in arms]
    return (*own, *(Column(heading=arm, above=above(compared), arm=arm, versus=arms[0]) for arm in arms[1:]))


def table(name="events", **fields):
    titles = (f"Table {name.upper()}.1", f"The Title of {name}", "Safety Population")
    return Table(
        **{
            "name": name,
            "number": f"{name.upper()}.1",
            "titles": titles,
            "page_header": "STUDY-001",
            "footnotes": FOOTNOTES,
        }
        | fields
    )


def terms(groups, *, arms=ARMS[:3], **fields):
    """`groups` maps each class to its terms."""
    labels = [(label, group) for name, members in groups.items() for label, group in _members(name, members)]
    rows = []
    for place, (label, group) in enumerate(labels):
        counts = [(7 * place + 13 * arm) % 101 for arm in range(len(arms))]
        differences = [(n - counts[0]) / 1.2 for n in counts[1:]]
        cells = (*map(count, counts), *(interval(d, d - 11.1, d + 12.2) for d in differences))
        rows.append(Row(label=label, groups=(group,) if group else (), cells=cells))
    shape = {"stub": ("System Organ Class", "Preferred Term"), "columns": columns(arms), "rows": tuple(rows)}
    return table(**shape | fields)


def _members(name, members):
    return [(name, ""), *((member, name) for member in members)]


def numbered_groups(*sizes, wording=""):
    return {f"CLASS{g}": [f"TERM{g}x{t}{wording}" for t in range(size)] for g, size in enumerate(sizes)}


def listing(records, *, name="listing", **fields):
    """`records` holds each record's texts, the subject first. They are all in one arm."""
    rows = [Row(label="Placebo", heading=True)]
    for subject, *texts in records:
        cells = tuple(Cell((text,)) for text in texts)
        rows.append(Row(label=subject, groups=("Placebo",), cells=cells, repeated=rows[-1].label == subject))
    headings = tuple(Column(heading=f"Variable{place}", text=True) for place in range(1, len(records[0])))
    return table(name, **{"kind": "Listing", "stub": ("Subject",), "columns": headings, "rows": tuple(rows)} | fields)


def subgroups(groups, *, arms=ARMS[:3], name="subgroups", footnotes=FOOTNOTES, **options):
    """A forest plot. `groups` maps each variable to its categories. A category named "Nobody" has no subjects."""
    ratio = options.get("ratio", False)
    spanner = "Risk ratio vs Placebo (95% CI)" if ratio else DIFFERENCE
    rows = [Row(label="Overall", cells=_subgroup(120, 1, arms, ratio))]
    for variable, categories in groups.items():
        rows.append(Row(label=variable, heading=True))
        for category in categories:
            size = 0 if category == "Nobody" else 4 + (37 * len(rows)) % 90
            rows.append(Row(label=category, groups=(variable,), cells=_subgroup(size, len(rows), arms, ratio)))
    titles = (f"Figure {name.upper()}.2", f"The Plot of {name}", "Safety Population")
    grid = table(name, columns=columns(arms, counted="n/N (%)", compared=spanner), rows=tuple(rows))
    wording = {"number": f"{name.upper()}.2", "titles": titles, "footnotes": footnotes, "page_header": "STUDY-001"}
    return Figure(name=name, kind="forest", table=grid, options={"axis_label": spanner} | options, **wording)


def _subgroup(size, place, arms, ratio):
    counts = [size * (2 + (place + 2 * arm) % 5) // 12 for arm in range(len(arms))]
    cells = [count(n, size, fraction=True) for n in counts]
    for n in counts[1:]:
        middle, half = ((n - counts[0]) / size, 1.2 / math.sqrt(size)) if size else (math.nan, math.nan)
        ends = (middle, middle - half, middle + half)
        cells.append(interval(*(math.exp(3 * e) for e in ends), 2) if ratio else interval(*(100 * e for e in ends)))
    return tuple(cells)


def document(*outputs, paper="letter"):
    return Document(title="STUDY-001", outputs=outputs, time=datetime(2026, 1, 2, tzinfo=UTC), paper=paper)


def pattern(*pieces):
    """A cell of a sponsor's own shell: punctuation and numbers in turn."""
    return Cell(pieces, tuple(result(f"number{place}", 1) for place in range(len(pieces) // 2)))


def by_visit(parameters=2, visits=9, arms=ARMS[:3], name="labs"):
    """A page for each parameter, with visits and statistics under it. Two rows of spanners stand over the columns."""
    sizes = [result("big_n", 80 + place, 0) for place in range(len(arms))]
    headings = [
        Column(heading=heading, above=(*above("Examplimab" if place else ""), Heading(arm, size)), arm=arm)
        for place, (arm, size) in enumerate(zip(arms, sizes, strict=True))
        for heading in ("Value", "Change from Baseline")
    ]
    rows = []
    for parameter in range(parameters):
        top = f"Parameter {parameter} (U/L)"
        rows.append(Row(label=top, heading=True, new_page=True))
        for week in range(visits):
            visit, mean = f"Week {2 * week}", 54.0 * 12**parameter + week
            rows.append(Row(label=visit, groups=(top,), heading=True))
            shown = {
                "n": pattern("", f"{86 - 9 * week}", ""),
                "Mean (SD)": pattern("", f"{mean:.1f}", " (", f"{week * mean / 5:.2f}", ")"),
                "Min;Max": pattern("(", f"{-mean / 9:.1f}", ";", f"{week:.1f}", ")"),
                "Above normal": pattern("", f"{9 * week}", " (", f"{11 * week + 1}", "%)"),
            }
            rows += [Row(label=label, groups=(top, visit), cells=(c,) * len(headings)) for label, c in shown.items()]
    return table(name, stub=("Parameter", "Visit", "Statistic"), columns=tuple(headings), rows=tuple(rows))
