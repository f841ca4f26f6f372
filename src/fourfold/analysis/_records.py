"""Records joined to their subjects, and the ways in which an analysis reads them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from fourfold._errors import InputError, did_you_mean, first_few, some_subjects, warn
from fourfold.analysis._traps import check_cutoffs, check_spellings
from fourfold.data import Column, Dataset, Kind, Lookup, Truth
from fourfold.study import Condition, Definitions, Located, PlacesBy

Index = NDArray[np.intp]
Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]
MISSING = "Missing"
_FEW_LEVELS = 256


@dataclass(frozen=True, eq=False)
class Categories:
    """A variable's categories, and the one that each record is in.

    `codes` has each record's position in `labels`, or -1 where its value is missing. `values` are the categories as the
    data holds them.
    """

    codes: Index
    labels: tuple[str, ...]
    values: tuple[str, ...]

    def __getitem__(self, chosen: Bools | Index) -> "Categories":
        return replace(self, codes=self.codes[chosen])

    def with_missing(self, name: str, label: str = MISSING) -> "Categories":
        """Missing values become a last category, where there are any."""
        if (self.codes >= 0).all():
            return self
        if label in self.labels:
            warn(f"{name} has both the value '{label}' and missing values. They are counted in one row.")
            return replace(self, codes=np.where(self.codes < 0, self.labels.index(label), self.codes))
        codes = np.where(self.codes < 0, len(self.labels), self.codes)
        return Categories(codes, (*self.labels, label), (*self.values, ""))

    def found(self) -> "Categories":
        """Without the categories that no record has."""
        present = np.flatnonzero(np.bincount(self.codes + 1, minlength=len(self.labels) + 1)[1:])
        renumbered = np.full(len(self.labels) + 1, -1)
        renumbered[present] = np.arange(present.size)
        labels, values = (tuple(each[i] for i in present) for each in (self.labels, self.values))
        return Categories(renumbered[self.codes], labels, values)


class Taken(Protocol):
    """What `take` made of each subject's several records."""

    def stored(self, name: str, kind: Kind | None) -> Column: ...


