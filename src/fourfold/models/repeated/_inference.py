"""Standard errors and degrees of freedom of an MMRM's contrasts, allowing for Σ having been estimated.

The symbols are those of Kenward and Roger (1997). Each of their matrices is held as L′(…)L, where Φ = LL′, so that
Φ itself becomes the identity.
"""

import numpy as np

from fourfold.models.repeated._reml import RemlFit
from fourfold.stats import Floats


def parameter_covariance(fit: RemlFit) -> Floats:
    """W = 2H⁻¹, the covariance of θ. SAS takes it from the observed Hessian, not the expected one."""
    scale = np.outer(fit.slopes.scale, fit.slopes.scale)
    return np.asarray(2 * np.linalg.inv(fit.slopes.hessian / scale) / scale)


def satterthwaite_df(fit: RemlFit, contrasts: Floats) -> Floats:
    """2(l′Φl)²/(h′Wh) for each row l, where hᵢ = l′ΦPᵢΦl. For one contrast it is also Kenward and Roger's df."""
    whitened = contrasts @ fit.root
    whitened /= np.linalg.norm(whitened, axis=1, keepdims=True)
    h = (whitened @ fit.slopes.p * whitened).sum(axis=2)
    return np.asarray(2 / (parameter_covariance(fit) @ h * h).sum(axis=0))


def kenward_roger_covariance(fit: RemlFit, *, second_derivatives: bool) -> Floats:
    """Φ + 2Φ[Σ Wᵢⱼ(Qᵢⱼ − PᵢΦPⱼ − Rᵢⱼ/4)]Φ. R is left out without `second_derivatives`."""
    w, first, p, u = parameter_covariance(fit), fit.terms.first, fit.slopes.p, fit.generalised.u
    # Both Q and R have the form X′V⁻¹(…)V⁻¹X. In the middle stand VᵢV⁻¹Vⱼ and Vᵢⱼ, here summed with weights W.
    pairs = np.tensordot(first, np.tensordot(w, first, 1), (0, 0))
    middle = np.tensordot(fit.generalised.inverse, pairs, ((1, 2), (1, 2)))
    if second_derivatives and fit.terms.second is not None:
        middle -= np.tensordot(w, fit.terms.second, 2) / 4
    bias = np.tensordot(u, middle @ u, ((0, 1), (0, 1))) - (p @ np.tensordot(w, p, 1)).sum(axis=0)
    return np.asarray(fit.root @ (np.eye(len(bias)) + 2 * bias) @ fit.root.T)
