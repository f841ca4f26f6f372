"""`fourfold diff`."""

from pathlib import Path

import click


@click.command("diff")
@click.argument("old", type=click.Path(path_type=Path))
@click.argument("new", type=click.Path(path_type=Path))
@click.option("--key", multiple=True, metavar="NAMES", help="The variables that identify a record: USUBJID,PARAMCD.")
@click.option("--tolerance", type=float, default=0.0, help="Numbers that differ by no more than this are equal.")
@click.option("--relative", type=float, help="Or by no more than this share. By default 1e-9, unless both are whole.")
@click.option("--out", type=click.Path(path_type=Path), default="diff", show_default=True, help="The output folder.")
def command(old: Path, new: Path, key: tuple[str, ...], tolerance: float, relative: float | None, out: Path) -> None:
    """Say what changed between two runs, tables or datasets.

    OLD and NEW are two output folders, two tables in any formats that `qc` reads, or two datasets. The times of the
    runs are ignored.

    Writes diff.html, differences.csv and SHA256SUMS. The exit status is 0 if they are the same, and 1 if not.
    """
    from fourfold.diffing import diff, diff_summary

    result = diff(old, new, key=key, tolerance=tolerance, relative=relative, out=out)
    for line in diff_summary(result):
        click.echo(line)
    click.echo(f"Report: {out / 'diff.html'}")
    click.get_current_context().exit(0 if result.same else 1)
