"""The descriptive statistics of a sample, and the rows that show them."""

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any, Literal

import numpy as np

from fourfold.analysis._lines import Line
from fourfold.analysis._records import Floats, Records
from fourfold.analysis._sheet import COUNT_ALONE, OF_BIG_N, Sheet
from fourfold.results import (
    USUAL_PERCENTILES,
    Denominator,
    Form,
    Statistic,
    find_statistic,
    form_of,
    is_percentile,
    percentile_definition,
    percentile_of,
)

Definition = Literal["sas-5", "r-7", "sas-4", "sas-3", "sas-2", "sas-1", "r-5", "r-8", "r-9"]
# Each definition of a percentile: NumPy's name for it, and the words of the software that has it.
PERCENTILES: dict[Definition, tuple[Any, str]] = {
    "sas-5": ("averaged_inverted_cdf", USUAL_PERCENTILES),
    "r-7": ("linear", "R's default (type 7)"),
    "sas-4": ("weibull", "SAS PCTLDEF=4 (R type 6)"),
    "sas-3": ("inverted_cdf", "SAS PCTLDEF=3 (R type 1)"),
    "sas-2": ("closest_observation", "SAS PCTLDEF=2 (R type 3)"),
    "sas-1": ("interpolated_inverted_cdf", "SAS PCTLDEF=1 (R type 4)"),
    "r-5": ("hazen", "R type 5"),
    "r-8": ("median_unbiased", "R type 8"),
    "r-9": ("normal_unbiased", "R type 9"),
}
USUAL_ROWS = {
    "n": COUNT_ALONE,
    "Mean (SD)": form_of("{mean} ({sd})"),
    "Median": form_of("{median}"),
    "Q1, Q3": form_of("{q1}, {q3}"),
    "Min, Max": form_of("{min}, {max}"),
}
_NOISE = 1e-13
_QUARTILES = {"q1": 25.0, "median": 50.0, "q3": 75.0}


def percentiles_defined(names: Collection[str], definition: Definition) -> Iterator[Statistic]:
    """Those of these statistics that are percentiles, each saying which definition gave it."""
    for statistic in filter(None, map(find_statistic, sorted(filter(is_percentile, names)))):
        yield statistic._replace(definition=percentile_definition(PERCENTILES[definition][1]))


class _UndefinedError(Exception):
    """The message says why a statistic has no value."""


def _sd(sample: Floats) -> float:
    if sample.size < 2:
        raise _UndefinedError("An SD needs two values.")
    return float(sample.std(ddof=1))


def _cv(sample: Floats) -> float:
    if abs(sample.mean()) <= _NOISE * np.abs(sample).max():  # as 0.1, 0.2 and -0.3 have
        raise _UndefinedError("A CV needs a mean other than 0.")
    return 100 * _sd(sample) / float(sample.mean())


def _logs(sample: Floats) -> Floats:
    if (sample <= 0).any():
        raise _UndefinedError("A geometric statistic needs values above 0.")
    return np.log(sample)


def _mode(sample: Floats) -> float:
    values, counts = np.unique(sample, return_counts=True)
    if counts.max() == 1 and sample.size > 1:
        raise _UndefinedError("There is no mode, since no value repeats.")
    return float(values[counts.argmax()])


_FORMULAS: dict[str, Callable[[Floats], Any]] = {
    "mean": np.mean,
    "sd": _sd,
    "se": lambda sample: _sd(sample) / np.sqrt(sample.size),
    "cv": _cv,
    "min": np.min,
    "max": np.max,
    "sum": np.sum,
    "mode": _mode,
    "geomean": lambda sample: np.exp(_logs(sample).mean()),
    "geocv": lambda sample: 100 * np.sqrt(np.expm1(_sd(_logs(sample)) ** 2)),
}


def percentile_words(definition: Definition) -> str | None:
    """The words that name this definition in a footnote, or None for the usual one."""
    return None if definition == "sas-5" else PERCENTILES[definition][1]


def put_described(
    sheet: Sheet,
    lines: Mapping[Line, Form],
    records: Records,
    values: Floats,
    decimals: int,
    definition: Definition = "sas-5",
    **about: Any,
) -> None:
    """Fill each line by its form. `values` has one for each record, and none is missing."""
    wanted = {name for form in lines.values() for name in form.statistics}
    sheet.book.statistics |= dict.fromkeys(percentiles_defined(wanted, definition))
    samples = [values[records.column == position] for position in range(records.width)]
    described = [describe(sample, wanted, definition) for sample in samples]
    sizes = sheet.population.sizes()
    for line, form in lines.items():
        sheet.note_subjects(line, records)
        if "missing" in form.statistics:
            sheet.note_subjects(line, sheet.population, records.position_of(sheet.population), -1, "missing")
        is_count = set(form.statistics) <= {"n", "missing", "pct"}
        of_missing = "missing" in form.statistics and "n" not in form.statistics
        for address, (own, reasons), sample, big_n in zip(
            sheet.addresses(line), described, samples, sizes, strict=True
        ):
            n = big_n - sample.size if of_missing else sample.size  # the count that a percentage goes with
            count = {"n": n, "missing": big_n - sample.size, "pct": 100 * n / big_n if big_n else np.nan}
            of = {"of": Denominator(OF_BIG_N, big_n)} if "pct" in form.statistics else {}
            size = None if is_count else sample.size
            sheet.put(address, form, count | own, decimals=decimals, sample_size=size, **of, **about)
            if reason := next(filter(None, map(reasons.get, form.statistics)), None):
                sheet.explain(address, reason)


def describe(
    sample: Floats, wanted: Collection[str], definition: Definition
) -> tuple[dict[str, float], dict[str, str]]:
    """Those of the `wanted` statistics that describe a sample, and the reason for each that is NaN."""
    names = [name for name in wanted if name in _FORMULAS or is_percentile(name)]
    if not sample.size:
        return dict.fromkeys(names, np.nan), dict.fromkeys(names, "There are no values.")
    values, reasons = _percentiles(sample, [name for name in names if name not in _FORMULAS], definition), {}
    for name in _FORMULAS.keys() & names:
        try:
            values[name] = float(_FORMULAS[name](sample))
        except _UndefinedError as reason:
            values[name], reasons[name] = np.nan, str(reason)
    return values, reasons


def _percentiles(sample: Floats, names: list[str], definition: Definition) -> dict[str, float]:
    if not names:
        return {}
    method = PERCENTILES[definition][0]
    values = dict(zip(_QUARTILES, np.quantile(sample, [0.25, 0.5, 0.75], method=method).tolist(), strict=True))
    for name in names:
        if percent := percentile_of(name):
            values[name] = _percentile(sample, percent, definition)
    return values | {"iqr": values["q3"] - values["q1"]}


def _percentile(sample: Floats, percent: float, definition: Definition) -> float:
    """One percentile, such as p7. Three definitions jump where n × p is a whole number or a half.

    0.07 × 100 is not exactly 7 in binary, and NumPy would miss the jump. So those cases are settled here.
    """
    position, ordered = round(sample.size * percent / 100, 9), np.sort(sample)
    if definition == "sas-2":
        return float(ordered[max(round(position), 1) - 1])  # a half goes to the even one
    if definition == "sas-3" and position.is_integer():
        return float(ordered[int(position) - 1])
    if definition == "sas-5" and position.is_integer():
        return float(ordered[int(position) - 1 : int(position) + 1].mean())
    return float(np.quantile(ordered, percent / 100, method=PERCENTILES[definition][0]))
