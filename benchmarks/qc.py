"""Time `fourfold qc` as a whole process, on a table of about 500 pages and on a tenth of it, in RTF and in PDF.

    python benchmarks/qc.py

It runs on Linux, and LibreOffice prints the PDF. The exit status is 1 if a target is missed.
"""

import shutil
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


def as_pdf(table):
    profile = f"-env:UserInstallation={(table.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", table.parent, table]
    subprocess.run(command, check=True, capture_output=True)
    return table.with_suffix(".pdf")


def main():
    print("| format | pages | MB | reading: CPU seconds | peak MiB | whole comparison: CPU seconds | peak MiB |")
    print("| --- " * 7 + "|")
    read = "import sys, pathlib\nfrom fourfold.qc.read import read_pages\np = pathlib.Path(sys.argv[1])\n"
    read += "p.with_name('pages').write_text(str(len(read_pages(p, p.read_bytes()))))"
    met = {}
    with tempfile.TemporaryDirectory() as scratch:
        for size in (50, 500):
            folder = Path(scratch, str(size))
            rtf = long_table(folder, size * TERMS_A_PAGE)
            for table in [rtf, as_pdf(rtf)] if shutil.which("soffice") else [rtf]:
                reading = measure([sys.executable, "-c", read, table])
                whole = measure([*FOURFOLD, "qc", folder / "study.yaml", table, "--out", folder / "qc"])
                name, pages = table.suffix[1:].upper(), int(table.with_name("pages").read_text())
                figures = " | ".join(f"{seconds:.1f} | {mib:.0f}" for seconds, mib in (reading, whole))
                print(f"| {name} | {pages} | {table.stat().st_size / 1e6:.1f} | {figures} |", flush=True)
                (seconds, mib), most = (reading, 10) if name == "RTF" else (whole, 60)
                met[name] = pages >= 500 and seconds < most and mib < 1024
    print(f"\nIn 1 GiB, reading 500 pages of RTF in 10 s, and comparing 500 of PDF in 60 s: {met}.")
    return int(not all(met.values()))


if __name__ == "__main__":
    sys.exit(main())
