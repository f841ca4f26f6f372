"""The checks on a SAS transport file that pyreadstat does not make: it would read a cut or doubled file silently."""

from pathlib import Path

from fourfold._errors import InputError

CARD = 80  # the file is made of cards of this length

_HEADER = b"HEADER RECORD*******"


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


def _cut(origin: str) -> InputError:
    return InputError(f"{origin} is cut short, or damaged: its last record is not whole. Copy it again, as binary.")
