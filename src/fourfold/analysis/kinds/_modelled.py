"""What the endpoints that are a number share: every comparison is a function of their subjects' records."""

import inspect
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, ClassVar, Self

import numpy as np
from pydantic import model_validator

from fourfold import stats
from fourfold.analysis._compare import Compare, MarginCompare
from fourfold.analysis._estimates import INTERVAL, CellEstimates
from fourfold.analysis._fits import Fitter, ModelFit
from fourfold.analysis._lines import Address
from fourfold.analysis._methods import catalogue_entry, choose_method, find_method, takes_terms, used
from fourfold.analysis._model_data import ModelData, Values
from fourfold.analysis._records import Bools, Categories, Records
from fourfold.analysis._sheet import Sheet
from fourfold.analysis.kinds._kind import Sample
from fourfold.results import MEASURES, ComparisonUsed, EndpointUsed, Form, Measure, MethodUsed
from fourfold.study import ContinuousEndpoint, EventEndpoint, Located, Word

ONE_RECORD = "Narrow `where` to one record a subject, name the visit in `by`, or choose one record with `take`."
ESTIMATED = (*INTERVAL, "se")
_OPPOSITE = {"lower": "upper", "upper": "lower"}
TESTED = ("statistic", "df", "p_value")


class SubjectsCompare(MarginCompare):
    """`test` is a rank test of the pair alone, or else the comparison's own method, for the p-value of its model."""

    rank_tests: ClassVar[str]  # the catalogue's function

    test: Word | None = None

    @classmethod
    def find_test(cls, keys: Mapping[str, Any], name: str) -> stats.Method:
        own, methods = choose_method(keys, keys["method"]), dict(catalogue_entry(cls.rank_tests).methods)
        methods |= {own.name: own} if own.test else {}
        methods = {key: each for key, each in methods.items() if "strata" not in each.options}
        if name not in methods:
            raise ValueError(f"'{name}' is not a test of this comparison. Choose one of: {', '.join(methods)}")
        return methods[name]

    @model_validator(mode="after")
    def _has_its_options(self) -> Self:
        parameters = inspect.signature(self.entry.compute).parameters
        for key in self.entry.options.intersection(self.option_keys):
            if parameters[key].default is inspect.Parameter.empty and getattr(self, key) is None:
                raise ValueError(f"the method '{self.method}' of {self.measure} needs `{key}`. Add it")
        return self

    @property
    def test_options(self) -> Mapping[str, Any]:
        return {}


@dataclass(frozen=True, eq=False)
class FittedCells:
    """Fits that are ready to be printed. `part` and `at` say which element of each, as for `ModelFit.figures`.

    `offered` are the statistics that a pattern may name. Figures `on_logs` are printed as their antilogarithms, and
    others may be printed as `taken_from` a number, as an incidence is from 1.
    """

    fitter: Fitter
    fits: Sequence[ModelFit]
    offered: Sequence[str]
    measure: Measure | None = None
    decimals: int = 0
    part: str | None = None
    at: Mapping[str, Any] = field(default_factory=dict)
    on_logs: bool = False
    taken_from: float | None = None

    def read(self, addresses: Sequence[Address], names: Sequence[str]) -> CellEstimates:
        """These fields of each fit. No cell is filled."""
        fields = [name if self.taken_from is None else _OPPOSITE.get(name, name) for name in names]
        found = self.fitter.read(addresses, self.fits, fields, self.part, **self.at)
        values = {name: found.values[each] for name, each in zip(names, fields, strict=True)}
        for name in values.keys() & set(INTERVAL):
            if self.on_logs:
                values[name] = np.exp(values[name])
            elif self.taken_from is not None:
                values[name] = self.taken_from - values[name]
        return replace(found, values=values, decimals=self.decimals)

    def put(self, addresses: Sequence[Address], form: Form) -> CellEstimates:
        """Only what the form shows is read, so that no reason is given for an NE that is not printed."""
        shown = {name: "std_error" if name == "se" else name for name in form.statistics if name in self.offered}
        found, scale = self.read(addresses, list(shown.values())), 1
        about: dict[str, Any] = {"method": used(found.method).key, "measure": self.measure, "decimals": self.decimals}
        if self.measure and shown.keys() & set(ESTIMATED):
            about["level"], scale = found.sheet.level, 100 if self.measure.scale == "percent" else 1
        for index, address in enumerate(addresses):
            values = {
                name: (scale if name in ESTIMATED else 1) * found.values[each][index] for name, each in shown.items()
            }
            found.sheet.put(address, form, dict.fromkeys(self.offered, np.nan) | values, **about)
        return found


