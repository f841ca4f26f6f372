"""For whoever programs a study's reference: its keys and labels, without any of fourfold's values."""

import re
from pathlib import Path

from fourfold.analysis import Session, load_study
from fourfold.qualify._printout import Grid
from fourfold.qualify._studies._intended import intended
from fourfold.qualify._studies._reference import (
    GRIDS,
    RESULTS,
    TEXTS,
    UNKNOWN,
)
from fourfold.results import Key, csv_bytes
from fourfold.tables import Table, build_document

_BIG_N = re.compile(r"(?<=\(N=)\d+(?=\))")


def skeleton_files(study: Path) -> dict[str, bytes]:
    """The files of a reference folder, by name. A cell that prints something holds `?`."""
    results = Session(load_study(study)).run()
    document = build_document(results)
    files = {RESULTS: csv_bytes((*Key._fields, "value"), ((*row.key, "") for row in results.rows))}
    places = []
    for name, printed in document.by_name().items():
        printout = intended(printed, document.paper)
        places += [(name, place, "", "") for place, lines in printout.texts.items() if lines]
        if printout.grid:
            header, *rows = _masked(
                printout.grid, is_listing=isinstance(table := printed[0], Table) and table.kind == "Listing"
            )
            files[f"{GRIDS}/{name}.csv"] = csv_bytes(header, rows)
    return files | {TEXTS: csv_bytes(("output", "place", "rule", "text"), places)}


def _masked(grid: Grid, *, is_listing: bool) -> Grid:
    header, *rows = ([_BIG_N.sub(UNKNOWN, text) for text in row] for row in grid)
    labels = [UNKNOWN if is_listing and any(cells) else label for label, *cells in rows]
    return [
        header,
        *([label, *(cell and UNKNOWN for cell in row[1:])] for label, row in zip(labels, rows, strict=True)),
    ]
