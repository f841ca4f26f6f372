"""Reads a Word file, by the styles of its paragraphs."""

from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

from fourfold.qualify._readback._blocks import PageBlock, ReadRow, paper_of

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"


def _text(element: Element) -> str:
    pieces = (each for each in element.iter() if each.tag in (f"{_W}t", f"{_W}br", f"{_W}tab", f"{_W}p"))
    return "".join((each.text or "") if each.tag == f"{_W}t" else " " for each in pieces)


def _setting(element: Element, name: str, attribute: str = "val") -> str:
    found = element.find(f".//{_W}{name}")
    return "" if found is None else found.get(f"{_W}{attribute}", "")


def read_docx(path: Path) -> Iterator[PageBlock]:
    with ZipFile(path) as package:
        (body,) = fromstring(package.read("word/document.xml"))
    paper = paper_of(max(int(_setting(body, "pgSz", side)) for side in "wh") / 1440)
    blocks: list[PageBlock] = []
    was_title = False
    for element in body:
        style = _setting(element, "pStyle") if element.tag == f"{_W}p" else ""
        is_title = style in ("Caption", "TableTitle")
        if style == "Caption" or (is_title and not was_title):
            blocks.append(PageBlock(paper=paper))
        if is_title or style == "TableFootnote":
            blocks[-1].add_paragraph(_text(element), is_title=is_title)
        elif element.tag == f"{_W}tbl":
            _read_table(element, blocks[-1])
        was_title = is_title
    yield from (block for block in blocks if block.titles or block.headings)


def _read_table(table: Element, block: PageBlock) -> None:
    for row in table.iterfind(f"{_W}tr"):
        cells = row.findall(f"{_W}tc")
        if row.find(f"{_W}trPr/{_W}tblHeader") is None:
            block.rows.append(ReadRow(int(_setting(cells[0], "ind", "left")), [_text(cell) for cell in cells]))
        else:
            block.add_heading_row((_text(cell), int(_setting(cell, "gridSpan") or 1)) for cell in cells)
            block.headings[0] = [_text(each) for each in cells[0].iterfind(f"{_W}p")]
