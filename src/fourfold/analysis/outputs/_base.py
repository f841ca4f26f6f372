"""What every type of output has. A type is one class: its keys, the variables it needs, and its computation."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self

from pydantic import Field, PlainValidator, ValidationInfo, WithJsonSchema, model_validator

from fourfold.analysis._arrangement import Arrangement
from fourfold.analysis._columns import ColumnKeys
from fourfold.analysis._compare import Compare
from fourfold.analysis._outcomes import BinaryOutcome, endpoint_selection, outcome_of
from fourfold.analysis._poolable import require_poolable
from fourfold.analysis._selection import RowSource, Selection
from fourfold.analysis._sheet import Sheet
from fourfold.results import ARM, PART, ROW, STATISTIC, VARIABLE, Layout, Result, Settings, Statistic, TestedIn
from fourfold.study import (
    ColumnList,
    ConfidenceLevel,
    DatasetName,
    Definitions,
    Distinct,
    EndpointName,
    EventsName,
    Filters,
    Footnote,
    Formats,
    Located,
    Missing,
    Name,
    Need,
    PopulationName,
    Spec,
    Take,
    Text,
    Word,
    categorical,
    imputes,
    located,
    one_or_more,
    reading,
    variable_name,
)

if TYPE_CHECKING:
    from fourfold.analysis._computation import Computed

# What `across` can name beside a variable. They are written in lower case.
ROLES = (ARM, VARIABLE, STATISTIC, ROW, PART)


def _grouping(*roles: str) -> Any:
    def read(value: Any, info: ValidationInfo) -> Located:
        return located(value) if value in roles else categorical(variable_name(value), info)

    return Annotated[Located, PlainValidator(read), WithJsonSchema({"type": "string"})]


_By, _Across, _PageBy = _grouping(ARM), _grouping(*ROLES), _grouping()
ByKey = Annotated[tuple[_By, ...], one_or_more(str), Distinct]  # type: ignore[valid-type]
AcrossKey = Annotated[tuple[_Across, ...], one_or_more(str), Distinct]  # type: ignore[valid-type]
PageByKey = Annotated[tuple[_PageBy, ...], one_or_more(str), Distinct]  # type: ignore[valid-type]


class Output(Spec):
    """The keys that every type has, and what the rest of the analysis asks of a type."""

    statistics: ClassVar[tuple[Statistic, ...]] = ()  # those that it gives beyond the common ones
    interval_function: ClassVar[str | None] = None  # the function whose method its `interval` names

    type: str
    number: Text
    title: Text
    subtitles: Annotated[tuple[Text, ...], one_or_more(str)] = ()
    heading: Text | None = None
    footnotes: tuple[Footnote, ...] = ()
    generated_footnotes: bool | None = None
    level: ConfidenceLevel | None = None
    where: Filters = ()
    take: Take | None = None
    arm: Name | None = None
    page_by: PageByKey = ()
    by: ByKey = ()
    formats: Formats | None = None
    labels: dict[Word, Text] = Field(default_factory=dict)
    stub: Annotated[tuple[Text, ...], one_or_more(str)] = ()

    @model_validator(mode="after")
    def _groups_differ(self) -> Self:
        if in_both := set(self.by) & set(self.page_by):
            raise ValueError(f"{min(in_both)} is in both `by` and `page_by`. Keep one of the two")
        return self

    # What a type must give.

    @property
    def population_name(self) -> str:
        raise NotImplementedError

    def compute(self, sheet: Sheet) -> Settings:
        """Put one group's results on the sheet, and return the settings that ran."""
        raise NotImplementedError

    # What a type may replace.

    @classmethod
    def prepare(cls, keys: Any, info: ValidationInfo) -> Any:
        """The keys to check, from those that the study file has."""
        return keys

    def selection(self, study: Definitions) -> Selection:
        """The records that it analyses. `by` and `across` look for their variables there."""
        return self.narrowing(study.subjects)

    def needs(self, study: Definitions) -> Iterator[Need]:
        """The variables to read, beyond those of its selection."""
        yield from study.population_needs(self.population_name)
        for compare in self.comparisons:
            yield from compare.needs(study, self.selection(study).dataset)

    def row_sources(self, study: Definitions) -> dict[tuple[str, ...], RowSource | None]:
        """What its rows rest on, for an export. A row has the entry for the longest start of its labels.

        By default that is not said, since a row may have an endpoint of its own, or several.
        """
        return {(): None}

    @property
    def row_variables(self) -> tuple[str, ...]:
        """The variables whose categories are its rows. `across` turns those, where it would split by any other."""
        return ()

    @property
    def own_level(self) -> float | None:
        return self.level

    @property
    def comparison(self) -> Compare | None:
        """Its `compare`, or the first of several."""
        return next(iter(self.comparisons), None)

    @property
    def comparisons(self) -> tuple[Compare, ...]:
        given = getattr(self, "compare", None) or ()
        return given if isinstance(given, tuple) else (given,)

    @property
    def sections(self) -> tuple["Output", ...]:
        """The outputs that it stacks, in place of computing anything itself."""
        return ()

    @property
    def reads_outputs(self) -> tuple[Located, ...]:
        """The other outputs whose results it needs. They are computed first, and given to it in `book.others`."""
        return ()

    def use_of(self, name: str, computed: "Computed") -> TestedIn:
        """What it makes of one of those, for that output's own footnote."""
        raise NotImplementedError

    @property
    def column_keys(self) -> ColumnKeys:
        return ColumnKeys()

    @property
    def running_across(self) -> tuple[Located, ...]:
        return (Located.at(ARM, "", 0),)

    def arrange(self, arrangement: Arrangement) -> tuple[list[Result], Layout]:
        return arrangement.table()

    # What it can use.

    def narrowing(self, dataset: str) -> Selection:
        """The dataset's records under the output's own `where`, `take` and `arm`."""
        return Selection(dataset, self.where, self.take, self.arm)

    def analyses(self) -> list["Output"]:
        """The output itself, or else its parts at any depth."""
        return [each for part in self.sections for each in part.analyses()] or [self]

    def changed(self, changes: Mapping[str, Any]) -> Self:
        """An unchecked copy with other values for those of these keys that it has.

        `compare` maps keys of its own, and may have the `position` of the one to change among several.
        """
        update = {key: value for key, value in changes.items() if key in type(self).model_fields}
        if update.get("compare"):
            position = update["compare"].get("position", 0)
            every = [
                each.changed(update["compare"] if i == position else {}) for i, each in enumerate(self.comparisons)
            ]
            update["compare"] = tuple(every) if isinstance(dict(self)["compare"], tuple) else next(iter(every), None)
        return self.model_copy(update=update)

    @property
    def has_comparison_test(self) -> bool:
        return any(each.test_entry for each in self.comparisons)

    @property
    def has_arm_rows(self) -> bool:
        return ARM in self.by or any(part.has_arm_rows for part in self.sections)

    def with_arms_placed(self) -> Self:
        """Arms that do not run across the page run down it: after the `by` variables, unless `by` names their place."""
        if ARM in self.running_across or self.has_arm_rows:
            return self
        return self.model_copy(update={"by": (*self.by, Located.at(ARM, "", 0))})


