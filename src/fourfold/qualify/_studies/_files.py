"""Compares what each file of a report prints with what the reference expects."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from fourfold.qualify._checking import Seen
from fourfold.qualify._printout import Printout, spaced, squeezed
from fourfold.qualify._readback import PageBlock, grid_of_blocks, read_blocks, results_sheet
from fourfold.qualify._studies._agreement import grid_seen
from fourfold.qualify._studies._reference import ExpectedOutput, Reference
from fourfold.results import Key, Results, stored

# Each format's file of all outputs, and its file of one.
FILES = {
    "html": ("report.html", ""),
    "xlsx": ("report.xlsx", ""),
    "rtf": ("report.rtf", "rtf/{}.rtf"),
    "pdf": ("report.pdf", ""),
    "docx": ("report.docx", "docx/{}.docx"),
    "docx-in-text": ("", "docx-in-text/{}.docx"),
}
_MOST_SHOWN = 3


def files_seen(folder: Path, format: str, reference: Reference, printouts: Mapping[str, Printout]) -> Iterator[Seen]:
    """Grids are compared with the reference. Texts are compared with `printouts`, which the reference has checked."""
    whole, single = FILES[format]
    plain = spaced if format == "html" else squeezed
    if whole:
        pages = read_blocks(folder / whole)
        blocks = [block for block in pages if block.titles[-1] != "Contents"]
        if format in ("rtf", "pdf"):
            yield _contents_seen(whole, pages, printouts)
        titles = [_title(each.texts[place]) for each in printouts.values() for place in ("title", "figure-title")]
        found = [_title(block.titles) for block in blocks]
        yield Seen(f"The titles in {whole}", list(filter(None, titles)), list(dict.fromkeys(found)))
    for name, printout in printouts.items():
        expected = reference.get(name, ExpectedOutput())
        if whole:
            yield _in_one(f"{whole}, {name}", _output_seen(blocks, expected, printout, plain))
        if file := single.format(name):
            own = read_blocks(folder / file)
            if format == "docx-in-text":  # its parts run on, under the first one's titles
                own, printout = [replace(each, titles=own[0].titles) for each in own], _in_text(printout)
            yield _in_one(file, _output_seen(own, expected, printout, plain))


def _contents_seen(file: str, pages: Sequence[PageBlock], printouts: Mapping[str, Printout]) -> Seen:
    """Each table and figure is listed with its number, title and first page. A footer has its output's pages."""
    listed = "".join(line for page in pages if page.titles[-1] == "Contents" for line in page.footnotes)
    listed, titles = squeezed(listed.replace(".", "")), [_title(page.titles) for page in pages]
    lacking = [] if listed.startswith("OutputTitle") else ["the headings"]
    for lines in filter(
        None, (each.texts[place] for each in printouts.values() for place in ("title", "figure-title"))
    ):
        page = titles.index(_title(lines)) + 1 if _title(lines) in titles else None
        if not re.search(rf"{re.escape(_title(lines[:2]).replace('.', ''))}.{{0,200}}?{page}(?!\d)", listed):
            lacking.append(lines[0])
    for name, each in printouts.items() if pages[0].page_footer else ():
        own = (_title(each.texts["title"]), _title(each.texts["figure-title"]))
        numbers = [number for number, title in enumerate(titles, start=1) if title in own]
        footer = f"Report pages {numbers[0]}-{numbers[-1]}" if numbers[1:] else f"Report page {numbers[0]}"
        lacking += [f"the footer of {name}"] * any(pages[number - 1].page_footer != footer for number in numbers)
    return Seen(f"What the contents and footers of {file} lack", [], lacking)


def _in_text(printout: Printout) -> Printout:
    """Word numbers such a table, and its last footnote says which it was."""
    number, *titles = printout.texts["title"]
    texts = {"title": [f"{number.split()[0]} 1", *titles], "footnote": [*printout.texts["footnote"], f"From {number}."]}
    return Printout(printout.grid, printout.texts | texts)


def _in_one(where: str, seen: Iterable[Seen]) -> Seen:
    """The record has a line for each output and file, since one for each cell would swamp it."""
    compared = list(seen)
    wrong = [
        f"{each.what.strip(',: ')} is {each.actual!r}, not {each.expected!r}" for each in compared if not each.passed
    ]
    right = f"{len(compared)} texts, headings, labels and cells as expected"
    return Seen(where, right, "; ".join(wrong[:_MOST_SHOWN]) or right)


def _title(lines: Sequence[str]) -> str:
    return squeezed("".join(lines))


def _output_seen(
    blocks: Sequence[PageBlock], expected: ExpectedOutput, printout: Printout, plain: Callable[[str], str]
) -> Iterator[Seen]:
    """An output's blocks are those that have its titles."""
    for prefix in ("", "figure-"):
        if not (title := _title(printout.texts[f"{prefix}title"])):
            continue
        own = [block for block in blocks if _title(block.titles) == title]
        notes = dict.fromkeys(plain(" ".join(block.footnotes)) for block in own)
        yield Seen(f"whether it has its {prefix}title", True, bool(own))
        yield Seen("the words that overlap or leave the page", [], [word for each in own for word in each.misplaced])
        yield Seen(
            f"the {prefix}footnotes", plain(" ".join(printout.texts[f"{prefix}footnote"])), plain(" ".join(notes))
        )
        for place, texts in (
            ("paper", {each.paper for each in own}),
            ("page-header", {each.page_header for each in own}),
        ):
            if texts - {""}:
                yield Seen(f"the {prefix}{place}", printout.texts[place], sorted(texts))
        if prefix and own and own[0].drawn is not None:
            drawn = squeezed("".join(each.drawn or "" for each in own))
            labels = (each for each in printout.texts["figure-label"] if any(map(str.isalpha, each)))
            yield Seen("the labels that its figure lacks", [], [each for each in labels if squeezed(each) not in drawn])
        if not prefix:
            yield from grid_seen("", expected, grid_of_blocks(own), plain)


def results_sheet_seen(folder: Path, results: Results) -> Iterator[Seen]:
    """The workbook's unrounded results are those of results.csv, and among them is each that a table prints."""
    names = ("population", "line", "value", "text", "method", "level", "null")

    def cells(values: Sequence[str | float | None]) -> list[str | float]:
        return [float(each) if isinstance(each, int | float) and abs(each) < 1e308 else stored(each) for each in values]

    sheet = {tuple(row.get(name) or "" for name in Key._fields): row for row in results_sheet(folder / "report.xlsx")}
    shown = {
        (name, cell.line, cell.arm, cell.versus, statistic)
        for name, layout in results.layouts.items()
        for cell in layout.cells
        for statistic in cell.form.statistics
    }
    rows = [r for r in results.rows if r.key in sheet or (r.output, r.line, r.arm, r.versus, r.statistic) in shown]
    wrong = [
        row.key
        for row in rows
        if not Seen(
            "", cells([getattr(row, n) for n in names]), cells([sheet.get(row.key, {}).get(n) for n in names])
        ).passed
    ]
    yield Seen("The number of rows in the sheet of results", len(rows), len(sheet))
    yield Seen("The list of rows that differ in the sheet of results", [], wrong[:_MOST_SHOWN])
