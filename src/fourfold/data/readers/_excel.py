"""Reads one sheet of an Excel workbook, as the person who saved it sees it."""

import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import closing
from dataclasses import replace
from itertools import islice
from typing import Any

from openpyxl import load_workbook
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import range_boundaries
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from fourfold._errors import InputError, did_you_mean
from fourfold.data._source import settle
from fourfold.data.readers._contents import DatasetContents, Fault, ReadRequest
from fourfold.data.readers._files import most_unpacked, too_packed
from fourfold.data.readers._grid import HEAD, Grid, Row, names_found, not_empty

MOST_ROWS = 2**20  # as in Excel
MOST_CELLS = 50_000_000

# openpyxl has no error of its own for a damaged workbook. An XML parser's error is a SyntaxError.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, LookupError, SyntaxError, TypeError, ValueError,
           AttributeError, RuntimeError)  # fmt: skip
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_NEVER_CALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_ZEROS = re.compile(r"0(?:\\?-?0)+")  # a format such as 000 or 00-000
_UNCALCULATED = Fault("a formula", "whose result was not saved. Open the workbook in Excel, and save it.")
_COVERED = Fault("part of a merged cell", "which spans several variables. Unmerge it.")


class _TooLargeError(Exception):
    pass


class _WorkbookReader(ExcelReader):
    """Keeps texts as they are stored. openpyxl would decode half of one escape, so that `_x005F_x000D_` is misread."""

    def read_strings(self) -> None:
        package: Any = self.package
        if (part := package.find(SHARED_STRINGS)) is None:
            return
        texts = []
        with self.archive.open(part.PartName[1:]) as xml:
            for _, node in iterparse(xml):
                if node.tag == f"{{{SHEET_MAIN_NS}}}si":
                    pieces = [*node.findall("{*}t"), *node.findall("{*}r/{*}t")]  # plain, or in runs of one font
                    texts.append("".join(piece.text or "" for piece in pieces))
                    node.clear()
        self.shared_strings = texts


def _unescaped(text: str) -> str:
    """Excel stores a character that XML would lose by its UTF-16 number: a carriage return is `_x000D_`."""
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def read(content: bytes, request: ReadRequest) -> DatasetContents:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions that it would not keep
            return _contents(content, request)
    except InputError:
        raise
    except _TooLargeError:
        limit = f"{MOST_ROWS:,} rows or {MOST_CELLS:,} cells"
        raise InputError(f"{request.origin} has a sheet of more than {limit}. Export it as CSV.") from None
    except _DAMAGE:
        raise InputError(f"{request.origin} is cut short, damaged or not an Excel workbook. Save it again.") from None


def _contents(content: bytes, request: ReadRequest) -> DatasetContents:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > most_unpacked(len(content)):
            raise too_packed(request.origin, len(content))
        stale = bool(_NEVER_CALCULATED.search(archive.read("xl/workbook.xml")))
    reader = _WorkbookReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    reader.read()
    with closing(reader.wb) as book:
        sheet = _chosen_sheet(book.worksheets, request)
        has_formulas, merged = _survey(sheet)
        formulas = _formula_cells(content, sheet.title) if has_formulas else set()
        rows = _rows(sheet, formulas, stale)
        if len(book.worksheets) > 1:
            request = replace(request, origin=f"{request.origin} (sheet {sheet.title})")
        return Grid(_with_merged_cells(rows, merged) if merged else rows, request, "row").contents(usual="point")


