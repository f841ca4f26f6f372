"""Notices that production names another visit or parameter above its rows than the one that we print as a heading."""

import re
from collections.abc import Iterator

from fourfold.qc._findings import Check
from fourfold.qc._labels import after_colon, key
from fourfold.qc.match._shell import Branch, Shell
from fourfold.qc.read import PrintedTable

_DIGITS = re.compile(r"\d+")


def check_headings(check: Check, printed: PrintedTable, shell: Shell) -> None:
    """Production may leave out our heading `Week 16`, or make a title of it. It may not have `Week 12` in its place."""
    headers = [text for panel in printed.panels for column in panel.columns for text in column.headings]
    above = {text: _words(_mapped(text, shell)) for text in (*printed.titles, *check.other_titles, *headers)}
    own = key("".join((*shell.table.titles, *shell.table.stub, *shell.headings)))
    lone = set(_lone_headings(shell.root))
    met = {group for row in shell.branches if row.place in check.rows for group in row.ancestors()}
    for heading in (each for each in shell.branches if each in met and not each.cells and each.place not in check.rows):
        ours = _words(heading.label)
        others = [text for text, words in above.items() if ours not in words and key(text) not in own]
        rivals = [text for text in others if _DIGITS.sub("0", ours) in _DIGITS.sub("0", above[text])]
        if heading in lone and _is_data_value(heading) and not any(ours in words for words in above.values()):
            rivals += check.other_titles
        for theirs in rivals[:1]:
            note = "Our rows stand under this heading, and production's under that line."
            texts = {"production": theirs, "expected": heading.label, "note": note}
            check.add("title", statistic="heading", page=printed.pages[0], **texts)


def _mapped(text: str, shell: Shell) -> str:
    labels = shell.mapping.labels
    return labels.get(text) or labels.get(after_colon(text)) or text


def _words(text: str) -> str:
    """With a blank at each end, so that `Male` is not found in `Female`, nor `Week 1` in `Week 12`."""
    words = re.findall(r"\d+|[^\W\d_]+", text.casefold())
    return f" {' '.join(words)} "


def _lone_headings(group: Branch) -> Iterator[Branch]:
    """Those that all the rows stand under."""
    while len(group.children) == 1 and not (group := group.children[0]).cells:
        yield group


def _is_data_value(heading: Branch) -> bool:
    """As a visit or a parameter is, and a variable's label is not."""
    row = heading
    while row.children and not row.results:
        row = row.children[0]
    path = row.results[0].row_path if row.results else ()
    return any(level.label == heading.label and level.variable.isupper() for level in path)
