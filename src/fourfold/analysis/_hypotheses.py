"""A hypothesis of a testing procedure: finds its p-value among another output's results, and the effect's direction.

Only results are read, so any type of output that has a p-value can be tested.
"""

import math
from collections.abc import Sequence
from itertools import dropwhile
from typing import TYPE_CHECKING, Annotated, Literal, NamedTuple

from pydantic import Field

from fourfold import stats
from fourfold._errors import first_few
from fourfold.results import STATISTIC, STATISTICS, Calculation, Level, Measure, MethodUsed, Result
from fourfold.study import Located, Spec, Text, Word, one_or_more

if TYPE_CHECKING:
    from fourfold.analysis._computation import Computed

Better = Literal["higher", "lower", "either"]
Share = Annotated[float, Field(ge=0, le=1)]
_TAILS = {"higher": "p_greater", "lower": "p_less"}
_DIRECTED = ("p_value", *_TAILS.values())  # any other, such as p_equivalence, is one-sided and has no better side
_LOWER_WITH_LONGER_TIMES = ("hazard_ratio", "incidence_difference")


class Hypothesis(Spec):
    """One p-value of another output. `better` is the side of its estimate on which the arm does better.

    `versus`, `row`, `test` and `measure` are needed only where several would fit. A graph has `weight` and `passes`.
    """

    label: Text | None = None
    output: Word
    arm: Word | None = None
    versus: Word | None = None
    row: Annotated[tuple[Word, ...], one_or_more(str)] = ()
    test: Word | None = None
    measure: Word | None = None
    better: Better
    weight: Share | None = None
    passes: dict[Word, Share] = Field(default_factory=dict)


class Effect(NamedTuple):
    """The estimate that gives a p-value its direction."""

    result: Result
    measure: Measure


class TestedPValue(NamedTuple):
    """A hypothesis's p-value on the procedure's sides. `how` says what was done to the printed one.

    It `is_opposed` where the estimate is on the better side, but the test itself points to the worse.
    """

    p: float
    how: Literal["as printed", "halved", "doubled", "own tail"]
    is_favorable: bool
    result: Result
    effect: Effect | None
    method: MethodUsed | None
    is_opposed: bool = False


def p_values_of(computed: "Computed") -> list[Result]:
    known = (*STATISTICS.values(), *computed.layout.statistics) if computed.layout.kind == "Table" else ()
    names = {statistic.name for statistic in known if statistic.kind == "p"}
    return [result for result in computed.results if result.statistic in names]


def find_p_value(hypothesis: Hypothesis, computed: "Computed") -> Result:
    """The one p-value that the hypothesis names."""
    place, every = hypothesis.output, p_values_of(computed)
    if not every:
        raise place.error(f"the output '{place}' has no p-value. Give it a `test`.")
    found = [result for result in every if _fits(hypothesis, result, computed)]
    if hypothesis.row:  # a class's own row, and not also those of its terms
        found = [result for result in found if result.row == hypothesis.row[-1]] or found
    if hypothesis.measure and found[1:]:
        found = [result for result in found if _is_test_of(hypothesis.measure, result, computed)]
    if not found:
        raise place.error(f"no p-value of '{place}' fits this hypothesis and its `better`. It has {_listed(every)}.")
    if found[1:]:
        fix = "Choose one with `arm`, `versus`, `row`, `test` or `measure`."
        raise place.error(f"{len(found)} p-values of '{place}' fit this hypothesis: {_listed(found)}. {fix}")
    return found[0]


