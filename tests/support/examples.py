"""The manual's printed tables, remade from the YAML beside each.

A fence `yaml study` holds keys that are added to the example's study file, and its `outputs` replace the example's.
A fence `text table` shows the last of them without titles or footnotes, and `text page` shows it whole. It takes the
YAML above it, or else the first in its section.
A number after either, as in `text table 12`, keeps only that many lines of the body.
"""

import re
import warnings
from pathlib import Path

import pytest

import fourfold
from fourfold._resources import bundled
from fourfold._yaml import parse_yaml, read_yaml
from fourfold.analysis import load_study

ROOT = Path(__file__).parents[2]
EXAMPLE = bundled("validation", "study")
_BLOCK = re.compile(r"^```(yaml study|text table|text page)(?: (\d+)| file=\S+)?\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def has_tables(text):
    return bool(_BLOCK.search(text))


def example_study(added):
    """The example, with every dataset of its folder, and with these keys."""
    study = read_yaml(EXAMPLE / "study.yaml").content
    study["data"] = {path.stem: str(path) for path in sorted((EXAMPLE / "data").iterdir())}
    for key, value in added.items():
        is_merged = key in ("data", "populations", "variables", "endpoints", "events")
        study[key] = study.get(key, {}) | value if is_merged else value
    for name, path in added.get("data", {}).items():
        study["data"][name] = str((ROOT if path.startswith("docs/") else EXAMPLE) / path)
    return study


def printed(yaml, *, whole, most=None):
    """An example may give no warning."""
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings():
        patch.setenv("SOURCE_DATE_EPOCH", "1767225600")
        warnings.simplefilter("error", fourfold.FourfoldWarning)
        *_, table = fourfold.report(example_study(parse_yaml(yaml.encode(), "the example").content)).values()
    lines = str(table).splitlines()
    top, middle, bottom = (number for number, line in enumerate(lines) if set(line) == {"-"})
    body = lines[middle + 1 : bottom]
    body = [*body[:most], "..."] if most and len(body) > most else body
    if not whole:
        return [*lines[top + 1 : middle + 1], *body]
    source = next(number for number, line in enumerate(lines) if line.startswith("Source:"))
    return [*lines[1 : middle + 1], *body, *lines[bottom:source]]


def with_current_tables(text):
    """YAML that has no table is still checked as a study file."""
    sections = re.split(r"^(?=##+ )", text, flags=re.MULTILINE)
    return "".join(map(_current_section, sections))


def _current_section(text):
    yaml = next((content for kind, _, content in _BLOCK.findall(text) if kind == "yaml study"), "")

    def current(block):
        nonlocal yaml
        kind, most, content = block.groups()
        if kind == "yaml study":
            yaml = content
            load_study(example_study(parse_yaml(yaml.encode(), "the example").content))
            return block[0]
        lines = printed(yaml, whole=kind == "text page", most=most and int(most))
        return "\n".join([block[0].partition("\n")[0], *lines, "```"])

    return _BLOCK.sub(current, text)
