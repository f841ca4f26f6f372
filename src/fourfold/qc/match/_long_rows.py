"""Recognises a file of raw values, and gives them one a row: an ARD, a plain long table, or rtables' TSV of paths."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fourfold.qc.match._terms import names_any_event, terms_in
from fourfold.qc.read import Line, Page

# What each column of a long table may be called.
_COLUMNS = {
    "output": ("output", "table"),
    "statistic": ("stat_name", "statistic", "stat"),
    "value": ("value", "stat", "result"),
    "variable": ("variable",),
    "level": ("variable_level", "level"),
    "versus": ("versus",),
}
_LEVEL = re.compile(
    r"group\d*_level|variable_level|arm|treatment|group|subgroup|row|level|category|parameter|visit|class|term"
    r"|trt(?:\d\d)?[ap]?|param(?:cd)?|avisitn?|atpt|aebodsys|aesoc|aedecod"
)


class LongRow(NamedTuple):
    """`levels` say whose number it is and of what, in any order. In an ARD, a percentage is a proportion."""

    output: str
    variable: str
    levels: tuple[str, ...]
    versus: str
    statistic: str
    text: str
    is_ard: bool
    has_level: bool  # of its `variable`


def long_rows(pages: Sequence[Page]) -> list[LongRow] | None:
    """None unless the first line names a column of statistics, one of values, and one of arms or groups."""
    lines = [line for page in pages[:1] for line in page.lines if line.texts]
    names = [cell.text.strip().lower() for cell in lines[0].cells] if lines else []
    if names[:1] == ["row_path"]:
        return list(_path_rows(lines))
    at = {part: next((names.index(each) for each in own if each in names), -1) for part, own in _COLUMNS.items()}
    if at["value"] == at["statistic"] and "result" in names:
        at["value"] = names.index("result")
    levels = [place for place, name in enumerate(names) if _LEVEL.fullmatch(name)]
    if min(at["statistic"], at["value"]) < 0 or at["statistic"] == at["value"] or not levels:
        return None
    rows = []
    for line in lines[1:]:
        texts = [*(cell.text.strip() for cell in line.cells), *[""] * (len(names) + 1)]
        own = {part: texts[place] for part, place in at.items()}
        filled = (texts[place] for place in levels if texts[place] not in ("", "NA", "NULL"))
        given = tuple(part for text in filled for part in text.split(" | "))  # as results.csv joins nested groups
        if not line.header:
            named = own["output"], own["variable"], given, own["versus"], own["statistic"]
            rows.append(LongRow(*named, own["value"], "stat_name" in names, own["level"] not in ("", "NA", "NULL")))
    return rows


def _path_rows(lines: Sequence[Line]) -> Iterator[LongRow]:
    """As in `root|SOC|Skin|PT|Rash` under `ARM|Placebo`, with the cell `1|0.25`. R may put a row's number first."""
    columns = [tuple(cell.text.split("|")[1::2]) for cell in lines[0].cells[1:]]
    for line in lines[1:]:
        path, *cells = [cell.text for cell in line.cells][-len(columns) - 1 :]
        *above, leaf = (part for part in path.split("|") if part != "root" and not part.startswith("ma_"))
        variable = above.pop() if len(above) % 2 else ""
        is_content = variable == "@content"
        name, _, level = leaf.partition(".") if leaf.startswith("count") else (leaf, "", "")
        terms = terms_in(name.replace("_", " ").replace("fraction", "%"))
        if terms is None and not (is_content and names_any_event(leaf)):
            level = leaf
        for column, cell in zip(columns, cells, strict=False):
            levels = (*column, *above[1::2], *([level] if level else []))
            names = [*(terms.names if terms else ("n", "pct")), *["?"] * cell.count("|")]
            for statistic, text in zip(names, cell.split("|"), strict=False):
                yield LongRow("", "" if is_content else variable, levels, "", statistic, text, True, bool(level))
