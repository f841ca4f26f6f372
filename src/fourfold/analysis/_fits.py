"""Calls any catalogue function that takes subjects, and keeps what a table needs: figures, reasons and notes.

    fitter = Fitter(sheet, method, place)
    fits = fitter.pairs(data, ties="efron")             # one for each of `sheet.pairs`
    fitter.read(addresses, fits).put_interval(measure, 1)
    fitter.read(*fitter.by_arm(line, fits), part="by_arm").put_interval(measure, 1)

Nothing here imports pandas or the models until a fit is made.
"""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any

import numpy as np

from fourfold import stats
from fourfold._errors import FourfoldWarning, InputError
from fourfold.analysis._columns import blocks
from fourfold.analysis._estimates import INTERVAL, CellEstimates
from fourfold.analysis._lines import Address, Line
from fourfold.analysis._methods import TERM_ROLES, model_function, used
from fourfold.analysis._model_data import ModelData, Values
from fourfold.analysis._sheet import Sheet
from fourfold.results import STATISTIC, Calculation
from fourfold.study import Located

NO_SUBJECTS = "An arm has no subjects in the analysis."


@dataclass(frozen=True, eq=False)
class ModelFit:
    """One call of a function. Where none could be made, `result` is None and `reason` says why.

    `columns` are the positions of the columns that it holds, and `counts` has each one's subjects and events.
    """

    columns: tuple[int, ...]
    result: Any = None
    reason: str | None = None
    notes: tuple[str, ...] = ()
    terms: tuple[str, ...] = ()
    counts: Mapping[str, tuple[float, ...]] = field(default_factory=dict)

    def figures(self, fields: Sequence[str], part: str | None = None, **at: Any) -> tuple[dict[str, float], str | None]:
        """One element of the result, or of its `part`, with the reason for a NaN.

        `at` chooses the element by its fields, as in `arm="Low", visit=4`, or by its position, as in `index=2`.
        """
        undefined = dict.fromkeys(fields, np.nan)
        if self.result is None:
            return undefined, self.reason
        whole, index = attrgetter(part)(self.result) if part else self.result, at.pop("index", 0)
        keys = [np.ravel(found) == key for name, key in at.items() if (found := getattr(whole, name, None)) is not None]
        if keys:
            matching = np.flatnonzero(np.all(keys, axis=0))
            if not matching.size:
                return undefined, NO_SUBJECTS
            index = matching[index]

        def element(values: Any) -> Any:
            return np.ravel(values)[index] if np.ndim(values) else values

        given = {name: element(getattr(whole, name, None)) for name in fields}
        return {name: np.nan if x is None else float(x) for name, x in given.items()}, element(whole.reason)


