"""Reads a Word document's paragraphs and tables, with the header and footer of each section (ECMA-376, part 1)."""

import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from fourfold.qc.read._archive import opened_archive
from fourfold.qc.read._docx_text import PAGE_BREAK, Styles, children, is_on, number_in
from fourfold.qc.read._pages import Box, Line, Page, Unreadable, loose
from fourfold.qc.read._rtf_story import TWIPS_A_CHARACTER

_MOST_SPAN = 1000


def read_docx(content: bytes) -> list[Page]:
    archive = opened_archive(content, "Word document")
    try:
        return _Document(archive).read()
    except (KeyError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError) as e:
        raise Unreadable(f"The Word document is damaged ({e}).") from None


@dataclass
class _Document:
    archive: zipfile.ZipFile
    pages: list[Page] = field(default_factory=list)
    margins: dict[tuple[str, str], list[Line]] = field(default_factory=dict)  # by header or footer, and for which pages

    def read(self) -> list[Page]:
        main = next((path for kind, path in self.links("").values() if kind == "officeDocument"), "word/document.xml")
        self.parts = self.links(main)
        styles = [path for kind, path in self.parts.values() if kind == "styles"]
        self.styles = Styles(self.part(styles[0]) if styles else None)
        sheets: list[list[Line]] = [[]]
        for item in self.items(main):
            if item.tag == "altChunk":
                raise Unreadable("The Word document embeds another file. Open it in Word and save it again.")
            for line in self.lines(item):
                if line is None:
                    sheets.append([])
                else:
                    sheets[-1].append(line)
            if (section := item if item.tag == "sectPr" else item.find("pPr/sectPr")) is not None:
                self.end_section(section, sheets)
                sheets = [[]]
        self.end_section(Element("sectPr"), sheets)
        return self.pages

    def items(self, path: str) -> Iterator[Element]:
        body = self.part(path).find("body")
        if body is None:
            raise Unreadable("The file is not a Word document.")
        return children(body, "p", "tbl", "sectPr", "altChunk")

    def part(self, path: str) -> Element:
        """One XML file of the archive, with every name stripped of its namespace."""
        with self.archive.open(path) as source:
            if b"<!DOCTYPE" in source.read(4096).replace(b"\0", b""):
                raise Unreadable("The Word document declares XML entities, which Word never does.")
            source.seek(0)
            names: dict[str, str] = {}
            for _, item in ElementTree.iterparse(source):
                item.tag = names.setdefault(item.tag, item.tag.rpartition("}")[2])
                if item.tag in ("tcBorders", "shd", "rFonts", "spacing"):  # much of a table's bulk
                    font = next((value for name, value in item.attrib.items() if name.endswith("}ascii")), "")
                    item.clear()
                    if font == "Symbol":
                        item.set("ascii", font)
                elif item.attrib:
                    item.attrib = {names.setdefault(n, n.rpartition("}")[2]): value for n, value in item.items()}
        root: Element = item
        return root

    def links(self, path: str) -> dict[str, tuple[str, str]]:
        """The kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(path)
        listed = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/"),
            )
            for link in (self.part(listed) if listed in self.archive.namelist() else ())
        }

    def lines(self, item: Element) -> Iterator[Line | None]:
        """None stands for a page break."""
        if item.tag == "p":
            for at, text in enumerate(self.styles.text(item).split(PAGE_BREAK)):
                yield from [None, loose(text)] if at else [loose(text)]
        elif item.tag == "tbl":
            widths = [number_in(column, "w") or 1000 for column in item.iterfind("tblGrid/gridCol")]
            edges = [0, *accumulate([*widths, *[1000] * _MOST_SPAN])]
            for row in children(item, "tr"):
                if row.find("trPr/del") is None and not is_on(row.find("trPr/hidden")):
                    yield from self.row(row, edges)

    def row(self, row: Element, edges: list[int]) -> Iterator[Line | None]:
        boxes: list[Box] = []
        merged = set()
        column = max(number_in(row.find("trPr/gridBefore")), 0)
        for cell in children(row, "tc"):
            start, column = column, column + max(number_in(cell.find("tcPr/gridSpan")), 1)
            if column >= len(edges):
                raise Unreadable(f"A row of the Word document has more than {_MOST_SPAN} columns.")
            if boxes and _is_continued(cell.find("tcPr/hMerge")):
                boxes[-1] = boxes[-1]._replace(right=edges[column])
                continue
            if _is_continued(cell.find("tcPr/vMerge")):
                merged.add(len(boxes))
                boxes.append(Box("", edges[start], edges[column]))
                continue
            paragraphs = list(children(cell, "p"))
            text = "\n".join(map(self.styles.text, paragraphs)).strip("\n")
            if PAGE_BREAK in text and not boxes:
                yield None
            indent = number_in(cell.find("tcPr/tcMar/left"), "w") + sum(map(self.styles.indent, paragraphs[:1]))
            boxes.append(Box(text.replace(PAGE_BREAK, ""), edges[start], edges[column], indent / TWIPS_A_CHARACTER))
        if boxes:
            yield Line(tuple(boxes), header=is_on(row.find("trPr/tblHeader")), merged=frozenset(merged))

    def end_section(self, section: Element, sheets: list[list[Line]]) -> None:
        """A section that defines no header or footer keeps that of the section before."""
        for name in ("header", "footer"):
            for link in section.iterfind(f"{name}Reference"):
                items = children(self.part(self.parts[link.get("id", "")][1]), "p", "tbl")
                self.margins[name, link.get("type", "default")] = [
                    line._replace(margin=True, loose=line.loose or name == "footer")
                    for item in items
                    for line in self.lines(item)
                    if line
                ]
        for at, lines in enumerate(sheet for sheet in sheets if any(line.texts for line in sheet)):
            which = "first" if at == 0 and is_on(section.find("titlePg")) else "default"
            header, footer = (self.margins.get((name, which), []) for name in ("header", "footer"))
            self.pages.append(Page(len(self.pages) + 1, [*header, *lines, *footer]))


def _is_continued(merge: Element | None) -> bool:
    return merge is not None and merge.get("val") != "restart"
