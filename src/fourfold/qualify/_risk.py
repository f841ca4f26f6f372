"""The rules by which a requirement's risk follows from its severity, likelihood and detectability."""

from typing import Literal

from fourfold.qualify._schema import Frozen

Grade = Literal["high", "medium", "low"]
GRADES: tuple[Grade, ...] = ("low", "medium", "high")

# The report prints these, and whoever writes a requirement grades it by them.
RULES: dict[str, dict[Grade, str]] = {
    "severity": {
        "high": "A fault can change a trial's conclusion: a comparison, or the records behind it. Or it lets one pass.",
        "medium": "A fault can change a figure of one group, a supporting test, or the record of a run.",
        "low": "A fault changes no figure: layout, wording or a convenience.",
    },
    "likelihood": {
        "high": "The code iterates, searches, enumerates or draws at random, or it parses other programs' files.",
        "medium": "Several rules or formulas combine, as for strata, ties or counting.",
        "low": "It is one closed formula, or one rule.",
    },
    "detectability": {
        "high": "A fault stops the run, or shows on the page.",
        "medium": "A reviewer can find a fault by hand, or against the R program that a port replaces.",
        "low": "Only independent programming would find a fault.",
    },
}


class RiskFactors(Frozen):
    severity: Grade
    likelihood: Grade
    detectability: Grade

    @property
    def score(self) -> int:
        """The product of the three, each from 1 to 3. A fault that is hard to detect has 3."""
        hidden = 3 - GRADES.index(self.detectability)
        return (1 + GRADES.index(self.severity)) * (1 + GRADES.index(self.likelihood)) * hidden

    @property
    def risk(self) -> Grade:
        if self.severity == "high" and self.score >= 18:
            return "high"
        return "medium" if self.score > 4 else "low"
