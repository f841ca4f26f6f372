"""Reads a house style's type and margins, and measures its page header and footer, so that page breaks follow them."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

from fourfold._errors import InputError, did_you_mean
from fourfold._yaml import YamlFile, parse_yaml
from fourfold.render.rtf._markup import RtfTemplates
from fourfold.tables import INCH, SMALLEST_TYPE, Paper

_MARGINS = {"top_margin": "top", "bottom_margin": "bottom", "side_margin": "side"}
_KEYS = ("font", "size", *_MARGINS)
_CLEARANCE = 90  # twips between the body and a page header or footer

_UNPRINTED = re.compile(r"\{\\\*(?:[^{}]|\{[^{}]*\})*\}|[0-9a-fA-F]{60,}|[\r\n]")
_PARAGRAPH_END = re.compile(r"\\(?:par|line|row)\b")
_CONTROL = re.compile(r"\\[a-z]+-?\d* ?|[{}]")


def house_sheet(templates: RtfTemplates, paper: Literal["letter", "a4"]) -> Paper:
    style = parse_yaml(templates.render("style.yaml", paper=paper).encode(), "Template rtf/style.yaml.j2")
    given = style.content or {}
    if not isinstance(given, dict):
        raise InputError(f"{style.name} must be lines such as 'size: 9'. Its keys are {', '.join(_KEYS)}.")
    settings: dict[str, Any] = {}
    for key, value in given.items():
        if key in _MARGINS:
            settings[_MARGINS[key]] = round(INCH * _number(style, key, 0.5, 2, "inches"))
        elif key == "size":
            settings[key] = round(2 * _number(style, key, SMALLEST_TYPE, 14, "points")) / 2
        elif key != "font":
            hint = did_you_mean(key, _KEYS)
            raise InputError(f"{_place(style, key)} is unknown.{hint} The keys are {', '.join(_KEYS)}.")
        elif isinstance(value, str) and value and ";" not in value:
            settings[key] = value
        else:
            raise InputError(f"{_place(style, key)} is {value!r}. Give the name of one font, such as Courier New.")
    return Paper(paper=paper, **settings)


def _number(style: YamlFile, key: str, least: float, most: float, unit: str) -> float:
    value = style.content[key]
    if isinstance(value, str) and re.fullmatch(r"\d*\.?\d+", value) and least <= float(value) <= most:
        return float(value)
    raise InputError(f"{_place(style, key)} is {value!r}. Give a number of {unit} from {least:g} to {most:g}.")


def _place(style: YamlFile, key: str) -> str:
    return f"{style.name}, line {style.line([key])}: {key}"


def edge(margin: int) -> int:
    """From the paper's edge to a header or footer, which stands just outside the body."""
    return margin - INCH // 4


def with_room_for(headers: Sequence[str], footers: Sequence[str], sheet: Paper) -> Paper:
    header, footer = (max(_height(rtf, sheet) for rtf in variants) for variants in (headers, footers))
    return replace(
        sheet,
        top=max(sheet.top, edge(sheet.top) + header + _CLEARANCE),
        bottom=max(sheet.bottom, edge(sheet.bottom) + footer + _CLEARANCE),
    )


def _height(rtf: str, sheet: Paper) -> int:
    """In twips, at least: every line is taken to be in the largest type named, with any spacing and pictures."""

    def values(words: str) -> list[int]:
        return [int(value) for value in re.findall(rf"\\(?:{words})(\d+)", rtf)]

    largest = replace(sheet, size=max([sheet.size, *(half / 2 for half in values("fs"))]))
    paragraphs = [_CONTROL.sub("", text) for text in _PARAGRAPH_END.split(_UNPRINTED.sub(" ", rtf))]
    lines = largest.block_height(paragraphs if paragraphs[-1].strip() else paragraphs[:-1])
    return math.ceil(1.05 * lines * largest.leading) + sum(values("s[ab]|pichgoal|trrh"))
