"""The synthetic study's tables as someone else might deliver them. None of this uses fourfold's own renderers."""

import csv
import functools
import html
import io
import textwrap
import warnings
from dataclasses import dataclass, replace

import openpyxl
from openpyxl.styles import Alignment

from fourfold._resources import bundled
from fourfold.analysis import Session, load_study
from fourfold.tables import build_document

STUDY = bundled("validation") / "study" / "study.yaml"


@functools.cache
def session():
    return Session(load_study(STUDY))


@functools.cache
def results():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return session().run()


@functools.cache
def tables():
    return {table.name: table for table in build_document(results()).tables}


@dataclass
class Printed:
    """Every row begins with its label. Two blanks before a label indent it."""

    titles: list
    spanners: list
    headings: list
    sizes: list
    rows: list

    def columns(self, *kept):
        """Only these columns, in this order. The labels are column 0."""

        def chosen(row):
            return [row[at] for at in kept]

        rows = list(map(chosen, self.rows))
        return Printed(self.titles, chosen(self.spanners), chosen(self.headings), chosen(self.sizes), rows)

    def edited(self, edit):
        """With `edit` applied to the text of each cell."""
        return replace(self, rows=[[row[0], *map(edit, row[1:])] for row in self.rows])

    def row(self, label, nth=0):
        return [row for row in self.rows if row[0].strip() == label][nth]

    def spans(self):
        """Each spanner, with the number of columns under it."""
        runs = []
        for text in self.spanners:
            if runs and text and runs[-1][0] == text:
                runs[-1][1] += 1
            else:
                runs.append([text, 1])
        return runs

    def header(self):
        """With each spanner in its first cell only."""
        spanners = [text for each, width in self.spans() for text in (each, *[""] * (width - 1))]
        return [row for row in (spanners, self.headings, self.sizes) if any(row)]

    def pages(self, length):
        return [self.rows[start : start + length] for start in range(0, len(self.rows), length)] or [[]]


def printed(name, changed=None):
    """One output, perhaps with other results than the study's own."""
    table = tables()[name]
    if changed is not None:
        by_key = {result.key: result for result in changed}
        other = replace(
            results(),
            rows=tuple(replace(by_key.get(result.key, result), line=result.line) for result in results().rows),
        )
        table = next(each for each in build_document(other).tables if each.name == name)
    is_listing = table.kind == "Listing"
    rows = [
        [
            "" if row.repeated else ("  " if row.group and not is_listing else "") + row.label,
            *([cell.text for cell in row.cells] or [""] * len(table.columns)),
        ]
        for row in table.rows
    ]
    return Printed(
        list(table.titles),
        ["", *(column.spanner for column in table.columns)],
        [table.stub[0] if table.stub else "", *(column.heading for column in table.columns)],
        ["", *(f"(N={column.big_n.text})" if column.big_n else "" for column in table.columns)],
        rows,
    )


def as_csv(table, delimiter=","):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter).writerows(
        [*([each] for each in table.titles), *table.header(), *table.rows]
    )
    return buffer.getvalue().encode()


