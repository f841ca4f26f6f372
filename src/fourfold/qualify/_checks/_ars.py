"""ars.json, checked for its structure and read back by its own references."""

import json
import math
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import STUDY_FILE
from fourfold.reporting import report

# The fields that an entry of each list must have.
_REQUIRED = {
    "analysisSets": ("id", "name", "level", "order"),
    "dataSubsets": ("id", "name", "level", "order"),
    "analysisGroupings": ("id", "name", "dataDriven"),
    "groups": ("id", "name", "level", "order"),
    "methods": ("id", "name", "operations"),
    "operations": ("id", "name", "order"),
    "analyses": ("id", "name", "reason", "purpose", "methodId"),
    "orderedGroupings": ("order", "groupingId", "resultsByGroup"),
    "results": ("operationId",),
    "outputs": ("id", "name", "displays"),
    "listItems": ("name", "level", "order"),
    "whereClauses": ("level", "order"),
}
# The list that each reference points into.
_REFERENCES = {
    "analysisSetId": "analysisSets",
    "dataSubsetId": "dataSubsets",
    "groupingId": "analysisGroupings",
    "groupId": "groups",
    "methodId": "methods",
    "operationId": "operations",
    "analysisId": "analyses",
    "outputId": "outputs",
    "sponsorTermId": "sponsorTerms",
}


class ExportedResult(NamedTuple):
    output: str
    groups: tuple[str, ...]
    statistic: str
    value: float
    text: str
    analysis: str
    population: str


def _objects(content: Any, key: str = "") -> Iterator[tuple[str, dict[str, Any]]]:
    """Every object at any depth, with the key that holds it."""
    held = [(key, content)]
    for name, each in held:  # it grows with what each one holds
        if isinstance(each, dict):
            yield name, each
            held += [pair for pair in each.items() if isinstance(pair[1], dict | list)]
        elif isinstance(each, list):
            held += [(name, one) for one in each]


def structural_faults(event: dict[str, Any]) -> list[str]:
    """Missing fields, repeated ids, references to nothing, and results that cannot be told apart."""
    objects = list(_objects(event))
    ids = Counter((key, each["id"]) for key, each in objects if "id" in each)
    faults = [f"{name} stands twice in {key}" for (key, name), times in ids.items() if times > 1]
    for key, each in objects:
        faults += [f"an entry of {key} lacks {field}" for field in _REQUIRED.get(key, ()) if field not in each]
        pointers = ((target, each[field]) for field, target in _REFERENCES.items() if field in each)
        faults += [f"{target} lacks {name}" for target, name in pointers if (target, name) not in ids]
    for analysis in event["analyses"]:
        results, groupings = analysis["results"], [each["groupingId"] for each in analysis["orderedGroupings"]]
        if len({json.dumps([each["operationId"], each["resultGroups"]]) for each in results}) < len(results):
            faults.append(f"{analysis['id']} has two results in one place")
        if any([group["groupingId"] for group in each["resultGroups"]] != groupings for each in results):
            faults.append(f"{analysis['id']} has a result with other groupings than its own")
    return faults


def read_back(event: dict[str, Any]) -> list[ExportedResult]:
    """Each result, reached from the list of contents."""
    named = {each["id"]: each for key, each in _objects(event) if key in ("analyses", "groups", "operations")}
    populations = {each["id"]: each.get("label", each["name"]) for each in event["analysisSets"]}
    return [
        ExportedResult(
            output["outputId"],
            tuple(
                named[group["groupId"]]["name"] if "groupId" in group else group.get("groupValue", "")
                for group in result["resultGroups"]
            ),
            named[result["operationId"]]["label"],
            float(result.get("rawValue", math.nan)),
            result.get("formattedValue", ""),
            item["name"],
            populations[named[item["analysisId"]]["analysisSetId"]],
        )
        for output in event["mainListOfContents"]["contentsList"]["listItems"]
        for item in output["sublist"]["listItems"]
        for result in named[item["analysisId"]]["results"]
    ]


@verifies("FF-TAB-042")
def analysis_results(folder: Path) -> Iterator[Seen]:
    """The sample study's ars.json is whole, and gives back its mean ages and its difference under the right arms."""
    made = report(STUDY_FILE, folder, formats=["ars"])
    event = json.loads((folder / "ars.json").read_bytes())
    yield Seen("Its structural faults", [], structural_faults(event))
    found = read_back(event)
    means = [(each.groups[0], each.value) for each in found if each.statistic == "mean"]
    yield Seen("The mean ages", [("Placebo", 35.0), ("Active", 60.0)], means[:2])
    differences = [(each.groups, each.value) for each in found if each.statistic == "estimate"]
    yield Seen("The first difference", (("Active", "Placebo"), 50.0), differences[0])
    conditions = {
        each["name"]: " ".join([*(own[key] for key in ("dataset", "variable", "comparator")), *own["value"]])
        for _, each in _objects(event)
        if "name" in each and (own := each.get("condition"))
    }
    expected = {
        "Randomised Subjects": "ADSL ITTFL EQ Y",
        "Treated Subjects": "ADSL SAFFL EQ Y",
        "Female": "ADSL SEX EQ F",
        "ADEFF: WEEK = 8": "ADEFF WEEK EQ 8",
    }
    yield Seen("The conditions of its sets, groups and subsets", expected, {n: conditions.get(n) for n in expected})
    tables = [name for name, table in made.items() if table.titles[0].startswith("Table")]
    yield Seen("The number of results", int(made.to_frame()["output"].isin(tables).sum()), len(found))
