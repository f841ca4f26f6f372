"""Time `fourfold report` as a whole process, on a million laboratory records and on a tenth of them.

    python benchmarks/labs.py [--subjects 2100]

The table summarizes the value and its change for 40 parameters at 12 visits, in three arms and their total, to RTF.
It runs on Linux. The exit status is 1 if a target is missed.
"""

import argparse
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from reports import FOURFOLD, measure

STUDY = """
version: 1
study: LABS
data: {adsl: adsl.xpt, adlb: adlb.xpt}
arms: [Placebo, Low, High]
populations:
  safety: {label: Safety, where: all, arm: TRT01A}
variables:
  AVAL: {label: Value, decimals: 1}
  CHG: {label: Change, decimals: 1}
outputs:
  labs:
    type: summary
    number: 1
    title: Laboratory Values
    population: safety
    data: adlb
    where: ANL01FL = 'Y'
    page_by: PARAM
    by: AVISIT
    variables: [AVAL, CHG]
    total: true
"""


def write_study(folder, subjects):
    """Returns the number of records. No value is rounded, so nearly all differ, which is the hardest case."""
    import numpy as np
    import pandas as pd
    import pyreadstat

    random = np.random.default_rng(1)
    adsl = pd.DataFrame({"USUBJID": [f"S-{n:05}" for n in range(subjects)]})
    adsl["TRT01A"] = random.choice(["Placebo", "Low", "High"], subjects)
    parameters = pd.DataFrame({"PARAM": [f"Parameter {n}" for n in range(40)], "PARAMN": range(40)})
    visits = pd.DataFrame({"AVISIT": [f"Week {2 * n}" for n in range(12)], "AVISITN": range(12)})
    adlb = adsl[["USUBJID"]].merge(parameters, how="cross").merge(visits, how="cross")
    adlb = adlb.assign(AVAL=random.lognormal(3, 1, len(adlb)), CHG=random.normal(size=len(adlb)), ANL01FL="Y")
    folder.mkdir()
    for name, frame in (("adsl", adsl), ("adlb", adlb)):
        pyreadstat.write_xport(frame, str(folder / f"{name}.xpt"), table_name=name, file_format_version=5)
    (folder / "study.yaml").write_text(STUDY)
    return len(adlb)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--subjects", type=int, default=2100)
    most = parser.parse_args().subjects
    figures = []
    # The data is made in another process, since a child's peak memory starts from its parent's.
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(1, mp_context=get_context("spawn")) as worker:
        for subjects in (most // 10, most):
            folder = Path(scratch) / str(subjects)
            records = worker.submit(write_study, folder, subjects).result()
            command = [*FOURFOLD, "report", folder / "study.yaml", "--format", "rtf", "--out", folder / "out"]
            figures.append(measure(command))
            print(f"{records:,} records: {figures[-1][0]:.1f} s, {figures[-1][1]:.0f} MiB")
    (small, _), (large, memory) = figures
    print(
        f"Ten times the records take {large / small:.1f} times as long (at most 12), in {memory:.0f} MiB (under 1,024)"
    )
    return int(large > 12 * small or memory >= 1024)


if __name__ == "__main__":
    sys.exit(main())
