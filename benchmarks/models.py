"""Time fourfold's models beside R's, on the same data, in CPU time and in one run.

    python benchmarks/models.py [--rscript PATH] [--only NAME]

Each of our fits runs in a process of its own, whose peak memory is reported, imports included. That needs Linux.
R's side is models.R. The exit status is 1 if a target is missed, or if the two disagree.
"""

import argparse
import multiprocessing
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from methods import seconds

import fourfold

VALIDATION = Path(__file__).parents[1] / "validation"


class Benchmark(NamedTuple):
    """`fit` returns a few figures, which the function of the same name in models.R must give too."""

    work: str
    data: Callable[[], pd.DataFrame]
    fit: Callable[[pd.DataFrame], list[float]]
    times_as_fast: float
    mebibytes: float = np.inf
    tolerance: float = 1e-3  # relative. R's searches stop sooner than ours


def repeated_trial(subjects: int = 1000, visits: int = 10) -> pd.DataFrame:
    """Two arms, with a baseline and a factor. About 3% drop out at each visit, and 3% of other records are missed."""
    rng = np.random.default_rng(1)
    lag = np.abs(np.subtract.outer(np.arange(visits), np.arange(visits)))
    sd = np.linspace(3, 5, visits)
    errors = rng.multivariate_normal(np.zeros(visits), (0.3 + 0.7 * 0.6**lag) * np.outer(sd, sd), subjects)
    subject, visit = np.divmod(np.arange(subjects * visits), visits)
    base, sex = rng.normal(24, 6, subjects)[subject], rng.choice(["F", "M"], subjects)[subject]
    active = subject % 2
    change = errors.ravel() - (visit + 1) / visits * (2 * active + 0.4 * (base - 24))
    kept = (visit < rng.geometric(0.03, subjects)[subject]) & (rng.random(subject.size) > 0.03)
    columns = {"ID": subject, "VISIT": visit + 1, "ARM": active, "BASE": base, "SEX": sex, "CHG": change}
    return pd.DataFrame(columns)[kept]


def mmrm(data):
    """The last visit's difference, with its standard error and degrees of freedom."""
    result = fourfold.repeated_mean_difference(
        data,
        outcome="CHG",
        subject="ID",
        visit="VISIT",
        arm="ARM",
        control=0,
        covariates=["BASE"],
        factors=["SEX"],
        by_visit=["BASE"],
        covariance="unstructured",
        method="kenward-roger",
    )
    return [result.estimate[-1], result.std_error[-1], result.df[-1]]


def many_outcomes(subjects: int = 2000, outcomes: int = 500) -> pd.DataFrame:
    """Two arms and five covariates, with the outcome drawn again in each column from Y1 on."""
    rng = np.random.default_rng(2023)
    x, active = rng.normal(size=(subjects, 5)), np.arange(subjects) % 2
    risk = 1 / (1 + np.exp(0.5 - 0.6 * active - x @ [0.8, -0.5, 0.3, 0.2, 0.0]))
    columns = {f"X{i}": values for i, values in enumerate(x.T, start=1)}
    return pd.DataFrame({"ARM": active, **columns, **{f"Y{i + 1}": rng.binomial(1, risk) for i in range(outcomes)}})


def marginal(data):
    """The mean difference and standard error. Each call checks the data and builds the design anew."""
    model = {"arm": "ARM", "control": 0, "covariates": ["X1", "X2", "X3", "X4", "X5"], "method": "ge"}
    results = [fourfold.marginal_risk_difference(data, outcome=name, **model) for name in data if name.startswith("Y")]
    return [np.mean([each.estimate for each in results]), np.mean([each.std_error for each in results])]


