"""Compares one finished table with one of our outputs."""

from collections.abc import Sequence

from fourfold.qc._findings import Check, Shown
from fourfold.qc._labels import nearest
from fourfold.qc.judge._cells import compare_cell, compare_statistic
from fourfold.qc.judge._listing import arm_columns, compare_listing
from fourfold.qc.judge._order import check_order
from fourfold.qc.judge._titles import check_titles
from fourfold.qc.match._blocks import Placed, blocks_of
from fourfold.qc.match._columns import unknown_spanners
from fourfold.qc.match._mapping import PATH_MARK, column_name
from fourfold.qc.match._panels import Panel, panels_of
from fourfold.qc.match._rows import TheirRow, label_columns, matched_rows
from fourfold.qc.match._shell import Shell
from fourfold.qc.read import Unreadable
from fourfold.qc.read._sections import is_row

_MOST_PROPOSALS = 80


def compare_table(check: Check, lines: Sequence[Placed], shell: Shell) -> None:
    try:
        blocks = blocks_of(lines, shell)
    except Unreadable as reason:
        is_empty_listing = shell.is_listing and not shell.table.rows  # which may be a line of text alone
        if not is_empty_listing or any(is_row(line) for _, line in lines):
            check.add("unread", page=lines[0][0].number, note=str(reason))
        return
    check_titles(check, blocks, shell)
    panels = panels_of(blocks, shell)
    labels = [(arm_columns if shell.is_listing else label_columns)(panel, shell) for panel in panels]
    _compare_columns(check, panels, labels, shell)
    if shell.is_listing:
        compare_listing(check, panels, shell)
        return
    for panel in panels:
        _compare_big_n(check, panel, shell)
    _compare_rows(
        check, [(each, matched_rows(each, at, shell)) for each, at in zip(panels, labels, strict=True)], shell
    )


def _compare_columns(check: Check, panels: list[Panel], labels: list[list[int]], shell: Shell) -> None:
    theirs = [column for panel in panels for column in panel.columns]
    check.header.cells.update({column.ours: column.name for column in theirs if column.ours is not None})
    if ignored := dict.fromkeys(column.name for column in theirs if column.ignored):
        check.note(f"set aside as sort keys, or as the map file asks: {', '.join(ignored)}.")
    if spanners := [text for panel in panels for text in unknown_spanners(panel.columns, shell)]:
        check.note(f"set aside as spanning headers that we lack: {', '.join(dict.fromkeys(spanners))}.")
    missing = {at: ours for at, ours in enumerate(shell.columns) if at not in check.header.cells}
    extra = [
        (column, panel.headers[0][0].number)
        for panel, skipped in zip(panels, labels, strict=True)
        for at, column in enumerate(panel.columns)
        if column.ours is None and not column.ignored and at not in skipped and _has_content(panel, at)
    ]
    for at, ours in missing.items():
        statistic = ours.heading if shell.is_listing else "p_value" * (ours.heading != ours.arm)
        note = _proposal(column_name(ours), [column.name for column, _ in extra])
        check.add("missing-column", arm=ours.arm, versus=ours.versus, statistic=statistic, note=note)
        check.header.marks[at] = "missing-column"
    for column, page in extra:
        note = _proposal(column.name, [column_name(ours) for ours in missing.values()])
        check.add(
            "extra-column", arm=column.name, page=page, note="Two columns have this header." * column.repeats or note
        )


def _has_content(panel: Panel, at: int) -> bool:
    """A spacer has none."""
    column, texts = panel.columns[at], (row.cells[at].text.strip() for row in panel.rows if row.cells)
    return bool(column.path) or column.big_n is not None or any(texts)


def _proposal(text: str, others: list[str]) -> str:
    close = nearest(text, others) if len(others) <= _MOST_PROPOSALS else None
    return f"The other side has '{close}'. If the two are the same, pair them in a map file." if close else ""


