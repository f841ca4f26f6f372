"""Starts a pack for a site that has SAS: the inputs to run, a program, and the forms to fill in."""

import json
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from fourfold import stats
from fourfold._errors import InputError, first_few
from fourfold._folder import write_files
from fourfold._resources import bundled
from fourfold._templating import Templates
from fourfold.qualify._catalogue import method_name
from fourfold.qualify._packs import PACK_FILE, Description
from fourfold.qualify._record import Evidence
from fourfold.qualify._sas_steps import SasStep, sas_steps
from fourfold.qualify._schema import Frozen, YamlVersion1, read_model
from fourfold.results import csv_bytes

CASES_FILE = "cases.csv"
COUNTS = ("x", "n", "t", "x1", "n1", "t1", "x2", "n2", "t2", "both", "only1", "only2", "neither")
OPTIONS = ("level", "null", "weighting", "gamma")
# For a function that takes no counts: a CSV file of the pack, and the other arguments as JSON.
INPUTS = ("data", "arguments")
RESULTS = ("estimate", "std_error", "lower", "upper", "statistic", "df", "p_value", "p_less", "p_greater", "adjusted")
COLUMNS = ("id", "function", "method", "sas", *COUNTS, *OPTIONS, *INPUTS, *RESULTS, "user_code", "deviation")


class _Request(Frozen):
    """What asks PROC FREQ for a method, and which figures of its output are the method's."""

    tables: str = ""
    exact: str = ""
    copy_from: str


class _Group(Frozen):
    layout: Literal["one-way", "two-way", "strata", "pairs", "other"]
    inputs: tuple[dict[str, str], ...]
    functions: tuple[str, ...]


class _SasFile(YamlVersion1):
    groups: tuple[_Group, ...]
    requests: dict[str, _Request]


@dataclass(frozen=True)
class _Line:
    id: str
    method: stats.Method
    inputs: dict[str, str]
    layout: str
    request: _Request | None

    @property
    def alpha(self) -> str:
        return f"{1 - float(self.inputs.get('level', 0.95)):.6g}"

    @property
    def cells(self) -> list[tuple[int, int, int, int]]:
        """Stratum, row, column and count. Group 1 is row 1 and a response is column 1, as PROC FREQ takes them."""
        given = {name: [int(word) for word in self.inputs[name].split()] for name in COUNTS if name in self.inputs}
        if self.layout == "pairs":
            places = {"both": (1, 1), "only1": (1, 2), "only2": (2, 1), "neither": (2, 2)}
            return [(1, *place, given[name][0]) for name, place in places.items()]
        arms = [("x", "n")] if self.layout == "one-way" else [("x1", "n1"), ("x2", "n2")]
        return sorted(
            (stratum, row, column, count)
            for row, (events, size) in enumerate(arms, start=1)
            for stratum, (x, n) in enumerate(zip(given[events], given[size], strict=True), start=1)
            for column, count in ((1, x), (2, n - x))
        )


def _lines() -> Iterator[_Line]:
    file = read_model(_SasFile, bundled("validation", "sas-requests.yaml"))
    for method in stats.methods():
        name, has_level = method_name(method), stats.FUNCTIONS[method.function].contrast != "test"
        for group in (group for group in file.groups if method.sas and method.function in group.functions):
            for number, inputs in enumerate(group.inputs, start=1):
                given = {key: text for key, text in inputs.items() if key != "level" or has_level}
                yield _Line(
                    f"{method.function}/{method.name}/{number}", method, given, group.layout, file.requests.get(name)
                )


def _seen_in_sas() -> set[str]:
    """The methods that agree with a SAS procedure's own output, by a proved link."""
    methods = json.loads(bundled("validation", "evidence.json").read_bytes())["methods"]
    return {
        name
        for name, entry in methods.items()
        if any(each["source"] == Evidence.SAS_SEEN.label for each in entry["evidence"])
    }


def new_pack(folder: str | os.PathLike[str], *, gaps: bool = False) -> Path:
    """Start a pack: a folder in which a site that has SAS adds its own results to the validation.

    It gets a SAS program with its data, and pack.json and cases.csv to fill in. Then call `import_pack`.

    Parameters
    ----------
    folder
        Where to write the pack. Nothing is overwritten.
    gaps
        Whether to ask only for the methods that have no proved agreement with a SAS procedure's output.

    Returns
    -------
    Path
        The folder.

    Examples
    --------
    >>> import fourfold
    >>> (fourfold.new_pack("our-sas", gaps=True) / "cases.csv").exists()
    True
    """
    target = Path(folder)
    skipped = _seen_in_sas() if gaps else set()
    lines = [line for line in _lines() if method_name(line.method) not in skipped]
    steps = [step for step in sas_steps() if method_name(step.method) not in skipped]
    datasets = {step.dataset.file: step.dataset for step in steps if step.dataset}
    asked: list[_Line | SasStep] = [*lines, *steps]
    records = [
        {"id": each.id, "function": each.method.function, "method": each.method.name, "sas": each.method.sas}
        | each.inputs
        for each in asked
    ]
    description = Description(name=target.resolve().name, system="SAS", obtained="executed", convergence_tolerance=1e-6)
    program = Templates().render(
        "validation/program.sas.j2",
        lines=[line for line in lines if line.request],
        steps=steps,
        datasets=list(datasets.values()),
    )
    files = {
        PACK_FILE: (json.dumps(description.model_dump(), indent=2) + "\n").encode(),
        CASES_FILE: csv_bytes(COLUMNS, ([record.get(name) for name in COLUMNS] for record in records)),
        "program.sas": program.encode("ascii"),
        **{name: dataset.content for name, dataset in datasets.items()},
    }
    if present := [name for name in files if (target / name).exists()]:
        raise InputError(f"{target} already holds {first_few(present)}. Name a new folder, so that nothing is lost.")
    write_files(target, files)
    return target
