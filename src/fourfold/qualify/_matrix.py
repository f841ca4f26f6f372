"""The traceability matrix: each link from a case to a method is observed, and then proved by a shift."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from fourfold._folder import sha256
from fourfold.qualify._catalogue import PACKAGE, Subject, subjects
from fourfold.qualify._comparator import digits_stored
from fourfold.qualify._probe import P_VALUE
from fourfold.qualify._record import Caveat, Cell, Evidence, Row
from fourfold.qualify._registers import Requirement
from fourfold.qualify._trial import Trial, compat_field
from fourfold.stats import FUNCTIONS

_LIMITS = ("lower", "upper")
_STATISTIC = "statistic"
# Such a case proves a field only where no other does, so the matrix can say which links rest on one.
_LAST_RESORT = (Caveat.OWN_CODE, Caveat.OPENSAS)


def matrix_rows(
    trials: Sequence[Trial], requirements: Sequence[Requirement], complete: Collection[str]
) -> Iterator[Row]:
    """One row for each subject, while the registry is wrapped. `complete` names those whose cases have all run."""
    reaching: dict[str, list[Trial]] = defaultdict(list)
    for trial in trials:
        for name in trial.result.reached if trial.result.kind != "refusal" else ():
            reaching[name].append(trial)
    for name, subject in subjects().items():
        ids = tuple(each.id for each in requirements if name in each.methods and not each.retired)
        yield _row(subject, reaching[name], ids, name in complete)


def _row(subject: Subject, trials: Sequence[Trial], requirements: tuple[str, ...], complete: bool) -> Row:
    fields = _fields(subject, trials)
    # A case of another function may reach a method only to check its counts, and ignore the result.
    trials = [each for each in trials if each.case.subject == subject.name or each.depends_on(subject.name, fields)]
    apart = [trial.result for trial in trials if trial.result.kind != "reference"]
    cells = {
        evidence: _cell(subject, group, fields)
        for evidence in Evidence
        if (group := [t for t in trials if t.result.kind == "reference" and t.result.evidence is evidence])
    }
    proved = {name for evidence, cell in cells.items() if evidence.outside for name in cell.proved}
    path, line = subject.place
    method = subject.method
    return Row(
        name=subject.name,
        label=subject.label,
        origin=subject.origin,
        code=f"{path.relative_to(PACKAGE.parent).as_posix() if path.is_relative_to(PACKAGE) else path}:{line}",
        code_sha256=sha256(path),
        r=method.r if method else subject.label,
        sas=method.sas if method else None,
        sas_macro=method.sas_macro if method else None,
        requirements=requirements,
        complete=complete,
        cells=cells,
        apart=len(apart),
        apart_passed=sum(result.passed for result in apart),
        unproved=tuple(name for name in fields if name not in proved),
        linked=_linked(fields, proved),
    )


def _fields(subject: Subject, trials: Sequence[Trial]) -> list[str]:
    """What is shifted: each limit and the p-value, or all that is compared of a result that has neither."""
    paths = (path for trial in trials if trial.case.subject == subject.name for path in trial.case.expect or ())
    compared = dict.fromkeys(map(compat_field, paths))
    method = subject.method
    returned = [outcome for trial in trials for outcome in trial.tape.outcomes.get(subject.name, ())]
    if returned and not hasattr(returned[0], "lower") and not hasattr(returned[0], "p_value"):
        return list(compared)
    if method and FUNCTIONS[method.function].contrast == "test":
        return [_STATISTIC, P_VALUE] if _STATISTIC in compared else [P_VALUE]
    if method or compared.keys() & _LIMITS:
        return [*_LIMITS, P_VALUE] if (method.test if method else P_VALUE in compared) else [*_LIMITS]
    return list(compared)


def _linked(fields: Sequence[str], proved: Collection[str]) -> bool:
    """An interval needs both limits. A test needs either field, since a tiny p-value is printed only as a bound."""
    return bool(proved) and all(name in proved for name in fields if name not in (_STATISTIC, P_VALUE))


def _cell(subject: Subject, trials: Sequence[Trial], fields: Sequence[str]) -> Cell:
    passed = sorted(
        (each for each in trials if each.result.passed),
        key=lambda each: (each.result.caveat in _LAST_RESORT, each.case.subject != subject.name),
    )
    proved = {
        name: witness
        for name in fields
        if (witness := next((trial.result for trial in passed if trial.notices(subject.name, name)), None))
    }
    return Cell(
        run=len(trials),
        passed=len(passed),
        supplied_by_site=sum(trial.pack.supplied_by_site for trial in trials),
        digits=_digits(trials),
        proved={name: witness.id for name, witness in proved.items()},
        rests_on={name: each.caveat for name, each in proved.items() if each.caveat and each.caveat in _LAST_RESORT},
        unproved=tuple(name for name in fields if name not in proved),
        linked=_linked(fields, proved),
    )


def _digits(trials: Sequence[Trial]) -> float | None:
    """The lowest LRE, capped at the digits that these references store."""
    fields = [field for trial in trials for field in trial.result.fields if not field.derived]
    errors = [field.lre for field in fields if field.lre is not None]
    return min(*errors, max(digits_stored(each) for field in fields for each in field.expected)) if errors else None
