"""Times reading and filtering a synthetic lab dataset in each format: python benchmarks/reading.py [RECORDS]

Each figure is a process of its own, imports included. It needs pyarrow, and Linux for the peak memory.
"""

import os
import subprocess
import sys
import tempfile

MAKE = """
import sys, numpy as np, pandas as pd, pyreadstat
size, draw = int(sys.argv[1]), np.random.default_rng(1)
record = pd.Series(np.arange(size))
lab = pd.DataFrame({
    "USUBJID": "STUDY-01-" + (record // 400).astype(str), "PARAMCD": "P" + (record % 40).astype(str),
    "PARAM": "Alanine Aminotransferase (U/L) " + (record % 40).astype(str), "AVISITN": record // 40 % 10,
    "ANRIND": draw.choice(["LOW", "NORMAL", "HIGH"], size), "ANL01FL": draw.choice(["Y", ""], size),
    "AVAL": draw.lognormal(3, 1, size).round(2), "BASE": draw.lognormal(3, 1, size).round(2) + 1,
})
lab["PCHG"] = (lab.AVAL - lab.BASE) / lab.BASE * 100
lab.to_parquet("lab.parquet")
lab.to_csv("lab.csv", index=False)
pyreadstat.write_xport(lab, "lab.xpt", file_format_version=5)
"""
OURS = """
import pathlib
from fourfold.data import Source, parse_filter, read_dataset
{source}
lab = read_dataset(source, name="lab", folder=pathlib.Path(), variables=None)
columns = [lab.column(name) for name in lab.names]
where = parse_filter("PARAMCD = 'P1' and ANL01FL = 'Y' and PCHG <= -75")
where.evaluate(lab.column, len(lab)), where.near_misses(lab.column, len(lab))
"""
WORK = {
    **{kind: OURS.format(source=f"source = Source(path='lab.{kind}')") for kind in ("xpt", "parquet", "csv")},
    "DataFrame": OURS.format(source="import pandas; source = pandas.read_parquet('lab.parquet')"),
    "xpt, pyreadstat alone": "import pyreadstat; pyreadstat.read_xport('lab.xpt')",
    "csv, pandas alone": "import pandas; pandas.read_csv('lab.csv')",
}


def main(size):
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-c", MAKE, size], cwd=folder, check=True)
        for name, script in WORK.items():
            _, status, usage = os.wait4(subprocess.Popen([sys.executable, "-c", script], cwd=folder).pid, 0)
            if status:
                sys.exit(f"{name} failed")
            print(f"{name:24}{usage.ru_utime + usage.ru_stime:6.1f} s of CPU{usage.ru_maxrss >> 10:6} MiB", flush=True)


if __name__ == "__main__":
    main(sys.argv[1] if sys.argv[1:] else "1000000")
