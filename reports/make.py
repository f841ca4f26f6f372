"""Remakes what the repository shows of the synthetic study: its tables, its forest plot and its QC report."""

import json
import os
from pathlib import Path

import fourfold
from fourfold.analysis import json_schema
from fourfold.render.figures import pictures
from fourfold.results import read_results
from fourfold.tables import Figure, build_document

REPORTS = Path(__file__).parent
STUDY = REPORTS.parent / "validation" / "study"


def main():
    os.environ["SOURCE_DATE_EPOCH"] = "1767225600"  # 2026-01-01, so that an unchanged table keeps its bytes
    (STUDY / "study.schema.json").write_bytes((json.dumps(json_schema(), indent=1) + "\n").encode())
    fourfold.report(STUDY / "study.yaml", REPORTS / "study")
    fourfold.compare(STUDY / "study.yaml", STUDY / "production" / "demographics.rtf", out=REPORTS / "qc")
    outputs = build_document(read_results(REPORTS / "study" / "results.csv")).outputs
    (picture,) = pictures(
        next(each for each in outputs if isinstance(each, Figure) and each.kind == "forest"), "letter"
    )
    (REPORTS / "forest.png").write_bytes(picture.png)


if __name__ == "__main__":
    main()
