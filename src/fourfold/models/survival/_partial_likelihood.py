"""Cox's partial log likelihood, with its score and information, for each way of handling tied event times.

In each function `x` has one row a model term and one column a subject, in the order of `sets`.
"""

from collections.abc import Callable

import numpy as np

from fourfold._errors import InputError
from fourfold.models.survival._risk_sets import RiskSets, RunningSums, first_of_stratum, running_maximum
from fourfold.stats import Floats

# The log likelihood, the score and the observed information.
Derivatives = tuple[float, Floats, Floats]
Likelihood = Callable[[RiskSets, Floats, Floats], Derivatives]


def breslow(sets: RiskSets, x: Floats, beta: Floats) -> Derivatives:
    """Each of d tied events is set against the whole risk set."""
    return _one_event_at_a_time(sets, x, beta, np.zeros(sets.event_rows.size))


def efron(sets: RiskSets, x: Floats, beta: Floats) -> Derivatives:
    """The k-th of d tied events, from k = 0, is set against the risk set less k/d of each of the d."""
    k = np.arange(sets.event_rows.size) - sets.first_event.repeat(sets.events)
    return _one_event_at_a_time(sets, x, beta, k / sets.events.repeat(sets.events))


def _one_event_at_a_time(sets: RiskSets, x: Floats, beta: Floats, gone: Floats) -> Derivatives:
    """Each event adds x′β − log(Σ_R r − gone·Σ_D r), for r = exp(x′β), the risk set R and the tied events D."""
    eta, rows = beta @ x, sets.event_rows
    running = RunningSums(running_maximum(eta, sets.opens_stratum)[sets.last_tied], sets.opens_stratum)
    eta -= running.log_scale
    terms = np.empty((1 + len(x), eta.size))  # r, and below it r·x
    np.multiply(np.exp(eta, out=terms[0]), x, out=terms[1:])
    over_risk_set = running.down(terms).take(sets.last, axis=1)
    over_events = np.add.reduceat(terms.take(rows, axis=1), sets.first_event, axis=1)
    sums = over_risk_set.repeat(sets.events, axis=1) - gone * over_events.repeat(sets.events, axis=1)
    total, mean = sums[0], sums[1:] / sums[0]

    # Gathering each subject's share of all its risk sets first needs no matrix for each event time.
    jumps = np.zeros(eta.size)
    jumps[sets.last] = np.add.reduceat(1 / total, sets.first_event)
    hazard = running.up(jumps)
    hazard[rows] -= np.add.reduceat(gone / total, sets.first_event).repeat(sets.events)
    terms *= hazard
    information = terms[1:] @ x.T - mean @ mean.T
    return float((eta[rows] - np.log(total)).sum()), (x.take(rows, axis=1) - mean).sum(axis=1), information


def discrete(sets: RiskSets, x: Floats, beta: Floats) -> Derivatives:
    """The d tied events are set against e_d, the sum of Πr over every subset of the risk set of size d.

    A subset of size k ends at some row, and is otherwise a subset of size k − 1 of the rows above. So e_k is a running
    sum of r·e_{k−1}. The derivatives of log e_k are the mean and variance of Σx over the subsets, weighted by Πr.
    """
    eta, (terms, n) = beta @ x, x.shape
    place = np.arange(n) - first_of_stratum(sets.opens_stratum)
    largest_subset = _most_events_from_here_on(sets)
    log_e, mean, square = np.zeros(n), np.zeros((terms, n)), np.zeros((terms, terms, n))
    value, score = eta[sets.event_rows].sum(), x[:, sets.event_rows].sum(axis=1)
    information = np.zeros((terms, terms))
    for k in range(1, sets.events.max() + 1):
        rows = np.flatnonzero((place >= k - 1) & (largest_subset >= k))
        above, own, opens = rows - 1, x.take(rows, axis=1), place[rows] == k - 1
        log_weight, rest = eta[rows] + log_e[above], mean.take(above, axis=1)
        whole = own + rest
        whole_square = square.take(above, axis=2) + own[:, None] * whole + rest[:, None] * own
        running = RunningSums(running_maximum(log_weight, opens), opens)
        weight = np.exp(log_weight - running.log_scale)
        total = running.down(weight)
        log_e[rows] = np.log(total) + running.log_scale
        mean[:, rows] = running.down(weight * whole) / total
        square[:, :, rows] = running.down(weight * whole_square) / total

        last = sets.last[sets.events == k]
        value -= log_e[last].sum()
        score -= mean[:, last].sum(axis=1)
        information += square[:, :, last].sum(axis=2) - mean[:, last] @ mean[:, last].T
    return float(value), score, information


def _most_events_from_here_on(sets: RiskSets) -> Floats:
    """For each row, the largest number of tied events among the risk sets that it belongs to."""
    events = np.zeros(sets.order.size)
    events[sets.last] = sets.events
    closes_stratum = np.roll(sets.opens_stratum, -1)
    return running_maximum(events[::-1], closes_stratum[::-1])[::-1]


def likelihood_for(ties: object) -> Likelihood:
    """The one that `ties` names."""
    known: dict[str, Likelihood] = {"breslow": breslow, "efron": efron, "discrete": discrete}
    if not isinstance(ties, str) or ties not in known:
        ambiguous = (
            " 'exact' has two meanings. R's ties='exact' is SAS's TIES=DISCRETE, and is 'discrete' here. SAS's "
            "TIES=EXACT is another likelihood, which is not offered; 'efron' is close to it."
        )
        hint = ambiguous if str(ties).lower() == "exact" else ""
        raise InputError(
            f"ties must be 'breslow' (SAS's default), 'efron' (R's default) or 'discrete', but ties={ties!r:.80}.{hint}"
        )
    return known[ties]
