"""The list that ratesci returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any

import pandas as pd

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ScoreResult:
    """The parts of ratesci's result, unrounded. A part that R would leave out is None.

    `estimates` and `pval` have one row a table, or one for all strata. `stratdata` has one row for each retained
    stratum, indexed by its position in the input. `figures` holds what `plot` and `hetplot` drew: "score" (or
    "score_0", "score_1" and so on for several tables), "forest" and "qq".
    """

    estimates: pd.DataFrame
    pval: pd.DataFrame | None = None
    Qtest: "pd.Series[float] | None" = None
    weighting: str | None = None
    stratdata: pd.DataFrame | None = None
    prediction: pd.DataFrame | None = None
    call: "pd.Series[str]"
    figures: Mapping[str, "Figure"] = field(default_factory=dict)

    def _parts(self) -> dict[str, Any]:
        parts = {f.name: getattr(self, f.name) for f in fields(self) if f.name != "figures"}
        return {name: part for name, part in parts.items() if part is not None}

    def __getitem__(self, name: str) -> Any:
        """`result["estimates"]`, as R's `result[["estimates"]]`."""
        return self._parts()[name]

    def __contains__(self, name: object) -> bool:
        return name in self._parts()

    def __repr__(self) -> str:
        return "\n\n".join(f"${name}\n{_printed(part)}" for name, part in self._parts().items())


def _printed(part: "pd.DataFrame | pd.Series[Any] | str") -> str:
    if isinstance(part, str):
        return part
    frame = part.to_frame().T if isinstance(part, pd.Series) else part
    text = frame.to_string(index=frame is part, float_format=lambda value: f"{value:.7g}", line_width=100)
    return "\n".join(line.rstrip(" \\") for line in text.splitlines() if line.strip())
