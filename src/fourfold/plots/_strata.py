"""Two views of how far strata agree, from plain numbers: a forest plot and a normal Q–Q plot."""

from collections.abc import Iterable

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray
from scipy import special

from fourfold._errors import InputError
from fourfold.plots._score import numbers, plain_figure
from fourfold.plots._style import plot_style
from fourfold.plots.forest._plot import forest_plot


def strata_forest_plot(
    estimate: ArrayLike,
    lower: ArrayLike,
    upper: ArrayLike,
    *,
    weights: ArrayLike,
    common: tuple[float, float, float],
    prediction: tuple[float, float] | None = None,
    labels: Iterable[str] | None = None,
    ratio: bool = False,
    limits: tuple[float, float] | None = None,
    axis_label: str = "",
) -> Figure:
    """Draw each stratum's interval, with a marker that follows its weight, above the common one as a diamond.

    `common`: the estimate, lower limit and upper limit over all strata.
    `prediction`: the limits for a new stratum, drawn as a last row.
    `labels`: one a stratum. By default they are numbered from 1.
    `ratio`, `limits` and `axis_label` are those of `forest_plot`.
    """
    given = {"estimate": estimate, "lower": lower, "upper": upper, "weights": weights}
    *columns, size = arrays = [numbers(name, values) for name, values in given.items()]
    names = [f"Stratum {j + 1}" for j in range(size.size)] if labels is None else list(labels)
    if {array.size for array in arrays} != {len(names)} or len(common) != 3:
        raise InputError(
            "estimate, lower, upper, weights and labels need one value a stratum, and common needs three, but they "
            f"have {', '.join(str(array.size) for array in arrays)}, {len(names)} and {len(common)}."
        )
    below = {"Common": common} | ({} if prediction is None else {"Prediction": (np.nan, *prediction)})
    rows = np.vstack([np.column_stack(columns), *below.values()])
    size = np.nan_to_num(size)
    shares = [f"{share / size.sum():.1%}" if size.any() else "" for share in size]
    return forest_plot(
        [*names, *below],
        *rows.T,
        size=[*size, *[size.max()] * len(below)],
        pooled=np.arange(len(rows)) == len(names),
        columns={**_worded(rows), "Weight": shares + [""] * len(below)},
        ratio=ratio,
        limits=limits,
        axis_label=axis_label,
    )


def _worded(rows: NDArray[np.float64]) -> dict[str, list[str]]:
    """The same decimals throughout: enough for three significant digits of a middling value."""
    sizes = np.abs(rows[np.isfinite(rows) & (rows != 0)])
    decimals = max(0, 2 - int(np.floor(np.log10(np.median(sizes))))) if sizes.size else 0
    return {
        heading: ["" if np.isnan(value) else f"{value:.{decimals}f}".replace("inf", "∞") for value in column]
        for heading, column in zip(("Estimate", "Lower", "Upper"), rows.T, strict=True)
    }


def qq_plot(residuals: ArrayLike, *, title: str = "") -> Figure:
    """Draw the strata's standardised scores against normal quantiles. Strata that agree lie along the diagonal.

    A stratum's standardised score is its `statistic` with the common estimate as `null`. A NaN is left out.
    """
    values = numbers("residuals", residuals)
    ordered = np.sort(values[~np.isnan(values)])
    if ordered.size < 2 or np.isinf(ordered).any():
        raise InputError(f"residuals needs at least two numbers, all finite, but is {values.tolist()!r:.80}.")
    expected = special.ndtri((np.arange(ordered.size) + 0.5) / ordered.size)
    with plot_style([title]) as printable:
        figure, axes = plain_figure(4.8, 4.8)
        axes.axline((0, 0), slope=1, color="0.35", linewidth=0.8, linestyle="--")
        axes.plot(expected, ordered, "o", color="black", markersize=4)
        axes.set(xlabel="Normal quantile", ylabel="Standardised score of the stratum")
        axes.set_title(printable(title), fontsize=10)
    return figure
