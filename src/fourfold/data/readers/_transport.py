"""The records of a SAS transport file, as SAS's technical paper TS-140 lays them out.

pyreadstat would read a cut or doubled file silently, and takes several times the time and memory for the records.
"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fourfold._errors import InputError
from fourfold.data._column import Coder, Codes

CARD = 80  # the file is made of cards of this length

_HEADER = b"HEADER RECORD*******"
_BLOCK = 2**23  # bytes
_MISSING_MARKS = list(b"._ABCDEFGHIJKLMNOPQRSTUVWXYZ")
_ALL_ONES = 2**56 - 1


class TransportField(NamedTuple):
    """Where a variable stands in each record, in bytes."""

    start: int
    width: int
    is_text: bool


class StoredTexts(NamedTuple):
    """A text variable before it is decoded: its distinct values, and each record's place among them."""

    distinct: list[bytes]
    codes: Codes


StoredValues = StoredTexts | NDArray[np.float64]


class Transport:
    """Notes the header cards in the blocks of a file, as they pass. A block holds whole cards."""

    def __init__(self) -> None:
        self.size = self.datasets = self.declared_records = 0
        self.records_start: int | None = None

    def note(self, block: bytes) -> None:
        place = -1
        while (place := block.find(_HEADER, place + 1)) >= 0:
            card = block[place : place + CARD]
            if place % CARD:
                continue
            self.datasets += card.startswith(_HEADER + b"MEMB")
            if card.startswith(_HEADER + b"OBS") and self.records_start is None:
                self.records_start = self.size + place + CARD
                count = card[48:63].strip()
                self.declared_records = int(count) if card.startswith(_HEADER + b"OBSV8") and count.isdigit() else 0
        self.size += len(block)

    def require_one_dataset(self, origin: str) -> None:
        if self.datasets > 1:
            raise InputError(f"{origin} holds {self.datasets} datasets. Export each to a file of its own.")
        if self.size % CARD or self.records_start is None:
            raise _cut(origin)

    def require_whole_records(self, path: Path, origin: str, record_length: int) -> None:
        """Only blanks may follow the last whole record, and only to fill its card."""
        if record_length <= 0:
            raise InputError(f"{origin} has no variables. Export it again.")
        records, rest = divmod(self.size - (self.records_start or 0), record_length)
        with path.open("rb") as file:
            file.seek(self.size - rest)
            if rest >= CARD or file.read().strip(b" ") or records < self.declared_records:
                raise _cut(origin)

    def read_records(
        self, path: Path, origin: str, length: int, fields: Mapping[str, TransportField]
    ) -> tuple[dict[str, StoredValues], int]:
        """The values of these fields, and the number of records. Each record has `length` bytes."""
        if any(not (field.is_text or 2 <= field.width <= 8) for field in fields.values()):
            raise InputError(f"{origin} is damaged: a number is not 2 to 8 bytes long. Export it again.")
        coders: dict[str, Coder[bytes]] = {key: Coder() for key, field in fields.items() if field.is_text}
        with path.open("rb") as file:
            size, step = self._count_records(file, length), max(1, _BLOCK // length)
            values: dict[str, Any] = {key: np.empty(size, np.int32 if key in coders else float) for key in fields}
            file.seek(self.records_start or 0)
            for first in range(0, size, step):
                count = min(step, size - first)
                if len(block := file.read(count * length)) < count * length:
                    raise _cut(origin)
                records = np.frombuffer(block, np.uint8).reshape(count, length)
                for key, (start, width, is_text) in fields.items():
                    cells = records[:, start : start + width]
                    values[key][first : first + count] = coders[key].code(_bytes(cells)) if is_text else _floats(cells)
        for key, coder in coders.items():
            values[key] = StoredTexts([text.partition(b"\0")[0].rstrip(b" ") for text in coder], values[key])
        return values, size

    def _count_records(self, file: BinaryIO, length: int) -> int:
        """Blank records at the end cannot be told from the blanks that fill the last card, and are left out."""
        start = self.records_start or 0
        for number in range((self.size - start) // length, 0, -1):
            file.seek(start + (number - 1) * length)
            if file.read(length).strip(b" "):
                return number
        return 0


def _bytes(cells: NDArray[np.uint8]) -> list[bytes]:
    count, width = cells.shape
    return np.ascontiguousarray(cells).view(f"S{width}").ravel().tolist() if width else [b""] * count


def _floats(cells: NDArray[np.uint8]) -> NDArray[np.float64]:
    """IBM's floating point: a sign, a power of 16 plus 64 in seven bits, and a fraction in up to 56 bits."""
    padded = np.zeros((len(cells), 8), np.uint8)
    padded[:, : cells.shape[1]] = cells
    first = padded[:, 0]
    fraction = padded.view(">i8").ravel() & _ALL_ONES
    power = (first & 0x7F).astype(np.int32)
    # A Python float holds 53 bits. The rest are dropped, not rounded, as pyreadstat drops them.
    surplus = np.searchsorted([2**53, 2**54, 2**55], fraction, side="right")
    numbers: NDArray[np.float64] = np.ldexp((fraction >> surplus << surplus).astype(float), 4 * (power - 64) - 56)
    numbers[(power == 0x7F) & (fraction == _ALL_ONES)] = np.inf  # as R and Python write it
    numbers[first >= 0x80] *= -1
    numbers[(fraction == 0) & np.isin(first, _MISSING_MARKS)] = np.nan
    return numbers


def _cut(origin: str) -> InputError:
    return InputError(f"{origin} is cut short, or damaged: its last record is not whole. Copy it again, as binary.")
