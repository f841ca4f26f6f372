"""`like` and `for_each`: outputs that are written once and used again. They are written out before they are checked."""

import re
from collections.abc import Mapping
from typing import Any

from fourfold._errors import did_you_mean
from fourfold.study._fields import Located

Problems = list[tuple[Located, str]]
_NOT_INHERITED = ("number", "figure", "for_each")
_PLACEHOLDER = re.compile(r"\$\{(\w+)\}")


def is_unset(value: Any) -> bool:
    """Whether a key is there only to take away what would be inherited."""
    return isinstance(value, str) and value in ("", "null", "~")


def written_out(outputs: Mapping[Located, Any], problems: Problems) -> dict[Located, Any]:
    """Each output with all its keys, and one for each entry of a `for_each`. One that has a problem is left out."""
    full: dict[Located, Any] = {}
    for name, given in outputs.items():
        keys = resolve_like(given, outputs, problems, (name,))
        if keys is None:
            continue
        if place := _part_of_itself(given, outputs, (name,)):
            problems.append((place, "an output cannot be a part of itself. Name another output"))
            continue
        for each_name, each in _repeat(name, keys, problems).items():
            if each_name in full or (each_name != name and each_name in outputs):
                problems.append((name, f"it makes an output named '{each_name}', and so does another. Rename one"))
            full[each_name] = each
    return full


def resolve_like(keys: Any, outputs: Mapping[Any, Any], problems: Problems, seen: tuple[str, ...] = ()) -> Any:
    """The keys of the output that `like` names, replaced by these. None where that output cannot be found."""
    if not isinstance(keys, dict) or "like" not in keys:
        return keys
    other, place = keys["like"], next(key for key in keys if key == "like")
    if not isinstance(other, str) or not isinstance(outputs.get(other), dict):
        problems.append((place, f"'{other}' is not under `outputs`.{did_you_mean(str(other), outputs)}"))
        return None
    if other in seen:
        problems.append((place, f"these outputs are like each other: {', '.join(seen)}. Write one of them in full"))
        return None
    model = resolve_like(outputs[other], outputs, problems, (*seen, other))
    if model is None:
        return None
    inherited = {key: value for key, value in model.items() if key not in keys and key not in _NOT_INHERITED}
    return inherited | {key: value for key, value in keys.items() if key != "like" and not is_unset(value)}


def _part_of_itself(keys: Any, outputs: Mapping[Any, Any], seen: tuple[str, ...]) -> Located | None:
    """The `like` that leads back, through `parts` at any depth, to one of the outputs `seen`."""
    if not isinstance(keys, dict):
        return None
    if "parts" in keys:
        parts = keys["parts"].values() if isinstance(keys["parts"], dict) else keys["parts"]
        return next(filter(None, (_part_of_itself(part, outputs, seen) for part in parts)), None)
    other = keys.get("like")
    if not isinstance(other, Located):
        return None
    return other if other in seen else _part_of_itself(outputs.get(other), outputs, (*seen, other))


def _repeat(name: Located, keys: Any, problems: Problems) -> dict[Located, Any]:
    if not isinstance(keys, dict) or "for_each" not in keys:
        return {name: keys}
    entries, place = keys["for_each"], next(key for key in keys if key == "for_each")
    if isinstance(entries, list) and all(isinstance(each, str) for each in entries):
        entries = {each: {} for each in entries}
    if not entries or not isinstance(entries, dict) or not all(map(_is_texts, entries.values())):
        problems.append((place, "write a list of values, or for each name its texts, as in {alt: {code: ALT}}"))
        return {}
    template = {key: value for key, value in keys.items() if key != "for_each"}
    repeated = {}
    for index, (each, texts) in enumerate(entries.items(), start=1):
        suffix = re.sub(r"[^a-z0-9]+", "-", each.lower()).strip("-")
        own_name = Located.at(f"{name}-{suffix}", name.place, name.line)
        if own_name in repeated:
            problems.append((each, f"two entries give the name '{own_name}'. Rename one"))
        repeated[own_name] = _fill(template, {"each": each, "index": str(index), **texts}, problems)
    return repeated


def _is_texts(value: Any) -> bool:
    return isinstance(value, dict) and all(isinstance(text, str) for text in value.values())


def _fill(value: Any, texts: Mapping[str, str], problems: Problems) -> Any:
    """The value with each `${name}` replaced by its text."""
    if isinstance(value, dict):
        filled: dict[Located, Any] = {}
        for key, item in value.items():
            if (own := _fill(key, texts, problems)) in filled:
                problems.append((key, f"for the entry '{texts['each']}', '{own}' stands twice. Make the two differ"))
            filled[own] = _fill(item, texts, problems)
        return filled
    if isinstance(value, list):
        return [_fill(item, texts, problems) for item in value]
    for name in set(_PLACEHOLDER.findall(value)) - texts.keys():
        problems.append((value, f"`for_each` gives no ${{{name}}}. It gives {', '.join(texts)}"))
    return Located.at(_PLACEHOLDER.sub(lambda found: texts.get(found[1], found[0]), value), value.place, value.line)
