"""A comparison in a few lines, for a terminal."""

from collections.abc import Iterator

from fourfold.qc._findings import Check, Comparison, Finding, tally

_MOST_FINDINGS = 5
_MOST_CAUSES = 3


def summary_lines(comparison: Comparison) -> Iterator[str]:
    """The verdict comes last, where it stays on the screen."""
    for check in comparison._checks:
        yield from _check_lines(check)
    yield from (f"Note: {note}" for note in comparison.notes)
    if not comparison.compared:
        yield "Nothing was compared, which is not a pass."
    yield str(comparison)


def _check_lines(check: Check) -> Iterator[str]:
    subject = " in ".join(filter(None, (check.output, check.file)))
    counts = f"{check.compared} of {check.total} compared, " if check.table else ""
    yield f"{check.verdict}  {subject}: {counts}{tally(check.findings)}"
    if check.unchecked:
        yield f"    {check.account}"
    if check.pairings:
        yield f"    Inferred pairings, which the report lists: {len(check.pairings)}"
    yield from (f"    {waiver}" for waiver in list(check.waivers)[:_MOST_FINDINGS])
    findings = sorted(check.findings.values(), key=lambda finding: not finding.fails)
    yield from (f"    {_described(finding)}" for finding in findings[:_MOST_FINDINGS])
    if len(findings) > _MOST_FINDINGS:
        yield f"    and {len(findings) - _MOST_FINDINGS} more"
    yield from (f"    Possible cause: {line}" for line in check.cause_lines[:_MOST_CAUSES])
    if len(check.causes) > _MOST_CAUSES:
        yield f"    and {len(check.causes) - _MOST_CAUSES} more in the report"


def _described(finding: Finding) -> str:
    column = " vs ".join(filter(None, (finding.arm, finding.versus)))
    place = " | ".join(filter(None, (finding.group, finding.row, column, finding.statistic)))
    texts = f"production '{finding.production}', ours '{finding.expected}'"
    parts = (place, texts if finding.production or finding.expected else "")
    text = ". ".join(filter(None, (": ".join(filter(None, parts)), finding.note)))
    return "".join(each if each.isprintable() else " " for each in f"{finding.finding}  {text}")
