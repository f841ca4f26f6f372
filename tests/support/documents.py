"""Finished documents, for the tests of shapes, footnotes and formats."""

import warnings
from dataclasses import replace
from functools import cache

from support.tiny import Run

from fourfold._resources import bundled
from fourfold.analysis import Session, load_study
from fourfold.tables import Figure, build_document

# What a format could mistake for its own syntax.
AWKWARD = (
    "a}b {c",
    r"C:\new",
    "<script>alert(1)</script>",
    "=cmd|' /C calc'!A0",
    "=> 65",
    "#N/A",
    "&P &amp; &N",
    "{{ 7 * 7 }}",
    "_x0041_",
    "두통 🙂",
)


@cache
def synthetic_results():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return Session(load_study(bundled("validation", "study", "study.yaml"))).run()


@cache
def synthetic():
    return build_document(synthetic_results())


def of_type(kind):
    return next(table for table in synthetic().tables if table.description.type == kind)


def synthetic_figure():
    return next(each for each in synthetic().outputs if isinstance(each, Figure))


def tiny_outputs(output, data=None, templates=None, **changes):
    return build_document(Run(output, data, **changes).results, templates).outputs


def tiny_table(output, data=None, templates=None, **changes):
    return tiny_outputs(output, data, templates, **changes)[0]


def awkward(texts=AWKWARD):
    """Each text as a row's label and a footnote, and all of them in the title, an arm and the page header."""
    together = " ".join(texts)
    output = {"type": "counts", "title": together, "rows": dict.fromkeys(texts, "all"), "footnotes": list(texts)}
    run = Run(output, arms={"P": "Placebo", "A": together})
    return build_document(replace(run.results, run=run.results.run.model_copy(update={"study": together})))


def house(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")
    return folder
