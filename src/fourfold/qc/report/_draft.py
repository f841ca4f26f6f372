"""draft-map.yaml: a line for each thing that could not be paired, for the QC programmer to accept or not."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator

from fourfold.qc._findings import Proposal
from fourfold.qc.report._record import Record

_HEAD = (
    "# A draft. Nothing here is assumed: copy into your map file the lines that are right, without their #.",
    "# Production's wording is on the left. On the right is the nearest of ours, or ? where none is near.",
    "version: 1",
)


def draft_map(record: Record) -> bytes:
    """Empty if everything was paired."""
    by_output: dict[str, dict[Proposal, None]] = defaultdict(dict)
    for check in record.comparison._checks:
        if check.proposals:
            by_output[check.output] |= check.proposals
    if not by_output:
        return b""
    lines = list(_entries(by_output.pop("", ()), ""))
    lines += ["outputs:"] if by_output else []
    for name, proposals in by_output.items():
        lines += [f"  {_quoted(name)}:", *_entries(proposals, "    ")]
    return "\n".join([*_HEAD, *(f"# {line}" for line in lines), ""]).encode()


def _entries(proposals: Iterable[Proposal], indent: str) -> Iterator[str]:
    parts: dict[str, dict[str, str]] = defaultdict(dict)
    for each in proposals:
        parts[each.part].setdefault(each.theirs, each.ours or "?")
    for part, pairs in parts.items():
        yield f"{indent}{part}:"
        yield from (f"{indent}  {_quoted(theirs)}: {_quoted(ours)}" for theirs, ours in pairs.items())


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable())
