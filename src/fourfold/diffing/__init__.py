"""Internal: says what changed between an old and a new output folder, table file or dataset."""

from fourfold.diffing._diff import diff
from fourfold.diffing._differences import Diff, Difference
from fourfold.diffing._report import diff_summary

__all__ = ["Diff", "Difference", "diff", "diff_summary"]
