"""The pages of a long RTF table, and of a wide one."""

import re
from collections.abc import Iterator
from pathlib import Path

from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._files import absent, rtf_text
from fourfold.qualify._checks._sample import report_on, subjects_study

_FRAME = ("Table 1", "Title", "All Subjects", "A note of the author.", "Source:")
# 6.5 inches between the margins, at 9 points a line or more.
_MOST_LINES = 52


@verifies("FF-TAB-005")
def long_table(folder: Path) -> Iterator[Seen]:
    """Every page of a class with 120 terms stands alone, and each term is printed once."""
    terms = [f"Term {number:03}" for number in range(120)]
    output = {"type": "terms", "events": "e", "terms": {"SOC": "Class", "PT": "Term"}, "footnotes": [_FRAME[3]]}
    study = subjects_study(output, events={"e": {"data": "adsl"}})
    report_on(study, folder, ARM=["Placebo", "Active"] * 60, SOC=["Skin"] * 120, PT=terms)
    text = rtf_text(folder / "rtf" / "t.rtf")
    pages = text.split("\f")
    yield Seen("The terms printed", terms, re.findall(r"Term \d{3}", text))
    yield Seen("What the page header lacks", [], absent(pages[0], "SAMPLE", "Page PAGE", "of NUMPAGES"))
    for number, page in enumerate(pages, start=1):
        continued = ["Skin (continued)"] if number > 1 else []
        yield Seen(
            f"What page {number} lacks", [], absent(page, *_FRAME, "Placebo (N=60)", "Active (N=60)", *continued)
        )
        yield Seen(f"Whether page {number} has a term", True, bool(re.search(r"Term \d", page)))
        yield Seen(f"Whether page {number} fits", True, page.strip().count("\n") < _MOST_LINES)


@verifies("FF-TAB-006")
def wide_table(folder: Path) -> Iterator[Seen]:
    """Eight arms with seven comparisons are split by columns. Each part has the row label, and each arm stands once."""
    arms = [f"Dose {number}" for number in range(8)]
    compare = {"measure": "risk_difference", "method": "wald"}
    output = {"type": "counts", "rows": {"Responders": "Y = 1"}, "compare": compare, "footnotes": [_FRAME[3]]}
    report_on(subjects_study(output, arms), folder, ARM=arms * 2, Y=[1] * 8 + [0] * 8)
    file = folder / "rtf" / "t.rtf"
    text, markup = rtf_text(file), file.read_text("ascii")
    yield Seen("The arms with a big N", arms, re.findall(r"(Dose \d)\s+\(N=2\)", text))
    # Each arm has 1 of 2, so a difference is 0 ± 1.96 × 50 points.
    yield Seen("The number of comparisons", 7, "".join(text.split()).count("0.0(-98.0,98.0)"))
    yield Seen("Whether there are several parts", True, "\f" in text)
    for number, page in enumerate(text.split("\f"), start=1):
        yield Seen(f"What part {number} lacks", [], absent(page, *_FRAME, "Responders"))
    widest = max(map(int, re.findall(r"\\cellx(\d+)", markup)))
    yield Seen("Whether the widest row ends within nine inches", True, widest <= 9 * 1440)
