"""Sets out the footnotes that differ. They are no findings, since two programmers seldom word them alike."""

import re
from collections.abc import Iterable

from fourfold.qc._findings import Check
from fourfold.qc._labels import is_page_furniture, key
from fourfold.qc._numbers import count_stated, is_footer
from fourfold.qc.read import PrintedTable
from fourfold.tables import Table

STATED = "in titles or footnotes"
_DECIMAL = re.compile(r"(?<![\d=])(?<!= )\d+\.\d+")
_SOURCE = re.compile(r"^\s*(?:data source|source|program|output|run date|generated)\b", re.IGNORECASE)


def compare_footnotes(check: Check, printed: PrintedTable, table: Table) -> None:
    """Line breaks do not count, and nor does the line that says where a table came from."""
    if table.description is None:
        return
    ours, theirs = (key("".join(notes)) for notes in (table.footnotes, printed.footnotes))
    known = ours + key("".join((*table.titles, table.page_header, table.empty_text)))
    check.their_footnotes = [text for text in _worded(printed.footnotes) if key(text) not in known]
    check.our_footnotes = [text for text in _worded(table.footnotes) if key(text) not in theirs]
    constants = set(_DECIMAL.findall(" ".join((*table.titles, *table.footnotes))))

    def unless_ours(found: re.Match[str]) -> str:
        """A threshold or a margin that we state too is no result."""
        return "" if found[0] in constants else found[0]

    titles = dict.fromkeys(title for title in (*printed.titles, *check.other_titles) if key(title) not in known)
    for text in (*check.their_footnotes, *titles):
        check.skip(STATED, count_stated(_DECIMAL.sub(unless_ours, text)), text=text)


def _worded(notes: Iterable[str]) -> list[str]:
    return [text for text in notes if not (_SOURCE.search(text) and is_footer([text])) and not is_page_furniture(text)]
