"""Checks what only an MMRM asks of its records and arguments."""

from collections.abc import Iterable

import numpy as np

from fourfold._errors import InputError, first_few, nearest_first
from fourfold.models._subjects import Factor, Subjects
from fourfold.models.repeated._structures import STRUCTURES, CovarianceStructure


def require_one_record_a_visit(subject: Factor, visit: Factor) -> None:
    if len(visit) < 2:
        raise InputError(
            f"Repeated measures need two visits, but {visit.name!r} is {visit.levels[0]!r} in every complete row. "
            "Use adjusted_mean_difference for one visit."
        )
    pairs, counts = np.unique(subject.codes * len(visit) + visit.codes, return_counts=True)
    who, when = np.divmod(pairs[counts > 1], len(visit))
    if who.size:
        places = [f"{s} at {v}" for s, v in zip(subject.levels[who], visit.levels[when], strict=True)]
        raise InputError(
            f"A subject may have one record at a visit, but these have more ({subject.name} at {visit.name}): "
            f"{first_few(places)}. Keep the record that the analysis flag selects.",
            subjects=map(str, subject.levels[np.unique(who)]),
        )


def require_one_arm_a_subject(subject: Factor, arm: Factor) -> None:
    arms = np.bincount(np.unique(subject.codes * len(arm) + arm.codes) // len(arm))
    if switched := subject.levels[arms > 1].tolist():
        raise InputError(
            f"A subject must stay in one arm, but {arm.name!r} changes within {subject.name} = {first_few(switched)}. "
            "Use a subject-level arm, and a subject's identifier that is unique in the study.",
            subjects=map(str, switched),
        )


def _names(given: object) -> list[object]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def checked_structures(covariance: object, visit: Factor) -> list[CovarianceStructure]:
    """The structures to try, in order."""
    names = [] if isinstance(covariance, set | frozenset) else _names(covariance)
    if not names:
        raise InputError(
            f"covariance takes a structure, or a list of them in order. Choose from: {', '.join(STRUCTURES)}."
        )
    for name in names:
        if not isinstance(name, str) or name not in STRUCTURES:
            valid = ", ".join(nearest_first(str(name), STRUCTURES))
            raise InputError(f"covariance={name!r:.80} is not a covariance structure. Choose from: {valid}.")
        if STRUCTURES[name].ordered and not visit.ordered:
            raise InputError(
                f"covariance={name!r} depends on the order of the visits, which {visit.name!r} does not give: as text, "
                "'Week 12' sorts before 'Week 2'. Use a numeric visit, such as AVISITN, or an ordered categorical."
            )
    return [STRUCTURES[name] for name in dict.fromkeys(map(str, names))]


def checked_by_visit(by_visit: object, visit_effects: object, subjects: Subjects) -> list[str]:
    """The covariates and factors whose effect differs by visit."""
    if not isinstance(visit_effects, bool | np.bool_):
        raise InputError(f"visit_effects must be True or False, but visit_effects={visit_effects!r:.80}.")
    names = [str(name) for name in _names(by_visit)]
    if names and not visit_effects:
        raise InputError("visit_effects=False drops every term with visit, so by_visit cannot be given. Remove one.")
    terms = [*map(str, subjects.covariates), *(factor.name for factor in subjects.factors)]
    if absent := [name for name in names if name not in terms]:
        raise InputError(f"by_visit names {absent[0]!r:.80}, which is not in covariates or factors. Add it there too.")
    return names
