"""A study becomes its tables, and its output folder."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from operator import attrgetter
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fourfold._errors import did_you_mean, first_few, warn
from fourfold._folder import StrPath, locked_folder, write_folder
from fourfold.analysis import OtherData, Progress, Session, load_study
from fourfold.render import DEFAULT_FORMATS, OutputFormat, RenderJob, formats_named
from fourfold.reporting._provenance import MANIFEST_FILE, manifest, manifest_bytes, method_evidence
from fourfold.reporting._refresh import Contents, tested_together, with_earlier_outputs
from fourfold.reporting._report_table import ReportTable
from fourfold.results import COLUMNS, Results, result_files
from fourfold.tables import Document, build_document

if TYPE_CHECKING:
    import pandas as pd


class Report(Mapping[str, ReportTable]):
    """A study's tables by name, as `report` returns them. It shows itself in a notebook."""

    def __init__(self, session: Session, results: Results, templates: Path | None, *, partial: bool = False) -> None:
        self._session, self._results, self._templates = session, results, templates
        self._partial = partial
        self._document = build_document(results, templates)
        self._outputs = self._document.by_name()
        self._subjects_of = cache(session.subjects)

    def __getitem__(self, name: str) -> ReportTable:
        if name not in self._outputs:
            raise KeyError(f"There is no output named '{name}'.{did_you_mean(str(name), self._outputs)}")
        document = replace(self._document, outputs=self._outputs[name])
        return ReportTable(document, self._templates, method_evidence(), lambda: self._subjects_of(name))

    def __iter__(self) -> Iterator[str]:
        return iter(self._outputs)

    def __len__(self) -> int:
        return len(self._outputs)

    def __repr__(self) -> str:
        lines = (f"  {name}: {', '.join(printed[0].titles[:2])}" for name, printed in self._outputs.items())
        return "\n".join([f"Report of {self._document.title}", *lines])

    def _repr_html_(self) -> str:
        return "\n".join(table._repr_html_() for table in self.values())

    def to_frame(self) -> "pd.DataFrame":
        """The rows of results.csv: one statistic a row, unrounded, beside its printed text."""
        import pandas as pd

        return pd.DataFrame(map(attrgetter(*COLUMNS[1:]), self._results.rows), columns=list(COLUMNS[1:]))

    @property
    def log(self) -> tuple[dict[str, Any], ...]:
        """For each output and dataset, the records read, set aside, filtered out and used."""
        return record_log(self._results)

    def save(
        self,
        out: StrPath,
        *,
        formats: Collection[str] = DEFAULT_FORMATS,
        progress: Progress | None = None,
        subjects: bool = False,
    ) -> str:
        """Write the output folder, all or nothing. Returns the SHA-256 of its SHA256SUMS.

        A report of `only` some outputs keeps the folder's others, in each format that the folder has. But a testing
        procedure and the outputs that it tests are made again together, with a warning.
        With `subjects`, report.html lists the subjects behind each count, and says that it holds subject data.
        """
        wanted = formats_named(formats)
        if not self._partial:
            return write_folder(Path(out), self._files(self._contents(), wanted, progress, subjects))
        with locked_folder(Path(out)) as folder:
            outputs, made = self._session.study.spec.outputs, self
            if others := tested_together(list(self), outputs, folder):
                warn(f"Also made again, so that a testing procedure and its tables agree: {first_few(others)}.")
                made = Report(self._session, self._session.run([*self, *others], progress), self._templates)
            contents = with_earlier_outputs(made._contents(), folder, list(outputs))
            return folder.write(made._files(contents, [*wanted, *formats_named(contents.formats)], progress, subjects))

    def _contents(self) -> Contents:
        return Contents(self._results, manifest(self._session, self._results, self._templates))

    def _files(
        self, contents: Contents, formats: list[OutputFormat], progress: Progress | None, subjects: bool
    ) -> dict[str, bytes]:
        results, wanted = contents.results, list(dict.fromkeys(formats))
        document = self._document if results is self._results else build_document(results, self._templates)
        files, job = result_files(results), RenderJob(document, self._templates, method_evidence())
        job = job._replace(reporting_event=lambda: self._reporting_event(results, document))
        if subjects:
            job = job._replace(subjects={key: ids for name in self for key, ids in self._subjects_of(name).items()})
        for done, each in enumerate(wanted):
            if progress:
                progress(f"Writing {each.name}", done, len(wanted))
            files |= each.files(job)
        return files | dict(contents.kept) | {MANIFEST_FILE: manifest_bytes(contents.manifest)}

    def _reporting_event(self, results: Results, document: Document) -> dict[str, Any]:
        from fourfold.reporting._ars import reporting_event  # most reports do not ask for it

        return reporting_event(self._session, results, document, list(self))


