"""The zip file that holds a workbook or a Word document."""

import io
from collections.abc import Iterable
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo


def zipped(parts: Iterable[tuple[str, bytes]]) -> bytes:
    """It holds no date, so the same parts give the same bytes."""
    file = io.BytesIO()
    with ZipFile(file, "w") as archive:
        for name, content in parts:
            entry = ZipInfo(name)
            entry.create_system = 0  # or Windows and Linux would differ
            archive.writestr(entry, content, ZIP_DEFLATED)
    return file.getvalue()
