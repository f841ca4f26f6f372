"""Fields of a CSV file, written so that a number keeps every digit and a text cannot act as a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

# Apostrophes that already lead such a text get one more, so that removing one always restores it.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|-Inf")


def stored(value: str | float | None) -> str:
    """A field as results.csv holds it. A number keeps every digit."""
    if value is None or isinstance(value, str):
        return value or ""
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else "Inf" if value > 0 else "-Inf"
    return repr(float(value) + 0.0).removesuffix(".0")


def csv_bytes(header: Sequence[str], records: Iterable[Iterable[str | float | None]]) -> bytes:
    """UTF-8 CSV in which no text can act as a spreadsheet formula."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(header)
    field = lru_cache(maxsize=4096)(lambda value: _guarded(stored(value)))  # most repeat from row to row
    writer.writerows(map(field, record) for record in records)
    return buffer.getvalue().encode("utf-8", "replace")


def _guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
