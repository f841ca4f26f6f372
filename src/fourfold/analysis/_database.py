"""A study's datasets: each read once, with only the variables in use, and joined to the subjects."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from fourfold._errors import InputError, did_you_mean, first_few
from fourfold.analysis._records import Bools, Index, Records
from fourfold.data import Column, DataFolder, Dataset, read_dataset
from fourfold.study import Definitions, Located, Need

if TYPE_CHECKING:
    import pandas as pd

_Kept = TypeVar("_Kept")


def stop_for(errors: Iterable[InputError]) -> None:
    """Report all the errors together, each once."""
    by_message = {str(error): error for error in errors}
    if by_message:
        subjects = dict.fromkeys(subject for error in by_message.values() for subject in error.subjects)
        raise InputError("\n".join(by_message), subjects=subjects)


class Database:
    """The datasets that some outputs read.

    Each variable in `needs` must be found. Those in `if_there` are read from each dataset that has them.
    """

    def __init__(
        self,
        study: Definitions,
        folder: Path | DataFolder,
        frames: Mapping[str, "pd.DataFrame"],
        needs: Iterable[Need],
        if_there: set[str],
    ) -> None:
        self.study, self._if_there = study, if_there
        self._folder, self._frames = folder, frames
        self.datasets: dict[str, Dataset] = {}
        self._whole: dict[str, Dataset] = {}
        self._populations: dict[str, Bools] = {}
        self._subjects: dict[str, Index] = {}
        self._kept: dict[Hashable, Any] = {}
        self._read(list(needs))
        self.subject_dataset = self.datasets[study.subjects]
        if not len(self.subject_dataset):
            raise InputError(f"{self.subject_dataset.origin} has no record, so there is no subject. Export it again.")
        key = self._key(study.subjects)
        repeated = [key.labels[code] for code in np.flatnonzero(np.bincount(key.codes) > 1)]
        if repeated:
            raise InputError(
                f"{self.subject_dataset.origin} has more than one record for {study.id} {first_few(repeated)}. "
                "The dataset that `subjects` names must have one record a subject.",
                subjects=repeated,
            )

    def kept(self, key: Hashable, make: Callable[[], _Kept]) -> _Kept:
        """Slow work that several outputs or groups share, such as an imputation. It is made once for each key."""
        if key not in self._kept:
            self._kept[key] = make()
        found: _Kept = self._kept[key]
        return found

    def population(self, name: str) -> Bools:
        """Subjects × arms: whether the subject is in the population, and in that arm. A crossover's are in several."""
        if name not in self._populations:
            spec, everyone = self.study.populations[name], np.ones(len(self.subject_dataset), dtype=bool)
            chosen = self.records(self.study.subjects, everyone).where(spec.where)
            treated = np.zeros((everyone.size, len(self.study.arms)), dtype=bool)
            for variable in spec.arm:
                arm = chosen.mapped(variable, self.study.arms, "`arms`").codes
                treated[chosen.rows[arm >= 0], arm[arm >= 0]] = True
            problem, fix = f"{' and '.join(spec.arm)} is missing", "Leave them out with the population's `where`."
            chosen.require(treated[chosen.rows].sum(axis=1) > 0, spec.arm[0], problem, fix)
            self._populations[name] = treated
        return self._populations[name]

    def records(self, name: str, chosen: Bools) -> Records:
        """The dataset's records of the `chosen` rows of the subject dataset, all in one column."""
        subjects = np.arange(chosen.size) if name == self.study.subjects else self._subjects_of(name)
        rows = np.flatnonzero(chosen[subjects])
        return Records(self.study, self.datasets[name], self.subject_dataset, rows, subjects[rows], np.zeros_like(rows))

    def whole(self, name: str) -> Dataset:
        """A dataset with all its variables, whose records are not joined to subjects."""
        if name not in self._whole:
            self._whole[name] = self._read_one(name, None)
            self.datasets.setdefault(name, self._whole[name])
        return self._whole[name]

    def _read_one(self, name: str, variables: set[str] | None) -> Dataset:
        source, folder = self._frames.get(name, self.study.data[name]), self._folder
        if isinstance(folder, DataFolder):
            source, folder = folder.source_for(name, self.study.data), folder.path
        return read_dataset(source, name=name, folder=folder, variables=variables)

    def _read(self, needs: list[Need]) -> None:
        """Read every dataset that is needed, and report all the variables that are not found.

        The subject dataset is read with all the wanted variables that it has. It serves records that lack one, and
        subjects who have no record.
        """
        subjects = self.study.subjects
        errors = []
        for name in [*dict.fromkeys(dataset for dataset, _ in needs if dataset != subjects), subjects]:
            wanted = {str(variable) for dataset, variable in needs if name in (dataset, subjects)}
            try:
                self.datasets[name] = self._read_one(name, wanted | self._if_there)
            except InputError as error:
                errors.append(error)
        stop_for(errors)
        stop_for(self._unknown(*need) for need in sorted(needs, key=lambda n: n[1].line) if not self._has(*need))

    def _called(self, name: str) -> str:
        """A dataset as an error names it: by its file, or else so that one DataFrame can be told from another."""
        return f"DataFrame {name}" if name in self._frames else self.datasets[name].origin

    def _searched(self, dataset: str, variable: str) -> list[Dataset]:
        names = [dataset] if variable == self.study.id else dict.fromkeys([dataset, self.study.subjects])
        return [self.datasets[name] for name in names]

    def _has(self, dataset: str, variable: str) -> bool:
        return any(variable in each for each in self._searched(dataset, variable))

    def _unknown(self, dataset: str, variable: Located) -> InputError:
        searched = self._searched(dataset, variable)
        hint = did_you_mean(variable, [name for each in searched for name in each.names])
        fix = " Name the subject's key with `id`." if variable == self.study.id else " Check its name."
        return variable.error(
            f"{variable} is not in {' or '.join(self._called(each.name) for each in searched)}.{hint or fix}"
        )

    def _key(self, name: str) -> Column:
        key = self.datasets[name].column(self.study.id, "text")
        if key.missing.any():
            records = first_few((np.flatnonzero(key.missing) + 1).tolist())
            raise InputError(
                f"{self.study.id} is missing in {self._called(name)}, record {records}. "
                "Give every record its subject, or remove it."
            )
        return key

    def _subjects_of(self, name: str) -> Index:
        """For each record of a dataset, its subject's row in the subject dataset."""
        if name not in self._subjects:
            own, known = self._key(name), self._key(self.study.subjects)
            row_of = dict(
                zip((known.labels[code] for code in known.codes.tolist()), range(known.codes.size), strict=True)
            )
            subjects = np.array([row_of.get(label, -1) for label in own.labels], dtype=np.intp)[own.codes]
            if absent := [own.labels[code] for code in np.unique(own.codes[subjects < 0])]:
                raise InputError(
                    f"{self._called(name)} has records of {self.study.id} {first_few(absent)}, which "
                    f"{self._called(self.study.subjects)} lacks. Use datasets of the same study and data cut.",
                    subjects=absent,
                )
            self._subjects[name] = subjects
        return self._subjects[name]