def report(
    study: StrPath | Mapping[str, Any],
    out: StrPath | None = None,
    *,
    data: OtherData | None = None,
    only: Collection[str] = (),
    formats: Collection[str] = DEFAULT_FORMATS,
    templates: StrPath | None = None,
    progress: Progress | None = None,
    subjects: bool = False,
) -> Report:
    """Compute a study's outputs, and write them to the folder `out` if one is given.

    Parameters
    ----------
    study
        The path of a study file, or its content as a mapping.
    out
        The output folder. Without it nothing is written.
    data
        A folder with another cut of the datasets. Or DataFrames in place of some files, by their names under `data`.
    only
        The names of the outputs to make. All of them by default. The others in `out` are kept.
    formats
        Any of 'html', 'xlsx', 'rtf', 'pdf', 'docx', 'docx-in-text' and 'ars'. The first three by default.
        results.csv, outputs.json and manifest.json are always written.
    templates
        A house style: a folder whose templates replace the bundled ones of the same name.
    progress
        A function that is called with the step, the number done and the total.
    subjects
        Whether report.html lists the subjects behind each count. The page then holds subject data.

    Returns
    -------
    Report
        A mapping from each output's name to its `ReportTable`. It also has `to_frame()` for the unrounded results,
        `log` for the counts of records, and `save(out)`.

    Examples
    --------
    >>> import fourfold
    >>> study = fourfold.init("example")
    >>> made = fourfold.report(study, "tables", only=["responder"], formats=["rtf"])
    >>> made["responder"].to_frame()["Placebo"].tolist()[:3]
    ['123', '33', '10 (8.1)']
    """
    formats_named(formats)
    session = Session(load_study(study), data)
    results = session.run(_listed(only), progress)
    made = Report(session, results, None if templates is None else Path(templates), partial=bool(only))
    if out is not None:
        made.save(out, formats=formats, progress=progress, subjects=subjects)
    return made


def check(
    study: StrPath | Mapping[str, Any],
    *,
    data: OtherData | None = None,
    progress: Progress | None = None,
) -> tuple[dict[str, Any], ...]:
    """Check a study file against its data, and write nothing. `InputError` lists the mistakes.

    Parameters
    ----------
    study
        The path of a study file, or its content as a mapping.
    data
        A folder with another cut of the datasets. Or DataFrames in place of some files, by their names under `data`.
    progress
        A function that is called with the step, the number done and the total.

    Returns
    -------
    tuple of dict
        One for each `output` and `dataset`. It counts the records `read`, those `set_aside` since their subject is not
        in the population, those `filtered_out` by a `where`, and those `used`.

    Examples
    --------
    >>> import fourfold
    >>> study = fourfold.init("example")
    >>> first = fourfold.check(study)[0]
    >>> first["output"], first["dataset"], first["used"]
    ('disposition', 'adsl', 372)
    """
    return record_log(Session(load_study(study), data).run(progress=progress))


def record_log(results: Results) -> tuple[dict[str, Any], ...]:
    outputs = results.run.outputs if results.run else ()
    return tuple({"output": output.name, **count.model_dump()} for output in outputs for count in output.records)


def _listed(names: Collection[str]) -> Sequence[str]:
    return [names] if isinstance(names, str) else list(dict.fromkeys(names))
