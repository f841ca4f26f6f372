"""Runs a study's outputs on its data."""

import warnings
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from fourfold._clock import run_time
from fourfold._errors import FourfoldWarning, InputError, did_you_mean, warn
from fourfold._version import __version__
from fourfold.analysis._alternatives import with_denominator
from fourfold.analysis._changes import Change
from fourfold.analysis._database import Database, stop_for
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._study import Study
from fourfold.analysis.outputs import Output
from fourfold.results import Description, Result, Results, Run, Settings

if TYPE_CHECKING:
    import pandas as pd

Progress = Callable[[str, int, int], None]


class Session:
    """A study with its data. `frames` take the place of the files of those names."""

    def __init__(self, study: Study, frames: Mapping[str, "pd.DataFrame"] | None = None) -> None:
        self.study, self._frames = study, dict(frames or {})
        self._database: Database | None = None
        self._loaded: set[str] = set()
        for name in self._frames.keys() - study.spec.data.keys():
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
        progress("Reading the data", 0, len(names))
        self.database(names)
        rows: list[Result] = []
        descriptions, errors = [], []
        for done, name in enumerate(names):
            progress(f"Computing {name}", done, len(names))
            try:
                with _warnings_named(name):
                    sheet, settings = self._computed(name)
            except InputError as error:
                errors.append(error)
            else:
                rows += sheet.results
                descriptions.append(self._described(sheet, settings))
        stop_for(errors)
        run = Run(
            fourfold=__version__,
            time=time,
            study=spec.study,
            study_file=self.study.name,
            paper=spec.paper,
            outputs=tuple(descriptions),
        )
        return Results(tuple(rows), run)

    def rerun(self, name: str, change: Change, rows: Collection[tuple[str, str]] | None = None) -> list[Result]:
        """An output's results under one change, or none where the change cannot be computed.

        With `rows`, pairs of group and label, the intervals and tests of all other rows are left as NaN.
        """
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", FourfoldWarning)
                sheet, _ = self._computed(name, change, rows)
                return with_denominator(sheet, change.to) if change.what == "denominator" else sheet.results
        except InputError:
            return []

    def database(self, names: Collection[str] = ()) -> Database:
        """The datasets, read again only if these outputs need more of them."""
        spec = self.study.spec
        if self._database is None or not self._loaded.issuperset(names):
            self._loaded.update(names)
            needs = [need for name in spec.outputs if name in self._loaded for need in spec.outputs[name].needs(spec)]
            needs += [need for population in spec.populations for need in spec.population_needs(population)]
            self._database = Database(spec, self.study.folder, self._frames, needs)
        return self._database

    def _computed(
        self, name: str, change: Change | None = None, rows: Collection[tuple[str, str]] | None = None
    ) -> tuple[Sheet, Settings]:
        output: Output = self.study.spec.outputs[name]
        sheet = Sheet(
            self.database([name]),
            name,
            output.population_name,
            level=output.own_level or self.study.spec.level,
            total=getattr(output, "total", False),
            change=change,
        )
        sheet.wanted = rows
        if output.has_big_n:
            sheet.put_big_n()
        settings = output.compute(sheet)
        if not sheet.has_subjects:
            sheet.keep_only_big_n()
        sheet.results.sort(key=lambda result: result.line)
        self._require_distinct_rows(sheet)
        return sheet, settings.model_copy(update={"level": sheet.level})

    def _require_distinct_rows(self, sheet: Sheet) -> None:
        lines = {result.line: (result.group, result.row) for result in sheet.results}
        for (group, row), count in Counter(lines.values()).items():
            if count > 1:
                under = f" under '{group}'" if group else ""
                raise InputError(
                    f"{self.study.name}, outputs.{sheet.name}: two rows{under} are labelled '{row}'. "
                    "Give the variables, or their values, labels that differ."
                )

    def _described(self, sheet: Sheet, settings: Settings) -> Description:
        spec = self.study.spec
        output = spec.outputs[sheet.name]
        datasets = dict.fromkeys(count.dataset for count in sheet.record_counts)
        more: dict[str, Any] = output.headings()
        return Description(
            name=sheet.name,
            type=output.type,
            number=output.number,
            title=output.title,
            population=output.population_name,
            population_label=spec.populations[output.population_name].label,
            arms=spec.arm_labels,
            control=spec.arms[spec.control] if spec.control else None,
            footnotes=output.footnotes,
            sources=tuple(dict.fromkeys(sheet.database.datasets[name].origin for name in datasets)),
            settings=settings,
            calculations=tuple(sheet.calculations),
            undefined=tuple(sheet.undefined),
            disagreements=tuple(sheet.disagreements),
            records=tuple(sheet.record_counts),
            **more,
        )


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
