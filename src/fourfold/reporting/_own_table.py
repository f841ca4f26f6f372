"""A titled table of numbers that the user's own code computed."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from fourfold._folder import StrPath
from fourfold.data import Source, read_dataset
from fourfold.reporting._lone_table import NAME, check_heading, lone_table
from fourfold.reporting._report_table import ReportTable

if TYPE_CHECKING:
    import pandas as pd


def own_table(
    results: "pd.DataFrame | StrPath",
    *,
    title: str,
    number: str = "",
    population: str = "",
    study: str = "",
    subtitles: str | Sequence[str] = (),
    stub: str | Sequence[str] = (),
    show: str | Mapping[str, Any] | Sequence[str | Mapping[str, Any]] = (),
    decimals: int = 0,
    formats: Mapping[str, Any] | None = None,
    labels: Mapping[str, str] | None = None,
    footnotes: str | Sequence[str | Mapping[str, str]] = (),
    paper: Literal["letter", "a4"] = "letter",
    templates: StrPath | None = None,
    out: StrPath | Iterable[StrPath] | None = None,
) -> ReportTable:
    """Print your own results as a titled table. Its source line says that fourfold did not compute them.

    Parameters
    ----------
    results
        A DataFrame, or the path of a file such as a CSV, with one number a record. Its variables are `row` (or
        `row1`, `row2`, … from the outermost label), `column` (or `column1`, …), `statistic`, `value` and optionally
        `text`, which is printed in place of the value. The statistic `big_n`, with no row, is the N in a heading.
    title, number, population, subtitles
        The title lines.
    study
        The page header.
    stub
        The headings over the row labels, outer first.
    show
        A pattern for a cell, such as '{mean} ({sd})'. Or a mapping from row labels to patterns, or a list of those.
    decimals
        The decimal places of the data. A mean has one more, and an SD two.
    formats, labels, footnotes
        As in a study file: the formats of numbers, other words for labels, and your own footnotes.
    paper
        'letter' or 'a4'.
    templates
        A house style: a folder whose templates replace the bundled ones of the same name.
    out
        A path, or several, to write at once. Each ends in .html, .xlsx, .rtf, .pdf or .docx.

    Returns
    -------
    ReportTable
        It prints as a table. It has `titles`, `footnotes`, `to_frame()` for the printed cells, and `save(path)`.

    Examples
    --------
    >>> import pandas as pd
    >>> from fourfold import own_table
    >>> results = pd.DataFrame({"row": "D28", "column": ["Drug", "Placebo"], "statistic": "gmt", "value": [81.26, 9]})
    >>> own_table(results, title="Titres", show="{gmt:1}").to_frame().to_numpy().tolist()
    [['81.3', '9.0']]
    """
    from fourfold.analysis._lone_results import arrange_own_results  # a report does not wait for it

    check_heading(paper, title=title, number=number, population=population, study=study)
    source = Source(path=os.fspath(results)) if isinstance(results, str | os.PathLike) else results
    dataset = read_dataset(source, name="results", folder=Path(), variables=None)
    keys = {
        "title": title,
        "subtitles": subtitles,
        "stub": stub,
        "show": show,
        "decimals": decimals,
        "formats": formats or {},
        "labels": labels or {},
        "footnotes": [footnotes] if isinstance(footnotes, str) else footnotes,
    }
    output = arrange_own_results(NAME, dataset, keys)
    described = output.description.model_copy(update={"number": number, "population_label": population})
    return lone_table(output._replace(description=described), study=study, paper=paper, templates=templates, out=out)
