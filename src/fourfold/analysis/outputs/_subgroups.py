"""`subgroups`: an endpoint overall, and in each category of some subject variables."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import SerializeAsAny, ValidationInfo, field_validator, model_validator

from fourfold.analysis._compare import Compare, ResponderCompare
from fourfold.analysis._contrasts import beside_arms
from fourfold.analysis._estimates import INTERVAL
from fourfold.analysis._lines import Address, Beside, Line
from fourfold.analysis._methods import find_method, used
from fourfold.analysis._records import Categories
from fourfold.analysis._sheet import Sheet
from fourfold.analysis.kinds import Sample, kind_being_read, kind_of
from fourfold.analysis.outputs._base import EndpointOutput
from fourfold.analysis.outputs._figure import FigureKeys
from fourfold.results import ARM, VARIABLE, ComparisonUsed, FigureLayout, Measure, Settings
from fourfold.study import (
    AnyEndpointName,
    Categorical,
    Declared,
    Definitions,
    Distinct,
    Filled,
    Located,
    Need,
    Word,
)


class Subgroups(EndpointOutput, FigureKeys):
    """An endpoint overall and in each category. `figure` is the number of its forest plot."""

    pools: ClassVar[bool] = True

    type: Literal["subgroups"]
    endpoint: AnyEndpointName
    variables: Annotated[tuple[Annotated[Categorical, Declared], ...], Filled, Distinct]
    compare: SerializeAsAny[Compare]
    interaction: Word | None = None

    @field_validator("compare", mode="plain", json_schema_input_type=ResponderCompare | dict[str, Any])
    @classmethod
    def _of_its_kind(cls, keys: Any, info: ValidationInfo) -> Compare:
        if isinstance(keys, list):
            raise ValueError("a table of subgroups has one measure. Make a second output, with `like`, for another")
        compare = kind_being_read(info.data.get("endpoint"), info).compare.model_validate(keys, context=info.context)
        if len(compare.forms) > 1 or getattr(compare, "equivalence", None):
            raise ValueError(
                "a subgroup's comparison is one cell. It takes one pattern in `show`, and no `equivalence`"
            )
        return compare

    @field_validator("interaction")
    @classmethod
    def _is_a_test(cls, name: Located, info: ValidationInfo) -> Located:
        if compare := info.data.get("compare"):
            if compare.interaction_function is None:
                raise ValueError(
                    f"there is no test of interaction for the method '{compare.method}' of {compare.measure}. "
                    "Remove the key"
                )
            find_method(compare.interaction_function, name)
        return name

    @model_validator(mode="after")
    def _can_be_drawn(self) -> Self:
        if self.has_figure and self.running_across != (ARM,):
            raise ValueError("a forest plot needs just the arms across the page. Remove `across`, or `arm` from `by`")
        if self.has_figure and not {"estimate", "lower", "upper"} <= set(
            getattr(self.compare.forms[0], "statistics", INTERVAL)
        ):
            raise ValueError("a forest plot needs {estimate}, {lower} and {upper}. Add them to the comparison's `show`")
        return self

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.needs(study.subjects, self.variables)

    def compute(self, sheet: Sheet) -> Settings:
        kind, compare = kind_of(sheet.study, self.endpoint), self.compare
        sample = kind.read(sheet, self.endpoint, self.missing, self.narrowing(""), None)
        lines, subsets = [sheet.line("Overall")], sample.everyone
        variables: dict[Line, Categories] = {}
        for name in self.variables:
            heading = sheet.line(sheet.study.label_of(name), variable=VARIABLE, value=name)
            variables[heading] = sample.subjects.categories(name).found()
            categories = variables[heading].with_missing(name)
            lines += sheet.category_lines(name, categories, heading)
            subsets += [categories.codes == code for code in range(len(categories.labels))]
        sample.put_arms(compare, lines, subsets)
        measure = compare.shown_measure
        intervals = sample.put_comparison(compare, beside_arms(sheet, lines, measure), subsets)
        if compare.test_entry:
            sample.put_test(compare, beside_arms(sheet, lines, measure, "p-value"), subsets, intervals)
        comparison, interaction = sample.describe(compare), None
        if self.interaction and compare.interaction_function:
            interaction = used(find_method(compare.interaction_function, self.interaction))
            self._put_interactions(sample, self.interaction, variables)
        if self.has_figure:
            sheet.add_figure(
                _forest(sheet, self.figure or self.number, measure, comparison)._replace(alone=not self.table)
            )
        return Settings(comparison=comparison, interaction=interaction, endpoints=(sample.used,), figure=self.figure)

    def _put_interactions(self, sample: Sample, method: Located, variables: dict[Line, Categories]) -> None:
        """A p-value for each variable and pair, which is printed beside the variable's first category."""
        pairs = sample.sheet.paired_columns
        names_both = len({versus.name for _, versus in pairs}) > 1
        for line, categories in variables.items():
            addresses = [
                Address(
                    line,
                    arm,
                    versus,
                    Beside("Interaction p-value", f"{arm.label} vs {versus.name}" if names_both else "", sinks=True),
                )
                for arm, versus in pairs
            ]
            if len(sample.subjects):
                sample.put_interaction(self.compare, method, addresses, categories, line.row)


def _forest(sheet: Sheet, number: str, measure: Measure, comparison: ComparisonUsed) -> FigureLayout:
    controls = {versus.name for _, versus in sheet.paired_columns}
    options = {
        "axis_label": measure.heading(controls.pop() if len(controls) == 1 else "", sheet.level),
        "ratio": measure.is_ratio,
        "margin": comparison.margin,
    }
    sizes = {"type_sizes": [8.0]} if comparison.is_model else {}  # a plot of counts may shrink to save a page
    return FigureLayout("forest", number, options | sizes, better=comparison.better)
