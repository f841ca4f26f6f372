"""The user's own results as an output, where there is no study."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fourfold._errors import InputError
from fourfold.analysis._arrangement import Arrangement
from fourfold.analysis._computation import Computed
from fourfold.analysis._grid import Header
from fourfold.analysis._labels import apply_labels
from fourfold.analysis._lines import Line
from fourfold.analysis._sheet import Book
from fourfold.analysis._supplied import supplied_numbers
from fourfold.analysis.outputs._own_results import OwnShell, own_columns
from fourfold.data import Dataset
from fourfold.results import ARM, Description, NumberFormats, Settings
from fourfold.study import number_formats, read_keys


def arrange_own_results(name: str, dataset: Dataset, keys: Mapping[str, Any]) -> Computed:
    """`keys` are those of an `own-results` output that say how it is printed."""
    shell = read_keys({"type": "own-results", "number": "-", **keys}, OwnShell, "own_table")
    numbers, book = supplied_numbers(dataset, range(len(dataset))), Book()
    formats = number_formats(NumberFormats(), shell.formats)
    shell.put_numbers(numbers, book, Line((), ""), own_columns(numbers), formats)
    if not book.entries:
        raise InputError(f"{dataset.origin} has no results, so there is nothing to print. Give it at least one.")
    results, layout = Arrangement(
        name, dataset.origin, book, Header("", book.sizes), (ARM,), tuple(book.statistics)
    ).table()
    (title, *subtitles), footnotes, layout = apply_labels(shell, replace(layout, stub=shell.stub))
    description = Description(
        name=name,
        type=shell.type,
        number="",
        title=title,
        subtitles=tuple(subtitles),
        population="",
        population_label="",
        arms=(),
        stub=layout.stub,
        footnotes=footnotes,
        sources=(dataset.origin,),
        settings=Settings(supplied_in=dataset.origin),
    )
    return Computed(results, layout, description)