def _compare_big_n(check: Check, panel: Panel, shell: Shell) -> None:
    """On every page that shows it."""
    for at, column in enumerate(panel.columns):
        if column.ours is None:
            continue
        ours = shell.columns[column.ours]
        shown = [(page.number, size) for page, columns in panel.headers if (size := columns[at].big_n) is not None]
        if ours.big_n and not shown and not shell.mapping.lacks_big_n:
            note = "The header shows no big N. If none is due, write `big_n: absent` in a map file."
            check.differs("value", ours.big_n, "", panel.headers[0][0].number, note)
            check.header.marks[column.ours] = "value"
        # A comparison's column may show its arm's N too.
        big_n = next((each.big_n for each in shell.columns if each.arm == ours.arm and each.big_n), None)
        for page, size in shown if big_n else ():
            assert big_n
            kind = compare_statistic(check, big_n, size.replace(",", ""), page)
            if column.ours not in check.header.marks:
                check.header.cells[column.ours] = f"{column.name}\n(N={size})"
                check.header.marks.update({column.ours: kind} if kind else {})


def _compare_rows(check: Check, panels: list[tuple[Panel, list[TheirRow]]], shell: Shell) -> None:
    ours = shell.table.rows
    extra: list[TheirRow] = []
    for panel, rows in panels:
        order: dict[int, TheirRow] = {}
        for row in rows:
            is_again = row.ours in order and bool(row.cells) and not row.repeats
            if row.ours is None or is_again:
                if row.inside and not (row.repeats and not row.cells):
                    extra.append(row)
                    check.extra_rows.append(_shown(row, panel, after=next(reversed(order), -1)))
            elif row.cells:
                order.setdefault(row.ours, row)
                _compare_row(check, row, panel, shell)
            elif row.inside or not ours[row.ours].cells:
                check.rows.setdefault(row.ours, Shown(row.label))
        check_order(check, [(at, row.page.number) for at, row in order.items()], ours)
    _report_unmatched(check, extra, shell)
    _report_gaps(check, panels, shell)


def _shown(row: TheirRow, panel: Panel, after: int) -> Shown:
    cells = {
        column.ours: text for column, text in zip(panel.columns, row.cells, strict=False) if column.ours is not None
    }
    return Shown(row.label, cells, after=after)


def _compare_row(check: Check, row: TheirRow, panel: Panel, shell: Shell) -> None:
    assert row.ours is not None
    ours, shown = shell.table.rows[row.ours], check.rows.setdefault(row.ours, Shown(row.label))
    for at, text in _shown(row, panel, row.ours).cells.items():
        if text or not row.repeats:
            results = ours.cells[at].results if ours.cells else ()
            kind = compare_cell(check, text, ours, shell.columns[at], results, row.page.number)
            if at not in shown.marks:
                shown.cells[at] = text
                shown.marks.update({at: kind} if kind else {})


def _name(group: str, label: str) -> str:
    return f"{group}{PATH_MARK}{label}" if group else label


def _report_unmatched(check: Check, extra: list[TheirRow], shell: Shell) -> None:
    missing = [row for at, row in enumerate(shell.table.rows) if row.cells and at not in check.rows]
    ours, theirs = [_name(row.group, row.label) for row in missing], [_name(row.group, row.label) for row in extra]
    if max(len(ours), len(theirs)) > _MOST_PROPOSALS:
        ours, theirs = [], []
    for row in missing:
        check.add("missing-row", group=row.group, row=row.label, note=_proposal(_name(row.group, row.label), theirs))
    for each in extra:
        is_repeated = each.ours is not None
        note = "The table has this row twice." if is_repeated else _proposal(_name(each.group, each.label), ours)
        check.add("extra-row", group=each.group, row=each.label, page=each.page.number, note=note)


def _report_gaps(check: Check, panels: list[tuple[Panel, list[TheirRow]]], shell: Shell) -> None:
    """The cells of a row that is blank, or that only some of the panels show."""
    pages = {row.ours: row.page.number for _, rows in panels for row in reversed(rows)}
    present = sorted({column.ours for panel, _ in panels for column in panel.columns if column.ours is not None})
    for place, shown in check.rows.items():
        ours = shell.table.rows[place]
        for at in present if ours.cells else ():
            if at not in shown.cells and (
                kind := compare_cell(check, "", ours, shell.columns[at], ours.cells[at].results, pages[place])
            ):
                shown.marks[at] = kind
