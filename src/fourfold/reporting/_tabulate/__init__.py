"""Tables without a study file. One reader for each kind of result makes the results that any output has."""

from fourfold.reporting._tabulate._table import tabulate

__all__ = ["tabulate"]
