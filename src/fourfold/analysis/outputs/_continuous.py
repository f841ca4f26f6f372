"""`continuous`: a continuous endpoint at one visit, in each arm and between arms."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import PlainValidator, TypeAdapter, WithJsonSchema, field_validator

from fourfold.analysis._compare import Compare
from fourfold.analysis._describing import USUAL_ROWS, Definition, percentile_words, put_described
from fourfold.analysis._estimates import INTERVAL
from fourfold.analysis._fits import ModelFit
from fourfold.analysis._lines import Address, Line
from fourfold.analysis._methods import find_method, used
from fourfold.analysis._profiles import POINTS, add_profile
from fourfold.analysis._records import Floats
from fourfold.analysis._sheet import Sheet
from fourfold.analysis.kinds._continuous import ContinuousCompare, ContinuousSample, is_repeated, read_values
from fourfold.analysis.kinds._modelled import ESTIMATED, TESTED, FittedCells
from fourfold.analysis.outputs._modelled import ModelledOutput, arms_by_block
from fourfold.analysis.outputs._topics import TopicCells, Topics, about, in_each_column, under_last_arms
from fourfold.results import MEASURES, Form, Settings
from fourfold.study import AnyEndpointName, Definitions, Located, Need, TopicRow, endpoint_with, variable_name

ContinuousName = Annotated[AnyEndpointName, endpoint_with("value")]
_GEOMETRIC = ("geometric_mean", "geometric_ls_mean")


def _dose(value: Any) -> Located | tuple[float, ...]:
    if isinstance(value, list):
        return TypeAdapter(tuple[float, ...], config={"allow_inf_nan": False}).validate_python(value)
    return variable_name(value)


def ls_means(cells: FittedCells, line: Line) -> tuple[FittedCells, list[Address]]:
    """Each arm's LS mean and its cell, from the model that compared the arms."""
    addresses, fits = cells.fitter.by_arm(line, cells.fits)
    part = f"{cells.part}.by_arm" if cells.part else "by_arm"
    measure = MEASURES["geometric_ls_mean" if cells.on_logs else "ls_mean"]
    return replace(cells, fits=fits, part=part, measure=measure, offered=("n", *ESTIMATED, "df")), addresses


def put_ls_means(sample: ContinuousSample, compare: Compare | None, line: Line, form: Form) -> None:
    assert compare is not None
    cells, addresses = ls_means(sample.compared(compare, sample.everyone[0]), line)
    cells.put(addresses, form)


def draw_means(
    output: ModelledOutput,
    sample: ContinuousSample,
    cells: FittedCells,
    addresses: list[Address],
    visit: Located | None = None,
) -> None:
    """Store one visit's points, and ask for the figure of them all."""
    assert cells.measure is not None
    sheet, found = sample.sheet, cells.read(addresses, ("n", *INTERVAL))
    about = {"measure": cells.measure, "method": used(found.method).key, "level": sheet.level}
    for index, address in enumerate(addresses):
        sheet.store(address, {name: each[index] for name, each in found.values.items()}, **about)
    number = output.figure or output.number
    label = f"{cells.measure.label} ({sheet.interval_label}): {sample.spec.label}"
    add_profile(
        sheet, number, output.endpoint, label, visit, alone=not output.table, log=cells.measure.name in _GEOMETRIC
    )


