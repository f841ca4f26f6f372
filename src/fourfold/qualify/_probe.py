"""Wraps each registry entry, to observe which methods a case reaches and to shift their results."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from copy import deepcopy
from dataclasses import dataclass, field, replace
from functools import reduce, wraps
from typing import Any

import numpy as np

from fourfold import models
from fourfold.qualify._catalogue import method_name

SHIFT = 0.0002
P_VALUE = "p-value"


def shifted(value: Any) -> Any:
    with np.errstate(invalid="ignore"):
        return np.where(np.isfinite(value), value + SHIFT * np.maximum(1.0, np.abs(value)), value)


@dataclass
class Tape:
    """What each method returned during one case, call by call."""

    outcomes: dict[str, list[Any]] = field(default_factory=dict)

    def __call__(self, name: str, compute: Callable[[], Any]) -> Any:
        outcomes = self.outcomes.setdefault(name, [])
        outcome = compute()
        outcomes.append(deepcopy(outcome))
        return outcome


class Replay:
    """Hands the taped results back, with these fields of one method's shifted. Nothing is computed again."""

    def __init__(self, tape: Tape, name: str, shifts: Sequence[str]) -> None:
        self._name, self._shifts = name, shifts
        self._taped = {each: iter(outcomes) for each, outcomes in tape.outcomes.items()}

    def __call__(self, name: str, compute: Callable[[], Any]) -> Any:
        outcome = deepcopy(next(self._taped[name]))
        return reduce(_with_shift, self._shifts, outcome) if name == self._name else outcome


def _with_shift(outcome: Any, name: str) -> Any:
    if hasattr(outcome, "average"):  # an MMRM compares the arms once more, over all visits
        outcome = replace(outcome, average=_with_shift(outcome.average, name))
    if name != P_VALUE:
        return replace(outcome, **{name: shifted(getattr(outcome, name))})
    if hasattr(outcome, "test"):
        return replace(outcome, test=outcome.test and _with_shift(outcome.test, name))
    tails = {tail: getattr(outcome, tail, None) for tail in ("p_value", "p_less", "p_greater")}
    return replace(outcome, **{tail: shifted(value) for tail, value in tails.items() if value is not None})


# Another thread of the user's program must never be handed a shifted result.
_LISTENER: ContextVar[Tape | Replay | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Tape | Replay) -> Iterator[None]:
    token = _LISTENER.set(listener)
    try:
        yield
    finally:
        _LISTENER.reset(token)


@contextmanager
def registry_wrapped() -> Iterator[None]:
    """The entries are changed in place, since compat may hold on to them."""
    originals = [(method, method.compute) for method in models.methods()]
    try:
        for method, compute in originals:
            object.__setattr__(method, "compute", _wrapped(method_name(method), compute))
        yield
    finally:
        for method, compute in originals:
            object.__setattr__(method, "compute", compute)


def _wrapped(name: str, compute: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(compute)
    def wrapper(*args: Any, **kwargs: Any) -> Any:
        listener = _LISTENER.get()
        return listener(name, lambda: compute(*args, **kwargs)) if listener else compute(*args, **kwargs)

    return wrapper
