"""Coded terms as a tree, such as classes and their preferred terms: counted, sorted, and pruned by a threshold."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import Field, ValidationInfo, model_validator

from fourfold._errors import warn
from fourfold.analysis._columns import blocks, find_column
from fourfold.analysis._lines import Line
from fourfold.analysis._records import Bools, Categories, Floats, Records
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._traps import repeats_under_term
from fourfold.analysis.outputs._subject_rows import Counted, count_rows, ranked
from fourfold.results import PART
from fourfold.study import (
    ByVariable,
    Categorical,
    Located,
    Name,
    Spec,
    Text,
    Word,
    one_or_more,
    reading,
    require_control,
)

UNCODED = "Uncoded"
ANY_EVENT = "Subjects with any event"
_NOISE = 1e-10  # a percentage that exactly reaches a threshold counts

Sort = Literal["frequency", "difference", "alphabetical", "levels"]
TermsKey = Annotated[dict[Categorical, Text], Field(min_length=1, max_length=6), ByVariable]
Percent = Annotated[float, Field(ge=0, le=100)]


class TermKeys(Spec):
    """How terms are ordered and chosen. `sort` has a rule for each level, and the last serves any further level.

    `any_row` is the first row, of all terms together. The outer terms named in `uncounted` are only headings.
    """

    terms: TermsKey | None = None
    sort: Annotated[tuple[Sort, ...], one_or_more(Sort), Field(min_length=1)] = ("frequency",)
    sort_by: Word | None = None
    ignore_case: bool = False
    any_row: bool = True
    uncounted: Annotated[tuple[Name, ...], one_or_more(str)] = ()
    min_percent: Percent | None = None
    min_difference: Percent | None = None

    @model_validator(mode="after")
    def _sorts_its_terms(self, info: ValidationInfo) -> Self:
        if len(self.sort) > max(len(self.terms or ()), 1):
            raise ValueError(f"`sort` has {len(self.sort)} rules, for {len(self.terms or ())} levels of `terms`")
        for name in self.uncounted:
            if name not in list(self.terms or ())[:-1]:
                reading(info).problems.append((name, f"{name} is not an outer level of `terms`. Remove it here"))
        if "difference" in self.sort or self.min_difference is not None:
            try:
                require_control(info)
            except ValueError as error:
                reading(info).refuse("sort" if "difference" in self.sort else "min_difference", str(error))
        return self


class TermLevel(NamedTuple):
    """One level of the tree. Its categories are whole paths, and `parents` has each one's place in the level above."""

    variable: Located
    categories: Categories
    parents: list[int]
    counted: Counted


class Term(NamedTuple):
    """A row of the table: category `position` of the tree's level `depth`, under the row `parent`."""

    depth: int
    position: int
    line: Line
    parent: "Term | None"
    is_counted: bool