class Continuous(ModelledOutput):
    """The values, each arm's mean or LS mean, and their comparison. `dose` adds the test of a linear trend.

    `dose` is a numeric variable, or a list with a number for each of the study's arms.
    """

    rank_tests: ClassVar[str] = "location_test"
    mean_method: ClassVar[str] = "t"

    type: Literal["continuous"]
    endpoint: ContinuousName
    compare: ContinuousCompare | None = None
    dose: Annotated[Any, PlainValidator(_dose), WithJsonSchema({"type": ["string", "array"]})] = None
    percentiles: Definition = "sas-5"

    @field_validator("compare")
    @classmethod
    def _is_of_one_visit(cls, compare: ContinuousCompare) -> ContinuousCompare:
        if is_repeated(compare.entry):
            raise ValueError(f"'{compare.method}' is a method of repeated measures. Write `type: repeated`")
        return compare

    @property
    def has_ls_means(self) -> bool:
        return bool(self.compare and self.compare.gives_arm_estimates)

    @property
    def topic_keys(self) -> dict[str, tuple[str, object]]:
        model = ("a `compare` with `method: ancova`", self.has_ls_means)
        own = {"mean": ("", True), "ls_mean": model, "arm_effect": model, "trend": ("`dose`", self.dose)}
        return own | super().topic_keys

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.needs(self.selection(study).dataset, [self.dose] if isinstance(self.dose, Located) else ())

    def compute(self, sheet: Sheet) -> Settings:
        sample = read_values(sheet, self.endpoint, self.missing, self.narrowing(""), None)
        sample.require_one_visit()
        lines = self.put_rows(sample, self.topics(sample))
        if self.has_figure:
            line = sheet.statistic_line(POINTS)
            if self.compare and self.has_ls_means:
                draw_means(self, sample, *ls_means(sample.compared(self.compare, sample.everyone[0]), line))
            else:
                draw_means(self, sample, self.means(sample, sample.values), sheet.addresses(line))
            lines.append(("ls_mean" if self.has_ls_means else "mean", line))
        return self.settings(sample, lines, **self.more(sample))

    def more(self, sample: ContinuousSample) -> dict[str, Any]:
        """The type's own settings, for its footnotes."""
        sheet = sample.sheet
        shown = {arm for position in sheet.arms for arm in sheet.columns[position].arms}
        dose: object = [each for arm, each in enumerate(self.dose or ()) if arm in shown]
        if isinstance(self.dose, Located):
            dose = sheet.study.label_of(self.dose)
        return {"dose": dose, "percentiles": percentile_words(self.percentiles)}

    def usual_rows(self, sample: ContinuousSample) -> tuple[dict[str, TopicRow], dict[str, TopicRow]]:
        sheet = sample.sheet
        rows = {label: TopicRow("", form) for label, form in (sheet.study.show or USUAL_ROWS).items()}
        rows |= self.ls_mean_rows(sheet) or {f"Mean ({sheet.interval_label})": about("mean", "interval")}
        return rows, self.test_rows()

    def ls_mean_rows(self, sheet: Sheet) -> dict[str, TopicRow]:
        measure = MEASURES["geometric_ls_mean" if self.compare and self.compare.shown_measure.is_ratio else "ls_mean"]
        return {measure.heading(level=sheet.level): about("ls_mean", "interval")} if self.has_ls_means else {}

    def test_rows(self) -> dict[str, TopicRow]:
        return super().test_rows() | ({"p-value for a trend in dose": about("trend", "{p}")} if self.dose else {})

    def topics(self, sample: ContinuousSample) -> Topics:
        def describe(line: Line, form: Form) -> None:
            put_described(sample.sheet, {line: form}, sample.records, sample.values, sample.decimals, self.percentiles)

        return {
            "": lambda: [TopicCells(describe)],
            "mean": lambda: [in_each_column(self.means(sample, sample.values))],
            "ls_mean": lambda: [TopicCells(partial(put_ls_means, sample, self.compare))],
            "arm_effect": lambda: [self._arm_effect(sample)],
            "trend": partial(self._trend, sample),
        }

    def means(self, sample: ContinuousSample, values: Floats) -> FittedCells:
        """Each column's own mean of these values. A record with NaN has none."""
        fitter = sample.fitter(find_method("mean", self.mean_method), self.endpoint)
        fits = fitter.each_column(sample.data().with_roles(outcome=values)[~np.isnan(values)])
        measure = MEASURES["mean" if self.mean_method == "t" else "geometric_mean"]
        return FittedCells(fitter, fits, ("n", *ESTIMATED, "df"), measure, sample.decimals)

    def _arm_effect(self, sample: ContinuousSample) -> TopicCells:
        """The type III F test, from the comparison's model of all the arms."""
        assert self.compare is not None
        data = sample.data(self.compare, self.compare.entry).with_roles(outcome=self._modelled(sample))
        arms = arms_by_block(sample.sheet, self.compare.method)
        fitter = sample.fitter(self.compare.entry, self.compare.method)
        fits = [fitter.fit(data, columns, control=columns[0]) for columns in arms]
        return under_last_arms(FittedCells(fitter, fits, TESTED, part="arm_test"))

    def _modelled(self, sample: ContinuousSample) -> Floats:
        """The values on the scale on which arms are compared."""
        is_ratio = MEASURES[self.compare.measure].is_ratio if self.compare else self.mean_method != "t"
        return sample.logarithms(sample.spec.value, sample.values) if is_ratio else sample.values

    def _trend(self, sample: ContinuousSample) -> list[TopicCells]:
        """The comparison's model, with the dose in the place of the arm."""
        method = find_method("dose_response_test", "linear")
        place = self.dose if isinstance(self.dose, Located) else self.endpoint
        fitter = sample.fitter(method, place)
        data = sample.data(self.compare, method).with_roles(outcome=self._modelled(sample), dose=self._doses(sample))
        fits = []
        for columns in arms_by_block(sample.sheet, place):
            own = data[np.isin(data.records.column, columns)]
            if np.unique(own.complete()[0].roles["dose"]).size > 1:
                fits.append(fitter.fit(own, columns))
            else:
                fits.append(ModelFit(tuple(columns), reason="A trend needs subjects on two doses."))
        return [under_last_arms(FittedCells(fitter, fits, (*ESTIMATED, *TESTED), MEASURES["slope"]))]

    def _doses(self, sample: ContinuousSample) -> Floats:
        sheet, records = sample.sheet, sample.records
        if isinstance(self.dose, Located):
            doses = records.numbers(self.dose)
            records.require(np.isfinite(doses), self.dose, f"{self.dose} is missing", "Correct the data.")
            return doses
        if len(self.dose) != len(sheet.study.arms):
            raise self.endpoint.error(f"`dose` has {len(self.dose)} numbers, for {len(sheet.study.arms)} arms.")
        if any(len(sheet.columns[position].arms) > 1 for position in sheet.arms):
            raise self.endpoint.error("a pooled column has no one dose. Name the variable that holds it in `dose`.")
        return np.array([self.dose[min(column.arms)] for column in sheet.columns])[records.column]
