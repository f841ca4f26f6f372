"""The diff as a whole: which kind of comparison two paths call for, and the folder that reports it."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from fourfold._errors import InputError, did_you_mean, first_few
from fourfold._folder import CHECKSUMS, StrPath, is_incidental, read_checksums, sha256, write_folder
from fourfold.diffing._datasets import TYPED_SUFFIXES, UNTYPED_SUFFIXES, diff_datasets, opened
from fourfold.diffing._differences import MOST_LISTED, Diff, TableDiff
from fourfold.diffing._report import DIFF_FILES, diff_files
from fourfold.diffing._results import diff_results, is_results
from fourfold.diffing._tolerance import Tolerance
from fourfold.results import OUTPUTS_FILE, RESULTS_FILE

if TYPE_CHECKING:
    from pandas import DataFrame

_OF_THE_RUN = (RESULTS_FILE, OUTPUTS_FILE, "manifest.json", CHECKSUMS)


def diff(
    old: "StrPath | DataFrame",
    new: "StrPath | DataFrame",
    *,
    key: str | Sequence[str] = (),
    tolerance: float = 0.0,
    relative: float | None = None,
    out: StrPath | None = None,
) -> Diff:
    """Say what changed between two output folders, two files of tables, or two datasets.

    Parameters
    ----------
    old, new
        Two folders; two results files; two tables in any formats that QC reads; or two datasets or DataFrames.
    key
        The variables that identify a dataset's record, as PROC COMPARE's ID statement names them. With a key, CSV and
        Excel files are read as datasets and not as tables.
    tolerance
        Numbers that differ by no more than this are equal.
    relative
        So are numbers that differ by no more than this share of the larger. By default only rounding noise is
        forgiven, which is 1e-9 of a number that is not whole. Give 0 for an exact comparison.
    out
        A folder for diff.html, differences.csv and SHA256SUMS. Without it nothing is written.

    Returns
    -------
    Diff
        `same`, the `differences`, their `counts` by kind, the number of values `compared`, and `notes`. The times of
        the runs are ignored. A difference raises nothing, and neither does a table that cannot be read.

    Examples
    --------
    >>> import pandas as pd
    >>> from fourfold import diff
    >>> old = pd.DataFrame({"USUBJID": ["01", "02", "03"], "AGE": [34, 51, 47]})
    >>> new = pd.DataFrame({"USUBJID": ["02", "03"], "AGE": [51, 48]})
    >>> [(each.kind, each.row) for each in diff(old, new, key="USUBJID").differences]
    [('removed-row', 'USUBJID=01'), ('value', 'USUBJID=03')]
    """
    before, after = _side(old, "old"), _side(new, "new")
    written = [key] if isinstance(key, str) else key
    names = dict.fromkeys(name.upper() for each in written for name in each.replace(",", " ").split())
    rules = _Rules(list(names), Tolerance(tolerance, relative), None if out is None else Path(out).resolve())
    if out is not None:
        _require_own_folder(Path(out), before, after)
    result = _concluded(rules.compare(before, after))
    if out is None:
        return result
    sides = [str(each) if isinstance(each, Path) else "a DataFrame" for each in (before, after)]
    files = diff_files(result, *sides, rules=str(rules))
    return replace(result, folder=Path(out), digest=write_folder(Path(out), files))


def _side(given: "StrPath | DataFrame", name: str) -> "Path | DataFrame":
    if not isinstance(given, str | os.PathLike):
        if not hasattr(given, "columns"):
            raise InputError(f"{name} must be a path or a DataFrame, and not {type(given).__name__}.")
        return given
    if not os.path.exists(path := Path(given)):  # noqa: PTH110 (Path.exists raises where the name is too long)
        hint = did_you_mean(path.name, [each.name for each in path.parent.glob("*")])
        raise InputError(f"There is no {name} file or folder {path}.{hint or ' Check the path.'}")
    return path


def _require_own_folder(out: Path, *sides: object) -> None:
    """Writing into a report's folder would remove that report."""
    others = sorted(read_checksums(out).keys() - set(DIFF_FILES)) if (out / CHECKSUMS).is_file() else []
    if others or any(isinstance(side, Path) and side.resolve() == out.resolve() for side in sides):
        raise InputError(
            f"{out} holds {first_few(others, 3) or 'what is compared'}. Give the diff a folder of its own."
        )


def _concluded(tables: list[TableDiff]) -> Diff:
    if not any(table.compared or table.differences for table in tables):
        tables.append(nothing := TableDiff(""))
        nothing.add("unread", note="Neither side holds a table or a dataset, and comparing nothing shows nothing.")
    counts: Counter[str] = Counter()
    for (kind, _), count in (each for table in tables for each in table.counts.items()):
        counts[kind] += count
    differences = tuple(each for table in tables for each in table.differences)
    notes = [f"{table.name}: {note}" if table.name else note for table in tables for note in table.notes]
    if len(differences) < counts.total():
        notes.append(
            f"Only the first {MOST_LISTED:,} differences of a kind are listed for each column. All are counted."
        )
    return Diff(
        differences=differences,
        counts=dict(counts),
        compared=sum(table.compared for table in tables),
        notes=tuple(dict.fromkeys(notes)),
        _tables=tuple(table for table in tables if table.compared or table.differences),
    )


