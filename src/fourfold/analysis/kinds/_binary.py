"""A yes-or-no endpoint: responders in each arm, compared by their counts or by a model."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fourfold.analysis._compare import Compare, ResponderCompare
from fourfold.analysis._contrasts import arm_intervals
from fourfold.analysis._estimates import INTERVAL, CellEstimates
from fourfold.analysis._fits import Fitter
from fourfold.analysis._lines import Address, Line
from fourfold.analysis._methods import find_method
from fourfold.analysis._model_data import ModelData, OwnRecords
from fourfold.analysis._outcomes import ANALYSED, BinaryOutcome, outcome_of
from fourfold.analysis._records import Bools, Categories, Floats, Records
from fourfold.analysis._selection import Selection
from fourfold.analysis._sheet import FRACTIONS, Sheet
from fourfold.analysis._tally import NO_STRATA, Strata
from fourfold.analysis.kinds._counted import CountedSample
from fourfold.analysis.kinds._kind import EndpointKind, Sample
from fourfold.results import MEASURES, EndpointUsed, Form
from fourfold.study import Located, Missing


@dataclass(eq=False)
class BinarySample(CountedSample):
    """The responders among some subjects. `responded` and `own.position` have a value for each of `subjects`."""

    sheet: Sheet
    subjects: Records
    responded: Bools
    own: OwnRecords
    used: EndpointUsed

    @classmethod
    def of(cls, sheet: Sheet, outcome: BinaryOutcome) -> "BinarySample":
        kept = outcome.analysed
        own = OwnRecords(outcome.records, outcome.record[kept], outcome.baselines)
        if outcome.imputed:
            from fourfold.analysis.kinds._imputed import ImputedSample

            completed = outcome.imputed.completed()
            return ImputedSample(sheet, outcome.subjects, outcome.responded, own, outcome.used, completed)
        return cls(sheet, outcome.subjects[kept], outcome.responded[kept], own, outcome.used)

    def counts(self, subsets: Sequence[Bools], strata: Strata | None = None) -> tuple[Floats, Floats]:
        strata = strata or NO_STRATA
        return self.sizes([each & self.responded for each in subsets], strata), self.sizes(subsets, strata)

    def count_form(self, name: Form | str) -> Form:
        """This form, or the one of this name, for a cell that counts the responders."""
        return self.sheet.form(name)

    def arm_intervals(self, line: Line, name: Located, fields: Sequence[str] = INTERVAL) -> CellEstimates:
        """Each column's own proportion, by the method of this name. No cell is filled."""
        return arm_intervals(self.sheet, line, "proportion", name, *self.counts(self.everyone), fields)

    def model_data(self, compare: Compare) -> ModelData:
        return ModelData.of(self.subjects, {"outcome": self.responded.astype(float)}, compare, self.own)

    def put_arms(self, compare: Compare, lines: Sequence[Line], subsets: Sequence[Bools]) -> None:
        self.sheet.put_percentages(
            lines, *self.counts(subsets), of=ANALYSED, form=self.count_form("fraction"), over=FRACTIONS
        )
        for line, subset in zip(lines, subsets, strict=True):
            self.note_responders(line, subset)

    def note_responders(self, line: Line, subset: Bools) -> None:
        self.sheet.note_subjects(line, self.subjects, subset & self.responded)

    def put_adjusted_arms(self, compare: Compare) -> None:
        """A row of the arms' standardised risks."""
        line = self.sheet.statistic_line(f"Adjusted percentage ({self.sheet.interval_label})")
        self.arm_estimates(compare, line).put_interval(MEASURES["proportion"], 100)

    def put_interaction(
        self, compare: Compare, method: Located, addresses: Sequence[Address], subgroups: Categories, label: str
    ) -> None:
        fitter = Fitter(self.sheet, find_method("interaction_test", method), method)
        data = self.interaction_data(compare, subgroups, label)
        fitter.read(addresses, [fitter.fit(data, pair) for pair in self.sheet.pairs], ["p_value"]).put_p()

    def interaction_data(self, compare: Compare, subgroups: Categories, label: str) -> ModelData:
        """The model holds the pair's two arms, and the comparison's covariates, factors and strata as main effects."""
        data = self.model_data(compare)
        terms = (term._replace(role="factors") if term.role == "strata" else term for term in data.terms)
        return replace(data, terms=tuple(terms)).with_subgroup(label, subgroups.labels, subgroups.codes)


def _read(sheet: Sheet, name: str, rule: Missing | None, narrowing: Selection, population: str | None) -> Sample:
    return BinarySample.of(sheet, outcome_of(sheet, name, rule, narrowing, population, pools=True))


KIND = EndpointKind(compare=ResponderCompare, read=_read)
