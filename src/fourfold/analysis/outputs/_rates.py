"""`rates`: subjects with an event, or events, over person-years."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import ValidationInfo, field_validator

from fourfold.analysis._compare import RateCompare, find_method, method_in, used
from fourfold.analysis._contrasts import Contrast, arm_intervals, strata_of
from fourfold.analysis._records import Floats, Records
from fourfold.analysis._sheet import DAYS_A_YEAR, Sheet
from fourfold.analysis._tally import once_each
from fourfold.analysis.outputs._base import PopulationOutput
from fourfold.results import Settings, formats
from fourfold.study._definitions import Definitions, Need
from fourfold.study._fields import EventsName, Filled, Located, Name, Positive, Text, Where, Word, reading


class Rates(PopulationOutput):
    """Incidence rates (`count: subjects`) or event rates (`count: events`). `exposure` is in days."""

    type: Literal["rates"]
    events: EventsName
    where: Where | None = None
    rows: Annotated[dict[Text, Where], Filled]
    count: Literal["subjects", "events"]
    exposure: Name
    interval: Annotated[Word, method_in("rate")]
    per: Positive = 100
    compare: RateCompare | None = None

    @field_validator("count")
    @classmethod
    def _has_onset(cls, count: str, info: ValidationInfo) -> str:
        events = reading(info).section("events").get(info.data.get("events", ""))
        if count == "subjects" and isinstance(events, dict) and "onset" not in events:
            raise ValueError(
                f"time at risk ends at the first event. Give the events '{info.data['events']}' an `onset`"
            )
        return count

    def _onset(self, study: Definitions) -> Located | None:
        return study.events[self.events].onset if self.count == "subjects" else None

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.needs(study.subjects, [self.exposure])
        yield from study.events_needs(self.events, [self.where, self._onset(study), *self.rows.values()])

    def compute(self, sheet: Sheet) -> Settings:
        events, exposure = sheet.events(self.events, self.where), sheet.population.days(self.exposure, least=0)
        strata = strata_of(sheet.population, self.compare)
        contrast = Contrast(sheet, self.compare, self.per) if self.compare else None
        onset = self._onset(sheet.study) if sheet.changed("records") is None else None
        for label, condition in self.rows.items():
            counted, days = events.where(condition), exposure
            if onset:
                days = _until_first(sheet.population, counted, onset, exposure)
                counted = counted[once_each(counted)]
            x, years = strata.tally(counted), strata.tally(sheet.population, weights=days) / DAYS_A_YEAR
            sheet.put_count(
                sheet.line("Subjects with an event" if self.count == "subjects" else "Events", label), counted
            )
            sheet.put_person_years(sheet.line("Person-years", label), years)
            line = sheet.line(f"Rate per {formats.plain(self.per)} person-years ({sheet.interval_label})", label)
            arm_intervals(sheet, line, "rate", self.interval, x, years).put_interval(
                self.per, sheet.study.decimals.rate
            )
            if contrast:
                contrast.put([sheet.line(contrast.label, label)], x, years, strata)
        return Settings(
            comparison=contrast.described(strata) if contrast else None,
            interval=used(find_method("rate", self.interval)),
            events=self.events,
            count=self.count,
            per=self.per,
        )


def _until_first(subjects: Records, events: Records, onset: Located, exposure: Floats) -> Floats:
    """Days at risk: to the earliest onset, even beyond the exposure, and otherwise the whole exposure."""
    first = np.full(len(subjects.subject_dataset), np.inf)
    np.minimum.at(first, events.subjects, events.days(onset, least=1))
    return np.where(np.isfinite(first[subjects.subjects]), first[subjects.subjects], exposure)
