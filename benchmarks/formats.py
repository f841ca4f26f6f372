"""Time a report of 1,000 pages in each format that has pages, as a whole process.

    python benchmarks/formats.py [--records 36000]

The study is made up: one listing, with eight columns. It runs on Linux. The exit status is 1 if a target is missed.
"""

import argparse
import csv
import json
import re
import sys
import tempfile
from pathlib import Path

from reports import FOURFOLD, measure

TERMS = ("HEADACHE", "APPLICATION SITE PRURITUS", "NAUSEA", "UPPER RESPIRATORY INFECTION", "DIZZINESS")
COLUMNS = ("USUBJID", "AGE", "SEX", "TERM", "START", "DAYS", "SEVERITY", "WEIGHT")


def write_study(folder, records):
    with (folder / "adsl.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["ARM", *COLUMNS])
        for n in range(records):
            arm, severity = ("Placebo", "Active")[n % 2], ("MILD", "MODERATE", "SEVERE")[n % 3]
            writer.writerow(
                [arm, f"S{n:06}", 18 + n % 70, "FM"[n % 2], TERMS[n % 5], n % 365, n % 41, severity, 45 + n % 701 / 10]
            )
    listing = {"type": "listing", "number": "16.2.7", "title": "Events", "population": "all", "data": "adsl"}
    study = {
        "version": 1,
        "study": "BENCHMARK",
        "data": {"adsl": "adsl.csv"},
        "arms": ["Placebo", "Active"],
        "control": "Placebo",
        "populations": {"all": {"label": "All Subjects", "where": "all", "arm": "ARM"}},
        "outputs": {"events": listing | {"columns": {name: name.title() for name in COLUMNS}}},
    }
    (folder / "study.yaml").write_text(json.dumps(study))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--records", type=int, default=36000)
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        write_study(work, parser.parse_args().records)
        report = [*FOURFOLD, "report", work / "study.yaml"]
        figures = {name: measure([*report, "--out", work / name, "--format", name]) for name in ("rtf", "pdf", "docx")}
        pages = int(re.search(rb"/N (\d+)", (work / "pdf" / "report.pdf").read_bytes())[1])
    print("| format | CPU seconds | peak MiB |\n| --- | --- | --- |")
    print("\n".join(f"| {name} | {seconds:.1f} | {mib:.0f} |" for name, (seconds, mib) in figures.items()))
    seconds, mib = figures["pdf"]
    met = pages >= 1000 and seconds <= 60 and mib <= 1024
    print(f"\nThe PDF has {pages:,} pages. The target of 1,000 in 60 s and 1 GiB is {'met' if met else 'not met'}.")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
