"""Tells UTF-8 in which a few characters were cut in half from text in another encoding.

SAS cuts a text at its variable's length in bytes, so 'Créolé' in 7 bytes ends in the first half of an é.
"""

import re

_WHOLE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}")
_FIRST_PART = rb"(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})"
_CUT_ENDS = re.compile(rb"\A[\x80-\xbf]{1,3}(?=[\0-\x7f]|" + _WHOLE.pattern + rb")|" + _FIRST_PART + rb"\Z")
_CUT_WITHIN = re.compile(_FIRST_PART + rb"(?=[^A-Za-z\x80-\xff])")
_USUAL_FIRST_BYTES = b"\xc2\xc3\xe2\xf0"  # of µ, é, ≥ and emoji
_CHINESE_JAPANESE_KOREAN = range(0xE3, 0xEE)


def has_utf8(content: bytes) -> bool:
    """Whether some character is written in several bytes as UTF-8 does, which other encodings rarely do by chance."""
    return bool(_WHOLE.search(content))


def without_cut_ends(value: bytes) -> bytes:
    """A value without the last part of a character at its start, or the first part of one at its end."""
    return _CUT_ENDS.sub(b"", value)


def is_cut_utf8(content: bytes, *, declared: bool = False) -> bool:
    """Whether it is UTF-8, but for the first parts of characters at the ends of words.

    The é of Windows-1252 is also the first byte of some Chinese characters. So a single byte counts as a cut only if
    the text has others of that script. Unless it is `declared` to be UTF-8, it must have some whole ones.
    """
    first_bytes = {match[0][0] for match in _WHOLE.finditer(content)}
    if not (first_bytes or declared):
        return False
    if not first_bytes.isdisjoint(_CHINESE_JAPANESE_KOREAN):
        first_bytes.update(_CHINESE_JAPANESE_KOREAN)
    first_bytes.update(_USUAL_FIRST_BYTES)
    mended = _CUT_WITHIN.sub(lambda cut: b"" if len(cut[0]) > 1 or cut[0][0] in first_bytes else cut[0], content)
    return is_utf8(mended)


def is_utf8(content: bytes) -> bool:
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True
