"""Compares a listing, whose records have no labels. They are paired by their contents, wherever they stand."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fourfold.qc._findings import Check, Kind, Reading, Shown
from fourfold.qc._labels import TALL, after_colon, key, tidy, without_continued
from fourfold.qc._numbers import number_of
from fourfold.qc.judge._body import column_reason
from fourfold.qc.judge._order import check_order
from fourfold.qc.match._panels import SORT_KEY, Panel
from fourfold.qc.match._records import paired_records
from fourfold.qc.match._shell import Branch, Shell
from fourfold.qc.read import PrintedRow
from fourfold.render import printable
from fourfold.results import Result
from fourfold.tables import Row

_MISSING = (".", "NA", "NaN")  # as SAS, R and pandas print an empty cell
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_NAMED_MONTH = re.compile(rf"([0-9]{{2}})[- ]?({'|'.join(_MONTHS)})[- ]?([0-9]{{4}})")


@dataclass
class _Record:
    """`groups` has the heading that it stands under at each depth. `cells` go by the place of our column."""

    groups: dict[int, str]
    cells: dict[int, str]
    page: int = 0
    place: int = -1  # of our row
    is_joined: bool = False  # from several lines or rows, which may have been cut within a word

    def join(self, rest: dict[int, str]) -> None:
        self.cells = {at: tidy(f"{text} {rest[at]}") for at, text in self.cells.items()}
        self.is_joined = True

    def signature(self, depths: Sequence[int]) -> tuple[str, ...]:
        texts = (_plain(text) for _, text in sorted(self.cells.items()))
        return (" | ".join(self.groups.get(depth, "") for depth in depths), *texts)

    @property
    def printed(self) -> str:
        return " | ".join(text for _, text in sorted(self.cells.items()))


def _iso(text: str) -> str:
    """`31OCT2014` as `2014-10-31`. Any other text stays."""
    found = _NAMED_MONTH.fullmatch(text.upper())
    return f"{found[3]}-{_MONTHS.index(found[2]) + 1:02}-{found[1]}" if found else text


def _plain(text: str) -> str:
    """The same for each way to write one value."""
    if text in _MISSING:
        return ""
    return text.rstrip("0").rstrip(".") if "." in text and number_of(text) is not None else "".join(_iso(text).split())


def compare_listing(check: Check, panels: Sequence[Panel], shell: Shell) -> None:
    for panel in panels:
        arms = arm_columns(panel, shell)
        for at, column in enumerate(panel.columns):
            if not column.ours and at not in arms and column.ignored != SORT_KEY:
                check.skip(column_reason(column), len(panel.texts(at)), column=column.name)
        if columns := [column.ours[0] for column in panel.columns if column.ours]:
            theirs, ours = _their_records(check, panel, shell), _our_records(shell, columns)
            for records in (theirs, ours):
                _fill_down(records)
            _compare_records(check, theirs, ours, panel, shell)


def arm_columns(panel: Panel, shell: Shell) -> list[int]:
    """The columns that give each record's arm or group, where a listing has them in place of headings."""
    unmatched = (at for at, column in enumerate(panel.columns) if not column.ours)
    return [at for at in unmatched if (texts := set(panel.texts(at))) and all(_heading(each, shell) for each in texts)]


def _results(row: Row) -> list[Result | None]:
    return [row.label_result, *(cell.results[0] if cell.results else None for cell in row.cells)]


def _our_records(shell: Shell, columns: list[int]) -> list[_Record]:
    records = []
    for place, row in enumerate(shell.table.rows):
        if not row.heading:
            texts = [row.label, *(cell.text for cell in row.cells)]
            cells = {at: tidy(printable(texts[at])) for at in columns}
            records.append(_Record(dict(enumerate(row.groups)), cells, place=place))
    return records


def _their_records(check: Check, panel: Panel, shell: Shell) -> list[_Record]:
    ours = [row for row in shell.table.rows if not row.heading]
    places = {at: column.ours[0] for at, column in enumerate(panel.columns) if column.ours}
    never_blank = [at for at in places.values() if at and all(row.cells[at - 1].text for row in ours)]
    labels, arms = {key(row.label) for row in ours}, arm_columns(panel, shell)
    wholes = {key(cell.text) for row in ours for cell in row.cells if cell.text}
    records: list[_Record] = []
    groups: dict[int, str] = {}
    for row in _with_lone_cells(panel, ours):
        texts = [text for text in row.cells if text not in ("", *_MISSING)]
        is_heading = len(texts) == 1 and bool(_heading(texts[0], shell))
        for text in (*row.page_titles, *(texts if is_heading else (row.cells[at] for at in arms))):
            for branch in _heading(text, shell):
                groups = groups | {len(branch.path) - 1: branch.label}
                check.rows[branch.place] = Shown(branch.label)
        if is_heading or not texts or texts == [shell.table.empty_text]:
            continue
        cells = {place: row.cells[at] for at, place in places.items()}
        if records and panel.wraps and row.page == records[-1].page and _runs_on(cells, never_blank):
            records[-1].join(cells)
        elif (
            records
            and (rest := _rest_of(records[-1], cells, labels, wholes, is_continued=row.is_continued)) is not None
        ):
            records[-1].join(rest)
        else:
            records.append(_Record(groups, cells, row.page, is_joined=row.is_joined))
    return records


