"""The workbook's fonts, colours and printed page, as the template `xlsx/style.yaml.j2` sets them."""

import re
from pathlib import Path
from typing import Annotated, Literal

from openpyxl import Workbook
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet
from pydantic import BaseModel, ConfigDict, Field

from fourfold._errors import InputError, warn
from fourfold._templating import Templates
from fourfold.render._characters import printable
from fourfold.render._style import FontName, style_from

_TEMPLATE = "xlsx/style.yaml.j2"
_PAPER = {"letter": 1, "a4": 9}
_LONGEST_MARGIN = 255  # Excel refuses a file whose page header or footer is longer, with its codes
_LONGEST_VALUE = 150

_Color = Annotated[str, Field(pattern="^[0-9A-Fa-f]{6}$")]


class WorkbookStyle(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    font: FontName
    number_font: FontName
    size: Annotated[float, Field(ge=6, le=24)]
    heading_color: _Color
    heading_fill: _Color
    link_color: _Color
    header_left: str
    header_center: str
    header_right: str
    footer_left: str
    footer_center: str
    footer_right: str


def read_style(overrides: Path | None, page_header: str) -> WorkbookStyle:
    return style_from(Templates(overrides, finalize=_in_a_margin), _TEMPLATE, WorkbookStyle, page_header=page_header)


def _in_a_margin(value: object) -> str:
    """A value between YAML's double quotes, in which Excel must not read `&` as a code."""
    text = whole = printable(str(value))
    text = text[:_LONGEST_VALUE]
    while len(text) + text.count("&") > _LONGEST_VALUE:
        text = text[:-1]
    if text != whole:
        warn(f"Excel's page header is too short for {whole[:40]!r}, and has only its start. Shorten it.")
    # A word joiner keeps openpyxl from turning the `&[Page]` in `&&[Page]` into a code.
    plain = text.replace("&", "&&").replace("&[", "&\u2060[")
    return re.sub("[^A-Za-z0-9]", lambda found: f"\\U{ord(found[0]):08x}", plain)


def add_styles(workbook: Workbook, style: WorkbookStyle) -> None:
    """Named styles, which a user can restyle all at once in Excel."""
    # Columns are measured in digits of the default font, which openpyxl has no public way to set.
    digits = Font(style.number_font, style.size)
    workbook._fonts = IndexedList([digits])  # type: ignore[attr-defined]
    workbook._named_styles["Normal"].font = digits  # type: ignore[attr-defined]
    rule = Side("thin")
    plain, bold = Font(style.font, style.size), Font(style.font, style.size, b=True)
    heading = Font(style.font, style.size, b=True, color=style.heading_color)
    left = Alignment("left", "top", wrap_text=True)
    centred, flush = Alignment("center", "bottom", wrap_text=True), Alignment("left", "bottom", wrap_text=True)
    styles = {
        "title": (bold, Alignment("center", "top", wrap_text=True), Border()),
        "spanner": (heading, centred, Border(top=rule, bottom=Side("hair"))),
        "no spanner": (heading, centred, Border(top=rule)),
        "heading": (heading, centred, Border(top=rule, bottom=rule)),
        "text heading": (heading, flush, Border(top=rule, bottom=rule)),
        "spanned heading": (heading, centred, Border(bottom=rule)),
        "spanned text heading": (heading, flush, Border(bottom=rule)),
        "text": (plain, left, Border()),
        "indented": (plain, Alignment("left", "top", wrap_text=True, indent=1), Border()),
        "arm": (bold, left, Border()),
        "number": (digits, Alignment("center", "top"), Border()),
        "empty": (plain, Alignment("center", "center", wrap_text=True), Border()),
        "rule": (plain, left, Border(top=rule)),
        "link": (Font(style.font, style.size, u="single", color=style.link_color), left, Border()),
    }
    for name, (font, alignment, border) in styles.items():
        fill = PatternFill("solid", style.heading_fill) if font is heading else PatternFill()
        workbook.add_named_style(NamedStyle(style_name(name), font, fill, border, alignment, number_format="@"))


def style_name(name: str) -> str:
    return f"Table {name}"


def set_up_page(sheet: Worksheet, style: WorkbookStyle, paper: Literal["letter", "a4"]) -> None:
    """Landscape, one page wide, with the page header and the page's number."""
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", _PAPER[paper]
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, sheet.page_setup.fitToHeight or 0
    sheet.page_margins = PageMargins(left=1, right=1, top=1, bottom=1, header=0.7, footer=0.6)
    for name, margin in (("header", sheet.oddHeader), ("footer", sheet.oddFooter)):
        assert margin is not None
        for side in ("left", "center", "right"):
            if text := getattr(style, f"{name}_{side}"):
                part = getattr(margin, side)
                # The size goes first, since openpyxl would print a space between it and the text.
                part.text = f'&{round(style.size)}&"{style.font},Regular"{printable(text)}'
        if len(str(margin)) > _LONGEST_MARGIN:
            raise InputError(
                f"Template {_TEMPLATE}: the page {name} has {len(str(margin))} characters with its font codes, "
                f"and Excel allows {_LONGEST_MARGIN}. Shorten it."
            )
