"""Reads report.html. Each section is a block, under its id."""

import re
from collections.abc import Iterator
from html import unescape
from pathlib import Path

from fourfold.qualify._printout import spaced
from fourfold.qualify._readback._blocks import PageBlock, ReadRow


def _elements(names: str, html: str) -> list[tuple[str, str]]:
    """The attributes and content of each element. None of those that are asked for holds another of its kind."""
    return [(found[2], found[3]) for found in re.finditer(rf"<({names})(\s[^>]*|)>(.*?)</\1>", html, re.DOTALL)]


def _text(html: str) -> str:
    return spaced(unescape(re.sub("<[^>]*>", "", html)))


def _number(pattern: str, attributes: str, default: float) -> float:
    found = re.search(rf"{pattern}([\d.]+)", attributes)
    return float(found[1]) if found else default


def read_html(path: Path) -> Iterator[PageBlock]:
    for attributes, section in _elements("section", path.read_text("utf-8")):
        if not (name := re.search(r'id="([^"]*?)(_figure\d+)?" class="output', attributes)):
            continue
        block = PageBlock(name=name[1], page_header=_text(_elements("header", section)[0][1]))
        for _, caption in _elements("caption|figcaption", section):
            block.titles += [_text(line) for _, line in _elements("div", caption)]
        for _, footer in _elements("footer", section):
            block.footnotes += [_text(line) for _, line in _elements("p", footer)]
        for _, head in _elements("thead", section):
            _read_headings(head, block)
        for _, body in _elements("tbody", section):
            for _, row in _elements("tr", body):
                cells = _elements("th|td", row)
                block.rows.append(ReadRow(_number("padding-left:", cells[0][0], 0), [_text(cell) for _, cell in cells]))
        yield block


def _read_headings(head: str, block: PageBlock) -> None:
    for _, row in _elements("tr", head):
        cells = _elements("th|td", row)
        block.add_heading_row((_text(cell), int(_number('colspan="', attributes, 1))) for attributes, cell in cells)
        block.headings[0] = [_text(line) for _, line in _elements("div", cells[0][1])]
