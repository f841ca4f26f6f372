"""Tables from counts alone: one reader for each kind of result, and one layout for them all."""

from fourfold.reporting._tabulate._table import tabulate

__all__ = ["tabulate"]
