import numpy as np
import pytest
from matplotlib.text import Text

from fourfold import InputError
from fourfold.plots import qq_plot, score_plot, strata_forest_plot

STRATA = {"estimate": [2.0, 0.5], "lower": [0.8, 0.1], "upper": [np.inf, 1.6], "weights": [3, 1]}


def texts(figure):
    return [text.get_text() for text in figure.findobj(Text)]


def test_a_score_plot_marks_only_the_limits_on_its_axis():
    figure = score_plot([4, 0.25, 1], [-1, 3, 1], critical=2, interval=(0.5, np.inf), ratio=True)
    assert [text.get_text() for text in figure.axes[0].texts] == ["0.5"]
    assert [[0.25, 3], [1, 1], [4, -1]] in [line.get_xydata().tolist() for line in figure.axes[0].lines]


def test_a_qq_plot_sorts_the_scores_and_leaves_out_nan():
    points = qq_plot([1.5, np.nan, -2, 0.25]).axes[0].lines[-1].get_xydata()
    assert points == pytest.approx(np.array([[-0.967422, -2], [0, 0.25], [0.967422, 1.5]]), abs=1e-6)


def test_a_forest_of_strata_prints_its_numbers_and_each_share_of_the_weight():
    figure = strata_forest_plot(**STRATA, common=(1.4, 0.9, 2.5), prediction=(0.2, 9), labels=["EU", "US"], ratio=True)
    assert {"EU", "Common", "Prediction", "75.0%", "1.40", "∞"} <= {text.strip() for text in texts(figure)}


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: score_plot([0, 1], [1], critical=2), "one statistic for each"),
        (lambda: score_plot([0, 1], [1, 0], critical=2, ratio=True), "above 0"),
        (lambda: score_plot([0, 1], [1, 0], critical=0), "critical"),
        (lambda: score_plot(["a", "b"], [1, 0], critical=2), "theta must hold numbers"),
        (lambda: qq_plot([1, np.nan]), "at least two"),
        (lambda: strata_forest_plot(**STRATA, common=(1, 0, 2), labels=["EU"]), "one value a stratum"),
    ],
)
def test_bad_numbers_are_refused(draw, message):
    with pytest.raises(InputError, match=message):
        draw()
