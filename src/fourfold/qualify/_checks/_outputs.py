"""What the output files say, in each format."""

import base64
import csv
import hashlib
import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from fourfold import stats
from fourfold._folder import read_checksums, verify
from fourfold._version import __version__
from fourfold.compat import ratesci
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._files import absent, report_texts, texts
from fourfold.qualify._checks._sample import SAMPLES, STUDY_FILE, dataset, refusal, report_on, sample, subjects_study
from fourfold.reporting import report, tabulate


@verifies("FF-TAB-003")
def titles_and_footnotes(folder: Path) -> Iterator[Seen]:
    """Each format has the titles and big N, and its footnotes follow the method, level, strata and rule that ran."""
    stratified = {"measure": "risk_difference", "method": "mn", "strata": ["SITE"], "test": "cmh"}
    first = ("95% Wald", "Wilson", "non-responder", "minus Placebo")
    second = ("90% Clopper", "Miettinen", "SITE", "Haenszel")
    report(sample("responder", number="14.10", footnotes=["A note of the author."]), folder / "first")
    changes = {"level": 0.9, "interval": "clopper-pearson", "missing": "exclude", "compare": stratified}
    report(sample("responder", **changes), folder / "second")
    frame = ("Table 14.10", "Response at Week 8", "Randomised Subjects", "(N=4)", "A note of the author.", __version__)
    for name, text in report_texts(folder / "first").items():
        yield Seen(f"What {name} lacks", [], absent(text, *frame, *first))
    for name, text in report_texts(folder / "second").items():
        yield Seen(f"What {name} lacks after the changes", list(first[:3]), absent(text, *second, *first[:3]))


@verifies("FF-TAB-004")
def cells(folder: Path) -> Iterator[Seen]:
    """Each format holds the sample study's mean ages, responders and difference."""
    report(STUDY_FILE, folder)
    wanted = ("35.0 (31.09)", "60.0 (26.46)", "3 (75.0)", "50.0 (-10.0, 100.0)")
    for name, text in texts(folder / "report.html", folder / "report.xlsx", folder / "report.rtf").items():
        yield Seen(f"What {name} lacks", [], absent(text, *wanted))


@verifies("FF-TAB-007")
def text_stays_text(folder: Path) -> Iterator[Seen]:
    """Markup, formulas, Korean and emoji in the data come back unchanged. A control character is replaced."""
    terms = ["a}b{c", r"C:\new\par", "<script>alert(1)</script>", "<LLOQ &amp;", "=1+1", "#N/A", "µ 한글 😀"]
    study = subjects_study({"type": "terms", "events": "e", "terms": {"PT": "Term"}}, events={"e": {"data": "adsl"}})
    report_on(study, folder, ARM=["Placebo", "Active"] * 4, PT=[*terms, "bell\a"])
    for name, text in report_texts(folder).items():
        yield Seen(f"What {name} lacks", [], absent(text, *terms, "bell\ufffd"))
    yield Seen("Whether HTML holds the data's script", False, b"<script>alert" in (folder / "report.html").read_bytes())
    with (folder / "results.csv").open(encoding="utf-8", newline="") as file:
        yield Seen(
            "The formula in results.csv", {"'=1+1"}, {r["row"] for r in csv.DictReader(file) if "1+1" in r["row"]}
        )


@verifies("FF-TAB-008")
def same_bytes(folder: Path) -> Iterator[Seen]:
    """Two runs of the command, in separate processes under one SOURCE_DATE_EPOCH, write the same files."""
    for name, seed in (("first", "1"), ("second", "2")):
        environment = os.environ | {"SOURCE_DATE_EPOCH": "1767225600", "PYTHONHASHSEED": seed}
        command = [sys.executable, "-m", "fourfold", "report", str(STUDY_FILE), "--out", name]
        ended = subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=False)
        yield Seen(f"The exit status of the {name} run", 0, ended.returncode)
    first, second = read_checksums(folder / "first"), read_checksums(folder / "second")
    for name in ("results.csv", "outputs.json", "manifest.json", "report.html", "report.xlsx", "report.rtf"):
        yield Seen(f"The second run's SHA-256 of {name}", first[name], second[name])
    for name, text in report_texts(folder / "first", "terms").items():
        yield Seen(f"What {name} lacks", [], absent(text, "2026-01-01 00:00 UTC"))


@verifies("FF-TAB-009")
def house_style(folder: Path) -> Iterator[Seen]:
    """One template changes every format. An undefined name, or a reach into Python, is refused with its line."""
    template = folder / "style" / "wording" / "page-header.txt.j2"
    template.parent.mkdir(parents=True)
    run = partial(report, sample("terms"), folder / "out", templates=folder / "style")
    template.write_text("Sponsor of {{ study }}", "utf-8")
    run()
    for name, text in report_texts(folder / "out").items():
        yield Seen(f"What {name} lacks", [], absent(text, "Sponsor of SAMPLE-9"))
    for broken in ("{{ stduy }}", "{{ study.__class__.__mro__ }}", "{% if %}"):
        template.write_text(f"\n{broken}", "utf-8")
        yield refusal(f"the template {broken}", run, template.name, "line 2")