def as_text(table, wrap=26, length=15):
    """Wrapped labels and headings, underlined spanners, centred cells, and form feeds."""

    def lines_of(row, first, others):
        indent = " " * (len(row[0]) - len(row[0].lstrip()))
        cells = [textwrap.wrap(row[0], first, subsequent_indent=indent), *(textwrap.wrap(t, others) for t in row[1:])]
        return [[cell[at] if at < len(cell) else "" for cell in cells] for at in range(max(map(len, cells)))]

    header = [*lines_of(table.headings, wrap, 12), *lines_of(table.sizes, wrap, 12)]
    pages = [[line for row in rows for line in lines_of(row, wrap, 24)] for rows in table.pages(length)]
    widths = [
        max(map(len, column)) + 3 for column in zip(*header, *(line for page in pages for line in page), strict=True)
    ]

    widths = [
        max(width, len(text) // table.spanners.count(text) + 3)
        for width, text in zip(widths, table.spanners, strict=True)
    ]

    def laid_out(line):
        return line[0].ljust(widths[0]) + "".join(map(str.center, line[1:], widths[1:]))

    spanners, underlines, at = "", "", 0
    for text, count in table.spans():
        width, at = sum(widths[at : at + count]), at + count
        spanners += text.center(width)
        underlines += ("-" * (width - 2) if text else "").center(width)
    rule = "_" * sum(widths)
    top = ["Protocol DEMO-301      Page 1 of 9", *(each.center(len(rule)) for each in table.titles), rule]
    top += [*([spanners, underlines] if spanners.strip() else []), *map(laid_out, header), rule]
    bottom = [rule, "Listing 16.2.7 gives the details.", "Program: t.sas      01JAN2026 10:15"]
    return "\f".join("\n".join([*top, *map(laid_out, page), *bottom]) + "\n" for page in pages).encode()


def _escaped(text):
    text = text.replace("\\", "\\\\").replace("{", "\\{").replace("}", "\\}").replace("\n", "{\\line}")
    return "".join(each if each.isascii() else f"\\u{ord(each)};" for each in text)


def _ods_row(cells, *, header=False, merges=None):
    shapes = "".join(
        f"\\cltxlrtb{merge}\\cellx{2000 * (at + 1)}" for at, merge in enumerate(merges or [""] * len(cells))
    )
    texts = "".join(
        f"\\pard\\plain\\intbl\\li{100 * (len(text) - len(text.lstrip()))}\\f1{{{_escaped(text.lstrip())}\\cell}}\n"
        for text in cells
    )
    return "\\trowd\\trkeep" + ("\\trhdr" if header else "") + f"\\trqc\n{shapes}\n{texts}{{\\row}}\n"


def as_ods_rtf(table, length=14, last_rows=()):
    """Modelled on SAS ODS, and not made by SAS: a section a page, titles in the page header, and merged cells."""
    titles = _ods_row(["Protocol DEMO-301", "Page 1 of 9"]) + "".join(_ods_row([each]) for each in table.titles)
    footer = _ods_row(["Listing 16.2.7"]) + _ods_row(["t.sas", "1"])
    merges = [each for _, n in table.spans() for each in ("\\clmgf" if n > 1 else "", *["\\clmrg"] * (n - 1))]
    header = _ods_row(table.header()[0], header=True, merges=merges) if any(table.spanners) else ""
    header += _ods_row([f"{a}\n{b}" for a, b in zip(table.headings, table.sizes, strict=True)], header=True)
    sections = [
        f"\\sectd{{\\header\\pard\\plain{{\n{titles}}}}}{{\\footer\\pard\\plain{{\n{footer}}}}}\n"
        f"{{\\*\\bkmkstart IDX}}{{\\*\\bkmkend IDX}}{header}"
        f"{''.join(map(_ods_row, [*rows, *last_rows]))}\\pard{{\\par}}"
        for rows in table.pages(length)
    ]
    start = (
        "{\\rtf1\\ansi\\ansicpg1252\\uc1\\deff0{\\fonttbl{\\f1\\froman\\fcharset0 Times;}}{\\info{\\title Table 9}}\n"
    )
    return (start + "\\sect".join(sections) + "}").encode()


def as_html(table):
    """Titles in a table of their own, stub cells that span the header's rows, and no optional end tags."""

    def cell(text):
        return f"<td class='data{' in' if text.startswith(' ') else ''}'>{html.escape(text) or '&nbsp;'}"

    spanners = "".join(f"<th colspan={n}>{html.escape(text)}" for text, n in table.spans()[1:])
    headings = "".join(f"<th>{html.escape(a)}<br>{b}" for a, b in zip(table.headings[1:], table.sizes[1:], strict=True))
    return (
        "<html><style>.data { padding-left: 3px } td.in { text-indent: 1em }</style><body>"
        f"<table>{''.join(f'<tr><td>{html.escape(each)}' for each in table.titles)}</table>"
        f"<table><thead><tr><th rowspan=2>{table.headings[0]}{spanners}<tr>{headings}<tbody>"
        f"{''.join('<tr>' + ''.join(map(cell, row)) for row in table.rows)}</table></body></html>"
    ).encode()


def as_xlsx(table):
    """Merged spanners, Excel's own indents, and lone numbers stored as numbers."""
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    for row, texts in enumerate([*([each] for each in table.titles), [], *table.header(), *table.rows], start=2):
        for column, text in enumerate(texts, start=2):
            cell = sheet.cell(row, column, text.strip() or None)
            cell.alignment = Alignment(indent=int(text.startswith(" ")))
            if column > 2 and text.replace(".", "", 1).isdigit():
                cell.value, cell.number_format = float(text), f"0.{'0' * len(text.partition('.')[2])}".rstrip(".")
    column, row = 2, len(table.titles) + 3
    for _, width in table.spans():
        if width > 1:
            sheet.merge_cells(start_row=row, end_row=row, start_column=column, end_column=column + width - 1)
        column += width
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


WRITERS = {"csv": as_csv, "txt": as_text, "rtf": as_ods_rtf, "html": as_html, "xlsx": as_xlsx}


def assert_clean(comparison):
    assert brief(comparison) == []
    assert comparison.passed
    assert comparison.compared == comparison.total


def brief(comparison):
    """Each finding as one line of text."""
    fields = ("finding", "group", "row", "arm", "statistic", "production", "expected")
    return ["|".join(getattr(finding, name) for name in fields) for finding in comparison.findings]