@dataclass(eq=False, kw_only=True)
class ModelSample(Sample):
    """A sample that is compared only by methods that take its subjects' records.

    `records` are those with an outcome, and `roles` has the outcome's values for each. `methods` notes what ran.
    """

    sheet: Sheet
    subjects: Records
    used: EndpointUsed
    records: Records
    roles: Mapping[str, Values]
    decimals: int
    methods: dict[MethodUsed, None] = field(default_factory=dict)
    _fitted: dict[Hashable, FittedCells] = field(default_factory=dict)

    def fitter(self, method: stats.Method, place: Located) -> Fitter:
        self.methods[used(method)] = None
        return Fitter(self.sheet, method, place)

    def data(self, compare: Compare | None = None, method: stats.Method | None = None) -> ModelData:
        """With those of the comparison's terms that the method takes."""
        data = ModelData.of(self.records, self.roles, compare)
        return replace(data, terms=tuple(term for term in data.terms if method and takes_terms(method, term.role)))

    def of_subset(self, subset: Bools) -> Bools:
        """A mask of the subjects, as a mask of their records."""
        return subset[self.subjects.position_of(self.records)]

    def compared(self, compare: Compare, subset: Bools, **more: Any) -> FittedCells:
        """The comparison of each of `sheet.pairs`. `more` are options. It is fitted once, however many rows show it."""
        key = (repr(compare), subset.tobytes(), *more.items())
        if key not in self._fitted:
            self._fitted[key] = self.fit_pairs(compare, subset, **more)
        return self._fitted[key]

    def fit_pairs(self, compare: Compare, subset: Bools, **more: Any) -> FittedCells:
        fitter = self.fitter(compare.entry, compare.method)
        fits = fitter.pairs(self.data(compare, compare.entry)[self.of_subset(subset)], **compare.options, **more)
        return self.cells(compare, fitter, fits)

    def cells(self, compare: Compare, fitter: Fitter, fits: Sequence[ModelFit]) -> FittedCells:
        offered = (*ESTIMATED, *TESTED) if compare.entry.test else ESTIMATED
        return FittedCells(fitter, fits, offered, MEASURES[compare.measure], self.decimals)

    def ranked(self, compare: Compare, subset: Bools) -> FittedCells:
        """The rank test of each pair, on its two arms alone."""
        test = compare.test_entry
        assert test is not None
        assert isinstance(compare, SubjectsCompare)
        fitter, data = self.fitter(test, compare.method), self.data(compare, test)[self.of_subset(subset)]
        return FittedCells(
            fitter, [fitter.fit(data, pair, **compare.test_options) for pair in self.sheet.pairs], TESTED
        )

    def estimates(
        self,
        compare: Compare,
        addresses: Sequence[Address],
        subsets: Sequence[Bools],
        fields: Sequence[str] = INTERVAL,
        **more: Any,
    ) -> CellEstimates:
        return self._by_line(partial(self.compared, compare, **more), addresses, subsets).read(addresses, fields)

    def put_test(
        self, compare: Compare, addresses: Sequence[Address], subsets: Sequence[Bools], intervals: CellEstimates
    ) -> None:
        tested = partial(self.compared if compare.test_entry is compare.entry else self.ranked, compare)
        test = self._by_line(tested, addresses, subsets).read(addresses, ["p_value"])
        self.contrast(compare).put_p_values(test, intervals)

    def put_interaction(
        self, compare: Compare, method: Located, addresses: Sequence[Address], subgroups: Categories, label: str
    ) -> None:
        """The model holds the pair's two arms, with the comparison's terms."""
        assert compare.interaction_function is not None
        test = find_method(compare.interaction_function, method)
        data = self.data(compare, test).with_roles(**self.on_the_scale_of(compare))
        data = data.with_subgroup(label, subgroups.labels, subgroups.codes[self.subjects.position_of(self.records)])
        fitter = self.fitter(test, method)
        options = {key: x for key, x in compare.options.items() if key in test.options}
        fitter.read(addresses, [fitter.fit(data, pair, **options) for pair in self.sheet.pairs], ["p_value"]).put_p()

    def on_the_scale_of(self, compare: Compare) -> Mapping[str, Values]:
        """The `roles`, as a model of this comparison takes them."""
        return self.roles

    def describe(self, compare: Compare) -> ComparisonUsed:
        described = self.contrast(compare).describe()
        more = compare.test_options if isinstance(compare, SubjectsCompare) else {}
        return described.model_copy(update={"options": {**described.options, **more}})

    def _by_line(
        self, fitted: Callable[[Bools], FittedCells], addresses: Sequence[Address], subsets: Sequence[Bools]
    ) -> FittedCells:
        """A line that is not asked for is fitted to nobody, which takes no time."""
        lines = self.sheet.lines_of(addresses)
        each = [fitted(subset & self.sheet.is_asked_for(line)) for line, subset in zip(lines, subsets, strict=True)]
        return replace(each[0], fits=[fit for cells in each for fit in cells.fits])


def analysed_subjects(
    subjects: Records, records: Records, name: str, spec: ContinuousEndpoint | EventEndpoint, rule: object
) -> tuple[Records, EndpointUsed]:
    """Those of the population's `subjects` who have any of these records, and how many have none."""
    rule, has_outcome = rule or spec.missing, records.position_of(subjects) >= 0
    if rule not in ("exclude", "error"):
        raise spec.data.error(f"'{name}' is not a yes-or-no endpoint. Its `missing` can only be exclude or error.")
    if rule == "error":
        fix = "Correct the data, or set `missing` to exclude."
        subjects.require(has_outcome, spec.data, f"the outcome of '{name}' is missing", fix)
    lacking = np.unique(subjects.subjects[~has_outcome]).size
    return subjects[has_outcome], EndpointUsed(name=name, label=spec.label, missing=rule, missing_subjects=lacking)
