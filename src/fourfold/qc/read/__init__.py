"""Reads a finished table of any format into one neutral form."""

from pathlib import Path

from fourfold._errors import InputError
from fourfold.data import decode_text
from fourfold.qc.read._dataset import read_display_dataset
from fourfold.qc.read._delimited import read_delimited
from fourfold.qc.read._excel import read_excel
from fourfold.qc.read._html import read_html
from fourfold.qc.read._pages import Box, Line, Page, Unreadable
from fourfold.qc.read._rtf import read_rtf
from fourfold.qc.read._text import read_text

__all__ = ["SUFFIXES", "TEXT_SUFFIXES", "Box", "Line", "Page", "Unreadable", "read_pages"]

TEXT_SUFFIXES = (".txt", ".lst", ".lis", ".out")
SUFFIXES = (".rtf", ".xlsx", ".xlsm", ".html", ".htm", ".csv", ".tsv", ".xpt", ".sas7bdat", *TEXT_SUFFIXES)


def read_pages(path: Path, content: bytes) -> list[Page]:
    """`content` is the file's. Raises `Unreadable`."""
    if not content.strip():
        raise Unreadable("The file is empty.")
    try:
        return _read(path, content)
    except InputError as error:
        raise Unreadable(str(error)) from None


def _read(path: Path, content: bytes) -> list[Page]:
    """SAS often gives RTF the suffix .doc, and HTML the suffix .xls."""
    suffix, start = path.suffix.lower(), content[:200].lstrip(b"\xef\xbb\xbf \t\r\n").lower()
    if suffix == ".rtf" or start.startswith(b"{\\rtf"):
        return _unwrapped(read_rtf(content))
    if suffix in (".html", ".htm") or start.startswith((b"<html", b"<!doctype html")):
        return _unwrapped(read_html(decode_text(content, path.name)))
    if suffix in (".xlsx", ".xlsm"):
        return read_excel(content)
    if suffix in (".xpt", ".sas7bdat"):
        return read_display_dataset(path)
    if suffix not in SUFFIXES:
        raise Unreadable("Its format is not one that QC reads. Use RTF, .xlsx, HTML, CSV, text, .xpt or .sas7bdat.")
    text = decode_text(content, path.name)
    return read_delimited(text) if suffix in (".csv", ".tsv") else _read_plain(text)


def _unwrapped(pages: list[Page]) -> list[Page]:
    """RTF and HTML may only wrap a table that is laid out with blanks or tabs."""
    if any(len(line.cells) > 1 for page in pages for line in page.lines if not line.margin):
        return pages
    return _read_plain("\f".join("\n".join("    ".join(line.texts) for line in page.lines) for page in pages))


def _read_plain(text: str) -> list[Page]:
    """Cells are parted by tabs if most lines have them, and otherwise by blanks."""
    lines = [line for line in text.splitlines() if line.strip()]
    is_tabbed = 2 * sum("\t" in line.strip() for line in lines) > len(lines)
    return read_delimited(text, "\t") if is_tabbed else read_text(text)
