"""Decodes the text of a SAS file. A transport file names no encoding, so its text must show which it has."""

import codecs
from collections.abc import Callable, Iterable

from fourfold.data.readers._utf8 import is_cut_utf8, is_utf8, without_cut_ends


def find_encoding(samples: Iterable[Iterable[bytes]], *, declares_utf8: bool) -> str:
    """UTF-8 or Windows-1252, by the first sample of texts that tells them apart.

    'caf\\xe9' alone does not: it is café in Windows-1252, and also UTF-8 with its last character cut.
    """
    in_doubt = False
    for sample in samples:
        texts = [text for text in sample if not text.isascii()]
        inner = b"\n".join(map(without_cut_ends, texts)) + b"\n"
        if not inner.isascii():
            return "utf-8" if is_utf8(inner) or is_cut_utf8(inner) else "cp1252"
        in_doubt = in_doubt or bool(texts)
        if declares_utf8 or not in_doubt:
            return "utf-8"
    return "cp1252"


def decoder(encoding: str, *, stated: bool) -> Callable[[bytes], str]:
    """What is left of a character that was cut becomes U+FFFD. Any other fault is a UnicodeError."""

    def decode(value: bytes) -> str:
        if encoding == "utf-8":
            if stated and not is_utf8(value) and not is_cut_utf8(without_cut_ends(value), declared=True):
                raise UnicodeError
            return value.decode(encoding, "replace")
        reader = codecs.getincrementaldecoder(encoding)()
        return reader.decode(value) + ("\ufffd" if reader.getstate()[0] else "")

    return decode
