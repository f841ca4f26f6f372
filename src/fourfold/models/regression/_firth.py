"""Firth's penalised log-likelihood for the logistic model, ℓ + ½ ln det I."""

import numpy as np

from fourfold.models.regression._glm import LOGISTIC
from fourfold.models.regression._newton import LikelihoodPoint, Objective
from fourfold.stats import Floats


def penalised_log_likelihood(x: Floats, y: Floats) -> Objective:
    """With its exact Hessian, since steps with I alone crawl under separation."""

    def curve(coefficients: Floats) -> LikelihoodPoint:
        eta = x @ coefficients
        value, residual, w = LOGISTIC.terms(y, eta)
        information = (x.T * w) @ x
        try:
            root = np.linalg.cholesky(information)
        except np.linalg.LinAlgError:
            return LikelihoodPoint(-np.inf, coefficients, information)
        u = np.linalg.inv(root) @ x.T  # uᵢ′uⱼ = xᵢ′I⁻¹xⱼ
        h = w * (u * u).sum(axis=0)
        skew = -np.tanh(eta / 2)  # 1 − 2p
        # The derivative of I in each coefficient, in the basis where I is the identity.
        changes = np.array([((u * (w * skew * column)) @ u.T).ravel() for column in x.T])
        return LikelihoodPoint(
            float(value.sum() + np.log(np.diag(root)).sum()),
            (residual + h * skew / 2) @ x,
            information - (x.T * (h * (1 - 6 * w))) @ x / 2 + changes @ changes.T / 2,
        )

    return curve
