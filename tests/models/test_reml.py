"""The MMRM's block sums, against the same formulas written with whole N × N matrices."""

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from fourfold.models._threads import one_thread
from fourfold.models.repeated._inference import kenward_roger_covariance, satterthwaite_df
from fourfold.models.repeated._reml import fit_reml
from fourfold.models.repeated._structures import STRUCTURES

M = 4


@pytest.fixture(scope="module")
def records():
    rng = np.random.default_rng(1)
    subject, visit = np.divmod(np.arange(25 * M), M)
    y = 3 * rng.normal(size=25)[subject] + (2 + visit) * rng.normal(size=subject.size)
    x = np.column_stack([np.eye(M)[visit], subject % 2, rng.normal(50, 9, 25)[subject]])
    kept = (visit == 0) | (rng.random(subject.size) < 0.8)
    return x[kept], y[kept], subject[kept], visit[kept]


@pytest.mark.parametrize("name", STRUCTURES)
def test_derivatives_of_a_structure_match_finite_differences(name):
    structure = STRUCTURES[name]
    theta = structure.start(np.arange(1.0, M + 1)) + 0.2
    terms = structure.terms(theta, M)
    for i, step in enumerate(1e-6 * np.eye(theta.size)):
        above, below = structure.terms(theta + step, M), structure.terms(theta - step, M)
        np.testing.assert_allclose((above.matrix - below.matrix) / 2e-6, terms.first[i], atol=1e-8)
        second = 0 if terms.second is None else terms.second[i]
        np.testing.assert_allclose((above.first - below.first) / 2e-6, second, atol=1e-8)


@pytest.mark.parametrize("name", STRUCTURES)
def test_fit_and_inference_match_the_whole_matrices(records, name):
    x, y, subject, visit = records
    fit = fit_reml(x, y, subject, visit, STRUCTURES[name])

    def whole(blocks):
        return blocks[..., visit[:, None], visit] * (subject[:, None] == subject)

    units = fit.sigma[0, 0] / fit.terms.matrix[0, 0]
    v, first = whole(fit.sigma), whole(units * fit.terms.first)
    second = whole(units * fit.terms.second) if fit.terms.second is not None else 0 * first[:, None] * first
    inverse = np.linalg.inv(v)
    z = inverse @ x
    phi = np.linalg.inv(x.T @ z)
    t = inverse - z @ phi @ z.T
    ty, tv = t @ y, t @ first
    criterion = (len(y) - x.shape[1]) * np.log(2 * np.pi) + np.linalg.slogdet(v)[1] - np.linalg.slogdet(phi)[1] + y @ ty
    assert fit.neg2_log_likelihood == pytest.approx(criterion, rel=1e-12)
    np.testing.assert_allclose(fit.beta, phi @ z.T @ y, rtol=1e-9)
    np.testing.assert_allclose(np.einsum("iaa->i", tv), first @ ty @ ty, atol=1e-6)

    hessian = -np.einsum("iab,jba->ij", tv, tv) + 2 * (first @ ty) @ t @ (first @ ty).T
    w = 2 * np.linalg.inv(hessian + np.einsum("ab,ijab->ij", t, second) - second @ ty @ ty)
    p = -z.T @ first @ z
    q = (z.T @ first @ inverse)[:, None] @ (first @ z)
    bias = np.tensordot(w, q - (p @ phi)[:, None] @ p - z.T @ second @ z / 4, 2)
    adjusted = kenward_roger_covariance(fit, second_derivatives=True)
    np.testing.assert_allclose(adjusted, phi + 2 * phi @ bias @ phi, rtol=1e-7)
    h = (phi @ p @ phi)[:, M, M]
    assert satterthwaite_df(fit, np.eye(M + 2)[[M]]) == pytest.approx(2 * phi[M, M] ** 2 / (h @ w @ h))


def test_one_thread_is_used_for_a_fit_and_the_users_setting_returns():
    def threads():
        return [pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"]

    with threadpool_limits(2):
        before = threads()
        with one_thread():
            assert not before or min(threads()) == 1
        assert threads() == before
