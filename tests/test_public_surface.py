"""Programs written against a release must keep working. A line may be added to these lists, but never changed."""

import dataclasses
import importlib
import inspect

import click
import pytest

import fourfold
from fourfold.cli import main

MODULES = ["fourfold", "fourfold.plots", "fourfold.compat.cicalc", "fourfold.compat.pf", "fourfold.compat.ratesci"]


def signature(function):
    full = inspect.signature(function)
    bare = [each.replace(annotation=each.empty) for each in full.parameters.values()]
    return full.replace(parameters=bare, return_annotation=full.empty)


def members(kind):
    names = {field.name for field in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else set()
    names |= {name for base in kind.__mro__ if base.__module__.startswith("fourfold") for name in vars(base)}
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(kind, name, None)
        yield f"{name}{signature(member)}" if inspect.isfunction(member) else name


def described(module):
    for name in sorted(module.__all__):
        value = getattr(module, name)
        yield f"{name}{signature(value)}" if inspect.isfunction(value) else name
        if inspect.isclass(value):
            yield from (f"{name}.{member}" for member in members(value))


def commands(command, path):
    context = click.Context(command)
    for each in command.params:
        choices = "|".join(getattr(each.type, "choices", ()))
        notes = [choices, "required" * each.required, "repeats" * (each.multiple or each.nargs == -1)]
        yield " ".join(filter(None, [path, "/".join(each.opts), *notes]))
    if isinstance(command, click.Group):
        for name in command.list_commands(context):
            yield from commands(command.get_command(context, name), f"{path} {name}")


def check(file_regression, name, lines):
    file_regression.check("".join(f"{line}\n" for line in lines), basename=name, encoding="utf-8", newline="\n")


@pytest.mark.parametrize("name", MODULES)
def test_names_and_signatures(name, file_regression):
    check(file_regression, name.rpartition(".")[2], described(importlib.import_module(name)))


def test_method_names_and_options(file_regression):
    lines = (" ".join([f"{each.function}:{each.name}", *sorted(each.options)]) for each in fourfold.methods())
    check(file_regression, "methods", lines)


def test_commands_and_options(file_regression):
    check(file_regression, "commands", commands(main, "fourfold"))
