"""Compares one finished table with one of our outputs: its titles, its columns and their big Ns, and its rows."""

from collections.abc import Collection, Sequence

from fourfold.qc._findings import Check, Proposal
from fourfold.qc._labels import key
from fourfold.qc._numbers import count_numbers
from fourfold.qc.judge._body import BodyJudge, column_reason
from fourfold.qc.judge._cells import SURPLUS, CellJudge
from fourfold.qc.judge._footnotes import compare_footnotes
from fourfold.qc.judge._gaps import hint, likeliest, near, note_unprinted, report_gaps, report_rows, report_sizes
from fourfold.qc.judge._headings import check_headings
from fourfold.qc.judge._listing import arm_columns, compare_listing
from fourfold.qc.judge._titles import check_titles
from fourfold.qc.match._columns import ColumnMatcher, Size, TheirColumn
from fourfold.qc.match._entries import rows_of
from fourfold.qc.match._mapping import PATH_MARK, column_name, endings, headings_of
from fourfold.qc.match._panels import SORT_KEY, Panel, panels_of
from fourfold.qc.match._rows import matched_rows
from fourfold.qc.match._shell import Shell
from fourfold.qc.match._turned import turned
from fourfold.qc.read import PrintedTable
from fourfold.results import Result


def matched_panels(printed: PrintedTable, matcher: ColumnMatcher, sort_keys: Collection[str] = ()) -> list[Panel]:
    shell = matcher.shell
    others = [None if shell.is_listing else turned(panel, shell) for panel in printed.panels]
    kept = [panel for panel, other in zip(printed.panels, others, strict=True) if not other]
    panels = panels_of(list(filter(None, others)), matcher)
    for panel in panels:
        panel.is_turned = True
    return [*panels_of(kept, matcher, sort_keys), *panels]


def compare_table(check: Check, printed: PrintedTable, panels: list[Panel], matcher: ColumnMatcher) -> None:
    shell = matcher.shell
    if not any(column.path or column.ours for panel in panels for column in panel.columns):
        if shell.table.rows or any(panel.rows for panel in panels):  # an empty table may be a line of text alone
            check.add("unread", page=printed.pages[0], note="No column headers were found.")
            skip_table(check, printed, "in tables that could not be read")
        return
    check_titles(check, printed, shell)
    compare_footnotes(check, printed, shell.table)
    present = _compare_columns(check, panels, matcher)
    if shell.is_listing:
        compare_listing(check, panels, shell)
        check_headings(check, printed, shell)
        return
    judge = CellJudge(check, shell.table)
    body = BodyJudge(judge, shell)
    for panel in panels:
        if panel.is_turned:
            check.pair("Arms in rows", "Arms in columns", "by turning production's table")
        _compare_big_n(judge, panel, shell)
        stub = " ".join(panel.columns[at].name for at in panel.labels[-1:])
        body.compare(panel, matched_rows(rows_of(panel, shell), shell, stub))
    check_headings(check, printed, shell)
    missing = report_gaps(
        judge, shell, body.pages, present, body.whole, may_omit_zeros=any(each.is_turned for each in panels)
    )
    report_rows(check, missing, [each for each in body.extra if each.row.label != shell.table.empty_text], shell)
    report_sizes(judge, shell, body.pages, present)
    note_unprinted(check, shell)


def skip_table(check: Check, printed: PrintedTable, reason: str) -> None:
    """Counts all the numbers of a table as unchecked."""
    cells = (text for panel in printed.panels for row in panel.rows for text in row.cells[panel.label_count :])
    check.skip(reason, sum(map(count_numbers, cells)), text=printed.name, page=printed.pages[0])


def _compare_columns(check: Check, panels: list[Panel], matcher: ColumnMatcher) -> set[int]:
    """Returns the places of our columns that production has."""
    shell = matcher.shell
    theirs = [column for panel in panels for column in panel.columns]
    for column in theirs:
        _record_column(check, column, shell)
    if keys := dict.fromkeys(column.name for column in theirs if column.ignored == SORT_KEY):
        check.note(f"set aside as sort keys: {', '.join(keys)}.")
    if spanners := [text for panel in panels for text in matcher.unknown_spanners(panel.columns)]:
        check.note(f"set aside as spanning headers that we lack: {', '.join(dict.fromkeys(spanners))}.")
    present = {at for column in theirs for at in column.ours}
    missing = {at: column_name(ours) for at, ours in enumerate(shell.columns) if at not in present}
    missing = {at: name for at, name in missing.items() if not _is_ignored(check, at, shell)}
    extra = [(each, panel.headers[0][0]) for panel in panels for each in _extra_columns(panel, shell)]
    for at, name in missing.items():
        ours = shell.columns[at]
        is_arms = not shell.is_listing and ours.arm.endswith(ours.heading)
        statistic = ours.heading if shell.is_listing else "" if is_arms else " ".join(shell.column_statistics[at])
        named = f"Our column is '{name}'. " if statistic and not shell.is_listing else ""
        note = named + hint(near(name, [column.name for column, _ in extra]))
        check.add("missing-column", arm=ours.arm, versus=ours.versus, statistic=statistic, note=note.strip())
        check.header.marks[at] = "missing-column"
    for column, page in extra:
        close = near(column.name, list(missing.values()))
        note = "Two columns have this header." if column.repeats else hint(close)
        check.add("extra-column", arm=column.name, page=page, note=note)
        if column.name and not column.repeats:
            check.proposals[_proposal(column, close, list(missing), shell)] = None
    return present


