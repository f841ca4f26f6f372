"""The two grids of a tipping-point analysis. Each stores every cell's p-value and conclusion, for the heat map."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from fourfold import stats
from fourfold.analysis._columns import Pair
from fourfold.analysis._compare import Compare
from fourfold.analysis._estimates import calculation_of
from fourfold.analysis._lines import Address, Beside, Line
from fourfold.analysis._methods import used
from fourfold.analysis._outcomes import BinaryOutcome
from fourfold.analysis._records import Floats
from fourfold.analysis._sheet import Sheet
from fourfold.analysis.kinds._binary import BinarySample
from fourfold.results import MEASURES, ComparisonUsed, Form, Statistic, form_of, formats, parse_pattern
from fourfold.study import Located

if TYPE_CHECKING:
    from fourfold.analysis.kinds._imputed import ImputedSample

# The variables of the two levels that place a result in a grid.
ARM_SHIFT, CONTROL_SHIFT = "arm_shift", "control_shift"
TIPPING_STATISTICS = (
    Statistic("tipping_point", "Tipping point", "plain"),
    Statistic("conclusion", "Significantly higher (1), lower (-1) or neither (0)", "plain"),
)
_MOST_CELLS = 100_000
_DELTA = Form(parse_pattern("{tipping_point}"), undefined=parse_pattern("Not reached"))
_NEVER_SIGNIFICANT = Form(parse_pattern("{tipping_point}"), undefined=parse_pattern("Not significant"))


@dataclass(frozen=True)
class TippingHypothesis:
    """No effect, tested on both sides. Or else a `margin`, tested on the side that is `better`."""

    level: float
    margin: float | None
    better: str | None

    @property
    def alpha(self) -> float:
        return float(formats.denoised((1 - self.level) / (1 if self.margin is None else 2)))

    @property
    def tail(self) -> str:
        return "p_value" if self.margin is None else "p_greater" if self.better == "higher" else "p_less"

    def conclusions(self, p: Floats, effect: Floats) -> Floats:
        """1 where the arm is significantly higher, −1 where it is lower, and 0 otherwise."""
        side = np.sign(effect) if self.margin is None else 1.0 if self.better == "higher" else -1.0
        return np.where(p < self.alpha, side, 0.0)

    def finding(self, outcome: BinaryOutcome, pair: Pair) -> int:
        """The conclusion whose loss is sought: the `better` one, or else the side that the known outcomes show."""
        if self.better:
            return 1 if self.better == "higher" else -1
        x, n = (outcome.subjects[each & ~outcome.missing].sizes() for each in (outcome.responded, True))
        return 1 if x[pair[0]] * n[pair[1]] >= x[pair[1]] * n[pair[0]] else -1


def put_every_outcome(
    sheet: Sheet,
    outcome: BinaryOutcome,
    test: stats.Method,
    options: Mapping[str, Any],
    hypothesis: TippingHypothesis,
    place: Located,
) -> None:
    """A row for each number of responders among the control's missing, with the number at which each arm tips."""
    x, k, n = (outcome.subjects[each].sizes() for each in (outcome.responded, outcome.missing, outcome.analysed))
    null = {} if hypothesis.margin is None else {"null": hypothesis.margin}
    rows: dict[str, list[Line]] = {}
    for arm, versus in (pair for pair in sheet.pairs if n[pair[0]] and n[pair[1]]):
        if (k[arm] + 1) * (k[versus] + 1) > _MOST_CELLS:
            raise place.error(f"{k[arm]} and {k[versus]} missing outcomes give too many tables to list. Use `deltas`.")
        heading = f"Among the {k[versus]} missing in {sheet.columns[versus].name}"
        if heading not in rows:
            above = sheet.line(heading)
            rows[heading] = [
                sheet.line(f"{j} responder{'' if j == 1 else 's'}", above, variable=CONTROL_SHIFT, value=str(j))
                for j in range(k[versus] + 1)
            ]
        x1, x2 = np.meshgrid(x[arm] + np.arange(k[arm] + 1.0), x[versus] + np.arange(k[versus] + 1.0))
        result = getattr(stats, test.function)(x1, n[arm], x2, n[versus], method=test.name, **options, **null)
        p, difference = getattr(result, hypothesis.tail), 100 * (x1 / n[arm] - x2 / n[versus])
        conclusions, finding = hypothesis.conclusions(p, difference), hypothesis.finding(outcome, (arm, versus))
        for j, row in enumerate(rows[heading]):
            cell = Address(row, sheet.columns[arm], sheet.columns[versus])
            for i in range(k[arm] + 1):
                values = {hypothesis.tail: p[j, i], "conclusion": conclusions[j, i]}
                line = sheet.line(str(i), row, variable=ARM_SHIFT)
                sheet.store(cell._replace(line=line), values, method=used(test).key)
            last = _last_holding(conclusions[j], finding)
            count = cell._replace(
                line=sheet.statistic_line(f"Responders {'needed' if finding > 0 else 'allowed'}", row)
            )
            if last is None:
                sheet.put(count, _NEVER_SIGNIFICANT, {"tipping_point": np.nan})
                continue
            sheet.put(count, form_of("{tipping_point}/{missing}"), {"tipping_point": last, "missing": k[arm]})
            at = cell._replace(line=sheet.statistic_line(MEASURES["risk_difference"].heading(), row))
            sheet.put(at, form_of("{estimate}"), {"estimate": difference[j, last]}, measure=MEASURES["risk_difference"])
            at = cell._replace(line=sheet.statistic_line("p-value", row))
            sheet.put(at, form_of(f"{{{hypothesis.tail}}}"), {hypothesis.tail: p[j, last]}, method=used(test).key)
            counts = {"x1": x1[j, last], "n1": n[arm], "x2": x2[j, last], "n2": n[versus]}
            counts = {name: np.array([count], dtype=float) for name, count in counts.items()}
            sheet.book.calculations.append(calculation_of(at, used(test).key, counts, (), np.ones(1, dtype=bool)))


