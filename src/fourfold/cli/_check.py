"""`fourfold check`."""

from pathlib import Path

import click

from fourfold.cli._log import print_log
from fourfold.cli._options import data_folder
from fourfold.cli._progress import progress_bar
from fourfold.cli._start import defer_numpy_extras


@click.command("check")
@click.argument("study", type=click.Path(path_type=Path))
@data_folder
def command(study: Path, data: Path | None) -> None:
    """Check a study file against its data, and write nothing."""
    defer_numpy_extras()
    from fourfold.reporting import check

    with progress_bar() as progress:
        log = check(study, data=data, progress=progress)
    print_log(log)
    click.echo(f"\nNo mistake was found in {study} or its data.")
