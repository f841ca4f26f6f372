"""Comparisons of columns by their counts: the interval, the test, and where and on what scale they are printed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fourfold import stats
from fourfold.analysis._columns import in_all_arms
from fourfold.analysis._compare import BY_SIZE, Compare
from fourfold.analysis._estimates import INTERVAL, CellEstimates, estimate
from fourfold.analysis._fits import Fitter, ModelFit
from fourfold.analysis._lines import Address, Beside, Line
from fourfold.analysis._methods import EFFECTS, find_method, takes_terms, used
from fourfold.analysis._model_data import ModelData
from fourfold.analysis._records import Bools, Floats, Records
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._tally import Strata
from fourfold.results import MEASURES, ComparisonUsed, Disagreement, Measure, formats
from fourfold.study import Located


def strata_of(subjects: Records, compare: Compare | None) -> Strata:
    return Strata.of(subjects, compare.strata if compare else ())


def under_arms(sheet: Sheet, label: str | Callable[[str], str], under: Line | None = None) -> list[Address]:
    """A cell for each pair, under its first arm, on a new line for each column that arms are compared with.

    `label` makes the line's label from that column's name. A plain text gets the name only where there are several.
    """
    names = dict.fromkeys(versus.name for _, versus in sheet.paired_columns)
    labels = {
        name: label(name) if callable(label) else f"{label} vs {name}" if len(names) > 1 else label for name in names
    }
    lines = {name: sheet.statistic_line(text, under) for name, text in labels.items()}
    return [Address(lines[versus.name], arm, versus) for arm, versus in sheet.paired_columns]


def beside_arms(sheet: Sheet, lines: Sequence[Line], measure: Measure, heading: str = "") -> list[Address]:
    """A cell for each line and pair, in columns of their own. They are headed by the arm, or else by `heading`."""
    places = [
        (arm, versus, Beside(measure.heading(versus.name, sheet.level), heading))
        for arm, versus in sheet.paired_columns
    ]
    return [Address(line, *place) for line in lines for place in places]


@dataclass(frozen=True, eq=False)
class Contrast:
    """A `compare` on a sheet. `per` is the person-years of a rate difference.

    Its methods take `x` and `n` as arrays of lines × columns × strata, and an address for each line and pair.
    """

    sheet: Sheet
    compare: Compare
    per: float = 1.0

    @property
    def measure(self) -> Measure:
        """What the comparison estimates."""
        return MEASURES[self.compare.measure]

    @property
    def scale(self) -> float:
        """What takes the function's value to the printed one: 100 for a percentage, and `per` for a rate."""
        return {"percent": 100.0, "rate": self.per}.get(self.measure.scale, 1.0)

    def printed(self, value: float) -> float:
        """A margin on the printed scale, without the noise of multiplying."""
        return float(formats.denoised(self.scale * value))

    def describe(self, strata: Strata | None = None) -> ComparisonUsed:
        """The comparison as it ran, for the footnotes. `strata` names any weights that the study file lists."""
        compare, margin = self.compare, getattr(self.compare, "margin", None)
        listed = compare.options["weighting"] if compare.weighting_name == "user" else ()
        labels = strata.labels if strata else ()
        return ComparisonUsed(
            measure=compare.measure,
            method=used(compare.entry),
            strata=tuple(map(self.sheet.study.label_of, compare.strata)),
            weighting=compare.weighting_name,
            weights=tuple(zip(labels, listed, strict=True)) if len(labels) == len(listed) else (),
            gamma=compare.options.get("gamma"),
            test=used(compare.test_entry) if compare.test_entry else None,
            margin=None if margin is None else self.printed(margin),
            better=getattr(compare, "better", None),
            label=getattr(compare, "label", None),
            equivalence=tuple(map(self.printed, getattr(compare, "equivalence", None) or ())),
            effect=EFFECTS.get(compare.entry.function),
            is_model=compare.is_model,
            covariates=tuple(map(self.sheet.study.label_of, compare.terms["covariates"])),
            factors=tuple(map(self.sheet.study.label_of, compare.terms["factors"])),
            options=dict(compare.options) if compare.is_model else {},
        )

    def rows(self, under: Line | None = None) -> list[Address]:
        """New lines for the comparison, with each cell under its arm."""
        return under_arms(
            self.sheet, lambda versus: self.compare.shown_measure.heading(versus, self.sheet.level), under
        )

    def shown_rows(self, under: Line | None = None) -> list[list[Address]]:
        """As `rows`, for each of the comparison's `forms`."""
        show = getattr(self.compare, "show", None)
        return (
            [under_arms(self.sheet, label, under) for label in show] if isinstance(show, dict) else [self.rows(under)]
        )

    def intervals(
        self,
        addresses: Sequence[Address],
        x: Floats,
        n: Floats,
        strata: Strata,
        fields: Sequence[str] = INTERVAL,
        subjects: Floats | None = None,
        **more: Any,
    ) -> CellEstimates:
        """Compare each pair by its counts, and fill no cell.

        Where `n` is a time at risk, `subjects` gives the numbers in the analysis, for weights by size.
        """
        method = self.compare.entry
        options = self._options(method, more)
        if options.get("weighting") == BY_SIZE:
            sizes = in_all_arms(self.sheet.columns, n if subjects is None else subjects)
            options["weighting"] = sizes[:, [arm for arm, _ in self.sheet.pairs]].reshape(len(addresses), -1)
        return self._in_pairs(method, addresses, x, n, strata, fields=fields, **options)

    def put(self, addresses: Sequence[Address], x: Floats, n: Floats, strata: Strata) -> CellEstimates:
        intervals = self.intervals(addresses, x, n, strata)
        intervals.put_interval(self.measure, self.scale)
        return intervals

    def put_test(
        self,
        addresses: Sequence[Address],
        x: Floats,
        n: Floats,
        strata: Strata,
        intervals: CellEstimates,
        subjects: Floats,
    ) -> None:
        """Print each pair's p-value from a test of its counts."""
        assert self.compare.test_entry is not None
        if self.compare.test_entry is self.compare.entry:
            test = self.intervals(addresses, x, n, strata, ["p_value"], subjects)
        else:
            test = self._in_pairs(self.compare.test_entry, addresses, x, n, strata, fields=["p_value"])
        self.put_p_values(test, intervals)

    def fits(
        self, method: stats.Method, lines: Sequence[Line], data: ModelData, subsets: Sequence[Bools], **more: Any
    ) -> list[ModelFit]:
        """A model's fit for each line and pair. `subsets` has a mask of the records for each line."""
        fitter, options = Fitter(self.sheet, method, self.compare.method), self._options(method, more)
        data = replace(data, terms=tuple(term for term in data.terms if takes_terms(method, term.role)))
        skipped = [ModelFit(())] * len(self.sheet.pairs)
        return [
            fit
            for line, subset in zip(lines, subsets, strict=True)
            for fit in (fitter.pairs(data[subset], **options) if self.sheet.is_asked_for(line) else skipped)
        ]

    def modelled(
        self,
        method: stats.Method,
        addresses: Sequence[Address],
        data: ModelData,
        subsets: Sequence[Bools],
        fields: Sequence[str] = INTERVAL,
        **more: Any,
    ) -> CellEstimates:
        """As `intervals`, for a method that takes subjects."""
        fits = self.fits(method, self.sheet.lines_of(addresses), data, subsets, **more)
        return Fitter(self.sheet, method, self.compare.method).read(addresses, fits, fields)

    def put_model_test(
        self, addresses: Sequence[Address], data: ModelData, subsets: Sequence[Bools], intervals: CellEstimates
    ) -> None:
        """Print each pair's p-value from a model of its subjects."""
        assert self.compare.test_entry is not None
        test = self.modelled(self.compare.test_entry, addresses, data, subsets, ["p_value"])
        self.put_p_values(test, intervals)

    def _options(self, method: stats.Method, more: Mapping[str, Any]) -> dict[str, Any]:
        return {name: value for name, value in {**self.compare.options, **more}.items() if name in method.options}

    def put_p_values(self, test: CellEstimates, intervals: CellEstimates) -> None:
        """Print a test's p-values, and note where one disagrees with its interval."""
        test.put_p()
        self.note_disagreements(intervals, test)

    def note_disagreements(self, intervals: CellEstimates, test: CellEstimates) -> None:
        """Note for a footnote where the interval excludes no effect and the test is not significant, or the reverse."""
        lower, upper, p = intervals.values["lower"], intervals.values["upper"], test.values["p_value"]
        excludes = (lower > self.compare.no_effect) | (upper < self.compare.no_effect)
        known = ~(np.isnan(lower) | np.isnan(upper) | np.isnan(p))
        for index in np.flatnonzero(known & (excludes != (p < 1 - self.sheet.level))).tolist():
            place = test.addresses[index].place
            row = f"{place['group']}: {place['row']}" if place["group"] else place["row"]
            self.sheet.book.disagreements.append(Disagreement(row=row, arm=place["arm"]))

    def _in_pairs(
        self, method: stats.Method, addresses: Sequence[Address], x: Floats, n: Floats, strata: Strata, **more: Any
    ) -> CellEstimates:
        labels = strata.labels or ("All",)
        x, n = np.broadcast_arrays(x, n)
        if not stats.FUNCTIONS[method.function].stratified:
            x, n, labels = x.sum(axis=-1, keepdims=True), n.sum(axis=-1, keepdims=True), ()
        sides = [list(side) for side in zip(*self.sheet.pairs, strict=True)]
        counts = [each[:, side].reshape(-1, x.shape[-1]) for side in sides for each in (x, n)]
        return estimate(self.sheet, addresses, method, self.compare.method, counts, strata=labels, **more)


def arm_intervals(
    sheet: Sheet,
    line: Line,
    function: str,
    name: Located,
    x: Floats,
    n: Floats,
    fields: Sequence[str] = INTERVAL,
    **options: Any,
) -> CellEstimates:
    """The interval of each column's own proportion or rate."""
    counts = [each.sum(axis=-1).reshape(-1, 1) for each in (x, n)]
    return estimate(sheet, sheet.addresses(line), find_method(function, name), name, counts, fields=fields, **options)
