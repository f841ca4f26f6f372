"""Matched pairs: tests that the discordant counts b = only1 and c = only2 are equally likely."""

import numpy as np

from fourfold.stats._counts import Pairs
from fourfold.stats._methods._origins import LANCASTER
from fourfold.stats._outcomes import Tails
from fourfold.stats._registry import PAIRED_ASSOCIATION_TEST, Citation
from fourfold.stats._tails import binomial_tails

_MCNEMAR = Citation("McNemar Q", 1947, "Psychometrika 12(2):153–157")


def _mcnemar(pairs: Pairs, correction: float) -> Tails:
    discordant = pairs.only1 + pairs.only2
    statistic = np.maximum(np.abs(pairs.only1 - pairs.only2) - correction, 0) ** 2 / discordant
    return Tails.chi_square(statistic, undefined={"No pair is discordant, so the statistic is 0/0.": discordant == 0})


def _sign_test(pairs: Pairs, *, mid: bool) -> Tails:
    b, c, half = pairs.only1, pairs.only2, np.full(len(pairs), 0.5)
    doubled = Tails.doubled(*binomial_tails(b, b + c, half, half, mid=mid))
    return Tails(p_value=np.where(b == c, 1.0, doubled.p_value))


@PAIRED_ASSOCIATION_TEST.method(
    "mcnemar", label="McNemar", origin=_MCNEMAR, sas="PROC FREQ: AGREE", r="stats::mcnemar.test(correct=FALSE)"
)
def mcnemar(pairs: Pairs) -> Tails:
    """(b − c)²/(b + c)."""
    return _mcnemar(pairs, correction=0)


@PAIRED_ASSOCIATION_TEST.method(
    "mcnemar-cc",
    label="continuity-corrected McNemar",
    origin=Citation("Edwards AL", 1948, "Psychometrika 13(3):185–187"),
    sas=None,
    r="stats::mcnemar.test",
)
def mcnemar_cc(pairs: Pairs) -> Tails:
    """max(0, |b − c| − 1)²/(b + c)."""
    return _mcnemar(pairs, correction=1)


@PAIRED_ASSOCIATION_TEST.method(
    "exact", label="exact McNemar", origin=_MCNEMAR, sas="PROC FREQ: EXACT MCNEM (unconfirmed)", r="stats::binom.test"
)
def exact(pairs: Pairs) -> Tails:
    """Twice the smaller tail of b in Binomial(b + c, ½)."""
    return _sign_test(pairs, mid=False)


@PAIRED_ASSOCIATION_TEST.method(
    "mid-p",
    label="mid-p McNemar",
    origin=LANCASTER,
    sas="PROC FREQ: EXACT MCNEM / MIDP (unconfirmed)",
    r="exactci::binom.exact(midp=TRUE)",
)
def mid_p(pairs: Pairs) -> Tails:
    """The exact test, with the observed count's probability counted half."""
    return _sign_test(pairs, mid=True)
