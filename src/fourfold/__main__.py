"""The program's entry point."""

import gc
import os

from fourfold._clock import fixed_epoch
from fourfold.cli import main
from fourfold.cli._pipes import survive_closed_pipes


def run() -> None:
    """Tunes a process that is ours alone, and then runs the command."""
    # Our matrices are small, so a pool of threads only costs its start. This must precede NumPy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if not fixed_epoch():
        os.environ.pop("SOURCE_DATE_EPOCH", None)  # NumPy fails on a blank one
    # Imports make many objects and no garbage, and an exiting process need not search them for cycles.
    gc.set_threshold(500_000)
    survive_closed_pipes()
    try:
        main(prog_name="fourfold")
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
