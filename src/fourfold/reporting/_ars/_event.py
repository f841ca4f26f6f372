"""The reporting event: the outputs with their titles and footnotes, and the analyses under each."""

from collections.abc import Sequence

from fourfold.analysis import Session, Sources
from fourfold.reporting._ars._analyses import NOT_STATED, OutputAnalyses
from fourfold.reporting._ars._definitions import Json, Register, SharedDefinitions
from fourfold.results import Results
from fourfold.tables import Document, Figure, Table, grid_of


def reporting_event(session: Session, results: Results, document: Document, computed: Sequence[str]) -> Json:
    """`computed` names the outputs that this session made. A listing has no analyses, so no record is exported."""
    study, rows = session.study.spec, results.by_output()
    shared, methods = SharedDefinitions(study, session.database().datasets), Register("Method")
    outputs, analyses, contents = [], [], []
    for order, (name, printed) in enumerate(document.by_name().items(), start=1):
        table, title = grid_of(printed[0]), " ".join(printed[0].titles[:2])
        sources = Sources(study.outputs[name], study) if name in computed else None
        own = list(
            OutputAnalyses(table, study, sources, shared, methods).analyses(rows[name] if table.kind == "Table" else ())
        )
        analyses += own
        displays = [
            {"order": at, "display": _display(f"{name}_Display{at}", each)} for at, each in enumerate(printed, start=1)
        ]
        outputs.append({"id": name, "name": title, "displays": displays})
        items = [
            {"name": each["name"], "level": 2, "order": at, "analysisId": each["id"]}
            for at, each in enumerate(own, start=1)
        ]
        contents.append({"name": title, "level": 1, "order": order, "outputId": name, "sublist": {"listItems": items}})
    return {
        "@type": "ReportingEvent",
        "id": "ReportingEvent",
        "name": document.title,
        "version": 1,
        "mainListOfContents": {"name": "Outputs and their analyses", "contentsList": {"listItems": contents}},
        "terminologyExtensions": [
            {
                "id": f"{field}_terms",
                "enumeration": enumeration,
                "sponsorTerms": [{"id": f"{field}_not_stated", "submissionValue": "NOT STATED"}],
            }
            for field, enumeration in NOT_STATED.items()
        ],
        **shared.content(),
        "methods": methods.entries,
        "analyses": analyses,
        "outputs": outputs,
    }


def _display(name: str, printed: Table | Figure) -> Json:
    texts = {
        "Header": list(filter(None, [printed.page_header])),
        "Title": printed.titles,
        "Rowlabel Header": printed.stub if isinstance(printed, Table) else (),
        "Footnote": printed.footnotes,
    }
    sections = [
        {
            "sectionType": kind,
            "orderedSubSections": [
                {"order": order, "subSection": {"id": f"{name}_{kind.split()[0]}{order}", "text": text}}
                for order, text in enumerate(lines, start=1)
            ],
        }
        for kind, lines in texts.items()
        if lines
    ]
    return {"id": name, "name": " ".join(printed.titles[:1]) or name, "displaySections": sections}
