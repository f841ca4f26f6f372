"""RTF's character sets, and the control words that stand for a character."""

import codecs

from fourfold.qc.read._symbols import character, in_symbol_font

SYMBOL = "symbol"
DOCUMENT_CODECS = {"ansi": "cp1252", "mac": "mac_roman", "pc": "cp437", "pca": "cp850"}
FONT_CODECS = {
    0: "cp1252",
    2: SYMBOL,
    77: "mac_roman",
    128: "cp932",
    129: "cp949",
    130: "johab",
    134: "gbk",
    136: "cp950",
    161: "cp1253",
    162: "cp1254",
    163: "cp1258",
    177: "cp1255",
    178: "cp1256",
    186: "cp1257",
    204: "cp1251",
    222: "cp874",
    238: "cp1250",
    254: "cp437",
    255: "cp850",
}
CHARACTERS = {
    "line": "\n",
    "tab": "\t",
    "emdash": "—",
    "endash": "–",
    "bullet": "•",
    "~": "\u00a0",
    "_": "-",
    "lquote": "‘",
    "rquote": "’",
    "ldblquote": "“",
    "rdblquote": "”",
    "\\": "\\",
    "{": "{",
    "}": "}",
    **dict.fromkeys(("emspace", "enspace", "qmspace", "nestcell"), " "),
    **dict.fromkeys(("pmartabql", "pmartabqc", "pmartabqr", "pindtabql", "pindtabqc", "pindtabqr"), "\t"),
}


def code_page(number: int) -> str | None:
    try:
        return codecs.lookup({65001: "utf-8", 10000: "mac_roman"}.get(number, f"cp{number}")).name
    except LookupError:
        return None


def decoded(raw: str, codec: str) -> str:
    """`raw` holds one byte a character."""
    if codec == SYMBOL:
        return in_symbol_font(raw)
    if raw.isascii():
        return raw
    content = raw.encode("latin-1")
    if codec == "cp1252":
        try:
            return content.decode("utf-8")  # R often writes UTF-8 under \ansi, and little else is valid UTF-8
        except UnicodeDecodeError:
            pass
    return content.decode(codec, "replace")


def unicode_unit(number: int) -> str:
    """A \\u parameter is a signed UTF-16 unit, though some writers give the whole code point."""
    code = number if 0 <= number <= 0x10FFFF else number % 2**16
    return character(code)


def paired(text: str) -> str:
    """Joins surrogate pairs."""
    return text if text.isascii() else text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
