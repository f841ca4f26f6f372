"""Compares a listing, whose records have no labels, by aligning the two sequences as a text diff does."""

import re
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from fourfold.qc._findings import Check, Kind, Reading, Shown
from fourfold.qc._labels import TALL, after_colon, key, tidy, without_continued
from fourfold.qc._numbers import number_of
from fourfold.qc.judge._order import check_order
from fourfold.qc.match._panels import BodyRow, Panel
from fourfold.qc.match._shell import Shell
from fourfold.qc.read import Page
from fourfold.render import printable
from fourfold.results import Result
from fourfold.tables import Row

_MISSING = (".", "NA", "NaN")  # as SAS, R and pandas print an empty cell
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_NAMED_MONTH = re.compile(rf"([0-9]{{2}})[- ]?({'|'.join(_MONTHS)})[- ]?([0-9]{{4}})")
_REACH = 50  # how far ahead a changed record's counterpart is looked for


@dataclass
class _Record:
    """`cells` go by the place of our column. `place` is that of our row."""

    arm: str
    cells: dict[int, str]
    page: Page | None = None
    place: int = -1
    is_joined: bool = False  # from several lines or rows, which may have been cut within a word

    def join(self, rest: dict[int, str]) -> None:
        self.cells = {at: tidy(f"{text} {rest[at]}") for at, text in self.cells.items()}
        self.is_joined = True

    def signature(self) -> tuple[str, ...]:
        return (self.arm, *("".join(_iso(text).split()) for _, text in sorted(self.cells.items())))


def _iso(text: str) -> str:
    """`31OCT2014` as `2014-10-31`. Any other text stays."""
    found = _NAMED_MONTH.fullmatch(text.upper())
    return f"{found[3]}-{_MONTHS.index(found[2]) + 1:02}-{found[1]}" if found else text


def compare_listing(check: Check, panels: Sequence[Panel], shell: Shell) -> None:
    for panel in panels:
        columns = [column.ours for column in panel.columns if column.ours is not None]
        if not columns:
            continue
        theirs, ours = _their_records(check, panel, shell), _our_records(shell, columns)
        if theirs and not any(record.arm for record in theirs):
            for arm in dict.fromkeys(record.arm for record in ours):
                check.add("missing-row", row=arm, arm=arm, note="The listing has no heading for this arm.")
            for record in ours:
                record.arm = ""
        for records in (theirs, ours):
            _fill_down(records)
        _compare_records(check, theirs, ours, shell)


def arm_columns(panel: Panel, shell: Shell) -> list[int]:
    """The column that gives each record's arm, where a listing has one in place of headings."""
    for at, column in enumerate(panel.columns):
        texts = {row.cells[at].text for row in panel.rows if row.cells and row.cells[at].text.strip()}
        if column.ours is None and texts and all(map(shell.has_label, texts)):
            return [at]
    return []


def _results(row: Row) -> list[Result | None]:
    return [row.label_result, *(cell.results[0] if cell.results else None for cell in row.cells)]


def _our_records(shell: Shell, columns: list[int]) -> list[_Record]:
    records = []
    for place, row in enumerate(shell.table.rows):
        if row.group:
            texts = [row.label, *(cell.text for cell in row.cells)]
            records.append(_Record(row.group, {at: tidy(printable(texts[at])) for at in columns}, place=place))
    return records


def _their_records(check: Check, panel: Panel, shell: Shell) -> list[_Record]:
    ours = [row for row in shell.table.rows if row.group]
    places = {at: column.ours for at, column in enumerate(panel.columns) if column.ours is not None}
    never_blank = [at for at in places.values() if at and all(row.cells[at - 1].text for row in ours)]
    lone = {key(row.label) for row in ours if not any(cell.text for cell in row.cells)}
    labels = {key(row.label) for row in ours}
    wholes = {key(cell.text) for row in ours for cell in row.cells if cell.text}
    arm_column = arm_columns(panel, shell)
    records: list[_Record] = []
    arm = ""
    for row in panel.rows:
        text = row.text.text if row.text else _lone_arm(row, shell)
        heading = "".join(row.cells[at].text for at in arm_column) if text is None else text
        if (place := _arm_heading(heading, shell)) is not None:
            arm = shell.table.rows[place].label
            check.rows[place] = Shown(arm)
        if text is None:
            cells = {place: tidy(row.cells[at].text) for at, place in places.items()}
        elif place is None and (row.inside or _is_record(heading, records[-1:], lone, labels)):
            cells = {place: "" if place else tidy(heading) for place in places.values()}
        else:
            continue
        if records and row.page.wraps and row.page is records[-1].page and _runs_on(cells, never_blank):
            records[-1].join(cells)
        elif records and (rest := _rest_of(records[-1], cells, labels, wholes)) is not None:
            records[-1].join(rest)
        else:
            records.append(_Record(arm, cells, row.page))
    return records


def _is_record(text: str, above: list[_Record], lone: set[str], labels: set[str]) -> bool:
    """Whether a text that looks like a footnote is a record with one cell, or the rest of a tall first cell."""
    starts = [key(record.cells[0] + text) for record in above if len(record.cells.get(0, "")) >= TALL]
    return key(text) in lone or any(label.startswith(start) for start in starts for label in labels)