def event_trial(subjects: int = 20_000) -> pd.DataFrame:
    """Two arms in 12 strata, with two covariates and a factor. Times are whole days, and about half are events."""
    rng = np.random.default_rng(1972)
    arm, ecog, stratum = (rng.integers(levels, size=subjects) for levels in (2, 3, 12))
    age, ldh = rng.normal(62, 9, subjects), rng.lognormal(5.5, 0.4, subjects)
    event = rng.exponential(900 * np.exp(0.3 * arm - 0.02 * (age - 62) - 0.2 * ecog - 0.03 * stratum))
    end = rng.uniform(200, 900, subjects)
    terms = {"ARM": arm, "AGE": age, "LDH": ldh, "ECOG": ecog, "STRATUM": stratum}
    return pd.DataFrame({"AVAL": np.ceil(np.minimum(event, end)), "CNSR": (event > end).astype(int), **terms})


def cox(data):
    """The hazard ratio, with the standard error of its logarithm."""
    columns = {"time": "AVAL", "censored": "CNSR", "arm": "ARM", "control": 0}
    terms = {"covariates": ["AGE", "LDH"], "factors": ["ECOG"], "strata": ["STRATUM"]}
    result = fourfold.hazard_ratio(data, **columns, **terms, ties="efron", method="wald")
    return [result.estimate[0], result.std_error[0]]


def responder_trial() -> pd.DataFrame:
    """240 subjects at three visits, with dropout."""
    return pd.read_csv(VALIDATION / "references" / "r-categorical" / "data" / "responder-trial.csv")


def imputation(data):
    """The pooled difference and its standard error, through a study file. The two sides draw different numbers."""
    frames = {"adsl": data.drop_duplicates("USUBJID")[["USUBJID", "TRT01P", "STRATUM"]], "adeff": data}
    results = fourfold.report(VALIDATION / "imputation" / "study.yaml", data=frames, only=["primary"]).to_frame()
    return (results.set_index("statistic").loc[["estimate", "se"], "value"] / 100).tolist()


BENCHMARKS = {
    "imputation": Benchmark("2,000 imputations, analysed and pooled", responder_trial, imputation, 15, 1024, 0.04),
    "cox": Benchmark("Cox model, 20,000 subjects in 12 strata, 5 terms, Efron", event_trial, cox, 1),
    "marginal": Benchmark("500 marginal risk differences, 2,000 subjects, 5 covariates", many_outcomes, marginal, 4),
    "mmrm": Benchmark("MMRM, 1,000 subjects × 10 visits, unstructured, Kenward–Roger", repeated_trial, mmrm, 100, 500),
}


def ours(name):
    """CPU seconds, the process's peak MiB, and the figures."""
    benchmark = BENCHMARKS[name]
    data = benchmark.data()
    figures = benchmark.fit(data)
    return seconds(lambda: benchmark.fit(data)), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, figures


def theirs(name, rscript):
    """The peer's name and version, its CPU seconds, and its figures."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "data.csv"
        BENCHMARKS[name].data().to_csv(path, index=False)
        command = [rscript, str(Path(__file__).with_suffix(".R")), name, str(path)]
        peer, *numbers = subprocess.check_output(command, encoding="utf-8").strip().split("\t")
    return peer, float(numbers[0]), [float(number) for number in numbers[1:]]


def meets_targets(name, rscript):
    benchmark = BENCHMARKS[name]
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        spent, peak, figures = pool.apply(ours, [name])
    print(f"{benchmark.work}\n  fourfold: {spent:.3g} s, {peak:.0f} MiB; figures {np.array(figures)}")
    if rscript is None:
        print("  R was not found, so only the memory is judged.")
        return peak < benchmark.mebibytes
    peer, peer_spent, peer_figures = theirs(name, rscript)
    print(f"  {peer}: {peer_spent:.3g} s; figures {np.array(peer_figures)}")
    print(f"  {peer_spent / spent:.1f} times as fast, and the target is {benchmark.times_as_fast:g}")
    agree = np.allclose(figures, peer_figures, rtol=benchmark.tolerance, atol=0)
    return agree and peak < benchmark.mebibytes and peer_spent >= benchmark.times_as_fast * spent


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rscript", default=shutil.which("Rscript"))
    parser.add_argument("--only", choices=BENCHMARKS, action="append")
    options = parser.parse_args()
    missed = [name for name in options.only or BENCHMARKS if not meets_targets(name, options.rscript)]
    print(f"Missed: {', '.join(missed)}" if missed else "No target was missed.")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
