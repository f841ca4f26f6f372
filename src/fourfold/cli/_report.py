"""`fourfold report`."""

from pathlib import Path

import click

from fourfold.cli._log import print_log
from fourfold.cli._options import data_folder
from fourfold.cli._progress import progress_bar
from fourfold.cli._start import defer_numpy_extras
from fourfold.render import DEFAULT_FORMATS, FORMATS


@click.command("report")
@click.argument("study", type=click.Path(path_type=Path))
@click.option(
    "--out",
    metavar="DIR",
    type=click.Path(file_okay=False, path_type=Path),
    help="The output folder. By default, out beside the study file.",
)
@click.option(
    "--only", metavar="NAME", multiple=True, help="Make only this output, and keep the others. May be repeated."
)
@click.option(
    "--format",
    "formats",
    type=click.Choice(tuple(FORMATS), case_sensitive=False),
    multiple=True,
    default=DEFAULT_FORMATS,
    help=f"Write only this format. May be repeated. By default: {', '.join(DEFAULT_FORMATS)}.",
)
@click.option(
    "--templates",
    metavar="DIR",
    type=click.Path(path_type=Path),
    help="A folder of templates that replace the bundled ones.",
)
@data_folder
@click.option(
    "--subjects",
    is_flag=True,
    help="List the subjects behind each count in report.html, which then holds subject data.",
)
def command(
    study: Path,
    out: Path | None,
    only: tuple[str, ...],
    formats: tuple[str, ...],
    templates: Path | None,
    subjects: bool,
    data: Path | None,
) -> None:
    """Write a study's tables and figures, with the results behind them."""
    defer_numpy_extras()
    from fourfold.reporting import report

    out = out or study.parent / "out"
    with progress_bar() as progress:
        made = report(study, data=data, only=only, templates=templates, progress=progress)
        digest = made.save(out, formats=formats, progress=progress, subjects=subjects)
    print_log(made.log)
    outputs = "outputs" if len(made) > 1 else "output"
    click.echo(f"\nWrote {len(made)} {outputs} to {out}. The digest of SHA256SUMS is {digest}")
