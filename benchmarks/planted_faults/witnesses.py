"""What shows whether a fault changes an output. None of it uses the validation's checks, readers or references.

A witness gives its `content`, which is what a reader would read, and the `rest` of its bytes.
"""

import csv
import hashlib
import io
import json
import random
import re
import tempfile
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

import numpy as np
import openpyxl
import pypdfium2
from matplotlib.text import Text

from fourfold import qc
from fourfold._resources import bundled
from fourfold._yaml import parse_yaml, read_yaml
from fourfold.analysis import Session, Study, load_study
from fourfold.render import RenderJob, figures, formats_named, render_text
from fourfold.reporting._ars import reporting_event
from fourfold.results import Results, result_files
from fourfold.tables import Figure, Table, build_document

FORMATS = ("html", "xlsx", "rtf", "pdf", "docx")
_SHARE_RENDERED, _SHARE_IN_QC = 0.2, 0.15


class Witness(NamedTuple):
    """`kind` is `analysis`, `qc` or a format."""

    kind: str
    study: str
    output: str
    observe: Callable[[], tuple[object, object]]

    def __str__(self) -> str:
        return f"{self.kind}:{self.study}/{self.output}"

    def digests(self) -> list[str]:
        return [hashlib.sha256(repr(each).encode()).hexdigest() for each in self.observe()]


