"""Judges each requirement, and finds every other reason for which a run fails."""

from collections.abc import Iterator, Mapping, Sequence

from fourfold.qualify._record import CaseResult, CheckResult, Failure, Judgement, Outcome, Row
from fourfold.qualify._registers import Requirement
from fourfold.reporting import installed_version

_CHECK_CAUSES = {
    "installation/imported-package": "The imported package is not the installed one",
    "installation/files": "An installed file is changed, missing or added",
    "installation/dependencies": "A dependency is out of range",
    "installation/inventory": "The packs or checks differ from the inventory",
    "installation/cases-run": "The cases run differ from the inventory",
}


def not_covered(requirement: Requirement) -> bool:
    return bool(requirement.needs) and installed_version(requirement.needs) is None


def outcome(requirement: Requirement, rows: Mapping[str, Row], checks: Sequence[CheckResult], whole: bool) -> Outcome:
    """`whole` says that all of the requirement's cases and checks have run."""
    own = [check for check in checks if requirement.id in check.requirements]
    result = _result(requirement, [rows.get(name) for name in requirement.methods], own, whole)
    return Outcome(requirement=requirement, checks=tuple(check.name for check in own), result=result)


def _result(requirement: Requirement, rows: list[Row | None], checks: list[CheckResult], whole: bool) -> Judgement:
    if requirement.retired or not_covered(requirement):
        return "retired" if requirement.retired else "not covered"
    if any(not check.passed for check in checks) or any(row and row.failed for row in rows):
        return "failed"
    if not whole:
        return "not run"
    return "met" if (checks or rows) and all(row and row.proved for row in rows) else "no evidence"


def result_failures(cases: Sequence[CaseResult], checks: Sequence[CheckResult]) -> Iterator[Failure]:
    for check in checks:
        if not check.passed:
            cause = _CHECK_CAUSES.get(check.name, f"A check of the {check.stage} failed")
            yield Failure(cause=cause, detail=f"{check.name} ({', '.join(check.requirements)}): {check.problem}")
    for case in cases:
        if not case.passed:
            cause = "A site's case failed" if case.pack.startswith("site-") else "A reference case failed"
            yield Failure(cause=cause, detail=f"{case.id} ({', '.join(case.reached) or case.call}): {case.problem}")


def traceability_failures(
    outcomes: Sequence[Outcome], rows: Mapping[str, Row], checks: Sequence[CheckResult]
) -> Iterator[Failure]:
    for each in outcomes:
        requirement = each.requirement
        for name in () if requirement.retired else sorted(set(requirement.methods) - rows.keys()):
            yield Failure(cause="A requirement names a method that does not exist", detail=f"{requirement.id}: {name}")
        if each.result == "no evidence":
            yield Failure(cause="A requirement has no passing evidence", detail=f"{requirement.id}: {requirement.text}")
    known = {each.requirement.id for each in outcomes}
    for check in checks:
        for name in sorted(set(check.requirements) - known):
            yield Failure(cause="A check names an unknown requirement", detail=f"{check.name}: {name}")
    for row in rows.values():
        if not row.requirements:
            yield Failure(cause="A method has no requirement", detail=f"{row.name} ({row.code})")
        if row.complete and not row.proved:
            detail = f"{row.name}: no passing case notices a shift of {', '.join(row.unproved) or 'its result'}."
            yield Failure(cause="A method has no proved link to an outside figure", detail=detail)
