"""Makes a production file with known mistakes from a study's own results, and sees that QC finds just those."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from fourfold import qc
from fourfold.qualify._checking import Seen
from fourfold.render import RenderJob, formats_named, render_text
from fourfold.results import Key, Result, Results
from fourfold.tables import Cell, Table, build_document

_OTHER_WORDS = {"Yes": "No", "No": "Yes", "NE": "1.0"}


def _mistakes(text: str, *, is_listed: bool) -> Iterator[tuple[str, str]]:
    """Each kind of mistake that this printed text can have, with the wrong text."""
    if text in _OTHER_WORDS:
        yield f"'{_OTHER_WORDS[text]}' for '{text}'", _OTHER_WORDS[text]
    elif text.startswith(("<", ">")):
        yield "the other bound", {"<": ">", ">": "<"}[text[0]] + text[1:]
    elif re.fullmatch(r"-?[\d.]*[1-8]", text):
        yield "another last digit", f"{text[:-1]}{int(text[-1]) + 1}"
        if "." in text:
            yield ("no sign", text[1:]) if text[0] == "-" else ("a minus sign", f"-{text}")
    elif is_listed and text:
        yield "another text", f"{text[:-1]}{'8' if text[-1] == '7' else '7'}"


def _shows_all(cell: Cell) -> bool:
    """A zero hides its percentage, and one NE stands for a whole interval. A mistake there would change the others."""
    shown = all(each.text and each.text in cell.text for each in cell.results)
    return shown and ("NE" not in cell.text or len(cell.results) == 1)


def _sizes(table: Table) -> Iterator[tuple[str, Result]]:
    places = {
        "a column's N": [column.big_n for column in table.columns],
        "a spanner's N": [each.big_n for column in table.columns for each in column.above],
        "a group's N": [row.label_result for row in table.rows if table.kind == "Table"],
    }
    return ((kind, size) for kind, sizes in places.items() for size in sizes if size)


def _planted(tables: list[Table]) -> dict[Key, tuple[str, str]]:
    """Each statistic gets each kind of mistake once. No row gets two, so that it can still be recognised."""
    planted: dict[Key, tuple[str, str]] = {}
    done: set[object] = set()
    for table in tables:
        for kind, size in _sizes(table):
            if kind not in done and size.text[-1] != "9":
                done.add(kind)
                planted[size.key] = kind, f"{size.text[:-1]}{int(size.text[-1]) + 1}"
        for row in table.rows:
            shown = [each for cell in filter(_shows_all, row.cells) for each in cell.results]
            is_listed = table.kind == "Listing"
            found = ((each, *mistake) for each in shown for mistake in _mistakes(each.text, is_listed=is_listed))
            for result, kind, wrong in found:
                if (result.statistic, kind) not in done:
                    done.add((result.statistic, kind))
                    planted[result.key] = kind, wrong
                    break
    return planted


def corruptions_seen(results: Results, stored: Path, folder: Path) -> Iterator[Seen]:
    """`stored` is the results.csv that holds `results`."""
    planted = _planted(list(build_document(results).tables))

    def wrong(row: Result) -> Result:
        return replace(row, text=planted[row.key][1]) if row.key in planted else row

    document = build_document(replace(results, rows=tuple(map(wrong, results.rows))))
    (rtf,) = formats_named(["rtf"])
    production = folder / "production.rtf"
    production.write_bytes(rtf.files(RenderJob(replace(document, outputs=document.tables)))["report.rtf"])
    comparison = qc.compare(stored, production)
    found = {Key(*(getattr(each, name) for name in Key._fields)): each for each in comparison.findings}
    for key, (kind, text) in planted.items():
        finding = found.pop(key, None)
        what = f"The finding for {kind} in {' | '.join(filter(None, key))}"
        yield Seen(what, ["value", True, text], finding and [finding.finding, finding.fails, finding.production])
    yield Seen("The list of findings in the cells that are right", [], [" | ".join(key) for key in found])
    for table in build_document(results).tables:
        (folder / f"{table.name}.txt").write_text(render_text(table), "utf-8")
    plain = qc.compare(stored, sorted(folder.glob("*.txt"))).findings
    yield Seen("The right tables that fail as plain text", [], sorted({each.output for each in plain if each.fails}))
    yield Seen("Whether it passes", not planted, comparison.passed)
