"""Compares the number, title and population line above each page of a table."""

import re
from collections.abc import Sequence

from fourfold.qc._findings import Check
from fourfold.qc._labels import Caption, key, nearest, same_label, without_continued, without_page_number
from fourfold.qc._panels import Block
from fourfold.qc._sections import caption_of, is_row, number_key, our_captions, pieces
from fourfold.qc._shell import Shell

_POPULATION = re.compile(r"\b(?:population|set|itt|fas|randomi[sz]ed|treated|per.protocol)\b", re.IGNORECASE)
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
            _check_wording(check, [piece for piece, margin in lines if not margin], block, shell)


def _check_number(check: Check, heading: Caption, block: Block, shell: Shell) -> None:
    ours = shell.table.number
    if number_key(heading.number) != number_key(ours) and not shell.mapping.is_renumbered(heading.number):
        check.add("title", statistic="number", production=heading.number, expected=ours, page=block.page.number)


def _check_wording(check: Check, lines: list[str], block: Block, shell: Shell) -> None:
    title, population = shell.table.titles[1], shell.table.titles[-1]
    lines = [line for each in lines[:_MOST_LINES] if (line := without_continued(without_page_number(each))[0])]
    lacking = {"title": title, "population": population}
    for names, wording in (
        (("title", "population"), f"{title} {population}"),
        *(((n,), w) for n, w in lacking.items()),
    ):
        if run := _run_of(wording, lines, shell):
            del lines[run]
            lacking = {name: text for name, text in lacking.items() if name not in names}
    header = key(shell.table.page_header)
    others = [line for line in lines if not (key(line) == header or shell.has_label(line.rpartition(":")[2]))]
    others = [line for line in others if not _FURNITURE.search(line) or nearest(line, lacking.values())]
    if "population" in lacking and (theirs := _population_line(others, population, only_one="title" not in lacking)):
        others.remove(theirs)
        check.add("title", statistic="population", production=theirs, expected=population, page=block.page.number)
    if "title" in lacking and others:
        check.add("title", statistic="title", production=" ".join(others), expected=title, page=block.page.number)


def _population_line(lines: list[str], population: str, *, only_one: bool) -> str | None:
    """With the title found, any other line stands where the population should. Otherwise it must look like one."""
    likely = [line for line in lines if _POPULATION.search(line) or nearest(line, [population])]
    if only_one:
        return (likely or lines or [""])[0]
    is_title = len(lines) == 1 and len(lines[0]) > 2 * len(population)
    return likely[-1] if likely and not is_title else None


def _run_of(wording: str, lines: list[str], shell: Shell) -> slice | None:
    """The lines that together hold this wording, which may wrap."""
    ours = _words(wording)
    for start in range(len(lines)):
        for end in range(start + 1, len(lines) + 1):
            theirs = shell.mapping.labels(" ".join(lines[start:end]))
            if any(same_label(text, ours) for text in (_words(theirs), _words(_PREFIX.sub("", theirs)))):
                return slice(start, end)
            if same_label(theirs, wording) or same_label(f"{_PREFIX.sub('', theirs)} population", wording):
                return slice(start, end)
    return None


def _words(text: str) -> str:
    """Without the punctuation that may join a title to its population."""
    return re.sub(r"[(),:;]| [-–—] ", " ", text)
