"""Hands an endpoint's history to the imputation engine, and turns its draws into responses."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from fourfold._errors import warn
from fourfold.analysis._intercurrent import Governed
from fourfold.analysis._records import Bools, Floats, Index, Records
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._take import require_one_each
from fourfold.analysis._visits import VisitHistory
from fourfold.data import Column
from fourfold.models import DesignMatrix, Factor, Subjects, design_matrix
from fourfold.models.imputation import ImputedVisit, IncompleteTrial, NotImputable, impute_visits
from fourfold.results import ImputationUsed
from fourfold.study import Condition, Definitions, Imputation, Located


@dataclass(frozen=True, eq=False)
class ImputedHistory:
    """Every visit's draws. A delta is added afterwards, so all deltas share the same random numbers."""

    history: VisitHistory
    trial: IncompleteTrial
    visits: list[ImputedVisit]
    score_filter: Condition | None  # the endpoint's `response`, where the draws are scores

    def responses(self, visit: int, rows: Index, delta: Mapping[Located, float]) -> Bools:
        """Imputations × `rows`, which are subjects who are missing at the visit."""
        positions = np.cumsum(self.trial.missing[:, visit])[rows] - 1
        shifts = np.array([delta.get(arm, 0.0) for arm in self.history.database.study.arms])
        draws = self.visits[visit].draws[:, positions] + shifts[self.history.arm[rows]]
        if self.score_filter is None:
            return np.asarray(draws > 0)
        levels, codes = np.unique(draws.ravel(), return_inverse=True)
        truth = self.score_filter.filter.evaluate(lambda name, _: Column(name, "number", codes, levels), draws.size)
        return truth.true.reshape(draws.shape)


def impute(
    sheet: Sheet, endpoint: str, history: VisitHistory, governed: Governed, response: Condition, how: Imputation
) -> ImputedHistory:
    """Draw an endpoint's missing values at every visit. Outputs that impute alike share the draws."""
    key = (ImputedHistory, endpoint, history, how.model, how.assume, how.covariates, how.factors)
    imputed = history.database.kept(
        (*key, how.imputations, how.seed), lambda: _impute(sheet, history, governed, response, how)
    )
    for name in dict.fromkeys(name for each in imputed.visits for name in each.left_out):
        at = _at(history, *(visit for visit, each in enumerate(imputed.visits) if name in each.left_out))
        warn(f"The imputation model{at} leaves out {name}. Among the observed, it is constant or fixed by other terms.")
    return imputed


def _impute(
    sheet: Sheet, history: VisitHistory, governed: Governed, response: Condition, how: Imputation
) -> ImputedHistory:
    study, values, is_linear = sheet.study, governed.values, how.model == "linear"
    if not len(history.subjects):
        raise response.text.error("the population has no subjects to impute. Check its `where`.")
    if is_linear:
        score = _score_of(response)
        for records in history.records:
            require_one_each(records, score, "A linear model imputes one score a visit, so it cannot have `take: any`.")
        values = np.where(np.isnan(values), np.nan, history.by_visit(lambda records: records.numbers(score)))
    control = list(study.arms).index(study.control) if study.control else -1
    trial = IncompleteTrial(
        values=values, settled=governed.settled, baseline=_baseline(history, how), in_control=history.arm == control
    )
    try:
        visits = impute_visits(
            trial,
            model=how.model,
            assume=how.assume,
            imputations=how.imputations,
            seed=how.seed,
            progress=lambda done, total: sheet.book.progress(f"imputing, {100 * done // total}%"),
        )
    except NotImputable as reason:
        raise response.text.error(
            f"the missing values{_at(history, reason.visit)} cannot be imputed, since {reason}. "
            "Simplify the `imputation`, or choose another missing-data rule."
        ) from None
    return ImputedHistory(history, trial, visits, response if is_linear else None)


def _at(history: VisitHistory, *visits: int) -> str:
    """Words for a message, such as ` at the visit 8`. They are empty where the endpoint has no visits."""
    labels = [history.visits.labels[each] for each in visits] if history.visits else []
    return f" at the visit{'s' if labels[1:] else ''} {', '.join(labels)}" if labels else ""


def _score_of(response: Condition) -> Located:
    if len(response.variables) != 1 or response.filter.tests_missing:
        raise response.text.error(
            "a linear model imputes the score that `response` compares, so that filter must name one variable and "
            "must not ask whether it is missing. Write it like PCHG <= -75, or use `model: logistic`."
        )
    return response.variables[0]


def _baseline(history: VisitHistory, how: Imputation) -> DesignMatrix:
    """The design of the arm, the covariates and the factors, none of which may be missing."""
    study, subjects = history.database.study, history.subjects
    covariates = {
        str(name): _predictor(history, name, _holding(history, name).numbers(name)) for name in how.covariates
    }
    factors = []
    for name in how.factors:
        found = _holding(history, name).categories(name).found()
        levels = _predictor(history, name, np.where(found.codes < 0, np.nan, found.codes))
        factors.append(Factor(str(name), np.array(found.labels, dtype=object), levels.astype(np.intp)))
    present, codes = np.unique(history.arm, return_inverse=True)
    arm = Factor("the arm", np.array(study.arm_labels, dtype=object)[present], codes)
    return design_matrix(
        Subjects(n=len(subjects), numbers={}, classes={"arm": arm}, covariates=covariates, factors=(*factors,))
    )


def _holding(history: VisitHistory, name: Located) -> Records:
    """The subject dataset if it has the predictor, and otherwise the endpoint's records, as for BASE.

    A subject who has none of those may still have the value elsewhere, as on the baseline visit's record.
    """
    subjects, records = history.subjects, history.all_records
    if history.database.study.is_stored_in(name, subjects.dataset):
        return subjects
    others, _ = history.baselines.records_with(name, subjects[~np.isin(subjects.subjects, records.subjects)])
    rows, owners = np.append(records.rows, others.rows), np.append(records.subjects, others.subjects)
    return replace(records, rows=rows, subjects=owners, column=np.zeros_like(rows))


def _predictor(history: VisitHistory, name: Located, values: Floats) -> Floats:
    """Each subject's one value, from those of the records that hold the variable."""
    records, subjects = _holding(history, name), history.subjects
    rows, found = history.rows_of(records), np.full(len(subjects), np.nan)
    np.fmax.at(found, rows, values)
    fix = "Name a variable that is fixed at baseline."
    records.require(np.isnan(values) | (values == found[rows]), name, f"{name} differs between the records", fix)
    fix = "An imputation needs complete predictors. Give it a value in the subject dataset, or leave it out."
    subjects.require(np.isfinite(found), name, f"{name} is missing", fix)
    return found


def describe_imputation(study: Definitions, how: Imputation, imputed: list[ImputedHistory]) -> ImputationUsed:
    gaps = {int(each.trial.interim_gaps.sum()) for each in imputed}
    return ImputationUsed(
        model=how.model,
        assume=how.assume,
        imputations=how.imputations,
        seed=how.seed,
        predictors=tuple(map(study.label_of, how.predictors)),
        has_earlier_visits=len(imputed[0].visits) > 1,
        control=study.arms[study.control] if study.control else None,
        deltas=tuple((study.arms[arm], delta) for arm, delta in how.delta.items() if delta),
        interim_gaps=gaps.pop() if len(gaps) == 1 else None,
    )
