"""Reads a variable as numbers, with the one decimal mark that fits."""

from fourfold.data._source import DecimalMark, settle
from fourfold.data.readers._contents import Cell
from fourfold.data.readers._numbers import MARKS, looks_like_identifier, marks_seen, read_number
from fourfold.data.readers._variable import StoredVariable, Values

_BOOLEANS = {"true": 1.0, "false": 0.0}


def number_in(cell: Cell, mark: DecimalMark) -> float | None:
    if isinstance(cell, str):
        return _BOOLEANS.get(cell.lower()) if cell.isalpha() else read_number(cell, mark)
    return cell if isinstance(cell, float) else None


def could_be_number(cell: Cell) -> bool:
    return any(number_in(cell, mark) is not None for mark in MARKS)


def is_plain_number(cell: Cell, variable: StoredVariable) -> bool:
    """Whether a cell is a number even where nothing asks for one."""
    if not isinstance(cell, str):
        return isinstance(cell, float)
    usual = variable.source.decimal or variable.contents.decimal
    marks = (usual,) if usual else MARKS
    return any(read_number(cell, mark) is not None for mark in marks) and not looks_like_identifier(cell)


def as_numbers(variable: StoredVariable) -> Values:
    mark = variable.cells.decimal or variable.source.decimal or _decimal_mark(variable)
    return variable.each(variable.present, lambda cell: number_in(cell, mark), "number")


def _decimal_mark(variable: StoredVariable) -> DecimalMark:
    """1,234 fits both marks. Other variables may show that its mark is a decimal one, but never that it is not."""
    texts = variable.texts
    proven = {mark: index for index, text in reversed(texts.items()) for mark in marks_seen([text])}
    if len(proven) > 1:
        first, second = sorted(proven.values())
        raise variable.error(second, f"but it is also '{texts[first]}'. Use one decimal mark throughout.")
    if proven:
        return next(iter(proven))
    usual = variable.contents.decimal
    for index, text in texts.items():
        if read_number(text, "point") != read_number(text, "comma") and not (usual and MARKS[usual] in text):
            fix = settle("decimal: point", "decimal: comma")
            raise variable.error(index, f"whose mark may be a decimal mark or part the thousands. To say, {fix}.")
    return usual or "point"
