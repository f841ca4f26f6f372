"""A table's columns as sets of subjects, and the pairs of them that are compared."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from fourfold._errors import did_you_mean
from fourfold.analysis._lines import ArmColumn, Step
from fourfold.analysis._records import Floats
from fourfold.results import ARM, SPANNER, TOTAL, Level
from fourfold.study import ColumnGroup, Definitions, Located, Pooled

Pair = tuple[int, int]  # positions of a column and of the one that it is compared with


@dataclass(frozen=True)
class ColumnKeys:
    """What an output says of its columns. By default they are the study's arms, each compared with its control."""

    columns: Sequence[Pooled | ColumnGroup] | None = None
    total: bool = False
    control: Located | None = None
    pairs: Sequence[tuple[Located, Located]] = ()


def arm_columns(study: Definitions, keys: ColumnKeys) -> tuple[ArmColumn, ...]:
    """The columns that an output's keys ask for. `total` adds one for each population, over its other columns' arms."""
    values, ranks = list(study.arms), count()

    def step(role: str, value: str, label: str) -> Step:
        return Step(Level(role, str(value), str(label)), (next(ranks), ""))

    def walk(
        given: Sequence[Pooled | ColumnGroup] | None, above: tuple[Step, ...], population: str | None, *, total: bool
    ) -> list[ArmColumn]:
        columns = []
        for each in given or list(_every_arm(study)):
            if isinstance(each, ColumnGroup):
                spanner = step(SPANNER, each.population or each.label, each.label)
                own_total = keys.total and each.population is not None
                columns += walk(each.columns, (*above, spanner), each.population or population, total=own_total)
            else:
                value = values[each.arms[0]] if len(each.arms) == 1 else each.label
                columns.append(ArmColumn((*above, step(ARM, value, each.label)), frozenset(each.arms), population))
        arms = frozenset(arm for column in columns if column.population == population for arm in column.arms)
        if total and arms:
            columns.append(ArmColumn((*above, step(ARM, TOTAL, TOTAL)), arms, population))
        return columns

    return tuple(walk(keys.columns, (), None, total=keys.total))


def _every_arm(study: Definitions) -> Iterator[Pooled]:
    for position, (value, label) in enumerate(study.arms.items()):
        yield Pooled(Located.at(label, value.place, value.line), (position,))


def split_columns(columns: Sequence[ArmColumn], levels: Sequence[Step]) -> tuple[ArmColumn, ...]:
    """Each column once for each level of a variable that runs across."""
    return tuple(replace(column, splits=(*column.splits, level)) for column in columns for level in levels)


def blocks(columns: Sequence[ArmColumn]) -> list[list[int]]:
    """The positions of the columns that can be compared with each other: those of one population and one level."""
    found = defaultdict(list)
    for position, column in enumerate(columns):
        found[column.population, column.splits].append(position)
    return list(found.values())


def distinct_arms(columns: Sequence[ArmColumn]) -> list[int]:
    """The positions of the columns that hold each arm once: single arms, unless pooled ones cover more.

    Of Placebo, Low, High and All active, they are the first three. Of Placebo, High and All active, they are Placebo
    and All active, since only that holds Low.
    """

    def choose(block: list[int], sign: int) -> tuple[int, list[int]]:
        chosen: list[int] = []
        covered: set[int] = set()
        for position in sorted(block, key=lambda position: sign * len(columns[position].arms)):
            if covered.isdisjoint(columns[position].arms):
                chosen.append(position)
                covered |= columns[position].arms
        return len(covered), chosen

    best = (max(choose(block, 1), choose(block, -1), key=lambda choice: choice[0])[1] for block in blocks(columns))
    return sorted(position for chosen in best for position in chosen)


def in_all_arms(columns: Sequence[ArmColumn], subjects: Floats) -> Floats:
    """Each stratum's subjects in all the arms, for weights by size.

    `subjects` and the result are arrays of lines × columns × strata. With arms of 10, 12 and 9 in a stratum, each of
    the three columns gets 31 there. So does Total, which is not added in.
    """
    arms, sizes = set(distinct_arms(columns)), np.zeros_like(subjects)
    for block in blocks(columns):
        sizes[:, block] = subjects[:, [position for position in block if position in arms]].sum(axis=1, keepdims=True)
    return sizes


def find_column(study: Definitions, columns: Sequence[ArmColumn], among: Sequence[int], name: Located) -> int:
    """The column that has this heading, or that holds just the arm with this value or label."""
    arms = [index for index, names in enumerate(study.arms.items()) if name in names]
    named = [position for position in among if columns[position].name == name]
    if len({columns[position].arms for position in named}) > 1:
        raise name.error(
            f"several columns are headed '{name}'. Name the arm, or give the columns headings that differ."
        )
    named += [position for position in among if arms and columns[position].arms == {arms[0]}]
    if not named:
        headings = [columns[position].name for position in among]
        hint = did_you_mean(name, headings) or f" They are {', '.join(headings)}."
        raise name.error(f"'{name}' is not one of the output's columns.{hint}")
    return named[0]


def compared_pairs(study: Definitions, columns: Sequence[ArmColumn], keys: ColumnKeys) -> list[tuple[Pair, Located]]:
    """Each pair, with the place that asks for it. By default, every column that lacks the control's arms faces it."""
    pairs = []
    for block in blocks(columns):
        for names in keys.pairs:
            first, second = (find_column(study, columns, block, name) for name in names)
            pairs.append(((first, second), names[0]))
        if not keys.pairs and (name := keys.control or study.control):
            control = find_column(study, columns, block, name)
            others = [position for position in block if columns[position].arms.isdisjoint(columns[control].arms)]
            if not others:
                raise name.error("no column can be compared with the control. Add one to the output's `columns`.")
            pairs += [((position, control), name) for position in others]
    return pairs
