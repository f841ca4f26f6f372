"""Holds every word of a study's footnotes to those that are kept in validation/study/footnotes.

fourfold printed them, and a language model read them against the study file. So this is a regression check, and no
outside evidence: texts.csv has the phrases that were written without sight of the output.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from fourfold.qualify._checking import Seen
from fourfold.qualify._printout import Printout

# The release, the time of the run, and a figure that rests on NumPy's random draws.
_VARYING = re.compile(r"(?<=; fourfold ).*|(?<=Monte Carlo error of a difference is )[\d.]+")
_HEAD = "## "


def kept_file(study: Path) -> Path:
    return study.parent / "footnotes" / f"{study.stem}.txt"


def _footnotes(printouts: Mapping[str, Printout]) -> Iterator[tuple[str, list[str]]]:
    for name, printout in printouts.items():
        for place, head in (("footnote", name), ("figure-footnote", f"{name}, figure")):
            if lines := printout.texts[place]:
                yield head, [_VARYING.sub("…", line) for line in lines]


def footnotes_bytes(printouts: Mapping[str, Printout]) -> bytes:
    return "\n".join("\n".join([f"{_HEAD}{head}", *lines, ""]) for head, lines in _footnotes(printouts)).encode()


def footnotes_seen(study: Path, printouts: Mapping[str, Printout]) -> Iterator[Seen]:
    blocks = (each.strip().split("\n") for each in kept_file(study).read_text("utf-8").split(_HEAD)[1:])
    kept = {head: lines for head, *lines in blocks}
    for head, lines in _footnotes(printouts):
        expected = kept.get(head, [])
        same = next((at for at, pair in enumerate(zip(expected, lines, strict=False)) if pair[0] != pair[1]), 0)
        yield Seen(f"{head}: the footnotes from line {same + 1} on", expected[same:], lines[same:])
