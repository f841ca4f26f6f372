"""Holds a study's wording to the text that is kept in validation/study/wording.

That is every footnote, the words of each figure, each result's population and method, and the pages' sizes.
fourfold printed it, and a language model read it against the study file. So it is a regression check, and no more.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from fourfold.qualify._checking import Seen
from fourfold.qualify._printout import Printout
from fourfold.results import RESULTS_FILE, Result, Results, result_files, stored
from fourfold.tables import Paper, Table, build_document, paginate

# The release with the time of the run, and a figure that rests on NumPy's random draws.
_VARYING = re.compile(r"(?<=; fourfold ).*? UTC|(?<=Monte Carlo error of a difference is )[\d.]+")
_HEAD = "## "


def kept_file(study: Path) -> Path:
    return study.parent / "wording" / f"{study.stem}.txt"


def _pages(table: Table, paper: Paper) -> str:
    pages = paginate(table, paper).pages
    sizes = (f"{len(page.lines)} rows in widths {' '.join(map(str, page.panel.widths))}" for page in pages)
    return f"> Pages: {'; '.join(sizes)}"


def _wording(printouts: Mapping[str, Printout], results: Results) -> Iterator[tuple[str, list[str]]]:
    """A figure has each word once, and no number, since another matplotlib may wrap and tick it otherwise."""
    document = build_document(results)
    for name, rows in results.by_output().items():
        texts = printouts[name].texts
        pages = [_pages(each, Paper(paper=document.paper)) for each in document.tables if each.name == name]
        yield (
            name,
            [
                *(_VARYING.sub("…", line) for line in texts["footnote"]),
                *_origins(rows),
                _version(results, rows),
                *pages,
            ],
        )
        if texts["figure-title"]:
            words = (word for label in texts["figure-label"] if re.search("[A-Za-z]", label) for word in label.split())
            notes = [_VARYING.sub("…", line) for line in texts["figure-footnote"]]
            yield f"{name}, figure", [*notes, f"> {' '.join(sorted(set(words)))}"]


def _origins(rows: Sequence[Result]) -> Iterator[str]:
    """Each population, method, level and null value, with its statistics and their number."""
    statistics = defaultdict(list)
    for row in rows:
        statistics[row.population, row.method, stored(row.level), stored(row.null)].append(row.statistic)
    for origin, own in statistics.items():
        yield f"> {' '.join(filter(None, origin))}: {len(own)} of {', '.join(dict.fromkeys(own))}"


def _version(results: Results, rows: Sequence[Result]) -> str:
    """Of results.csv, if the output stood alone. It is the first, unless that cannot hold the output."""
    assert results.run is not None
    own = tuple(each for each in results.run.outputs if each.name == rows[0].output)
    run = results.run.model_copy(update={"outputs": own})
    first_record = result_files(Results(tuple(rows), run, results.layouts))[RESULTS_FILE].split(b"\n", 2)[1]
    return f"> Stored in version {first_record[:1].decode()}"


def kept_bytes(printouts: Mapping[str, Printout], results: Results) -> bytes:
    blocks = ("\n".join([f"{_HEAD}{head}", *lines, ""]) for head, lines in _wording(printouts, results))
    return "\n".join(blocks).encode()


def kept_seen(study: Path, printouts: Mapping[str, Printout], results: Results) -> Iterator[Seen]:
    blocks = (each.strip().split("\n") for each in kept_file(study).read_text("utf-8").split(_HEAD)[1:])
    kept = {head: lines for head, *lines in blocks}
    for head, lines in _wording(printouts, results):
        expected = kept.get(head, [])
        same = next((at for at, pair in enumerate(zip(expected, lines, strict=False)) if pair[0] != pair[1]), 0)
        yield Seen(f"{head}: the wording from line {same + 1} on", expected[same:], lines[same:])
