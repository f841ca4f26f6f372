"""Joins the outputs that `only` names to those that the folder holds already.

The others are not computed again. They keep their results, their own files, and the record of the run that made them.
"""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any

from fourfold._errors import OutputError, first_few, warn
from fourfold._folder import LockedFolder
from fourfold.analysis import Output
from fourfold.render import FORMATS
from fourfold.reporting._provenance import MANIFEST_FILE
from fourfold.results import OUTPUTS_FILE, RESULTS_FILE, Description, EarlierRun, Results, Run, read_results

_Manifest = dict[str, Any]
_OF_A_RUN = ("time", "software", "study", "datasets", "templates")


@dataclass(frozen=True)
class Contents:
    """What goes in a folder. `formats` are those that it has already, and `kept` the files that stay as they are."""

    results: Results
    manifest: _Manifest
    formats: tuple[str, ...] = ()
    kept: tuple[tuple[str, bytes], ...] = ()


def tested_together(names: Collection[str], outputs: Mapping[str, Output], folder: LockedFolder) -> list[str]:
    """The folder's other outputs that share a testing procedure with these, or are that procedure.

    They cannot be kept, or the procedure would decide on other p-values than those that its tables print.
    """
    if not folder.earlier:
        return []
    held, wanted = _read(folder)[0].layouts, set(names)
    families = [{name, *each.reads_outputs} for name, each in outputs.items() if name in held or name in wanted]
    for family in families * len(families):  # one procedure's output may be tested by another too
        if family & wanted:
            wanted |= family
    return [name for name in outputs if name in wanted and name in held and name not in names]


def with_earlier_outputs(new: Contents, folder: LockedFolder, order: list[str]) -> Contents:
    """`order` names the study file's outputs. Any that it no longer has come last."""
    files = folder.earlier
    if not files:
        return new
    earlier, manifest = _read(folder)
    assert earlier.run and new.results.run
    kept = [each for each in earlier.run.outputs if each.name not in new.results.layouts]
    names = {each.name for each in kept}
    outputs = [*new.results.run.outputs, *(_with_origin(each, earlier.run, new.results.run) for each in kept)]
    outputs.sort(key=lambda each: order.index(each.name) if each.name in order else len(order))
    rows = earlier.by_output() | new.results.by_output()
    results = Results(
        tuple(row for each in outputs for row in rows[each.name]),
        new.results.run.model_copy(update={"outputs": tuple(outputs)}),
        {**earlier.layouts, **new.results.layouts},
    )
    paths = {name: PurePosixPath(name) for name in sorted(files)}
    own = [name for name, path in paths.items() if path.parent.name and path.stem in names]
    return replace(
        new,
        results=results,
        manifest=_join_manifests(new.manifest, manifest, [each.name for each in outputs]),
        formats=tuple(name for name, each in FORMATS.items() if any(map(each.writes, files))),
        kept=tuple((name, content) for name in own if (content := folder.read(name)) is not None),
    )


def _read(folder: LockedFolder) -> tuple[Results, _Manifest]:
    contents = {name: folder.read(name) for name in (RESULTS_FILE, OUTPUTS_FILE, MANIFEST_FILE)}
    if lacking := [name for name, content in contents.items() if content is None]:
        raise OutputError(
            f"The other outputs in {folder.path} cannot be kept, since {lacking[0]} is missing or has changed. "
            "Nothing was written. Make every output again, or choose another output folder."
        )
    return read_results(folder.path / RESULTS_FILE), json.loads(contents[MANIFEST_FILE] or b"")


def _with_origin(output: Description, earlier: Run, now: Run) -> Description:
    """A kept output's page header and source line stay those of the run that computed it."""

    def origin(run: Run) -> EarlierRun:
        return EarlierRun(**{name: getattr(run, name) for name in EarlierRun.model_fields})

    made = output.kept_from or origin(earlier)
    return output.model_copy(update={"kept_from": None if made == origin(now) else made})


def _join_manifests(now: _Manifest, earlier: _Manifest, names: list[str]) -> _Manifest:
    """Version 2 adds `earlier_runs`: for each, its inputs and software, and the outputs that are kept from it."""
    before = earlier.get("earlier_runs", [])
    last = {key: earlier[key] for key in _OF_A_RUN}
    last["outputs"] = [name for name in earlier["outputs"] if all(name not in run["outputs"] for run in before)]
    joined, runs = dict(now), []
    for run in (*before, last):
        kept = [name for name in run["outputs"] if name not in now["outputs"]]
        if not kept:
            continue
        read = {count["dataset"] for name in kept for count in earlier["outputs"][name]["records"]}
        datasets = {name: each for name, each in run["datasets"].items() if name in read}
        run = run | {"datasets": datasets, "outputs": kept}
        if changed := _changed_inputs(run, now):
            warn(
                f"{first_few(kept)} {'were' if kept[1:] else 'was'} kept from the run of {run['time']}, and "
                f"{first_few(changed)} changed since. Make every output again to bring the folder up to date."
            )
        if changed or any(run[key] != now[key] for key in _OF_A_RUN if key != "datasets"):
            runs.append(run)
        else:
            joined["datasets"] = dict(sorted((datasets | joined["datasets"]).items()))
    joined["outputs"] = {name: now["outputs"].get(name) or earlier["outputs"][name] for name in names}
    return joined | {"version": 2, "earlier_runs": runs} if runs else joined


def _changed_inputs(run: _Manifest, now: _Manifest) -> list[str]:
    """The files that both runs read, and that differ."""
    pairs = [(run["study"], now["study"])]
    pairs += [(each, now["datasets"][name]) for name, each in run["datasets"].items() if name in now["datasets"]]
    return [later["file"] for first, later in pairs if first["sha256"] != later["sha256"]]
