"""Internal: a document becomes HTML, Excel, RTF or plain text. Each format loads on first use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fourfold.render._characters import printable
    from fourfold.render._html import render_html, render_html_fragment
    from fourfold.render._rtf import render_rtf
    from fourfold.render._text import render_text
    from fourfold.render._workbook import fit_rows, put_text, sheet_names, workbook_bytes
    from fourfold.render._xlsx import render_xlsx

__all__ = [
    "fit_rows",
    "printable",
    "put_text",
    "render_html",
    "render_html_fragment",
    "render_rtf",
    "render_text",
    "render_xlsx",
    "sheet_names",
    "workbook_bytes",
]

_MODULES = {
    "fit_rows": "_workbook",
    "printable": "_characters",
    "put_text": "_workbook",
    "render_html": "_html",
    "render_html_fragment": "_html",
    "render_rtf": "_rtf",
    "render_text": "_text",
    "render_xlsx": "_xlsx",
    "sheet_names": "_workbook",
    "workbook_bytes": "_workbook",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
