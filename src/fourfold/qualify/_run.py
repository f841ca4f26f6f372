"""The validation run: gathers its inputs, reaches the verdict and files the record."""

import getpass
import os
import platform
import shlex
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from itertools import count
from pathlib import Path

from fourfold._clock import fixed_epoch, run_time
from fourfold._errors import InputError, OutputError
from fourfold._folder import StrPath, sha256, write_folder
from fourfold._resources import bundled
from fourfold._version import __version__
from fourfold._yaml import parse_yaml, read_bytes
from fourfold.analysis import Progress
from fourfold.qualify._case_pages import pack_files, pack_folder, study_files
from fourfold.qualify._checking import CHECKS, run_check
from fourfold.qualify._choices import Tracing
from fourfold.qualify._coverage import outcome, result_failures, traceability_failures
from fourfold.qualify._installation import installation_checks, survey
from fourfold.qualify._inventory import cases_run_check, inventory_check
from fourfold.qualify._material import Material, load_material
from fourfold.qualify._plan import Plan, plan
from fourfold.qualify._record import Context, Installation, Record, Verdict, record_bytes
from fourfold.qualify._report import report_files
from fourfold.qualify._stages import Findings, carry_out
from fourfold.qualify._studies import Study, bundled_studies, site_study
from fourfold.qualify._summary import headline
from fourfold.qualify._workbook import traceability_workbook

_SITE_MEND = "write one detail a line, such as 'Site: Basel'."
_INSTALLS = {
    "editable": "fourfold is an editable install, so its files cannot be checked against a wheel.",
    "not installed": "fourfold is not installed, so its files and dependencies cannot be checked against a wheel.",
}


@dataclass(frozen=True, kw_only=True)
class Validation:
    """A finished run. `failures` maps each cause to its instances, and `digest` is that of the folder's SHA256SUMS."""

    verdict: Verdict
    folder: Path
    digest: str
    summary: tuple[str, ...]
    failures: dict[str, tuple[str, ...]]
    incomplete: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return self.verdict == "PASS"


def validate(
    out: StrPath = "fourfold-validation",
    *,
    packs: StrPath | Iterable[StrPath] = (),
    study: StrPath | None = None,
    expected: StrPath | None = None,
    site: StrPath | None = None,
    only: str | Iterable[str] = (),
    progress: Progress | None = None,
) -> Validation:
    """Qualify this installation against stored R and SAS results, and write the record.

    An interruption is recorded and not raised. It makes the run incomplete.

    Parameters
    ----------
    out
        The record goes in a new, time-stamped folder inside this one.
    packs
        Folders of your site's own reference cases. See `new_pack`.
    study, expected
        A study file of your own, and the results.csv that it should give. Give both, or neither.
    site
        A YAML file of details to print in the record.
    only
        Names of requirements, methods, checks, packs or cases to run alone. The run is then incomplete.
    progress
        A function that is called with the step, the number done and the total.

    Returns
    -------
    Validation
        `passed`, the `verdict`, and the lines of its `summary`. `failures` maps each cause to its instances, and
        `incomplete` says why the run is. `folder` holds the record, and `digest` is the checksum of its SHA256SUMS.

    Examples
    --------
    >>> import fourfold
    >>> run = fourfold.validate("records")  # doctest: +SKIP
    >>> fourfold.verify(run.folder, digest=run.digest).passed  # doctest: +SKIP
    True
    """
    if (study is None) != (expected is None):
        raise InputError("A site's study needs both the study file and its expected results. Give both, or neither.")
    started = run_time()
    folders = [Path(packs)] if isinstance(packs, str | os.PathLike) else [Path(each) for each in packs]
    only = [only] if isinstance(only, str) else list(only)
    named = {"study": study, "expected": expected, "site": site}
    material = load_material(bundled("validation"), folders)
    details = _site_details(Path(site)) if site else {}
    installation = survey()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        studies = bundled_studies(material.root, Path(scratch))
        studies += [site_study(Path(study), Path(expected), Path(scratch))] if study and expected else []
        tracing = Tracing(material, [each for each in studies if not each.supplied_by_site])
        checks = [*installation_checks(installation), inventory_check(material), *CHECKS]
        checks += [*(check for each in studies for check in each.checks()), *tracing.checks()]
        planned = plan(material, checks, only)
        inputs = _site_inputs(material, named)
        folder = _new_folder(Path(out), started)
        findings = carry_out(planned, material, progress)
        options = [("out", out), *(("pack", each) for each in folders), *named.items(), *(("only", id) for id in only)]
        context = _context(folder.name, started, options, details)
        record = _record(material, planned, findings, installation, studies, context, only)
    inputs |= pack_files(material.packs, findings.cases)
    if any(check.stage == "PQ" and not check.name.startswith("site-") for check in record.checks):
        inputs |= study_files(material.root)
    return _filed(record.model_copy(update={"choices": tuple(tracing.choices)}), folder, inputs)