def _studies() -> Iterator[tuple[str, Study]]:
    """The studies of PQ, and those that it does not use: the FDA's tables, and every example of the manual."""
    folder = bundled("validation", "study")
    yield from ((file.stem, load_study(file)) for file in sorted(folder.glob("*.yaml")))
    yield from ((f"fda-{file.stem}", load_study(file)) for file in sorted(bundled("docs").glob("examples/fda/*.yaml")))
    example = read_yaml(folder / "study.yaml").content
    example["data"] = {path.stem: str(path) for path in sorted((folder / "data").iterdir())}
    for page in sorted(bundled("docs").glob("*.md")):
        for number, text in enumerate(re.findall(r"^```yaml study\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S)):
            added = parse_yaml(text.encode(), page.name).content
            for name, path in added.get("data", {}).items():
                added["data"][name] = str((bundled() if path.startswith("docs/") else folder) / path)
            merged = ("data", "populations", "variables", "endpoints", "events")
            added |= {key: example.get(key, {}) | added[key] for key in merged if key in added}
            yield f"{page.stem}-{number + 1}", load_study(example | added)


def witnesses() -> Iterator[Witness]:
    """Every output is computed. A share of them is written in each format, and a share goes through QC."""
    for (name, study), (_, spare) in zip(_studies(), _studies(), strict=True):
        session = Session(spare)
        for output in study.spec.outputs:
            chance, results = random.Random(f"{name}/{output}"), session.run([output])
            yield Witness("analysis", name, output, partial(_computed, study, output))
            if len(results.rows) > 1500:
                continue
            for format in (each for each in FORMATS if chance.random() < _SHARE_RENDERED):
                yield Witness(format, name, output, partial(_written, build_document(results), format))
            if chance.random() < _SHARE_RENDERED:
                yield Witness("ars", name, output, partial(_exported, session, results, output))
            if chance.random() < _SHARE_IN_QC and (files := _productions(results, chance)):
                yield Witness("qc", name, output, partial(_verdicts, result_files(results), files))


def _computed(study: Study, output: str) -> tuple[object, object]:
    """results.csv, the warnings, and each printed title, heading, label, cell, footnote and mark of a figure."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        results = Session(study).run([output])
    files, document = result_files(results), build_document(results)
    content: list[object] = [files["results.csv"], [str(each.message) for each in caught]]
    for each in document.outputs:
        content += [each.page_header, each.titles, each.footnotes]
        if isinstance(each, Figure):
            content += [_marks(drawing.plot) for drawing in figures.drawings(each, document.paper)]
        else:
            headings = [[one.lines for one in (*column.above, column)] for column in each.columns]
            rows = [(row.groups, row.label, [cell.text for cell in row.cells]) for row in each.rows]
            content += [each.stub, headings, rows, each.empty_text]
    return content, files


def _marks(plot) -> object:
    """Its words, and the values that its lines and shades stand for. A forest's rows have no vertical scale."""
    found: list[object] = ["".join("".join(text.get_text() for text in plot.findobj(Text)).split())]
    for axes in plot.axes:
        sides = slice(2 if len(axes.get_yticks()) else 1)
        found += [np.round(np.array(line.get_data()[sides], float), 9).tolist() for line in axes.lines]
        found += [np.asarray(each.get_array()).tolist() for each in axes.collections]
    return found


def _written(document, format: str) -> tuple[object, object]:
    """Each row's or paragraph's text once, so that what a page repeats does not count, nor does its number.

    A PDF has only its words.
    """
    outputs = tuple(replace(each) for each in document.outputs)  # or their pictures would be remembered
    (writer,) = formats_named([format])
    file = writer.files(RenderJob(replace(document, outputs=outputs)))[f"report.{format}"]
    if format == "pdf":
        pages = (page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(file))
        lines = sorted(re.sub(r"(?i)page \d+ of \d+|\(continued\)|\.{2,} ?\d*", " ", " ".join(pages)).split())
    elif format == "xlsx":
        sheets = openpyxl.load_workbook(io.BytesIO(file)).worksheets
        lines = ["|".join(str(cell) for cell in row if cell is not None) for each in sheets for row in each.values]
    elif format == "rtf":
        text = re.sub(r"\\pngblip[^{}]*\}|fldrslt \d+\}|tab \d+\}|Report pages? [\d-]+", "", file.decode())
        text = text.replace("\\cell ", "|")
        lines = [re.sub(r"\\(?!u-?\d)[a-z]+-?\d*|[{}]", "", each) for each in re.split(r"\\(?:row|par)\b", text)]
    else:
        text = (ZipFile(io.BytesIO(file)).read("word/document.xml") if format == "docx" else file).decode()
        text = re.sub(r"</(td|th|w:tc)>", "|", re.sub(r"(?s)<(script|style).*?</\1>", "", text))
        lines = [re.sub("<[^>]*>", "", each) for each in re.split(r"</(?:tr|p|w:tr)>", text)]
    lines = ("".join(line.split()) for line in lines if "continued" not in line)
    return _by_label(dict.fromkeys(filter(None, lines)), document), hashlib.sha256(file).digest()


def _by_label(lines: Iterable[str], document) -> object:
    """Joins the parts of a row, since where a wide table is split is a matter of appearance.

    A label that only one row has keeps the order of its cells.
    """
    labels = Counter("".join(row.label.split()) for table in document.tables for row in table.rows)
    rows = defaultdict(list)
    for label, *cells in (line.split("|") for line in lines):
        rows[label] += filter(None, cells)
    return [(label, cells if labels[label] == 1 else sorted(set(cells))) for label, cells in rows.items()]


def _exported(session: Session, results: Results, output: str) -> tuple[object, object]:
    """Each result of ars.json, with the names of its groups."""
    event = reporting_event(session, results, build_document(results), [output])
    names = {group["id"]: group["name"] for each in event["analysisGroupings"] for group in each.get("groups", ())}
    content = [
        (
            [names.get(group.get("groupId"), group.get("groupValue")) for group in result["resultGroups"]],
            *(result.get(key) for key in ("rawValue", "formattedValue")),
        )
        for analysis in event["analyses"]
        for result in analysis["results"]
    ]
    return sorted(map(repr, content)), json.dumps(event)


def _productions(results: Results, chance: random.Random) -> list[tuple[str, str]]:
    """The right table as text, copies with one slip each, and results.csv with one slip."""
    table = build_document(results).outputs[0]
    if not isinstance(table, Table) or not 0 < len(table.rows) < 40:
        return []
    text = render_text(table)
    lines = text.split("\n")
    *_, first, last = (number for number, line in enumerate(lines) if set(line) == {"-"})
    body = sum(len(line) + 1 for line in lines[: first + 1]), sum(len(line) + 1 for line in lines[:last])
    slips = [
        *[(r"(?<=\d\.)\d", lambda digit: str((int(digit) + 1) % 10), body)] * 2,
        (r"(?<=  )\d(?=\d* )", lambda digit: str((int(digit) + 1) % 10), body),
        (r"(?<=[ (])-(?=\d)|(?<= ) (?=\d+\.\d)", lambda sign: " " if sign == "-" else "-", body),
        (r"(?<=  )\d\S*( \([^)]*\))?", lambda cell: " " * len(cell), body),
        (r"(?<=\.\d)\) ", lambda _: "0)", body),
        (r".*\d.*\n", lambda _: "", body),
        (r"(.*\d.*\n){2}", lambda two: "".join(two.splitlines(keepends=True)[::-1]), body),
        (r"(?<=N=)\d", lambda digit: str(int(digit) % 9 + 1), (0, body[0])),
        (r"(?<=Table )\d|(?<=Listing )\d", lambda digit: str(int(digit) % 9 + 1), (0, body[0])),
        (r"[A-Z][a-z]{4,}", lambda word: word[::-1].title(), (len(lines[0]), body[0])),
    ]
    files = [("t.txt", text)]
    for pattern, change, (start, end) in slips:
        if places := list(re.compile(pattern).finditer(text, start, end)):
            place = chance.choice(places)
            files.append(("t.txt", text[: place.start()] + change(place[0]) + text[place.end() :]))
    header, *rows = csv.reader(io.StringIO(result_files(results)["results.csv"].decode("utf-8-sig")))
    row = chance.choice(rows)
    row[header.index(chance.choice(["value", "value", "text", "population"]))] = "7.77"
    csv.writer(changed := io.StringIO()).writerows([header, *rows])
    return [*files, ("results.csv", changed.getvalue())]


def _verdicts(ours: dict[str, bytes], productions: list[tuple[str, str]]) -> tuple[object, object]:
    with tempfile.TemporaryDirectory() as name:
        (folder := Path(name) / "ours").mkdir()
        for file, content in ours.items():
            (folder / file).write_bytes(content)
        found = []
        for file, text in productions:
            (Path(name) / file).write_text(text, "utf-8")
            found.append(qc.compare(folder / "results.csv", Path(name) / file))
    return [each.passed for each in found], [(each.findings, each.notes, each.checked) for each in found]
