"""The text that Word shows for a paragraph, given its runs, fields, tracked changes and styles."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from fourfold.qc.read._pages import raised, struck
from fourfold.qc.read._symbols import character, in_symbol_font, symbol_field

PAGE_BREAK = "\f"
_UNSEEN = ("del", "moveFrom", "Fallback", "pPr", "sdtPr", "tcPr")  # a Fallback repeats its neighbour for older readers
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "footnoteReference": "^{*}"}
_MOST_STYLES = 20


def children(parent: Element, *tags: str) -> Iterator[Element]:
    """The nearest elements with these tags, looking inside wrappers such as content controls and insertions."""
    for child in parent:
        if child.tag in tags:
            yield child
        elif child.tag not in _UNSEEN:
            yield from children(child, *tags)


def is_on(switch: Element | None) -> bool:
    return switch is not None and switch.get("val", "1") not in ("0", "false", "off")


def number_in(item: Element | None, attribute: str = "val") -> int:
    """0 where there is none."""
    found = re.match(r"-?[0-9]{1,9}", item.get(attribute, "")) if item is not None else None
    return int(found[0]) if found else 0


class Styles:
    """A document's styles, which supply each property that a paragraph or a run does not set for itself."""

    def __init__(self, root: Element | None) -> None:
        self._by_name = {} if root is None else {style.get("styleId"): style for style in root.iterfind("style")}

    def _properties(self, item: Element, kind: str, *named: Element | None) -> dict[str, Element]:
        """`kind` is pPr or rPr, and `named` holds the references to styles, strongest first."""
        sources = [item]
        for name in named:
            while name is not None and name.get("val") in self._by_name and len(sources) < _MOST_STYLES:
                sources.append(self._by_name[name.get("val")])
                name = sources[-1].find("basedOn")
        return {each.tag: each for source in reversed(sources) for own in source.findall(kind) for each in own}

    def indent(self, paragraph: Element) -> int:
        """Of the first line, in twips."""
        indent = self._properties(paragraph, "pPr", paragraph.find("pPr/pStyle")).get("ind")
        left = number_in(indent, "left") or number_in(indent, "start")
        return left + number_in(indent, "firstLine") - number_in(indent, "hanging")

    def text(self, paragraph: Element) -> str:
        style = paragraph.find("pPr/pStyle")
        pieces = [PAGE_BREAK] if is_on(self._properties(paragraph, "pPr", style).get("pageBreakBefore")) else []
        instruction = ""
        for run in children(paragraph, "r", "fldSimple"):
            if run.tag == "fldSimple":
                shown = "".join(self._run(each, style) for each in children(run, "r"))
                pieces.append(symbol_field(run.get("instr", "")) or shown)
                continue
            instruction += "".join(each.text or "" for each in run.findall("instrText"))
            symbol = symbol_field(instruction)
            if any(each.get("fldCharType") == "end" for each in run.findall("fldChar")):
                pieces.append(symbol or "")
                instruction = ""
            elif symbol is None:  # or else this is the field's stored result
                pieces.append(self._run(run, style))
        return "".join(pieces).replace("}^{", "")

    def _run(self, run: Element, paragraph_style: Element | None) -> str:
        own = self._properties(run, "rPr", run.find("rPr/rStyle"), paragraph_style)
        if is_on(own.get("vanish")):
            return ""
        text = "".join(map(self._shown, run))
        if "rFonts" in own and own["rFonts"].get("ascii") == "Symbol":
            text = in_symbol_font(text)
        if "vertAlign" in own and own["vertAlign"].get("val") == "superscript" and "^{" not in text:
            text = raised(text)
        return struck(text) if is_on(own.get("strike")) or is_on(own.get("dstrike")) else text

    def _shown(self, item: Element) -> str:
        if item.tag == "t":
            text = item.text or ""
            return text if text.isascii() else "".join(character(ord(each)) for each in text)
        if item.tag == "sym":
            return character(0xF000 | int(item.get("char", "20")[-2:], 16))
        if item.tag == "br" and item.get("type") == "page":
            return PAGE_BREAK
        if item.tag in ("drawing", "pict", "AlternateContent"):  # it may be a text box
            return "\n".join(map(self.text, children(item, "p")))
        return _CHARACTERS.get(item.tag, "")
