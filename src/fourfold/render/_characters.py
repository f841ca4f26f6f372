"""The characters that no output format can hold."""

import re

from fourfold._errors import warn

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """`text` with U+FFFD for each character that XML forbids, so that every format shows the same. It warns."""
    found = _FORBIDDEN.search(text)
    if not found:
        return text
    around = text[max(found.start() - 30, 0) : found.end() + 30]
    warn(
        f"The text {around!r} holds the character U+{ord(found[0]):04X}, which a document cannot hold. "
        "It is printed as U+FFFD, the replacement character. Remove it from the label or the data."
    )
    return _FORBIDDEN.sub("\ufffd", text)
