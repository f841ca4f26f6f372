"""Compares the page header, number, title and population line above each page of a table."""

import re
from collections.abc import Sequence

from fourfold.qc._findings import Check
from fourfold.qc._labels import (
    Caption,
    after_colon,
    caption,
    key,
    nearest,
    same_label,
    without_continued,
    without_page_number,
)
from fourfold.qc.match._columns import BIG_N
from fourfold.qc.match._outputs import number_key, our_captions
from fourfold.qc.match._shell import Shell
from fourfold.qc.read import PrintedTable
from fourfold.qc.read._sections import caption_of, is_page_header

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
_CODE = re.compile(r"\b(?=[\w-]{0,40}\d)\w[\w-]{2,40}\b")
_PROTOCOL = re.compile(rf"^(?:protocol|study)(?: no\.?| number| id)?:? ?({_CODE.pattern})", re.IGNORECASE)
_CITATION = re.compile(r"^(?:from|source:) (.+?)\.?$", re.IGNORECASE)
_MOST_LINES = 12


def check_titles(check: Check, printed: PrintedTable, shell: Shell) -> None:
    if len(shell.table.titles) < 3:
        return
    ours, seen = our_captions([shell.table]), set()
    varying = {title for panel in printed.panels for row in panel.rows for title in row.page_titles}
    for top in printed.tops:
        texts = tuple(without_page_number(text) for text, _ in top.texts if not text.isdigit())
        texts = tuple(text for text in texts if text not in varying or not _is_subheading(check, text, shell))
        if texts in seen:
            continue
        seen.add(texts)
        _check_page_header(check, texts, top.page, shell)
        captions = [(at, found) for at, text in enumerate(texts) if (found := caption_of(text, ours))]
        if captions:
            at, heading = captions[-1]
            if not _cites_ours(check, printed, heading, shell):
                _check_number(check, heading, top.page, shell)
            above = [text for text in texts[:at] if _PREFIX.match(text)]
            _check_wording(check, [heading.rest, *texts[at + 1 :], *above], top.page, shell)
        elif top is printed.tops[0]:
            titles = [text for text, is_margin in top.texts if not is_margin or _PREFIX.match(text)]
            if not all(map(is_page_header, titles)):  # a sponsor's line alone is no title
                _check_wording(check, titles, top.page, shell)


def _is_subheading(check: Check, text: str, shell: Shell) -> bool:
    """Whether a line that only some pages have is neither a title nor a population."""
    if _POPULATION.search(text) or nearest(text, shell.table.titles) or shell.mapping.labels.get(text):
        return False
    if not any(map(shell.has_label, (text, after_colon(text), after_colon(BIG_N.sub("", text))))):
        _set_aside(check, text)
    return True


def _set_aside(check: Check, line: str) -> None:
    check.note(f"set aside as a title line that we lack: {line}.")
    check.other_titles.append(line)


def population_key(text: str) -> str:
    """The same for `Population: Safety` and `Safety Population`."""
    return key(_SURE_POPULATION.sub("", _PREFIX.sub("", _words(text).strip() if ":" not in text else text)))


def _check_page_header(check: Check, texts: Sequence[str], page: int, shell: Shell) -> None:
    """A protocol's code must be ours, whether a word introduces it or it only has the same shape."""
    ours = shell.table.page_header
    codes = {key(code) for code in _CODE.findall(ours)}
    shapes = {re.sub(r"\d", "0", code) for code in codes if not code.isdigit()}
    for text in texts if codes else ():
        if caption(text) or key(text) in key("".join(shell.table.titles)) or shell.mapping.labels.get(text):
            continue
        named = [key(code) for code in _PROTOCOL.findall(text)]
        named += [code for code in map(key, _CODE.findall(text)) if re.sub(r"\d", "0", code) in shapes]
        if any(code.replace("-", "") not in {each.replace("-", "") for each in codes} for code in named):
            check.add("title", statistic="page_header", production=text, expected=ours, page=page)


def _cites_ours(check: Check, printed: PrintedTable, heading: Caption, shell: Shell) -> bool:
    """A table in a report's text has a number of its own, and a footnote such as `Source: Table 14.1.2`."""
    ours = shell.table.titles[0]
    sources = (found[1] for text in printed.footnotes if (found := _CITATION.search(text)))
    if number_key(heading.number) == number_key(shell.table.number) or key(ours) not in map(key, sources):
        return False
    check.pair(f"{heading.kind} {heading.number}", ours, "as the source that its footnote names")
    return True


def _check_number(check: Check, heading: Caption, page: int, shell: Shell) -> None:
    ours = shell.table.number
    is_listed = heading.kind == "Listing" and shell.table.kind == "Table"  # the reverse is common, and harmless
    if is_listed and not shell.mapping.is_renumbered(heading.number):
        theirs = f"{heading.kind} {heading.number}"
        check.add("title", statistic="number", production=theirs, expected=f"Table {ours}", page=page)
        return
    if number_key(heading.number) != number_key(ours) and not shell.mapping.is_renumbered(heading.number):
        check.add("title", statistic="number", production=heading.number, expected=ours, page=page)


def _check_wording(check: Check, lines: list[str], page: int, shell: Shell) -> None:
    *titles, population = shell.table.titles[1:]
    lines = [line for each in lines[:_MOST_LINES] if (line := _without_asides(each, shell))]
    title = " ".join(titles)  # with its subtitles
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
        check.add("title", statistic="population", production=theirs, expected=population, page=page)
    # A line between the title and the population is more of the title.
    more = [at for at in others if not at_title or at_title.stop <= at < at_population.start]
    if more:
        theirs = " ".join(lines[at] for at in (*at_title, *more))
        check.add("title", statistic="title", production=theirs, expected=title, page=page)
    for line in (line for at, line in others.items() if at not in more):
        if _PREFIX.match(line) and population_key(shell.mapping.labels(line)) != population_key(population):
            check.add("title", statistic="population", production=line, expected=population, page=page)
        else:
            _set_aside(check, line)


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
    return not _POPULATION.search(line) and any(shell.has_label(each) for each in (line, after_colon(line)))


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
            if same_label(theirs, wording) or (
                _PREFIX.match(theirs) and population_key(theirs) == population_key(wording)
            ):
                return range(start, end)
    return range(0)


def _words(text: str) -> str:
    """Without the punctuation that may join a title to its population."""
    return re.sub(r"[(),:;]| [-–—] ", " ", text)
