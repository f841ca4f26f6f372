"""What holds for every statistical function, and no reference case shows."""

import math
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from fourfold import stats
from fourfold.qualify._catalogue import public_functions
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import refusal
from fourfold.qualify._trial import kept_warnings

Z = 1.959963984540054


@verifies("FF-STAT-102")
def bad_input(_: Path) -> Iterator[Seen]:
    """Impossible counts, levels and options are refused by name, and no method is assumed."""
    difference = partial(stats.risk_difference, method="mn")
    yield refusal("more responders than subjects", lambda: difference(11, 10, 3, 10), "x1", "11")
    yield refusal("a proportion in place of a count", lambda: difference(0.35, 10, 3, 10), "x1", "0.35")
    yield refusal("a negative count", lambda: difference(1, 10, -3, 10), "x2")
    yield refusal("an empty arm", lambda: difference(1, 10, 0, 0), "n2")
    yield refusal("a level of 95", lambda: difference(1, 10, 3, 10, level=95), "level")
    yield refusal("a margin of -10", lambda: difference(1, 10, 3, 10, null=-10), "null")
    yield refusal("half a method's name", lambda: difference(1, 10, 3, 10, method="agresti"), "agresti-caffo")
    yield refusal("an option that the method lacks", lambda: difference(1, 10, 3, 10, gamma=1e-6), "gamma")
    for name in stats.FUNCTIONS:
        defaults = public_functions()[name].__kwdefaults__ or {}
        yield Seen(f"Whether {name} has a default method", False, "method" in defaults)


@verifies("FF-STAT-103")
def arrays(_: Path) -> Iterator[Seen]:
    """Each method of two groups gives three tables in one call the limits that it gives them one at a time."""
    x1, x2 = [0, 3, 7], [2, 0, 4]
    for method in (each for name in ("risk_difference", "risk_ratio", "odds_ratio") for each in stats.methods(name)):
        function = partial(getattr(stats, method.function), method=method.name)
        together = function(x1, 7, x2, 9)
        alone = [function(one, 7, other, 9) for one, other in zip(x1, x2, strict=True)]
        expected = [[each.lower for each in alone], [each.upper for each in alone]]
        actual = [together.lower.tolist(), together.upper.tolist()]
        yield Seen(f"The limits of {method.function}/{method.name}", expected, actual, tolerance=1e-7)


@verifies("FF-STAT-104")
def efficacy(_: Path) -> Iterator[Seen]:
    """Five cases against twenty in equal times are an efficacy of 75%, with a log standard error of one half."""
    found = stats.rate_ratio(5, 100, 20, 100, method="wald").efficacy
    expected = [0.75, 1 - 0.25 * math.exp(Z / 2), 1 - 0.25 * math.exp(-Z / 2)]
    yield Seen("Efficacy with its limits", expected, [found.estimate, found.lower, found.upper])


@verifies("FF-STAT-105")
def nothing_is_silent(_: Path) -> Iterator[Seen]:
    """A stratum without controls is left out with a warning, and an undefined interval has a reason."""
    with kept_warnings() as warned:
        pooled = stats.common_risk_difference([6, 2], [10, 4], [2, 0], [10, 0], method="mh-sato")
    yield Seen("The difference of the one whole stratum", 0.4, pooled.estimate)
    yield Seen("The number of warnings", 1, sum(text.startswith("FourfoldWarning") for text in warned))
    undefined = stats.proportion(0, 10, method="logit")
    yield Seen("The logit limits of 0/10", [math.nan, math.nan], [undefined.lower, undefined.upper])
    yield Seen("Whether they have a reason", True, bool(undefined.reason))
