"""qc.html: the verdict, the findings, what was inferred or left unchecked, and each table with ours laid over it."""

from fourfold._templating import Templates
from fourfold._version import __version__
from fourfold.qc._findings import Finding, account, tally
from fourfold.qc.report._overlay import Overlay
from fourfold.qc.report._record import FINDING_HEADINGS, Record
from fourfold.render import printable
from fourfold.results import formats

MOST_FINDINGS = 1000  # for each table; findings.csv has them all
MOST_UNCHECKED = 200


def report_html(record: Record) -> bytes:
    templates = Templates(
        autoescape=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
        filters={"tally": tally, "overlay": Overlay, "columns_used": _columns_used, "field": _field},
    )
    comparison = record.comparison
    page = templates.render(
        "qc/report.html.j2",
        record=record,
        comparison=comparison,
        checks=comparison._checks,
        account=account(comparison.checked, comparison.unchecked),
        version=__version__,
        most_findings=MOST_FINDINGS,
        most_unchecked=MOST_UNCHECKED,
    )
    return page.encode()


def _field(finding: Finding, name: str) -> str:
    value = getattr(finding, name)
    return formats.plain(value) if isinstance(value, float) else "" if value is None else str(value)


def _columns_used(findings: list[Finding]) -> dict[str, str]:
    return {name: text for name, text in FINDING_HEADINGS.items() if any(_field(each, name) for each in findings)}
