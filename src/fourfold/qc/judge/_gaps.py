"""What one side has and the other lacks: rows, and statistics that production leaves out."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from fourfold.qc._findings import Check, Proposal, Reading, Shown
from fourfold.qc._labels import nearest
from fourfold.qc.judge._cells import CellJudge
from fourfold.qc.judge._other_arms import OtherArms
from fourfold.qc.match._mapping import PATH_MARK, endings
from fourfold.qc.match._rows import RowMatch
from fourfold.qc.match._shell import Branch, Shell
from fourfold.results import Result
from fourfold.tables import Cell

_MOST_PROPOSALS = 80
# A summary prints these unasked, so production need not print them beside the mean.
_USUAL = frozenset({"n", "sd", "median", "q1", "q3", "min", "max"})
_PAIRS = ({"lower", "upper"}, {"q1", "q3"}, {"min", "max"})


def near(text: str, others: Sequence[str]) -> str:
    return (nearest(text, others) if len(others) <= _MOST_PROPOSALS else None) or ""


def likeliest(text: str, others: Sequence[str]) -> str:
    """For a draft: the only one that is left, however unlike."""
    return others[0] if len(others) == 1 else near(text, others)


def hint(close: str) -> str:
    return f"The other side has '{close}'. If the two are the same, pair them in a map file." if close else ""


def report_gaps(
    judge: CellJudge,
    shell: Shell,
    pages: Mapping[Branch, int],
    columns: Collection[int],
    whole: Collection[Branch],
    *,
    may_omit_zeros: bool = False,
) -> list[Branch]:
    """Settles each of our results that nothing was compared with, and returns the rows that are missing.

    `pages` has the rows that production touched, and `whole` those that it prints under their own label.
    A statistic that it prints nowhere in the row, or nowhere in the column and for no other arm, is left out on
    purpose. Any other blank is a wrong value, unless it is a count of nobody where each count has a line of its own.
    """
    check, read, other_arms = judge.check, judge.read, OtherArms(judge, shell.table)
    described = {row for group in (shell.root, *shell.branches) for row in shell.statistic_rows(group)}
    held = [
        ((at, result.statistic, row in described), result.key in read)
        for row in pages
        for at, cell in enumerate(row.cells)
        for result in cell.results
        if result.text
    ]
    in_column = {place for place, is_read in held if is_read}
    left_out = {place for place, count in Counter(place for place, _ in held).items() if count > 1} - in_column
    anywhere = {place[1:] for place in in_column}
    begun = {row.parent for row in pages if row.cells}
    is_summary = not shell.table.description or shell.table.description.type == "summary"
    missing = []
    for row in shell.branches:
        due = [(at, row.cells[at]) for at in sorted(columns) if row.cells and row.cells[at].results]
        unread = [(at, cell, result) for at, cell in due for result in cell.results if result.key not in read]
        if not unread or _is_waived(check, row, shell):
            continue
        if row not in pages:
            is_optional = is_summary and row in described and row.parent in begun and row.statistics <= _USUAL
            is_zero = may_omit_zeros and row.parent in begun and all(each.value == 0 for each in row.results)
            if is_zero or (is_optional and not any((name, True) in anywhere for name in row.statistics)):
                check.unprinted += [result for *_, result in unread]
            else:
                missing.append(row)
            continue
        in_row = {result.statistic for result in row.results if result.key in read and result.text}
        for at, cell, result in unread:
            is_begun = any(each.key in read for each in cell.results)
            is_left_out = result.statistic not in in_row or (
                (at, result.statistic, row in described) in left_out and not other_arms.have(result)
            )
            is_zero = may_omit_zeros and result.statistic == "n" and result.value == 0
            if not result.text and (is_begun or not cell.text):
                check.readings.append(Reading(result, "", agrees=True))
            elif why := _why_due(judge, result, cell, is_whole=row in whole):
                _blank(check, result, row, at, pages[row], why)
            elif is_zero or (is_left_out and (is_begun or row not in whole)):
                check.unprinted.append(result)
            elif result.text:
                _blank(check, result, row, at, pages[row])
    return missing


def _why_due(judge: CellJudge, result: Result, cell: Cell, *, is_whole: bool) -> str:
    """An end of an interval is never left out on purpose, nor one of a range that the row's label promises."""
    if level := judge.other_levels.get(result.key):
        return f"Production's interval is at {100 * level:g}%."
    pairs = _PAIRS if is_whole else _PAIRS[:1]
    is_half = any(each.key in judge.read and {each.statistic, result.statistic} in pairs for each in cell.results)
    return "Production prints only the other end." if is_half and result.text else ""


