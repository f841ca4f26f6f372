"""Seeded counts for any method of the registry, rich in empty and full arms."""

import zlib

import numpy as np

import fourfold
from fourfold.stats._registry import FUNCTIONS

# One interval of these takes a hundredth of a second or more, so they get a few small tables.
UNCONDITIONAL = {"chan-zhang", "agresti-min", "santner-snell", "barnard"}
STRATA = 3


def name(method):
    return f"{method.function}/{method.name}"


def design(method):
    return FUNCTIONS[method.function]


def call(method, counts, **options):
    return getattr(fourfold, method.function)(**counts, method=method.name, **options)


def rows(counts, index):
    return {argument: values[index] for argument, values in counts.items()}


def draw(method, seed=0, largest=300):
    """The arguments of an array call: one row an analysis. Sizes are spread evenly on the log scale."""
    function = design(method)
    rng = np.random.default_rng([seed, zlib.crc32(name(method).encode())])
    count = 40 if function.stratified else 120
    if method.name in UNCONDITIONAL:
        count, largest = 6, 9
    shape = (count, STRATA) if function.stratified or function.design == "clustered" else (count,)
    if function.design == "paired":
        cells = _sizes(rng, (4, count), largest) * (rng.random((4, count)) > 0.25)
        cells[0] += ~cells.any(axis=0)
        return dict(zip(("both", "only1", "only2", "neither"), cells, strict=True))
    counts = {}
    for group in [""] if function.design == "one-arm" else ["1", "2"]:
        n = _sizes(rng, shape, largest)
        counts[f"x{group}"] = _responders(rng, n)
        counts[f"t{group}" if function.poisson else f"n{group}"] = n * rng.uniform(0.2, 5) if function.poisson else n
    return counts


def _sizes(rng, shape, largest):
    return np.floor(np.exp(rng.uniform(0, np.log(largest + 1), shape))).astype(np.int64)


def _responders(rng, n):
    """None, all, one, all but one, or a binomial count. One analysis in four is alike in all its strata."""
    kind = rng.choice(5, n.shape, p=[0.13, 0.1, 0.06, 0.06, 0.65])
    if n.ndim == 2:
        kind[::4] = rng.choice([0, 1, 4], (len(kind[::4]), 1))
    return np.choose(kind, [0 * n, n, 0 * n + 1, n - 1, rng.binomial(n, rng.uniform(0.05, 0.95, n.shape))])