def _site_details(path: Path) -> dict[str, str]:
    file = parse_yaml(read_bytes(path), str(path))
    if not isinstance(file.content, dict):
        raise InputError(f"{path}, line 1: {_SITE_MEND}")
    if nested := [key for key, value in file.content.items() if not isinstance(value, str)]:
        raise InputError(f"{path}, line {file.line(nested[:1])}: {_SITE_MEND}")
    return file.content


def _site_inputs(material: Material, named: dict[str, StrPath | None]) -> dict[str, bytes]:
    """A study's datasets are not copied, since they hold patients' data. The record has their checksums."""
    inputs = {f"inputs/{role}/{Path(path).name}": Path(path).read_bytes() for role, path in named.items() if path}
    for pack in material.packs:
        if pack.supplied_by_site:
            inputs |= {f"{pack_folder(pack.key, True)}/{name}": content for name, content in pack.files.items()}
    return inputs


def _new_folder(out: Path, started: datetime) -> Path:
    """It stays empty until the run ends, so a run that is killed leaves no verdict."""
    stem = f"validation-{started:%Y%m%dT%H%M%SZ}"
    folders = (out / (f"{stem}-{number}" if number > 1 else stem) for number in count(1))
    try:
        out.mkdir(parents=True, exist_ok=True)
        folder = next(each for each in folders if not each.exists())
        folder.mkdir()
    except OSError as error:
        raise OutputError(f"Cannot make a folder in {out}: {error.strerror}. Choose another output folder.") from None
    return folder


def _context(
    id: str, started: datetime, options: Sequence[tuple[str, StrPath | None]], site: dict[str, str]
) -> Context:
    try:
        account = getpass.getuser()
    except (KeyError, OSError, ImportError):  # a container's user may have no name
        account = "unknown"
    words = [word for name, value in options if value for word in (f"--{name}", os.fspath(value))]
    return Context(
        id=id,
        started=started,
        finished=run_time(),
        clock_fixed=bool(fixed_epoch()),
        account=account,
        host=platform.node(),
        command=shlex.join(["fourfold", "validate", *words]),
        site=site,
    )


def _record(
    material: Material,
    planned: Plan,
    findings: Findings,
    installation: Installation,
    studies: Sequence[Study],
    context: Context,
    only: Sequence[str],
) -> Record:
    cases, checks, rows = findings.cases, list(findings.checks), findings.rows
    if not only and not findings.interrupted:
        checks.append(run_check(cases_run_check(material, cases)))
    whole = set() if findings.interrupted else set(planned.requirements)
    if installation.mode != "wheel":
        whole -= {"FF-INST-001"} if installation.dependencies else {"FF-INST-001", "FF-INST-002"}
    outcomes = [outcome(each, rows, checks, each.id in whole) for each in material.requirements]
    failures = (*material.failures, *result_failures(cases, checks), *traceability_failures(outcomes, rows, checks))
    incomplete = tuple(_incomplete(findings, installation, only))
    return Record(
        fourfold=__version__,
        verdict="FAIL" if failures else "INCOMPLETE" if incomplete else "PASS",
        incomplete=incomplete,
        run=context,
        failures=failures,
        installation=installation,
        requirements=tuple(outcomes),
        matrix=tuple(rows.values()),
        packs=tuple(pack.used() for pack in material.packs),
        deviations=material.deviations,
        defects=material.defects,
        studies=tuple(used for each in studies if (used := each.used())),
        checks=tuple(checks),
        cases=tuple(cases),
    )


def _incomplete(findings: Findings, installation: Installation, only: Sequence[str]) -> Iterator[str]:
    if findings.interrupted:
        yield "The run was interrupted."
    if only:
        yield f"The run was limited to {', '.join(only)}."
    if installation.mode in _INSTALLS:
        yield _INSTALLS[installation.mode]


def _filed(record: Record, folder: Path, inputs: dict[str, bytes]) -> Validation:
    content = record_bytes(record)
    files = {
        **inputs,
        "results.json": content,
        "traceability.xlsx": traceability_workbook(record, sha256(content)),
        **report_files(record, sha256(content)),
    }
    causes = dict.fromkeys(failure.cause for failure in record.failures)
    return Validation(
        verdict=record.verdict,
        folder=folder,
        digest=write_folder(folder, files),
        summary=headline(record),
        failures={cause: tuple(each.detail for each in record.failures if each.cause == cause) for cause in causes},
        incomplete=record.incomplete,
    )
