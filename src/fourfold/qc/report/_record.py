"""What the report and the tracker both put on record."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from fourfold.qc._findings import Comparison

FINDING_HEADINGS = {
    "finding": "Finding",
    "page": "Page",
    "group": "Group",
    "row": "Row",
    "arm": "Arm",
    "versus": "Versus",
    "statistic": "Statistic",
    "production": "Production",
    "expected": "Ours",
    "value": "Ours, unrounded",
    "cause": "Proposed cause",
    "note": "Note",
}


class Checksum(NamedTuple):
    side: str
    file: str
    sha256: str


@dataclass(frozen=True)
class Record:
    comparison: Comparison
    study: str
    time: datetime
    checksums: tuple[Checksum, ...]