def _last_holding(conclusions: Floats, finding: int) -> int | None:
    """Going from the arm's best case to its worst, the last number of responders at which the finding still holds."""
    order = np.arange(len(conclusions))[::-finding]
    holding = int(np.logical_and.accumulate(conclusions[order] == finding).sum())
    return int(order[holding - 1]) if holding else None


def put_over_deltas(
    sheet: Sheet,
    outcome: BinaryOutcome,
    compare: Compare,
    hypothesis: TippingHypothesis,
    arm_deltas: Sequence[float],
    control_deltas: Sequence[float],
) -> ComparisonUsed:
    """A row for each delta of the control: the pooled result at each delta of the arm, and the one at which it tips."""
    from fourfold.analysis.kinds._imputed import ImputedSample

    unshifted = BinarySample.of(sheet, outcome)
    assert outcome.imputed and isinstance(unshifted, ImputedSample)
    compared, controls = _sides(sheet, compare.method)
    names = ", ".join(dict.fromkeys(versus.name for _, versus in sheet.paired_columns))
    errors: list[float] = []
    for control_delta in control_deltas:
        text, conclusions = formats.plain(control_delta), []
        row = sheet.line(f"Delta {text} in {names}", variable=CONTROL_SHIFT, value=text)
        for arm_delta in arm_deltas:
            sheet.book.progress(f"deltas {arm_delta:g} and {control_delta:g}")
            delta = dict.fromkeys(compared, arm_delta) | dict.fromkeys(controls, control_delta)
            sample = replace(unshifted, completed=outcome.imputed.completed(delta))
            line = sheet.line(formats.plain(arm_delta), row, variable=ARM_SHIFT)
            effects = sample.put_estimate(compare, _cells(sheet, line, compare.shown_measure.heading()))
            conclusions.append(_put_test(sample, compare, hypothesis, _cells(sheet, line, "p-value"), effects))
            errors += sample.describe(compare).monte_carlo_errors
        last = sheet.line("", row)  # with no label, it only puts this column after the others
        for pair, own in zip(sheet.pairs, np.transpose(conclusions), strict=True):
            lost = np.compress(own != hypothesis.finding(outcome, pair), arm_deltas)
            cell = Address(last, sheet.columns[pair[0]], sheet.columns[pair[1]], Beside("", "Tipping point"))
            sheet.put(cell, _DELTA, {"tipping_point": lost[0] if lost.size else np.nan})
    return unshifted.describe(compare).model_copy(update={"monte_carlo_errors": (max(errors),) if errors else ()})


def _put_test(
    sample: "ImputedSample", compare: Compare, hypothesis: TippingHypothesis, cells: list[Address], estimates: Floats
) -> Floats:
    """Each pair's p-value, with an asterisk where it is significant. Returns their conclusions."""
    sheet, tail = sample.sheet, hypothesis.tail
    if hypothesis.margin is None:
        test = sample.p_values(compare, cells, sample.everyone)
    else:
        test = sample.estimates(compare, cells, sample.everyone, [tail], null=hypothesis.margin)
    conclusions = hypothesis.conclusions(test.values[tail], estimates - compare.no_effect)
    for cell, p, conclusion in zip(cells, test.values[tail], conclusions, strict=True):
        sheet.put(cell, form_of(f"{{{tail}}}{'*' if conclusion else ''}"), {tail: p}, method=used(test.method).key)
        sheet.store(cell, {"conclusion": conclusion}, method=used(test.method).key)
    return conclusions


def _cells(sheet: Sheet, under: Line, label: str) -> list[Address]:
    line, pairs = sheet.statistic_line(label, under), sheet.pairs
    names_control = len({versus for _, versus in pairs}) > 1
    spanners = [
        f"Delta in the arm, against {each.name}" if names_control else "Delta in the arm" for each in sheet.columns
    ]
    return [Address(line, sheet.columns[arm], sheet.columns[versus], Beside(spanners[versus])) for arm, versus in pairs]


def _sides(sheet: Sheet, place: Located) -> tuple[list[Located], list[Located]]:
    """The arms that are compared, and those that they are compared with."""
    values = list(sheet.study.arms)
    compared, controls = ({arm for pair in sheet.pairs for arm in sheet.columns[pair[side]].arms} for side in (0, 1))
    if both := compared & controls:
        raise place.error(
            f"{values[min(both)]} stands on both sides of the `pairs`, so it would get two deltas at once. "
            "Give the tipping point `pairs` of its own."
        )
    return [values[arm] for arm in compared], [values[arm] for arm in controls]
