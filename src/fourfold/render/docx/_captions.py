"""The captions that Word's cross-references and lists of tables find: each has a SEQ field and a bookmark."""

import re
from collections import Counter
from typing import NamedTuple

from fourfold.tables import Figure, Table

_LAST_DIGITS = re.compile(r"(.*?)([0-9]{1,9})([^0-9]*)", re.DOTALL)
_LONGEST_BOOKMARK = 32  # Word allows 40 characters, of which a twin's number may take some


class WordCaption(NamedTuple):
    """The number and the title, in one paragraph.

    The bookmark holds `before`, the field that prints `counted`, and `after`.
    """

    id: int
    bookmark: str
    before: str
    other_titles: tuple[str, ...]
    field: str = ""
    counted: str = ""
    after: str = ""
    rest: str = ""


class Captions:
    """In the text of a report Word numbers the tables. Elsewhere each keeps its number when fields are updated."""

    def __init__(self, *, in_text: bool) -> None:
        self._in_text = in_text
        self._bookmarks = Counter[str]()

    def of(self, printed: Table | Figure) -> WordCaption:
        kind = printed.kind if isinstance(printed, Table) else "Figure"
        title, *others = printed.titles or ("",)
        caption = WordCaption(
            self._bookmarks.total(), self._bookmark(f"{kind} {printed.number or printed.name}"), title, tuple(others)
        )
        if not printed.number or printed.number not in title:
            return caption
        label, _, rest = title.partition(printed.number)
        if others:
            rest += ("\t" if self._in_text else "\n") + others[0]
            caption = caption._replace(other_titles=tuple(others[1:]))
        if self._in_text:
            return caption._replace(before=label, field=rf"SEQ {kind} \* ARABIC", counted="1", rest=rest)
        if not (number := _LAST_DIGITS.fullmatch(printed.number)):
            return caption._replace(before=label + printed.number, field=rf"SEQ {kind} \h", rest=rest)
        start, digits, end = number.groups()
        zeros = digits[: len(digits) - len(str(int(digits)))]
        field = rf"SEQ {kind} \* ARABIC \r {int(digits)}"
        return caption._replace(
            before=label + start + zeros, field=field, counted=str(int(digits)), after=end, rest=rest
        )

    def _bookmark(self, text: str) -> str:
        """Such as `Table_14_3_1`."""
        name = re.sub("[^A-Za-z0-9]+", "_", text)[:_LONGEST_BOOKMARK].rstrip("_")
        self._bookmarks[name.lower()] += 1
        copy = self._bookmarks[name.lower()]
        return name if copy == 1 else f"{name}__{copy}"
