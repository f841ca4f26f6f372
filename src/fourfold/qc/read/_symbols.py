"""Characters that Word stores as a code in the Symbol font, or as a `SYMBOL` field."""

import re

# The font's own encoding: Greek stands where Latin would, and mathematics in the upper half.
_SYMBOL_FONT = str.maketrans(
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz\"$'-@\\^~"
    "\xa2\xa3\xa4\xa5\xa8\xab\xac\xad\xae\xaf\xb0\xb1\xb2\xb3\xb4\xb5\xb6\xb7\xb8\xb9\xba\xbb\xbc"
    "\xc6\xc7\xc8\xce\xd2\xd3\xd4\xd6\xd7\xde\xe0\xe2\xe3\xe4\xe5",
    "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖαβχδεφγηιϕκλμνοπθρστυϖωξψζ∀∃∋-≅∴⊥~′≤⁄∞♦↔←↑→↓°±″≥×∝∂•÷≠≡≈…∅∩∪∈®©™√⋅⇒◊®©™∑",
)
_PRIVATE_AREA = range(0xF020, 0xF100)  # where Word stores the Symbol font's characters
_FIELD = re.compile(r"\s*SYMBOL\s+(0x[0-9a-f]{1,5}|[0-9]{1,6})\b(.*)", re.IGNORECASE | re.DOTALL)
_FONT_SWITCH = re.compile(r'\\f\s*(?:"([^"]*)"|(\S+))', re.IGNORECASE)


def in_symbol_font(text: str) -> str:
    return text.translate(_SYMBOL_FONT)


def character(code: int) -> str:
    """The character of a Unicode code point, which may be Word's stand-in for one of the Symbol font."""
    return in_symbol_font(chr(code - 0xF000)) if code in _PRIVATE_AREA else chr(code)


def symbol_field(instruction: str, *, within_symbol_font: bool = False) -> str | None:
    """What a field such as `SYMBOL 179 \\f "Symbol"` shows. None for any other field."""
    if not (field := _FIELD.match(instruction)):
        return None
    code = int(field[1], 16 if field[1][:2].lower() == "0x" else 10)
    font = _FONT_SWITCH.search(field[2])
    is_symbol = (font[1] or font[2] or "").lower() == "symbol" if font else within_symbol_font
    if code > 255 or (not is_symbol and "\\u" in field[2].lower()):
        return character(code)
    return in_symbol_font(chr(code)) if is_symbol else bytes([code]).decode("cp1252", "replace")
