"""Simulate trials, and count how often a 95% interval holds the true effect.

    python benchmarks/coverage.py [--trials N] [--only NAME]

Each study is seeded. Its true model has an interaction and a square that the fitted one lacks, since a real model is
never right. The exit status is 1 if a method that should hold its level is more than three Monte Carlo errors below it.
"""

import argparse
import sys
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import expit

import fourfold
from fourfold.analysis import Session, load_study

LEVEL, SUBJECTS, STRATUM_SHARE = 0.95, 400, 0.4


class Study(NamedTuple):
    """`intervals` draws one trial and gives each analysis's limits by name. Those in `valid` should hold the level."""

    label: str
    truth: float
    intervals: Callable[[np.random.Generator], dict[str, tuple[float, float]]]
    valid: tuple[str, ...]


def risk(active, x, stratum):
    return expit(-1.6 + 0.7 * active + x + 0.3 * x**2 + 2 * stratum - 0.6 * active * x)


def true_difference():
    """Over a standard normal covariate and the two strata, by Gauss–Hermite quadrature."""
    x, weights = np.polynomial.hermite_e.hermegauss(100)
    shares = {0: 1 - STRATUM_SHARE, 1: STRATUM_SHARE}
    return sum(share * np.average(risk(1, x, s) - risk(0, x, s), weights=weights) for s, share in shares.items())


def draw_trial(rng, *, blocks):
    """Two to one, by the toss of a coin or by permuted blocks of six within each stratum."""
    x, stratum = rng.normal(size=SUBJECTS), rng.binomial(1, STRATUM_SHARE, SUBJECTS)
    active = rng.binomial(1, 2 / 3, SUBJECTS)
    for members in (stratum == 0, stratum == 1) if blocks else ():
        schedule = rng.permuted(np.tile([1, 1, 1, 1, 0, 0], (SUBJECTS // 6 + 1, 1)), axis=1)
        active[members] = schedule.ravel()[: members.sum()]
    return pd.DataFrame({"ARM": active, "X": x, "STRATUM": stratum, "RESP": rng.binomial(1, risk(active, x, stratum))})


def limits(data, **analysis):
    found = fourfold.marginal_risk_difference(data, outcome="RESP", arm="ARM", control=0, covariates=["X"], **analysis)
    return found.lower[0], found.upper[0]


def simple(rng):
    data = draw_trial(rng, blocks=False)
    return {"`ye`": limits(data, method="ye", factors=["STRATUM"])}


def stratified(rng):
    """The stratum is not in the model, so that allowing for the blocks matters."""
    data = draw_trial(rng, blocks=True)
    return {"`ye` with `strata`": limits(data, method="ye", strata=["STRATUM"]), "`ye`": limits(data, method="ye")}


def risk_by_history(active, x, earlier):
    """At the second of two visits. The first has `earlier` = 0."""
    return expit(-1 + 0.7 * active + 0.8 * x + 0.15 * x**2 - 0.3 * active * x + 2 * earlier)


def true_final_difference():
    """At the second visit, had nobody dropped out."""
    x, weights = np.polynomial.hermite_e.hermegauss(100)
    first = [risk_by_history(arm, x, 0) for arm in (0, 1)]
    final = [p * risk_by_history(arm, x, 1) + (1 - p) * p for arm, p in enumerate(first)]
    return np.average(final[1] - final[0], weights=weights)


def imputed(rng):
    """A quarter drop out, chiefly the control's non-responders: they are missing at random, but not completely so."""
    x, active = rng.normal(size=SUBJECTS), rng.binomial(1, 0.5, SUBJECTS)
    first = rng.binomial(1, risk_by_history(active, x, 0))
    second = rng.binomial(1, risk_by_history(active, x, first))
    stays = rng.random(SUBJECTS) < expit(-0.2 + 1.6 * active + 2.5 * first)
    subjects = pd.DataFrame({"USUBJID": np.arange(SUBJECTS), "ARM": np.where(active, "Active", "Control"), "X": x})
    visits = [subjects[["USUBJID"]].assign(VISIT=visit, RESP=y) for visit, y in enumerate([first, second], start=1)]
    frames = {"adsl": subjects, "adeff": pd.concat([visits[0], visits[1][stays]])}
    results = Session(load_study(imputing_study(int(rng.integers(2**31)))), frames).run()  # with no tables to word
    found = {(row.output, row.statistic): row.value / 100 for row in results.rows if row.versus}
    names = {"impute": "50 imputations, Rubin's rules", "exclude": "completers alone"}
    return {label: (found[rule, "lower"], found[rule, "upper"]) for rule, label in names.items()}


def imputing_study(seed):
    endpoint = {
        "label": "Response",
        "data": "adeff",
        "response": "RESP = 1",
        "visits": {"variable": "VISIT", "values": [1, 2]},
        "missing": "impute",
        "imputation": {"model": "logistic", "covariates": ["X"], "imputations": 50, "seed": seed},
    }
    output = {"type": "responder", "title": "Response", "population": "all", "endpoint": "response", "interval": "wald"}
    output["compare"] = {"measure": "risk_difference", "method": "wald"}
    return {
        "version": 1,
        "study": "Simulated",
        "data": {"adsl": "adsl.csv", "adeff": "adeff.csv"},
        "arms": ["Control", "Active"],
        "control": "Control",
        "populations": {"all": {"label": "All", "where": "all", "arm": "ARM"}},
        "endpoints": {"response": endpoint},
        "outputs": {rule: output | {"number": rule, "missing": rule} for rule in ("impute", "exclude")},
    }


STUDIES = {
    "simple": Study("Simple randomisation", true_difference(), simple, valid=("`ye`",)),
    "blocks": Study("Stratified permuted blocks", true_difference(), stratified, valid=("`ye` with `strata`",)),
    "imputed": Study("Dropout at random", true_final_difference(), imputed, valid=("50 imputations, Rubin's rules",)),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--trials", type=int, default=5_000, help="of each study")
    parser.add_argument("--only", action="append", choices=list(STUDIES), help="run this study alone")
    options = parser.parse_args()
    error = np.sqrt(LEVEL * (1 - LEVEL) / options.trials)
    sys.stdout.reconfigure(encoding="utf-8")
    print("| trial | analysis | coverage | mean width |\n| --- | --- | --- | --- |")
    too_low = False
    for name in options.only or STUDIES:
        study, rng = STUDIES[name], np.random.default_rng(2023)
        trials = [study.intervals(rng) for _ in range(options.trials)]
        for analysis in trials[0]:
            lower, upper = np.array([each[analysis] for each in trials]).T
            coverage = np.mean((lower <= study.truth) & (study.truth <= upper))  # a NaN limit counts as a miss
            too_low |= analysis in study.valid and coverage < LEVEL - 3 * error
            print(f"| {study.label} | {analysis} | {coverage:.1%} | {np.nanmean(upper - lower):.3f} |")
    print(f"\n{options.trials:,} trials each. The Monte Carlo error of a coverage is {100 * error:.1f} points.")
    return int(too_low)


if __name__ == "__main__":
    sys.exit(main())
