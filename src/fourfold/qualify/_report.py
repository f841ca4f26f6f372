"""Renders a record as the HTML report and its pages, and a matrix as Markdown."""

import json
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from typing import Any

from fourfold._templating import Templates
from fourfold.qualify._case_pages import OTHER, choice_links, evidence_pages, page_of
from fourfold.qualify._probe import SHIFT
from fourfold.qualify._record import CaseResult, Choice, Evidence, Record, Row
from fourfold.qualify._risk import RULES
from fourfold.qualify._summary import (
    STANDINGS,
    absence,
    by_standing,
    counts,
    gaps,
    listed_figures,
    passed_of,
    qualifications,
    standing,
)
from fourfold.render import printable

_MOST_FIELDS = 3


def _templates(*, autoescape: bool) -> Templates:
    filters: dict[str, Callable[[Any], Any]] = {
        "passed_of": passed_of,
        "page": page_of,
        "by_standing": by_standing,
        "meaning": lambda case: STANDINGS[standing(case)],
        "standing": standing,
        "figures": listed_figures,
        "both_values": _both_values,
        "held": lambda rows: [evidence for evidence in Evidence if any(evidence in row.cells for row in rows)],
        "thousands": lambda number: f"{number:,}",
        "utc": lambda time: f"{time:%Y-%m-%d %H:%M:%S} UTC",
    }
    return Templates(autoescape=autoescape, filters=filters)


def _of_matrix(matrix: Sequence[Row], cases: Sequence[CaseResult]) -> dict[str, Any]:
    return {
        "matrix": matrix,
        "counts": counts(matrix),
        "meanings": STANDINGS,
        "standings": by_standing(cases),
        "qualified": {caveat.name: each for caveat, each in qualifications(matrix, cases).items()},
        "gaps": list(gaps(matrix)),
        "Evidence": {evidence.name: evidence for evidence in Evidence},
        "classes": list(Evidence),
        "absences": {row.name: {evidence: absence(row, evidence) for evidence in Evidence} for row in matrix},
        "shift": f"{SHIFT:f}".rstrip("0"),
    }


def report_files(record: Record, digest: str) -> dict[str, bytes]:
    pages = evidence_pages(record, _templates(autoescape=True))
    return {"report.html": report_html(record, digest, paged=pages.keys()), **pages}


def report_html(record: Record, digest: str, paged: Collection[str] = ()) -> bytes:
    """It links to the pages that `paged` names."""
    text = _templates(autoescape=True).render(
        "validation/report.html.j2",
        **_of_matrix(record.matrix, record.cases),
        risk_rules=RULES,
        paged=paged,
        choice_links=choice_links(record) if paged else {},
        other_cases=OTHER,
        record=record,
        digest=digest,
        causes=Counter(failure.cause for failure in record.failures),
        by_deviation=_by_deviation(record),
    )
    return printable(text).encode()


def _by_deviation(record: Record) -> dict[tuple[str, str], list[CaseResult]]:
    """By the pack that holds the entry, which is none for the bundled register, and by the entry's id."""
    own = {(pack.key, entry.id) for pack in record.packs for entry in pack.deviations}
    cases: dict[tuple[str, str], list[CaseResult]] = {}
    for case in record.cases:
        cases.setdefault((case.pack if (case.pack, case.deviation) in own else "", case.deviation), []).append(case)
    return cases


def _both_values(case: CaseResult) -> tuple[str, str]:
    """What the reference gave, and what fourfold gives, for the fields in which they differ."""
    theirs = json.loads(case.reference_value or '"not stored"')
    fields = [field for field in case.fields if not isinstance(theirs, dict) or field.path in theirs]
    ours = _listed({field.path: list(field.actual) for field in fields}) or case.problem or "InputError"
    return _listed(theirs) if isinstance(theirs, dict) else str(theirs), ours


def _listed(fields: dict[str, Any]) -> str:
    def shown(values: Any) -> str:
        listed = values if isinstance(values, list) else [values]
        return ", ".join(f"{value:.7g}" if isinstance(value, float) else str(value) for value in listed)

    return "; ".join(f"{path} {shown(values)}" for path, values in list(fields.items())[:_MOST_FIELDS])


def matrix_markdown(matrix: Sequence[Row], cases: Sequence[CaseResult]) -> bytes:
    templates = _templates(autoescape=False)
    return templates.render("validation/traceability.md.j2", **_of_matrix(matrix, cases)).encode()


def evidence_markdown(matrix: Sequence[Row], cases: Sequence[CaseResult]) -> str:
    """The counts with which the matrix opens."""
    return _templates(autoescape=False).render("validation/evidence.md.j2", **_of_matrix(matrix, cases))


def choices_markdown(choices: Sequence[Choice]) -> bytes:
    return _templates(autoescape=False).render("validation/choices.md.j2", choices=choices).encode()