@dataclass(frozen=True)
class _Rules:
    """How to compare. `out` is left out of any folder that holds it."""

    key: list[str]
    tolerance: Tolerance
    out: Path | None

    def __str__(self) -> str:
        return f"Records are paired by {', '.join(self.key)}. {self.tolerance}" if self.key else str(self.tolerance)

    def compare(self, old: "Path | DataFrame", new: "Path | DataFrame") -> list[TableDiff]:
        folders = [each for each in (old, new) if isinstance(each, Path) and each.is_dir()]
        if len(folders) == 1:
            raise InputError(f"{folders[0]} is a folder, and the other side is not. Give two folders or two files.")
        if folders:
            return self.folders(*folders)
        if isinstance(old, Path) and isinstance(new, Path):
            return self.files("", old, new)
        return [diff_datasets("", opened(old, "old"), opened(new, "new"), self.key, self.tolerance)]

    def files(self, name: str, old: Path, new: Path) -> list[TableDiff]:
        """`name` is the path within a folder, if they stand in one."""
        suffixes = {old.suffix.lower(), new.suffix.lower()}
        is_keyed = bool(self.key) and suffixes <= {*TYPED_SUFFIXES, *UNTYPED_SUFFIXES}
        if self.key and not (is_keyed or name):
            raise InputError("A key pairs the records of datasets, and these are finished tables. Leave the key out.")
        if is_keyed or not suffixes.isdisjoint(TYPED_SUFFIXES):
            sides = opened(old, "old"), opened(new, "new")
            return [diff_datasets(name or new.name, *sides, self.key, self.tolerance)]
        if is_results(old) and is_results(new):
            return diff_results(old, new, self.tolerance)
        from fourfold.diffing._tables import diff_tables

        return diff_tables(name, old, new, self.tolerance)

    def folders(self, old: Path, new: Path) -> list[TableDiff]:
        if not all((folder / RESULTS_FILE).is_file() for folder in (old, new)):
            return list(self.each_file(old, new))
        if self.key:
            raise InputError("A key pairs the records of datasets, and these are output folders. Leave the key out.")
        found = diff_results(old / RESULTS_FILE, new / RESULTS_FILE, self.tolerance)
        if any(table.differences for table in found):
            found[0].notes.append("The finished tables were not compared, since they would repeat these differences.")
        else:
            found += self.finished_tables(old, new, found[0].notes)
        return found

    def finished_tables(self, old: Path, new: Path, notes: list[str]) -> Iterator[TableDiff]:
        """Where the results are the same, a house style or an editor may still have changed what is printed."""
        from fourfold.diffing._tables import diff_tables
        from fourfold.qc.read import SUFFIXES

        before, after = ([name for name in self.listed(each) if name not in _OF_THE_RUN] for each in (old, new))
        for side, alone in (("old", set(before) - set(after)), ("new", set(after) - set(before))):
            if alone:
                notes.append(f"Only the {side} folder has {first_few(sorted(alone), 5)}.")
        for name in before:
            if name in after and name.lower().endswith(SUFFIXES) and sha256(old / name) != sha256(new / name):
                tables = diff_tables(name, old / name, new / name, self.tolerance, only_numbered=True)
                yield from (replace(table, compared=0, notes=[]) for table in tables)

    def each_file(self, old: Path, new: Path) -> Iterator[TableDiff]:
        from fourfold.qc.read import SUFFIXES

        before, after = self.listed(old), self.listed(new)
        for name in dict.fromkeys([*before, *after]):
            own = TableDiff(name)
            if name not in before or name not in after:
                own.add("added-table", new=name) if name in after else own.add("removed-table", old=name)
            elif Path(name).name in _OF_THE_RUN[1:] or not name.lower().endswith((*SUFFIXES, *TYPED_SUFFIXES)):
                if sha256(old / name) != sha256(new / name):
                    own.notes.append("Its bytes differ. It is no table or dataset, so that is not counted.")
            else:
                try:
                    yield from self.files(name, old / name, new / name)
                except InputError as error:
                    own.add("unread", note=str(error))
            yield own

    def listed(self, folder: Path) -> dict[str, None]:
        """The files of a folder and its subfolders, in order."""
        paths = (path for path in sorted(folder.rglob("*")) if path.is_file() and path.parent.resolve() != self.out)
        names = (path.relative_to(folder) for path in paths)
        return {
            name.as_posix(): None
            for name in names
            if not any(is_incidental(part) or part.startswith(".") for part in name.parts)
        }
