"""One output that no study file describes becomes a table, by the same road as a study's."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Literal

from fourfold._clock import run_time
from fourfold._errors import InputError
from fourfold._folder import StrPath
from fourfold._version import __version__
from fourfold.analysis import Computed
from fourfold.reporting._provenance import method_evidence
from fourfold.reporting._report_table import ReportTable
from fourfold.results import Results, Run
from fourfold.tables import build_document

NAME = "table"


def lone_table(
    output: Computed,
    *,
    study: str,
    paper: Literal["letter", "a4"],
    templates: StrPath | None,
    out: StrPath | Iterable[StrPath] | None,
) -> ReportTable:
    """The finished table, which is also written to each path of `out`."""
    description, overrides = output.description, None if templates is None else Path(templates)
    run = Run(fourfold=__version__, time=run_time(), study=study, study_file="", paper=paper, outputs=(description,))
    document = build_document(Results(tuple(output.results), run, {description.name: output.layout}), overrides)
    table = ReportTable(replace(document, title=study or description.title), overrides, method_evidence())
    if out is not None:
        table.save(*([out] if isinstance(out, str | os.PathLike) else out))
    return table


def check_heading(paper: object, **texts: object) -> None:
    """Refuse title lines that are not text, an empty title, and an unknown paper."""
    for name, text in texts.items():
        if not isinstance(text, str):
            raise InputError(f"{name} must be text, but {name}={text!r:.80}. Put it in quotes.")
    if not str(texts["title"]).strip():
        raise InputError("title is empty. Give the table a title.")
    if paper not in ("letter", "a4"):
        raise InputError(f"paper must be 'letter' or 'a4', but paper={paper!r:.80}.")
