"""qc.xlsx: a tracker with a row an output and columns to sign, then the findings and the checksums."""

import math
from collections.abc import Iterable, Mapping, Sequence

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from fourfold._version import __version__
from fourfold.qc._findings import Check, reasons_of, tally
from fourfold.qc.report._record import FINDING_HEADINGS, Record
from fourfold.render import fit_rows, put_text, workbook_bytes
from fourfold.results import stored

Value = str | float | None

_SIGN_OFF = {"Resolution": 28, "Production programmer": 15, "QC programmer": 15, "Reviewer": 15, "Date": 11}
_TRACKER = {
    "Output": 16,
    "Number": 10,
    "Title": 34,
    "Production file": 22,
    "Verdict": 10,
    "Compared": 11,
    "Out of": 8,
    "Numbers not checked": 26,
    "Findings": 20,
    "Proposed causes": 34,
    **_SIGN_OFF,
}
_WIDE = {"group": 26, "row": 26, "arm": 20, "versus": 14, "cause": 36, "note": 44, "page": 7}
_FILLS = {"Passed": "DFF0DF", "Passed in part": "FFF4CC", "Failed": "FBDCD9"}
_HEADER_ROW = 4
_BOLD = Font("Calibri", 11, bold=True)
_CENTRED = Alignment(horizontal="center", vertical="top")
_RULE = Side("thin", color="BBBBBB")
_BOX, _WRAPPED = Border(_RULE, _RULE, _RULE, _RULE), Alignment(vertical="top", wrap_text=True)


def tracker_xlsx(record: Record) -> bytes:
    workbook, comparison = Workbook(), record.comparison
    workbook.remove(workbook.worksheets[0])
    run = f"{record.study} QC by fourfold {__version__}, {record.time:%Y-%m-%d %H:%M} UTC".strip()
    widths = {"Production file": 22, "Output": 16} | {
        text: _WIDE.get(name, 13) for name, text in FINDING_HEADINGS.items()
    }
    findings = (
        [each.file, each.output, *(getattr(each, n) for n in FINDING_HEADINGS), ""] for each in comparison.findings
    )
    waivers = [f"{check.output}: {waiver}" for check in comparison._checks for waiver in check.waivers]
    sheets: dict[str, tuple[Mapping[str, int], Iterable[Sequence[Value]]]] = {
        "Tracker": (_TRACKER, map(_tracked, comparison._checks)),
        "Findings": (widths | {"Resolution": 28}, findings),
        "Checksums": ({"Side": 12, "File": 40, "SHA-256": 72}, record.checksums),
        "Notes": ({"Note": 130}, ([note] for note in (*comparison.notes, *waivers))),
    }
    for name, (columns, rows) in sheets.items():
        sheet = workbook.create_sheet(name)
        _fill(sheet, columns, rows)
        fit_rows(sheet)  # before the heading, which does not wrap
        put_text(sheet, 1, 1, str(comparison)).font = _BOLD
        put_text(sheet, 2, 1, run)
    return workbook_bytes(workbook, record.time)


def _tracked(check: Check) -> list[Value]:
    table = check.table
    unchecked = (f"{count} {reason}" for reason, count in reasons_of(check.unchecked).items())
    return [
        *(check.output, table.number if table else "", "".join(table.titles[1:2]) if table else "", check.file),
        *(check.verdict, check.compared, check.total, "\n".join(unchecked)),
        *(tally(check.findings), "\n".join(check.cause_lines)),
        *[""] * len(_SIGN_OFF),
    ]


def _fill(sheet: Worksheet, columns: Mapping[str, int], rows: Iterable[Sequence[Value]]) -> None:
    for number, (heading, width) in enumerate(columns.items(), start=1):
        cell = put_text(sheet, _HEADER_ROW, number, heading)
        cell.font, cell.border, cell.alignment = _BOLD, _BOX, _WRAPPED
        cell.fill = PatternFill("solid", fgColor="FFF4CC" if heading in _SIGN_OFF else "E8ECF0")
        sheet.column_dimensions[get_column_letter(number)].width = width
    for row, values in enumerate(rows, start=_HEADER_ROW + 1):
        for number, (heading, value) in enumerate(zip(columns, values, strict=True), start=1):
            is_number = isinstance(value, int | float) and math.isfinite(value)
            cell = put_text(sheet, row, number, "" if is_number else stored(value))
            if is_number:
                cell.value = value
            cell.border, cell.alignment = _BOX, _CENTRED if is_number else _WRAPPED
            if heading == "Verdict":
                cell.fill = PatternFill("solid", fgColor=_FILLS[str(value)])
    sheet.freeze_panes = f"A{_HEADER_ROW + 1}"
    sheet.auto_filter.ref = f"A{_HEADER_ROW}:{get_column_letter(len(columns))}{sheet.max_row}"
    sheet.print_title_rows = f"1:{_HEADER_ROW}"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.page_setup.fitToPage = True