@verifies("FF-TAB-010")
def provenance(folder: Path) -> Iterator[Seen]:
    """The manifest identifies the inputs and accounts for each record. The HTML holds what is behind a number."""
    report(STUDY_FILE, folder, formats=["html"])
    manifest = json.loads((folder / "manifest.json").read_bytes())
    recorded = {each["file"]: each["sha256"] for each in (manifest["study"], *manifest["datasets"].values())}
    for name in ("study.yaml", "adsl.csv", "adeff.csv", "adae.csv"):
        yield Seen(f"The SHA-256 of {name}", hashlib.sha256((SAMPLES / name).read_bytes()).hexdigest(), recorded[name])
    yield Seen("The version", __version__, manifest["software"]["fourfold"])
    # S09 is outside the population, and one record is of week 4.
    scores = {"dataset": "adeff", "read": 9, "set_aside": 1, "filtered_out": 1, "used": 7}
    yield Seen("The account of the scores", [scores], manifest["outputs"]["responder"]["records"][1:])
    yield Seen("Whether the folder passes verification", True, verify(folder).passed)
    behind = ("31.0912635102", "risk_difference:wald", "FF-STAT-011", "R executed")  # the SD is √(2900/3)
    yield Seen("What the HTML report lacks", [], absent((folder / "report.html").read_text("utf-8"), *behind))


def _pictures(folder: Path) -> dict[str, list[bytes]]:
    html, rtf = (folder / "report.html").read_text("utf-8"), (folder / "rtf" / "t.rtf").read_text("ascii")
    with ZipFile(folder / "report.xlsx") as workbook:
        in_excel = [workbook.read(name) for name in workbook.namelist() if name.endswith(".png")]
    with ZipFile(folder / "report.docx") as document:
        in_word = [document.read(name) for name in document.namelist() if name.endswith(".png")]
    return {
        "Word": in_word,
        "HTML": [base64.b64decode(text) for text in re.findall(r"data:image/png;base64,([\w+/=]+)", html)],
        "Excel": in_excel,
        "RTF": [bytes.fromhex(text) for text in re.findall(r"\\pichgoal\d+\s([0-9a-fA-F\s]+)", rtf)],
    }


@verifies("FF-TAB-011")
def forest_plot(folder: Path) -> Iterator[Seen]:
    """The four formats embed one and the same picture, which changes with an outcome, but not with a mere score."""
    compare = {"measure": "risk_difference", "method": "mn"}
    study = sample(
        {"type": "subgroups", "endpoint": "response", "variables": ["SEX"], "compare": compare, "figure": "2"}
    )
    scores = dataset("adeff")
    frames = {
        "first": scores,
        "same outcomes": scores.replace({"SCORE": {7: 8}}),
        "other": scores.replace({"SCORE": {7: 0}}),
    }
    found: dict[str, Any] = {}
    for name, frame in frames.items():
        report(study, folder / name, data={"adeff": frame}, formats=["html", "xlsx", "rtf", "docx"])
        found[name] = _pictures(folder / name)
    for name, pictures in found["first"].items():
        yield Seen(f"The kinds of picture in {name}", ["PNG"], [picture[1:4].decode() for picture in pictures])
        yield Seen(f"Whether {name} has the picture of the HTML report", True, pictures == found["first"]["HTML"])
    yield Seen("Whether the same outcomes give the same picture", True, found["same outcomes"] == found["first"])
    yield Seen(
        "Whether another outcome gives the same picture", False, found["other"]["HTML"] == found["first"]["HTML"]
    )


@verifies("FF-TAB-012")
def tables_from_counts(folder: Path) -> Iterator[Seen]:
    """A catalogue result and a compat result each become a titled table in each format."""
    results = {
        # 30 ± 1.96 × √(0.25/100 + 0.16/100) × 100 points
        "catalogue": (stats.risk_difference(50, 100, 20, 100, method="wald"), ("30.0 (17.5, 42.5)", "Wald")),
        # Wilson's upper limit for no event is z²/(n + z²)
        "compat": (ratesci.scoreci(0, 10, contrast="p", skew=False), ("(0.0, 27.8)",)),
    }
    for kind, (result, wanted) in results.items():
        paths = [folder / f"{kind}.{suffix}" for suffix in ("html", "xlsx", "rtf")]
        tabulate(result, title="From Counts", number="3.1", out=paths)
        for name, text in texts(*paths).items():
            yield Seen(f"What the {kind} table lacks in {name}", [], absent(text, "Table 3.1", "From Counts", *wanted))


@verifies("FF-TAB-041")
def subjects_behind_a_count(folder: Path) -> Iterator[Seen]:
    """A cell gives the subjects whom it counts. The page names them, and says so, only when asked."""
    study = subjects_study({"type": "counts", "rows": {"Women": "SEX = 'F'"}})
    made = report_on(study, folder / "off", ARM=["Placebo", "Active"] * 3, SEX=list("FFMMFM"))
    yield Seen("The women under Placebo", ["S00000", "S00004"], made["t"].subjects("Women", "Placebo"))
    made.save(folder / "on", subjects=True)
    for name, expected in (("off", False), ("on", True)):
        page = (folder / name / "report.html").read_text("utf-8")
        found = ["S00004" in page, "holds subject data" in page]
        yield Seen(f"Whether the page has a subject and the notice, with subjects {name}", [expected] * 2, found)
