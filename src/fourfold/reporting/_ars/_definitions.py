"""The analysis sets, data subsets and groupings that analyses refer to. Each is listed once, on first use."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from fourfold.analysis import RowSource
from fourfold.data import EVERY_RECORD, Clause, Dataset, clause_of
from fourfold.results import Level
from fourfold.study import Condition, Definitions, Located

Json = dict[str, Any]


class Register:
    """Entries of one kind, numbered in the order in which they are first asked for."""

    def __init__(self, prefix: str) -> None:
        self._prefix = prefix
        self._entries: dict[Hashable, Json] = {}

    def entry(self, key: Hashable, **fields: Any) -> Json:
        return self._entries.setdefault(key, {"id": f"{self._prefix}{len(self._entries) + 1:02}", **fields})

    @property
    def entries(self) -> list[Json]:
        return list(self._entries.values())

    @property
    def ordered(self) -> list[Json]:
        return [{**each, "level": 1, "order": order} for order, each in enumerate(self.entries, start=1)]


class SharedDefinitions:
    def __init__(self, study: Definitions, datasets: Mapping[str, Dataset]) -> None:
        self._study, self._datasets = study, datasets
        self._sets, self._subsets, self._groupings = Register("Set"), Register("Subset"), Register("Grouping")
        self._groups: dict[str, Register] = {}

    def content(self) -> Json:
        groups = {name: {"groups": each.ordered} for name, each in self._groups.items()}
        return {
            "analysisSets": self._sets.ordered,
            "dataSubsets": self._subsets.ordered,
            "analysisGroupings": [each | groups.get(each["id"], {}) for each in self._groupings.entries],
        }

    def analysis_set(self, population: str, *, is_current: bool) -> str:
        """The study file says nothing of an output that an earlier run made, so its set has only a name."""
        if not is_current:
            return str(self._sets.entry((population, "earlier"), name=population)["id"])
        spec = self._study.populations[population]
        where = self._where([spec.where], self._study.subjects)
        return str(self._sets.entry(population, name=spec.label, label=population, **where)["id"])

    def analysed(self, source: RowSource) -> Json:
        """An analysis's dataset, variable and data subset."""
        dataset, filters = source.selection.dataset, [each for each in source.selection.filters if each]
        found = {"dataset": dataset.upper()}
        if source.variable:
            variable = self._study.stored_name(source.variable)
            found = {"dataset": self._holder(variable, dataset), "variable": str(variable)}
        if any(each.variables for each in filters):
            where = self._where(filters, dataset)
            name = f"{dataset.upper()}: {where['description']}"
            found["dataSubsetId"] = self._subsets.entry(name, name=name, **where)["id"]
        return found

    def arm_grouping(self, name: str, variables: Sequence[str], dataset: str) -> Json:
        """`variables` give a subject's arms. Only a crossover has several."""
        named = (
            {"groupingDataset": self._holder(variables[0], dataset), "groupingVariable": variables[0]}
            if variables
            else {}
        )
        key = (name, *variables, named.get("groupingDataset"))
        return self._groupings.entry(key, name=name, dataDriven=False, **({} if variables[1:] else named))

    def arm_group(
        self, grouping: Json, label: str, variables: Sequence[str], arms: tuple[str, ...], dataset: str
    ) -> Json:
        clauses = tuple(Clause.one_of(variable, arms) for variable in variables if arms)
        where = self._expressed(Clause("OR", clauses), dataset) if clauses else {}
        return self._group(grouping, (label, arms), name=label, **where)

    def level_group(self, level: Level, dataset: str | None) -> Json:
        """A variable's `levels` or `groups` in the study file are listed. Any other's values come from the data."""
        name = Located.at(level.variable, "", 0)
        spec, stored = self._study.variables.get(name) if dataset else None, self._study.stored_name(name)
        holder = dataset and self._holder(stored, dataset)
        is_derived, is_listed = bool(spec and spec.groups), bool(spec and (spec.groups or spec.levels))
        named = {"groupingDataset": holder, "groupingVariable": str(stored)} if holder and not is_derived else {}
        label = spec.label if spec else level.variable
        grouping = self._groupings.entry((level.variable, holder), name=label, dataDriven=not is_listed, **named)
        if not (spec and dataset and is_listed):
            return {"groupingId": grouping["id"], "groupValue": level.value}
        if spec.groups:
            where = self._where([spec.groups[level.value]], dataset)
        else:  # several values can share a label
            values = tuple(
                str(value) for value, text in (spec.levels or {}).items() if text.strip() == level.label.strip()
            )
            where = self._expressed(Clause.one_of(name, values or (level.value,)), dataset)
        return self._group(grouping, level.label, name=level.label, **where)

    def _group(self, grouping: Json, key: Hashable, **fields: Any) -> Json:
        groups = self._groups.setdefault(grouping["id"], Register(f"{grouping['id']}_"))
        return {"groupingId": grouping["id"], "groupId": groups.entry(key, **fields)["id"]}

    def _holder(self, variable: str, dataset: str) -> str:
        """A variable that the records lack is their subjects'."""
        is_own = dataset in self._datasets and variable in self._datasets[dataset]
        return (dataset if is_own else self._study.subjects).upper()

    def _where(self, filters: Sequence[Condition], dataset: str) -> Json:
        """The filters as written, and as conditions too if all of them can be."""
        texts = [f"({each.text})" if filters[1:] else str(each.text) for each in filters]
        found = {"description": " and ".join(texts)}
        clauses = [clause_of(each.filter) for each in filters]
        if None in clauses or any(self._study.groups_of(name) for each in filters for name in each.variables):
            return found
        narrowing = tuple(each for each in clauses if each and each != EVERY_RECORD)
        return found | self._expressed(Clause("AND", narrowing), dataset) if narrowing else found

    def _expressed(self, clause: Clause, dataset: str, level: int = 1) -> Json:
        if clause.variable:
            variable = str(self._study.stored_name(Located.at(clause.variable, "", 0)))
            compared = {"variable": variable, "comparator": clause.operator, "value": list(clause.values)}
            return {"condition": {"dataset": self._holder(variable, dataset), **compared}}
        if clause.operator != "NOT" and len(clause.parts) == 1:
            return self._expressed(clause.parts[0], dataset, level)
        parts = [
            {"level": level + 1, "order": order, **self._expressed(part, dataset, level + 1)}
            for order, part in enumerate(clause.parts, start=1)
        ]
        return {"compoundExpression": {"logicalOperator": clause.operator, "whereClauses": parts}}