def _blank(check: Check, result: Result, row: Branch, at: int, page: int, note: str = "") -> None:
    check.readings.append(Reading(result, "", agrees=False))
    check.differs("value", result, "", page or None, note)
    check.rows.setdefault(row.place, Shown("")).marks[at] = "value"


def _is_waived(check: Check, row: Branch, shell: Shell) -> bool:
    """The map may ignore one of our rows, or its group."""
    ignored = shell.mapping.ignored_rows
    for each in (row, *row.ancestors()) if ignored.entries else ():
        if reason := next(filter(None, map(ignored.get, endings(each.path))), None):
            check.waivers[f"The row '{each.label}' is ignored: {reason}"] = None
            return True
    return False


def report_rows(check: Check, missing: Sequence[Branch], extra: Sequence[RowMatch], shell: Shell) -> None:
    ours = [PATH_MARK.join(row.path[-2:]) for row in missing]
    theirs = [PATH_MARK.join([*each.groups[-1:], each.row.label]) for each in extra]
    is_few = max(len(ours), len(theirs)) <= _MOST_PROPOSALS
    for branch, name in zip(missing, ours, strict=True):
        row = shell.table.rows[branch.place]
        check.add("missing-row", group=row.group, row=row.label, note=hint(near(name, theirs)) if is_few else "")
    for each, name in zip(extra, theirs, strict=True):
        close = near(name, ours) if is_few else ""
        note = "The table has this row twice." if each.ours else hint(close)
        check.add("extra-row", group=" | ".join(each.groups), row=each.row.label, page=each.row.page, note=note)
        if not each.ours:
            check.proposals[_proposal(each, missing, shell, close)] = None


def _proposal(match: RowMatch, missing: Sequence[Branch], shell: Shell, close: str) -> Proposal:
    """For the outermost label that we lack, since its rows may follow once it is paired."""
    for depth, label in enumerate(match.groups):
        if not shell.has_label(label):
            groups = list(dict.fromkeys(row.path[depth] for row in missing if len(row.path) > depth + 1))
            return Proposal("labels", label, likeliest(label, groups))
    if shell.has_label(match.row.label):
        return Proposal("labels", PATH_MARK.join([*match.groups[-1:], match.row.label]), close)
    labels = list(dict.fromkeys(row.label for row in missing))
    return Proposal("labels", match.row.label, likeliest(match.row.label, labels))


def report_sizes(judge: CellJudge, shell: Shell, pages: Mapping[Branch, int], columns: Collection[int]) -> None:
    """Settles each big N of production's columns and rows that nothing was compared with."""
    check, other_arms = judge.check, OtherArms(judge, shell.table)
    over = {shell.big_n(at): at for at in columns if not shell.columns[at].versus}
    shown = {*map(shell.big_n, columns), *(shell.table.rows[row.place].label_result for row in pages)}
    for size in (each for each in shell.sizes.values() if each in shown and each.key not in judge.read):
        if size in over and other_arms.have(size) and not shell.mapping.lacks_big_n:
            check.readings.append(Reading(size, "", agrees=False))
            check.differs("value", size, "", None, "Production prints the N of another arm.")
            check.header.marks[over[size]] = "value"
        else:
            check.unprinted.append(size)


def note_unprinted(check: Check, shell: Shell) -> None:
    names = dict.fromkeys(result.statistic for result in check.unprinted)
    if shell.mapping.lacks_big_n:
        names.pop("big_n", None)
    if names:
        count = sum(result.statistic in names for result in check.unprinted)
        check.note(f"production does not print {count} of the statistics of {check.output} ({', '.join(names)}).")
