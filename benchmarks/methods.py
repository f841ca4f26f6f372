"""Time fourfold's interval methods beside statsmodels and R, in CPU time and in one run.

    python benchmarks/methods.py [--rscript PATH] [--skip-exact2x2]

R needs PropCIs and exact2x2, and ratesci is timed if it is there. Targets are in units of P, PropCIs' time for one
Miettinen–Nurminen interval, so that they carry over between machines. The exit status is 1 if a target is missed.
"""

import argparse
import platform
import shutil
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path
from typing import NamedTuple

import numpy as np
import statsmodels
from statsmodels.stats.proportion import confint_proportions_2indep

import fourfold

TABLES, ANALYSES, STRATA, ONE_BY_ONE = 20_000, 2_500, 8, 200
EXACT_TABLE = (45, 100, 30, 100)


class Row(NamedTuple):
    work: str
    ours: float
    peers: dict[str, float | None]
    target: str
    limit: float | None


def draw(*shape):
    """Tables with 50 to 500 subjects an arm, and any risks."""
    rng = np.random.default_rng(1985)
    n1, n2 = rng.integers(50, 501, (2, *shape))
    return rng.binomial(n1, rng.random(shape)), n1, rng.binomial(n2, rng.random(shape)), n2


def seconds(work, each=1):
    """The least of five CPU times. Quick work is repeated, since some systems' clocks tick only every 16 ms."""
    times = []
    for _ in range(5):
        started, runs = time.process_time(), 0
        while (spent := time.process_time() - started) < 0.2:
            work()
            runs += 1
        times.append(spent / runs / each)
    return min(times)


def peak_bytes(work):
    """The most memory that Python and NumPy held at once, input included."""
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def r_seconds(rscript, skip_exact):
    """What methods.R measures, by name, and the versions that it ran."""
    if rscript is None:
        return {}, ["no R"]
    with tempfile.TemporaryDirectory() as folder:
        tables = Path(folder) / "tables.txt"
        np.savetxt(tables, np.column_stack(draw(TABLES)), fmt="%d")
        arguments = [tables, ONE_BY_ONE, STRATA, *(() if skip_exact else EXACT_TABLE)]
        command = [rscript, Path(__file__).with_suffix(".R"), *arguments]
        done = subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, encoding="utf-8", check=True)
    lines = [line.split("\t") for line in done.stdout.splitlines() if "\t" in line]
    versions = [value for name, value in lines if name == "version"]
    return {name: float(value) for name, value in lines if name != "version"}, versions


def statsmodels_interval(table):
    """None where its search fails. Such a table is left out of the one-by-one timings in Python."""
    try:
        with np.errstate(all="ignore"):
            return confint_proportions_2indep(*table, method="score")
    except ValueError:
        return None


def measured(r):
    tables, strata = draw(TABLES), draw(ANALYSES, STRATA)
    singles = list(filter(statsmodels_interval, np.column_stack(tables)[:ONE_BY_ONE].tolist()))
    p, exact = r.get("PropCIs"), r.get("exact2x2")
    peer = seconds(lambda: [statsmodels_interval(t) for t in singles], len(singles))
    return [
        Row(
            f"`mn` difference, {TABLES:,} tables in one call, a table",
            seconds(lambda: fourfold.risk_difference(*tables, method="mn"), TABLES),
            {"PropCIs": p, "ratesci": r.get("ratesci mn")},
            "P/20",
            p and p / 20,
        ),
        Row(
            "`scas` risk ratio, the same tables, a table",
            seconds(lambda: fourfold.risk_ratio(*tables, method="scas"), TABLES),
            {"ratesci": r.get("ratesci scas")},
            "P/20",
            p and p / 20,
        ),
        Row(
            f"stratified `mn`, {ANALYSES:,} analyses of {STRATA} strata in one call, an analysis",
            seconds(lambda: fourfold.common_risk_difference(*strata, method="mn"), ANALYSES),
            {"ratesci": r.get("ratesci strata")},
            "1.8 P",
            p and 1.8 * p,
        ),
        Row(
            "`mn` difference, one table a call",
            seconds(lambda: [fourfold.risk_difference(*t, method="mn") for t in singles], len(singles)),
            {"statsmodels": peer, "PropCIs": p},
            "statsmodels",
            peer,
        ),
        Row(
            "`chan-zhang` difference, {}/{} against {}/{}".format(*EXACT_TABLE),
            seconds(lambda: fourfold.risk_difference(*EXACT_TABLE, method="chan-zhang")),
            {"exact2x2": exact},
            "exact2x2/100",
            exact and exact / 100,
        ),
        Row(
            "`agresti-min` ratio, 3/2000 against 25/2000",
            seconds(lambda: fourfold.risk_ratio(3, 2000, 25, 2000, method="agresti-min")),
            {},
            "3 s",
            3.0,
        ),
    ]


def duration(value):
    unit, size = next(((u, s) for u, s in (("s", 1), ("ms", 1e-3)) if value >= s), ("µs", 1e-6))
    return f"{value / size:.3g} {unit}"


def verdict(value, limit):
    return "not measured" if limit is None else "met" if value <= limit else "not met"


def table(rows, memory):
    lines = [("work", "fourfold", "peers", "target", "result"), ("---",) * 5]
    for row in rows:
        peers = "; ".join(f"{name} {duration(value) if value else 'not run'}" for name, value in row.peers.items())
        target = row.target if row.limit is None else f"{row.target} = {duration(row.limit)}"
        lines.append((row.work, duration(row.ours), peers, target, verdict(row.ours, row.limit)))
    work = "peak memory, a million tables in one call (the larger of `mn` and `scas`)"
    return [*lines, (work, f"{memory / 2**20:.0f} MiB", "", "1 GiB", verdict(memory, 2**30))]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rscript", default=shutil.which("Rscript"), help="by default, the one on the PATH")
    parser.add_argument("--skip-exact2x2", action="store_true", help="leave out R's slowest run, about 25 s")
    options = parser.parse_args()
    if options.rscript and not shutil.which(options.rscript):
        parser.error(f"there is no program {options.rscript}")
    r, versions = r_seconds(options.rscript, options.skip_exact2x2)
    memory = max(
        peak_bytes(lambda: fourfold.risk_difference(*draw(1_000_000), method="mn")),
        peak_bytes(lambda: fourfold.risk_ratio(*draw(1_000_000), method="scas")),
    )
    lines = table(measured(r), memory)
    sys.stdout.reconfigure(encoding="utf-8")
    print("\n".join(f"| {' | '.join(line)} |" for line in lines))
    python = [
        f"Python {platform.python_version()}",
        f"NumPy {np.__version__}",
        f"statsmodels {statsmodels.__version__}",
    ]
    print(f"\nCPU time on {platform.system()} {platform.machine()}: {', '.join(python + versions)}.")
    return int(any(line[-1] == "not met" for line in lines))


if __name__ == "__main__":
    sys.exit(main())
