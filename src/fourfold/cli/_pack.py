"""`fourfold pack new` and `fourfold pack import`."""

from pathlib import Path

import click

_FOLDER = click.argument("folder", type=click.Path(path_type=Path))


@click.group("pack", short_help="Add your own SAS results to the validation.")
def command() -> None:
    """Make a pack of reference cases from your own SAS results, for `fourfold validate --pack`."""


@command.command("new")
@_FOLDER
@click.option("--gaps", is_flag=True, help="Ask only for the methods that lack a SAS procedure's output as evidence.")
def new(folder: Path, gaps: bool) -> None:
    """Write pack.json and cases.csv to fill in, and a SAS program with its data."""
    from fourfold.qualify import new_pack

    new_pack(folder, gaps=gaps)
    click.echo(
        f"Wrote pack.json, cases.csv, program.sas and its data to {folder}.\n"
        "1. Review program.sas, which fourfold's authors have never run. Run it, and keep its log in the folder.\n"
        "2. Copy its figures to cases.csv with all their digits, and fill in the blanks of pack.json.\n"
        f"3. Run: fourfold pack import {folder}"
    )


@command.command("import")
@_FOLDER
def import_(folder: Path) -> None:
    """Write the cases from the rows of cases.csv that have a result."""
    from fourfold.qualify import import_pack

    rows = import_pack(folder)
    click.echo(f"Rows with a result: {rows}. They are now in {folder / 'cases.jsonl'}.")
    click.echo(f"Run: fourfold validate --pack {folder}")
