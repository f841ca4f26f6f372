"""Carries out a plan: IQ, then OQ with the proof of each link, then PQ."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from fourfold.analysis import Progress
from fourfold.qualify._checking import Check, run_check
from fourfold.qualify._checks import COMPARATOR_CHECK
from fourfold.qualify._material import Material
from fourfold.qualify._matrix import matrix_rows
from fourfold.qualify._plan import Plan
from fourfold.qualify._probe import registry_wrapped
from fourfold.qualify._record import CaseResult, CheckResult, Row
from fourfold.qualify._trial import run_case

# A check takes about as long as this many cases, which keeps the progress bar even.
_WEIGHT = {"IQ": 10, "OQ": 20, "PQ": 500}


@dataclass
class Findings:
    """Filled as the run goes, so that an interruption keeps what was done."""

    cases: list[CaseResult] = field(default_factory=list)
    checks: list[CheckResult] = field(default_factory=list)
    rows: dict[str, Row] = field(default_factory=dict)
    interrupted: bool = False


def carry_out(plan: Plan, material: Material, progress: Progress | None = None) -> Findings:
    findings = Findings(rows={row.name: row for row in matrix_rows((), material.requirements, ())})
    total = len(plan.cases) + len(findings.rows) + sum(_WEIGHT[check.stage] for check in plan.checks)
    done = 0

    def step(name: str, weight: int = 1) -> None:
        nonlocal done
        if progress:
            progress(name, done, total)
        done += weight

    def run_checks(checks: Iterable[Check]) -> None:
        for check in checks:
            step(f"{check.stage}: {check.name}", _WEIGHT[check.stage])
            findings.checks.append(run_check(check))

    first = [check for check in plan.checks if check.stage == "IQ" or check.name == COMPARATOR_CHECK]
    try:
        run_checks(sorted(first, key=lambda check: check.stage))
        with registry_wrapped():
            trials = []
            for case, pack in plan.cases:
                step(f"OQ: {pack.key}")
                trials.append(run_case(case, pack))
                findings.cases.append(trials[-1].result)
            for row in matrix_rows(trials, material.requirements, plan.methods):
                step("OQ: proving the links")
                findings.rows[row.name] = row
        run_checks(sorted((check for check in plan.checks if check not in first), key=lambda check: check.stage))
        step("Writing the record")
    except KeyboardInterrupt:
        findings.interrupted = True
    return findings