def _rest_of(above: _Record, cells: dict[int, str], labels: set[str], wholes: set[str]) -> dict[int, str] | None:
    """The cells of a row that goes on with a record too tall for its page. None if the row is a record of its own.

    Such a row is labelled `S-002 (continued)`, or where that would not fit `S-002`, unless it is the label itself that
    runs on. `labels` and `wholes` are the keys of our first cells and of our others.
    """
    tall = [at for at, text in above.cells.items() if len(text) >= TALL]
    if 0 not in cells or not tall:
        return None
    if key(cells[0]) in labels:
        is_bare = cells[0] == above.cells[0] and all(at in tall for at, text in cells.items() if at and text)
        is_cut = all(key(side[at]) not in wholes for at in tall for side in (above.cells, cells))
        return cells | {0: ""} if is_bare and is_cut else None
    label, is_continued = without_continued(cells[0])
    so_far = key(above.cells[0])
    if is_continued and (key(label) in ("", so_far) or not so_far):
        return cells | {0: ""}
    is_more = len(so_far) >= TALL and any(each.startswith(so_far) and each != so_far for each in labels)
    return cells if is_more else None


def _lone_arm(row: BodyRow, shell: Shell) -> str | None:
    """The text of a row that only names an arm, though not in its first cell or beside R's `NA`."""
    texts = [cell.text for cell in row.cells if cell.text.strip() not in ("", *_MISSING)]
    return texts[0] if len(texts) == 1 and _arm_heading(texts[0], shell) is not None else None


def _runs_on(cells: dict[int, str], never_blank: list[int]) -> bool:
    """The rest of a wrapped record leaves blank much that no record of ours does."""
    blanks = sum(not cells[at] for at in never_blank)
    return 2 * blanks >= max(len(never_blank), 1) or (not cells.get(0) and blanks > 1)


def _arm_heading(text: str, shell: Shell) -> int | None:
    label = without_continued(tidy(text))[0]
    places = (shell.find("", each) for each in (tidy(text), label, after_colon(label)))
    return next((place for place in places if place is not None), None)


def _fill_down(records: list[_Record]) -> None:
    above = None
    for record in records:
        if above and above.arm == record.arm and record.cells.get(0) == "":
            record.cells[0] = above.cells[0]
        above = record


def _compare_records(check: Check, theirs: list[_Record], ours: list[_Record], shell: Shell) -> None:
    partners = _partners([record.signature() for record in theirs], [record.signature() for record in ours])
    above = -1
    for number, record in enumerate(theirs):
        page = record.page.number if record.page else None
        if number in partners:
            above = ours[partners[number]].place
            _compare_record(check, record, ours[partners[number]], shell)
        else:
            check.add("extra-row", row=str(number + 1), arm=record.arm, production=_printed(record), page=page)
            check.extra_rows.append(Shown("", record.cells, after=above))
    for number in sorted(set(range(len(ours))) - set(partners.values())):
        row = shell.table.rows[ours[number].place]
        first = next(filter(None, _results(row)))
        check.add("missing-row", group=first.group, row=first.row, arm=first.arm, expected=_printed(ours[number]))
    pages = {number: record.page.number for number, record in enumerate(theirs) if record.page}
    check_order(check, [(ours[partners[at]].place, pages[at]) for at in sorted(partners)], shell.table.rows)


def _printed(record: _Record) -> str:
    return " | ".join(text for _, text in sorted(record.cells.items()))


def _partners(theirs: list[tuple[str, ...]], ours: list[tuple[str, ...]]) -> dict[int, int]:
    """Equal records pair first, wherever they stand. Of the rest, those pair that fill the same gap and are alike."""
    if theirs == ours:
        return {number: number for number in range(len(ours))}
    steps = SequenceMatcher(None, theirs, ours, autojunk=False).get_opcodes()
    partners = {a + step: b + step for tag, a, end, b, _ in steps if tag == "equal" for step in range(end - a)}
    free: dict[tuple[str, ...], deque[int]] = defaultdict(deque)
    for number in sorted(set(range(len(ours))) - set(partners.values())):
        free[ours[number]].append(number)
    for number, signature in enumerate(theirs):
        if number not in partners and free[signature]:
            partners[number] = free[signature].popleft()
    taken = set(partners.values())
    for tag, a, a_end, b, b_end in steps:
        if tag == "replace":
            gap = [(at, theirs[at]) for at in range(a, a_end) if at not in partners]
            partners.update(_alike(gap, [(at, ours[at]) for at in range(b, b_end) if at not in taken]))
    return partners


def _alike(
    theirs: list[tuple[int, tuple[str, ...]]], ours: list[tuple[int, tuple[str, ...]]]
) -> Iterator[tuple[int, int]]:
    """Records of one arm that share at least half of their cells, kept in order."""
    start = 0
    for number, record in theirs:
        shared = [
            sum(a == b for a, b in zip(record[1:], other[1:], strict=False)) if other[0] == record[0] else -1
            for _, other in ours[start : start + _REACH]
        ]
        if shared and 2 * max(shared) >= len(record) - 1:
            start += shared.index(max(shared)) + 1
            yield number, ours[start - 1][0]


def _compare_record(check: Check, theirs: _Record, ours: _Record, shell: Shell) -> None:
    assert theirs.page
    results, shown = _results(shell.table.rows[ours.place]), check.rows.setdefault(ours.place, Shown(""))
    for at, text in theirs.cells.items():
        if (result := results[at]) is None:
            continue
        kind = _difference(text, ours.cells[at], result, wraps=theirs.page.wraps or theirs.is_joined)
        check.readings.append(Reading(result, text, agrees=kind != "value"))
        shown.cells[at] = text
        if kind:
            check.differs(kind, result, text, theirs.page.number)
            shown.marks[at] = kind


def _difference(theirs: str, ours: str, result: Result, *, wraps: bool) -> Kind | None:
    if theirs == ours or (wraps and theirs.replace(" ", "") == ours.replace(" ", "")):
        return None
    number = number_of(theirs.replace("−", "-"))
    is_same_number = result.value is not None and number is not None and number == number_of(ours)
    return "format" if is_same_number or _iso(theirs) == ours or (theirs in _MISSING and not ours) else "value"
