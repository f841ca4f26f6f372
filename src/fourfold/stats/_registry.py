"""The catalogue. A method's one record feeds `method=`, the help, the footnotes and the traceability matrix."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any, Literal, TypeVar

from fourfold._errors import InputError, nearest_first

Compute = TypeVar("Compute", bound=Callable[..., Any])
# The scale of the estimate, which fixes the range of `null` and its default. A "difference" is of two proportions, a
# "mean" is any number of one group, and a "mean-difference" is any difference or slope without bounds.
Contrast = Literal[
    "proportion", "rate", "mean", "difference", "rate-difference", "mean-difference", "ratio", "odds-ratio", "test"
]
# "counts" broadcast, "subjects" is a DataFrame, and "arrays" hold one problem a call.
Takes = Literal["counts", "subjects", "arrays"]
Endpoint = Literal["binary", "count", "continuous", "time-to-event", "categorical", "any"]
# What a column must hold. A "count" is a whole number from 0, and a "class" is any set of labels.
ColumnKind = Literal["binary", "count", "number", "positive", "non-negative", "class"]
Design = Literal["one-arm", "two-arms", "paired", "clustered"]
# "two-sided" has no one-sided p-values, and "no-difference" cannot be tested at a margin.
TestKind = Literal["full", "two-sided", "no-difference"]


@dataclass(frozen=True)
class Citation:
    """Where a method was first published."""

    authors: str
    year: int | None = None
    source: str = ""

    def __str__(self) -> str:
        named = f"{self.authors} ({self.year})" if self.year else self.authors
        return f"{named}, {self.source}" if self.source else named


@dataclass(frozen=True, kw_only=True, eq=False)
class Method:
    """One method of one function. `sas`, `sas_macro` and `r` are None where that system does not offer it."""

    function: str
    name: str
    label: str
    origin: Citation
    sas: str | None
    sas_macro: str | None
    r: str | None
    options: frozenset[str]
    test: TestKind | None
    compute: Callable[..., Any] = field(repr=False)


@dataclass(frozen=True, eq=False)
class Function:
    """A public function: what it takes, what it measures, and its methods by name.

    `measure` is the estimate in words, as a table would head it. `columns` is for a function that takes subjects: each
    argument that names columns, and what those must hold.
    """

    name: str
    contrast: Contrast
    design: Design = "two-arms"
    _: KW_ONLY
    measure: str
    endpoint: Endpoint = "binary"
    takes: Takes = "counts"
    stratified: bool = False
    columns: Mapping[str, ColumnKind] = field(default_factory=dict)
    methods: dict[str, Method] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        FUNCTIONS[self.name] = self

    @property
    def poisson(self) -> bool:
        """Whether it counts events over an exposure, and not responders among subjects."""
        return self.endpoint == "count"

    def method(
        self,
        name: str,
        *,
        label: str,
        origin: Citation,
        sas: str | None,
        sas_macro: str | None = None,
        r: str | None = None,
        test: TestKind | None = None,
    ) -> Callable[[Compute], Compute]:
        """Register `compute(counts, level, *, options) -> Limits`, or `compute(counts) -> Tails` for a test.

        Its keyword-only parameters are the options that it accepts, and one that takes `null` has a test.
        """

        def register(compute: Compute) -> Compute:
            if name in self.methods:
                raise RuntimeError(f"{self.name}/{name} is registered twice")
            parameters = inspect.signature(compute).parameters.values()
            options = frozenset(p.name for p in parameters if p.kind is p.KEYWORD_ONLY)
            self.methods[name] = Method(
                function=self.name,
                name=name,
                label=label,
                origin=origin,
                sas=sas,
                sas_macro=sas_macro,
                r=r,
                options=options,
                test=test or ("full" if "null" in options else None),
                compute=compute,
            )
            return compute

        return register

    def find(self, name: object) -> Method:
        if isinstance(name, str) and name in self.methods:
            return self.methods[name]
        valid = ", ".join(nearest_first(str(name), self.methods))
        raise InputError(f"method={name!r} is not a method of {self.name}. Choose one of: {valid}.")


FUNCTIONS: dict[str, Function] = {}

PROPORTION = Function("proportion", "proportion", "one-arm", measure="Proportion")
RISK_DIFFERENCE = Function("risk_difference", "difference", measure="Risk difference")
RISK_RATIO = Function("risk_ratio", "ratio", measure="Risk ratio")
ODDS_RATIO = Function("odds_ratio", "odds-ratio", measure="Odds ratio")
RATE = Function("rate", "rate", "one-arm", endpoint="count", measure="Rate")
RATE_DIFFERENCE = Function("rate_difference", "rate-difference", endpoint="count", measure="Rate difference")
RATE_RATIO = Function("rate_ratio", "ratio", endpoint="count", measure="Rate ratio")
COMMON_PROPORTION = Function("common_proportion", "proportion", "one-arm", stratified=True, measure="Proportion")
COMMON_RISK_DIFFERENCE = Function("common_risk_difference", "difference", stratified=True, measure="Risk difference")
COMMON_RISK_RATIO = Function("common_risk_ratio", "ratio", stratified=True, measure="Risk ratio")
COMMON_ODDS_RATIO = Function("common_odds_ratio", "odds-ratio", stratified=True, measure="Odds ratio")
COMMON_RATE_DIFFERENCE = Function(
    "common_rate_difference", "rate-difference", endpoint="count", stratified=True, measure="Rate difference"
)
COMMON_RATE_RATIO = Function("common_rate_ratio", "ratio", endpoint="count", stratified=True, measure="Rate ratio")
PAIRED_RISK_DIFFERENCE = Function("paired_risk_difference", "difference", "paired", measure="Risk difference")
PAIRED_RISK_RATIO = Function("paired_risk_ratio", "ratio", "paired", measure="Risk ratio")
CLUSTERED_RISK_RATIO = Function("clustered_risk_ratio", "ratio", "clustered", measure="Risk ratio")
ASSOCIATION_TEST = Function("association_test", "test", measure="Test of association")
COMMON_ASSOCIATION_TEST = Function("common_association_test", "test", stratified=True, measure="Test of association")
HOMOGENEITY_TEST = Function("homogeneity_test", "test", stratified=True, measure="Test of homogeneity")
PAIRED_ASSOCIATION_TEST = Function("paired_association_test", "test", "paired", measure="Test of association")


def methods_among(functions: Iterable[Function], name: str | None) -> tuple[Method, ...]:
    """The methods of these functions, or of the one that is named."""
    by_name = {each.name: each for each in functions}
    if name is not None and name not in by_name:
        valid = ", ".join(nearest_first(str(name), by_name))
        raise InputError(f"function={name!r} is not in the catalogue. Choose one of: {valid}.")
    chosen = by_name.values() if name is None else [by_name[name]]
    return tuple(each.methods[method] for each in chosen for method in sorted(each.methods))


def methods(function: str | None = None) -> tuple[Method, ...]:
    """The methods that take counts, or those of one such function. `fourfold.methods` has the whole catalogue."""
    return methods_among((each for each in FUNCTIONS.values() if each.takes == "counts"), function)
