"""What the other datasets give a draft: adverse events, measurements by visit, and coded terms."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fourfold.data import Dataset
from fourfold.reporting._draft._variables import Bools, first_of, holds, is_flag, is_numeric, places_of, values_of

_SEVERITIES = ("MILD", "MODERATE", "SEVERE", "LIFE THREATENING", "LIFE-THREATENING", "FATAL")
_RELATED = re.compile(r"(POSSIBL[EY]|PROBABL[EY]|DEFINITE(LY)?|LIKELY)( RELATED)?|RELATED|Y", re.IGNORECASE)
_RANGES = {"Low": ("L", "LOW"), "High": ("H", "HIGH")}


class DraftTerms(NamedTuple):
    """Coded records. `flag` chooses those of the treatment period, if the dataset has one."""

    dataset: str
    terms: dict[str, str]
    flag: str | None


def coded_terms(
    dataset: Dataset, outer: Sequence[str], inner: Sequence[str], headings: Sequence[str]
) -> DraftTerms | None:
    names = first_of(dataset, *outer), first_of(dataset, *inner)
    terms = {name: heading for name, heading in zip(names, headings, strict=True) if name}
    flag = next((name for name in ("TRTEMFL", "ONTRTFL") if is_flag(dataset, name)), None)
    return DraftTerms(dataset.name, terms, flag) if terms else None


class AdverseEvents:
    def __init__(self, adae: Dataset) -> None:
        self.coded = coded_terms(
            adae, ("AEBODSYS", "AESOC"), ("AEDECOD", "AETERM"), ("System Organ Class", "Preferred Term")
        )
        self.is_emergent = is_flag(adae, "TRTEMFL")
        self.has_serious = is_flag(adae, "AESER")
        self.relation = first_of(adae, "AREL", "AEREL")
        self.relations = values_of(adae, self.relation) if self.relation else []
        self.related = list(filter(_RELATED.fullmatch, self.relations))
        self.withdrawn = _spelt(adae, "AEACN", ["DRUG WITHDRAWN"])
        self.fatal = _spelt(adae, "AEOUT", ["FATAL"])
        self.severity = first_of(adae, "ASEV", "AESEV", "ATOXGR", "AETOXGR")
        self.severities = values_of(adae, self.severity) if self.severity else []
        self.is_order_known = all(value.upper() in _SEVERITIES for value in self.severities)
        if self.is_order_known:
            self.severities.sort(key=lambda value: _SEVERITIES.index(value.upper()))


def _spelt(dataset: Dataset, name: str, values: Sequence[str]) -> list[str]:
    """Those of the values that the variable has, as it spells them."""
    return [label for label in dataset.column(name).labels if label.upper() in values] if name in dataset else []


class Measurements:
    """A dataset with a value for each parameter and visit, such as laboratory tests or vital signs.

    `choice` says how one record is left for a subject and visit: there is one already, a flag picks it, or a mean.
    """

    def __init__(self, dataset: Dataset, title: str) -> None:
        self._dataset, self.name, self.title = dataset, dataset.name, title
        self.parameter = first_of(dataset, "PARAM", "PARAMCD") or ""
        visit = first_of(dataset, "AVISIT") or ""
        self.is_usable = bool(self.parameter and visit) and is_numeric(dataset, "AVAL") and is_numeric(dataset, "CHG")
        if not self.is_usable:
            return
        has_times = "ATPT" in dataset and len(dataset.column("ATPT").levels) > 1
        self.by = [self.parameter, "ATPT", visit] if has_times else [self.parameter, visit]
        required = [name for name in (self.parameter, visit, "AVISITN") if first_of(dataset, name)]
        self.filters = [f"{name} is not missing" for name in required if dataset.column(name).missing.any()]
        used = ~np.any([dataset.column(name).missing for name in required], axis=0)
        if first_of(dataset, "DTYPE"):
            self.filters.append("DTYPE is missing")
            used &= dataset.column("DTYPE").missing
        self.choice = self._choice(used)
        self.ranges = {
            label: found for label, values in _RANGES.items() if (found := _spelt(dataset, "ANRIND", values))
        }
        self.has_days = is_numeric(dataset, "ADY")

    def _choice(self, used: Bools) -> str:
        """ANL01FL is used only where it leaves just one record at every visit, since some studies flag the worst."""
        dataset = self._dataset
        cell = np.zeros(len(dataset), dtype=np.intp)
        for column in map(dataset.column, ["USUBJID", *self.by]):
            cell = np.unique(cell * (len(column.levels) + 1) + column.codes, return_inverse=True)[1]
        counts = np.bincount(cell[used], minlength=len(dataset))
        if counts.max() <= 1:
            return "single"
        if is_flag(dataset, "ANL01FL"):
            flagged = np.bincount(cell[used & holds(dataset, "ANL01FL", ["Y"])], minlength=len(dataset))
            if (flagged == (counts > 0)).all():
                return "flag"
        return "mean"

    def places(self) -> dict[str, int]:
        """The decimal places of each parameter, by its code."""
        if not first_of(self._dataset, "PARAMCD"):
            return {}
        codes, values = self._dataset.column("PARAMCD"), self._dataset.column("AVAL").numbers
        return {label: places_of(values[codes.codes == code]) for code, label in enumerate(codes.labels)}