@dataclass(frozen=True, eq=False)
class Fitter:
    """A method on a sheet. `place` is where the study file names it. Further keywords go to the function."""

    sheet: Sheet
    method: stats.Method
    place: Located

    def pairs(self, data: ModelData, **options: Any) -> list[ModelFit]:
        """A fit for each of `sheet.pairs`. It holds all the arms of the block, so pairs with one control share it.

        A pooled column is fitted as one arm, in the place of those that it pools.
        """
        columns, fits, found = self.sheet.columns, dict[tuple[tuple[int, ...], int], ModelFit](), []
        for arm, versus in self.sheet.pairs:
            paired = columns[arm].arms | columns[versus].arms
            block = next(each for each in blocks(columns) if arm in each)
            others = (each for each in self.sheet.arms if each in block and paired.isdisjoint(columns[each].arms))
            held = tuple(sorted([arm, versus, *others]))
            if (held, versus) not in fits:
                kept = (fit for (own, _), fit in fits.items() if own == held)
                fit = next(filter(None, (self._against(each, versus) for each in kept)), None)
                fits[held, versus] = fit or self.fit(data, held, control=versus, **options)
            found.append(fits[held, versus])
        return found

    def _against(self, fit: ModelFit, control: int) -> ModelFit | None:
        """The same fit with another control, where its model can give that."""
        label = self.sheet.columns[control].label
        if hasattr(fit.result, "against") and label in fit.result.by_arm.arm:
            return replace(fit, result=fit.result.against(label))
        return None

    def each_column(self, data: ModelData, **options: Any) -> list[ModelFit]:
        """A call for each column, of a function of one group such as `mean`."""
        return [self.fit(data, (position,), **options) for position in range(len(self.sheet.columns))]

    def fit(self, data: ModelData, columns: Sequence[int], control: int | None = None, **options: Any) -> ModelFit:
        """One call on the records of these columns, each as an arm. A test of all arms has no `control`."""
        function = stats.FUNCTIONS[self.method.function]
        data, notes = data[np.isin(data.records.column, columns)].complete()
        if function.columns.get("time") == "positive":
            data, more = data.without(data.roles["time"] == 0, "no time at risk")
            notes += more
        roles = dict.fromkeys(term.role for term in data.terms)
        terms = [f"{role}: {', '.join(term.label for term in data.terms if term.role == role)}" for role in roles]
        fit = ModelFit(tuple(columns), notes=notes, terms=tuple(terms), counts=_counts(data, columns, function))
        filled = {column for column, size in zip(columns, fit.counts["Subjects"], strict=True) if size}
        if len(filled) < (2 if "arm" in function.columns else 1) or control not in (None, *filled):
            return replace(fit, reason=NO_SUBJECTS)
        labels = np.array([column.label for column in self.sheet.columns], dtype=object)
        frame, arguments = _frame(data, {"arm": labels[data.records.column]} if "arm" in function.columns else {})
        if control is not None:
            options["control"] = labels[control]
        if function.contrast != "test":
            options["level"] = self.sheet.level
        result, said = self._call(frame, arguments | options)
        return replace(fit, result=result, notes=(*notes, *said))

    def _call(self, frame: Any, arguments: Mapping[str, Any]) -> tuple[Any, list[str]]:
        """The result and its warnings, which become footnotes."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", FourfoldWarning)
            try:
                result = model_function(self.method.function)(frame, method=self.method.name, **arguments)
            except InputError as error:
                raise self.place.error(error, error.subjects) from None
        for other in (each for each in caught if not issubclass(each.category, FourfoldWarning)):
            warnings.warn_explicit(other.message, other.category, other.filename, other.lineno)
        return result, [str(each.message) for each in caught if issubclass(each.category, FourfoldWarning)]

    def by_arm(self, line: Line, fits: Sequence[ModelFit]) -> tuple[list[Address], list[ModelFit]]:
        """The line's cell in each column that a fit holds, and that fit: the one with the most arms."""
        held = sorted({column for fit in fits for column in fit.columns})
        widest = [
            max((fit for fit in fits if column in fit.columns), key=lambda fit: len(fit.columns)) for column in held
        ]
        return [Address(line, self.sheet.columns[column]) for column in held], widest

    def read(
        self,
        addresses: Sequence[Address],
        fits: Sequence[ModelFit],
        fields: Sequence[str] = INTERVAL,
        part: str | None = None,
        **at: Any,
    ) -> CellEstimates:
        """Each cell's figures from its own fit, ready to be put. The reasons for NE and the notes go to the book."""
        sheet = self.sheet
        values = {name: np.full(len(addresses), np.nan) for name in fields}
        for index, (address, fit) in enumerate(zip(addresses, fits, strict=True)):
            arm = {"arm": address.column.label} if address.column else {}
            figures, reason = fit.figures(fields, part, **arm, **at)
            for name, figure in figures.items():
                values[name][index] = figure
            if reason and np.isnan(list(figures.values())).any():
                sheet.explain(address, reason)
            sheet.book.calculations.append(self.calculation(address, fit))
        return CellEstimates(sheet, addresses, self.method, values)

    def calculation(self, address: Address, fit: ModelFit) -> Calculation:
        """What the details of a cell say of its fit."""
        arms = tuple(self.sheet.columns[column].label for column in fit.columns)
        rows = ": ".join(level.label for level in address.line.path if level.variable != STATISTIC)
        about: dict[str, Any] = {"arms": arms, "terms": fit.terms, "analysis": rows, "notes": fit.notes}
        if fit.result is not None and address.column and address.versus:
            from fourfold.models import leaning_of

            about["leaning"] = leaning_of(fit.result, address.column.label)
        return Calculation(**address.place, method=used(self.method).key, counts=dict(fit.counts), **about)


def _counts(data: ModelData, columns: Sequence[int], function: stats.Function) -> dict[str, tuple[float, ...]]:
    """What the details of a cell show of each arm in its model."""
    records = data.records
    totals = {"Subjects": np.bincount(np.unique(records.members) % records.width, minlength=records.width)}
    if function.columns.get("outcome") in ("binary", "count"):
        totals["Events"] = np.bincount(records.column, data.roles["outcome"], records.width)
    elif "censored" in data.roles:
        totals["Events"] = np.bincount(records.column, data.roles["censored"] == 0, records.width)
    if "time" in data.roles:
        totals["Time at risk"] = np.bincount(records.column, data.roles["time"], records.width)
    return {name: tuple(float(each[column]) for column in columns) for name, each in totals.items()}


def _frame(data: ModelData, arm: Mapping[str, Values]) -> tuple[Any, dict[str, Any]]:
    """The DataFrame, and the arguments that name its columns. A term is named by its label, for the notes."""
    import pandas as pd

    columns = {role.capitalize(): values for role, values in {**arm, **data.roles}.items()}
    arguments: dict[str, Any] = {role: role.capitalize() for role in (*arm, *data.roles)}
    for role, label, values in data.terms:
        name = label
        while name in columns:  # a stratum may be a factor too, and two variables may have one label
            name += " " if role == "strata" else "′"
        columns[name] = values
        arguments[role] = [*arguments.get(role, ()), name] if role in TERM_ROLES else name
    return pd.DataFrame(columns), arguments
