"""Each arm's estimate and interval over the visits, with the number of subjects under each visit.

It draws the stored results whose row is the option `row`. `variable` names the level of their paths that runs along
the horizontal axis, and any other level of a row's path starts a page. `variable_label` and `axis_label` name the two
axes. `limits` bound the vertical one, `log` makes it logarithmic, and `reference` is the height of a line.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from fourfold.plots._profile import Profile, ProfilePoint, draw_profile
from fourfold.plots._style import plot_style
from fourfold.render._characters import printable
from fourfold.render.figures import Drawing
from fourfold.results import Level, Result
from fourfold.tables import Figure

# Each arm's statistics at each visit.
_Points = dict[str, dict[Level, dict[str, float]]]


def draw(figure: Figure, width: float, height: float) -> Iterator[Drawing]:
    options = figure.options
    stored = [result for result in figure.results if result.row == options["row"]]
    for title, points in _pages(stored, options["variable"]).items():
        visits = list(dict.fromkeys(visit for arm in points.values() for visit in arm))
        profile = Profile(
            title=printable(title),
            visits=tuple(printable(visit.label) for visit in visits),
            positions=_positions(visits),
            arms={printable(arm): tuple(_point(own.get(visit, {})) for visit in visits) for arm, own in points.items()},
            visit_label=printable(options.get("variable_label", "")),
            axis_label=printable(options["axis_label"]),
            limits=options.get("limits"),
            log=options.get("log", False),
        )
        alt = f"{profile.axis_label} for {', '.join(profile.arms)}, from {profile.visits[0]} to {profile.visits[-1]}."
        with plot_style(profile.texts()) as drawable:
            yield Drawing(draw_profile(profile, width, height, drawable), f"{title}: {alt}" if title else alt)


def _pages(results: Sequence[Result], variable: str) -> dict[str, _Points]:
    pages: dict[str, _Points] = defaultdict(lambda: defaultdict(lambda: defaultdict(dict)))
    for result in results:
        visit = next((level for level in (*result.row_path, *result.column_path) if level.variable == variable), None)
        if visit and result.value is not None:
            page, arm = (
                ", ".join(level.label for level in path if level != visit)
                for path in (result.row_path[:-1], result.column_path)
            )
            pages[page][arm][visit][result.statistic] = result.value
    return pages


def _positions(visits: Sequence[Level]) -> tuple[float, ...]:
    """Visits whose values are rising numbers stand to scale, unless that crowds them. Any others stand evenly."""
    evenly = tuple(map(float, range(len(visits))))
    try:
        values = tuple(float(visit.value) for visit in visits)
    except ValueError:
        return evenly
    gaps = [after - before for before, after in pairwise(values)]
    return values if gaps and all(gap > 0 and gap >= sum(gaps) / 20 for gap in gaps) else evenly


def _point(values: Mapping[str, float]) -> ProfilePoint:
    return ProfilePoint(*(values.get(name, math.nan) for name in ("estimate", "lower", "upper", "n")))
