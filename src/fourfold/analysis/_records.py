"""Records joined to their subjects, and the ways in which an analysis reads them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from fourfold._errors import InputError, did_you_mean, first_few, warn
from fourfold.data import Column, Dataset, Kind, Truth
from fourfold.study._definitions import Definitions
from fourfold.study._fields import Condition, Located

Index = NDArray[np.intp]
Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]
MISSING = "Missing"


@dataclass(frozen=True, eq=False)
class Categories:
    """Each record's position in `labels`, or -1 where its value is missing."""

    codes: Index
    labels: tuple[str, ...]

    def with_missing(self, name: str, label: str = MISSING) -> "Categories":
        """Missing values become a last category, where there are any."""
        if (self.codes >= 0).all():
            return self
        if label in self.labels:
            warn(f"{name} has both the value '{label}' and missing values. They are counted in one row.")
            return Categories(np.where(self.codes < 0, self.labels.index(label), self.codes), self.labels)
        return Categories(np.where(self.codes < 0, len(self.labels), self.codes), (*self.labels, label))

    def found(self) -> "Categories":
        """Without the categories that no record has."""
        present = np.flatnonzero(np.bincount(self.codes + 1, minlength=len(self.labels) + 1)[1:])
        renumbered = np.full(len(self.labels) + 1, -1)
        renumbered[present] = np.arange(present.size)
        return Categories(renumbered[self.codes], tuple(self.labels[i] for i in present))


@dataclass(frozen=True, eq=False)
class Records:
    """Some `rows` of a dataset. Each has its row in the subject dataset, and its arm in the population."""

    study: Definitions
    dataset: Dataset
    subject_dataset: Dataset
    rows: Index
    subjects: Index
    arm: Index

    def __len__(self) -> int:
        return self.rows.size

    def __getitem__(self, chosen: Bools | Index) -> "Records":
        return replace(self, rows=self.rows[chosen], subjects=self.subjects[chosen], arm=self.arm[chosen])

    def require(self, holds: Bools, place: Located, problem: str, mend: str) -> None:
        """Stop where a rule fails for any record, and name the subjects."""
        if holds.all():
            return
        key = self.subject_dataset.column(self.study.id, "text")
        ids = sorted(key.labels[code] for code in np.unique(key.codes[self.subjects[~holds]]))
        who = f"{len(ids)} subject{'s' * (len(ids) > 1)} ({first_few(ids)})"
        raise place.error(f"{problem} for {who}. {mend}", ids)

    def stored(self, name: str, kind: Kind | None = None) -> Column:
        if name in self.dataset:
            return self.dataset.column(name, kind).take(self.rows)
        return self.subject_dataset.column(name, kind).take(self.subjects)

    def column(self, name: Located, kind: Kind | None = None) -> Column:
        """A variable of the record's dataset, of the subject dataset, or one that `groups` derives."""
        if self.study.groups_of(name) is None:
            return self.stored(name, kind)
        groups = self.categories(name)
        levels, position = np.unique(np.array(groups.labels, dtype=object), return_inverse=True)
        return Column(name=name, kind="text", codes=np.append(position, -1)[groups.codes], levels=levels)

    def numbers(self, name: Located) -> Floats:
        column = self.column(name, "number")
        if column.kind != "number":
            raise name.error(f"{name} must be numeric, but it holds {column.kind} values. Name a numeric variable.")
        return column.numbers

    def days(self, name: Located, *, least: int) -> Floats:
        days = self.numbers(name)
        mend = "Mend the data, or leave these out with `where`."
        self.require(~np.isnan(days), name, f"{name} is missing", mend)
        self.require(np.isfinite(days) & (days >= least), name, f"{name} is not a number of days from {least} up", mend)
        return days

    def truth(self, condition: Condition, *, derived: bool = True) -> Truth:
        names = {str(name): name for name in condition.variables}

        def lookup(name: str, kind: Kind | None) -> Column:
            return self.column(names[name], kind) if derived else self.stored(name, kind)

        try:
            return condition.filter.evaluate(lookup, len(self))
        except InputError as error:
            raise (error if error.subjects else condition.text.error(error)) from None

    def where(self, condition: Condition | None) -> "Records":
        if condition is None:
            return self
        truth = self.truth(condition)
        if truth.unknown.any():
            blank = next(name for name in condition.variables if self.column(name).missing[truth.unknown].any())
            mend = f"Write `{blank} is not missing and ...` to leave them out, or `{blank} is missing or ...`."
            self.require(~truth.unknown, condition.text, f"the filter is unknown, since {blank} is missing,", mend)
        return self[truth.true]

    def categories(self, name: Located) -> Categories:
        """In the study file's order, or else the values found, by code point or size."""
        variable = self.study.variables.get(name)
        if variable and variable.groups:
            return self._grouped(name, variable.groups)
        if variable and variable.levels:
            return self.mapped(name, variable.levels, f"the `levels` of {name}")
        column = self.stored(name)
        return Categories(column.codes, tuple(column.labels)).found()

    def mapped(self, name: Located, label_map: Mapping[Located, str], called: str) -> Categories:
        column = self.column(name)
        labels = tuple(dict.fromkeys(label_map.values()))  # values with one label are pooled
        numeric = column.kind == "number"
        by_value = {_value(value, numeric): labels.index(label) for value, label in label_map.items()}
        first = next(iter(label_map))
        if len(by_value) < len(label_map):
            raise first.error(f"two values in {called} are equal. Keep one of the two.")
        values = column.levels.tolist() if numeric else column.labels
        codes = np.array([*(by_value.get(value, -1) for value in values), -1])[column.codes]
        listed = (codes >= 0) | column.missing
        if not listed.all():
            lacking = [column.labels[code] for code in np.unique(column.codes[~listed])]
            problem = f"{name} is {first_few([repr(value) for value in lacking])}, which is not in {called},"
            near = did_you_mean(lacking[0], label_map).replace(" Did you mean", " Is it meant by")
            self.require(listed, first, problem, f"Add it there, or leave these out with `where`.{near}")
        return Categories(codes, labels)

    def _grouped(self, name: Located, groups: Mapping[str, Condition]) -> Categories:
        truths = [self.truth(condition, derived=False) for condition in groups.values()]
        fits = np.array([truth.true for truth in truths])
        unknown = np.any([truth.unknown for truth in truths], axis=0)
        place, count = next(iter(groups.values())).text, fits.sum(axis=0)
        self.require(count < 2, place, f"more than one group of {name} fits", "Make the filters exclude each other.")
        self.require((count == 1) | unknown, place, f"no group of {name} fits", "Add a group, or widen a filter.")
        return Categories(np.where(count == 1, fits.argmax(axis=0), -1), tuple(groups))


def _value(text: str, numeric: bool) -> str | float:
    try:
        return float(text) if numeric else text.rstrip(" ")
    except ValueError:
        return text
