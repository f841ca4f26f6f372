"""The reference pages keep up with the registry."""

import re
from pathlib import Path

import pytest
from support.drawn_counts import name

from fourfold.stats import methods

DOCS = Path(__file__).parents[2] / "docs"
PAGES = ("methods.md", "score-methods.md", "exact-methods.md")


def sections():
    """The names in code font under each heading of the three pages."""
    for page in PAGES:
        for section in re.split(r"^## ", (DOCS / page).read_text(encoding="utf-8"), flags=re.MULTILINE):
            yield set(re.findall(r"`([\w-]+)`", section))


@pytest.mark.parametrize("method", methods(), ids=name)
def test_a_section_names_each_method_with_its_function(method):
    assert any({method.function, method.name} <= names for names in sections())