def _fits(hypothesis: Hypothesis, result: Result, computed: "Computed") -> bool:
    """Whether a p-value matches every key that the hypothesis gives."""
    columns = {text for level in result.column_path for text in (level.value, level.label)} | {result.arm}
    rows = {text for level in result.row_path for text in (level.value, level.label)}
    controls = (each.column_path for each in computed.results if each.arm == result.versus)
    versus = (text for path in controls for level in path for text in (level.value, level.label))
    tests = (result.method, result.method.partition(":")[2], aim_of(result))
    is_undirected = hypothesis.better == "either" and result.statistic not in _DIRECTED
    return (
        (is_undirected or result.statistic in ("p_value", _TAILS.get(hypothesis.better)))
        and (hypothesis.arm is None or (hypothesis.arm in columns and not is_of_all_arms(result)))
        and set(hypothesis.row) <= rows | columns
        and hypothesis.test in (None, *tests)
        and (hypothesis.versus in (None, result.versus) or hypothesis.versus in versus)
    )


def is_of_all_arms(p: Result) -> bool:
    """Whether a p-value is from a test of all the arms. It may be printed under the last, but is not that arm's."""
    return not p.versus and p.null is None


def aim_of(result: Result) -> str:
    """The word for `test` that tells this p-value from others of the same method."""
    if result.statistic not in _DIRECTED:
        return result.statistic.removeprefix("p_")
    return "non-inferiority" if result.null is not None and result.versus else "superiority"


def _listed(results: Sequence[Result]) -> str:
    def keys(result: Result) -> str:
        test = result.method.partition(":")[2] if aim_of(result) == "superiority" else aim_of(result)
        rows = ", ".join(level.label for level in result.row_path)
        named = {
            "arm": "" if is_of_all_arms(result) else result.arm,
            "versus": result.versus,
            "row": f"[{rows}]",
            "test": test,
        }
        return "{" + ", ".join(f"{key}: {value}" for key, value in named.items() if value) + "}"

    return first_few(list(map(keys, results)), 8)


def _effects(p: Result, computed: "Computed") -> list[Effect]:
    """The estimates of the same comparison that stand in the p-value's row, or else beside it under one heading."""
    measures = {
        (cell.line, cell.arm, cell.versus): cell.measure
        for cell in computed.layout.cells
        if cell.measure and "estimate" in cell.form.statistics
    }

    found = [
        Effect(result, measure)
        for result in computed.results
        if result.statistic == "estimate" and (result.arm, result.versus) == (p.arm, p.versus)
        if (measure := measures.get((result.line, p.arm, p.versus))) and (measure.relation or p.null is not None)
    ]
    # Rows such as a visit or a term say what is analysed. Those such as `p-value` only say how, and are passed over.
    for passed_over in ((), (STATISTIC, "test")):

        def analysed(result: Result, skipped: tuple[str, ...] = passed_over) -> list[Level]:
            return list(dropwhile(lambda level: level.variable in skipped, reversed(result.row_path)))

        if same := [each for each in found if analysed(each.result) == analysed(p)]:
            return same
    return []


def _is_test_of(measure: str, p: Result, computed: "Computed") -> bool:
    """Whether a p-value tests this measure. It belongs to the last estimate above it in its table."""
    above = [each for each in _effects(p, computed) if each.result.line <= p.line]
    return bool(above) and above[-1].measure.name == measure


def _effect_of(hypothesis: Hypothesis, p: Result, computed: "Computed") -> Effect | None:
    """The estimate that gives a p-value its direction, or None where it has none. Stops where that is ambiguous."""
    if p.statistic not in _DIRECTED:
        return None
    every, place = _effects(p, computed), hypothesis.output
    found = [each for each in every if hypothesis.measure in (None, each.measure.name)]
    names = ", ".join(dict.fromkeys(each.measure.name for each in every))
    if hypothesis.measure and not found:
        raise hypothesis.measure.error(f"that p-value has no {hypothesis.measure} beside it. It has {names or 'none'}.")
    found = [each for each in found if each.result.method == p.method] or found
    # Higher may be better for one measure and worse for another, as for a median and a hazard ratio.
    if len({each.measure.name for each in found}) > 1:
        raise place.error(f"`better` could refer to any of {names}. Name one with `measure`.")
    if found and hypothesis.better == "either":
        raise place.error("this test has a direction, so `better` cannot be either. Write higher or lower.")
    if not found and hypothesis.better != "either" and p.statistic == "p_value":
        raise place.error(
            f"'{place}' has no estimate beside that p-value, so the effect's direction is unknown. Give it a "
            "`compare`, or for a test of all arms write `better: either`."
        )
    above = [each for each in found if each.result.line <= p.line]
    if found[1:] and not above:
        raise place.error(f"{len(found)} estimates of {names} stand below that p-value. Name another `measure`.")
    return next(iter(above[::-1] or found), None)


