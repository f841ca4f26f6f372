"""What outputs.json holds: each output's titles and headings, and the settings that ran."""

from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

MissingRule = Literal["non-responder", "responder", "exclude", "error"]
Strategy = Literal["composite", "treatment-policy", "hypothetical", "while-on-treatment"]
ImputationModel = Literal["logistic", "linear"]
Assumption = Literal["missing-at-random", "copy-reference", "jump-to-control"]


class _Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


class MethodUsed(_Frozen):
    function: str
    name: str
    label: str

    @property
    def key(self) -> str:
        """As in the `method` column of results.csv."""
        return f"{self.function}:{self.name}"


class ComparisonUsed(_Frozen):
    """A comparison as it ran.

    `strata` holds labels. `weighting` is the one that ran, default or not. `margin` is on the printed scale.
    """

    measure: str
    method: MethodUsed
    strata: tuple[str, ...] = ()
    weighting: str | None = None
    weights: tuple[tuple[str, float], ...] = ()  # each stratum with its weight, where the study file lists them
    gamma: float | None = None
    test: MethodUsed | None = None
    margin: float | None = None
    better: Literal["higher", "lower"] | None = None
    label: str | None = None  # where the study file renames the measure
    equivalence: tuple[float, ...] = ()
    effect: Literal["marginal", "conditional"] | None = None
    shows_arms: bool = False  # whether a row has each arm's adjusted risk or rate from its model
    is_model: bool = False  # whether its function took subjects, and not their counts
    covariates: tuple[str, ...] = ()  # labels, as are the factors
    factors: tuple[str, ...] = ()
    options: dict[str, Any] = Field(default_factory=dict)  # those of a model, such as `ties`
    monte_carlo_errors: tuple[float, ...] = ()  # under imputation: the largest of each group, on the printed scale
    pools_chi_square: bool = False  # whether the imputations' tests were pooled through their χ²


class IntercurrentUsed(_Frozen):
    """An intercurrent event, and the `subjects` whose outcome it governs: None where that differs between groups."""

    label: str
    strategy: Strategy
    subjects: int | None


class ImputationUsed(_Frozen):
    """How missing outcomes were imputed. `predictors`, `control` and the arms of `deltas` are labels."""

    model: ImputationModel
    assume: Assumption
    imputations: int
    seed: int
    predictors: tuple[str, ...] = ()
    has_earlier_visits: bool = False
    control: str | None = None
    deltas: tuple[tuple[str, float], ...] = ()
    interim_gaps: int | None = 0  # missing values that an observed one follows


class EndpointUsed(_Frozen):
    """An endpoint as it was analysed.

    `missing` is the rule that ran, and `missing_subjects` the number of subjects that it touched.

    That number is None where it differs between the groups of a repeated analysis.
    """

    name: str
    label: str
    missing: MissingRule | Literal["impute"]
    missing_subjects: int | None
    intercurrent: tuple[IntercurrentUsed, ...] = ()
    imputation: ImputationUsed | None = None


class TakeUsed(_Frozen):
    """The rule that chose one record for each subject, and the labels of the variables that it looked at."""

    rule: str
    variables: tuple[str, ...] = ()


class Variation(_Frozen):
    """A row of a sensitivity table. `changes` names the keys that it sets."""

    row: str
    changes: tuple[str, ...]
    population_label: str
    endpoint: EndpointUsed
    comparison: ComparisonUsed
    take: TakeUsed | None = None


class TestUsed(_Frozen):
    """A test in a descriptive table. `of` says what it tests, and `strata` holds labels.

    `only` has the labels of the rows or variables that name it as their own. It is empty for the table's test.
    """

    __test__ = False

    of: Literal["continuous", "categorical", "rows"]
    method: MethodUsed
    strata: tuple[str, ...] = ()
    in_pairs: bool = False
    scores: tuple[float, ...] | str = ()
    only: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()  # the headings of those that it compares, where one of them pools arms


class Settings(_Frozen):
    """The choices behind an output. Each type fills those that it has, and keeps its very own in `more`."""

    level: float = 0.95
    comparison: ComparisonUsed | None = None
    further_comparisons: tuple[ComparisonUsed, ...] = ()  # where `compare` lists several
    interval: MethodUsed | None = None
    interaction: MethodUsed | None = None
    endpoints: tuple[EndpointUsed, ...] = ()  # in a shift table, `from` and then `to`
    variations: tuple[Variation, ...] = ()
    events: str | None = None
    by: tuple[str, ...] = ()  # the labels of the rows that have `by`, or of inner terms that count a subject twice
    worst: tuple[str, ...] = ()  # the labels of the rows that have `worst`
    sort: Literal["frequency", "difference", "alphabetical"] | None = None
    sort_arm: str | None = None  # the arm whose difference orders the rows
    min_percent: float | None = None
    count: Literal["subjects", "events"] | None = None
    per: float | None = None
    threshold: float | None = None  # in percent
    figure: str | None = None
    denominator: Literal["observed", "parent"] | None = None  # None where percentages are of big N
    groups: tuple[str, ...] = ()  # the labels of the variables that repeat the analysis
    methods: tuple[MethodUsed, ...] = ()  # any that ran beyond `interval`, `comparison` and `tests`
    tests: tuple[TestUsed, ...] = ()
    take: TakeUsed | None = None
    pairs: tuple[tuple[str, str], ...] = ()  # the columns compared, where they are not each arm and the control
    pooled: tuple[tuple[str, tuple[str, ...]], ...] = ()  # each pooled column with its arms
    # Each population that is not the title's: the heading that it stands under ("" for the part's own), and its label.
    other_populations: tuple[tuple[str, str], ...] = ()
    p_marks: tuple[tuple[str, float], ...] = ()  # each mark, and the limit under which a p-value gets it
    record_arm: str | None = None  # the variable that gives a record its arm, in a crossover
    supplied_in: str | None = None  # the file of the user's own results, which fourfold did not compute
    more: dict[str, Any] = Field(default_factory=dict)

    @property
    def comparisons(self) -> tuple[ComparisonUsed, ...]:
        return (self.comparison, *self.further_comparisons) if self.comparison else ()


