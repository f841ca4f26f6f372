"""traceability.xlsx: the matrix, and every single comparison behind it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from fourfold.qualify._record import CaseResult, CheckResult, Evidence, Field, Observation, Record, Row
from fourfold.qualify._summary import (
    STANDINGS,
    absence,
    by_standing,
    gaps,
    headline,
    listed_figures,
    qualifications,
    standing,
)
from fourfold.render import fit_rows, put_text, with_rows, workbook_bytes

Line = Sequence[str | float | None]
_LONGEST = 2_000
_BOLD, _SHADED, _WRAPPED = (
    Font(name="Calibri", size=11, bold=True),
    PatternFill(fgColor="E8ECF1", patternType="solid"),
    Alignment(wrap_text=True, vertical="top"),
)


def traceability_workbook(record: Record, digest: str) -> bytes:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    between: dict[int, list[Line]] = {}

    def sheet(name: str, widths: Mapping[str, int], lines: Iterable[Line], wrap: bool = False) -> None:
        rows = [[_shortened(value) for value in line] for line in lines]
        left = 0 if wrap else max(len(rows) - 1, 0)
        _sheet(workbook, name, widths, enumerate(rows[left:], start=2 + left), wrap)
        between[len(workbook.worksheets)] = [*rows[:left]]

    sheet("Summary", {"Item": 30, "Value": 120}, _summary(record, digest), wrap=True)
    failures = ((each.cause, each.detail) for each in record.failures)
    blanks = {"Site's cause": 30, "Impact": 30, "Decision": 30}
    sheet("Failures", {"Failure": 40, "Detail": 90, **blanks}, failures, wrap=True)
    columns = {"Requirement": 16, "Text": 70, "Risk": 9, "Severity": 10, "Likelihood": 12, "Detectability": 14}
    columns |= {"Because": 45, "Methods": 36, "Checks": 36, "Result": 12}
    sheet("Requirements", columns, _requirements(record), wrap=True)
    columns = {"Method": 40, "Requirement": 16, "Result": 12, **{each.label: 22 for each in Evidence}}
    columns |= {"Counted apart": 12, "Code": 50, "Origin": 50, "SAS option": 40, "SHA-256 of the code": 68}
    sheet("Matrix", columns, map(_matrix_line, record.matrix), wrap=True)
    columns = {"Method": 42, "Evidence": 40, "Field shifted": 14, "Case that then failed": 60}
    sheet("Proofs", columns, _proofs(record))
    columns = {"Choice": 48, "Case": 60, "There it was": 30, "Then": 50, "First comparison to fail": 70}
    proofs = ((c.name, c.case, c.change, c.noticed or f"Unproved. {c.gap}", c.failure) for c in record.choices)
    sheet("Choices", columns, proofs)
    columns = {"Case": 48, "Result": 10, "Methods reached": 42, "Evidence": 26, "Kind": 11, "Call": 30, "Arguments": 60}
    columns |= {"R call": 60, "Caveat": 30, "atol": 9, "rtol": 9, "Deviation": 20, "Reference gave": 40}
    columns |= {"Source": 40, "Warnings": 40, "Problem": 40}
    sheet("Cases", columns, map(_case_line, record.cases))
    columns = {"Case": 48, "Field": 22, "Expected": 30, "Actual": 30, "LRE": 8, "Result": 10, "Note": 26}
    sheet("Comparisons", columns, _comparisons(record))
    columns = {"Stage": 8, "Check": 38, "What": 70, "Expected": 50, "Actual": 50, "Result": 10}
    sheet("Checks", columns, _observations(record))
    sheet("Environment", {"Distribution": 30, "Version": 20}, record.installation.environment.items())
    return with_rows(workbook_bytes(workbook, record.run.finished), between)


def _shortened(value: str | float | None) -> str | float | None:
    is_long = isinstance(value, str) and len(value) > _LONGEST
    return f"{value:.{_LONGEST}}… (results.json has the rest)" if is_long else value


def _sheet(
    workbook: Workbook, name: str, widths: Mapping[str, int], rows: Iterable[tuple[int, Line]], wrap: bool
) -> None:
    sheet = workbook.create_sheet(name)
    for column, (heading, width) in enumerate(widths.items(), start=1):
        cell = put_text(sheet, 1, column, heading)
        cell.font, cell.fill, cell.alignment = _BOLD, _SHADED, _WRAPPED
        sheet.column_dimensions[get_column_letter(column)].width = width
    for row, line in rows:
        for column, value in enumerate(line, start=1):
            if isinstance(value, float | int):
                sheet.cell(row, column, value)
            elif value:
                cell = put_text(sheet, row, column, value)
                if wrap:
                    cell.alignment = _WRAPPED
    if wrap:
        fit_rows(sheet)
    sheet.freeze_panes = "B2"
    sheet.auto_filter.ref = sheet.dimensions
    sheet.print_title_rows = "1:1"
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)


def _passed(result: CaseResult | CheckResult | Field | Observation) -> str:
    return "pass" if result.passed else "FAIL"


def _summary(record: Record, digest: str) -> Iterator[Line]:
    yield "Verdict", record.verdict
    yield from (("Incomplete", reason) for reason in record.incomplete)
    yield "fourfold", record.fourfold
    yield "Run", record.run.id
    yield "SHA-256 of results.json", digest
    yield from (("Counts", sentence) for sentence in headline(record))
    yield from ((f"Cases that {STANDINGS[name]}", len(cases)) for name, cases in by_standing(record.cases).items())
    for each in qualifications(record.matrix, record.cases).values():
        resting = f" Links that rest on them: {', '.join(each.methods)}." if each.methods else ""
        yield each.caveat.label, f"{each.cases} cases.{resting}"
    yield from ((f"Gap: {len(gap.names)} {gap.text}", ", ".join(gap.names)) for gap in gaps(record.matrix))


def _requirements(record: Record) -> Iterator[Line]:
    for outcome in record.requirements:
        each = outcome.requirement
        methods, checks = "\n".join(each.methods), "\n".join(outcome.checks)
        grades = each.factors.model_dump().values() if each.factors else ("", "", "")
        yield each.id, each.text, each.risk, *grades, each.because, methods, checks, outcome.result


def _matrix_line(row: Row) -> Line:
    def cell_text(evidence: Evidence) -> str:
        if not (cell := row.cells.get(evidence)):
            return absence(row, evidence)
        digits = "" if cell.digits is None else f", LRE {cell.digits:.1f}"
        unproved = f"\nunproved: {', '.join(cell.unproved)}" if cell.unproved else ""
        site = f"\n{cell.supplied_by_site} supplied by the site" if cell.supplied_by_site else ""
        resting = "".join(f"\n{name}: only {caveat.label}" for name, caveat in cell.rests_on.items())
        return f"{cell.passed} of {cell.run}{digits}{unproved}{resting}{site}"

    apart = f"{row.apart_passed} of {row.apart}" if row.apart else ""
    code = (row.code, row.origin, row.sas or row.sas_macro, row.code_sha256)
    return row.name, ", ".join(row.requirements), row.result, *map(cell_text, Evidence), apart, *code


def _proofs(record: Record) -> Iterator[Line]:
    for row in record.matrix:
        for evidence, cell in row.cells.items():
            for field, case in (cell.proved | dict.fromkeys(cell.unproved, "none: unproved")).items():
                yield row.name, evidence.label, field, case


def _case_line(case: CaseResult) -> Line:
    return (
        *(case.id, _passed(case), ", ".join(case.reached), case.evidence.label, standing(case), case.call, case.args),
        *(case.r_call, case.caveat and case.caveat.label),
        *((None, None) if case.kind == "refusal" else (case.atol, case.rtol)),
        *(case.deviation, case.reference_value, case.source, " ".join(case.warnings), case.problem),
    )


def _comparisons(record: Record) -> Iterator[Line]:
    for case in record.cases:
        for field in case.fields:
            note = "computed by the pack's script" if field.derived else case.deviation
            expected, actual = listed_figures(field.expected), listed_figures(field.actual)
            yield case.id, field.path, expected, actual, field.lre, _passed(field), note


def _observations(record: Record) -> Iterator[Line]:
    for check in record.checks:
        for each in check.observations:
            yield check.stage, check.name, each.what, each.expected, each.actual, _passed(each)
        if check.problem:
            yield check.stage, check.name, check.problem, None, None, _passed(check)
