"""Reads the tables of an HTML file, and the text around them."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from fourfold.qc.read._pages import Box, Line, Page, Unreadable, loose, raised, struck

_BLOCKS = {
    "p", "div", "h1", "h2", "h3", "h4", "h5", "h6", "li", "caption", "section", "header", "footer", "figcaption",
    "pre", "br", "hr", "dt", "dd",
}  # fmt: skip
_UNSEEN = frozenset(["script", "style", "title", "nav", "template", "svg"])
_STRUCK = ("s", "strike", "del")
_VOID = {
    "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "track", "wbr",
}  # fmt: skip
_IMPLIED_ENDS = {
    **dict.fromkeys(("td", "th"), ("td", "th")),
    "tr": ("td", "th", "tr"),
    **dict.fromkeys(("thead", "tbody", "tfoot"), ("td", "th", "tr", "thead", "tbody", "tfoot")),
}
_CLASS_SELECTOR = re.compile(r"\.([\w-]+)$")
_LENGTH = re.compile(r"(-?\d*\.?\d+)(px|pt|r?em|ch|ex|in|cm|mm|%)?")
_CHARACTERS_IN = {"px": 1 / 7, "pt": 1 / 5, "em": 2, "rem": 2, "in": 14, "cm": 5.5, "mm": 0.55}
_INDENT_CLASS = re.compile(r"(?<!no)(?<!no-)indent(?:ed)?[-_]?(\d?)")
_LEFT_SPACING = ("padding-left", "margin-left", "text-indent", "padding-inline-start", "margin-inline-start")
_COLLAPSIBLE = re.compile(r"[ \t\r\n\f]+")
_MOST_SPAN = 1000
_MOST_DEPTH = 500


@dataclass
class _Element:
    tag: str
    hidden: bool = False
    keeps_spaces: bool = False
    raised: bool = False
    struck: bool = False
    invisible: bool = False  # unlike a hidden cell, it keeps its place
    indent: float = 0


@dataclass
class _Table:
    """`below` maps a column to the rows that a cell above still covers."""

    cells: list[Box] = field(default_factory=list)
    below: dict[int, int] = field(default_factory=dict)
    merged: set[int] = field(default_factory=set)
    column: int = 0
    span: int = 0  # of the open cell, if there is one
    in_head: bool = False


def read_html(text: str) -> list[Page]:
    reader = _Reader()
    try:
        reader.feed(text)
        reader.close()
    except AssertionError:  # how older Pythons refuse a malformed declaration
        raise Unreadable("The HTML is malformed.") from None
    lowered = text.lower()
    if reader.tables or ("<body" in lowered and "</body" not in lowered and "</html" not in lowered):
        raise Unreadable("The HTML ends inside a table or before </html>, so the file is cut short or damaged.")
    reader.end_text()
    return reader.pages


def _declarations(style: str) -> dict[str, str]:
    pairs = (part.partition(":") for part in style.lower().split(";"))
    return {name.strip(): value.replace("!important", "").strip() for name, _, value in pairs}


def _indent(style: dict[str, str], classes: str) -> float:
    lengths = [style.get(name, "") for name in _LEFT_SPACING]
    lengths += [sides[3] for name in ("padding", "margin") if len(sides := style.get(name, "").split()) == 4]
    found = [match for length in lengths if (match := _LENGTH.search(length[:40]))]
    if not found and (named := _INDENT_CLASS.search(classes.lower())):
        return 2 * int(named[1] or 1)
    return sum(float(match[1]) * _CHARACTERS_IN.get(match[2], 1) for match in found)


def _span(text: str | None) -> int:
    return min(max(int(text), 1), _MOST_SPAN) if text and re.fullmatch(r"[0-9]{1,6}", text) else 1


class _Reader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.pages = [Page(1)]
        self.open = [_Element("")]
        self.tables: list[_Table] = []
        self.classes: dict[str, dict[str, str]] = {}
        self.pieces: list[str] = []
        self.indent: float | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag in _IMPLIED_ENDS and self.tables:
            self.close_implied(_IMPLIED_ENDS[tag])
        element = self.element(tag, attributes)
        if not element.hidden:
            self.begin(tag, attributes)
        if tag not in _VOID and len(self.open) < _MOST_DEPTH:
            self.open.append(element)

    def element(self, tag: str, attributes: dict[str, str | None]) -> _Element:
        classes, parent = attributes.get("class") or "", self.open[-1]
        style = {name: value for each in classes.split() for name, value in self.classes.get(each, {}).items()}
        style |= _declarations(attributes.get("style") or "")
        if style.get("page-break-before") == "always" or style.get("page-break-after") == "always":
            self.end_page()
        decoration = style.get("text-decoration", "") + style.get("text-decoration-line", "")
        return _Element(
            tag,
            hidden=parent.hidden or tag in _UNSEEN or "hidden" in attributes or style.get("display") == "none",
            keeps_spaces=parent.keeps_spaces or tag == "pre" or style.get("white-space", "").startswith("pre"),
            raised=parent.raised or tag == "sup" or style.get("vertical-align") == "super",
            struck=parent.struck or tag in _STRUCK or "line-through" in decoration,
            invisible=style.get("visibility", "hidden" if parent.invisible else "") in ("hidden", "collapse"),
            indent=0 if tag == "table" else parent.indent + _indent(style, classes),
        )

    def close_implied(self, tags: tuple[str, ...]) -> None:
        """The end tags of cells and rows are optional."""
        for element in self.open[::-1]:
            if element.tag == "table":
                return
            if element.tag in tags:
                self.handle_endtag(element.tag)

    def begin(self, tag: str, attributes: dict[str, str | None]) -> None:
        if tag == "table":
            self.end_text()
            self.tables.append(_Table())
        elif tag in ("thead", "tbody", "tfoot") and self.tables:
            self.tables[-1].in_head = tag == "thead"
        elif tag in ("td", "th") and self.tables:
            self.begin_cell(_span(attributes.get("colspan")), _span(attributes.get("rowspan")))
        elif tag in _BLOCKS:
            self.end_block()

    def handle_endtag(self, tag: str) -> None:
        if all(element.tag != tag for element in self.open):
            return
        while True:
            element = self.open.pop()
            if not element.hidden:
                self.end(element.tag)
            if element.tag == tag:
                return

    def end(self, tag: str) -> None:
        if tag in _BLOCKS:
            self.end_block()
        elif tag in ("td", "th") and self.tables:
            self.end_cell()
        elif tag in ("tr", "thead", "table") and self.tables:
            self.end_row()
            self.tables[-1].in_head &= tag == "tr"
            if tag == "table":
                self.tables.pop()

    def handle_data(self, data: str) -> None:
        element = self.open[-1]
        if element.tag == "style":
            self.read_styles(data)
        if element.hidden or element.invisible:
            return
        if not element.keeps_spaces:
            data = _COLLAPSIBLE.sub(" ", data)
            data = data if self.pieces and self.pieces[-1] != "\n" else data.lstrip(" ")
        if data.strip() and self.indent is None:
            self.indent = element.indent
        if data:
            data = raised(data) if element.raised else data
            self.pieces.append(struck(data) if element.struck else data)

    def read_styles(self, sheet: str) -> None:
        for rule in sheet.split("}"):
            selectors, _, body = rule.rpartition("{")
            for selector in selectors.split(","):
                if "@" not in selectors and (name := _CLASS_SELECTOR.search(selector.strip()[-200:])):
                    self.classes.setdefault(name[1], {}).update(_declarations(body))

    def taken(self) -> str:
        text, self.pieces, self.indent = "".join(self.pieces), [], None
        return text

    def end_block(self) -> None:
        if not (self.tables and self.tables[-1].span):
            self.end_text()
        elif self.pieces:
            self.pieces.append("\n")

    def end_text(self) -> None:
        if (text := self.taken()).strip():
            self.pages[-1].lines.append(loose(text))

    def end_page(self) -> None:
        if self.pages[-1].lines and not self.tables:
            self.end_text()
            self.pages.append(Page(len(self.pages) + 1))

    def begin_cell(self, columns: int, rows: int) -> None:
        self.end_text()
        table = self.tables[-1]
        self.pass_covered(table)
        if table.column > _MOST_SPAN:
            raise Unreadable(f"A row of the HTML has more than {_MOST_SPAN} columns.")
        table.span = columns
        if rows > 1:
            table.below.update(dict.fromkeys(range(table.column, table.column + columns), rows))

    def pass_covered(self, table: _Table) -> None:
        while table.column in table.below:
            table.merged.add(len(table.cells))
            table.cells.append(Box("", table.column, table.column + 1))
            table.column += 1

    def end_cell(self) -> None:
        table, indent = self.tables[-1], self.indent or 0
        table.cells.append(Box(self.taken(), table.column, table.column + table.span, indent))
        table.column, table.span = table.column + table.span, 0

    def end_row(self) -> None:
        table = self.tables[-1]
        if table.cells:
            self.pass_covered(table)
            self.pages[-1].lines.append(Line(tuple(table.cells), header=table.in_head, merged=frozenset(table.merged)))
            table.below = {column: rows - 1 for column, rows in table.below.items() if rows > 1}
        table.cells, table.merged, table.column = [], set(), 0
