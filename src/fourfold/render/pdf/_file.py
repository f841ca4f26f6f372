"""Puts a PDF's objects in the order for "fast web view", which the FDA asks for (ISO 32000-1, annex F).

The file begins with all that its first page needs, and with hints that say where every other page is.
"""

import hashlib
import struct
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, chain
from typing import NamedTuple

from fourfold.render.pdf._objects import PdfObject

_HEADER = b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n"
_DIGITS = 10  # every offset is written this wide, so that filling it in moves nothing


class PdfParts(NamedTuple):
    catalog: PdfObject
    info: PdfObject
    page_tree: PdfObject
    pages: Sequence[Sequence[PdfObject]]  # each page, followed by the objects that only it uses
    shared: Sequence[PdfObject]  # what every page uses
    bookmarks: Sequence[PdfObject]  # their root, and then each


def pdf_bytes(parts: PdfParts) -> bytes:
    parameters, hints = PdfObject(), PdfObject()
    first_page = [*parts.pages[0], *parts.shared, *parts.bookmarks]
    front = [parameters, parts.catalog, hints, *first_page]
    back = [*chain.from_iterable(parts.pages[1:]), parts.page_tree, parts.info]
    numbers = {each: number for number, each in enumerate([*back, *front], 1)}
    written = {each: each.written(numbers) for each in [parts.catalog, *first_page, *back]}
    digest = hashlib.sha256(b"".join(written.values())).hexdigest()[:32]

    def sizes(objects: Iterable[PdfObject]) -> int:
        return sum(len(written.get(each, b"")) for each in objects)

    def opening(starts: Mapping[PdfObject, int], table: int, length: int) -> tuple[bytes, bytes]:
        """The parameters, and the table of the objects at the front. `table` is where that of the others starts."""
        first_entry = table + len(f"xref\n0 {len(back) + 1}")
        declared = (
            f"{numbers[parameters]} 0 obj\n<</Linearized 1 /L {length:{_DIGITS}} "
            f"/H [{starts[hints]:{_DIGITS}} {sizes([hints]):{_DIGITS}}] /O {numbers[first_page[0]]} "
            f"/E {starts[back[0]]:{_DIGITS}} /N {len(parts.pages)} /T {first_entry:{_DIGITS}}>>\nendobj\n"
        )
        listed = (
            f"xref\n{numbers[parameters]} {len(front)}\n{_entries(starts[each] for each in front)}"
            f"trailer\n<</Size {len(numbers) + 1} /Root {numbers[parts.catalog]} 0 R /Info {numbers[parts.info]} 0 R "
            f"/ID [<{digest}> <{digest}>] /Prev {table:{_DIGITS}}>>\nstartxref\n0\n%%EOF\n"
        )
        return declared.encode(), listed.encode()

    declared, listed = opening(dict.fromkeys(numbers, 0), 0, 0)
    start, body = len(_HEADER + declared + listed), [*front[1:], *back]
    hints.entries, hints.stream = _hints(parts, first_page, start + sizes([parts.catalog]), written, numbers)
    written[hints] = hints.written(numbers)
    *offsets, table = accumulate((len(written[each]) for each in body), initial=start)
    starts = {parameters: len(_HEADER), **dict(zip(body, offsets, strict=True))}
    closing = (
        f"xref\n0 {len(back) + 1}\n0000000000 65535 f \n{_entries(starts[each] for each in back)}"
        f"trailer\n<</Size {len(back) + 1}>>\nstartxref\n{len(_HEADER + declared)}\n%%EOF\n"
    ).encode()
    return b"".join([_HEADER, *opening(starts, table, table + len(closing)), *map(written.__getitem__, body), closing])


def _entries(offsets: Iterable[int]) -> str:
    return "".join(f"{offset:010} 00000 n \n" for offset in offsets)


def _hints(
    parts: PdfParts,
    first_page: Sequence[PdfObject],
    start: int,
    written: Mapping[PdfObject, bytes],
    numbers: Mapping[PdfObject, int],
) -> tuple[dict[str, int], bytes]:
    """The tables of pages (F.3, F.4), shared objects (F.5, F.6) and bookmarks (F.9), with every count in 32 bits.

    `start` is where the first page would be if the file had no hints.
    """

    def packed(values: Iterable[int]) -> bytes:
        return b"".join(value.to_bytes(4) for value in values)

    pages = [first_page, *parts.pages[1:]]
    counts, lengths = [len(page) for page in pages], [sum(len(written[each]) for each in page) for page in pages]
    fewest, shortest = min(counts), min(lengths)
    shared = range(len(parts.pages[0]), len(parts.pages[0]) + len(parts.shared))
    of_pages = b"".join(
        [
            struct.pack(">IIHIHIHIHHHHH", fewest, start, 32, shortest, 32, 0, 0, shortest, 32, 32, 32, 0, 1),
            packed(count - fewest for count in counts),
            packed(length - shortest for length in lengths),
            packed([0, *[len(shared)] * (len(pages) - 1)]),
            packed(shared) * (len(pages) - 1),
            packed(length - shortest for length in lengths),
        ]
    )
    sizes = [len(written[each]) for each in first_page]
    unsigned = bytes((len(sizes) + 7) // 8)
    of_shared = struct.pack(">IIIIHIH", 0, 0, len(sizes), len(sizes), 0, 0, 32) + packed(sizes) + unsigned
    of_bookmarks = packed(
        [
            numbers[parts.bookmarks[0]],
            start + sum(sizes[: shared.stop]),
            len(parts.bookmarks),
            sum(sizes[shared.stop :]),
        ]
    )
    return {"S": len(of_pages), "O": len(of_pages + of_shared)}, of_pages + of_shared + of_bookmarks
