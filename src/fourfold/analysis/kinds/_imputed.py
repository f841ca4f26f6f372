"""A yes-or-no endpoint under multiple imputation: each completed trial is analysed, and the results are pooled."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from fourfold import stats
from fourfold.analysis._compare import Compare
from fourfold.analysis._contrasts import Contrast, strata_of
from fourfold.analysis._estimates import INTERVAL, CellEstimates, calculation_of, defined_strata
from fourfold.analysis._fits import NO_SUBJECTS, Fitter, ModelFit
from fourfold.analysis._lines import Address, Line
from fourfold.analysis._methods import find_method, used
from fourfold.analysis._poolable import require_poolable
from fourfold.analysis._records import Bools, Categories, Floats
from fourfold.analysis._tally import NO_STRATA, Strata
from fourfold.analysis.kinds._binary import BinarySample
from fourfold.models import one_thread
from fourfold.models.imputation import ESTIMATORS, PooledFigures, pool_chi_squares, pool_estimates
from fourfold.results import MEASURES, Calculation, ComparisonUsed, Form, form_of
from fourfold.stats import TwoArms, binomial_variance
from fourfold.study import Located

_POOLED = (*INTERVAL, "std_error", "df", "monte_carlo_error")
_STATISTICS = {"std_error": "se", "monte_carlo_error": "mc_error"}  # their names in results.csv
_DETAILS = {
    "std_error": "Pooled standard error",
    "df": "Degrees of freedom",
    "within_variance": "Variance within imputations",
    "between_variance": "Variance between imputations",
    "missing_information": "Fraction of missing information",
    "monte_carlo_error": "Monte Carlo error of the estimate",
}


@dataclass(frozen=True, eq=False)
class _Analysed:
    """One cell's estimate and standard error in each imputation. A test has its χ² and its degrees of freedom there."""

    calculation: Calculation
    figures: Floats
    reason: str | None = None


