"""The rows that a model is fitted to: each record's outcome, covariates, factors and strata."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fourfold.analysis._baselines import Baselines
from fourfold.analysis._compare import Compare
from fourfold.analysis._records import Bools, Index, Records
from fourfold.analysis._tally import require_strata
from fourfold.study import Located

Values = NDArray[Any]  # numbers with NaN for a missing one, or labels with None


class ModelTerm(NamedTuple):
    """A variable of a model. `role` is the function's argument that names it, such as `covariates`."""

    role: str
    label: str
    values: Values


class OwnRecords(NamedTuple):
    """An endpoint's records, and for each subject the position of the subject's own there, or -1."""

    records: Records
    position: Index
    baselines: Baselines


@dataclass(frozen=True, eq=False)
class ModelData:
    """The records that a model is fitted to, with their outcomes and their terms.

    `roles` maps an argument of a function, such as `outcome`, `time` or `visit`, to its value for each record. As
    everywhere, a record stands once for each column that holds its subject. A fit chooses its columns.
    """

    records: Records
    roles: Mapping[str, Values]
    terms: tuple[ModelTerm, ...] = ()

    @classmethod
    def of(
        cls, records: Records, roles: Mapping[str, Values], compare: Compare | None, own: OwnRecords | None = None
    ) -> "ModelData":
        """With the variables that `compare` names. Where `records` are subjects, `own` are their endpoint's records."""
        terms = (
            ModelTerm(role, records.study.label_of(name), _term_values(records, name, role, own))
            for role, names in (compare.terms if compare else {}).items()
            for name in names
        )
        return cls(records, roles, tuple(terms))

    def __getitem__(self, chosen: Bools | Index) -> "ModelData":
        roles = {role: values[chosen] for role, values in self.roles.items()}
        terms = tuple(term._replace(values=term.values[chosen]) for term in self.terms)
        return ModelData(self.records[chosen], roles, terms)

    def with_roles(self, **roles: Values) -> "ModelData":
        """The same rows with further values or other ones, such as an imputed outcome."""
        return replace(self, roles={**self.roles, **roles})

    def with_subgroup(self, label: str, levels: Sequence[str], codes: Index) -> "ModelData":
        """For a test of interaction. `codes` has each record's level, or -1. No factor stands twice."""
        terms = [ModelTerm("subgroup", label, np.array([*levels, None], dtype=object)[codes])]
        for term in self.terms:
            same = (term.label == each.label and np.array_equal(term.values, each.values) for each in terms)
            if term.role != "factors" or not any(same):
                terms.append(term)
        return replace(self, terms=tuple(terms))

    def complete(self) -> tuple["ModelData", tuple[str, ...]]:
        """Without the records that lack a covariate or a factor, and a sentence that counts their subjects."""
        lacking = [term for term in self.terms if is_missing(term.values).any()]
        if not lacking:
            return self, ()
        incomplete = np.any([is_missing(term.values) for term in lacking], axis=0)
        return self.without(incomplete, f"no value of {' or '.join(dict.fromkeys(term.label for term in lacking))}")

    def without(self, unusable: Bools, why: str) -> tuple["ModelData", tuple[str, ...]]:
        """The other records, and a sentence that counts the subjects left out, if there are any."""
        count = np.unique(self.records.subjects[unusable]).size
        who = "1 subject" if count == 1 else f"{count} subjects"
        return self[~unusable], (f"The model leaves out {who} with {why}.",) if count else ()


def is_missing(values: Values) -> Bools:
    return np.asarray(np.equal(values, np.array(None)) if values.dtype == object else np.isnan(values), dtype=bool)


def labels_of_records(records: Records, name: Located) -> Values:
    """Each record's category, as a model takes a class variable."""
    categories = records.categories(name)
    return np.array([*categories.labels, None], dtype=object)[categories.codes]


def _term_values(records: Records, name: Located, role: str, own: OwnRecords | None) -> Values:
    """From the endpoint's record or, for a subject with none, from the subject dataset or the subject's other visits.

    Strata are always from the subject dataset.
    """
    if role == "strata":
        values = labels_of_records(records.of_subjects(), name)
        require_strata(records, name, ~is_missing(values))
        return values
    read = Records.numbers if role == "covariates" else labels_of_records
    if own is None:
        return read(records, name)
    has_record = own.position >= 0
    found = read(own.records[own.position[has_record]], name)
    if has_record.all():
        return found
    others = records[~has_record]
    if not records.study.is_stored_in(name, records.dataset):
        elsewhere, has_value = own.baselines.records_with(name, others)
        problem = f"{name} is only in {own.records.dataset.origin}, which has no record of this endpoint"
        fix = (
            "Their other records give no baseline value of it either, so the model would lose just those whose "
            "outcome is imputed. Add the variable to the subject dataset, or leave them out of the population."
        )
        others.require(has_value, name, problem, fix)
        others = elsewhere
    values = np.empty(len(records), dtype=found.dtype)
    values[has_record], values[~has_record] = found, read(others, name)
    return values
