"""Time `fourfold diff` on two datasets of a million records, beside R's diffdf.

    python benchmarks/diff.py [--rscript PATH] [--records 1000000]

Each is a whole process that reads two XPT files and compares them by a key of three variables. R needs haven and
diffdf. It runs on Linux. The exit status is 1 if fourfold takes more CPU time.
"""

import argparse
import shutil
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from reports import measure

KEY = ("USUBJID", "PARAMCD", "AVISITN")
OURS = f"""\
import sys, fourfold
result = fourfold.diff(sys.argv[1], sys.argv[2], key={KEY}, out=sys.argv[3])
assert result.counts == {{"removed-row": 1, "value": 100}}, result.counts
"""
THEIRS = f"""\
files <- commandArgs(TRUE)
old <- haven::read_xpt(files[1]); new <- haven::read_xpt(files[2])
seconds <- system.time(found <- diffdf::diffdf(old, new, keys = c{KEY}, suppress_warnings = TRUE))
stopifnot(nrow(found$ExtRowsBase) == 1, nrow(found$VarDiff_AVAL) == 100)
cat(sum(seconds[1:2]), file = files[3])
"""


def write_datasets(folder, records):
    """The new one is shuffled, lacks one record, and has 100 other values."""
    import numpy as np
    import pandas as pd
    import pyreadstat

    rng, at = np.random.default_rng(1), np.arange(records)
    old = pd.DataFrame(
        {
            "USUBJID": [f"STUDY-{each:06}" for each in at // 200],
            "PARAMCD": [f"TEST{each}" for each in at // 10 % 20],
            "AVISITN": at % 10,
            "TRTA": np.array(["Placebo", "Low", "High"])[at // 200 % 3],
            "ANRIND": rng.choice(["LOW", "NORMAL", "HIGH"], records),
            "ANL01FL": rng.choice(["Y", ""], records),
            "ADY": rng.integers(1, 200, records),
            **{name: rng.normal(100, 15, records).round(2) for name in ("AVAL", "BASE")},
            "PCHG": rng.normal(0, 20, records),
        }
    )
    new = old.sample(frac=1, random_state=1).iloc[1:].copy()
    new.iloc[:100, new.columns.get_loc("AVAL")] += 1
    for name, frame in (("old", old), ("new", new)):
        pyreadstat.write_xport(frame, str(folder / f"{name}.xpt"), table_name="ADLB", file_format_version=5)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rscript", default=shutil.which("Rscript"))
    parser.add_argument("--records", type=int, default=1_000_000)
    options = parser.parse_args()
    print("| program | CPU seconds | peak MiB |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:  # a child would inherit this process's peak memory
            pool.submit(write_datasets, folder, options.records).result()
        files = [folder / "old.xpt", folder / "new.xpt"]
        ours = measure([sys.executable, "-c", OURS, *files, folder / "diff"])
        print(f"| fourfold diff | {ours[0]:.1f} | {ours[1]:.0f} |")
        if not options.rscript:
            return 0
        (folder / "diff.R").write_text(THEIRS)
        theirs = measure([options.rscript, folder / "diff.R", *files, folder / "seconds"])
        print(f"| haven and diffdf | {theirs[0]:.1f} | {theirs[1]:.0f} |")
        print(f"| diffdf alone, of that | {float((folder / 'seconds').read_text()):.1f} | |")
    return int(ours[0] >= theirs[0])


if __name__ == "__main__":
    sys.exit(main())
