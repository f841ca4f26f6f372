"""Proves each option of each method, with the reference cases that give it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from fourfold import models
from fourfold.qualify._case import Case
from fourfold.qualify._catalogue import method_name
from fourfold.qualify._packs import Pack
from fourfold.qualify._record import Caveat, Choice, Noticed
from fourfold.qualify._trial import run_case


def option_choices(packs: Sequence[Pack]) -> Iterator[Choice]:
    cases: dict[str, list[tuple[Case, Pack]]] = defaultdict(list)
    for pack in packs:
        for case in pack.cases:
            if case.expect and not case.deviation and pack.evidence(case).outside:
                cases[case.subject].append((case, pack))
    for method in models.methods():
        cases[method_name(method)].sort(key=lambda each: _noticed(*each) is Noticed.OWN_FIGURE)
        # A test of no difference refuses any other null, so there is nothing to choose.
        for option in sorted(method.options - ({"null"} if method.test == "no-difference" else set())):
            own = [(case, pack) for case, pack in cases[method_name(method)] if option in case.args]
            name = f"{method_name(method)}({option})"
            yield next(_proofs(name, option, own), Choice(name=name))


def _noticed(case: Case, pack: Pack) -> Noticed:
    return Noticed.OWN_FIGURE if pack.caveat(case) is Caveat.OWN_CODE else Noticed.FIGURE


def _proofs(name: str, option: str, cases: Sequence[tuple[Case, Pack]]) -> Iterator[Choice]:
    for case, pack in cases:
        others = (each.args[option] for each, _ in cases if each.args[option] != case.args[option])
        rest = {key: value for key, value in case.args.items() if key != option}
        changes: list[tuple[str, dict[str, Any]]] = [("removed", rest)]
        changes += [(f"changed to {other}", rest | {option: other}) for other in others][:3]
        for change, args in changes:
            fields = run_case(case.model_copy(update={"args": args}), pack).result.fields
            wrong = [field.path for field in fields if not field.passed and not field.derived]
            if wrong and run_case(case, pack).result.passed:
                yield Choice(name=name, noticed=_noticed(case, pack), case=case.id, change=change, failure=wrong[0])
            if fields:  # the call was not refused, so the option can be left out
                break
