"""The PDF and Word files, read back by PDFium and by Python's XML parser."""

import hashlib
import os
import re
import subprocess
import sys
import warnings
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile

import pypdfium2

from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._files import absent, rtf_text
from fourfold.qualify._checks._sample import STUDY_FILE, report_on, sample, subjects_study
from fourfold.reporting import report

_W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_TERMS = {"type": "terms", "events": "e", "terms": {"SOC": "Class", "PT": "Term"}, "footnotes": ["A note."]}
_NUMBERS = ("35.0 (31.09)", "60.0 (26.46)", "3 (75.0)", "50.0 (-10.0, 100.0)")


def _pdf_pages(path: Path) -> list[str]:
    with closing(pypdfium2.PdfDocument(path.read_bytes())) as pdf:
        return [page.get_textpage().get_text_range() for page in pdf]


def _word_body(path: Path) -> ElementTree.Element:
    with ZipFile(path) as file:
        return ElementTree.fromstring(file.read("word/document.xml"))


def _words(element: ElementTree.Element) -> str:
    return "".join(each.text or "" for each in element.iter(f"{_W}t"))


def _save_terms(folder: Path, terms: list[str], formats: list[str]) -> None:
    """One class, in which each term has one subject. The arms take turns."""
    study, arms = subjects_study(_TERMS, events={"e": {"data": "adsl"}}), ["Placebo", "Active"] * (len(terms) // 2)
    report_on(study, ARM=arms, SOC=["Skin"] * len(terms), PT=terms).save(folder, formats=formats)


@verifies("FF-TAB-021")
def pdf_has_the_pages_of_the_rtf(folder: Path) -> Iterator[Seen]:
    """Each page of a class with 120 terms stands alone, and has the terms of the same page in RTF."""
    terms = [f"Term {number:03}" for number in range(120)]
    _save_terms(folder, terms, ["pdf", "rtf"])
    _, *pages = _pdf_pages(folder / "report.pdf")
    found = [re.findall(r"Term \d{3}", page) for page in pages]
    in_rtf = [re.findall(r"Term \d{3}", page) for page in rtf_text(folder / "rtf" / "t.rtf").split("\f")]
    yield Seen("The terms printed", terms, [term for page in found for term in page])
    yield Seen("The terms of each page", in_rtf, found)
    for number, page in enumerate(pages, start=1):
        frame = ("SAMPLE", f"Page {number} of {len(pages)}", "Table 1", "Placebo", "(N=60)", "A note.", "Source:")
        yield Seen(f"What page {number} lacks", [], absent(page, *frame, "Skin (continued)" if number > 1 else "Skin"))


@verifies("FF-TAB-021")
def pdf_can_be_searched_and_navigated(folder: Path) -> Iterator[Seen]:
    """The sample study's numbers are text, each bookmark leads to its table, and each font is embedded."""
    report(STUDY_FILE, folder, formats=["pdf"])
    content, pages = (folder / "report.pdf").read_bytes(), _pdf_pages(folder / "report.pdf")
    yield Seen("What the text lacks", [], absent("".join(pages), *_NUMBERS))
    with closing(pypdfium2.PdfDocument(content)) as pdf:
        marks = [(mark.get_title(), pages[mark.get_dest().get_index()]) for mark in pdf.get_toc()]
    numbers = [" ".join(title.split()[:2]) for title, _ in marks]
    yield Seen("The first bookmark", "Contents", numbers[0])
    yield Seen("Whether Table 14.10 has a bookmark", True, "Table 14.10" in numbers)
    yield Seen(
        "The bookmarks that go astray", [], [n for n, (_, page) in zip(numbers, marks, strict=True) if n not in page]
    )
    yield Seen("The links of the contents", len(marks) - 1, content.count(b"/Subtype /Link"))
    yield Seen(
        "The embedded fonts, a regular and a bold", [2, 2], [content.count(b"/Type0"), content.count(b"/FontFile2")]
    )


@verifies("FF-TAB-022")
def word_tables(folder: Path) -> Iterator[Seen]:
    """The mean ages are cells of a Word table, whose header repeats and whose caption has a field and a bookmark."""
    report(STUDY_FILE, folder, formats=["docx", "docx-in-text"])
    yield Seen("What report.docx lacks", [], absent(_words(_word_body(folder / "report.docx")), *_NUMBERS))
    forms = {"docx": (r"SEQ Table \* ARABIC \r 10", "landscape"), "docx-in-text": (r"SEQ Table \* ARABIC", "portrait")}
    for form, (field, orientation) in forms.items():
        bodies = map(_word_body, sorted((folder / form).iterdir()))
        body = next(each for each in bodies if "Demographics" in _words(each))
        rows = list(body.iter(f"{_W}tr"))
        cells = [["".join(_words(cell).split()) for cell in row.iter(f"{_W}tc")] for row in rows]
        repeated = [
            texts[1:] for texts, row in zip(cells, rows, strict=True) if row.find(f".//{_W}tblHeader") is not None
        ]
        yield Seen(f"Whether {form} has the row of means", True, ["Mean(SD)", "35.0(31.09)", "60.0(26.46)"] in cells)
        yield Seen(f"The repeated rows of {form}", [["Placebo(N=4)", "Active(N=4)"]], repeated)
        yield Seen(f"The fields of {form}", [field], [str(each.text).strip() for each in body.iter(f"{_W}instrText")])
        bookmarks = [each.get(f"{_W}name") for each in body.iter(f"{_W}bookmarkStart")]
        yield Seen(f"The bookmarks of {form}", ["Table_14_10"], bookmarks)
        yield Seen(f"The page of {form}", [orientation], [each.get(f"{_W}orient") for each in body.iter(f"{_W}pgSz")])


@verifies("FF-TAB-023")
def text_stays_text_in_pdf_and_word(folder: Path) -> Iterator[Seen]:
    """Each format's own syntax in the data comes back unchanged. The PDF's fonts lack Korean, which gets a warning."""
    terms = ["a) Tj (b", r"C:\new\051", "</w:t><w:br/>", "<LLOQ &amp;", "{{ 7 * 7 }}", "_x0041_", "µ ≥ é"]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        _save_terms(folder, [*terms, "한"], ["pdf", "docx"])
    yield Seen("What the PDF lacks", [], absent("".join(_pdf_pages(folder / "report.pdf")), *terms, "\ufffd"))
    yield Seen("What the Word file lacks", [], absent(_words(_word_body(folder / "report.docx")), *terms, "한"))
    yield Seen("The warnings that name U+D55C", 1, sum("U+D55C" in str(each.message) for each in caught))


@verifies("FF-TAB-023")
def house_style_in_pdf_and_word(folder: Path) -> Iterator[Seen]:
    """The page header and the font of a house style reach each format."""
    style = {"rtf/header.rtf.j2": r"Acme << study >>\par", "pdf/style.yaml.j2": "font: DejaVu Serif"}
    for name, text in (style | {"docx/style.yaml.j2": "font: Garamond"}).items():
        (folder / "style" / name).parent.mkdir(parents=True)
        (folder / "style" / name).write_text(text, "utf-8")
    out = folder / "out"
    report(sample("terms"), out, formats=["pdf", "docx"], templates=folder / "style")
    yield Seen("What the PDF lacks", [], absent(_pdf_pages(out / "report.pdf")[1], "Acme SAMPLE-9"))
    yield Seen("Whether the PDF has the font", True, b"/BaseFont /DejaVuSerif " in (out / "report.pdf").read_bytes())
    with ZipFile(out / "docx" / "t.docx") as file:
        yield Seen("Word's page header", "Acme SAMPLE-9", _words(ElementTree.fromstring(file.read("word/header1.xml"))))
        yield Seen("Whether Word's styles have the font", True, b'"Garamond"' in file.read("word/styles.xml"))


@verifies("FF-TAB-023")
def same_bytes_in_pdf_and_word(folder: Path) -> Iterator[Seen]:
    """Two runs of the command, in separate processes under one SOURCE_DATE_EPOCH, write the same files."""
    for seed in "12":
        environment = os.environ | {"SOURCE_DATE_EPOCH": "1767225600", "PYTHONHASHSEED": seed}
        command = [sys.executable, "-m", "fourfold", "report", str(STUDY_FILE), "--format", "pdf", "--format", "docx"]
        ended = subprocess.run([*command, "--out", seed], cwd=folder, env=environment, capture_output=True, check=False)
        yield Seen(f"The exit status of run {seed}", 0, ended.returncode)
    for name in ("report.pdf", "report.docx"):
        first, second = (hashlib.sha256((folder / seed / name).read_bytes()).hexdigest() for seed in "12")
        yield Seen(f"The second run's SHA-256 of {name}", first, second)
