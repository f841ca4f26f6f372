"""`fourfold qc`."""

from pathlib import Path

import click

from fourfold.cli._options import data_folder
from fourfold.cli._progress import progress_bar


@click.command("qc")
@click.argument("study", type=click.Path(path_type=Path))
@click.argument("production", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--out", type=click.Path(path_type=Path), default="qc", show_default=True, help="The output folder.")
@click.option(
    "--map", "mapping", type=click.Path(path_type=Path), help="A YAML file that pairs their wording with ours."
)
@data_folder
def command(study: Path, production: tuple[Path, ...], out: Path, mapping: Path | None, data: Path | None) -> None:
    """Compare production's tables with ours, and propose why they differ.

    STUDY is a study file or a results.csv. PRODUCTION is one or more tables (RTF, PDF, Word, Excel, HTML, CSV or text),
    display datasets (.xpt or .sas7bdat), results files, or folders of them.

    Writes findings.csv, qc.html, qc.xlsx and SHA256SUMS. The exit status is 1 if the comparison fails.
    """
    from fourfold.qc import compare, summary_lines

    with progress_bar() as progress:
        comparison = compare(study, production, out=out, mapping=mapping, data=data, progress=progress)
    for line in summary_lines(comparison):
        click.echo(line)
    click.echo(f"Report: {out / 'qc.html'}")
    click.get_current_context().exit(0 if comparison.passed else 1)
