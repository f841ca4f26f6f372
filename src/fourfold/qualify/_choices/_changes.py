"""The ways to ignore a key of a study file: take it away, or give it another value."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from typing import Any, NamedTuple

from fourfold.qualify._choices._keys import KeyPath, KeyUse

_MOST_OTHERS = 8


class KeyChange(NamedTuple):
    """A `value` of None takes the key away."""

    path: KeyPath
    value: Any = None

    def __str__(self) -> str:
        return "removed" if self.value is None else f"changed to {_written(self.value)}"

    def made_in(self, content: dict[str, Any]) -> dict[str, Any]:
        changed = holder = deepcopy(content)
        for step in self.path[:-1]:
            holder = holder[step]  # type: ignore[index]
        if self.value is None:
            del holder[str(self.path[-1])]
        else:
            holder[str(self.path[-1])] = self.value
        return changed


def _written(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_written(each)}" for key, each in value.items()) + "}"
    return f"[{', '.join(map(_written, value))}]" if isinstance(value, list) else str(value)


def without_key(use: KeyUse, others: Sequence[Any]) -> Iterator[KeyChange]:
    """The changes after the first are for a key that cannot be left out. `others` are its values elsewhere."""
    yield KeyChange(use.path)
    given = use.given
    values = [each for each in (*use.values, *others) if each != given]
    values = [each for index, each in enumerate(values) if each not in values[:index]][:_MOST_OTHERS]
    if isinstance(given, list | dict) and len(given) > 1:
        values.insert(0, given[1:] if isinstance(given, list) else dict(list(given.items())[1:]))
    elif isinstance(given, str):
        values.append(_another(given))
    yield from (KeyChange(use.path, value) for value in values)


def _another(text: str) -> str:
    try:
        return str(int(text) + 1) if text.isdigit() else f"{0.9 * float(text):g}"
    except ValueError:
        return f"{text} changed"


def without_value(use: KeyUse, value: str) -> Iterator[KeyChange]:
    """The default in its place, and then each other value that the schema lists."""
    given = use.given
    if given == value and use.default not in (None, value):
        yield KeyChange(use.path)
    for other in (each for each in use.values if each != value):
        if isinstance(given, dict):
            yield KeyChange(use.path, {other if key == value else key: each for key, each in given.items()})
        elif isinstance(given, list):
            yield KeyChange(use.path, list(dict.fromkeys(other if each == value else each for each in given)))
        else:
            yield KeyChange(use.path, other)
