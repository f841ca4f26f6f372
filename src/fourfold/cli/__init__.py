"""The command line: one thin module a command."""

from fourfold.cli._main import main

__all__ = ["main"]
