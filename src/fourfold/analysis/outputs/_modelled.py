"""What the tables of continuous and time-to-event endpoints share: `show`, the comparison, and a test."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Annotated, Any, ClassVar, Self

from pydantic import ValidationInfo, model_validator

from fourfold._errors import did_you_mean
from fourfold.analysis._columns import blocks
from fourfold.analysis._compare import Compare, StrataKey
from fourfold.analysis._comparison_rows import put_comparisons
from fourfold.analysis._estimates import LIMITS
from fourfold.analysis._lines import Line
from fourfold.analysis._methods import find_method, takes_terms
from fourfold.analysis._model_data import ModelData
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._tests import require_separate_arms
from fourfold.analysis.kinds._modelled import TESTED, FittedCells, ModelSample, SubjectsCompare
from fourfold.analysis.kinds._time_to_event import Powers, power_options, require_powers
from fourfold.analysis.outputs._base import EndpointOutput
from fourfold.analysis.outputs._figure import FigureKeys
from fourfold.analysis.outputs._topics import (
    TopicCells,
    Topics,
    about,
    by_control,
    in_pairs,
    only,
    pair_addresses,
    put_topics,
    under_last_arms,
)
from fourfold.results import Form, Settings
from fourfold.study import (
    Definitions,
    Located,
    Need,
    Spec,
    TopicRow,
    TopicRows,
    Word,
    reading,
    require_control,
    short_for,
)


class ArmsTest(Spec):
    """One test of all the arms or, with `pairs`, one of each pair alone."""

    method: Word
    strata: StrataKey = ()
    pairs: bool = False
    powers: Powers | None = None


ArmsTestKey = Annotated[ArmsTest, short_for("method", ArmsTest)]


class ModelledOutput(EndpointOutput, FigureKeys):
    """A table whose rows are those of `show`. Without it, they are the usual rows of what the other keys ask for."""

    is_varied: ClassVar[bool] = True
    rank_tests: ClassVar[str]  # the function whose method `test` names

    compare: SubjectsCompare | None = None
    test: ArmsTestKey | None = None
    show: TopicRows | None = None

    @property
    def topic_keys(self) -> dict[str, tuple[str, object]]:
        """For each topic, the key that it needs and that key's value."""
        return {
            "compare": ("`compare`", self.compare),
            "test": ("`test`", self.test),
        }

    @model_validator(mode="after")
    def _has_its_topics(self, info: ValidationInfo) -> Self:
        known = self.topic_keys
        for topic in (row.topic for row in (self.show or {}).values() if isinstance(row.topic, Located)):
            if topic not in known:
                hint = did_you_mean(topic, known) or f" They are {', '.join(known)}."
                reading(info).problems.append((topic, f"'{topic}' is not one of this type's topics.{hint}"))
            elif not known[topic][1]:
                reading(info).problems.append((topic, f"a row of '{topic}' needs {known[topic][0]}. Add it"))
        for key in ("margin", "equivalence", "show") if self.shows_comparison else ():
            if getattr(self.compare, key, None) is not None:
                raise ValueError(
                    f"`compare` has `{key}`, and so prints its own rows. Take its rows out of the output's `show`"
                )
        if self.test:
            try:
                self._check_test(self.test, info)
            except ValueError as error:
                reading(info).refuse("test", str(error))
        return self

    def _check_test(self, test: ArmsTest, info: ValidationInfo) -> None:
        method = find_method(self.rank_tests, test.method)
        require_powers(method, test.powers)
        if test.strata and not takes_terms(method, "strata"):
            raise ValueError(f"the test '{test.method}' takes no `strata`. Remove them")
        if "strata" in method.options and not test.strata:
            raise ValueError(f"the test '{test.method}' needs `strata`. Add them")
        if test.pairs:
            require_control(info)

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.needs(study.subjects, self.test.strata if self.test else ())

    @property
    def shows_comparison(self) -> bool:
        return any(row.topic == "compare" for row in (self.show or {}).values())

    @property
    def has_comparison_test(self) -> bool:
        forms = (row.form for row in (self.show or {}).values() if row.topic == "compare")
        return super().has_comparison_test or any("p_value" in getattr(form, "statistics", ()) for form in forms)

    def usual_rows(self, sample: Any) -> tuple[dict[str, TopicRow], dict[str, TopicRow]]:
        """Those before the comparison's own, and those after."""
        raise NotImplementedError

    def test_rows(self) -> dict[str, TopicRow]:
        if not self.test:
            return {}
        return {f"p-value for {'each pair' if self.test.pairs else 'all arms'}": about("test", "{p}")}

    def put_rows(self, sample: ModelSample, topics: Topics, under: Line | None = None) -> list[tuple[str, Line]]:
        """Returns each line with its topic. The comparison has its usual rows, unless `show` gives it others."""
        sheet, (before, after) = sample.sheet, (self.show, {}) if self.show else self.usual_rows(sample)
        topics = {**topics, "compare": partial(self._comparison, sample), "test": partial(self._test, sample)}
        lines = put_topics(sheet, before, topics, under)
        first = len(sheet.book.entries)
        put_comparisons(sample, () if self.shows_comparison else self.comparisons, under)
        lines += [("compare", entry.address.line) for entry in sheet.book.entries[first:]]
        return lines + put_topics(sheet, after, topics, under)

    def _comparison(self, sample: ModelSample) -> Iterator[TopicCells]:
        assert self.compare is not None
        for name, pairs in by_control(sample.sheet).items():
            yield TopicCells(partial(_put_comparison, sample, self.compare, pairs), {"versus": name})

    def _test(self, sample: ModelSample) -> Iterator[TopicCells]:
        assert self.test is not None
        sheet, method = sample.sheet, find_method(self.rank_tests, self.test.method)
        fitter, options = sample.fitter(method, self.test.method), power_options(method, self.test.powers)
        strata = self.test.strata if takes_terms(method, "strata") else ()
        data = ModelData.of(sample.records, sample.roles, Compare.model_construct(strata=strata))
        tested = sheet.pairs if self.test.pairs else arms_by_block(sheet, self.test.method)
        cells = FittedCells(fitter, [fitter.fit(data, columns, **options) for columns in tested], TESTED)
        yield from in_pairs(cells) if self.test.pairs else [under_last_arms(cells)]

    def settings(self, sample: ModelSample, lines: Iterable[tuple[str, Line]], **more: Any) -> Settings:
        """`more` gains the `topics` that were printed, so that a footnote is there only for those."""
        topics = list(dict.fromkeys(str(topic) for topic, _ in lines))
        if self.test and "test" in topics:
            method = find_method(self.rank_tests, self.test.method)
            more["test"] = {
                "label": method.label,
                "strata": list(map(sample.sheet.study.label_of, self.test.strata)),
                "pairs": self.test.pairs,
                "options": power_options(method, self.test.powers),
            }
        comparison = sample.describe(self.compare) if self.compare else None
        if comparison and self.has_comparison_test:
            comparison = comparison.model_copy(update={"test": comparison.test or comparison.method})
        return Settings(
            comparison=comparison,
            endpoints=(sample.used,),
            methods=tuple(sample.methods),
            more={"topics": topics} | {name: value for name, value in more.items() if value},
        )


def arms_by_block(sheet: Sheet, place: Located) -> list[list[int]]:
    """The columns that a test of all the arms holds: one list for each population, and each level that runs across."""
    found = [[each for each in block if each in sheet.arms] for block in blocks(sheet.columns)]
    for arms in found:
        require_separate_arms(sheet, arms, place)
    return found


def _put_comparison(sample: ModelSample, compare: SubjectsCompare, pairs: list[int], line: Line, form: Form) -> None:
    """A p-value is that of the comparison's `test`. Where that is a rank test, it cannot share a cell with the rest."""
    (everyone,), addresses = sample.everyone, pair_addresses(sample.sheet, line, pairs)
    own = only(sample.compared(compare, everyone), pairs)
    if compare.test_entry in (None, compare.entry) or not set(form.statistics) & set(TESTED):
        own.put(addresses, form)
        return
    test = only(sample.ranked(compare, everyone), pairs).put(addresses, form)
    if "p_value" in test.values:
        sample.contrast(compare).note_disagreements(own.read(addresses, LIMITS), test)
