"""Compares the number, title and population line above each page of a table."""

import re
from collections.abc import Sequence

from fourfold.qc._findings import Check
from fourfold.qc._labels import Caption, after_colon, key, nearest, same_label, without_continued, without_page_number
from fourfold.qc.match._blocks import Block
from fourfold.qc.match._outputs import number_key, our_captions
from fourfold.qc.match._shell import Shell
from fourfold.qc.read._sections import caption_of, is_page_header, is_row, pieces

_POPULATION = re.compile(r"\b(?:population|set|itt|fas|randomi[sz]ed|treated|per.protocol)\b", re.IGNORECASE)
_SURE_POPULATION = re.compile(r"\b(?:population|analysis set)\b", re.IGNORECASE)
_ASIDE = re.compile(r"(?:\([^()]{1,80}\)|\[[^][]{1,80}\]| [-–—] [^–—]{1,60})$")
_PREFIX = re.compile(r"^(?:analysis )?(?:population|set) ?: ?", re.IGNORECASE)
# What a page's heading holds besides its titles: the study's code, the sponsor, the status and a date.
_FURNITURE = re.compile(
    r"^(?:protocol|study)(?: no\.?| number| id)?:? ?[\w-]*\d[\w-]*$|^(?:sponsor|program)\w* ?:|^(?:draft|final)$"
    r"|confidential|cut.?off date|data cut|the sas system|\b\d\d?:\d\d\b|\d{4}-\d\d-\d\d|\d\d[a-z]{3}\d{4}|^[\W\d_]*$",
    re.IGNORECASE,
)
_MOST_LINES = 12


def check_titles(check: Check, blocks: Sequence[Block], shell: Shell) -> None:
    if len(shell.table.titles) < 3:
        return
    ours = our_captions([shell.table])
    for block in blocks:
        lines = [
            (piece, line.margin) for line in block.above if line.margin or not is_row(line) for piece in pieces(line)
        ]
        captions = [(at, found) for at, (piece, _) in enumerate(lines) if (found := caption_of(piece, ours))]
        if captions:
            at, heading = captions[-1]
            _check_number(check, heading, block, shell)
            above = [piece for piece, _ in lines[max(at - 3, 0) : at] if _PREFIX.match(piece)]
            _check_wording(check, [heading.rest, *(piece for piece, _ in lines[at + 1 :]), *above], block, shell)
        elif block is blocks[0]:
            titles = [piece for piece, margin in lines if not margin]
            if not all(map(is_page_header, titles)):  # a sponsor's line alone is no title
                _check_wording(check, titles, block, shell)


def _check_number(check: Check, heading: Caption, block: Block, shell: Shell) -> None:
    ours = shell.table.number
    is_listed = heading.kind == "Listing" and shell.table.kind == "Table"  # the reverse is common, and harmless
    if is_listed and not shell.mapping.is_renumbered(heading.number):
        theirs = f"{heading.kind} {heading.number}"
        check.add("title", statistic="number", production=theirs, expected=f"Table {ours}", page=block.page.number)
        return
    if number_key(heading.number) != number_key(ours) and not shell.mapping.is_renumbered(heading.number):
        check.add("title", statistic="number", production=heading.number, expected=ours, page=block.page.number)


def _check_wording(check: Check, lines: list[str], block: Block, shell: Shell) -> None:
    title, population = shell.table.titles[1], shell.table.titles[-1]
    lines = [line for each in lines[:_MOST_LINES] if (line := _without_asides(each, shell))]
    whole = _run_of(f"{title} {population}", lines, shell)
    at_title, at_population = (whole or _run_of(wording, lines, shell) for wording in (title, population))
    lacking = [wording for wording, run in ((title, at_title), (population, at_population)) if not run]
    others = {
        at: line
        for at, line in enumerate(lines)
        if at not in at_title and at not in at_population and not _is_no_title(line, lacking, shell)
    }
    theirs = None if at_population else _population_line(list(others.values()), population, only_one=bool(at_title))
    if theirs:
        others = {at: line for at, line in others.items() if line != theirs}
        check.add("title", statistic="population", production=theirs, expected=population, page=block.page.number)
    # A line between the title and the population is more of the title.
    more = [at for at in others if not at_title or at_title.stop <= at < at_population.start]
    if more:
        theirs = " ".join(lines[at] for at in (*at_title, *more))
        check.add("title", statistic="title", production=theirs, expected=title, page=block.page.number)
    for line in (line for at, line in others.items() if at not in more):
        check.note(f"set aside as a title line that we lack: {line}.")


def _without_asides(line: str, shell: Shell) -> str:
    """Without a page number, `(continued)`, or an ending such as `(data cut 01JAN2026)` that ours does not have."""
    line = without_continued(without_page_number(line))[0]
    aside = _ASIDE.search(line)
    if aside and _FURNITURE.search(aside[0]) and key(aside[0]) not in key("".join(shell.table.titles)):
        return line[: aside.start()].rstrip()
    return line


def _is_no_title(line: str, lacking: list[str], shell: Shell) -> bool:
    """Whether a line is the page's furniture, or names the group of rows below. A row may be named for a population."""
    if key(line) == key(shell.table.page_header):
        return True
    if _FURNITURE.search(line):
        return not (_SURE_POPULATION.search(line) or nearest(line, lacking))
    return not _POPULATION.search(line) and any(shell.find("", each) is not None for each in (line, after_colon(line)))


def _population_line(lines: list[str], population: str, *, only_one: bool) -> str | None:
    """With the title found, any other line stands where the population should. Otherwise it must look like one."""
    likely = [line for line in lines if _POPULATION.search(line) or nearest(line, [population])]
    if only_one:
        return (likely or lines or [""])[0]
    is_title = len(lines) == 1 and len(lines[0]) > 2 * len(population)
    return likely[-1] if likely and not is_title else None


def _run_of(wording: str, lines: list[str], shell: Shell) -> range:
    """The lines that together hold this wording, which may wrap. Empty if there are none."""
    ours = _words(wording)
    for start in range(len(lines)):
        for end in range(start + 1, len(lines) + 1):
            theirs = shell.mapping.labels(" ".join(lines[start:end]))
            if any(same_label(text, ours) for text in (_words(theirs), _words(_PREFIX.sub("", theirs)))):
                return range(start, end)
            if same_label(theirs, wording) or same_label(f"{_PREFIX.sub('', theirs)} population", wording):
                return range(start, end)
    return range(0)


def _words(text: str) -> str:
    """Without the punctuation that may join a title to its population."""
    return re.sub(r"[(),:;]| [-–—] ", " ", text)