class TableOutput(Output):
    """An output whose columns are sets of subjects."""

    columns: ColumnList = None
    total: bool = False
    control: Word | None = None
    pairs: tuple[tuple[Word, Word], ...] = ()
    across: AcrossKey | None = None

    @model_validator(mode="after")
    def _arms_run_one_way(self) -> Self:
        if ARM in (self.across or ()) and self.has_arm_rows:
            raise ValueError("`arm` is in both `by` and `across`. Keep one of the two")
        if repeated := [pair for index, pair in enumerate(self.pairs) if pair in self.pairs[:index]]:
            first, second = repeated[0]
            raise ValueError(f"`pairs` has [{first}, {second}] twice. Keep one of the two")
        if self.control and self.pairs:
            raise ValueError("`pairs` says what each column is compared with. Remove `control`")
        return self

    @property
    def column_keys(self) -> ColumnKeys:
        return ColumnKeys(self.columns, self.total, self.control, self.pairs)

    @property
    def running_across(self) -> tuple[Located, ...]:
        if self.across is not None:
            return self.across
        return () if self.has_arm_rows else super().running_across


class PopulationOutput(TableOutput):
    population: PopulationName

    @property
    def population_name(self) -> str:
        return self.population


class RecordsOutput(PopulationOutput):
    """An output of the records in `data` or in `events`, or else of the subject dataset."""

    needs_records: ClassVar[bool] = False

    data: DatasetName | None = None
    events: EventsName | None = None

    @model_validator(mode="after")
    def _has_one_source(self, info: ValidationInfo) -> Self:
        if self.data and self.events:
            raise ValueError("`events` names its own dataset. Remove `data`")
        if self.needs_records and not (self.data or self.events):
            raise ValueError("`events` or `data` is required. Add one of the two")
        if self.where and not (self.data or self.events):
            problem = "an output's `where` narrows its `events` or its `data`"
            reading(info).refuse("where", f"{problem}. To narrow the subjects, define a population")
        return self

    def selection(self, study: Definitions) -> Selection:
        if self.events is None:
            return self.narrowing(self.data or study.subjects)
        events = study.events[self.events]
        return Selection(events.data, (events.where, *self.where), self.take, self.arm or events.arm)

    def row_sources(self, study: Definitions) -> dict[tuple[str, ...], RowSource | None]:
        return {(): RowSource(self.selection(study), study.id)}


class EndpointOutput(PopulationOutput):
    """An output of a yes-or-no endpoint. Its own `missing` replaces the endpoint's."""

    is_varied: ClassVar[bool] = False  # whether a sensitivity table can name it in `of`
    pools: ClassVar[bool] = False  # whether it can pool its results over imputations

    endpoint: EndpointName
    missing: Missing | None = None

    @model_validator(mode="after")
    def _can_be_pooled(self, info: ValidationInfo) -> Self:
        if imputes(info, self.endpoint, self.missing):
            if not self.pools:
                raise ValueError("this type of output cannot pool imputations. Give it another rule with `missing`")
            require_poolable(self.comparisons, getattr(self, "interval", None))
        return self

    def selection(self, study: Definitions) -> Selection:
        return endpoint_selection(study, self.endpoint, self.narrowing(""))

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.endpoint_needs(self.endpoint, self.missing)

    def row_sources(self, study: Definitions) -> dict[tuple[str, ...], RowSource | None]:
        return {(): RowSource(self.selection(study))}

    def outcome(self, sheet: Sheet) -> BinaryOutcome:
        return outcome_of(sheet, self.endpoint, self.missing, self.narrowing(""), pools=self.pools)
