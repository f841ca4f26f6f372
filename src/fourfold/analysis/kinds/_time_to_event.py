"""A time-to-event endpoint: each subject's time, and whether it ended in the event."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from fourfold import stats
from fourfold.analysis._compare import Compare, Ties
from fourfold.analysis._lines import Line
from fourfold.analysis._outcomes import ANALYSED, endpoint_selection
from fourfold.analysis._records import Bools
from fourfold.analysis._selection import Selection
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._take import require_one_each
from fourfold.analysis._tally import NO_STRATA
from fourfold.analysis.kinds._kind import EndpointKind
from fourfold.analysis.kinds._modelled import ONE_RECORD, ModelSample, SubjectsCompare, analysed_subjects
from fourfold.results import ComparisonUsed, Form
from fourfold.study import EventEndpoint, Positive

Time = Annotated[float, Field(ge=0)]
Powers = tuple[Time, Time]


def power_options(test: stats.Method | None, powers: Powers | None) -> dict[str, Any]:
    """Fleming and Harrington's ρ and γ, for the test that takes them."""
    return {"rho": powers[0], "gamma": powers[1]} if test and powers and "rho" in test.options else {}


def require_powers(test: stats.Method | None, powers: Powers | None) -> None:
    if test and "rho" in test.options and not powers:
        raise ValueError(f"the test '{test.name}' needs `powers`: its rho and gamma, as in [0, 1]")
    if powers and not power_options(test, powers):
        raise ValueError("only the test fleming-harrington uses `powers`. Remove the key")


class EventCompare(SubjectsCompare):
    """A hazard ratio needs its `ties`, a difference in survival its time `at`, and a restricted mean its `tau`."""

    option_keys: ClassVar[tuple[str, ...]] = ("weighting", "gamma", "ties", "at", "tau")
    rank_tests: ClassVar[str] = "survival_test"

    measure: Literal["hazard_ratio", "survival_difference", "restricted_mean_difference"]
    ties: Ties | None = None
    at: Time | None = None
    tau: Positive | None = None
    powers: Powers | None = None

    @model_validator(mode="after")
    def _has_its_powers(self) -> Self:
        require_powers(self.test_entry, self.powers)
        return self

    @property
    def interaction_function(self) -> str | None:
        return "hazard_interaction_test" if self.measure == "hazard_ratio" else None

    @property
    def test_options(self) -> Mapping[str, Any]:
        return power_options(self.test_entry, self.powers)


@dataclass(eq=False, kw_only=True)
class EventSample(ModelSample):
    """Each subject's time to the event or to censoring, in the endpoint's `unit`."""

    spec: EventEndpoint

    @property
    def has_event(self) -> Bools:
        return np.asarray(self.roles["censored"] == 0)

    def put_counts(self, line: Line, counted: Bools, among: Bools, form: Form | str, over: str = "") -> None:
        """Fill a line with the records that are `counted`, out of those in `among`. Both are masks of the records."""
        x, n = (NO_STRATA.tally(self.records[each]) for each in (counted & among, among))
        self.sheet.put_percentages([line], x, n, of=ANALYSED, form=form, over=over)
        self.sheet.note_subjects(line, self.records, counted & among)

    def put_arms(self, compare: Compare, lines: Sequence[Line], subsets: Sequence[Bools]) -> None:
        for line, subset in zip(lines, subsets, strict=True):
            self.put_counts(line, self.has_event, self.of_subset(subset), "fraction", "Events, n/N (%)")

    def describe(self, compare: Compare) -> ComparisonUsed:
        described = super().describe(compare)
        return described.model_copy(update={"options": {**described.options, "unit": self.spec.unit.name}})


def read_times(sheet: Sheet, name: str, rule: object, narrowing: Selection, population: str | None) -> EventSample:
    """Read a time-to-event endpoint. A record with neither a time nor a censoring code is a missing outcome."""
    spec, selection = sheet.study.endpoints[name], endpoint_selection(sheet.study, name, narrowing)
    assert isinstance(spec, EventEndpoint)
    records = sheet.records(selection, population)
    require_one_each(records, spec.where.text if spec.where else spec.data, ONE_RECORD)
    time, censored = records.numbers(spec.time), records.numbers(spec.censored)
    known = ~(np.isnan(time) & np.isnan(censored))
    records, time, censored = records[known], time[known], censored[known]
    fix = "Correct the data, or leave these out with `where`."
    records.require(np.isfinite(time) & (time >= 0), spec.time, f"{spec.time} is not a time from 0 up", fix)
    is_code = np.isfinite(censored) & (censored >= 0) & (censored == np.floor(censored))
    records.require(is_code, spec.censored, f"{spec.censored} is neither 0 (an event) nor a whole number above 0", fix)
    subjects, used = analysed_subjects(
        sheet.subjects_of(population or sheet.population_name), records, name, spec, rule
    )
    roles = {"time": time / spec.unit.length, "censored": censored}
    return EventSample(
        sheet=sheet, subjects=subjects, used=used, records=records, roles=roles, decimals=spec.decimals, spec=spec
    )


KIND = EndpointKind(compare=EventCompare, read=read_times)
