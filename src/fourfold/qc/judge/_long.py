"""Compares raw values, one statistic a row, such as an ARD of R's cards or the QC programmer's own results."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from fourfold.qc._findings import Check, Proposal, Shown
from fourfold.qc._labels import key, our_keys, their_keys
from fourfold.qc._numbers import count_numbers, number_of
from fourfold.qc.judge._cells import UNASKED, CellJudge
from fourfold.qc.judge._gaps import note_unprinted, report_gaps, report_rows
from fourfold.qc.judge._keyed import values_agree
from fourfold.qc.match._derived import behind, category_sizes, derived
from fourfold.qc.match._long_rows import LongRow
from fourfold.qc.match._shell import Branch, Shell
from fourfold.qc.match._terms import names_any_event, names_total, terms_in
from fourfold.results import STATISTIC, TOTAL, VARIABLE, Result, labels_of
from fourfold.tables import Cell

_CARDS = {"N": "denominator", "p": "pct", "conf.low": "lower", "conf.high": "upper", "std.error": "se"}
_Address = tuple[str, ...]


def _address(labels: Iterable[str]) -> _Address:
    """A long table may give a number's labels in any order. A term may have its class's name, so repeats count."""
    return tuple(sorted(map(key, labels)))


class _Held(NamedTuple):
    result: Result
    row: Branch | None = None
    column: int = 0


class LongJudge:
    def __init__(self, check: Check, shell: Shell) -> None:
        self.check, self.shell, self.judge = check, shell, CellJudge(check, shell.table)
        self.names: dict[str, str] = {}  # from each name or code of a level to its label's key
        self.variables: dict[str, str] = {}
        self.held: dict[_Address, dict[tuple[str, str], list[_Held]]] = defaultdict(lambda: defaultdict(list))
        self.pages: dict[Branch, int] = {}
        self.columns: set[int] = set()
        for row in shell.branches:
            for column, cell in enumerate(row.cells):
                self._hold_cell(cell, row, column)
            for column, ours in enumerate(shell.columns) if row.children else ():
                if known := category_sizes(row, column, "n").get("n"):
                    address = _address((*row.path, *ours.arm.split(" | ")))
                    self.held[address].setdefault(("derived n", ""), [_Held(known)])
        self._hold_sizes()

    def _hold_cell(self, cell: Cell, row: Branch, column: int) -> None:
        for result in cell.results:
            for address in self._addresses(result, row):
                self.held[address][result.statistic, key(result.versus)].append(_Held(result, row, column))
        for name, result in behind(cell).items() if cell.results else ():
            for address in self._addresses(result, row):
                self.held[address].setdefault((f"derived {name}", ""), [_Held(result)])

    def _hold_sizes(self) -> None:
        """An ARD counts the subjects of each arm, as a percentage of all."""
        description = self.shell.table.description
        whole = sum(
            size.value or 0 for arm, size in self.shell.sizes.items() if description and arm in description.arms
        )
        for size in self.shell.sizes.values():
            own = {"n": size, "big_n": size}
            if whole:
                percent = derived(size, "pct", 100 * (size.value or 0) / whole)
                own |= {"denominator": derived(size, "denominator", whole), "pct": percent}
            for name, result in own.items():
                self.held[next(self._addresses(size, None))].setdefault((name, ""), [_Held(result)])

    def _addresses(self, result: Result, row: Branch | None) -> Iterator[_Address]:
        """With and without a label such as `Mean (SD)`, which the statistic makes needless."""
        levels = (*result.row_path, *result.column_path)
        for level in (level for level in levels if level.value):
            names = self.variables if level.variable == VARIABLE else self.names
            names.setdefault(key(level.value), key(level.label))
        labels = labels_of(levels) or (*filter(None, result.group.split(" | ")), result.row, result.arm)
        self.names |= {each: key(label) for label in labels for each in our_keys(label)}
        yield _address(filter(None, labels))
        is_described = row and row.parent and row in self.shell.statistic_rows(row.parent)
        needless = {level.label for level in levels if level.variable == STATISTIC} or {
            result.row if is_described else ""
        }
        if needless != {""}:
            yield _address(label for label in labels if label and label not in needless)

    def compare(self, rows: Sequence[LongRow]) -> None:
        for row in rows:
            self._compare_row(row)
        check, shell = self.check, self.shell
        for at, column in enumerate(shell.columns):
            if at not in self.columns:
                check.add("missing-column", arm=column.arm, versus=column.versus)
            else:
                check.header.cells[at] = column.heading
        report_rows(check, report_gaps(self.judge, shell, self.pages, self.columns, (), may_omit_zeros=True), (), shell)
        check.unprinted += [size for size in shell.sizes.values() if size.key not in self.judge.read]
        note_unprinted(check, shell)

    def _key(self, text: str) -> str | None:
        mapping = self.shell.mapping
        keys = their_keys(mapping.columns.get(text) or mapping.labels(text))
        if found := next(filter(None, map(self.names.get, keys)), None):
            return found
        first = self.shell.branches[0] if self.shell.branches else None
        is_first = first and first.cells and not first.children and names_any_event(text)
        ours = TOTAL if names_total(text) else first.label if first and is_first else None
        if ours:
            self.check.pair(text, ours, "as the row or column of all")
        return ours and key(ours)

    def _find(self, row: LongRow) -> Mapping[tuple[str, str], list[_Held]] | None:
        """A row that names no arm is of all arms, or else of the Total column."""
        keys = [self._key(level) or "" for level in row.levels]
        variable = self.variables.get(key(row.variable)) or self._key(row.variable)
        wordings = [[*keys, variable]] if variable else []
        addresses = (_address([*each, *more]) for each in (*wordings, keys) for more in ([], [TOTAL]))
        if row.variable and not variable and len(keys) < 2 and self.variables and not self._is_of_arms(row):
            return None
        return next((self.held[address] for address in addresses if address in self.held), None)

    def _is_of_arms(self, row: LongRow) -> bool:
        """Whether it counts the subjects of an arm, where `variable` is the arm's own."""
        return row.has_level and all(self._key(level) in set(map(key, self.shell.sizes)) for level in row.levels)

    def _compare_row(self, row: LongRow) -> None:
        check, name = self.check, " / ".join(filter(None, (row.variable, *row.levels)))
        numbers, there = count_numbers(row.text), self._find(row)
        reasons = map(self.shell.mapping.ignored_rows.get, (row.variable, *row.levels))
        if reason := next(filter(None, reasons), None):
            check.waivers[f"The row '{name}' is ignored: {reason}"] = None
            check.skip("in rows that the map ignores", numbers, name, row.statistic, row.text)
        elif there is None:
            unknown = [text for text in (*row.levels, row.variable) if text and not self._key(text)]
            check.add("extra-row", group=row.variable, row=" | ".join(row.levels))
            check.proposals[Proposal("labels", (unknown or [name])[0])] = None
            check.skip("in rows that we lack", numbers, name, row.statistic, row.text)
        elif held := self._held(row, there):
            self._compare_value(row, held)
        else:
            check.skip(UNASKED, numbers, name, row.statistic, row.text)

    def _held(self, row: LongRow, there: Mapping[tuple[str, str], list[_Held]]) -> _Held | None:
        """cards calls a denominator `N`, and also the number of values behind a mean."""
        terms = terms_in(row.statistic.replace("_", " "))
        names = [_CARDS[row.statistic]] if row.statistic in _CARDS and (row.is_ard or row.statistic != "p") else []
        names += [row.statistic.lower(), *(terms.names if terms and len(terms.names) == 1 else ())]
        if row.statistic == "N" and not row.is_ard:
            names.insert(0, "big_n")
        for name in (each for own in names for each in (own, f"derived {own}")):
            found = [
                held
                for (statistic, versus), own in there.items()
                if statistic == name and (not row.versus or versus in (key(row.versus), self._key(row.versus)))
                for held in own
            ]
            if len(found) > 1 and not row.versus:  # the arm's own number, where its comparison has the same name
                found = [held for held in found if not held.result.versus]
            if len(found) == 1:
                if name != row.statistic:
                    self.check.pair(row.statistic, name.removeprefix("derived "), "by the name of the statistic")
                return found[0]
        return None

    def _compare_value(self, row: LongRow, held: _Held) -> None:
        """An unrounded value must agree within the tolerance, and a rounded one to its own places."""
        ours, text, number = held.result, row.text, number_of(row.text)
        statistic = self.shell.statistic(ours.statistic)
        is_percent = statistic is not None and statistic.kind == "percent"
        cell = held.row.cells[held.column] if held.row else None
        is_percent |= bool(
            cell and cell.measure and cell.measure.scale == "percent" and statistic and statistic.kind != "p"
        )
        if row.is_ard and number is not None and is_percent:
            number *= 100
            text = f"{number.normalize():f}"
        is_same = number is not None and values_agree(float(number), ours.value)
        kind = self.judge.value(ours, text, is_same=is_same, may_be_rounded=not row.is_ard or number is None)
        if held.row:
            self.pages[held.row] = 0
            self.columns.add(held.column)
            shown = self.check.rows.setdefault(held.row.place, Shown(held.row.label))
            short = text if kind else ours.text
            shown.cells[held.column] = f"{shown.cells.get(held.column, '')}  {short}".strip()
            shown.marks.update({held.column: kind} if kind else {})
