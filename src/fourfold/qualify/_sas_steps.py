"""The SAS steps that `fourfold pack new` offers for the methods that take subjects or plain arrays."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from fourfold import stats
from fourfold._resources import bundled
from fourfold.qualify._case import parse_dataset
from fourfold.qualify._schema import Frozen, Text, YamlVersion1, read_model


class _Entry(Frozen):
    """`data` is a CSV file below validation/references, which `program` reads as the dataset `&data`.

    `arguments` is JSON: all that the function needs but `data` and `method`.
    """

    method: Text
    data: str = ""
    arguments: Text
    program: Text
    copy_from: Text


class _StepsFile(YamlVersion1):
    steps: tuple[_Entry, ...]


@dataclass(frozen=True)
class SasDataset:
    """A CSV file of the new pack, and what a DATA step needs to read the same rows from the program itself."""

    name: str
    content: bytes

    @property
    def file(self) -> str:
        return f"data/{self.name}.csv"

    @property
    def variables(self) -> list[str]:
        """As an INPUT statement lists them."""
        columns = parse_dataset(self.content).items()
        return [f"{name}" if c.dtype.kind in "iuf" else f"{name} :${c.str.len().max():.0f}." for name, c in columns]

    @property
    def rows(self) -> list[str]:
        return self.content.decode().splitlines()[1:]


@dataclass(frozen=True, kw_only=True)
class SasStep:
    """One row of cases.csv, with the statements that give its figures."""

    id: str
    method: stats.Method
    dataset: SasDataset | None
    inputs: dict[str, str]
    program: str
    copy_from: str


@cache
def _dataset(path: str) -> SasDataset:
    pack, *_, file = path.removesuffix(".csv").split("/")
    name = re.sub(r"\W", "_", f"{pack.partition('-')[2]}_{file}")[:32]  # the longest name that SAS allows
    return SasDataset(name, bundled("validation", "references", *path.split("/")).read_bytes())


def sas_steps() -> Iterator[SasStep]:
    numbers: Counter[str] = Counter()
    for path in sorted(bundled("validation").glob("sas-steps/*.yaml")):
        for entry in read_model(_StepsFile, path).steps:
            numbers[entry.method] += 1
            function, _, name = entry.method.partition(":")
            dataset = _dataset(entry.data) if entry.data else None
            yield SasStep(
                id=f"{function}/{name}/{numbers[entry.method]}",
                method=stats.FUNCTIONS[function].find(name),
                dataset=dataset,
                inputs={"data": dataset.file if dataset else "", "arguments": json.dumps(json.loads(entry.arguments))},
                program=entry.program.replace("&data", dataset.name) if dataset else entry.program,
                copy_from=entry.copy_from,
            )
