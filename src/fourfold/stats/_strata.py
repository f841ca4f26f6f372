"""What the classical stratified methods share. Strata lie along the last axis."""

import numpy as np

from fourfold.stats._counts import Bools, Floats, TwoArms, quotient


def total(terms: Floats) -> Floats:
    return np.asarray(terms.sum(axis=-1))


def shares(weights: Floats) -> Floats:
    """The weights over their sum."""
    return quotient(weights, weights.sum(axis=-1, keepdims=True))


def informative(strata: TwoArms) -> Bools:
    """The strata that have both a responder and a non-responder."""
    return (strata.events > 0) & (strata.events < strata.total)


def nothing_varies(strata: TwoArms) -> dict[str, Bools]:
    """The reason for a NaN in an analysis that has no informative stratum."""
    reason = "In every stratum either nobody or everybody responds, so no stratum compares the groups."
    return {reason: np.asarray(~informative(strata).any(axis=-1))}