def evidence_for(hypothesis: Hypothesis, computed: "Computed", sides: int, place: Located) -> TestedPValue:
    """A hypothesis's p-value, made one-sided or two-sided as `sides` asks. `place` is its name in the study file."""
    result = find_p_value(hypothesis, computed)
    effect, p = _effect_of(hypothesis, result, computed), math.nan if result.value is None else result.value
    method = next((each for each in computed.description.methods if each.key == result.method), None)
    is_favorable = effect is None or _is_favorable(effect, result.null, hypothesis.better)
    calculation = _calculation_of(result, computed)
    is_opposed = is_favorable and _points_to_the_worse_side(calculation, effect, hypothesis.better)
    is_favorable = is_favorable and not is_opposed
    found = TestedPValue(p, "as printed", is_favorable, result, effect, method, is_opposed)
    if result.statistic != "p_value":
        return found if sides == 1 else found._replace(p=min(2 * p, 1), how="doubled")
    if sides == 2:
        return found
    if effect is None:
        raise place.error("a test with no direction has no one-sided p-value. Write `sides: 2`.")
    if not math.isnan(p) and (tail := _own_tail(calculation, effect, hypothesis.better)) is not None:
        return found._replace(p=tail, how="own tail")
    return found._replace(p=p / 2 if is_favorable else 1 - p / 2, how="halved")


def _is_favorable(effect: Effect, null: float | None, better: Better) -> bool:
    """Whether the estimate is on the better side of the null. One that is undefined, or at the null, is not."""
    assert effect.result.value is not None
    excess = effect.result.value - (effect.measure.no_effect if null is None else null)
    return excess > 0 if better == "higher" else excess < 0


def _calculation_of(p: Result, computed: "Computed") -> Calculation | None:
    place = (p.group, p.row, p.arm, p.versus, p.method)
    every = computed.description.calculations
    return next((each for each in every if (each.group, each.row, each.arm, each.versus, each.method) == place), None)


def _points_to_the_worse_side(test: Calculation | None, effect: Effect | None, better: Better) -> bool:
    """Whether the test itself finds the arm worse, whatever the estimate beside it says.

    A rank test can do so when curves cross, or when a few values are extreme.
    """
    if test is None or effect is None:
        return False
    rise = -test.leaning if effect.measure.name in _LOWER_WITH_LONGER_TIMES else test.leaning
    return rise < 0 if better == "higher" else rise > 0


def _own_tail(test: Calculation | None, effect: Effect, better: Better) -> float | None:
    """The one-sided p-value of a test that has its own. For Fisher's, that is not half the two-sided one.

    A test that is pooled over imputations has none: its counts are only means.
    """
    if test is None or test.pooling:
        return None
    function, _, method = test.method.partition(":")
    entry = stats.FUNCTIONS.get(function)
    if entry is None or entry.contrast != "test":
        return None
    if entry.takes == "counts" and not entry.stratified:
        result = getattr(stats, function)(*(counts[0] for counts in test.counts.values()), method=method)
    elif function == "table_test" and method == "fisher":  # a table of two arms, in the row or not
        (x1, others1), (x2, others2) = test.counts.values()
        result = stats.association_test(x1, x1 + others1, x2, x2 + others2, method=method)
    else:
        return None
    has_more_events = (better == "higher") != (effect.measure.relation == "complement")
    tail = getattr(result, "p_greater" if has_more_events else "p_less", None)
    return None if tail is None or math.isnan(tail) else float(tail)
