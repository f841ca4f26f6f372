"""Each subject's days at risk in each column of a table of rates, over one period of treatment or several."""

from collections.abc import Sequence

import numpy as np

from fourfold.analysis._records import Floats, Index, Records
from fourfold.analysis._sheet import Sheet
from fourfold.study import Located


class DaysAtRisk:
    """Each subject's days at risk in each column.

    `exposure` has a variable for each period. A column holds the periods in which the subject had one of its arms.

    The arrays are in the order of `sheet.population`.
    """

    def __init__(self, sheet: Sheet, exposure: Sequence[Located]) -> None:
        self._sheet, subjects = sheet, sheet.population
        self._arms = self._arms_by_period(exposure)
        self._days = np.zeros(self._arms.shape)
        for period, name in enumerate(exposure):
            held = self._arms[:, period] >= 0
            self._days[held, period] = subjects[held].days(name, least=0)
        self.whole: Floats = self._days.sum(axis=1)

    def until_first(self, events: Records, onset: Located) -> Floats:
        """The days to the earliest onset, even beyond the exposure, and otherwise the whole exposure."""
        subject = self._sheet.population.position_of(events)
        earlier_periods = (self._days.cumsum(axis=1) - self._days)[subject, self._period_of(events, subject)]
        first = np.full(self.whole.size, np.inf)
        np.minimum.at(first, subject, earlier_periods + events.days(onset, least=1))
        return np.where(np.isfinite(first), first, self.whole)

    def _arms_by_period(self, exposure: Sequence[Located]) -> Index:
        """Subjects × periods: the arm, or -1 where the column does not hold that period."""
        sheet, subjects = self._sheet, self._sheet.population
        arms = np.full((len(subjects), len(exposure)), -1)
        for position, column in enumerate(sheet.columns):
            variables = sheet.study.populations[column.population or sheet.population_name].arm
            if len(variables) != len(exposure):
                raise exposure[0].error(
                    f"`exposure` needs a variable for each of the population's periods: {', '.join(variables)}. "
                    "List them in that order."
                )
            own = subjects.column == position
            for period, variable in enumerate(variables):
                arm = subjects[own].mapped(variable, sheet.study.arms, "`arms`").codes
                arms[own, period] = np.where(np.isin(arm, list(column.arms)), arm, -1)
        return arms

    def _period_of(self, events: Records, subject: Index) -> Index:
        variable = self._sheet.selection.arm
        if variable is None or self._arms.shape[1] == 1:
            return np.zeros_like(subject)
        fits = self._arms[subject] == events.mapped(variable, self._sheet.study.arms, "`arms`").codes[:, np.newaxis]
        problem = f"{variable} does not tell an event's period, since two periods have that arm,"
        events.require(
            fits.sum(axis=1) == 1, variable, problem, "Give each period its own arm, and pool them in `columns`."
        )
        return np.asarray(fits.argmax(axis=1))
