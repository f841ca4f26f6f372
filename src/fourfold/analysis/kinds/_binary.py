"""A yes-or-no endpoint: responders in each arm, compared by their counts or by a model."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fourfold import stats
from fourfold.analysis._compare import Compare, ResponderCompare, find_method
from fourfold.analysis._contrasts import Contrast, arm_intervals, strata_of
from fourfold.analysis._estimates import INTERVAL, Estimates
from fourfold.analysis._fits import Fitter
from fourfold.analysis._lines import Address, Line
from fourfold.analysis._model_data import ModelData, ModelTerm, OwnRecords
from fourfold.analysis._outcomes import ANALYSED, Outcome, outcome_of
from fourfold.analysis._records import Bools, Categories, Floats, Records
from fourfold.analysis._selection import Selection
from fourfold.analysis._sheet import FRACTIONS, Sheet
from fourfold.analysis._tally import Strata
from fourfold.analysis.kinds._kind import EndpointKind, Sample
from fourfold.results import ComparisonUsed, EndpointUsed, Form
from fourfold.study import Located, Missing


@dataclass(eq=False)
class BinarySample(Sample):
    """`responded` and `own.position` have a value for each of `subjects`."""

    sheet: Sheet
    subjects: Records
    responded: Bools
    own: OwnRecords
    used: EndpointUsed

    @classmethod
    def of(cls, sheet: Sheet, outcome: Outcome) -> "BinarySample":
        kept = outcome.analysed
        own = OwnRecords(outcome.records, outcome.record[kept])
        if outcome.imputed:
            from fourfold.analysis.kinds._imputed import ImputedSample

            completed = outcome.imputed.completed()
            return ImputedSample(sheet, outcome.subjects, outcome.responded, own, outcome.used, completed)
        return cls(sheet, outcome.subjects[kept], outcome.responded[kept], own, outcome.used)

    def counts(self, subsets: Sequence[Bools], strata: Strata | None = None) -> tuple[Floats, Floats]:
        """The responders and the subjects, each as an array of lines × columns × strata."""
        tally = (strata or Strata(None, ())).tally
        x = np.concatenate([tally(self.subjects[each & self.responded]) for each in subsets])
        return x, np.concatenate([tally(self.subjects[each]) for each in subsets])

    def count_form(self, name: str) -> Form:
        """The form of this name, for a cell that counts the responders."""
        return self.sheet.form(name)

    def arm_intervals(self, line: Line, name: Located, fields: Sequence[str] = INTERVAL) -> Estimates:
        """Each column's own proportion, by the method of this name. No cell is filled."""
        return arm_intervals(self.sheet, line, "proportion", name, *self.counts(self.everyone), fields)

    def model_data(self, compare: Compare) -> ModelData:
        return ModelData.of(self.subjects, {"outcome": self.responded.astype(float)}, compare, self.own)

    def estimates(
        self,
        compare: Compare,
        addresses: Sequence[Address],
        subsets: Sequence[Bools],
        fields: Sequence[str] = INTERVAL,
        **more: Any,
    ) -> Estimates:
        """Some fields of each pair's comparison, on the function's own scale. No cell is filled."""
        contrast = Contrast(self.sheet, compare)
        if compare.is_model:
            return contrast.modelled(compare.entry, addresses, self.model_data(compare), subsets, fields, **more)
        strata = strata_of(self.subjects, compare)
        return contrast.intervals(addresses, *self.counts(subsets, strata), strata, fields, **more)

    def put_arms(self, lines: Sequence[Line], subsets: Sequence[Bools]) -> None:
        self.sheet.put_percentages(
            lines, *self.counts(subsets), of=ANALYSED, form=self.count_form("fraction"), over=FRACTIONS
        )

    def put_comparison(self, compare: Compare, addresses: Sequence[Address], subsets: Sequence[Bools]) -> Estimates:
        contrast, intervals = Contrast(self.sheet, compare), self.estimates(compare, addresses, subsets)
        intervals.put_interval(contrast.measure, contrast.scale)
        return intervals

    def put_test(
        self, compare: Compare, addresses: Sequence[Address], subsets: Sequence[Bools], intervals: Estimates
    ) -> None:
        contrast, test = Contrast(self.sheet, compare), compare.test_entry
        assert test is not None
        if stats.FUNCTIONS[test.function].takes == "subjects":
            contrast.put_model_test(addresses, self.model_data(compare), subsets, intervals)
        else:
            strata = strata_of(self.subjects, compare)
            contrast.put_test(addresses, *self.counts(subsets, strata), strata, intervals)

    def describe(self, compare: Compare) -> ComparisonUsed:
        has_weights = compare.weighting_name == "user"
        return Contrast(self.sheet, compare).describe(strata_of(self.subjects, compare) if has_weights else None)

    def put_interaction(
        self, compare: Compare, method: Located, addresses: Sequence[Address], subgroups: Categories, label: str
    ) -> None:
        fitter = Fitter(self.sheet, find_method("interaction_test", method), method)
        data = self.interaction_data(compare, subgroups, label)
        fitter.read(addresses, [fitter.fit(data, pair) for pair in self.sheet.pairs], ["p_value"]).put_p()

    def interaction_data(self, compare: Compare, subgroups: Categories, label: str) -> ModelData:
        """The model holds the pair's two arms, and the comparison's covariates, factors and strata as main effects."""
        data = self.model_data(compare)
        terms = {
            term.label: term._replace(role="factors") if term.role == "strata" else term
            for term in reversed(data.terms)
            if term.label != label
        }
        subgroup = ModelTerm("subgroup", label, np.array([*subgroups.labels, None], dtype=object)[subgroups.codes])
        return replace(data, terms=(*reversed(terms.values()), subgroup))


def _read(sheet: Sheet, name: str, rule: Missing | None, narrowing: Selection, population: str | None) -> Sample:
    return BinarySample.of(sheet, outcome_of(sheet, name, rule, narrowing, population, pools=True))


KIND = EndpointKind(name="yes-or-no", compare=ResponderCompare, read=_read, interaction_function="interaction_test")
