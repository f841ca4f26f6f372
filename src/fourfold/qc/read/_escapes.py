"""Resolves the inline formatting of SAS ODS, which a display dataset holds as plain text."""

import re

from fourfold.qc.read._pages import raised

_ESCAPE = r"(?:[\^~]|\(\*ESC\*\))"
_FUNCTION = re.compile(rf"{_ESCAPE}\{{(super|sub|unicode|nbspace|newline)\b ?([^{{}}]{{0,40}})\}}", re.IGNORECASE)
_STYLE = re.compile(rf"{_ESCAPE}S=\{{[^{{}}]{{0,200}}\}}")
_SPACE = re.compile(r"(?:\^|\(\*ESC\*\))(?:_|n(?![a-z]))")
_NAMED = {"ge": "≥", "le": "≤", "mu": "μ", "alpha": "α", "beta": "β", "dagger": "†"}


def unescaped(text: str) -> str:
    if not any(mark in text for mark in ("^", "~", "(*")):
        return text
    text = _STYLE.sub(lambda style: "  " * bool(re.search("indent|leftmargin", style[0], re.IGNORECASE)), text)
    return _SPACE.sub(" ", _FUNCTION.sub(_resolved, text))


def _resolved(call: re.Match[str]) -> str:
    function, argument = call[1].lower(), call[2].strip()
    if function == "unicode":
        code = re.fullmatch(r"""['"]?([0-9a-ce-f][0-9a-f]{3})['"]?x?""", argument.lower())
        return chr(int(code[1], 16)) if code else _NAMED.get(argument.lower(), call[0])
    if function == "nbspace":
        return " " * (int(argument) if re.fullmatch("[0-9]{1,2}", argument) else 1)
    return {"super": raised(argument), "sub": argument, "newline": "\n"}[function]
