"""Tables from counts alone: one reader for each kind of result, and one layout for them all."""

from fourfold.pipeline._tabulate._table import tabulate

__all__ = ["tabulate"]
