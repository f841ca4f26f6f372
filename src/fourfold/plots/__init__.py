"""Plots from plain numbers. Each function returns a new matplotlib figure, and none uses pyplot."""

from fourfold.plots._forest import forest_plot

__all__ = ["forest_plot"]
