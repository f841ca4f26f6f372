"""Compares ars.json with the results and the texts, which the reference has checked."""

import json
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from fourfold.qualify._checking import Seen
from fourfold.qualify._checks._ars import ExportedResult, read_back, structural_faults
from fourfold.qualify._printout import Printout
from fourfold.results import Result, Results

_MOST_SHOWN = 3


def exported_seen(file: Path, results: Results, printouts: Mapping[str, Printout]) -> Iterator[Seen]:
    event = json.loads(file.read_bytes())
    yield Seen("The structural faults of ars.json", [], structural_faults(event)[:_MOST_SHOWN])
    yield Seen("Whether it gives NaN as a value", False, b'"rawValue": "NaN"' in file.read_bytes())
    exported = defaultdict(list)
    for each in read_back(event):
        exported[each.output, each.statistic, each.text].append(each)
    for name, rows in results.by_output().items():
        lost = []
        for row in rows if results.layouts[name].kind == "Table" else ():
            alike = exported[name, row.statistic, row.text]
            if found := next((each for each in alike if _stands_for(each, row)), None):
                alike.remove(found)
            else:
                lost.append(row.key)
        yield Seen(f"ars.json, {name}: the results that are absent or in other groups", [], lost[:_MOST_SHOWN])
    yield Seen("The number of other results in ars.json", 0, sum(map(len, exported.values())))
    for output in event["outputs"]:
        sections = [each for shown in output["displays"] for each in shown["display"]["displaySections"]]
        for kind in ("title", "footnote"):
            own = (each for each in sections if each["sectionType"] == kind.title())
            lines = [line["subSection"]["text"] for each in own for line in each["orderedSubSections"]]
            texts = printouts[output["id"]].texts
            is_right = lines == [*texts[kind], *texts[f"figure-{kind}"]]
            yield Seen(f"ars.json, {output['id']}: the {kind}s", "whole", "whole" if is_right else lines)


def _stands_for(exported: ExportedResult, row: Result) -> bool:
    """The arm leads its groups, and then the control. Each level of the row is a group, or in the analysis's name."""
    if not Seen("", math.nan if row.value is None else row.value, exported.value).passed:
        return False
    arm, *groups = exported.groups
    sides = [(row.arm, arm), *([(row.versus, groups.pop(0))] if row.versus and groups else [])]
    levels = [
        each for each in (*row.row_path, *row.column_path) if each.variable not in ("statistic", "arm", "spanner")
    ]
    return (
        all(bool(ours) == bool(theirs) and set(theirs.split(" | ")) <= set(ours.split(" | ")) for ours, theirs in sides)
        and all(each.label in groups or each.value in groups or each.label in exported.analysis for each in levels)
        and all(any(group in (each.label, each.value) for each in levels) for group in groups)
        and row.population == exported.population
    )
