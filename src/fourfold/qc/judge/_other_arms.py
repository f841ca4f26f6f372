"""What production prints for one arm is due for every arm. Total and pooled columns may have less."""

from functools import cached_property

from fourfold.qc.judge._cells import CellJudge
from fourfold.results import PATH_MARK, Key, Result
from fourfold.tables import Table


class OtherArms:
    """Ask only once all of production's table has been read."""

    def __init__(self, judge: CellJudge, table: Table) -> None:
        self._read, self._table = judge.read, table
        self._arms = frozenset(table.description.arms if table.description else ())

    def have(self, unread: Result) -> bool:
        """Whether production prints the same statistic, in the same row and place, for another arm."""
        return bool(unread.text) and self._for_any_arm(unread) in self._printed

    @cached_property
    def _printed(self) -> set[Key]:
        return {self._for_any_arm(each) for each in self._table.results() if each.text and each.key in self._read}

    def _for_any_arm(self, result: Result) -> Key:
        headings = ("" if each in self._arms else each for each in result.arm.split(PATH_MARK))
        return result.key._replace(arm=PATH_MARK.join(headings))
