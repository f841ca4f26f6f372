"""What tells a reader how to take a forest plot: its scale, its two lines, and which side favors which arm."""

from collections.abc import Iterator
from pathlib import Path

from fourfold.analysis import Session, load_study
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import sample
from fourfold.qualify._printout import spaced
from fourfold.render import figures
from fourfold.tables import Figure, build_document


@verifies("FF-TAB-011")
def sides_of_a_forest(_: Path) -> Iterator[Seen]:
    """A ratio has a log axis around 1, a margin its line on the printed scale, and `better` decides the two sides."""
    cases = {
        ("risk_difference", "higher", -0.1): ["linear", 0, -10, "← Favors Placebo", "Favors Active →"],
        ("risk_ratio", "lower", 1.5): ["log", 1, 1.5, "← Favors Active", "Favors Placebo →"],
    }
    for (measure, better, margin), expected in cases.items():
        compare = {"measure": measure, "method": "mn", "better": better, "margin": margin}
        output = {"type": "subgroups", "endpoint": "response", "variables": ["SEX"], "compare": compare, "figure": "2"}
        document = build_document(Session(load_study(sample(output))).run())
        (figure,) = (each for each in document.outputs if isinstance(each, Figure))
        ((plot, described),) = figures.drawings(figure, document.paper)
        alt = "Forest plot of Active vs Placebo, for the rows from Overall to Missing. The table has the same numbers."
        yield Seen("What a reader who cannot see it is told", alt, described)
        (axes,) = plot.axes
        lines = {line.get_gid(): line.get_data()[0][0] for line in axes.lines}  # type: ignore[index]
        sides = sorted((text.get_position()[0], text.get_text()) for text in plot.texts if "Favors" in text.get_text())
        drawn = [axes.get_xscale(), lines.get("no-effect"), lines.get("margin"), *(spaced(text) for _, text in sides)]
        yield Seen(f"The scale, the lines and the sides for {measure}, where {better} is better", expected, drawn)
        shapes = [line.get_marker() for line in axes.lines if line.get_gid() == "estimate"]
        yield Seen("The shapes of the marks: a diamond for all subjects, and then squares", "Ds", "".join(shapes[:2]))  # type: ignore[arg-type]


@verifies("FF-TAB-011")
def only_when_asked(_: Path) -> Iterator[Seen]:
    """A subgroup table has a figure only with `figure`, and the figure stands alone with `table: false`."""
    compare = {"measure": "risk_difference", "method": "mn"}
    output = {"type": "subgroups", "endpoint": "response", "variables": ["SEX"], "compare": compare}
    cases: list[tuple[dict[str, object], list[str]]] = [
        ({}, ["Table 1"]),
        ({"figure": "2"}, ["Table 1", "Figure 2"]),
        ({"table": False}, ["Figure 1"]),
    ]
    for keys, expected in cases:
        document = build_document(Session(load_study(sample(output, **keys))).run())
        yield Seen(f"What is printed with {keys or 'neither'}", expected, [each.titles[0] for each in document.outputs])
