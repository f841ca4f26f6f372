"""Imputes a trial's missing values visit by visit, each from the baseline and the visits before it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fourfold.models._design import DesignMatrix
from fourfold.models._threads import one_thread
from fourfold.models.imputation._draws import RandomStream
from fourfold.models.imputation._fits import fit_linear, fit_logistic, predict
from fourfold.models.regression._frame import NotEstimable
from fourfold.stats import Bools, Floats

_BATCH = 400_000  # numbers in one batch's design. It bounds the memory, and changes no draw.


class NotImputable(Exception):
    """The model of a `visit` cannot be fitted. The message says why, as a clause."""

    def __init__(self, visit: int, reason: str) -> None:
        super().__init__(reason)
        self.visit = visit


@dataclass(frozen=True, kw_only=True, eq=False)
class IncompleteTrial:
    """A trial's outcomes at every visit, before the missing ones are imputed.

    `values` is subjects × visits, with NaN where one is missing. For a logistic model they are 0 or 1.

    A subject is `settled` from the visit at which an intercurrent event fixes the outcome. Those values are never
    imputed, and never enter a model. `baseline` has the covariates, the factors and the arm.
    """

    values: Floats
    settled: Bools
    baseline: DesignMatrix
    in_control: Bools

    @property
    def missing(self) -> Bools:
        return np.isnan(self.values) & ~self.settled

    @property
    def observed(self) -> Bools:
        return ~np.isnan(self.values) & ~self.settled

    @property
    def interim_gaps(self) -> Bools:
        """The missing values that an observed one follows. Imputing them in order ignores that later value."""
        seen_later = np.logical_or.accumulate(self.observed[:, ::-1], axis=1)[:, ::-1]
        return np.asarray(self.missing & seen_later)


@dataclass(frozen=True, eq=False)
class ImputedVisit:
    """The `draws` are imputations × the visit's missing subjects, on the scale to which a delta is added.

    Under the linear model a draw is the value. Under the logistic model it is xβ plus a standard logistic number,
    which is above 0 with probability expit(xβ): then the subject responds. `left_out` has the baseline's columns
    that the observed subjects could not estimate.
    """

    draws: Floats
    left_out: tuple[str, ...]


def impute_visits(
    trial: IncompleteTrial,
    *,
    model: Literal["logistic", "linear"],
    assume: Literal["missing-at-random", "copy-reference", "jump-to-control"],
    imputations: int,
    seed: int,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[ImputedVisit]:
    """Every visit's imputed values. `progress` is told how many of all the models have been drawn from.

    A visit's draws do not depend on later visits, and the first imputations not on how many follow.
    """
    done: list[ImputedVisit] = []
    visits = trial.values.shape[1]
    with one_thread():
        for visit in range(visits):
            step = _VisitModel(trial, visit, done, linear=model == "linear", assume=assume, seed=seed)
            draws = np.empty((imputations, step.wanted.sum()))
            for start in range(0, imputations if draws.size else 0, step.batch):
                batch = range(start, min(start + step.batch, imputations))
                draws[batch] = step.draw(batch)
                progress(visit * imputations + batch.stop, visits * imputations)
            done.append(ImputedVisit(draws, tuple(step.left_out)))
    return done


class _VisitModel:
    """The regression of one visit, over the subjects who are not settled by then."""

    def __init__(
        self, trial: IncompleteTrial, visit: int, done: list[ImputedVisit], *, linear: bool, assume: str, seed: int
    ) -> None:
        self._trial, self._visit, self._linear = trial, visit, linear
        self._rows = rows = ~trial.settled[:, visit]
        by_arm = assume == "missing-at-random"
        self._earlier = [] if assume == "jump-to-control" else list(done)
        self._fitted = (trial.observed[:, visit] & (by_arm | trial.in_control))[rows]
        self._y = trial.values[rows, visit][self._fitted]
        self.wanted = trial.missing[rows, visit]
        columns = by_arm | ~trial.baseline.is_arm
        self._baseline = trial.baseline.x[rows][:, columns]
        self._names = np.array(trial.baseline.names)[columns]
        self.left_out: dict[str, None] = {}
        self.batch = max(1, _BATCH // (len(rows) * (len(self._names) + len(self._earlier))))
        self._variances, self._coefficients, self._errors = (RandomStream(seed, visit, use) for use in range(3))
        # Without an observed subject of an arm, the model would impute that arm as if it were another.
        arm = trial.baseline.x[rows][:, trial.baseline.is_arm] @ np.arange(1, trial.baseline.is_arm.sum() + 1)
        if self.wanted.any() and not (np.isin(arm[self.wanted], arm[self._fitted]).all() if by_arm else self._y.size):
            raise NotImputable(visit, f"{'an' if by_arm else 'the control'} arm has no observed value")

    def draw(self, batch: range) -> Floats:
        """Fit the model, draw its parameters once for all subjects, and then draw each missing value."""
        x, shape = self._design(batch), (len(batch), int(self.wanted.sum()))
        observed = x[:, self._fitted]
        try:
            fit = fit_linear(observed, self._y) if self._linear else fit_logistic(observed, self._y, x)
        except NotEstimable as reason:
            raise NotImputable(self._visit, str(reason)) from None
        self.left_out |= dict.fromkeys(self._names[~fit.kept[:, : len(self._names)].all(axis=0)].tolist())
        departures = fit.departures(self._coefficients.normal(len(batch), x.shape[2]))
        if fit.squares is None:
            return predict(x[:, self.wanted], fit.coefficients + departures) + self._errors.logistic(*shape)
        df = np.broadcast_to(len(self._y) - fit.kept.sum(axis=1), len(batch))
        sigma = np.sqrt(fit.squares / self._variances.chi_square(df))[:, None]
        means = predict(x[:, self.wanted], fit.coefficients + sigma * departures)
        return np.asarray(means + sigma * self._errors.normal(*shape))

    def _design(self, batch: range) -> Floats:
        """The baseline, and then the earlier visits as completed in each imputation."""
        trial, first = self._trial, len(self._names)
        x = np.empty((len(batch) if self._earlier else 1, len(self._baseline), first + len(self._earlier)))
        x[..., :first] = self._baseline
        for visit, imputed in enumerate(self._earlier):
            completed = np.tile(trial.values[:, visit], (len(batch), 1))
            completed[:, trial.missing[:, visit]] = imputed.draws[batch] if self._linear else imputed.draws[batch] > 0
            # Measured from one observed value, scores that lie far from 0 keep their digits.
            origin = trial.values[trial.observed[:, visit], visit][0] if self._linear else 0.0
            x[..., first + visit] = completed[:, self._rows] - origin
        return x