def _proposal(column: TheirColumn, close: str, missing: list[int], shell: Shell) -> Proposal:
    """For the one heading that we lack, since that may pair several columns. Or else for the whole header."""
    unknown = [text for text in column.path if key(shell.mapping.columns(text)) not in shell.headings]
    if len(unknown) == 1:
        headings = dict.fromkeys(text for at in missing for text in headings_of(shell.columns[at]))
        return Proposal("columns", unknown[0], likeliest(unknown[0], list(headings)))
    return Proposal("columns", PATH_MARK.join(column.path), close)


def _record_column(check: Check, column: TheirColumn, shell: Shell) -> None:
    for at in column.ours:
        check.header.cells.setdefault(at, column.name)
    if column.ignored is not None and column.ignored != SORT_KEY:
        check.note(f"set aside as the map file asks: {column.name}.")
        check.waivers[f"The column '{column.name}' is ignored: {column.ignored or 'the map gives no reason.'}"] = None
    if column.ours and (column.inferred or column.terms):
        ours = " and ".join(column_name(shell.columns[at]) for at in column.ours)
        held = f": {', '.join(column.terms.names)}" if column.terms else ""
        check.pair(column.name, ours + held, column.inferred or "by the statistics that the header names")


def _is_ignored(check: Check, at: int, shell: Shell) -> bool:
    """The map may ignore one of our columns, too."""
    name = column_name(shell.columns[at])
    for text in (name, *endings(headings_of(shell.columns[at]))):
        if (reason := shell.mapping.ignored_columns.get(text)) is not None:
            check.waivers[f"The column '{name}' is ignored: {reason or 'the map gives no reason.'}"] = None
            return True
    return False


def _extra_columns(panel: Panel, shell: Shell) -> list[TheirColumn]:
    """An empty column with no heading only separates two others."""
    skipped = {*(arm_columns(panel, shell) if shell.is_listing else panel.labels), panel.size}
    unmatched = [(at, each) for at, each in enumerate(panel.columns) if not each.ours and each.ignored is None]
    return [each for at, each in unmatched if at not in skipped and (each.path or each.sizes or panel.texts(at))]


def _compare_big_n(judge: CellJudge, panel: Panel, shell: Shell) -> None:
    """On every page that shows it. One that stands over several columns counts once."""
    check, seen = judge.check, set[object]()
    for page, columns in panel.headers:
        for at, column in enumerate(columns):
            for size in column.sizes:
                ours = _size_of(size, at, columns, shell)
                identity = (ours or size.heading or "".join(column.path[:1]), size.text)
                is_new, kind = identity not in seen, None
                seen.add(identity)
                if ours and is_new:
                    kind = judge.statistic(ours, size.text.replace(",", ""), page)
                elif is_new:
                    reason = SURPLUS if column.ours or at in panel.labels else column_reason(column)
                    check.skip(reason, count_numbers(size.text), "", column.name, f"N={size.text}", page)
                if ours and column.ours[0] not in check.header.marks:
                    check.header.cells[column.ours[0]] = f"{column.name}\n(N={size.text})"
                    check.header.marks.update({column.ours[0]: kind} if kind else {})


def _size_of(size: Size, at: int, columns: Sequence[TheirColumn], shell: Shell) -> Result | None:
    """Our big N for one that production prints. A spanner's is not that of each column under it."""
    column = columns[at]
    if not column.ours:
        return None
    own = shell.big_n(column.ours[0])
    under = {shell.big_n(each.ours[0]) for each in columns if each.ours and size in each.sizes}
    is_spanners = bool(size.heading) and size.heading in column.path[:-1] and len(under) > 1
    if size is column.sizes[-1] and not is_spanners:
        return own
    name = key(shell.mapping.columns(size.heading))
    return next((result for arm, result in shell.sizes.items() if key(arm) == name), None)
