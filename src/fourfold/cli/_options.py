"""Options that several commands share."""

from pathlib import Path

import click

data_folder = click.option(
    "--data",
    metavar="DIR",
    type=click.Path(path_type=Path),
    help="Read the datasets from this folder: each by its file name, or else by its stem in another format.",
)
