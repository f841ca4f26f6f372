"""The exact unconditional intervals, and Barnard's test."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from fourfold._errors import InputError
from fourfold.stats._counts import Floats, TwoArms
from fourfold.stats._outcomes import Limits, Tails
from fourfold.stats._registry import ASSOCIATION_TEST, RISK_DIFFERENCE, RISK_RATIO, Citation
from fourfold.stats._unconditional import DIFFERENCE, RATIO, ExactTest, Scale, lower_limit

LARGEST_ARM = 2500

_CHAN_ZHANG = Citation("Chan ISF, Zhang Z", 1999, "Biometrics 55(4):1202–1209")
_AGRESTI_MIN = Citation("Agresti A, Min Y", 2001, "Biometrics 57(3):963–971")
_SANTNER_SNELL = Citation("Santner TJ, Snell MK", 1980, "Journal of the American Statistical Association 75:386–394")


@RISK_DIFFERENCE.method(
    "chan-zhang",
    label="Chan–Zhang exact",
    origin=_CHAN_ZHANG,
    sas="PROC FREQ: RISKDIFF(CL=EXACT) with EXACT RISKDIFF(METHOD=SCORE)",
    r='exact2x2::uncondExact2x2(method="score", tsmethod="central")',
)
def chan_zhang_difference(arms: TwoArms, level: float, *, null: Floats, gamma: float = 0.0) -> Limits:
    """Two one-sided exact tests, each with the tables ordered by Mee's score statistic."""
    return _two_one_sided(_tests(arms, DIFFERENCE, gamma), level, null)


@RISK_RATIO.method(
    "chan-zhang",
    label="Chan–Zhang exact",
    origin=_CHAN_ZHANG,
    sas="PROC FREQ: RELRISK(CL=EXACT) with EXACT RELRISK(METHOD=SCORE)",
    r='exact2x2::uncondExact2x2(parmtype="ratio", method="score", tsmethod="central")',
)
def chan_zhang_ratio(arms: TwoArms, level: float, *, null: Floats, gamma: float = 0.0) -> Limits:
    """Two one-sided exact tests, each with the tables ordered by Koopman's score statistic."""
    return _two_one_sided(_tests(arms, RATIO, gamma), level, null)


@RISK_DIFFERENCE.method(
    "agresti-min",
    label="Agresti–Min exact",
    origin=_AGRESTI_MIN,
    sas="PROC FREQ: RISKDIFF(CL=EXACT) with EXACT RISKDIFF(METHOD=SCORE2)",
    r='exact2x2::uncondExact2x2(method="score", tsmethod="square")',
    test="two-sided",
)
def agresti_min_difference(arms: TwoArms, level: float, *, null: Floats, gamma: float = 0.0) -> Limits:
    """One two-sided exact test, with the tables ordered by the size of Mee's score statistic."""
    return _one_two_sided(_tests(arms, DIFFERENCE, gamma, two_sided=True), level, null)


@RISK_RATIO.method(
    "agresti-min",
    label="Agresti–Min exact",
    origin=_AGRESTI_MIN,
    sas="PROC FREQ: RELRISK(CL=EXACT) with EXACT RELRISK(METHOD=SCORE2)",
    r='exact2x2::uncondExact2x2(parmtype="ratio", method="score", tsmethod="square")',
    test="two-sided",
)
def agresti_min_ratio(arms: TwoArms, level: float, *, null: Floats, gamma: float = 0.0) -> Limits:
    """One two-sided exact test, with the tables ordered by the size of Koopman's score statistic."""
    return _one_two_sided(_tests(arms, RATIO, gamma, two_sided=True), level, null)


@RISK_DIFFERENCE.method(
    "santner-snell",
    label="Santner–Snell exact",
    origin=_SANTNER_SNELL,
    sas="PROC FREQ: RISKDIFF(CL=EXACT) with EXACT RISKDIFF(METHOD=NOSCORE)",
    r='exact2x2::uncondExact2x2(method="simple", tsmethod="central")',
)
def santner_snell_difference(arms: TwoArms, level: float, *, null: Floats, gamma: float = 0.0) -> Limits:
    """Two one-sided exact tests, each with the tables ordered by their difference."""
    return _two_one_sided(_tests(arms, DIFFERENCE, gamma, standardised=False), level, null)


@RISK_RATIO.method(
    "santner-snell",
    label="Santner–Snell exact",
    origin=_SANTNER_SNELL,
    sas="PROC FREQ: RELRISK(CL=EXACT) with EXACT RELRISK(METHOD=NOSCORE)",
)
def santner_snell_ratio(arms: TwoArms, level: float, *, null: Floats, gamma: float = 0.0) -> Limits:
    """Two one-sided exact tests, each with the tables ordered by (i + ½)/(j + ½)."""
    return _two_one_sided(_tests(arms, RATIO, gamma, standardised=False), level, null)


@ASSOCIATION_TEST.method(
    "barnard",
    label="Barnard exact",
    origin=Citation("Barnard GA", 1947, "Biometrika 34:123–138"),
    sas="PROC FREQ: EXACT BARNARD",
    r='Exact::exact.test(method="z-pooled")',
)
def barnard(arms: TwoArms) -> Tails:
    """At a difference of 0: the one-sided p-values of Chan and Zhang, and the two-sided one of Agresti and Min."""
    tests, null = _tests(arms, DIFFERENCE, 0.0, instead="n-1"), np.zeros(len(arms))
    two_sided = _p_values([replace(test, two_sided=True) for test in tests], null)
    return replace(_doubled(tests, null), p_value=two_sided)


def _tests(
    arms: TwoArms,
    scale: Scale,
    gamma: float,
    *,
    standardised: bool = True,
    two_sided: bool = False,
    instead: str = "mn",
) -> list[ExactTest]:
    for name, sizes in (("n1", arms.n1), ("n2", arms.n2)):
        if (sizes > LARGEST_ARM).any():
            raise InputError(
                f"The exact unconditional methods take at most {LARGEST_ARM:,} subjects an arm, but "
                f"{name}={sizes.max():.0f}. Use an asymptotic method, such as method='{instead}'."
            )
    tables = np.column_stack([arms.x1, arms.n1, arms.x2, arms.n2]).astype(int).tolist()
    return [
        ExactTest(x1=x1, n1=n1, x2=x2, n2=n2, scale=scale, standardised=standardised, two_sided=two_sided, gamma=gamma)
        for x1, n1, x2, n2 in tables
    ]


def _two_one_sided(tests: list[ExactTest], level: float, null: Floats) -> Limits:
    return Limits(*_limits(tests, level), test=_doubled(tests, null))


def _one_two_sided(tests: list[ExactTest], level: float, null: Floats) -> Limits:
    return Limits(*_limits(tests, level), test=Tails(p_value=_p_values(tests, null)))


def _limits(tests: list[ExactTest], level: float) -> tuple[Floats, Floats]:
    # An adverse event table holds the same counts hundreds of times.
    limit: Callable[[ExactTest], float] = cache(lambda test: lower_limit(test, level))
    return np.array([limit(t) for t in tests]), np.array([t.scale.swapped(limit(t.swapped())) for t in tests])


def _doubled(tests: list[ExactTest], null: Floats) -> Tails:
    swapped_null = np.array([test.scale.swapped(theta) for test, theta in zip(tests, null, strict=True)])
    return Tails.doubled(_p_values([test.swapped() for test in tests], swapped_null), _p_values(tests, null))


def _p_values(tests: list[ExactTest], null: Floats) -> Floats:
    p_value = cache(ExactTest.p_value)
    return np.array([p_value(test, theta) for test, theta in zip(tests, null, strict=True)])
