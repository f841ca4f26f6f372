"""Reads a display dataset: one text variable a column, headed by its name and its label."""

from pathlib import Path

from fourfold.data import Source, read_dataset
from fourfold.qc.read._escapes import unescaped
from fourfold.qc.read._pages import Line, Page, row_of


def read_display_dataset(path: Path) -> list[Page]:
    dataset = read_dataset(Source(path=path.name), name=path.stem, folder=path.parent, variables=None)
    columns = [dataset.column(name) for name in dataset.names]
    texts = [[*map(unescaped, column.labels), ""] for column in columns]  # a missing value's code is -1
    records = zip(
        *([own[code] for code in column.codes] for column, own in zip(columns, texts, strict=True)), strict=True
    )
    labels = [unescaped(dataset.variable_labels.get(name, "")) for name in dataset.names]
    lines: list[Line] = [row_of(dataset.names, header=True), row_of(labels, header=True), *map(row_of, records)]
    return [Page(1, lines, sort_keys=frozenset(column.name for column in columns if column.kind == "number"))]
