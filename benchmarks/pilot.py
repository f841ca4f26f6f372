"""Time the CDISC pilot's whole report, from its datasets to RTF, beside another program for the same tables.

    python benchmarks/pilot.py DATA_DIR [--peer Rscript tables.R ARGUMENT ...]

docs/examples/cdisc-pilot/README.md says where to get the datasets. Each figure is a whole process.
It runs on Linux. The exit status is 1 if the target is missed.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from reports import FOURFOLD, measure

STUDY = Path(__file__).parents[1] / "docs" / "examples" / "cdisc-pilot" / "study.yaml"
TARGET = 1.5


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("--peer", nargs=argparse.REMAINDER, help="the other program's whole command")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as out:
        ours = measure([*FOURFOLD, "report", STUDY, "--data", options.data, "--out", out, "--format", "rtf"], 3)
    print("| program | CPU seconds | peak MiB |\n| --- | --- | --- |")
    print(f"| fourfold: 30 tables and a figure to RTF | {ours[0]:.1f} | {ours[1]:.0f} |")
    if not options.peer:
        return 0
    peer = measure(options.peer, 3)
    print(f"| the peer | {peer[0]:.1f} | {peer[1]:.0f} |")
    print(f"\nThe peer's time over ours is {peer[0] / ours[0]:.2f}. The target is {TARGET}.")
    return 0 if peer[0] >= TARGET * ours[0] else 1


if __name__ == "__main__":
    sys.exit(main())
