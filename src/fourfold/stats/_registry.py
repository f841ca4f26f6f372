"""The catalogue. A method's one record feeds `method=`, the help, the footnotes and the traceability matrix."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

from fourfold._errors import InputError, nearest_first

Compute = TypeVar("Compute", bound=Callable[..., Any])
Contrast = Literal["proportion", "rate", "difference", "rate-difference", "ratio", "odds-ratio", "test"]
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
    """A public function: the kind of counts that it takes, and its methods by name."""

    name: str
    contrast: Contrast
    design: Design = "two-arms"
    poisson: bool = False
    stratified: bool = False
    methods: dict[str, Method] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        FUNCTIONS[self.name] = self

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

PROPORTION = Function("proportion", "proportion", "one-arm")
RISK_DIFFERENCE = Function("risk_difference", "difference")
RISK_RATIO = Function("risk_ratio", "ratio")
ODDS_RATIO = Function("odds_ratio", "odds-ratio")
RATE = Function("rate", "rate", "one-arm", poisson=True)
RATE_DIFFERENCE = Function("rate_difference", "rate-difference", poisson=True)
RATE_RATIO = Function("rate_ratio", "ratio", poisson=True)
COMMON_PROPORTION = Function("common_proportion", "proportion", "one-arm", stratified=True)
COMMON_RISK_DIFFERENCE = Function("common_risk_difference", "difference", stratified=True)
COMMON_RISK_RATIO = Function("common_risk_ratio", "ratio", stratified=True)
COMMON_ODDS_RATIO = Function("common_odds_ratio", "odds-ratio", stratified=True)
COMMON_RATE_DIFFERENCE = Function("common_rate_difference", "rate-difference", poisson=True, stratified=True)
COMMON_RATE_RATIO = Function("common_rate_ratio", "ratio", poisson=True, stratified=True)
PAIRED_RISK_DIFFERENCE = Function("paired_risk_difference", "difference", "paired")
PAIRED_RISK_RATIO = Function("paired_risk_ratio", "ratio", "paired")
CLUSTERED_RISK_RATIO = Function("clustered_risk_ratio", "ratio", "clustered")
ASSOCIATION_TEST = Function("association_test", "test")
COMMON_ASSOCIATION_TEST = Function("common_association_test", "test", stratified=True)
HOMOGENEITY_TEST = Function("homogeneity_test", "test", stratified=True)
PAIRED_ASSOCIATION_TEST = Function("paired_association_test", "test", "paired")


def methods(function: str | None = None) -> tuple[Method, ...]:
    """The catalogue's methods, or those of one function, each with its label, test, origin and SAS option."""
    if function is not None and function not in FUNCTIONS:
        valid = ", ".join(nearest_first(str(function), FUNCTIONS))
        raise InputError(f"function={function!r} is not in the catalogue. Choose one of: {valid}.")
    chosen = FUNCTIONS.values() if function is None else [FUNCTIONS[function]]
    return tuple(each.methods[name] for each in chosen for name in sorted(each.methods))