def _chosen_sheet(sheets: list[Any], request: ReadRequest) -> Any:
    """The sheet that is named, or has the dataset's name, or alone holds the variables in use."""
    by_name = {_unescaped(sheet.title).strip().casefold(): sheet for sheet in sheets}
    named = request.source.sheet
    key = (named or request.name).strip().casefold()
    if key in by_name and (named or by_name[key].sheet_state == "visible"):
        return by_name[key]
    titles = [sheet.title for sheet in sheets]
    if named:
        raise InputError(
            f"{request.origin} has no sheet '{named}'.{did_you_mean(named, titles)} It has {', '.join(titles)}."
        )
    heads = {sheet: list(islice(not_empty(_rows(sheet)), HEAD)) for sheet in sheets if sheet.sheet_state == "visible"}
    in_use = [sheet for sheet, head in heads.items() if head]
    fitting = [sheet for sheet in in_use if any(names_found(cells, request.variables) for _, cells in heads[sheet])]
    candidates = fitting or in_use or sheets[:1]
    if len(candidates) > 1:
        raise InputError(
            f"{request.origin} has several sheets that could be {request.name}: "
            f"{', '.join(sheet.title for sheet in candidates)}. To choose, {settle(f'sheet: {candidates[0].title}')}."
        )
    return candidates[0]


def _survey(sheet: Any) -> tuple[bool, list[Any]]:
    """Whether a sheet has formulas, and its merged ranges. openpyxl tells neither unless it loads all the cells."""
    has_formulas, ranges, tail = False, set(), b""
    with sheet._get_source() as xml:
        while block := xml.read(2**20):
            text, tail = tail + block, block[-100:]
            has_formulas = has_formulas or bool(_FORMULA.search(text))
            ranges.update(_MERGED.findall(text))
    return has_formulas, [range_boundaries(cells.decode()) for cells in sorted(ranges)]


def _formula_cells(content: bytes, title: str) -> set[tuple[int, int]]:
    with closing(load_workbook(io.BytesIO(content), read_only=True, keep_links=False)) as book:
        return {(cell.row, cell.column) for row in _cells(book[title]) for cell in row if cell.data_type == "f"}


def _cells(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs state too small a size, which would hide records
    size = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        size += len(cells)
        if number > MOST_ROWS or size > MOST_CELLS:
            raise _TooLargeError
        yield cells


def _rows(sheet: Any, formulas: Collection[tuple[int, int]] = (), stale: bool = False) -> Iterator[Row]:
    for number, cells in enumerate(_cells(sheet), 1):
        values = [_value(cell) for cell in cells]
        for position, cell in enumerate(cells if formulas else ()):
            # Programs other than Excel save a formula with no result, or with a zero that Excel is to replace.
            unsaved = cell.data_type == "n" and (cell.value is None or (stale and cell.value == 0))
            if unsaved and (number, position + 1) in formulas:
                values[position] = _UNCALCULATED
        yield number, values


def _value(cell: Any) -> Any:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Fault(value, f"an error. Mend it, or if it means missing, {settle(f'missing_values: [{value!r}]')}.")
    if type(value) is int and value >= 0 and _ZEROS.fullmatch(cell.number_format):
        return _with_zeros(value, cell.number_format.replace("\\", ""))
    return _unescaped(value) if isinstance(value, str) else value


def _with_zeros(value: int, pattern: str) -> str:
    """An identifier that Excel stores as 7 and shows as 007."""
    digits = list(str(value).zfill(pattern.count("0")))
    shown = [digits.pop() if mark == "0" else mark for mark in reversed(pattern)]
    return "".join([*digits, *reversed(shown)])


def _with_merged_cells(rows: Iterator[Row], merged: list[Any]) -> Iterator[Row]:
    """A cell that spans several records gives each its value."""
    starts: dict[int, list[Any]] = {}
    for left, top, right, bottom in merged:
        starts.setdefault(top, []).append((left - 1, right, bottom))
    spans: list[tuple[int, int, int, Any]] = []
    for number, cells in rows:
        spans = [span for span in spans if span[2] >= number]
        spans += [(*span, cells[span[0]]) for span in starts.get(number, ()) if cells[span[0] : span[0] + 1]]
        others = sum(cell != "" for cell in cells) - sum(cells[left : left + 1] == [value] for left, *_, value in spans)
        for left, right, _, value in spans if others > 0 else ():  # a merged title or note stands alone
            if value != "":
                cells += [""] * (right - len(cells))
                cells[left:right] = [value] + [_COVERED] * (right - left - 1)
        yield number, cells
