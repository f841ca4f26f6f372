import io
import math
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.font_manager import fontManager

from fourfold import FourfoldWarning, InputError
from fourfold.plots import forest_plot
from fourfold.plots.forest._axis import Mark, shared_axis

NAN, INF = math.nan, math.inf


def lines(figure, gid):
    return [line for line in figure.axes[0].lines if line.get_gid() == gid]


def texts(figure):
    return {text.get_text(): text for text in figure.texts}


def test_rows_are_drawn_from_the_top_with_areas_that_follow_the_size():
    figure = forest_plot(["A", "B", "All"], [1, 2, 1.5], [0, -1, 0.5], [2, 5, 3], size=[100, 25, 125], pooled=[0, 0, 1])
    large, small, pooled = lines(figure, "estimate")
    assert [list(line.get_xdata()) for line in lines(figure, "interval")] == [[0, 2], [-1, 5], [0.5, 3]]
    assert (large.get_markersize() / small.get_markersize()) ** 2 == pytest.approx(4)
    assert pooled.get_marker() == "D"
    heights = [figure.axes[0].transData.transform(line.get_xydata()[0])[1] for line in (large, small, pooled)]
    assert heights == sorted(heights, reverse=True)
    assert figure.canvas.manager is None  # pyplot does not hold it


@pytest.mark.parametrize(("ratio", "scale", "no_effect"), [(False, "linear", 0), (True, "log", 1)])
def test_the_scale_and_its_lines(ratio, scale, no_effect):
    figure = forest_plot(["A"], [2], [1.5], [3], ratio=ratio, margin=0.8)
    assert figure.axes[0].get_xscale() == scale
    assert [lines(figure, gid)[0].get_xdata()[0] for gid in ("no-effect", "margin")] == [no_effect, 0.8]
    assert [lines(figure, gid)[0].is_dashed() for gid in ("no-effect", "margin")] == [False, True]


@pytest.mark.parametrize(
    ("row", "markers", "intervals", "arrows"),
    [
        ((2, 0.5, 4), 1, [[0.5, 4]], ""),
        ((2, 0.01, 400), 1, [[0.1, 10]], "<>"),
        ((0, 0, 2), 0, [[0.1, 2]], "<"),
        ((INF, 0.34, INF), 0, [[0.34, 10]], ">"),
        ((50, 20, 90), 0, [[10, 10]], ">"),
        ((2, NAN, NAN), 1, [[2, 2]], ""),
        ((NAN, NAN, NAN), 0, [], ""),
        ((NAN, 0, INF), 0, [], ""),
    ],
)
def test_intervals_at_and_beyond_the_ends_of_the_axis(row, markers, intervals, arrows):
    figure = forest_plot(["Row"], *row, ratio=True, limits=(0.1, 10))
    assert len(lines(figure, "estimate")) == markers
    assert [list(line.get_xdata()) for line in lines(figure, "interval")] == intervals
    assert "".join(line.get_marker() for line in lines(figure, "arrow")) == arrows
    assert "Row" in texts(figure)


def test_one_very_wide_interval_does_not_squash_the_others():
    figure = forest_plot(["A", "B", "C"], [1, 1, 1], [0.5, 0.6, 1e-6], [2, 1.8, 1e6], ratio=True)
    assert figure.axes[0].get_xlim() == (0.1, 10)
    assert len(lines(figure, "arrow")) == 2


_VALUE = st.floats(1e-12, 1e12) | st.sampled_from([0.0, 1.0, INF])


@given(st.lists(st.tuples(_VALUE, _VALUE, _VALUE).map(sorted), max_size=5), st.booleans())
def test_the_axis_holds_no_effect_and_every_estimate(rows, ratio):
    marks = [Mark(estimate, lower, upper) for lower, estimate, upper in rows]
    low, high, ticks = shared_axis(marks, ratio=ratio, margin=None)
    assert all(low < value < high for value in (float(ratio), *(m.estimate for m in marks if 0 < m.estimate < INF)))
    assert float(ratio) in ticks
    assert len(set(ticks)) == len(ticks) <= 7
    assert low > 0 or not ratio


def test_favors_labels_stand_on_their_own_sides():
    figure = forest_plot(["A"], [1], [-1], [2], favors=("Favors control", "Favors drug"))
    line = figure.axes[0].transData.transform((0, 0))[0]
    left, right = (text.get_window_extent() for name, text in texts(figure).items() if "Favors" in name)
    assert left.x1 < line < right.x0


def test_dollar_signs_are_not_mathematics():
    figure = forest_plot([r"$5 to \x{ $10"], [1], [0], [2], columns={"$_$": ["$^$"]}, axis_label=r"$\oops$")
    figure.savefig(io.BytesIO(), format="png")
    assert {r"$5 to \x{ $10", "$_$", "$^$", r"$\oops$"} == set(texts(figure))


def test_characters_that_no_font_has_give_one_warning(monkeypatch):
    monkeypatch.setattr(fontManager, "ttflist", [font for font in fontManager.ttflist if "DejaVu" in font.name])
    with pytest.warns(FourfoldWarning, match=r"No installed font can draw U\+D55C, U\+1F9EA") as caught:
        figure = forest_plot(["한 🧪", "한"], [1, 1], [0, 0], [2, 2])
        figure.savefig(io.BytesIO(), format="png")
    assert len(caught) == 1
    assert "\ufffd \ufffd" in texts(figure)


def test_another_installed_font_draws_what_the_first_lacks():
    with warnings.catch_warnings(action="error"):
        figure = forest_plot(["Ⓐ"], [1], [0], [2])  # STIX has it, and comes with matplotlib
        figure.savefig(io.BytesIO(), format="png")
    assert len(texts(figure)["Ⓐ"].get_fontfamily()) == 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"labels": []}, "labels has 0 texts"),
        ({"estimate": [1]}, r"estimate has the shape \(1,\), but there are 2 labels"),
        ({"upper": 3}, r"upper has the shape \(\)"),
        ({"lower": ["low", 0]}, "lower must hold numbers"),
        ({"lower": [0, 9]}, "row 'B', lower=9 is above upper=3"),
        ({"lower": [-1, 0], "ratio": True}, "a ratio cannot be negative"),
        ({"size": [1, -1]}, "row 'B', size=-1"),
        ({"margin": 0, "ratio": True}, "margin must be positive"),
        ({"limits": (1, 5)}, "one on each side of 0"),
        ({"columns": {"N": ["1"]}}, r"columns\['N'\] has 1 texts, but needs 2"),
        ({"favors": "drug"}, "favors has 1 texts, but needs 2"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(InputError, match=message):
        forest_plot(**{"labels": ["A", "B"], "estimate": [1, 2], "lower": [0, 1], "upper": [2, 3]} | change)
