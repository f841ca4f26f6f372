"""Reads the tables of a PDF, which holds only characters and rules at positions. PDFium opens the file."""

import re
import threading
import zlib
from typing import TYPE_CHECKING

from fourfold.qc.read._pages import Page, Unreadable
from fourfold.qc.read.aligned import tabulated

if TYPE_CHECKING:
    from fourfold.qc.read._pdf_page import PdfSheet

MOST_PAGES = 10_000
MOST_STREAM_MIB = 64
_STREAM = re.compile(rb">>\s*stream\r?\n")
_PICTURE = re.compile(rb"/Subtype\s*/Image\b")
_STEP = 2**14
_PDFIUM = threading.Lock()  # it may not be called from two threads at once


def read_pdf(content: bytes) -> list[Page]:
    import pypdfium2

    from fourfold.qc.read._pdf_page import read_sheet

    if b"%PDF-" not in content[:1024]:
        raise Unreadable("The file does not begin as a PDF does.")
    if b"%%EOF" not in content.rstrip(b"\0 \r\n")[-1024:]:
        raise Unreadable("The PDF lacks its closing mark, so the file is cut short or damaged.")
    _require_small_streams(content)
    sheets: list[PdfSheet] = []
    try:
        with _PDFIUM, pypdfium2.PdfDocument(content) as document:
            if len(document) > MOST_PAGES:
                raise Unreadable(f"The PDF has more than {MOST_PAGES:,} pages. Split it.")
            for page in document:
                sheets.append(read_sheet(page))
                page.close()
    except pypdfium2.PdfiumError as error:
        if re.search("password|security", str(error), re.IGNORECASE):
            raise Unreadable("The PDF is encrypted. Ask for a copy that opens with no password.") from None
        raise Unreadable(f"The PDF is damaged{f' at page {len(sheets) + 1}' if sheets else ''}: {error}") from None
    return _pages_of(sheets)


def _pages_of(sheets: list["PdfSheet"]) -> list[Page]:
    pages = tabulated([sheet.lines for sheet in sheets])
    scanned = []
    for page, sheet in zip(pages, sheets, strict=True):
        page.notes += sheet.notes
        if sheet.is_picture and all(line.loose for line in page.lines):
            scanned.append(page)
    if scanned and all(line.loose for page in pages for line in page.lines):
        raise Unreadable("The PDF is scanned: its pages are pictures, not text. Ask for the file that was printed.")
    for page in scanned:
        page.notes.append(f"Page {page.number} is a picture, and was not read.")
    return pages


def _require_small_streams(content: bytes) -> None:
    """Measures what each compressed stream would unpack to, a little at a time. Pictures are never unpacked."""
    whole = memoryview(content)
    for found in _STREAM.finditer(content):
        if _PICTURE.search(content[max(found.start() - 400, 0) : found.start()].rpartition(b" obj")[2]):
            continue
        unpacker, size, position = zlib.decompressobj(), 0, found.end()
        try:
            while not unpacker.eof and position < len(content):
                size += len(unpacker.decompress(whole[position : position + _STEP]))
                position += _STEP
                if size > MOST_STREAM_MIB * 2**20:
                    raise Unreadable(f"A part of the PDF unpacks to more than {MOST_STREAM_MIB} MiB.")
        except zlib.error:
            continue  # it is not compressed in this way
