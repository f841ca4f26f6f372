"""`tipping-point`: what the missing outcomes would have to be for a responder analysis to lose its significance."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, Self

from pydantic import AfterValidator, ValidationInfo, model_validator

from fourfold import stats
from fourfold.analysis._compare import Compare
from fourfold.analysis._contrasts import Contrast
from fourfold.analysis._methods import used
from fourfold.analysis._outcomes import outcome_of
from fourfold.analysis._poolable import require_poolable
from fourfold.analysis._sheet import Sheet
from fourfold.analysis.outputs._figure import FigureKeys
from fourfold.analysis.outputs._responder import Responder
from fourfold.analysis.outputs._tipping_grids import (
    ARM_SHIFT,
    CONTROL_SHIFT,
    TIPPING_STATISTICS,
    TippingHypothesis,
    put_every_outcome,
    put_over_deltas,
)
from fourfold.analysis.outputs._varying import VaryingOutput
from fourfold.results import ARM, STATISTIC, Settings, Statistic
from fourfold.study import (
    Definitions,
    Filled,
    ImputationChanges,
    Located,
    Missing,
    Need,
    Spec,
    Word,
    imputes,
    latest_rule,
)

# What the measure of a model becomes when there are no covariates.
_OF_COUNTS = {"marginal_odds_ratio": "odds_ratio"}
# What a stratified test becomes when there is one stratum.
_UNSTRATIFIED = {"cmh": "n-1", "mh-sato": "wald", "mh-independent": "wald", "mh": "wald"}


def _in_order(deltas: tuple[float, ...]) -> tuple[float, ...]:
    if list(deltas) not in (sorted(set(deltas)), sorted(set(deltas), reverse=True)):
        raise ValueError("the deltas must rise or fall, each once. List them from the mildest to the harshest")
    return deltas


_DeltaList = Annotated[tuple[float, ...], Filled, AfterValidator(_in_order)]


class DeltaGrid(Spec):
    """Each delta of the compared arms is tried with each delta of their control."""

    arm: _DeltaList
    control: _DeltaList = (0.0,)


class TippingPoint(VaryingOutput, FigureKeys):
    """Every way in which the missing outcomes could fall or, with `deltas`, imputations shifted over a grid."""

    statistics: ClassVar[tuple[Statistic, ...]] = TIPPING_STATISTICS

    type: Literal["tipping-point"]
    deltas: DeltaGrid | None = None
    imputation: ImputationChanges | None = None
    method: Word | None = None
    test: Word | None = None
    against: Literal["no-effect", "margin"] | None = None

    @model_validator(mode="after")
    def _has_a_test(self, info: ValidationInfo) -> Self:
        if not isinstance(self.of, Responder):
            raise ValueError("a tipping point is of a yes-or-no endpoint. Name an output of type responder in `of`")
        if self.across is not None:
            raise ValueError("a tipping point lays out its own columns. Remove `across`")
        if self.against == "margin" and (self.test or self._margin is None):
            raise ValueError("`against: margin` needs one `margin` in `of`, and uses the test of its `method`")
        if self.deltas is None:
            if self.imputation:
                raise ValueError("without `deltas` nothing is imputed. Add them, or remove `imputation`")
            self._unstratified_test()
        else:
            if self.imputation and "delta" in self.imputation.model_fields_set:
                raise ValueError("`deltas` gives every delta here. Remove `delta` from `imputation`")
            imputes(info, self.of.endpoint, self._rule)
            require_poolable([self._compare])
        return self

    @property
    def _planned(self) -> Compare:
        assert self.of.comparison is not None
        return self.of.comparison

    @property
    def _margin(self) -> float | None:
        """The margin that is tested against. By default that is so where `of` has a margin and no test."""
        margin, has_test = getattr(self._planned, "margin", None), self.test or self._planned.test_entry
        against = self.against or ("no-effect" if has_test else "margin")
        return margin if against == "margin" and isinstance(margin, float) else None

    @property
    def _test_name(self) -> Located:
        planned = None if self._margin is not None else self.test or getattr(self._planned, "test", None)
        method = self.method or self._planned.method
        return method if planned is None or (planned == self._planned.method and not self.test) else planned

    @property
    def _compare(self) -> Compare:
        """The comparison that each pair of deltas gets."""
        changes = {"method": self.method or self._planned.method, "test": self._test_name}
        return self._planned.changed({**changes, "margin": None, "better": None, "equivalence": None, "show": None})

    @property
    def _rule(self) -> Missing | None:
        """The imputation of `of`, without any delta of its own."""
        return latest_rule(self.of.missing, self.imputation, ImputationChanges.model_construct(delta={}))

    def _unstratified_test(self) -> stats.Method:
        """The numbers of responders fix a test of the two arms' totals, and no other. Raises a ValueError."""
        measure = self._planned.measure
        own = stats.FUNCTIONS[_OF_COUNTS.get(measure, measure)].methods
        tests = {name: each for name, each in own.items() if each.test == "full" or (each.test and not self._margin)}
        if self._margin is None:
            tests |= stats.FUNCTIONS["association_test"].methods
        name = _UNSTRATIFIED.get(self._test_name, self._test_name)
        if name not in tests:
            raise ValueError(
                f"'{name}' is not a test of two arms' totals, which are all that the numbers of responders fix. "
                f"Give this output a `{'test' if self._margin is None else 'method'}`, one of: {', '.join(tests)}"
            )
        return tests[name]

    @property
    def row_variables(self) -> tuple[str, ...]:
        return (ARM_SHIFT, CONTROL_SHIFT)

    @property
    def running_across(self) -> tuple[Located, ...]:
        return tuple(Located.at(name, "", 0) for name in (ARM_SHIFT if self.deltas else ARM, STATISTIC))

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.endpoint_needs(self.of.endpoint, self._rule if self.deltas else "non-responder")
        if self.deltas:
            yield from self._compare.needs(study, study.endpoints[self.of.endpoint].data)

    def compute(self, sheet: Sheet) -> Settings:
        planned, rule = self._planned, self._rule if self.deltas else "non-responder"
        outcome = outcome_of(sheet, self.of.endpoint, rule, self.inherited_narrowing, pools=True)
        hypothesis = TippingHypothesis(sheet.level, self._margin, getattr(planned, "better", None))
        more = {
            "measure": planned.measure,
            "margin": None if self._margin is None else Contrast(sheet, planned).printed(self._margin),
            "better": hypothesis.better,
        }
        if self.deltas:
            comparison = put_over_deltas(
                sheet, outcome, self._compare, hypothesis, self.deltas.arm, self.deltas.control
            )
            if self._margin is not None:
                comparison = comparison.model_copy(update={"test": None})
            settings = Settings(comparison=comparison, more=more | {"deltas": True})
        else:
            test = self._unstratified_test()
            options = {"gamma": planned.gamma} if planned.gamma is not None and "gamma" in test.options else {}
            put_every_outcome(sheet, outcome, test, options, hypothesis, self._test_name)
            settings = Settings(
                methods=(used(test),), more=more | options | {"drops_terms": any(planned.terms.values())}
            )
        axis = "Delta in" if self.deltas else "Responders among the missing in"
        self.draw(
            sheet,
            "heat-map",
            x=ARM_SHIFT,
            y=CONTROL_SHIFT,
            axis=axis,
            alpha=hypothesis.alpha,
            places=sheet.formats.p.places,
        )
        return settings.model_copy(update={"endpoints": (outcome.used,)})