def _with_lone_cells(panel: Panel, ours: list[Row]) -> Iterator[PrintedRow]:
    """What ends a page and looks like a footnote may be a record with one cell, or the rest of a tall first cell."""
    lone = {key(row.label) for row in ours if not any(cell.text for cell in row.cells)}
    tall = [key(row.label) for row in ours if panel.wraps or len(row.label) >= TALL]
    for row in panel.rows:
        yield row
        so_far = row.cells[0]
        for text in row.below:
            if key(text) in lone or (so_far and any(key(so_far + text) in label for label in tall)):
                so_far += text
                yield PrintedRow(row.page, (text, *[""] * (len(row.cells) - 1)))


def _rest_of(
    above: _Record, cells: dict[int, str], labels: set[str], wholes: set[str], *, is_continued: bool
) -> dict[int, str] | None:
    """The cells of a row that goes on with a record too tall for its page. None if the row is a record of its own.

    Such a row is labelled `S-002 (continued)`, or where that would not fit `S-002`, unless it is the label itself that
    runs on. `labels` and `wholes` are the keys of our first cells and of our others.
    """
    tall = [at for at, text in above.cells.items() if len(text) >= TALL]
    if 0 not in cells or not tall:
        return None
    if key(cells[0]) in labels and not is_continued:
        is_bare = cells[0] == above.cells[0] and all(at in tall for at, text in cells.items() if at and text)
        is_cut = all(key(side[at]) not in wholes for at in tall for side in (above.cells, cells))
        return cells | {0: ""} if is_bare and is_cut else None
    so_far = key(above.cells[0])
    if is_continued and (key(cells[0]) in ("", so_far) or not so_far):
        return cells | {0: ""}
    is_more = len(so_far) >= TALL and any(each.startswith(so_far) and each != so_far for each in labels)
    return cells if is_more else None


def _runs_on(cells: dict[int, str], never_blank: list[int]) -> bool:
    """The rest of a wrapped record leaves blank much that no record of ours does."""
    blanks = sum(not cells[at] for at in never_blank)
    return 2 * blanks >= max(len(never_blank), 1) or (not cells.get(0) and blanks > 1)


def _heading(text: str, shell: Shell) -> list[Branch]:
    label = without_continued(tidy(text))[0]
    return shell.labelled(label) or shell.labelled(after_colon(label))


def _fill_down(records: list[_Record]) -> None:
    above = None
    for record in records:
        if above and above.groups == record.groups and record.cells.get(0) == "":
            record.cells[0] = above.cells[0]
        above = record


def _compare_records(check: Check, theirs: list[_Record], ours: list[_Record], panel: Panel, shell: Shell) -> None:
    depths = sorted({depth for record in theirs for depth in record.groups})
    if theirs and any(len(record.groups) > len(depths) for record in ours):
        check.pair("Records with no headings", "Records under headings", "by their cells, whatever their arm or group")
    partners = paired_records(*([record.signature(depths) for record in side] for side in (theirs, ours)))
    above = -1
    for number, record in enumerate(theirs):
        if number in partners:
            above = ours[partners[number]].place
            _compare_record(check, record, ours[partners[number]], shell, wraps=panel.wraps or record.is_joined)
            continue
        arm = record.groups[max(record.groups)] if record.groups else ""
        check.add("extra-row", row=str(number + 1), arm=arm, production=record.printed, page=record.page)
        check.extra_rows.append(Shown(str(number + 1), record.cells, after=above))
        filled = sum(map(bool, record.cells.values()))
        check.skip("in rows that we lack", filled, str(number + 1), "", record.printed, record.page)
    for number in sorted(set(range(len(ours))) - set(partners.values())):
        first = next(filter(None, _results(shell.table.rows[ours[number].place])))
        check.add("missing-row", group=first.group, row=first.row, arm=first.arm, expected=ours[number].printed)
    check_order(check, [(ours[partners[at]].place, theirs[at].page) for at in sorted(partners)], shell)


def _compare_record(check: Check, theirs: _Record, ours: _Record, shell: Shell, *, wraps: bool) -> None:
    results, shown = _results(shell.table.rows[ours.place]), check.rows.setdefault(ours.place, Shown(""))
    for at, text in theirs.cells.items():
        if (result := results[at]) is None:
            continue
        kind = _difference(text, ours.cells[at], result, wraps=wraps)
        check.readings.append(Reading(result, text, agrees=kind != "value"))
        check.checked += bool(text)
        shown.cells[at] = text
        if kind:
            check.differs(kind, result, text, theirs.page)
            shown.marks[at] = kind


def _difference(theirs: str, ours: str, result: Result, *, wraps: bool) -> Kind | None:
    if theirs == ours or (wraps and theirs.replace(" ", "") == ours.replace(" ", "")):
        return None
    number = number_of(theirs.replace("−", "-"))
    is_same_number = result.value is not None and number is not None and number == number_of(ours)
    return "format" if is_same_number or _iso(theirs) == ours or (theirs in _MISSING and not ours) else "value"
