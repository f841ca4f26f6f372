"""Time `fourfold report` as a whole process: one table beside tern with r2rtf, and a pooled database.

    python benchmarks/reports.py STUDY [--rscript PATH] [--copies 400]

STUDY has the XPT datasets adsl and adae, and an output named ae-soc-pt. R needs tern, r2rtf and haven.
It runs on Linux. The exit status is 1 if a target is missed.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from ruamel.yaml import YAML

FOURFOLD = [sys.executable, "-m", "fourfold"]
READ_ALL = "import sys, pyreadstat\nfor path in sys.argv[1:]: pyreadstat.read_xport(path)"


def measure(command, runs=1):
    """The least CPU seconds of some runs, and that run's peak memory in MiB."""
    figures = []
    for _ in range(runs):
        process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        errors = process.stderr.read().decode()
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            sys.exit(f"{command[0]} failed:\n{errors}")
        figures.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
    return min(figures)


def repeat(source, target, copies):
    """Write a dataset with each subject repeated under new keys. Returns the number of records."""
    import pandas as pd
    import pyreadstat

    frame, meta = pyreadstat.read_xport(str(source), disable_datetime_conversion=True)
    pooled = pd.concat([frame.assign(USUBJID=frame["USUBJID"] + f"-{copy}") for copy in range(copies)])
    formats = {name: each for name, each in meta.original_variable_types.items() if each and "DATE" in each}
    pyreadstat.write_xport(pooled, str(target), table_name=target.stem, file_format_version=5, variable_format=formats)
    return len(pooled)


def pool(spec, files, folder, copies):
    folder.mkdir()
    targets = {name: folder / f"{name}.xpt" for name in files}
    # In another process, since a child's peak memory starts from its parent's.
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as worker:
        sizes = {name: worker.submit(repeat, files[name], targets[name], copies).result() for name in files}
    YAML().dump({**spec, "data": {name: path.name for name, path in targets.items()}}, folder / "study.yaml")
    return sizes, list(targets.values())


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("study", type=Path)
    parser.add_argument("--rscript", default=shutil.which("Rscript"))
    parser.add_argument("--copies", type=int, default=400)
    options = parser.parse_args()
    spec = YAML(typ="base").load(options.study)
    files = {name: options.study.parent / path for name, path in spec["data"].items()}
    rows, targets = [], []
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        one_table = ["report", options.study, "--out", work / "one", "--only", "ae-soc-pt", "--format", "rtf"]
        rows.append(("adverse event table to RTF: fourfold", ours := measure([*FOURFOLD, *one_table], 5)))
        if options.rscript:
            script = [options.rscript, Path(__file__).with_suffix(".R"), files["adsl"], files["adae"], work / "r.rtf"]
            rows.append(("the same: tern with r2rtf", tern := measure(script, 3)))
            targets.append(("tern's time over ours, at least 7", tern[0] / ours[0], tern[0] >= 7 * ours[0]))
        pooled = []
        for copies in (options.copies // 10, options.copies):
            folder = work / str(copies)
            sizes, paths = pool(spec, files, folder, copies)
            pooled.append(measure([*FOURFOLD, "report", folder / "study.yaml", "--out", folder / "out"]))
            rows.append((f"all outputs and formats: {sizes['adsl']:,} subjects, {sizes['adae']:,} events", pooled[-1]))
        rows.append(("pyreadstat reading those files", read := measure([sys.executable, "-c", READ_ALL, *paths])))
    (tenth, _), (whole, memory) = pooled
    targets += [
        ("peak GiB of the pooled run, at most 2", memory / 1024, memory <= 2048),
        ("its time over a tenth's, at most 12", whole / tenth, whole <= 12 * tenth),
        ("its time over pyreadstat's, at most 2", whole / read[0], whole <= 2 * read[0]),
    ]
    print("| work | CPU seconds | peak MiB |\n| --- | --- | --- |")
    print("\n".join(f"| {work} | {seconds:.2f} | {mib:.0f} |" for work, (seconds, mib) in rows))
    print("\n| target | measured | |\n| --- | --- | --- |")
    print("\n".join(f"| {text} | {value:.2f} | {'met' if met else 'not met'} |" for text, value, met in targets))
    return 0 if all(met for _, _, met in targets) else 1


if __name__ == "__main__":
    sys.exit(main())
