"""The comparison as a whole: our side, production's files, the causes and the output folder."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from fourfold._clock import run_time
from fourfold._errors import InputError, first_few
from fourfold._folder import CHECKSUMS, StrPath, read_checksums, sha256, write_folder
from fourfold.analysis import OtherData, Progress, Session, load_study
from fourfold.qc._files import Inspection
from fourfold.qc._findings import Check, Comparison, findings_csv, reasons_of
from fourfold.qc._production import OUR_FILES, Production, find_production
from fourfold.qc.causes._causes import propose_causes
from fourfold.qc.judge._delivery import sizes_compared, unequal_sizes
from fourfold.qc.match._mapping import MapFile
from fourfold.qc.report._record import Checksum, Record
from fourfold.results import OUTPUTS_FILE, RESULTS_FILE, Results, read_results
from fourfold.tables import build_document


class _Ours(NamedTuple):
    results: Results
    session: Session | None
    checksums: list[Checksum]


def compare(
    study: StrPath | Mapping[str, Any],
    production: StrPath | Iterable[StrPath],
    *,
    out: StrPath | None = None,
    mapping: StrPath | None = None,
    data: OtherData | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """Compare production's tables with our own, and propose the cause of each difference.

    A difference raises nothing, and neither does a production file that cannot be read: look at `passed`.

    Parameters
    ----------
    study
        The path of a study file, its content as a mapping, or the results.csv of one.
    production
        One or more finished tables, display datasets, results files, or folders of them.
    out
        A folder for findings.csv, qc.html, qc.xlsx and SHA256SUMS, and a draft-map.yaml if something could not be
        paired. Without it nothing is written.
    mapping
        A map file, which pairs production's wording with ours.
    data
        A folder with another cut of the datasets. Or DataFrames in place of some files, by their names under `data`.
    progress
        A function that is called with the step, the number done and the total.

    Returns
    -------
    Comparison
        `passed`, the `verdict` in words, and the `findings`, each with the columns of findings.csv as attributes.
        `compared` of our `total` statistics were compared. `checked` and `unchecked` count production's numbers, and
        `notes` say what was set aside. `folder` and `digest` are those of the report, if one was written.

    Examples
    --------
    >>> import fourfold
    >>> study = fourfold.init("example")
    >>> result = fourfold.compare(study, "example/production/demographics.rtf")
    >>> result.passed, len(result.findings), result.findings[0].statistic
    (False, 13, 'q3')
    """
    progress = progress or (lambda step, done, total: None)
    if out is not None:
        _require_own_folder(Path(out))
    ours = _our_side(study, data, progress)
    document = build_document(ours.results)
    names = MapFile(None if mapping is None else Path(mapping), document.tables)
    delivered = find_production([production] if isinstance(production, str | os.PathLike) else production, names)
    inspection = Inspection(ours.results, document, names)
    for done, file in enumerate(delivered.files):
        progress(f"Comparing {file.name}", done, len(delivered.files))
        inspection.compare_file(file)
    for done, check in enumerate(inspection.checks):
        progress(f"Looking for causes in {check.output}", done, len(inspection.checks))
        propose_causes(check, ours.session)
    comparison = _concluded(inspection, delivered, _caveats(ours, study, delivered))
    if out is None:
        return comparison
    checksums = [*ours.checksums, *(Checksum("Production", *each) for each in inspection.checksums.items())]
    checksums += [Checksum("Map", Path(mapping).name, sha256(Path(mapping)))] if mapping is not None else []
    record = Record(comparison, document.title, run_time(), tuple(checksums))
    return replace(comparison, folder=Path(out), digest=write_folder(Path(out), _files(record)))


def _require_own_folder(out: Path) -> None:
    """Writing into a report's folder would remove that report, as it would any earlier run."""
    if (out / CHECKSUMS).is_file() and (others := sorted(read_checksums(out).keys() - set(OUR_FILES))):
        raise InputError(f"{out} holds another run's {first_few(others, 3)}. Give QC an output folder of its own.")


def _our_side(study: StrPath | Mapping[str, Any], data: OtherData | None, progress: Progress) -> _Ours:
    if not isinstance(study, Mapping) and (path := Path(study)).suffix.lower() == ".csv":
        if data:
            raise InputError(f"data has no use with {path.name}, whose results are already computed. Leave it out.")
        results = read_results(path)
        files = [path, *[path.with_name(OUTPUTS_FILE)] * bool(results.run)]
        return _Ours(results, None, [Checksum("Ours", each.name, sha256(each)) for each in files])
    session = Session(load_study(study), data)
    results = session.run(progress=progress)
    datasets = session.database().datasets.values()
    files_read = [Checksum("Ours", each.origin, each.sha256) for each in datasets]
    return _Ours(results, session, [Checksum("Ours", session.study.name, session.study.sha256), *files_read])


def _caveats(ours: _Ours, study: StrPath | Mapping[str, Any], delivered: Production) -> list[str]:
    if ours.session or isinstance(study, Mapping):
        return []
    notes = []
    if any(file.path.resolve() == Path(study).resolve() for file in delivered.files):
        notes.append(f"{Path(study).name} was compared with itself.")
    if ours.results.run is None:
        notes.append(f"Titles were not compared, as they are in the {OUTPUTS_FILE} beside a {RESULTS_FILE}.")
    return notes


def _concluded(inspection: Inspection, delivered: Production, caveats: list[str]) -> Comparison:
    """A folder must have a file for every output. A file need not hold them all."""
    checks, notes = list(inspection.checks), [*caveats, *delivered.notes, *inspection.notes]
    met = {check.table.name for check in checks if check.table}
    absent = [table for table in inspection.tables if table.name not in met]
    if delivered.folders:
        for table in absent:
            checks.append(check := Check("", table))
            check.add("unread", note="The production folder has no file for this output.")
    elif absent:
        notes.append(f"Not in production's files, so not compared: {first_few([t.name for t in absent], 20)}.")
    order = {table.name: place for place, table in enumerate(inspection.tables)}
    checks.sort(key=lambda check: order.get(check.output, len(order)))
    notes += [note for check in checks for note in check.notes]
    notes += unequal_sizes([*(size for check in checks for size in sizes_compared(check)), *inspection.sizes])
    compared = [table for table in inspection.tables if table.name in met]
    return Comparison(
        findings=tuple(finding for check in checks for finding in check.findings.values()),
        compared=sum(check.compared for check in checks),
        total=sum(check.total for check in checks),
        notes=tuple(dict.fromkeys([*notes, *inspection.mapping.unused(compared)])),
        checked=sum(check.checked for check in checks),
        unchecked=reasons_of(each for check in checks for each in check.unchecked),
        _checks=tuple(checks),
    )


def _files(record: Record) -> dict[str, bytes]:
    from fourfold.qc.report._draft import draft_map
    from fourfold.qc.report._report import report_html
    from fourfold.qc.report._tracker import tracker_xlsx

    contents = (findings_csv(record.comparison.findings), report_html(record), tracker_xlsx(record), draft_map(record))
    return {name: content for name, content in zip(OUR_FILES, contents, strict=True) if content}
