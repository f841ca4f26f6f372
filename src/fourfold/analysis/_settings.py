"""The settings that ran in one analysis, over all its groups. The footnotes are worded from these."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from pydantic import BaseModel

from fourfold.analysis._lines import path_of
from fourfold.analysis._selection import Selector
from fourfold.analysis._take import describe_take
from fourfold.analysis.outputs import Output
from fourfold.results import EndpointUsed, NumberFormats, Settings, path_text
from fourfold.study import Located

_Counting = TypeVar("_Counting", bound=BaseModel)


def settings_of(
    output: Output, selector: Selector, of_groups: Sequence[Settings], titled: str, formats: NumberFormats
) -> Settings:
    """What the type said of each group, with the settings that any type has. `titled` is the title's population."""
    study = selector.study
    selection, pairs = output.selection(study), output.column_keys.pairs
    merged: Settings = _merge(of_groups) if of_groups else Settings()
    common = {
        "level": output.own_level or study.level,
        "groups": tuple(study.label_of(each.name) for each in selector.groupings),
        "take": describe_take(selection.take, study),
        "pairs": tuple((heading_of(first, selector), heading_of(second, selector)) for first, second in pairs),
        "pooled": tuple(_pooled(selector).items()),
        "other_populations": tuple(dict.fromkeys(_other_populations(output, selector, titled))),
        "record_arm": selection.arm and str(selection.arm),
        "p_marks": tuple((str(mark), limit) for mark, limit in formats.p.marks),
    }
    if of_groups[1:] and any(each.of_subjects for each in selector.by):  # subgroups' equal counts are not the table's
        common["endpoints"] = tuple(map(_uncounted, merged.endpoints))
        common["variations"] = tuple(
            each.model_copy(update={"endpoint": _uncounted(each.endpoint)}) for each in merged.variations
        )
    return merged.model_copy(update=common)


def _uncounted(endpoint: EndpointUsed) -> EndpointUsed:
    """The endpoint with None for its counts of subjects, since a subgroup's count is not the table's. A 0 stays."""

    def without(item: _Counting, name: str) -> _Counting:
        return item.model_copy(update={name: None}) if getattr(item, name) else item

    events = tuple(without(each, "subjects") for each in endpoint.intercurrent)
    return without(endpoint, "missing_subjects").model_copy(update={"intercurrent": events})


def heading_of(name: Located, selector: Selector) -> str:
    """How a column or an arm that the study file names is headed in this output. A heading goes before an arm."""
    study = selector.study
    arms = [{index} for index, names in enumerate(study.arms.items()) if name in names]
    headings = [column.name for column in selector.columns if column.name == name]
    headings += [column.name for column in selector.columns if set(column.arms) in arms]
    return headings[0] if headings else study.arms.get(name, str(name))


def _pooled(selector: Selector) -> dict[str, tuple[str, ...]]:
    """The arms of each pooled column. A heading that stands for several sets of arms is named with its spanners."""
    study = selector.study
    meanings = Counter(name for name, _ in {(column.name, column.arms) for column in selector.columns})
    return {
        path_text(path_of(column.steps)) if meanings[column.name] > 1 else column.name: tuple(
            study.arm_labels[arm] for arm in sorted(column.arms)
        )
        for column in selector.columns
        if 1 < len(column.arms) < len(study.arms)
    }


def _other_populations(part: Output, selector: Selector, titled: str) -> Iterator[tuple[str, str]]:
    """The title names one population, so a footnote must name any other that a part or a spanner shows."""
    populations = selector.study.populations
    if part.population_name != titled:
        yield "", populations[part.population_name].label
    for column in selector.columns:
        if column.population not in (None, part.population_name):
            label = populations[column.population].label
            heading = next(step.level.label for step in column.steps if step.level.value == column.population)
            if heading != label:
                yield heading, label


def _merge(values: Sequence[Any]) -> Any:
    """What the settings of all the groups have in common. Lists are joined, and a number that differs becomes None."""
    first = values[0]
    if all(value == first for value in values):
        return first
    if all(isinstance(value, BaseModel) for value in values):
        fields = {name: _merge([getattr(value, name) for value in values]) for name in type(first).model_fields}
        return first.model_copy(update=fields)
    if all(isinstance(value, dict) for value in values):
        return {key: _merge([value[key] for value in values if key in value]) for each in values for key in each}
    if all(isinstance(value, tuple | list) for value in values):
        if first and isinstance(first[0], BaseModel) and len(set(map(len, values))) == 1:
            return tuple(map(_merge, zip(*values, strict=True)))
        items = [item for value in values for item in value]
        return tuple(item for index, item in enumerate(items) if item not in items[:index])
    known = [value for value in values if value is not None]
    return _merge(known) if len(known) < len(values) else None
