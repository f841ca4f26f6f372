"""`fourfold validate`."""

from pathlib import Path

import click

from fourfold.cli._progress import progress_bar

_STATUS = {"PASS": 0, "FAIL": 1, "INCOMPLETE": 3}
_MOST_SHOWN = 8
_PATH = click.Path(path_type=Path)


@click.command("validate", short_help="Qualify this installation, and write the record.")
@click.option(
    "--out",
    type=_PATH,
    default="fourfold-validation",
    show_default=True,
    metavar="DIR",
    help="Where to make the run's folder.",
)
@click.option(
    "--pack", "packs", type=_PATH, multiple=True, metavar="DIR", help="Also run this pack of reference cases."
)
@click.option("--study", type=_PATH, metavar="FILE", help="Also run your own study file. It needs --expected.")
@click.option("--expected", type=_PATH, metavar="CSV", help="That study's results, in the format of results.csv.")
@click.option("--site", type=_PATH, metavar="FILE", help="A YAML file of details to print in the report.")
@click.option("--only", multiple=True, metavar="ID", help="Run one requirement, method, check, pack or case.")
def command(
    out: Path,
    packs: tuple[Path, ...],
    study: Path | None,
    expected: Path | None,
    site: Path | None,
    only: tuple[str, ...],
) -> None:
    """Qualify this installation (IQ, OQ and PQ), and write the record to a new time-stamped folder.

    Exit status: 0 PASS, 1 FAIL, 2 bad input, 3 INCOMPLETE (filtered, interrupted, or not installed from a wheel).
    """
    from fourfold.qualify import validate

    with progress_bar() as progress:
        run = validate(out, packs=packs, study=study, expected=expected, site=site, only=only, progress=progress)
    for cause, details in run.failures.items():
        more = [f"and {len(details) - _MOST_SHOWN} more"] if len(details) > _MOST_SHOWN else []
        click.echo("\n  ".join([f"{cause}:", *details[:_MOST_SHOWN], *more]))
    click.echo("\n".join([*run.summary, *run.incomplete]))
    click.secho(run.verdict, bold=True, fg="green" if run.passed else "red" if run.failures else "yellow")
    click.echo(f"Report: {run.folder / 'report.html'}")
    click.echo(f"Record this SHA-256 of SHA256SUMS outside that folder: {run.digest}")
    click.get_current_context().exit(_STATUS[run.verdict])
