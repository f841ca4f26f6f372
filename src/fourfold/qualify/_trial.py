"""Runs one reference case, and runs it again under a shift to see whether it notices."""

import json
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fourfold._errors import InputError
from fourfold.qualify._case import Case
from fourfold.qualify._comparator import compared, mismatch, values_at
from fourfold.qualify._packs import Pack
from fourfold.qualify._probe import P_VALUE, Replay, Tape, listening, shifted
from fourfold.qualify._record import CaseResult, Field

# The names under which the R packages return what the catalogue calls lower, upper and p_value.
_COMPAT_FIELDS = {
    "lower": re.compile(r"conf_low|estimates\.lower|estimate\.LL(\..+)?"),
    "upper": re.compile(r"conf_high|estimates\.upper|estimate\.UL(\..+)?"),
    P_VALUE: re.compile(r"p_value|hom\.p|pval\.pval.+"),
}


def compat_field(path: str) -> str:
    return next((name for name, pattern in _COMPAT_FIELDS.items() if pattern.fullmatch(path)), path)


@contextmanager
def kept_warnings() -> Iterator[list[str]]:
    texts: list[str] = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            yield texts
        finally:
            texts += dict.fromkeys(f"{each.category.__name__}: {each.message}" for each in caught)


def crash(error: Exception) -> str:
    return f"it ended in {type(error).__name__}: {error}"


@dataclass(frozen=True)
class Trial:
    """A case that has run."""

    case: Case
    result: CaseResult
    tape: Tape
    pack: Pack

    def notices(self, subject: str, shift: str) -> bool:
        """Whether a figure of the reference's own disagrees, once this field of the subject's result is shifted."""
        if subject in self.tape.outcomes:
            moved = self._replayed(subject, [shift])
        else:
            chosen = {path: values for path, values in self._actual().items() if compat_field(path) == shift}
            moved = {path: shifted(np.array(values)).tolist() for path, values in chosen.items()}
        return self._differ(moved, self.case.expect or {})

    def depends_on(self, method: str, shifts: Sequence[str]) -> bool:
        """Whether a shift in the method's result moves a compared figure by more than the tolerance."""
        return self._differ(self._replayed(method, shifts), self._actual())

    def _actual(self) -> dict[str, list[float]]:
        fields = (field for field in self.result.fields if not field.derived)
        return {field.path: np.array(field.actual, dtype=float).tolist() for field in fields}

    def _differ(self, moved: Mapping[str, Sequence[float]], others: Mapping[str, Sequence[float | None]]) -> bool:
        atol, rtol = self.result.atol, self.result.rtol
        return any(mismatch(path, values, others[path], atol, rtol) for path, values in moved.items())

    def _replayed(self, method: str, shifts: Sequence[str]) -> dict[str, list[float]]:
        try:
            with kept_warnings(), listening(Replay(self.tape, method, shifts)):
                result = self.case.result(self.pack.datasets)
                return {path: values_at(result, path) for path in self._actual()}
        except Exception:  # a crash shows nothing about the figures
            return {}


def run_case(case: Case, pack: Pack) -> Trial:
    tape = Tape()
    with kept_warnings() as warned, listening(tape):
        try:
            fields, problem = ((), _refusal_problem(case, pack)) if case.raises else _compared(case, pack)
        except Exception as error:  # a crash fails the case, and the run goes on
            fields, problem = (), crash(error)
    result = CaseResult(
        id=case.id,
        pack=pack.key,
        call=case.call,
        args=json.dumps(case.args),
        source=case.source,
        evidence=pack.evidence(case),
        kind=_kind(case, pack),
        deviation=case.deviation,
        reference_value="" if case.reference_value is None else json.dumps(case.reference_value),
        atol=case.atol or 0.0,
        rtol=case.rtol or 0.0,
        fields=fields,
        warnings=tuple(warned),
        reached=(*([case.call] if case.call.startswith("compat.") else []), *tape.outcomes),
        problem=problem,
        caveat=pack.caveat(case),
        r_call=pack.calls.r_call(case),
    )
    return Trial(case, result, tape, pack)


def _refusal_problem(case: Case, pack: Pack) -> str:
    try:
        case.result(pack.datasets)
    except InputError:
        return ""
    return "it raised no InputError"


def _compared(case: Case, pack: Pack) -> tuple[tuple[Field, ...], str]:
    expect, atol, rtol = case.expect or {}, case.atol or 0.0, case.rtol or 0.0
    if all(value is None for values in expect.values() for value in values):
        return (), "it compares nothing"
    result = case.result(pack.datasets)
    actual = {path: values_at(result, path) for path in expect}
    fields = tuple(
        compared(path, actual[path], expect[path], atol, rtol, derived=pack.is_derived(case, path)) for path in expect
    )
    wrong = (field.path for field in fields if not field.passed)
    return fields, "; ".join(mismatch(path, actual[path], expect[path], atol, rtol) for path in wrong)


def _kind(case: Case, pack: Pack) -> Literal["reference", "deviation", "derived", "refusal"]:
    if case.raises:
        return "refusal"
    if case.deviation:
        return "deviation"
    return "derived" if case.expect and all(pack.is_derived(case, path) for path in case.expect) else "reference"