@dataclass(frozen=True, eq=False)
class Records:
    """Some `rows` of a dataset. Each has its row in the subject dataset, and its `column` among the table's `width`.

    A record stands once for each column that holds its subject: under its arm, and again under Total.
    After `take`, `rows` are positions in `taken`.
    """

    study: Definitions
    dataset: Dataset
    subject_dataset: Dataset
    rows: Index
    subjects: Index
    column: Index
    width: int = 1
    taken: Taken | None = None

    def __len__(self) -> int:
        return self.rows.size

    def __getitem__(self, chosen: Bools | Index) -> "Records":
        return replace(self, rows=self.rows[chosen], subjects=self.subjects[chosen], column=self.column[chosen])

    @property
    def members(self) -> Index:
        """A number for each record's subject in its column, from 0 up to `most_members`."""
        return self.subjects * self.width + self.column

    @property
    def most_members(self) -> int:
        return len(self.subject_dataset) * self.width

    def position_of(self, others: "Records") -> Index:
        """For each of `others`, the position here of the record with its subject and column, or -1."""
        position = np.full(self.most_members, -1)
        position[self.members] = np.arange(len(self))
        return position[others.members]

    def of_subjects(self) -> "Records":
        """Each record's subject, as a record of the subject dataset."""
        return replace(self, dataset=self.subject_dataset, rows=self.subjects, taken=None)

    def sizes(self) -> list[int]:
        """The number of records in each column."""
        return [int(size) for size in np.bincount(self.column, minlength=self.width)]

    def ids(self) -> list[str]:
        """The subjects' keys, each once, in order."""
        key = self.subject_dataset.column(self.study.id, "text")
        return sorted(key.labels[code] for code in np.unique(key.codes[self.subjects]))

    def ids_by_column(self) -> list[tuple[str, ...]]:
        """For each column, the key of each record's subject, in order. A subject with two records stands twice."""
        key = self.subject_dataset.column(self.study.id, "text")
        codes = key.codes[self.subjects]
        return [
            tuple(sorted(key.labels[code] for code in codes[self.column == at].tolist())) for at in range(self.width)
        ]

    def require(self, holds: Bools, place: Located, problem: str, fix: str) -> None:
        """Stop where a rule fails for any record, and name the subjects."""
        if not holds.all():
            ids = self[~holds].ids()
            raise place.error(f"{problem} for {some_subjects(ids)}. {fix}", ids)

    def stored(self, name: str, kind: Kind | None = None) -> Column:
        """A variable of the record's dataset, or else of the subject dataset."""
        if name not in self.dataset:
            column = self.subject_dataset.column(name, kind).take(self.subjects)
        elif self.taken:
            column = self.taken.stored(name, kind).take(self.rows)
        else:
            column = self.dataset.column(name, kind).take(self.rows)
        if len(column.levels) <= max(_FEW_LEVELS, len(self)):
            return column
        # Much work is done once a level, so a small group must not carry all those of a large dataset.
        present, codes = np.unique(np.append(column.codes, -1), return_inverse=True)
        return replace(column, codes=codes[:-1] - 1, levels=column.levels[present[1:]])

    def variable(self, name: Located, kind: Kind | None = None) -> Column:
        """A stored variable, or one that the study file derives."""
        if self.study.groups_of(name) is None:
            return self.stored(self.study.stored_name(name), kind)
        groups = self.categories(name)
        levels, position = np.unique(np.array(groups.labels, dtype=object), return_inverse=True)
        return Column(name=name, kind="text", codes=np.append(position, -1)[groups.codes], levels=levels)

    def numbers(self, name: Located) -> Floats:
        column = self.variable(name, "number")
        if column.kind != "number":
            raise name.error(f"{name} must be numeric, but it holds {column.kind} values. Name a numeric variable.")
        return column.numbers

    def days(self, name: Located, *, least: int) -> Floats:
        """A variable that counts days. It must be known, finite and at least `least` in every record."""
        days = self.numbers(name)
        fix = "Correct the data, or leave these out with `where`."
        self.require(~np.isnan(days), name, f"{name} is missing", fix)
        self.require(np.isfinite(days) & (days >= least), name, f"{name} is not a number of days from {least} up", fix)
        return days

    def decimals(self, places: int | PlacesBy) -> int:
        """The decimal places of a continuous variable in these records: the most, if they have several parameters."""
        if isinstance(places, int):
            return places
        name, column = places.variable, self.variable(places.variable)
        by_value = {comparable(value, column): each for value, each in places.places.items()}
        other = by_value.get("other", -1)
        found = np.array([*_look_up(by_value, column, other), other])[column.codes]  # the last is for a missing value
        self.require(found >= 0, name, f"{name} has a value with no `decimals`", "List it there, or add `other`.")
        return int(found.max(initial=0))

    def lookup(self, condition: Condition, *, derived: bool = True) -> Lookup:
        """How a filter reads its variables from these records."""
        names = {str(name): name for name in condition.variables}

        @cache
        def lookup(name: str, kind: Kind | None) -> Column:
            return self.variable(names[name], kind) if derived else self.stored(name, kind)

        return lookup

    def truth(self, condition: Condition, *, derived: bool = True, later: Sequence[Condition] = ()) -> Truth:
        """The filter's verdict on each record. `later` are any filters that the records must pass after it."""
        lookup = self.lookup(condition, derived=derived)
        try:
            truth = condition.filter.evaluate(lookup, len(self))
        except InputError as error:
            raise (error if error.subjects else condition.text.error(error)) from None
        check_cutoffs(self, condition, lookup, later)
        return truth

    def where(self, *conditions: Condition | None) -> "Records":
        """The records that pass each filter in turn. A filter that is unknown for any is an error."""
        records, given = self, list(filter(None, conditions))
        for position, condition in enumerate(given):
            truth = records.truth(condition, later=given[position + 1 :])
            if truth.unknown.any():
                blank = next(
                    name for name in condition.variables if records.variable(name).missing[truth.unknown].any()
                )
                fix = f"Write `{blank} is not missing and ...` to leave them out, or `{blank} is missing or ...`."
                records.require(
                    ~truth.unknown, condition.text, f"the filter is unknown, since {blank} is missing,", fix
                )
            records = records[truth.true]
        return records

    def categories(self, name: Located, *, counted: bool = True) -> Categories:
        """In the study file's order, or else the values found, by code point or size. A listing's are not `counted`."""
        variable = self.study.variables.get(name)
        if variable and variable.groups:
            return self._grouped(name, variable.groups)
        if variable and variable.levels:
            return self.mapped(name, variable.levels, f"the `levels` of {name}")
        column = self.variable(name)
        if counted:
            check_spellings(self, name, column)
        return Categories(column.codes, tuple(column.labels), tuple(column.labels)).found()

    def mapped(self, name: Located, label_map: Mapping[Located, str], called: str) -> Categories:
        """A variable in the categories of `label_map`, which must list every value. Errors name that as `called`."""
        column = self.variable(name)
        labels = tuple(dict.fromkeys(label_map.values()))  # values with one label are pooled
        by_value = {comparable(value, column): labels.index(label) for value, label in label_map.items()}
        first = next(iter(label_map))
        if len(by_value) < len(label_map):
            raise first.error(f"two values in {called} are equal. Keep one of the two.")
        codes = np.array([*_look_up(by_value, column, -1), -1])[column.codes]
        listed = (codes >= 0) | column.missing
        if not listed.all():
            lacking = [column.labels[code] for code in np.unique(column.codes[~listed])]
            problem = f"{name} is {first_few([repr(value) for value in lacking])}, which is not in {called},"
            near = did_you_mean(lacking[0], label_map).replace(" Did you mean", " Is it meant by")
            self.require(listed, first, problem, f"Add it there, or leave these out with `where`.{near}")
        first_value = {label: str(value) for value, label in reversed(list(label_map.items()))}
        return Categories(codes, labels, tuple(first_value[label] for label in labels))

    def _grouped(self, name: Located, groups: Mapping[str, Condition]) -> Categories:
        """The categories of a derived variable. Exactly one group must fit each record whose variables are known."""
        truths = [self.truth(condition, derived=False) for condition in groups.values()]
        fits = np.array([truth.true for truth in truths])
        unknown = np.any([truth.unknown for truth in truths], axis=0)
        place, count = next(iter(groups.values())).text, fits.sum(axis=0)
        self.require(count < 2, place, f"more than one group of {name} fits", "Make the filters exclude each other.")
        self.require((count == 1) | unknown, place, f"no group of {name} fits", "Add a group, or widen a filter.")
        return Categories(np.where(count == 1, fits.argmax(axis=0), -1), tuple(groups), tuple(groups))


def _look_up(listed: Mapping[str | float, int], column: Column, otherwise: int) -> list[int]:
    """What the study file lists for each level. A number is also found as it prints: 0.30000000000000004 as 0.3."""
    if column.kind != "number":
        return [listed.get(label, otherwise) for label in column.labels]
    levels = zip(column.levels.tolist(), column.labels, strict=True)
    return [listed.get(number, listed.get(float(label), otherwise)) for number, label in levels]


def comparable(text: str, column: Column) -> str | float:
    """A value that the study file lists, as this variable would hold it."""
    try:
        return float(text) if column.kind == "number" else text.rstrip(" ")
    except ValueError:
        return text
