"""Opens the zip archive of a Word document or an Excel workbook, once its size is known to be safe."""

import io
import zipfile

from fourfold.qc.read._pages import Unreadable

MOST_UNPACKED_MIB = 512
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # how Office stores an encrypted file, and the formats before 2007


def opened_archive(content: bytes, kind: str) -> zipfile.ZipFile:
    """`kind` names the format in messages. No member unpacks to more than the archive's directory says."""
    if content.startswith(_COMPOUND_FILE):
        raise Unreadable(f"The {kind} is encrypted, or in the format of Office 2003. Save a copy with no password.")
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise Unreadable(
            f"The file is not a whole, unencrypted {kind}: it is cut short or damaged ({error})."
        ) from None
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_MIB * 2**20:
        raise Unreadable(f"The {kind} unpacks to more than {MOST_UNPACKED_MIB} MiB. Split it.")
    return archive
