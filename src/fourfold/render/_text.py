"""A table as plain text, for a terminal."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Literal

from fourfold._wrapping import wrap
from fourfold.render._characters import printable
from fourfold.render._widths import GAP, column_texts, column_widths
from fourfold.tables import Table, spanner_rows

_INDENT = 2
_NARROWEST = 72
_CONTROL = re.compile("[\t\r\x7f-\x9f]")  # a terminal would obey these

_Side = Literal["left", "center"]


def render_text(table: Table) -> str:
    texts = column_texts(table)
    widths = column_widths(table, texts, _width, _INDENT, fill=_NARROWEST)
    sides: list[_Side] = ["left", *("left" if column.text else "center" for column in table.columns)]
    whole = sum(widths) + GAP * (len(widths) - 1)
    rule = "-" * whole
    lines = [
        *_wrapped(table.page_header, whole, "left")[: bool(table.page_header)],
        *(line for title in table.titles for line in _wrapped(title, whole, "center")),
        rule,
        *_headings(table, widths, sides),
        rule,
        *_body(table, texts, widths, sides, whole),
        rule,
        *(line for note in table.footnotes for line in _wrapped(note, whole, "left")),
    ]
    return "\n".join(line.rstrip() for line in lines)


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(each) else 1 + (unicodedata.east_asian_width(each) in "WF") for each in text)


def _padded(line: str, room: int, side: _Side) -> str:
    spare = room - _width(line)
    left = spare // 2 if side == "center" else 0
    return " " * left + line + " " * (spare - left)


def _wrapped(text: str, room: int, side: _Side) -> list[str]:
    lines = wrap(_CONTROL.sub(" ", printable(text)), room, _width)
    return [_padded(line.rstrip(), room, side) for line in lines]


def _side_by_side(blocks: Sequence[Sequence[str]], widths: Sequence[int]) -> list[str]:
    rows = zip_longest(*blocks, fillvalue="")
    return [(" " * GAP).join(text or " " * width for text, width in zip(row, widths, strict=True)) for row in rows]


def _on_one_base(blocks: Sequence[Sequence[str]], widths: Sequence[int]) -> list[str]:
    return _side_by_side([block[::-1] for block in blocks], widths)[::-1]


def _headings(table: Table, widths: Sequence[int], sides: Sequence[_Side]) -> Iterator[str]:
    for spans in spanner_rows(table.columns):
        blocks: list[list[str]] = [[]]
        rooms = [widths[0]]
        for heading, under in spans:
            text, room = "\n".join(heading.lines), sum(widths[index + 1] + GAP for index in under) - GAP
            blocks.append([*_wrapped(text, room, "center"), "-" * room] if text else [])
            rooms.append(room)
        yield from _on_one_base(blocks, rooms)
    headings = [table.stub_text(_INDENT), *("\n".join(column.lines) for column in table.columns)]
    yield from _on_one_base(list(map(_wrapped, headings, widths, sides)), widths)


def _body(
    table: Table, texts: Sequence[Sequence[str]], widths: Sequence[int], sides: Sequence[_Side], whole: int
) -> Iterator[str]:
    if not table.rows:
        yield from _wrapped(table.empty_text, whole, "center")
    for row, *cells in zip(table.rows, *texts, strict=True):
        indent = _INDENT * table.indents(row)
        if row.heading:
            yield from (" " * indent + line for line in _wrapped(row.label, whole - indent, "left"))
            continue
        label = [
            " " * indent + line for line in _wrapped("" if row.repeated else row.label, widths[0] - indent, "left")
        ]
        blocks = [
            _wrapped(text, width, side) if side == "left" else [_padded(printable(text), width, side)]
            for text, width, side in zip(cells, widths[1:], sides[1:], strict=True)
        ]
        yield from _side_by_side([label, *blocks], widths)
