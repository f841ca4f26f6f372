"""Computes one output of a study again with a key changed, and says how its reference notices."""

import json
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fourfold._errors import InputError
from fourfold._yaml import read_yaml
from fourfold.analysis import Session, load_study
from fourfold.qualify._checking import Seen
from fourfold.qualify._choices._changes import KeyChange
from fourfold.qualify._choices._keys import REUSE_KEYS, KeyUse, key_uses
from fourfold.qualify._printout import joined
from fourfold.qualify._record import Noticed
from fourfold.qualify._studies._agreement import grid_seen, results_seen, texts_seen
from fourfold.qualify._studies._intended import intended
from fourfold.qualify._studies._reference import Reference
from fourfold.qualify._trial import kept_warnings
from fourfold.results import Results
from fourfold.study import Located
from fourfold.study._reuse import written_out
from fourfold.tables import Figure, build_document


class Notice(NamedTuple):
    """What fails first. An early refusal comes before any data is read, and so costs no time."""

    by: Noticed
    what: str
    is_early: bool = False


def _located(value: Any) -> Any:
    if isinstance(value, dict):
        return {_located(key): _located(each) for key, each in value.items()}
    return [_located(each) for each in value] if isinstance(value, list) else Located.at(value or "", "", 0)


def _written_out(content: dict[str, Any]) -> dict[str, Any]:
    plain: dict[str, Any] = json.loads(json.dumps(content | {"outputs": written_out(_located(content["outputs"]), [])}))
    return plain


class ChangedStudy:
    """A study whose outputs are computed alone, as written or with one change."""

    def __init__(self, file: Path, reference: Reference) -> None:
        self.file, self._reference = file, reference
        self._as_written: dict[str, Any] = read_yaml(file).content
        self._content = _written_out(self._as_written)
        self._notices: dict[str, Notice | None] = {}

    @cached_property
    def uses(self) -> list[KeyUse]:
        reuses = (
            KeyUse(f"Output.{key}", ("outputs", name, key), keys[key], None, ())
            for name, keys in self._as_written["outputs"].items()
            for key in REUSE_KEYS[:2]
            if key in keys
        )
        return [*key_uses(self._content), *reuses]

    def outputs_under(self, use: KeyUse) -> list[str]:
        """Those that the key may bear on: first any that name its definition, and first the smallest of each type."""
        outputs = {name: json.dumps(keys) for name, keys in self._content["outputs"].items() if name in self._reference}
        if use.path[0] == "outputs":
            is_repeated = use.path[1] not in self._content["outputs"]
            return [
                name for name in outputs if name == use.path[1] or (is_repeated and name.startswith(f"{use.path[1]}-"))
            ]
        named = json.dumps(use.path[1]) if len(use.path) > 2 else ""
        by_size = sorted(outputs, key=self.size_of)
        types = [self.type_of(name) for name in by_size]
        repeats = {name: types[:place].count(types[place]) for place, name in enumerate(by_size)}
        return sorted(by_size, key=lambda name: (named not in outputs[name], repeats[name]))

    def alternatives(self, use: KeyUse) -> list[Any]:
        """What could stand in for a key's value: its values elsewhere, and the names defined beside the one it has."""
        sections = [each for each in self._content.values() if isinstance(each, list | dict)]
        beside = [name for each in sections if isinstance(use.given, str) and use.given in each for name in each]
        return [*(other.given for other in self.uses if other.key == use.key and other.given is not None), *beside]

    def size_of(self, output: str) -> int:
        """A guide to how long it takes. Random figures come from many imputations."""
        results = self._reference[output].results.values()
        return len(results) + 10_000 * any(each.left_out == "random" for each in results)

    def type_of(self, output: str) -> str:
        return str(self._content["outputs"][output].get("type"))

    def notice(self, output: str, change: KeyChange | None) -> Notice | None:
        """None where the output agrees with its reference."""
        if (trial := repr((output, change))) not in self._notices:
            content = self._content
            if change:
                content = change.made_in(self._as_written if change.path[2:] in (("like",), ("for_each",)) else content)
            session = None
            try:
                with kept_warnings():
                    session = self._session(content, output)
                    notices = self._differences(output, session.run([output]), draw=bool(change))
                    self._notices[trial] = next(notices, None)
            except InputError as error:
                self._notices[trial] = Notice(Noticed.REFUSAL, str(error).partition("\n")[0], is_early=not session)
        return self._notices[trial]

    def _session(self, content: dict[str, Any], output: str) -> Session:
        """It loads only the output, and those that it is tied to by name."""
        content = _written_out(content) if content["outputs"].keys() != self._content["outputs"].keys() else content
        texts = {name: json.dumps(keys) for name, keys in content["outputs"].items()}
        kept = [output, *(name for name, text in texts.items() if f'"output": "{output}"' in text and name != output)]
        for each in kept:
            kept += [name for name in texts if name not in kept and f'": "{name}"' in texts.get(each, "")]
        outputs = {name: keys for name, keys in content["outputs"].items() if name in kept}
        study = replace(load_study(content | {"outputs": outputs}), name=self.file.name, folder=self.file.parent)
        return Session(study)

    def _differences(self, output: str, results: Results, *, draw: bool) -> Iterator[Notice]:
        """The strongest first, and the slowest last."""
        expected = self._reference[output]
        wrong = [each for each in results_seen(expected, results.rows) if not each.passed]
        given = np.array([row.value for row in results.rows if row.value is not None])
        for key, wanted in expected.results.items() if wrong else ():
            if wanted.value and not wanted.left_out and not np.isclose(given, wanted.value, equal_nan=True).any():
                yield Notice(Noticed.FIGURE, joined(key))  # and not merely under another label
        yield from (Notice(Noticed.FIGURE, each.what) for each in wrong if _is_figure(each))
        yield from (Notice(Noticed.TABLE, each.what) for each in wrong)
        document = build_document(results)
        printout = intended(document.outputs, document.paper, draw=False)
        yield from (
            Notice(Noticed.TABLE, each.what) for each in grid_seen(output, expected, printout.grid) if not each.passed
        )
        labels = [each for each in expected.texts if each.place == "figure-label"]
        seen = texts_seen(output, [each for each in expected.texts if each not in labels], printout)
        yield from (Notice(Noticed.TEXT, each.what) for each in seen if not each.passed)
        if draw and any(isinstance(each, Figure) for each in document.outputs):
            seen = texts_seen(output, labels, intended(document.outputs, document.paper))
            yield from (Notice(Noticed.TEXT, each.what) for each in seen if not each.passed)


def _is_figure(seen: Seen) -> bool:
    """Whether the value itself differs, and not only its label, its text or its presence."""
    return isinstance(seen.expected, tuple) and not Seen("", seen.expected[0], seen.actual[0], seen.tolerance).passed
