"""`python -m fourfold.qualify`, in a checkout: the commands for those who maintain the validation's own files.

With no command, it remakes the inventory, the evidence, reports/traceability.md and reports/choices.md.
"""

import tempfile
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import click

from fourfold._errors import InputError
from fourfold._folder import write_files
from fourfold._resources import bundled
from fourfold.qualify._checking import Seen
from fourfold.qualify._choices import Tracing
from fourfold.qualify._choices._options import option_choices
from fourfold.qualify._choices._recomputing import ChangedStudy
from fourfold.qualify._choices._study_file import study_file_choices
from fourfold.qualify._coverage import result_failures
from fourfold.qualify._generated import generated_files
from fourfold.qualify._material import load_material
from fourfold.qualify._plan import plan
from fourfold.qualify._report import choices_markdown
from fourfold.qualify._stages import carry_out
from fourfold.qualify._studies import bundled_studies
from fourfold.qualify._studies._kept import kept_bytes, kept_file
from fourfold.qualify._studies._skeleton import skeleton_files

_ROOT = bundled("validation")


@click.group(invoke_without_command=True, help=__doc__)
@click.pass_context
def main(context: click.Context) -> None:
    if not bundled("pyproject.toml").is_file():
        raise SystemExit("This is for fourfold's repository. To qualify an installation, run `fourfold validate`.")
    if context.invoked_subcommand is None:
        _remake()


def _remake() -> None:
    material = load_material(_ROOT)
    tracing = Tracing(material, bundled_studies(_ROOT, Path()))
    findings = carry_out(plan(material, tracing.checks()), material)
    if findings.interrupted:
        raise SystemExit("Interrupted. Nothing was written.")
    files = generated_files(material, findings) | {"reports/choices.md": choices_markdown(tracing.choices)}
    write_files(bundled(), files)
    print("Wrote", ", ".join(files))
    if failures := (*material.failures, *result_failures(findings.cases, findings.checks)):
        raise SystemExit("\n".join(f"{failure.cause}: {failure.detail}" for failure in failures))


@main.command()
@click.argument("name")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
def skeleton(name: str, folder: Path) -> None:
    """Write the keys and labels of validation/study/NAME.yaml to a new FOLDER, without any value."""
    if folder.exists() and any(folder.iterdir()):
        raise InputError(f"{folder} holds files. Name a new folder.")
    files = skeleton_files(_ROOT / "study" / f"{name}.yaml")
    write_files(folder, files)
    print("Wrote", ", ".join(files))


@main.command()
@click.argument("name")
def compare(name: str) -> None:
    """Name what differs between validation/study/NAME.yaml and its reference folder, without any of our values."""
    with tempfile.TemporaryDirectory() as scratch:
        studies = {each.file.stem: each for each in bundled_studies(_ROOT, Path(scratch))}
        if name not in studies:
            raise InputError(f"There is no validation/study/reference/{name}/expected.csv. Write it first.")
        study = studies[name]
        seen = list(chain(study.results_seen(), study.grids_seen(), study.texts_seen()))
    differences = list(dict.fromkeys(_differences(seen)))
    left_out = sum(each.left_out for each in study.reference.values())
    print(*differences, f"{len(differences)} of {len(seen)} differ. {left_out} figures are left out.", sep="\n")
    raise SystemExit(bool(differences))


@main.command()
def wording() -> None:
    """Write validation/study/wording again, after a change of wording. Read each changed line against its study."""
    with tempfile.TemporaryDirectory() as scratch:
        for study in bundled_studies(_ROOT, Path(scratch)):
            file = kept_file(study.file)
            write_files(file.parent, {file.name: kept_bytes(study.printouts, study.computed)})


@main.command()
@click.option("--proved", is_flag=True, help="List the proved choices too.")
def unproved(proved: bool) -> None:
    """List the keys, values and options for which no reference fails when they are ignored."""
    studies = [ChangedStudy(each.file, each.reference) for each in bundled_studies(_ROOT, Path())]
    for choice in chain(study_file_choices(studies), option_choices(load_material(_ROOT).packs)):
        if not choice.noticed:
            print(choice.name)
        elif proved:
            print(f"  {choice.name}: with {choice.case} {choice.change:.60}, {choice.noticed}")


def _differences(seen: list[Seen]) -> Iterator[str]:
    for each in (each for each in seen if not each.passed):
        if isinstance(each.expected, tuple):
            is_value = not Seen("", each.expected[0], each.actual[0], each.tolerance).passed
            yield f"{each.what}: {'the value' if is_value else 'not the value, but another column'}"
        elif each.expected in ("absent", "present"):
            yield f"{each.what}: {'only fourfold' if each.expected == 'absent' else 'only the reference'} has it"
        else:
            yield each.what


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        raise SystemExit(str(error)) from None
