"""The keys of an output that can be drawn."""

from typing import Any

from fourfold.analysis._sheet import Sheet
from fourfold.results import FigureLayout
from fourfold.study import Spec, Text


class FigureKeys(Spec):
    """`figure` is the number of a figure that follows the table. With `table: false` the figure stands alone."""

    number: Text
    figure: Text | None = None
    table: bool = True

    @property
    def has_figure(self) -> bool:
        return bool(self.figure) or not self.table

    def draw(self, sheet: Sheet, kind: str, **options: Any) -> None:
        """Ask for the figure, if the study file does. One that stands alone can have the output's own number."""
        if self.has_figure:
            sheet.add_figure(FigureLayout(kind, self.figure or self.number, options, alone=not self.table))
