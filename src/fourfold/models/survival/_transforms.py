"""The scales on which a Kaplan–Meier estimate is taken to be normal. Each gives a method of confidence limits."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from fourfold.stats import Citation, Floats, critical_z


@dataclass(frozen=True, kw_only=True)
class SurvivalScale:
    """A rising function g of S, with its slope, and an inverse that stays within [0, 1].

    `sas` is the scale's name in CONFTYPE=, and `r` its name in conf.type=.
    """

    name: str
    label: str
    origin: Citation
    sas: str
    r: str
    g: Callable[[Floats], Floats]
    slope: Callable[[Floats], Floats]
    inverse: Callable[[Floats], Floats]

    def half_width(self, s: Floats, std_error: Floats, level: float) -> Floats:
        return critical_z(level) * std_error * self.slope(s)

    def limits(self, s: Floats, std_error: Floats, level: float) -> tuple[Floats, Floats]:
        """g⁻¹(g(S) ∓ c·error·g′(S)). Before the first event, where S is 1, both are 1."""
        centre, half_width = self.g(s), self.half_width(s, std_error, level)
        return (
            np.where(s == 1, 1.0, self.inverse(centre - half_width)),
            np.where(s == 1, 1.0, self.inverse(centre + half_width)),
        )


_GREENWOOD = Citation("Greenwood M", 1926, "Reports on Public Health and Medical Subjects 33:1–26")

SCALES = (
    SurvivalScale(
        name="log-log",
        label="log-log",
        origin=Citation("Kalbfleisch JD, Prentice RL", 1980, "The Statistical Analysis of Failure Time Data, Wiley"),
        sas="LOGLOG",
        r="log-log",
        g=lambda s: -np.log(-np.log(s)),
        slope=lambda s: -1 / (s * np.log(s)),
        inverse=lambda y: np.exp(-np.exp(-y)),
    ),
    SurvivalScale(
        name="log",
        label="log",
        origin=Citation("Link CL", 1984, "Biometrics 40(3):601–609"),
        sas="LOG",
        r="log",
        g=np.log,
        slope=lambda s: 1 / s,
        inverse=lambda y: np.exp(np.minimum(y, 0)),
    ),
    SurvivalScale(
        name="linear",
        label="linear",
        origin=_GREENWOOD,
        sas="LINEAR",
        r="plain",
        g=lambda s: s,
        slope=np.ones_like,
        inverse=lambda y: np.clip(y, 0, 1),
    ),
    SurvivalScale(
        name="logit",
        label="logit",
        origin=Citation("Meeker WQ, Escobar LA", 1998, "Statistical Methods for Reliability Data, Wiley"),
        sas="LOGIT",
        r="logit",
        g=special.logit,
        slope=lambda s: 1 / (s * (1 - s)),
        inverse=special.expit,
    ),
    SurvivalScale(
        name="arcsine",
        label="arcsine-square root",
        origin=Citation("Nair VN", 1984, "Technometrics 26(3):265–275"),
        sas="ASINSQRT",
        r="arcsin",
        g=lambda s: np.arcsin(np.sqrt(s)),
        slope=lambda s: 0.5 / np.sqrt(s * (1 - s)),
        inverse=lambda y: np.sin(np.clip(y, 0, np.pi / 2)) ** 2,
    ),
)
