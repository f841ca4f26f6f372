"""QC of the sample study, against a PDF and a Word document that are written here."""

import io
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from fourfold.qc import compare
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._qc import _HEADER, _ROWS, _STATISTICS, _verdict, _with_rash
from fourfold.qualify._checks._sample import STUDY_FILE


def _pdf(rows: Sequence[Sequence[str]]) -> bytes:
    from matplotlib.figure import Figure

    figure, content = Figure(figsize=(8, 4)), io.BytesIO()
    for down, row in enumerate(rows):
        for across, text in enumerate(row):
            figure.text((0.1, 0.5, 0.7)[across], 0.9 - 0.05 * down, text, size=10)
    figure.savefig(content, format="pdf")
    return content.getvalue()


def _docx(rows: Sequence[Sequence[str]]) -> bytes:
    cell = '<tc><p><r><t xml:space="preserve">{}</t></r></p></tc>'
    table = "".join(f"<tr>{''.join(map(cell.format, row))}</tr>" for row in rows)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("word/document.xml", f"<document><body><tbl>{table}</tbl></body></document>")
    return content.getvalue()


@verifies("FF-QC-020")
def documents(folder: Path) -> Iterator[Seen]:
    """A right table passes, one wrong percentage is one finding, and a file that is cut short is unread."""
    for suffix, write in (("pdf", _pdf), ("docx", _docx)):
        file, right = folder / f"terms.{suffix}", write([_HEADER, *_ROWS])
        file.write_bytes(right)
        comparison = compare(STUDY_FILE, file)
        yield Seen(
            f"The verdict and count for {suffix}", [True, _STATISTICS], [*_verdict(comparison), comparison.compared]
        )
        file.write_bytes(write(_with_rash("1 (33.3)", "1 (25.1)")))
        yield Seen("The verdict and findings for 25.1", [False, "value"], _verdict(compare(STUDY_FILE, file)))
        file.write_bytes(right[:-100])
        yield Seen("The verdict and findings for a cut file", [False, "unread"], _verdict(compare(STUDY_FILE, file)))
