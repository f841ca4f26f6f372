"""Word's templates, in which every value is escaped, so that data is never markup."""

import re
from functools import lru_cache
from pathlib import Path
from typing import Any
from xml.parsers import expat

from markupsafe import Markup, escape

from fourfold._errors import InputError
from fourfold._templating import Templates
from fourfold.render._characters import printable

_TEXT = '<w:t xml:space="preserve">'
_BREAK = re.compile("\t|\r\n|[\r\n\x85\u2028\u2029]")
# Word reads `_x0041_` as `A`, unless it is parted between two pieces of text.
_INSIDE_AN_ESCAPE = re.compile(r"(?<=_)(?=x[0-9A-Fa-f]{4}_)")


class WordTemplates:
    def __init__(self, overrides: Path | None) -> None:
        self._restyled = overrides is not None
        self._templates = Templates(
            overrides,
            filters={"words": lru_cache(maxsize=2**14)(_words)},
            finalize=lambda value: printable(value) if type(value) is str else value,
            autoescape=True,
        )

    def render(self, name: str, /, **variables: Any) -> Markup:
        xml = self._templates.render(f"docx/{name}.xml.j2", **variables)
        if self._restyled:
            try:
                expat.ParserCreate().Parse(xml if xml.startswith("<?xml") else f"<part>{xml}</part>", True)
            except expat.ExpatError as error:
                raise InputError(
                    f"Template docx/{name}.xml.j2 gives XML that Word could not open: {expat.ErrorString(error.code)}. "
                    "Close each tag, and write & as &amp;."
                ) from None
        return Markup(xml)


def _words(text: object) -> Markup:
    """The inside of a run: the text, with its tabs and line breaks."""
    escaped = _INSIDE_AN_ESCAPE.sub(f"</w:t>{_TEXT}", escape(printable(str(text))))
    broken = _BREAK.sub(lambda found: "</w:t>" + ("<w:tab/>" if found[0] == "\t" else "<w:br/>") + _TEXT, escaped)
    return Markup(f"{_TEXT}{broken}</w:t>")
