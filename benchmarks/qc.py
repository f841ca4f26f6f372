"""Time `fourfold qc` as a whole process, on an RTF table of about 500 pages and on a tenth of it.

    python benchmarks/qc.py

It runs on Linux. The exit status is 1 if a target is missed.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from reports import FOURFOLD, measure

TERMS_A_PAGE, TERMS_A_CLASS, SUBJECTS = 32, 43, 300
STUDY = """\
version: 1
study: Benchmark
data: {adsl: adsl.csv, adae: adae.csv}
arms: [Placebo, Low, High]
control: Placebo
populations: {safety: {label: Safety Population, where: all, arm: ARM}}
events: {all: {data: adae}}
outputs:
  terms:
    {type: terms, number: 14.3.1, title: Adverse Events, population: safety, events: all, terms: {SOC: Class, PT: Term}}
"""


def long_table(folder, terms):
    """Writes a study with this many terms, and its RTF. Returns that file."""
    folder.mkdir()
    subjects = (f"S{i},{('Placebo', 'Low', 'High')[i % 3]}" for i in range(SUBJECTS))
    events = (
        f"S{(7 * term + k) % SUBJECTS},Class {term // TERMS_A_CLASS},Term {term}"
        for term in range(terms)
        for k in range(3 + term % 9)
    )
    (folder / "adsl.csv").write_text("\n".join(["USUBJID,ARM", *subjects, ""]))
    (folder / "adae.csv").write_text("\n".join(["USUBJID,SOC,PT", *events, ""]))
    (folder / "study.yaml").write_text(STUDY)
    subprocess.run([*FOURFOLD, "report", folder / "study.yaml", "--format", "rtf"], check=True, capture_output=True)
    return folder / "out" / "rtf" / "terms.rtf"


def main():
    print("| pages | MB | reading: CPU seconds | peak MiB | whole comparison: CPU seconds | peak MiB |")
    print("| --- " * 6 + "|")
    read = "import sys, pathlib\nfrom fourfold.qc.read import read_pages\np = pathlib.Path(sys.argv[1])\n"
    read += "print(len(read_pages(p, p.read_bytes())))"
    with tempfile.TemporaryDirectory() as scratch:
        for size in (50, 500):
            folder = Path(scratch, str(size))
            table = long_table(folder, size * TERMS_A_PAGE)
            pages = int(subprocess.run([sys.executable, "-c", read, table], check=True, capture_output=True).stdout)
            reading = measure([sys.executable, "-c", read, table])
            whole = measure([*FOURFOLD, "qc", folder / "study.yaml", table, "--out", folder / "qc"])
            figures = " | ".join(f"{seconds:.1f} | {mib:.0f}" for seconds, mib in (reading, whole))
            print(f"| {pages} | {table.stat().st_size / 1e6:.1f} | {figures} |")
    met = pages >= 500 and reading[0] < 10 and reading[1] < 1024
    print(f"\nReading 500 pages in under 10 s and 1 GiB: {'met' if met else 'not met'}.")
    return int(not met)


if __name__ == "__main__":
    sys.exit(main())
