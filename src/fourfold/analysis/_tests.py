"""The `test` key of a descriptive table: one p-value for all the arms, or one for each pair."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Annotated, Any, Literal, NamedTuple, Self

import numpy as np
from pydantic import ValidationInfo, model_validator

from fourfold import stats
from fourfold._errors import InputError, did_you_mean
from fourfold.analysis._columns import blocks
from fourfold.analysis._compare import StrataKey
from fourfold.analysis._lines import Address, Beside, Line, Step
from fourfold.analysis._methods import catalogue_entry, model_function, used
from fourfold.analysis._records import Floats, Records
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._tally import Strata
from fourfold.results import Calculation, Level, TestUsed, form_of, path_text
from fourfold.study import Located, Spec, Word, one_or_more, require_control, short_for

_P_VALUE = form_of("{p_value}")
_OF_VALUES, _OF_TABLES, _OF_STRATA, _OF_TREND = "location_test", "table_test", "common_table_test", "trend_test"


def require_counted_once(subjects: Records, place: Located, since: str, fix: str) -> None:
    """Stop where a test of all the arms would count a subject twice."""
    is_alone = np.bincount(subjects.subjects)[subjects.subjects] == 1
    subjects.require(is_alone, place, f"the arms cannot be tested, since {since}", fix)


def require_separate_arms(sheet: Sheet, columns: Sequence[int], place: Located) -> None:
    """Stop where two of the columns that a test compares share a subject, as in a crossover."""
    subjects = sheet.population[np.isin(sheet.population.column, columns)]
    require_counted_once(subjects, place, "two hold the results", "A test needs arms with different subjects.")


class GroupTest(Spec):
    """A test of whether arms differ. `scores` are the arms' doses for a trend, or else `rank` or `modridit`."""

    method: Word
    strata: StrataKey = ()
    scores: tuple[float, ...] | Literal["rank", "modridit"] = ()
    pairs: bool = False

    @model_validator(mode="after")
    def _is_a_test(self, info: ValidationInfo) -> Self:
        entry = self.entry
        if self.strata and entry.function != _OF_STRATA and "strata" not in entry.options:
            raise ValueError(
                f"'{self.method}' takes no strata. Those that do are general, row-mean, correlation and van-elteren"
            )
        if entry.function == _OF_TREND and not (self.scores and isinstance(self.scores, tuple)):
            raise ValueError("a test of trend needs `scores`: a number for each arm, such as its dose")
        if self.scores and entry.function != _OF_TREND and self._score_option not in entry.options:
            raise ValueError(f"'{self.method}' does not use these `scores`. Remove the key")
        if self.pairs:
            require_control(info)
        return self

    @property
    def _score_option(self) -> str:
        return "scores" if isinstance(self.scores, str) else "row_scores"

    @property
    def entry(self) -> stats.Method:
        functions = (_OF_TABLES, _OF_STRATA, _OF_TREND, _OF_VALUES)
        methods = {name: method for each in functions for name, method in catalogue_entry(each).methods.items()}
        if self.method not in methods:
            hint = did_you_mean(self.method, methods)
            raise ValueError(f"'{self.method}' is not a test.{hint} Choose one of: {', '.join(methods)}")
        return methods[self.method]

    @property
    def of_values(self) -> bool:
        """Whether it tests a continuous variable, and not counts."""
        return self.entry.function == _OF_VALUES

    @property
    def is_of_trend(self) -> bool:
        return self.entry.function == _OF_TREND or "row_scores" in self.entry.options

    def describe(
        self, sheet: Sheet, of: Literal["continuous", "categorical", "rows"], only: Iterable[str] = ()
    ) -> TestUsed:
        strata = tuple(map(sheet.study.label_of, self.strata))
        arms = {sheet.columns[position].name: len(sheet.columns[position].arms) for position in sheet.arms}
        return TestUsed(
            of=of,
            method=used(self.entry),
            strata=strata,
            in_pairs=self.pairs,
            scores=self.scores,
            only=tuple(dict.fromkeys(only)),
            columns=tuple(arms) if max(arms.values()) > 1 and not self.pairs else (),
        )

    def put_counts(
        self,
        sheet: Sheet,
        line: Line,
        subjects: Records,
        counts: Floats,
        labels: Sequence[str],
        scores: Sequence[float] = (),
        **where: Any,
    ) -> None:
        """Test the `counts` of these `subjects`, an array of categories × columns × strata.

        `scores` are the categories' values, if they are numbers.
        """
        for tested in self._tested(sheet, line, subjects, **where):
            table = np.stack([counts[:, columns].sum(axis=1) for columns in tested.arms], axis=1)
            by_arm = dict(zip(tested.names, table.sum(axis=2).T.tolist(), strict=True))
            sheet.book.calculations.append(
                Calculation(**tested.address.place, method=used(self.entry).key, counts=by_arm, strata=tuple(labels))
            )
            self._put(sheet, tested.address, *self._test_table(table.transpose(2, 1, 0), scores))

    def put_values(self, sheet: Sheet, line: Line, records: Records, values: Floats) -> None:
        """Test a continuous variable. `values` has one for each record, and none is missing."""
        import pandas as pd

        stratum = Strata.of(records, self.strata).of_records(records)
        for tested in self._tested(sheet, line, records, sinks=True):
            arm = np.full(records.width, -1)
            for position, columns in enumerate(tested.arms):
                arm[columns] = position
            frame = pd.DataFrame({"value": values, "arm": arm[records.column], "stratum": stratum}).query("arm >= 0")
            if frame["arm"].nunique() < 2:
                self._put(sheet, tested.address, np.nan, "A test needs two arms with values.")
                continue
            strata = {"strata": ["stratum"]} if self.strata else {}
            result = self._call(frame, outcome="value", arm="arm", **strata)
            self._put(sheet, tested.address, result.p_value, result.reason)

    def _tested(self, sheet: Sheet, line: Line, counted: Records, *, sinks: bool = False) -> Iterator["_Tested"]:
        """Each pair, or else the arms of each population. There an arm's columns are taken together."""
        columns = sheet.columns
        if sinks:  # the test of a whole variable has a line of its own, which is printed with the variable's first
            own = Step(Level("test", str(self.method), f"{self.entry.label.removesuffix(' test')} test"), (-1, ""))
            line = Line((*line.steps, own), line.population)
        if self.pairs:
            for first, second in sheet.pairs:
                beside = Beside("p-value", f"{columns[first].label} vs {columns[second].name}", sinks)
                names = [columns[first].name, columns[second].name]
                yield _Tested(Address(line, columns[first], columns[second], beside), names, [[first], [second]])
            return
        populations = dict.fromkeys(columns[block[0]].population for block in blocks(columns))
        if len(populations) > 1:
            raise self.method.error("a test of all arms needs one population. Test in `pairs`, or make two outputs.")
        arms: dict[str, list[int]] = {}
        for position in sheet.arms:
            arms.setdefault(path_text(step.level for step in columns[position].steps), []).append(position)
        require_separate_arms(sheet, [each[0] for each in arms.values()], self.method)
        if levels := " and ".join(step.level.variable for step in columns[0].splits if not step.narrows):
            fix = f"One test would count them several times. Put {levels} in `by` too, or test in `pairs`."
            since = f"several columns of {levels} hold the results"
            require_counted_once(counted[np.isin(counted.column, sheet.arms)], self.method, since, fix)
        yield _Tested(Address(line, None, beside=Beside("", "p-value", sinks)), list(arms), list(arms.values()))

    def _test_table(self, table: Floats, scores: Sequence[float]) -> tuple[float, str | None]:
        """`table` is strata × arms × categories. Arms and categories that nobody is in are left out."""
        function, doses = self.entry.function, self.scores if isinstance(self.scores, tuple) else ()
        if doses and len(doses) != table.shape[1]:
            raise self.method.error(f"`scores` has {len(doses)} numbers, for {table.shape[1]} arms. Give one for each.")
        if function == _OF_TREND and table.shape[2] != 2:
            raise self.method.error(f"a test of trend needs two categories, not {table.shape[2]}. Use `correlation`.")
        arms, categories = table.sum(axis=(0, 2)) > 0, table.sum(axis=(0, 1)) > 0
        if arms.sum() < 2 or categories.sum() < 2:
            return np.nan, "A test needs subjects in two arms and in two categories."
        positions = np.arange(1.0, table.shape[2] + 1)
        options: dict[str, Any] = {
            "row_scores": np.array(doses or range(1, arms.size + 1), dtype=float)[arms],
            "column_scores": (np.array(scores) if len(scores) else positions)[categories],
        }
        table = table[:, arms][:, :, categories]
        if function == _OF_TREND:
            result = self._call(table[0, :, 0], table[0].sum(axis=1), scores=options["row_scores"])
        elif function == _OF_STRATA:
            options = {"scores": self.scores} if isinstance(self.scores, str) else options
            result = self._call(table, **{name: each for name, each in options.items() if name in self.entry.options})
        else:
            result = self._call(table[0])
        return result.p_value, result.reason

    def _call(self, *arguments: Any, **options: Any) -> Any:
        try:
            return model_function(self.entry.function)(*arguments, method=str(self.method), **options)
        except InputError as error:
            raise self.method.error(error) from None

    def _put(self, sheet: Sheet, address: Address, p: float, reason: str | None) -> None:
        sheet.put(address, _P_VALUE, {"p_value": p}, method=used(self.entry).key)
        if reason and np.isnan(p):
            sheet.explain(address, reason)


class _Tested(NamedTuple):
    """One p-value's cell, and the arms that it compares: each one's name, and the positions of its columns."""

    address: Address
    names: list[str]
    arms: list[list[int]]


TestKey = Annotated[GroupTest, short_for("method", GroupTest)]
TestsKey = Annotated[tuple[TestKey, ...], one_or_more(TestKey)]