@dataclass(eq=False)
class ImputedSample(BinarySample):
    """A sample whose missing outcomes were imputed. Each of its figures is pooled over the imputations.

    `completed` is imputations × subjects. `responded` has only the known responses.
    """

    completed: Bools
    _fitted: dict[Any, list[list[ModelFit]]] = field(default_factory=dict, init=False)
    _monte_carlo_errors: dict[str, list[float]] = field(default_factory=dict, init=False)

    def counts(self, subsets: Sequence[Bools], strata: Strata | None = None) -> tuple[Floats, Floats]:
        """The responders are the mean over the imputations."""
        return self._responders(subsets, strata).mean(axis=0), super().counts(subsets, strata)[1]

    def note_responders(self, line: Line, subset: Bools) -> None:
        """No subjects stand behind a mean over imputations."""

    def count_form(self, name: Form | str) -> Form:
        """A mean number of responders is printed with one decimal place."""
        form = self.sheet.form(name)
        slots = (each._replace(places=1) if each[:2] == ("n", None) else each for each in form.pattern.slots)
        return replace(form, pattern=replace(form.pattern, slots=tuple(slots)))

    def arm_intervals(self, line: Line, name: Located, fields: Sequence[str] = INTERVAL) -> CellEstimates:
        self._require_poolable(name, [], name)
        method, addresses = find_method("proportion", name), self.sheet.addresses(line)
        x, n = self._responders(self.everyone)[:, 0, :, 0].T, self.counts(self.everyone)[1].ravel()
        cells = []
        for address, each, size in zip(addresses, x, n, strict=True):
            with np.errstate(invalid="ignore"):
                figures = np.array([each / size, np.sqrt(binomial_variance(each, np.asarray(size)))])
            calculation = Calculation(
                **address.place, method=used(method).key, counts={"x": (each.mean(),), "n": (size,)}
            )
            cells.append(_Analysed(calculation, figures, None if size else NO_SUBJECTS))
        pooled = self._pool(method, addresses, cells, fields)
        return replace(pooled, values={key: np.maximum(each, 0) for key, each in pooled.values.items()})

    def estimates(
        self,
        compare: Compare,
        addresses: Sequence[Address],
        subsets: Sequence[Bools],
        fields: Sequence[str] = INTERVAL,
        **more: Any,
    ) -> CellEstimates:
        return self._compared(compare, compare.entry, addresses, subsets, fields, more.get("null"))

    def put_comparison(self, compare: Compare, addresses: Sequence[Address], subsets: Sequence[Bools]) -> CellEstimates:
        pooled = self.estimates(compare, addresses, subsets, _POOLED)
        return self._put(compare, pooled, compare.fields, compare.forms[0])

    def put_estimate(self, compare: Compare, addresses: Sequence[Address]) -> Floats:
        """Each pair's estimate among all the subjects. Its limits are stored, and not printed."""
        pooled = self.estimates(compare, addresses, self.everyone, _POOLED)
        return self._put(compare, pooled, ["estimate"], form_of("{estimate}")).values["estimate"]

    def _put(self, compare: Compare, pooled: CellEstimates, printed: Sequence[str], form: Form | str) -> CellEstimates:
        """The figures that are not `printed` are stored beside each cell. A ratio's standard error is its log's."""
        contrast, key = self.contrast(compare), used(compare.entry).key
        shown = replace(pooled, values={name: pooled.values[name] for name in printed})
        shown.put_interval(contrast.measure, contrast.scale, form)
        stored = {
            _STATISTICS.get(name, name): values * (1 if name == "df" else contrast.scale)
            for name, values in pooled.values.items()
            if name not in printed
        }
        for index, address in enumerate(pooled.addresses):
            values = {name: each[index] for name, each in stored.items()}
            self.sheet.store(address, values, method=key, level=self.sheet.level)
        errors = stored["mc_error"]
        self._monte_carlo_errors.setdefault(repr(compare), []).extend(errors[np.isfinite(errors)].tolist())
        return shown

    def arm_estimates(self, compare: Compare, line: Line) -> CellEstimates:
        self._require_poolable(compare.method, [compare])
        fitter = Fitter(self.sheet, compare.entry, compare.method)
        by_arm = [fitter.by_arm(line, fits) for fits in self._fits(compare, compare.entry, [line], self.everyone)]
        addresses = by_arm[0][0]
        cells = self._from_fits(fitter, addresses, [fits for _, fits in by_arm], part="by_arm")
        return self._pool(compare.entry, addresses, list(cells), INTERVAL)

    def p_values(self, compare: Compare, addresses: Sequence[Address], subsets: Sequence[Bools]) -> CellEstimates:
        """Of the comparison's `test`. No cell is filled."""
        assert compare.test_entry is not None
        return self._compared(compare, compare.test_entry, addresses, subsets, ["p_value"])

    def put_test(
        self, compare: Compare, addresses: Sequence[Address], subsets: Sequence[Bools], intervals: CellEstimates
    ) -> None:
        self.contrast(compare).put_p_values(self.p_values(compare, addresses, subsets), intervals)

    def put_interaction(
        self, compare: Compare, method: Located, addresses: Sequence[Address], subgroups: Categories, label: str
    ) -> None:
        fitter = Fitter(self.sheet, find_method("interaction_test", method), method)
        data = self.interaction_data(compare, subgroups, label)
        fits = [[fitter.fit(data.with_roles(outcome=y), pair) for pair in self.sheet.pairs] for y in self._outcomes()]
        self._pool(fitter.method, addresses, list(self._from_fits(fitter, addresses, fits)), ["p_value"]).put_p()

    def describe(self, compare: Compare) -> ComparisonUsed:
        errors, test = self._monte_carlo_errors.get(repr(compare)), compare.test_entry
        pooling = {
            "monte_carlo_errors": (max(errors),) if errors else (),
            "pools_chi_square": test is not None and _is_test(test),
        }
        return super().describe(compare).model_copy(update=pooling)

    # Analysing each completed trial.

    def _compared(
        self,
        compare: Compare,
        method: stats.Method,
        addresses: Sequence[Address],
        subsets: Sequence[Bools],
        fields: Sequence[str],
        null: float | None = None,
    ) -> CellEstimates:
        self._require_poolable(compare.method, [compare])
        analyse = self._modelled if stats.FUNCTIONS[method.function].takes == "subjects" else self._counted
        cells, ratio = list(analyse(compare, method, addresses, subsets)), MEASURES[compare.measure].is_ratio
        return self._pool(method, addresses, cells, fields, ratio, compare.no_effect if null is None else null)

    def _responders(self, subsets: Sequence[Bools], strata: Strata | None = None) -> Floats:
        """Imputations × lines × columns × strata."""
        strata, drawn = strata or NO_STRATA, np.flatnonzero((self.completed != self.responded).any(axis=0))
        known, subjects = super().counts(subsets, strata)[0], self.subjects[drawn]
        place = np.zeros((drawn.size, *known.shape))
        for line, subset in enumerate(subsets):
            place[np.arange(drawn.size), line, subjects.column, strata.of_records(subjects)] = subset[drawn]
        with one_thread():
            return np.asarray(known + np.tensordot(self.completed[:, drawn], place, axes=1))

    def _counted(
        self, compare: Compare, method: stats.Method, addresses: Sequence[Address], subsets: Sequence[Bools]
    ) -> Iterator[_Analysed]:
        function = stats.FUNCTIONS[method.function]
        strata = strata_of(self.subjects, compare if function.stratified else None)
        cells = iter(addresses)
        for subset in subsets:
            x, n = self._responders([subset], strata)[:, 0], strata.tally(self.subjects[subset])[0]
            for arm, versus in self.sheet.pairs:
                counts = np.array(np.broadcast_arrays(x[:, arm], n[arm], x[:, versus], n[versus]))
                means = counts.mean(axis=1)
                (kept,), (reason,) = defined_strata(function, means[:, None], compare.method)
                named = dict(zip(("x1", "n1", "x2", "n2"), means, strict=True))
                calculation = calculation_of(next(cells), used(method).key, named, strata.labels, kept)
                figures = np.empty(0) if reason else _analyse_counts(method, TwoArms(*counts[..., kept]))
                yield _Analysed(calculation, figures, reason)

    def _modelled(
        self, compare: Compare, method: stats.Method, addresses: Sequence[Address], subsets: Sequence[Bools]
    ) -> Iterator[_Analysed]:
        fits = self._fits(compare, method, self.sheet.lines_of(addresses), subsets)
        return self._from_fits(Fitter(self.sheet, method, compare.method), addresses, fits)

    def _fits(
        self, compare: Compare, method: stats.Method, lines: Sequence[Line], subsets: Sequence[Bools]
    ) -> list[list[ModelFit]]:
        """An interval, its test, its margin and the arms' risks share their fits."""
        asked = tuple(map(self.sheet.is_asked_for, lines))
        key = (used(method).key, repr(compare.terms), np.array(subsets).tobytes(), asked)
        if key not in self._fitted:
            contrast, data = Contrast(self.sheet, compare), self.model_data(compare)
            self._fitted[key] = [
                contrast.fits(method, lines, data.with_roles(outcome=y), subsets) for y in self._outcomes()
            ]
        return self._fitted[key]

    def _outcomes(self) -> Iterator[Floats]:
        for done, responded in enumerate(self.completed):
            self.sheet.book.progress(f"analysing imputation {done + 1} of {len(self.completed)}")
            yield responded.astype(float)

    def _from_fits(
        self, fitter: Fitter, addresses: Sequence[Address], fits: list[list[ModelFit]], part: str | None = None
    ) -> Iterator[_Analysed]:
        """`fits` has, for each imputation, one for each cell."""
        fields = ["statistic", "df"] if _is_test(fitter.method) else ["estimate", "std_error"]
        for address, own in zip(addresses, zip(*fits, strict=True), strict=True):
            found = [each.figures(fields, part, arm=address.place["arm"]) for each in own]
            figures = np.array([list(values.values()) for values, _ in found]).T
            failed = [why for values, why in found if why and np.isnan(list(values.values())).any()]
            notes = dict.fromkeys(note for each in own for note in each.notes)
            everywhere = [note for note in notes if all(note in each.notes for each in own)]
            if len(everywhere) < len(notes):
                example = next(note for note in notes if note not in everywhere)
                everywhere.append(f"The model differs between imputations. In some: {example}")
            counts = {name: tuple(np.mean([each.counts[name] for each in own], axis=0)) for name in own[0].counts}
            calculation = fitter.calculation(address, replace(own[0], counts=counts, notes=tuple(everywhere)))
            reason = f"In {len(failed)} of the {len(own)} imputations: {failed[0]}" if failed else None
            yield _Analysed(calculation, figures, reason)

    # Pooling.

    def _pool(
        self,
        method: stats.Method,
        addresses: Sequence[Address],
        cells: Sequence[_Analysed],
        fields: Sequence[str],
        ratio: bool = False,
        null: float = 0.0,
    ) -> CellEstimates:
        sheet, values = self.sheet, {name: np.empty(len(cells)) for name in fields}
        for index, (address, cell) in enumerate(zip(addresses, cells, strict=True)):
            if cell.reason:
                pooled = PooledFigures.undefined(cell.reason)
            elif _is_test(method):
                pooled = pool_chi_squares(*cell.figures)
            else:
                pooled = pool_estimates(cell.figures[0], cell.figures[1], sheet.level, ratio=ratio, null=null)
            for name in fields:
                values[name][index] = pooled.figures[name]
            if pooled.reason and any(np.isnan(pooled.figures[name]) for name in fields):
                sheet.explain(address, pooled.reason)
            parts = {label: pooled.figures.get(name, np.nan) for name, label in _DETAILS.items()}
            pooling = {"Imputations": len(self.completed)} | {key: x for key, x in parts.items() if np.isfinite(x)}
            sheet.book.calculations.append(cell.calculation.model_copy(update={"pooling": pooling}))
        return CellEstimates(sheet, addresses, method, values)

    @staticmethod
    def _require_poolable(place: Located, comparisons: Sequence[Compare], interval: str | None = None) -> None:
        """The study file has been checked. But QC tries other methods."""
        try:
            require_poolable(comparisons, interval)
        except ValueError as error:
            raise place.error(error) from None


def _is_test(method: stats.Method) -> bool:
    return stats.FUNCTIONS[method.function].contrast == "test"


def _analyse_counts(method: stats.Method, trials: TwoArms) -> Floats:
    """From counts of imputations × strata."""
    with np.errstate(divide="ignore", invalid="ignore"):
        if _is_test(method):
            statistics = np.ravel(method.compute(trials).statistic)
            return np.array([statistics, np.ones_like(statistics)])
        estimates, variances = ESTIMATORS[method.function][method.name](trials)
        return np.array([estimates.ravel(), np.sqrt(variances).ravel()])
