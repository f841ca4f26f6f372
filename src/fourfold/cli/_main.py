"""Finds the command, and turns our errors and warnings into plain lines."""

import importlib
import io
import sys
import warnings
from functools import partial
from typing import Any

import click

from fourfold._clock import run_time
from fourfold._errors import FourfoldWarning, InputError, OutputError
from fourfold._version import __version__

BAD_INPUT = 2
INTERRUPTED = 130
_COMMANDS = ("init", "check", "report", "qc", "diff", "validate", "verify", "pack", "ci", "methods")


class _Commands(click.Group):
    """Imports a command's module only when it is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return importlib.import_module(f"fourfold.cli._{cmd_name}").command if cmd_name in _COMMANDS else None

    def main(self, *args: Any, **kwargs: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="replace")  # a Windows console may lack ≥ or –
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        with warnings.catch_warnings():
            warnings.simplefilter("default", FourfoldWarning)
            warnings.showwarning = partial(_show_once, set())
            try:
                run_time()  # NumPy reads SOURCE_DATE_EPOCH on import, and a bad one would end there in a traceback
                return super().invoke(ctx)
            except (InputError, OutputError) as error:
                click.echo(f"Error: {error}", err=True)
                ctx.exit(BAD_INPUT)
            except BrokenPipeError:
                raise  # click ends quietly
            except OSError as error:
                click.echo(f"Error: {error}. Check the path, the permissions and the free space.", err=True)
                ctx.exit(BAD_INPUT)
            except KeyboardInterrupt:
                click.echo("Interrupted. Earlier outputs are unchanged.", err=True)
                ctx.exit(INTERRUPTED)


def _show_once(shown: set[str], message: Warning | str, *_: Any, **__: Any) -> None:
    """Each format may give the same warning."""
    if str(message) not in shown:
        shown.add(str(message))
        click.echo(f"Warning: {message}", err=True)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(__version__, prog_name="fourfold")
def main() -> None:
    """Clinical study report tables from ADaM data, with QC and validation.

    Exit status: 0 success, 1 a failed comparison or validation, 2 bad usage or input, 3 an incomplete validation.
    """
