"""Checks that one population has the same N in every table of a delivery."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from fourfold._errors import first_few
from fourfold.qc._findings import Check
from fourfold.qc._labels import key, narrow, tidy
from fourfold.qc.judge._titles import population_key
from fourfold.qc.match._columns import BIG_N
from fourfold.qc.match._terms import without_terms
from fourfold.qc.read import PrintedTable
from fourfold.tables import Table


class StatedSize(NamedTuple):
    """A big N as one of production's tables prints it. `ours` is None for a table that was not compared."""

    table: str
    population: str
    arm: str
    text: str
    ours: float | None = None


def sizes_compared(check: Check) -> Iterator[StatedSize]:
    description = check.table and check.table.description
    for reading in check.readings if description else ():
        ours = reading.ours
        if description and not ours.line and ours.population == description.population and reading.text:
            yield StatedSize(check.output, description.population_label, ours.arm, reading.text, ours.value)


def sizes_stated(printed: PrintedTable, tables: Iterable[Table]) -> Iterator[StatedSize]:
    """Those of a table that we do not have, if it names one of our populations."""
    labels = {population_key(each.population_label): each.population_label for t in tables if (each := t.description)}
    named = (labels.get(population_key(text)) for text in (*printed.page_header, *printed.titles))
    if population := next(filter(None, named), None):
        for heading in {text for panel in printed.panels for each in panel.columns for text in each.headings[:1]}:
            if size := BIG_N.search(narrow(heading)):
                arm = without_terms(tidy(BIG_N.sub(" ", narrow(heading))))[0]
                yield StatedSize(printed.name, population, arm, size[1].replace(",", ""))


def unequal_sizes(sizes: Sequence[StatedSize]) -> list[str]:
    """A sentence for each arm whose N varies. Where ours varies too, as in a table of women, it may."""
    by_arm: dict[tuple[str, str], list[StatedSize]] = defaultdict(list)
    for size in sizes:
        by_arm[size.population, key(size.arm)].append(size)
    sentences = []
    for own in by_arm.values():
        whole = max((size.ours for size in own if size.ours is not None), default=None)
        tables: dict[str, dict[str, None]] = defaultdict(dict)
        for size in (size for size in own if size.ours in (None, whole)):
            tables[size.text][size.table] = None
        if len(tables) > 1:
            listed = "; ".join(f"N={text} in {first_few(list(names), 5)}" for text, names in tables.items())
            sentences.append(f"{own[0].population}, {own[0].arm} has more than one N in production: {listed}.")
    return sorted(sentences)
