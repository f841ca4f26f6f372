"""What an estimate is an estimate of. Tables, figures and QC read this, and never a method's name."""

from typing import Literal, NamedTuple

from fourfold.results._formats import interval_label


class Measure(NamedTuple):
    """What an estimate is of, such as a risk ratio: its label, its scale, and how it compares two sides.

    `scale` chooses the decimal places. On the scale "percent", a stored value is 100 times the function's.

    `relation` says how a comparison is made from its two sides: "complement" is 100 × (1 − ratio). A measure of one
    group has none. `within` marks a change over time in the same subjects.
    """

    name: str
    label: str
    scale: Literal["percent", "ratio", "rate", "data", "plain"]
    relation: Literal["", "minus", "over", "complement"] = ""
    within: bool = False

    @property
    def is_ratio(self) -> bool:
        """A ratio has no effect at 1, and is drawn on a logarithmic axis."""
        return self.relation == "over"

    @property
    def no_effect(self) -> float:
        return 1.0 if self.is_ratio else 0.0

    def heading(self, versus: str = "", level: float | None = None) -> str:
        """The words over a comparison's column or beside its row, such as `Difference vs Placebo, % (95% CI)`."""
        text = f"{self.label} vs {versus}" if versus else self.label
        if self.scale == "percent":
            text += ", %"
        return f"{text} ({interval_label(level)})" if level else text

    def reversed(self, value: float) -> float:
        """The value that the comparison has when its two sides change places."""
        if self.relation == "minus":
            return -value
        ratio = value if self.is_ratio else 1 - value / 100
        inverse = 1 / ratio if ratio else float("inf")
        return inverse if self.is_ratio else 100 * (1 - inverse)


MEASURES = {
    measure.name: measure
    for measure in (
        Measure("proportion", "Proportion", "percent"),
        Measure("rate", "Rate", "rate"),
        Measure("risk_difference", "Difference", "percent", "minus"),
        Measure("risk_ratio", "Risk ratio", "ratio", "over"),
        Measure("odds_ratio", "Odds ratio", "ratio", "over"),
        Measure("marginal_odds_ratio", "Marginal odds ratio", "ratio", "over"),
        Measure("rate_difference", "Rate difference", "rate", "minus"),
        Measure("rate_ratio", "Rate ratio", "ratio", "over"),
        Measure("paired_risk_difference", "Change", "percent", "minus", within=True),
        Measure("paired_risk_ratio", "Risk ratio", "ratio", "over", within=True),
        Measure("mean", "Mean", "data"),
        Measure("ls_mean", "LS mean", "data"),
        Measure("geometric_mean", "Geometric mean", "data"),
        Measure("geometric_ls_mean", "Geometric LS mean", "data"),
        Measure("fold_rise", "Geometric mean fold rise", "ratio"),
        Measure("slope", "Slope on dose", "plain"),
        Measure("mean_difference", "Difference", "data", "minus"),
        Measure("ls_mean_difference", "LS mean difference", "data", "minus"),
        Measure("geometric_mean_ratio", "Geometric mean ratio", "ratio", "over"),
        Measure("time", "Time to event", "data"),
        Measure("restricted_mean", "Restricted mean", "data"),
        Measure("survival", "Event-free", "percent"),
        Measure("incidence", "Cumulative incidence", "percent"),
        Measure("hazard_ratio", "Hazard ratio", "ratio", "over"),
        Measure("survival_difference", "Event-free difference", "percent", "minus"),
        Measure("incidence_difference", "Incidence difference", "percent", "minus"),
        Measure("restricted_mean_difference", "Restricted mean difference", "data", "minus"),
        Measure("efficacy", "Efficacy", "percent", "complement"),
    )
}
