"""Runs a study's outputs on its data."""

import os
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from fourfold._clock import run_time
from fourfold._errors import FourfoldWarning, InputError, did_you_mean, warn
from fourfold._version import __version__
from fourfold.analysis._computation import Computation, Computed, grouped_by, needs_of
from fourfold.analysis._database import Database, stop_for
from fourfold.analysis._grouping import companion_of
from fourfold.analysis._study import Study
from fourfold.analysis._traps import watching_for_traps
from fourfold.analysis.outputs import Output
from fourfold.data import DataFolder
from fourfold.results import Results, Run, Subjects

if TYPE_CHECKING:
    import pandas as pd

OtherData: TypeAlias = str | os.PathLike[str] | Mapping[str, "pd.DataFrame"]
Progress = Callable[[str, int, int], None]


class Session:
    """A study with its data. `data` is another folder to read it from, or DataFrames in place of some files."""

    def __init__(self, study: Study, data: OtherData | None = None) -> None:
        self._folder = DataFolder(Path(data)) if isinstance(data, str | os.PathLike) else study.folder
        self.study, self._frames = study, dict(data) if data and not isinstance(data, str | os.PathLike) else {}
        self._database: Database | None = None
        self._read_by_others: dict[str, Computed] = {}
        self._loaded: set[str] = set()
        if unknown := [name for name in self._frames if name not in study.spec.data]:
            name = unknown[0]
            hint = did_you_mean(str(name), study.spec.data) or f" It has {', '.join(study.spec.data)}."
            raise InputError(f"data has '{name}', which is not under `data` in {study.name}.{hint}")

    def run(self, only: Collection[str] = (), progress: Progress | None = None) -> Results:
        """Compute every output, or `only` some. The mistakes that the data shows are reported together."""
        spec, time = self.study.spec, run_time()
        for name in only:
            if name not in spec.outputs:
                hint = did_you_mean(name, spec.outputs) or f" It has {', '.join(spec.outputs)}."
                raise InputError(f"{self.study.name} has no output named '{name}'.{hint}")
        names = [name for name in spec.outputs if not only or name in only]
        progress = progress or (lambda step, done, total: None)
        needed = list(dict.fromkeys([*(other for name in names for other in spec.outputs[name].reads_outputs), *names]))
        progress("Reading the data", 0, len(needed))
        self.database(needed)
        computed: dict[str, Computed] = {}
        errors = []
        for done, name in enumerate(needed):
            progress(f"Computing {name}", done, len(needed))
            if not computed.keys() >= set(spec.outputs[name].reads_outputs):
                continue  # their errors are reported
            try:
                with _warnings_named(name), watching_for_traps():
                    own = self.compute(name, progress=partial(_tell, progress, name, done, len(needed)))
                computed[name] = self._with_its_uses(name, own)
            except InputError as error:
                errors.append(error)
        stop_for(errors)
        computed = {name: computed[name] for name in names}
        run = Run(
            fourfold=__version__,
            time=time,
            study=spec.study,
            study_file=self.study.name,
            paper=spec.paper,
            outputs=tuple(each.description for each in computed.values()),
        )
        rows = tuple(result for each in computed.values() for result in each.results)
        return Results(rows, run, {name: each.layout for name, each in computed.items()})

    def compute(
        self,
        name: str,
        output: Output | None = None,
        rows: Collection[tuple[str, str]] | None = None,
        progress: Callable[[str], None] | None = None,
    ) -> Computed:
        """The output of this name, or `output` in its place, which must read no other variables.

        With `rows`, pairs of group and label, the intervals and tests of all other rows are left as NaN.
        """
        place, output = f"{self.study.name}, outputs.{name}", output or self.study.spec.outputs[name]
        others = {str(other): self._read_by_others.get(other) or self.compute(other) for other in output.reads_outputs}
        return Computation(name, place, output, self.database([name]), rows).run(others, progress)

    def _with_its_uses(self, name: str, computed: Computed) -> Computed:
        """An output that a testing procedure reads says so, whether or not this run makes that procedure's table."""
        readers = [output for output in self.study.spec.outputs.values() if name in output.reads_outputs]
        if not readers:
            return computed
        self._read_by_others[name] = computed
        tested = tuple(reader.use_of(name, computed) for reader in readers)
        return computed._replace(description=computed.description.model_copy(update={"tested": tested}))

    def subjects(self, name: str) -> Subjects:
        """The subjects behind each count of an output. It is counted again from the same records, with no intervals."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", FourfoldWarning)  # the run gave them
            return Computation(
                name, self.study.name, self.study.spec.outputs[name], self.database([name]), ()
            ).subjects()

    def database(self, names: Collection[str] = ()) -> Database:
        """The datasets, read again only if these outputs need more of them."""
        spec = self.study.spec
        if self._database is None or not self._loaded.issuperset(names):
            self._loaded.update(names)
            outputs = [output for name, output in spec.outputs.items() if name in self._loaded]
            needs = [need for output in outputs for need in needs_of(output, spec)]
            needs += [need for population in spec.populations for need in spec.population_needs(population)]
            grouping = {str(name) for output in outputs for name in spec.stored_behind(grouped_by(output))}
            visits = (getattr(each, "visit", None) for each in spec.endpoints.values())
            grouping |= {str(spec.stored_name(visit)) for visit in visits if visit}
            if_there = grouping | set(map(companion_of, grouping))
            self._database = Database(spec, self._folder, self._frames, needs, if_there)
        return self._database


def _tell(progress: Progress, output: str, done: int, total: int, step: str) -> None:
    progress(f"Computing {output}: {step}", done, total)


@contextmanager
def _warnings_named(output: str) -> Iterator[None]:
    """Give each of our warnings once, with the output that it concerns."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", FourfoldWarning)
        yield
    for category, message in dict.fromkeys((each.category, str(each.message)) for each in caught):
        if category is FourfoldWarning:
            warn(f"Output {output}: {message}")
        else:
            warnings.warn(message, category, stacklevel=1)
