"""What every type of output has. A type is one class: its keys, the variables it needs, and its computation."""

from collections.abc import Iterator
from typing import Any, ClassVar

from fourfold.analysis._compare import Compare
from fourfold.analysis._sheet import Sheet
from fourfold.results import Settings
from fourfold.study._definitions import Definitions, Need
from fourfold.study._fields import Level, PopulationName, Spec, Text


class Output(Spec):
    has_big_n: ClassVar[bool] = True

    number: Text
    title: Text
    footnotes: tuple[Text, ...] = ()
    level: Level | None = None

    @property
    def population_name(self) -> str:
        raise NotImplementedError

    @property
    def own_level(self) -> float | None:
        return self.level

    @property
    def comparison(self) -> Compare | None:
        return getattr(self, "compare", None)

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from study.population_needs(self.population_name)
        yield from study.needs(study.subjects, self.comparison.strata if self.comparison else ())

    def headings(self) -> dict[str, Any]:
        """The description's `stub` or `columns`, where the type has them."""
        return {}

    def compute(self, sheet: Sheet) -> Settings:
        """Put the results on the sheet, and return the settings that ran."""
        raise NotImplementedError


class PopulationOutput(Output):
    population: PopulationName

    @property
    def population_name(self) -> str:
        return self.population
