"""Plots from plain numbers. Each function returns a new matplotlib figure, and none uses pyplot."""

from fourfold.plots._score import score_plot
from fourfold.plots._strata import qq_plot, strata_forest_plot
from fourfold.plots.forest._plot import forest_plot

__all__ = ["forest_plot", "qq_plot", "score_plot", "strata_forest_plot"]
