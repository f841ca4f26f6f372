"""Results become a document: each output's shape, with its titles and footnotes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from fourfold._clock import run_time
from fourfold.results import Description, MethodUsed, Result, Results, Run, Settings
from fourfold.tables._facts import facts_of
from fourfold.tables._model import Document, Figure, Table
from fourfold.tables._shapes import listing_shape, summary_shape
from fourfold.tables._wording import Wording


def build_document(results: Results, templates: Path | None = None) -> Document:
    """Every output as a table. Without `results.run`, the tables have no titles or footnotes."""
    grouped, run = results.by_output(), results.run
    if run is None:
        return Document(title="", outputs=tuple(_shaped(name, rows) for name, rows in grouped.items()), time=run_time())
    wording = Wording(templates)
    outputs = (each for output in run.outputs for each in _worded(grouped[output.name], output, run, wording))
    return Document(title=run.study, outputs=tuple(outputs), time=run.time, paper=run.paper)


def _shaped(name: str, results: Sequence[Result], output: Description | None = None) -> Table:
    listing = output.type == "listing" if output else all(row.statistic != "big_n" for row in results)
    stub, columns, rows = (listing_shape if listing else summary_shape)(results, output)
    table = Table(name=name, kind="Listing" if listing else "Table", stub=stub, columns=columns, rows=rows)
    if output is None:
        return table
    return replace(
        table,
        number=output.number,
        description=output,
        methods=_methods(output.settings),
        calculations=output.calculations,
        undefined=output.undefined,
    )


def _methods(settings: Settings) -> tuple[MethodUsed, ...]:
    comparisons = filter(None, [settings.comparison, *(variation.comparison for variation in settings.variations)])
    used = [settings.interval, *(method for each in comparisons for method in (each.method, each.test))]
    return tuple(dict.fromkeys(filter(None, used)))


def _worded(results: Sequence[Result], output: Description, run: Run, wording: Wording) -> Iterator[Table | Figure]:
    table = _shaped(output.name, results, output)
    known = {"run": run, "output": output, "settings": output.settings, "facts": facts_of(table)}

    def titles(kind: str, number: str) -> tuple[str, ...]:
        return wording.lines("titles", kind=kind, number=number, title=output.title, population=output.population_label)

    generated = wording.paragraphs("footnotes", **known)
    source = wording.paragraphs(
        "source",
        datasets=output.sources,
        study_file=run.study_file,
        name=output.name,
        version=run.fourfold,
        time=run.time,
    )
    closing = (*output.footnotes, *wording.paragraphs("abbreviations", **known), *source)
    table = replace(
        table,
        titles=titles(table.kind, output.number),
        page_header=wording.line("page-header", study=run.study),
        empty_text="" if table.rows else wording.line("empty", kind=table.kind),
        footnotes=(*generated, *closing),
    )
    yield table
    if output.settings.figure and table.rows and (options := _forest_options(table, output.settings, wording)):
        yield Figure(
            name=table.name,
            kind="forest",
            number=output.settings.figure,
            titles=titles("Figure", output.settings.figure),
            footnotes=(*generated, *wording.paragraphs("figure", **known), *closing),
            page_header=table.page_header,
            table=table,
            results=tuple(table.results()),
            options=options,
        )


def _forest_options(table: Table, settings: Settings, wording: Wording) -> dict[str, Any] | None:
    comparison, columns = settings.comparison, [column for column in table.columns if column.versus]
    if comparison is None or not columns:
        return None
    favors = []
    for column in columns if comparison.better else ():
        control, arm = (wording.line("favors", arm=each) for each in (column.versus, column.arm))
        favors.append((control, arm) if comparison.better == "higher" else (arm, control))
    return {
        "axis_label": columns[0].spanner,
        "ratio": comparison.measure.endswith("ratio"),
        "margin": comparison.margin,
        "favors": tuple(favors),
    }
