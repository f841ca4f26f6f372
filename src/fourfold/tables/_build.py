"""Results become a document: each output's grid and figures, with their titles and footnotes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from fourfold._clock import run_time
from fourfold.results import Description, FigureLayout, Layout, Result, Results, Run
from fourfold.tables._fill import fill_table
from fourfold.tables._model import Document, Figure, Table
from fourfold.tables._notes import Notes
from fourfold.tables._wording import Wording


def build_document(results: Results, templates: Path | None = None) -> Document:
    """Every output's table and figures. Without `results.run`, there are only tables, with no titles or footnotes."""
    grouped, run = results.by_output(), results.run
    if run is None:
        tables = tuple(fill_table(name, results.layouts[name], rows) for name, rows in grouped.items())
        return Document(title="", outputs=tables, time=run_time())
    wording = Wording(templates)
    outputs = (
        each
        for output in run.outputs
        for each in _build_output(grouped[output.name], results.layouts[output.name], output, run, wording)
    )
    return Document(title=run.study, outputs=tuple(outputs), time=run.time, paper=run.paper)


def _build_output(
    results: Sequence[Result], layout: Layout, output: Description, run: Run, wording: Wording
) -> Iterator[Table | Figure]:
    """An output that has figures and no rows prints no table."""
    if output.kept_from:
        run = run.model_copy(update=dict(output.kept_from))
    table = replace(
        fill_table(output.name, layout, results),
        number=output.number,
        description=output,
        methods=output.methods,
        calculations=output.calculations,
        undefined=output.undefined,
        page_header=wording.line("page-header", study=run.study),
    )
    notes = Notes(table, output, run, wording)
    table = replace(
        table,
        titles=notes.titles(table.kind, output.number),
        empty_text="" if table.rows else wording.line("empty", kind=table.kind),
        footnotes=notes.footnotes(),
    )
    if not layout.figures or (table.rows and not any(figure.alone for figure in layout.figures)):
        yield table
    for figure in layout.figures:
        yield Figure(
            name=table.name,
            kind=figure.kind,
            number=figure.number,
            titles=notes.titles("Figure", figure.number, figure.title),
            footnotes=notes.footnotes(figure),
            page_header=table.page_header,
            table=table,
            results=tuple(results),
            options={**figure.options, **_favors(figure, table, wording)},
        )


def _favors(figure: FigureLayout, table: Table, wording: Wording) -> dict[str, Any]:
    """For each comparison, the words left and right of no effect."""
    favors = []
    for column in table.columns if figure.better else ():
        if column.versus:
            control, arm = (wording.line("favors", arm=each) for each in (column.versus, column.arm))
            favors.append((control, arm) if figure.better == "higher" else (arm, control))
    return {"favors": tuple(favors)}
