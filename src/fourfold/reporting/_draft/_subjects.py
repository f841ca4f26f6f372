"""What the subject dataset gives a draft: arms, populations, baseline variables, disposition and exposure."""

from typing import NamedTuple

import numpy as np

from fourfold._errors import InputError
from fourfold.data import Dataset
from fourfold.reporting._draft._variables import Bools, first_of, holds, is_flag, is_numeric, places_of, values_of

# Each population's flag, name and label. The first that a study has serves its baseline tables.
_POPULATIONS = {
    "RANDFL": ("randomized", "Randomized Population"),
    "ITTFL": ("itt", "Intent-to-Treat Population"),
    "FASFL": ("full-analysis", "Full Analysis Set"),
    "SAFFL": ("safety", "Safety Population"),
    "MITTFL": ("modified-itt", "Modified Intent-to-Treat Population"),
    "EFFFL": ("efficacy", "Efficacy Population"),
    "PPROTFL": ("per-protocol", "Per-Protocol Population"),
    "COMPLFL": ("completers", "Completers Population"),
}
_BASELINE = {
    "AGE": "Age",
    "AGEGR1": "Age group",
    "SEX": "Sex",
    "RACE": "Race",
    "ETHNIC": "Ethnicity",
    "REGION": "Region",
    "REGION1": "Region",
    "COUNTRY": "Country",
    "HEIGHTBL": "Baseline height",
    "WEIGHTBL": "Baseline weight",
    "BMIBL": "Baseline BMI",
}
_EXPOSURE = {
    "TRTDURD": "Duration of treatment (days)",
    "TRTDUR": "Duration of treatment",
    "AVGDD": "Average daily dose",
    "CUMDOSE": "Cumulative dose",
}


class DraftPopulation(NamedTuple):
    """`untreated` counts the flagged subjects who have no arm, and whom `where` therefore leaves out."""

    name: str
    label: str
    where: str
    arm: str
    untreated: int = 0


class DraftVariable(NamedTuple):
    name: str
    label: str
    decimals: int | None = None
    levels: tuple[str, ...] = ()


class DraftStatus(NamedTuple):
    """A variable that says how subjects ended the study or their treatment. `reason` explains the value `left`."""

    heading: str
    variable: str
    values: list[str]
    reason: str | None
    left: str | None


class Subjects:
    def __init__(self, adsl: Dataset) -> None:
        self._adsl = adsl
        planned = first_of(adsl, "TRT01P", "TRT01A", "ARM", "ACTARM")
        if planned is None:
            raise InputError(f"{adsl.origin} has no TRT01P, TRT01A or ARM, so the arms are unknown. Add one of them.")
        self.planned, self.actual = planned, first_of(adsl, "TRT01A", "ACTARM") or planned
        members = dict(self._population(flag) for flag in _POPULATIONS if is_flag(adsl, flag))
        if not members:
            everyone = DraftPopulation("all", "All Subjects", f"{planned} is not missing", planned)
            members = {everyone: ~adsl.column(planned).missing}
        self.populations = list(members)
        self.main = self.populations[0]
        self.safety = next((each for each in members if each.name == "safety"), self.main)
        self.has_arm_order = is_numeric(adsl, f"{planned}N")
        self.arms = self._arms(members)
        self.baseline, self.exposure = self._variables(_BASELINE), self._variables(_EXPOSURE)
        self.statuses = self._statuses()
        self.has_deaths = is_flag(adsl, "DTHFL")
        self.periods = [name for name in ("TRT02P", "TRT02A") if first_of(adsl, name)]

    def _population(self, flag: str) -> tuple[DraftPopulation, Bools]:
        arm, flagged = self.actual if flag == "SAFFL" else self.planned, holds(self._adsl, flag, ["Y"])
        untreated = int((flagged & self._adsl.column(arm).missing).sum())
        where = f"{flag} = 'Y' and {arm} is not missing" if untreated else f"{flag} = 'Y'"
        return DraftPopulation(*_POPULATIONS[flag], where, arm, untreated), flagged

    def _arms(self, members: dict[DraftPopulation, Bools]) -> list[str]:
        """Those of the subjects in some population, so that screen failures are no arm."""
        arms: list[str] = []
        for variable in (self.planned, self.actual):
            if chosen := [flagged for population, flagged in members.items() if population.arm == variable]:
                arms += values_of(self._adsl, variable, np.any(chosen, axis=0))
        if not self.has_arm_order:
            arms.sort(key=lambda arm: arm.casefold() != "placebo")
        return list(dict.fromkeys(arms))

    def _variables(self, usual: dict[str, str]) -> list[DraftVariable]:
        adsl, found = self._adsl, list[DraftVariable]()
        for name in (name for name in usual if first_of(adsl, name)):
            label = " ".join(adsl.variable_labels.get(name, "").split()) or usual[name]
            label = f"{label} ({name})" if any(label == each.label for each in found) else label
            if is_numeric(adsl, name):
                found.append(DraftVariable(name, label, decimals=places_of(adsl.column(name).numbers)))
            else:
                levels = values_of(adsl, name) if is_numeric(adsl, f"{name}N") else []
                found.append(DraftVariable(name, label, levels=tuple(levels)))
        return found

    def _statuses(self) -> list[DraftStatus]:
        found = []
        for heading, variable, reason in (
            ("End of treatment", first_of(self._adsl, "EOTSTT"), first_of(self._adsl, "DCTREAS")),
            ("End of study", first_of(self._adsl, "EOSSTT", "DCDECOD", "DCSREAS"), first_of(self._adsl, "DCSREAS")),
        ):
            if variable:
                values = values_of(self._adsl, variable)
                left = next((value for value in values if value.upper() == "DISCONTINUED"), None)
                values.sort(key=lambda value: value.upper() != "COMPLETED")
                found.append(DraftStatus(heading, variable, values, reason, left))
        return found
