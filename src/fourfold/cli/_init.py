"""`fourfold init`."""

from pathlib import Path

import click


@click.command("init")
@click.argument("folder", metavar="[DIR]", required=False, type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--from",
    "data",
    metavar="DATA_DIR",
    type=click.Path(path_type=Path),
    help="Draft a study file from the ADaM datasets in this folder. DIR is then the current folder by default.",
)
def command(folder: Path | None, data: Path | None) -> None:
    """Write a synthetic study to DIR, or draft a study file from your own datasets."""
    from fourfold import reporting

    if data:
        study = reporting.draft(data, folder or Path())
        said = f"Drafted {study}. Settle each of its comments that begins DECIDE. Next: fourfold check"
    elif folder:
        study = reporting.init(folder)
        said = f"Wrote {study} and its datasets. Next: fourfold report"
    else:
        raise click.UsageError("Name a folder DIR for the synthetic study, or your own datasets with --from.")
    click.echo(f'{said} "{study}"' if " " in str(study) else f"{said} {study}")