class Calculation(_Frozen):
    """One call of a catalogue function. `counts` maps its arguments to one value a stratum, or to a single value."""

    group: str
    row: str
    arm: str
    versus: str = ""
    method: str
    counts: dict[str, tuple[float, ...]]
    strata: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    arms: tuple[str, ...] = ()  # those of a model, whose `counts` have one value an arm
    terms: tuple[str, ...] = ()
    analysis: str = ""  # the rows that a model was fitted for, such as "Week 12" or "Sex: Female"
    notes: tuple[str, ...] = ()  # sentences on what a model left out or set aside
    hypotheses: tuple[str, ...] = ()  # those of a testing procedure, whose `counts` are then their p-values
    pooling: dict[str, float] = Field(default_factory=dict)  # under imputation, where `counts` are means
    leaning: int = 0  # of a test of two arms: 1 if it finds the arm's values or times the higher, -1 if the lower


class Undefined(_Frozen):
    """Why the numbers of a cell are NaN. `reason` is a sentence."""

    group: str
    row: str
    arm: str
    versus: str = ""
    reason: str


class Disagreement(_Frozen):
    """A comparison whose `test` and interval disagree about no effect, at the level."""

    row: str
    arm: str


class RecordCount(_Frozen):
    """What became of a dataset's records.

    read = set_aside (outside the population) + filtered_out + used.
    """

    dataset: str
    read: int
    set_aside: int
    filtered_out: int
    used: int


class PartUsed(_Frozen):
    """One of the analyses that an output stacks. `headings` run from the outermost part to this one.

    `statistics` names those among its results. One with no heading has the labels of its outermost `rows`.
    """

    type: str
    headings: tuple[str, ...]
    control: str | None
    settings: Settings
    statistics: tuple[str, ...]
    rows: tuple[str, ...] = ()


class EarlierRun(_Frozen):
    """The run that computed an output, where a later one refreshed only others in its folder."""

    fourfold: str
    time: datetime
    study: str
    study_file: str


class TestedIn(_Frozen):
    """A testing procedure that adjusts an output's p-values: all of them if `is_whole`. `number` is its table's.

    `hypotheses` gives each one's place in the output, such as `High vs Placebo, Week 16`.
    """

    __test__ = False

    number: str
    hypotheses: dict[str, str]
    is_whole: bool


class Description(_Frozen):
    """One output. Arms, the control and headings are printed labels."""

    name: str
    type: str
    number: str
    title: str
    population: str
    population_label: str
    arms: tuple[str, ...]
    control: str | None = None
    stub: tuple[str, ...] = ()  # the headings over the row labels, outer first
    columns: tuple[tuple[str, str], ...] = ()  # a listing's variables, each with its heading
    footnotes: tuple[str, ...] = ()  # the user's own
    sources: tuple[str, ...] = ()  # the datasets' file names
    settings: Settings = Settings()
    calculations: tuple[Calculation, ...] = ()
    undefined: tuple[Undefined, ...] = ()
    disagreements: tuple[Disagreement, ...] = ()
    records: tuple[RecordCount, ...] = ()
    subtitles: tuple[str, ...] = ()
    generated_footnotes: bool = True
    parts: tuple[PartUsed, ...] = ()
    tested: tuple[TestedIn, ...] = ()
    kept_from: EarlierRun | None = None

    @property
    def methods(self) -> tuple[MethodUsed, ...]:
        """Every method that ran, in any part."""
        used: list[MethodUsed | None] = []
        for each in (self.settings, *(part.settings for part in self.parts)):
            comparisons = [*each.comparisons, *(row.comparison for row in each.variations)]
            used += [each.interval, each.interaction, *(m for one in comparisons for m in (one.method, one.test))]
            used += [*(test.method for test in each.tests), *each.methods]
        return tuple(dict.fromkeys(filter(None, used)))


class Run(_Frozen):
    """A run and its outputs, as outputs.json describes them. `version` is that of the file that it was read from."""

    version: Literal[1, 2] = 2
    fourfold: str
    time: datetime
    study: str
    study_file: str
    paper: Literal["letter", "a4"]
    outputs: tuple[Description, ...]