@dataclass
class TermTree:
    """The coded terms of some records, level by level. `sizes` are each column's denominator for a percentage."""

    sheet: Sheet
    keys: TermKeys
    records: Records
    sizes: Floats

    def __post_init__(self) -> None:
        for grouping in (name for name in self.sheet.group if name in self.sheet.across):
            warn(
                f"each level of {grouping} lists its own terms, so a term that it lacks, or has below a threshold, is "
                f"blank in its columns. To count it everywhere, name {grouping} in `across` and not in `by`."
            )
        self.levels: list[TermLevel] = []
        above = np.zeros(len(self.records), dtype=np.intp)
        for name in self.keys.terms or ():
            own = self.records.categories(name).found().with_missing(name, UNCODED)
            paths, above = np.unique(above * len(own.labels) + own.codes, return_inverse=True)
            parents, terms = np.divmod(paths, max(len(own.labels), 1))
            categories = Categories(above, *(tuple(each[i] for i in terms) for each in (own.labels, own.values)))
            self.levels.append(TermLevel(name, categories, parents.tolist(), count_rows(self.records, categories)))
        self._candidates = np.ones(len(self.levels[-1].parents), dtype=bool)

    def innermost_records(self) -> Iterator[Records]:
        """The records of each innermost term."""
        codes = self.levels[-1].categories.codes
        return (self.records[codes == position] for position in range(self._candidates.size))

    def keep_reaching(self, values: Sequence[float], least: float) -> None:
        """Set a further threshold. `values` has a number for each innermost term."""
        self._candidates &= np.array(values) >= least - _NOISE

    @cached_property
    def repeated(self) -> dict[Located, Records]:
        """Each inner term, such as a severity, that counts some subjects more than once, with those subjects."""
        found = {}
        for name, paths, parents, counted in self.levels[1:]:
            if (again := repeats_under_term(counted.each, name, paths, parents, counted.row)) is not None:
                found[name] = counted.each[again]
        return found

    def terms(self) -> Iterator[Term]:
        """The rows in their printed order. Each one's line is made as it is reached, so others can go between."""
        kept = self._kept()
        children: list[dict[int, list[int]]] = [defaultdict(list) for _ in self.levels]
        for depth, level in enumerate(self.levels):
            for position in self._order(depth):
                if kept[depth][position]:
                    children[depth][level.parents[position]].append(position)

        def below(parent: Term | None, depth: int) -> Iterator[Term]:
            name, categories, _, _ = self.levels[depth]
            for position in children[depth][parent.position if parent else 0]:
                label, value = categories.labels[position], categories.values[position]
                line = self.sheet.line(label, parent.line if parent else None, variable=name, value=value)
                yield (term := Term(depth, position, line, parent, name not in self.keys.uncounted))
                if depth + 1 < len(self.levels):
                    yield from below(term, depth + 1)

        return below(None, 0)

    def settings(self) -> dict[str, Any]:
        """The fields of `Settings` that say how the rows were ordered and chosen."""
        keys, columns, depths = self.keys, self.sheet.columns, range(len(self.levels))
        applied = [self._rule(depth) for depth in depths]
        # The groups of a repeated table share one footnote, so each gives the rule that was asked for.
        rules = [self._asked_rule(depth) for depth in depths] if self.sheet.group else applied
        is_plain = len(set(rules)) == 1 and rules[0] != "levels"
        first, second = self._sorting_pair if "difference" in rules else (None, None)
        has_other_stub = getattr(keys, "stub", ()) or any(step.level.variable == PART for step in self.sheet.above)
        given = {
            "sorts": None
            if is_plain
            else [list(each) for each in zip((keys.terms or {}).values(), rules, strict=True)],
            "sort_by": columns[self._sorting_columns[0]].name if keys.sort_by else None,
            "sort_versus": columns[second].name if second is not None and self.sheet.column_keys.pairs else None,
            "some_alphabetical": rules != applied or None,
            "columns_are_split": bool(columns[0].splits and keys.min_percent) or None,
            "ignore_case": keys.ignore_case or None,
            "min_difference": keys.min_difference,
            "no_first_row": not keys.any_row or None,
            "no_class_rows": (bool(keys.uncounted) and len(set(keys.uncounted)) == len(self.levels) - 1) or None,
            "term_levels": len(self.levels) if has_other_stub else None,
        }
        more = {name: value for name, value in given.items() if value is not None}
        arm = None if first is None else columns[first].name
        by = tuple(heading for name, heading in (keys.terms or {}).items() if name in self.repeated)
        sort = rules[0] if is_plain else None
        return {"sort": sort, "sort_arm": arm, "min_percent": keys.min_percent, "by": by, "more": more}

    def _kept(self) -> list[Bools]:
        """An innermost term stays if it reaches the thresholds, and any other if one of its own terms stays."""
        percent = 100 * self.levels[-1].counted.subjects / np.maximum(self.sizes, 1)
        kept = [self._candidates & (percent.max(axis=1, initial=0) >= (self.keys.min_percent or 0) - _NOISE)]
        if self.keys.min_difference is not None:
            first, second = map(list, zip(*self.sheet.pairs, strict=True))
            kept[0] &= (percent[:, first] - percent[:, second]).max(axis=1) >= self.keys.min_difference - _NOISE
        for outer, inner in zip(self.levels[-2::-1], self.levels[:0:-1], strict=True):
            kept.insert(0, np.bincount(inner.parents, kept[0], len(outer.parents)) > 0)
        return kept

    def _asked_rule(self, depth: int) -> Sort:
        return self.keys.sort[min(depth, len(self.keys.sort) - 1)]

    def _rule(self, depth: int) -> Sort:
        """The rule that sorts a level. `difference` becomes alphabetical where one of its two arms has no subject."""
        rule = self._asked_rule(depth)
        if rule == "difference" and self.sizes.any() and not self.sizes[list(self._sorting_pair)].all():
            return "alphabetical"
        return rule

    @property
    def _sorting_columns(self) -> Sequence[int]:
        if self.keys.sort_by is None:
            return self.sheet.arms
        sheet = self.sheet
        return [find_column(sheet.study, sheet.columns, block, self.keys.sort_by) for block in blocks(sheet.columns)]

    @property
    def _sorting_pair(self) -> tuple[int, int]:
        """The last pair, or the last whose first column is `sort_by`."""
        name = self.keys.sort_by
        pairs = [pair for pair in self.sheet.pairs if name is None or pair[0] in self._sorting_columns]
        if name and not pairs:
            raise name.error(f"'{name}' is compared with no other column, so it has no difference to sort by.")
        return pairs[-1]

    def _order(self, depth: int) -> list[int]:
        level, rule = self.levels[depth], self._rule(depth)
        x, n = level.counted.subjects, self.sizes
        if rule == "difference":  # times n₁n₂, so that equal differences tie exactly
            first, second = self._sorting_pair
            weights = x[:, first] * n[second] - x[:, second] * n[first]
        elif rule == "levels":
            weights = -np.arange(len(x), dtype=float)
        else:
            frequencies = x[:, list(self._sorting_columns)].sum(axis=1)
            weights = frequencies if rule == "frequency" else np.zeros_like(frequencies)
        return ranked(level.categories.labels, weights, last=UNCODED, ignore_case=self.keys.ignore_case)
