"""The help of the functions that take counts is complete, and its examples are true."""

import doctest
import inspect
import re

import pytest

from fourfold import stats

every_function = pytest.mark.parametrize("name", sorted({method.function for method in stats.methods()}))


def named_under(heading, name):
    section = getattr(stats, name).__doc__.partition(f"\n{heading}:\n")[2].partition("\n\n")[0]
    return [each for listed in re.findall(r"^([\w, -]+): ", section, re.MULTILINE) for each in listed.split(", ")]


@every_function
def test_the_help_describes_each_parameter_and_method(name):
    assert sorted(named_under("Parameters", name)) == sorted(inspect.signature(getattr(stats, name)).parameters)
    assert sorted(named_under("Methods", name)) == sorted(method.name for method in stats.methods(name))


@every_function
def test_the_example_is_true_and_its_result_has_the_fields_described(name):
    function = getattr(stats, name)
    example = doctest.DocTestParser().get_doctest(function.__doc__, {name: function}, name, None, 0)
    assert doctest.DocTestRunner().run(example, clear_globs=False) == (0, 2)
    fields = named_under("Returns", name)
    assert "p_value" in fields
    assert all(hasattr(example.globs["result"], field) for field in fields)
