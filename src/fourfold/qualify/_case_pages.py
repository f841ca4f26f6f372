"""The pages beside report.html: each method's cases and each check's comparisons, with all their values."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote

from fourfold._templating import Templates
from fourfold.qualify._packs import Pack
from fourfold.qualify._record import CaseResult, Noticed, Record
from fourfold.render import printable

# The page of the cases that name no method of the catalogue, as some refusals do.
OTHER = "other-cases"


def page_of(name: str) -> str:
    """The file of a method's or a check's page. `risk_ratio:mn` has risk_ratio.mn.html."""
    return re.sub(r"[^\w-]", ".", name) + ".html"


def pack_folder(key: str, supplied_by_site: bool) -> str:
    return f"{'inputs' if supplied_by_site else 'packs'}/{key}"


def pack_files(packs: Sequence[Pack], cases: Sequence[CaseResult]) -> dict[str, bytes]:
    """The datasets and scripts of the bundled packs that ran. Their cases are in results.json."""
    ran = {case.pack for case in cases}
    return {
        f"{pack_folder(pack.key, False)}/{name}": content
        for pack in packs
        for name, content in pack.files.items()
        if pack.key in ran and not pack.supplied_by_site and not name.endswith(".jsonl")
    }


def study_files(root: Path) -> dict[str, bytes]:
    """The synthetic studies, with their datasets and their R programs."""
    paths = (path for path in sorted((root / "study").rglob("*")) if path.is_file() and path.suffix != ".pyc")
    return {path.relative_to(root).as_posix(): path.read_bytes() for path in paths}


@dataclass(frozen=True)
class ShownCase:
    """`home` is the method on whose page it stands. `files` maps each dataset and script to its address."""

    case: CaseResult
    home: str
    python: str
    files: dict[str, str]

    @property
    def address(self) -> str:
        return f"{page_of(self.home)}#{quote(self.case.id)}"


def _shown_cases(record: Record) -> Iterator[ShownCase]:
    methods, packs = {row.name for row in record.matrix}, {pack.key: pack for pack in record.packs}
    for case in record.cases:
        args, pack = json.loads(case.args), packs[case.pack]
        named = (case.call, f"{case.call}:{args.get('method')}")
        files = (name for name in pack.files if name.startswith("generate.") or json.dumps(name) in case.args)
        folder = pack_folder(pack.key, pack.supplied_by_site)
        yield ShownCase(
            case,
            home=next((name for name in named if name in methods), OTHER),
            python=f"fourfold.{case.call}({', '.join(f'{name}={value!r}' for name, value in args.items())})",
            files={name: quote(f"../{folder}/{name}") for name in files},
        )


def choice_links(record: Record) -> dict[str, tuple[str, str]]:
    """For each proved choice, the addresses of its case's input and of the comparison that failed, from report.html.

    A printed cell leads to the table as the R program printed it. A refusal leads nowhere.
    """
    cases = {each.case.id: f"methods/{each.address}" for each in _shown_cases(record)}
    comparisons = {
        (check.name.split("/")[1], each.what): f"checks/{page_of(check.name)}#row-{number}"
        for check in record.checks
        if check.name.startswith("study/")
        for number, each in enumerate(check.observations, start=1)
    }
    links = {}
    for choice in record.choices:
        study, is_study, _ = choice.case.partition(".yaml, ")
        if is_study:
            grid = f"grids/{re.split('[:,| ]', choice.failure)[0]}.csv"
            has_grid = any({f"{study}.yaml", grid} <= each.files.keys() for each in record.studies)
            printed = f"study/reference/{study}/{grid}" if has_grid and choice.noticed is Noticed.TABLE else ""
            links[choice.name] = f"study/{study}.yaml", comparisons.get((study, choice.failure), printed)
        elif choice.case in cases:
            links[choice.name] = cases[choice.case], cases[choice.case]
    return links


def evidence_pages(record: Record, templates: Templates) -> dict[str, bytes]:
    """By their paths in the run's folder."""
    shown = {each.case.id: each for each in _shown_cases(record)}
    own, others = defaultdict(list), defaultdict(list)
    for each in shown.values():
        own[each.home].append(each)
        for name in set(each.case.reached) - {each.home}:
            others[name].append(each)
    rows = {row.name: row for row in record.matrix}
    requirements = {each.requirement.id: each.requirement for each in record.requirements}

    def page(template: str, **variables: object) -> bytes:
        text = templates.render(f"validation/{template}.j2", record=record, requirements=requirements, **variables)
        return printable(text).encode()

    pages = {
        f"methods/{page_of(name)}": page(
            "method.html", name=name, row=rows.get(name), own=own[name], others=others[name], shown=shown
        )
        for name in dict.fromkeys([*own, *others])
    }
    choices = {choice.name for choice in record.choices}
    pages |= {
        f"checks/{page_of(check.name)}": page("check.html", check=check, choices=choices) for check in record.checks
    }
    return pages | {"pages.css": page("report.css")}
