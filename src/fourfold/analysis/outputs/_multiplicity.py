"""`multiplicity`: a testing hierarchy or graph over the p-values of other outputs."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, ValidationInfo, model_validator

from fourfold import models
from fourfold._errors import InputError, did_you_mean
from fourfold.analysis._hypotheses import (
    Hypothesis,
    TestedPValue,
    aim_of,
    evidence_for,
    find_p_value,
    is_of_all_arms,
    p_values_of,
)
from fourfold.analysis._lines import Address, Beside
from fourfold.analysis._methods import find_method, method_in, used
from fourfold.analysis._records import Floats
from fourfold.analysis._sheet import Sheet
from fourfold.analysis.outputs._base import Output
from fourfold.results import STATISTIC, Calculation, Result, Settings, Statistic, TestedIn, form_of, formats
from fourfold.study import Filled, Located, PopulationName, Word, reading

if TYPE_CHECKING:
    from fourfold.analysis._computation import Computed

_FUNCTION = "adjust_p_values"
_NOT_FOR_IT = ("where", "take", "arm", "by", "page_by", "level")


class Multiplicity(Output):
    """Raw and adjusted p-values, and which hypotheses are rejected. `alpha` and the p-values have `sides` sides."""

    statistics: ClassVar[tuple[Statistic, ...]] = (
        Statistic("raw_p", "Raw p-value", "p"),
        Statistic("adjusted_p", "Adjusted p-value", "p"),
    )

    type: Literal["multiplicity"]
    population: PopulationName
    method: Annotated[Word, method_in(_FUNCTION)]
    alpha: Annotated[float, Field(gt=0, lt=0.5)]
    sides: Annotated[int, Field(ge=1, le=2)]
    hypotheses: Annotated[dict[Word, Hypothesis], Filled]

    @model_validator(mode="after")
    def _names_outputs(self, info: ValidationInfo) -> Self:
        context = reading(info)
        outputs = context.section("outputs")
        for key in self.model_fields_set & set(_NOT_FOR_IT):
            context.refuse(key, f"`{key}` belongs to the outputs that are tested. Remove it here")
        for name in self.reads_outputs:
            if name not in outputs:
                context.problems.append((name, f"'{name}' is not under `outputs`.{did_you_mean(name, outputs)}"))
            elif isinstance(outputs[name], dict) and outputs[name].get("type") == self.type:
                context.problems.append((name, f"'{name}' is a testing procedure. Name the output of the p-value"))
        return self

    @model_validator(mode="after")
    def _has_a_sound_graph(self) -> Self:
        for name, hypothesis in self.hypotheses.items():
            if not self._is_graph and (hypothesis.weight is not None or hypothesis.passes):
                raise ValueError(
                    f"{name} has `weight` or `passes`, which '{self.method}' does not use. Write graphical"
                )
            if self._is_graph and hypothesis.weight is None:
                raise ValueError(f"{name} needs its first share of alpha. Give it a `weight`, which may be 0")
            for other in hypothesis.passes:
                if other == name or other not in self.hypotheses:
                    raise ValueError(f"{name} passes to '{other}', which is not one of the other hypotheses")
        try:
            self._adjusted(np.ones(len(self.hypotheses)))
        except InputError as error:
            raise ValueError(f"the graph is not sound, with `passes` as its transitions: {error}") from None
        return self

    @property
    def population_name(self) -> str:
        return self.population

    @property
    def reads_outputs(self) -> tuple[Located, ...]:
        return tuple(each.output for each in self.hypotheses.values())

    def use_of(self, name: str, computed: "Computed") -> TestedIn:
        tested = {key: find_p_value(each, computed) for key, each in self.hypotheses.items() if each.output == name}
        every = p_values_of(computed)
        return TestedIn(
            number=self.number,
            hypotheses={str(key): _place_of(result, every) for key, result in tested.items()},
            is_whole=len({result.key for result in tested.values()}) == len(every),
        )

    def compute(self, sheet: Sheet) -> Settings:
        others, method = sheet.book.others, used(find_method(_FUNCTION, self.method))
        found = {
            name: evidence_for(each, others[each.output], self.sides, name) for name, each in self.hypotheses.items()
        }
        _require_distinct(found)
        entered = np.array([each.p if each.is_favorable and not math.isnan(each.p) else 1 for each in found.values()])
        family = {"Raw": [each.p for each in found.values()], "As it enters the procedure": entered.tolist()}
        sheet.book.stub = ("Hypothesis",)
        for (name, evidence), adjusted in zip(found.items(), self._adjusted(entered).tolist(), strict=True):
            place = self._put_row(sheet, name, evidence, adjusted, method.key)
            sheet.book.calculations.append(
                Calculation(**place, method=method.key, counts=family, hypotheses=tuple(found))
            )
        described = [self._describe(sheet, name, evidence) for name, evidence in found.items()]
        return Settings(
            level=sheet.level,
            methods=tuple(dict.fromkeys([method, *(each.method for each in found.values() if each.method)])),
            more={"alpha": self.alpha, "sides": self.sides, "hypotheses": described},
        )

    @property
    def _is_graph(self) -> bool:
        return "transitions" in find_method(_FUNCTION, self.method).options

    def _adjusted(self, p: Floats) -> Floats:
        every = self.hypotheses.values()
        graph: dict[str, Any] = {
            "weights": [each.weight for each in every],
            "transitions": [[each.passes.get(name, 0) for name in self.hypotheses] for each in every],
        }
        return np.asarray(
            models.adjust_p_values(p, method=str(self.method), **graph if self._is_graph else {}).adjusted
        )

    def _put_row(
        self, sheet: Sheet, name: Located, evidence: TestedPValue, adjusted: float, method: str
    ) -> dict[str, Any]:
        label, sided = self.hypotheses[name].label, "one-sided" if self.sides == 1 else "two-sided"
        line = sheet.line(f"{name}: {label}" if label else str(name), value=str(name))

        def put(heading: str, statistic: str, value: float, places: int | None = None, **about: Any) -> Address:
            address, form = Address(line, None, beside=Beside(heading)), form_of(f"{{{statistic}}}")
            sheet.put(
                address, form if places is None else form.with_places({statistic: places}), {statistic: value}, **about
            )
            return address

        if effect := evidence.effect:
            assert effect.result.value is not None
            places = len(effect.result.text.partition(".")[2])  # as its own table prints it
            put(
                "Estimate", "estimate", effect.result.value, places, measure=effect.measure, method=effect.result.method
            )
        address = put(f"Raw p-value ({sided})", "raw_p", evidence.p, method=evidence.result.method)
        put("Adjusted p-value", "adjusted_p", adjusted, method=method)
        is_rejected = formats.denoised(adjusted) <= formats.denoised(self.alpha)
        put(f"Rejected at {formats.plain(self.alpha)}", "decision", float(is_rejected), method=method)
        if math.isnan(evidence.p):
            sheet.explain(address, "A hypothesis whose own table has no p-value is not rejected.")
        return address.place

    def _describe(self, sheet: Sheet, name: Located, evidence: TestedPValue) -> dict[str, Any]:
        hypothesis, result = self.hypotheses[name], evidence.result
        source = sheet.book.others[hypothesis.output]
        return {
            "name": str(name),
            "output": str(hypothesis.output),
            "kind": "Figure" if any(figure.alone for figure in source.layout.figures) else "Table",
            "number": source.description.number,
            "population": None
            if result.population == self.population
            else sheet.study.populations[result.population].label,
            "place": _place_of(result, []),
            "test": evidence.method and evidence.method.label,
            "null": result.null,
            "measure": evidence.effect and evidence.effect.measure.heading(),
            "better": hypothesis.better,
            "how": evidence.how,
            "is_favorable": evidence.is_favorable,
            "is_opposed": evidence.is_opposed,
            "aim": aim_of(result),
            "weight": hypothesis.weight,
            "passes": {str(other): share for other, share in hypothesis.passes.items()},
        }


def _place_of(result: Result, beside: list[Result]) -> str:
    """`High vs Placebo, Week 16`. The p-value's own row is named only where one of those `beside` it would fit too."""

    def place(each: Result) -> list[str]:
        arms = "all arms" if is_of_all_arms(each) else " vs ".join(filter(None, [each.arm, each.versus]))
        return [arms, *(level.label for level in each.row_path if level.variable != STATISTIC)]

    is_shared = sum(place(each) == place(result) for each in beside) > 1
    return ", ".join(filter(None, [*place(result), result.row if is_shared else ""]))


def _require_distinct(found: Mapping[Located, TestedPValue]) -> None:
    first: dict[object, Located] = {}
    for name, evidence in found.items():
        if (other := first.setdefault(evidence.result.key, name)) != name:
            raise name.error(f"{other} and {name} name the same p-value. Correct one of the two.")
