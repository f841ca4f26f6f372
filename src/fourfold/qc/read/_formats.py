"""Reads a file of any format into pages of lines and cells."""

from pathlib import Path

from fourfold._errors import InputError
from fourfold.data import decode_text
from fourfold.qc.read._dataset import read_display_dataset
from fourfold.qc.read._delimited import read_delimited
from fourfold.qc.read._docx import read_docx
from fourfold.qc.read._excel import read_excel
from fourfold.qc.read._html import read_html
from fourfold.qc.read._merged import with_numbers_lowered
from fourfold.qc.read._pages import Page, Unreadable
from fourfold.qc.read._pdf import read_pdf
from fourfold.qc.read._rtf import read_rtf
from fourfold.qc.read._text import read_text

MOST_FILE_MIB = 512
TEXT_SUFFIXES = (".txt", ".lst", ".lis", ".out")
SUFFIXES = (
    ".rtf",
    ".pdf",
    ".docx",
    ".docm",
    ".xlsx",
    ".xlsm",
    ".html",
    ".htm",
    ".csv",
    ".tsv",
    ".xpt",
    ".sas7bdat",
    *TEXT_SUFFIXES,
)


def content_of(path: Path) -> bytes:
    """A production file's bytes. Raises `Unreadable`."""
    try:
        if path.stat().st_size > MOST_FILE_MIB * 2**20:
            raise Unreadable(f"The file is larger than {MOST_FILE_MIB} MiB. Split it.")
        return path.read_bytes()
    except OSError as error:
        raise Unreadable(f"The file cannot be opened: {error.strerror}.") from None


def read_pages(path: Path, content: bytes) -> list[Page]:
    """`content` is the file's. Raises `Unreadable`."""
    if not content.strip():
        raise Unreadable("The file is empty.")
    try:
        pages = _read(path, content)
    except InputError as error:
        raise Unreadable(str(error)) from None
    for page in pages:
        page.lines = with_numbers_lowered(page.lines)
    return pages


def _read(path: Path, content: bytes) -> list[Page]:
    """SAS often gives RTF the suffix .doc, and HTML the suffix .xls."""
    suffix, start = path.suffix.lower(), content[:200].lstrip(b"\xef\xbb\xbf \t\r\n").lower()
    if suffix == ".rtf" or start.startswith(b"{\\rtf"):
        return _unwrapped(read_rtf(content))
    if suffix in (".html", ".htm") or start.startswith((b"<html", b"<!doctype html")):
        return _unwrapped(read_html(decode_text(content, path.name)))
    if suffix == ".pdf":
        return read_pdf(content)
    if suffix in (".docx", ".docm"):
        return _unwrapped(read_docx(content))
    if suffix in (".xlsx", ".xlsm"):
        return read_excel(content)
    if suffix in (".xpt", ".sas7bdat"):
        return read_display_dataset(path)
    if suffix not in SUFFIXES:
        raise Unreadable(
            "Its format is not one that QC reads. Use RTF, PDF, .docx, .xlsx, HTML, CSV, text or SAS data."
        )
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
