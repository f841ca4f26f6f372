from pathlib import Path

import click


@click.command("init")
@click.argument("folder", metavar="DIR", type=click.Path(file_okay=False, path_type=Path))
def command(folder: Path) -> None:
    """Write a synthetic study: a commented study file and its datasets."""
    from fourfold.reporting import init

    study = init(folder)
    quoted = f'"{study}"' if " " in str(study) else study
    click.echo(f"Wrote {study} and its datasets. Next: fourfold report {quoted}")
