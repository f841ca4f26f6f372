"""The page breaks hold in a word processor."""

import pyreadstat
import pytest
from support.made_up_tables import ARMS, by_visit, document, listing, numbered_groups, terms
from support.printed_pages import check_output, check_report, printed, squeezed

import fourfold
from fourfold._resources import bundled
from fourfold.render import render_rtf
from fourfold.results import read_results
from fourfold.tables import build_document

pytestmark = pytest.mark.libreoffice

ENDINGS = (
    "",
    " WITH SECONDARY INVOLVEMENT OF THE SURROUNDING SOFT TISSUES, NOT OTHERWISE SPECIFIED" * 2,
    " " + "PNEUMONOULTRAMICROSCOPICSILICOVOLCANOCONIOSIS" * 2,
    " POST-PROCEDURAL/PERI-OPERATIVE-AND-POST-TRAUMATIC/IATROGENIC {GRADE 3} C:\\new ≥ 5 µg",
)
AWKWARD = document(
    terms(numbered_groups(24, 3, wording=ENDINGS[1][:40]), arms=ARMS, name="six-arms"),
    terms(numbered_groups(40), name="titles", titles=("Table T.1", ENDINGS[1] * 3), page_header=ENDINGS[1]),
    terms(numbered_groups(25), name="notes", footnotes=tuple(f"Note {place}." for place in range(36))),
    listing([[f"S{record // 3}", *(f"value {record} of {place}" for place in range(19))] for record in range(18)]),
    by_visit(2, 7, ARMS[:4]),
    terms({}, name="empty", empty_text="No subjects met the criteria for this table."),
    paper="a4",
)
HOUSED = terms(numbered_groups(30, wording=" WIDE MEMBRANOUS GLOMERULONEPHRITIS OF UNKNOWN CAUSE"), name="housed")
STORY = [f"word{place}." for place in range(900)]
NOTES = [f"Note {place}." for place in range(80)]


def synthetic_study_with_long_terms(folder):
    study = bundled("validation", "study")
    events, _ = pyreadstat.read_xport(str(study / "data" / "adae.xpt"))
    for variable in ("AEBODSYS", "AEDECOD"):
        events[variable] = [term and term + ENDINGS[len(term) % len(ENDINGS)] for term in events[variable]]
    fourfold.report(study / "study.yaml", folder, data={"adae": events}, formats=["rtf"])
    return build_document(read_results(folder / "results.csv"))


def house_style(folder):
    (folder / "rtf").mkdir()
    (folder / "rtf" / "style.yaml.j2").write_text("font: Arial\nsize: 10\n", encoding="utf-8")
    header = r"{\b\fs28 Acme Pharma}\par Confidential\par << page_header >> <% include 'rtf/page-number.rtf.j2' %>\par"
    (folder / "rtf" / "header.rtf.j2").write_text(header, encoding="utf-8")
    return folder


@pytest.mark.filterwarnings("ignore:.*is never")  # a filter names a term that is now longer
@pytest.mark.filterwarnings("ignore:The pages of notes are set in")
def test_every_printed_page_stands_alone(tmp_path):
    out = tmp_path / "out"
    study = synthetic_study_with_long_terms(out)
    longest = next(table for table in study.tables if any(len(row.label) > 150 for row in table.rows))
    with pytest.warns(fourfold.FourfoldWarning, match="too tall|do not fit"):
        too_tall = render_rtf(document(listing([["S1", " ".join(STORY)]], footnotes=(*NOTES, "Source: x"))))
    files = {
        "study": (out / "report.rtf").read_bytes(),
        "longest": (out / "rtf" / f"{longest.name}.rtf").read_bytes(),
        "awkward": render_rtf(AWKWARD)["report.rtf"],
        "housed": render_rtf(document(HOUSED), templates=house_style(tmp_path))["rtf/housed.rtf"],
        "too tall": too_tall["rtf/listing.rtf"],
    }
    pages = printed(files, tmp_path)
    check_report(study, pages["study"])
    check_output([longest], pages["longest"])
    check_report(AWKWARD, pages["awkward"])
    check_output([HOUSED], pages["housed"])
    assert all("AcmePharmaConfidential" in page for page in pages["housed"])
    assert all("TableLISTING.1" in page and "Source:x" in page for page in pages["too tall"])
    assert all(squeezed(text) in "".join(pages["too tall"]) for text in (*STORY, *NOTES))
