"""`fourfold verify`."""

from pathlib import Path

import click

from fourfold._errors import printable_name
from fourfold._folder import CHECKSUMS, verify


@click.command("verify", short_help="Check an output folder against its checksums.")
@click.argument("folder", type=click.Path(path_type=Path))
@click.option(
    "--digest", metavar="SHA256", help="The digest of SHA256SUMS that was recorded when the folder was written."
)
def command(folder: Path, digest: str | None) -> None:
    """Name each changed, missing or added file of a report, QC or validation FOLDER.

    Exit status: 0 unchanged, 1 changed, 2 bad input.
    """
    found = verify(folder, digest=digest)
    states = {"Changed": found.changed, "Missing": found.missing, "Added": found.added, "Ignored": found.ignored}
    for state, names in states.items():
        for name in names:
            click.echo(f"{state}: {printable_name(name)}")
    if found.interrupted:
        click.echo(
            "A run was interrupted while it wrote this folder, or is writing it now, so its files may be of two runs.\n"
            "Run that command again: it first undoes the interrupted run."
        )
    elif not found.checked:
        click.echo(f"{CHECKSUMS} lists no file.")
    if found.digest_matches is None:
        note = "Whoever can change a file can change the checksums too, so compare this with the digest you recorded."
    else:
        note = f"It {'is' if found.digest_matches else 'is NOT'} the digest that you gave."
    if found.digest:
        click.echo(f"The SHA-256 of {CHECKSUMS} is {found.digest}.\n{note}")
    click.echo(
        f"All {found.checked} files match their checksums." if found.passed else "The folder FAILS verification."
    )
    click.get_current_context().exit(0 if found.passed else 1)
