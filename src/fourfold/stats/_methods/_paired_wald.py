"""Matched pairs: the closed forms. The cells are a = both, b = only1, c = only2 and d = neither."""

import numpy as np

from fourfold.stats._counts import OneArm, Pairs, quotient
from fourfold.stats._methods._mover import mover_difference, wilson_group
from fourfold.stats._methods._origins import WALD
from fourfold.stats._normal import DIFFERENCES, log_wald_limits, wald_limits
from fourfold.stats._outcomes import Limits
from fourfold.stats._registry import PAIRED_RISK_DIFFERENCE, PAIRED_RISK_RATIO, Citation


@PAIRED_RISK_DIFFERENCE.method(
    "wald",
    label="Wald",
    origin=WALD,
    sas="PROC FREQ: COMMONRISKDIFF(CL=MH), with each pair a stratum",
    r="ratesci::rdpairci",
)
def wald(pairs: Pairs, level: float) -> Limits:
    """(b − c)/N ± z√(b + c − (b − c)²/N)/N."""
    b, c, n = pairs.only1, pairs.only2, pairs.total
    variance = ((b + c) * (pairs.both + pairs.neither) + 4 * b * c) / n**3  # the same, without a subtraction
    return wald_limits((b - c) / n, variance, level, within=DIFFERENCES)


@PAIRED_RISK_DIFFERENCE.method(
    "bonett-price",
    label="Bonett–Price",
    origin=Citation("Bonett DG, Price RM", 2012, "Journal of Educational and Behavioral Statistics 37(4):479–488"),
    sas=None,
    r="ratesci::rdpairci",
)
def bonett_price(pairs: Pairs, level: float) -> Limits:
    """Wald limits after adding one pair to each discordant cell."""
    return wald(Pairs(pairs.both, pairs.only1 + 1, pairs.only2 + 1, pairs.neither), level)


@PAIRED_RISK_DIFFERENCE.method(
    "newcombe",
    label="Newcombe",
    origin=Citation("Newcombe RG", 1998, "Statistics in Medicine 17(22):2635–2650"),
    sas=None,
    r='ratesci::moverpairci(type="wilson", corc=TRUE)',
)
def newcombe(pairs: Pairs, level: float) -> Limits:
    """MOVER on the margins' Wilson limits, with their correlation φ. A positive ad − bc is first cut by N/2."""
    a, b, c, d, n = pairs.both, pairs.only1, pairs.only2, pairs.neither, pairs.total
    cross = a * d - b * c
    phi = quotient(cross - np.clip(cross, 0, n / 2), np.sqrt((a + b) * (c + d) * (a + c) * (b + d)))
    one, two = wilson_group(OneArm(a + b, n), level), wilson_group(OneArm(a + c, n), level)
    lower, upper = mover_difference(one, two, phi)
    return Limits(np.clip(lower, *DIFFERENCES), np.clip(upper, *DIFFERENCES))


@PAIRED_RISK_RATIO.method("wald", label="Wald", origin=WALD, sas=None, r="PF::RRmpWald(tdist=FALSE)")
def ratio_wald(pairs: Pairs, level: float) -> Limits:
    """The variance of the log ratio is (b + c)/((a + b)(a + c))."""
    first, second = pairs.both + pairs.only1, pairs.both + pairs.only2
    return log_wald_limits(first / second, (pairs.only1 + pairs.only2) / (first * second), level)
