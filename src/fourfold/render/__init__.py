"""Internal: a document becomes files in each of the `FORMATS`, or plain text. Each format loads on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fourfold.render._formats import (
    DEFAULT_FORMATS,
    FORMATS,
    SUFFIXES,
    OutputFormat,
    RenderJob,
    format_of,
    formats_named,
)

if TYPE_CHECKING:
    from fourfold.render._characters import printable
    from fourfold.render._text import render_text
    from fourfold.render.html._document import render_html, render_html_fragment
    from fourfold.render.rtf._document import render_rtf
    from fourfold.render.xlsx._document import render_xlsx
    from fourfold.render.xlsx._long_sheets import with_rows
    from fourfold.render.xlsx._workbook import fit_rows, put_text, sheet_names, workbook_bytes

__all__ = [
    "DEFAULT_FORMATS",
    "FORMATS",
    "SUFFIXES",
    "OutputFormat",
    "RenderJob",
    "fit_rows",
    "format_of",
    "formats_named",
    "printable",
    "put_text",
    "render_html",
    "render_html_fragment",
    "render_rtf",
    "render_text",
    "render_xlsx",
    "sheet_names",
    "with_rows",
    "workbook_bytes",
]

_MODULES = {
    "fit_rows": "xlsx._workbook",
    "printable": "_characters",
    "put_text": "xlsx._workbook",
    "render_html": "html._document",
    "render_html_fragment": "html._document",
    "render_rtf": "rtf._document",
    "render_text": "_text",
    "render_xlsx": "xlsx._document",
    "sheet_names": "xlsx._workbook",
    "with_rows": "xlsx._long_sheets",
    "workbook_bytes": "xlsx._workbook",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
