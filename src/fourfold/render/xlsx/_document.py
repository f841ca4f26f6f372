"""A document as a workbook: the contents, a sheet for each table and figure, and the unrounded results."""

import io
import math
from collections.abc import Iterator, Sequence
from pathlib import Path

from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from fourfold.render._characters import printable
from fourfold.render._formats import RenderJob
from fourfold.render._widths import GAP, column_texts, column_widths
from fourfold.render.figures import pictures
from fourfold.render.xlsx._sheet import INDENT, SheetWriter
from fourfold.render.xlsx._style import add_styles, read_style, set_up_page
from fourfold.render.xlsx._workbook import put_text, sheet_names, workbook_bytes
from fourfold.results import COLUMNS, Result, stored
from fourfold.tables import Document, Figure, Paper, Table, spanner_rows

_CONTENTS, _RESULTS = "Contents", "Results"
_RESULTS_TITLE = "The unrounded value of every number in the tables"
_RESULT_WIDTHS = {"line": 5, "group": 34, "row": 38, "arm": 22, "value": 20, "method": 34, "level": 6, "null": 6}
_PIXELS_AN_INCH = 96


def xlsx_files(job: RenderJob) -> dict[str, bytes]:
    return {"report.xlsx": render_xlsx(job.document, templates=job.templates)}


def render_xlsx(document: Document, *, templates: Path | None = None) -> bytes:
    style = read_style(templates, document.outputs[0].page_header if document.outputs else document.title)
    measure = Paper(paper=document.paper, font=style.font, size=style.size)
    entries = document.outputs
    names = sheet_names(_wanted_names(document), taken=(_CONTENTS, _RESULTS))
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.title = printable(document.title)
    add_styles(workbook, style)
    links = [*zip(names, (entry.titles for entry in entries), strict=True), (_RESULTS, ("", _RESULTS_TITLE))]
    _write_contents(workbook.create_sheet(_CONTENTS), document.title, links, measure)
    for name, entry in zip(names, entries, strict=True):
        if isinstance(entry, Figure):
            _write_figure(workbook.create_sheet(name), entry, measure)
        else:
            _write_table(workbook.create_sheet(name), entry, measure)
    _write_results(workbook.create_sheet(_RESULTS), document, measure)
    for sheet in workbook.worksheets:
        set_up_page(sheet, style, document.paper)
    return workbook_bytes(workbook, document.time)


def _wanted_names(document: Document) -> Iterator[str]:
    return (each.name if isinstance(each, Table) else f"{each.name[:24]} figure" for each in document.outputs)


def _printed_results(document: Document) -> Iterator[Result]:
    """Those of the tables in reading order, and then any that only a figure shows."""
    for printed in document.by_name().values():
        tables = [each for each in printed if isinstance(each, Table) and each.kind != "Listing"]
        results = [result for table in tables for result in table.results()]
        yield from results
        drawn = dict.fromkeys(result for each in printed if isinstance(each, Figure) for result in each.results)
        in_cells = set(results) if drawn else set()
        yield from (result for result in drawn if result not in in_cells)


def _write_contents(sheet: Worksheet, title: str, links: Sequence[tuple[str, Sequence[str]]], measure: Paper) -> None:
    names = max(measure.width(name) for name, _ in links)
    writer = SheetWriter(sheet, [names, max(measure.characters - names - 2 * GAP, 40)], measure)
    writer.titles([*filter(None, [title]), _CONTENTS])
    for column, heading in enumerate(("Sheet", "Title"), start=1):
        writer.put(column, heading, "text heading")
    writer.end_row(0.3)
    writer.repeat_rows_above()
    for name, titles in links:
        link = writer.put(1, name, "link")
        link.hyperlink = Hyperlink(link.coordinate, location=f"{quote_sheetname(name)}!A1")
        writer.put(2, " – ".join(filter(None, titles)), "text")
        writer.end_row(0.4)
    writer.footnotes([])


def _write_table(sheet: Worksheet, table: Table, measure: Paper) -> None:
    texts = column_texts(table)
    writer = SheetWriter(sheet, column_widths(table, texts, measure.width, INDENT, fill=measure.characters), measure)
    writer.titles(table.titles)
    _write_headings(writer, table)
    writer.repeat_rows_above(columns=1)
    styles = ["text" if column.text else "number" for column in table.columns]
    gaps = [*table.gaps(), False][1:]
    starts = set(table.page_starts())
    for index, (row, gap_below, *cells) in enumerate(zip(table.rows, gaps, *texts, strict=True)):
        if index in starts:
            sheet.row_breaks.append(Break(writer.row - 1))
        if row.heading and table.kind == "Listing":
            writer.put(1, row.label, "arm", span=len(styles) + 1)
        else:  # Excel chooses its own page breaks, so any record may start a page, and none is left without its subject
            writer.put(1, row.label, "indented" if table.indents(row) else "text", indent=table.indents(row))
        for column, (text, style) in enumerate(zip(cells, styles, strict=True), start=2):
            if text.strip(" "):
                writer.put(column, text, style)
        writer.end_row(0.5 * gap_below)
    if not table.rows:
        writer.across([table.empty_text], "empty", extra=2)
    writer.footnotes(table.footnotes)


def _write_headings(writer: SheetWriter, table: Table) -> None:
    rows = spanner_rows(table.columns)
    for place, spans in enumerate(rows):
        writer.put(1, "", "no spanner", ruled=not place)
        for heading, under in spans:
            if text := "\n".join(heading.lines):
                writer.put(under.start + 2, text, "spanner", len(under), ruled=not place)
            else:
                for index in under:
                    writer.put(index + 2, "", "no spanner", ruled=not place)
        writer.end_row(0.3)
    spanned = "spanned " if rows else ""
    writer.put(1, table.stub_text(INDENT), f"{spanned}text heading")
    for place, each in enumerate(table.columns, start=2):
        writer.put(place, "\n".join(each.lines), f"{spanned}{'text ' if each.text else ''}heading")
    writer.end_row(0.3)


def _write_figure(sheet: Worksheet, figure: Figure, measure: Paper) -> None:
    writer = SheetWriter(sheet, [measure.characters - GAP], measure)
    for picture in pictures(figure, measure.paper):
        if writer.row > 1:
            sheet.row_breaks.append(Break(writer.row - 1))
        writer.titles(figure.titles)
        image = Image(io.BytesIO(picture.png))
        image.width, image.height = round(picture.width * _PIXELS_AN_INCH), round(picture.height * _PIXELS_AN_INCH)
        sheet.add_image(image, f"A{writer.row}")
        for _ in range(math.ceil(72 * picture.height / writer.line_height)):
            writer.end_row()
        writer.footnotes(figure.footnotes)
    sheet.page_setup.fitToHeight = len(sheet.row_breaks) + 1


def _write_results(sheet: Worksheet, document: Document, measure: Paper) -> None:
    """As results.csv, but for the listings, which round nothing. Finite values are numbers, for use in formulas."""
    names = COLUMNS[1:]
    writer = SheetWriter(sheet, [_RESULT_WIDTHS.get(name, 14) for name in names], measure)
    for column, name in enumerate(names, start=1):
        writer.put(column, name, "text heading")
    writer.end_row(0.3)
    writer.repeat_rows_above()
    for result in _printed_results(document):
        for column, name in enumerate(names, start=1):
            value = getattr(result, name)
            if isinstance(value, int | float) and math.isfinite(value):
                sheet.cell(writer.row, column, value)
            elif text := stored(value):
                put_text(sheet, writer.row, column, text)
        writer.end_row()
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(names))}{writer.row - 1}"
