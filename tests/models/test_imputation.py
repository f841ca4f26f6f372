import numpy as np
import pytest
from scipy import special, stats

from fourfold.models._design import design_matrix
from fourfold.models._subjects import Factor, Subjects
from fourfold.models.imputation import _sequential
from fourfold.models.imputation._analyses import pool_chi_squares, pool_estimates
from fourfold.models.imputation._draws import RandomStream
from fourfold.models.imputation._fits import fit_linear, fit_logistic
from fourfold.models.imputation._sequential import IncompleteTrial, NotImputable, impute_visits
from fourfold.models.regression import LOGISTIC, fit_glm


def trial(n=80, *, binary=True, change=lambda values, settled, active: None):
    rng = np.random.default_rng(3)
    active, base = np.arange(n) % 2, rng.normal(size=n)
    values = (active + base + rng.normal(size=n))[:, None] + rng.normal(size=(n, 3))
    values = (values > 0.5).astype(float) if binary else values
    values[np.arange(3) >= rng.integers(1, 7, n)[:, None]] = np.nan
    values[::9, 0] = np.nan
    settled = np.zeros(values.shape, dtype=bool)
    change(values, settled, active == 1)
    arm = Factor("ARM", np.array(["P", "A"], dtype=object), active)
    baseline = design_matrix(Subjects(n=n, numbers={}, classes={"arm": arm}, covariates={"BASE": base}))
    return IncompleteTrial(values=values, settled=settled, baseline=baseline, in_control=active == 0)


def draws(of, model="logistic", assume="missing-at-random", imputations=30, seed=1):
    return [each.draws for each in impute_visits(of, model=model, assume=assume, imputations=imputations, seed=seed)]


def test_the_augmented_fit_is_the_weighted_fit_of_the_papers_rows_even_under_separation():
    rng = np.random.default_rng(1)
    everyone = np.column_stack([np.ones(40), rng.normal(size=40), np.arange(40) < 3])
    x, y = everyone[:30], (everyone[:30, 1] > 0).astype(float)
    rows = []
    for column in (1, 2):
        for sign in (1, -1):
            row = everyone.mean(axis=0)
            row[column] = max(row[column] + sign * everyone[:, column].std(ddof=1) / 2, everyone[:, column].min())
            rows += [row, row]
    expected = fit_glm(np.vstack([x, rows]), np.append(y, [0, 1] * 4), LOGISTIC, weights=np.repeat([1, 3 / 8], [30, 8]))
    found = fit_logistic(x[None], y, everyone[None])
    assert found.coefficients[0] == pytest.approx(expected.coefficients, rel=1e-7)
    assert found.information[0] == pytest.approx(expected.information, rel=1e-4)


def test_a_column_is_left_out_only_of_the_imputations_in_which_it_is_aliased():
    rng = np.random.default_rng(2)
    x, y = np.dstack([np.ones((2, 20)), rng.normal(size=(2, 20, 2))]), rng.normal(size=20)
    x[1, :, 2] = 3 - x[1, :, 1]
    fit = fit_linear(x, y)
    assert fit.kept.tolist() == [[True, True, True], [True, True, False]]
    assert fit.coefficients[1] == pytest.approx([*np.linalg.lstsq(x[1, :, :2], y)[0], 0])
    narrow = fit_logistic(x[1:, :, :2], y > 0, x[1:, :, :2])
    assert fit_logistic(x, y > 0, x).coefficients[1] == pytest.approx([*narrow.coefficients[0], 0])


def test_linear_draws_follow_the_predictive_t_distribution():
    of = trial(12, binary=False)
    seen, x = of.observed[:, 0], of.baseline.x
    beta, (squares,), *_ = np.linalg.lstsq(x[seen], of.values[seen, 0])
    df, new = seen.sum() - 3, x[~seen][0]
    scale = np.sqrt(squares / df * (1 + new @ np.linalg.inv(x[seen].T @ x[seen]) @ new))
    first = IncompleteTrial(**vars(of) | {"values": of.values[:, :1], "settled": of.settled[:, :1]})
    drawn = draws(first, "linear", imputations=20_000)[0][:, 0]
    assert stats.kstest(drawn, stats.t(df, new @ beta, scale).cdf).pvalue > 0.01


@pytest.mark.parametrize("model", ["logistic", "linear"])
def test_neither_the_batches_nor_further_imputations_change_a_draw(model, monkeypatch):
    of = trial(binary=model == "logistic")
    whole = draws(of, model)
    monkeypatch.setattr(_sequential, "_BATCH", 2_000)
    for part, expected in zip(draws(of, model, imputations=17), whole, strict=True):
        np.testing.assert_allclose(part, expected[:17], atol=1e-4)


def test_the_random_numbers_are_those_of_the_first_release():
    """A regression check: a study file must keep its results."""
    assert RandomStream(1, 0, 0).uniform(2).tolist() == [0.8815491373372916, 0.894520199168083]


def test_a_settled_value_enters_no_model():
    def settled_at(value):
        def change(values, settled, active):
            values[:20, 1:], settled[:20, 1:] = value, True

        return draws(trial(change=change))

    for one, other in zip(settled_at(0), settled_at(1), strict=True):
        np.testing.assert_array_equal(one, other)


@pytest.mark.parametrize(("assume", "uses_history"), [("copy-reference", True), ("jump-to-control", False)])
def test_only_copy_reference_keeps_an_active_subjects_history(assume, uses_history):
    def raised(visit):
        def change(values, settled, active):
            values[active, visit] += 5

        return draws(trial(binary=False, change=change), "linear", assume)[2]

    plain = draws(trial(binary=False), "linear", assume)[2]
    assert np.allclose(raised(2), plain)  # the active arm's own outcomes are never fitted
    assert np.allclose(raised(1), plain) != uses_history


def test_an_arm_with_nothing_observed_is_not_imputed_from_the_other():
    def change(values, settled, active):
        values[active, 2] = np.nan

    with pytest.raises(NotImputable, match="an arm has no observed value"):
        draws(trial(change=change))
    assert np.isfinite(draws(trial(change=change), assume="copy-reference")[2]).all()


def test_chi_squares_that_all_agree_keep_nearly_their_p_value():
    assert pool_chi_squares(np.full(5, 5.991), 2).figures["p_value"] == pytest.approx(
        special.chdtrc(2, 5.991), abs=2e-3
    )


def test_one_infinite_ratio_leaves_nothing_pooled():
    pooled = pool_estimates(np.array([2, 0.0]), np.ones(2), 0.95, ratio=True, null=1)
    assert np.isnan(pooled.figures["estimate"])
    assert "no finite estimate" in pooled.reason
