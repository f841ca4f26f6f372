"""Results become a document: each output's shape, with its titles and footnotes."""

from collections.abc import Sequence
from pathlib import Path

from fourfold._clock import run_time
from fourfold.results import Description, Result, Results
from fourfold.tables._model import Document, Table
from fourfold.tables._shapes import listing_shape, summary_shape


def build_document(results: Results, templates: Path | None = None) -> Document:
    """Every output as a table. Without `results.run`, the tables have no titles or footnotes."""
    grouped, run = results.by_output(), results.run
    if run is None:
        return Document(title="", tables=tuple(_shaped(name, rows) for name, rows in grouped.items()), time=run_time())
    tables = tuple(_shaped(output.name, grouped[output.name], output) for output in run.outputs)
    return Document(title=run.study, tables=tables, time=run.time, paper=run.paper)


def _shaped(name: str, results: Sequence[Result], description: Description | None = None) -> Table:
    listing = description.type == "listing" if description else all(row.statistic != "big_n" for row in results)
    stub, columns, rows = (listing_shape if listing else summary_shape)(results, description)
    return Table(
        name=name,
        kind="Listing" if listing else "Table",
        number=description.number if description else "",
        stub=stub,
        columns=columns,
        rows=rows,
        description=description,
    )
