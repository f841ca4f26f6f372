"""Compares one production file with each output that it holds."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import groupby

from fourfold._errors import InputError
from fourfold._folder import sha256
from fourfold.qc._findings import Check, Proposal
from fourfold.qc._labels import caption
from fourfold.qc._production import Delivered
from fourfold.qc.judge._delivery import StatedSize, sizes_stated
from fourfold.qc.judge._keyed import compare_descriptions, compare_results
from fourfold.qc.judge._long import LongJudge
from fourfold.qc.judge._tables import compare_table, matched_panels, skip_table
from fourfold.qc.match._columns import ColumnMatcher
from fourfold.qc.match._long_rows import LongRow, long_rows
from fourfold.qc.match._mapping import MapFile
from fourfold.qc.match._outputs import OurOutputs
from fourfold.qc.match._shell import Shell
from fourfold.qc.read import TEXT_SUFFIXES, Unreadable, content_of, read_pages, table_of
from fourfold.qc.read._sections import Section, is_row, pieces, sections
from fourfold.results import COLUMNS, Results, read_results
from fourfold.tables import Document, Table, grid_of

_TITLE_LINES = 6
_UNPAIRED = "in tables that no output was paired with"


@dataclass
class Inspection:
    """Gathers the checks, notes and checksums of the files that it is given.

    `sizes` has the big Ns of production's tables that no output was compared with.
    """

    ours: Results
    document: Document
    mapping: MapFile
    checks: list[Check] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    checksums: dict[str, str] = field(default_factory=dict)
    sizes: list[StatedSize] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.tables = self.document.tables
        self.outputs = OurOutputs(self.tables)
        self.our_rows = self.ours.by_output()

    def compare_file(self, file: Delivered) -> None:
        try:
            content = content_of(file.path)
            self.checksums[file.name] = sha256(content)
            if _is_results(content):
                self._compare_results(file)
            else:
                self._compare_tables(file, content)
        except Unreadable as reason:
            self._unread(file, str(reason))

    def _unread(self, file: Delivered, reason: str) -> None:
        self.checks.append(check := Check(file.name, self._table_of(Section(None), file)))
        check.add("unread", note=reason)

    def _compare_results(self, file: Delivered) -> None:
        try:
            results = read_results(file.path)
        except InputError as error:
            raise Unreadable(str(error).replace(str(file.path), file.name)) from None
        theirs = results.by_output()
        descriptions = {output.name: output for output in results.run.outputs} if results.run else {}
        for table in (grid_of(own[0]) for own in self.document.by_name().values()):
            rows = theirs.pop(table.name, None)
            if rows is None and file.in_folder:
                continue  # another file of the folder may hold it
            self.checks.append(check := Check(file.name, table))
            compare_results(check, rows or [], self.our_rows[table.name], table)
            if table.description and table.name in descriptions:
                compare_descriptions(check, descriptions[table.name], table.description)
        for name, rows in theirs.items():
            self.checks.append(check := Check(file.name))
            for row in rows:
                check.add("extra-row", output=name, group=row.group, row=row.row, note="We have no such output.")
            check.skip(_UNPAIRED, len(rows), text=name)

    def _compare_tables(self, file: Delivered, content: bytes) -> None:
        pages = read_pages(file.path, content)
        self.notes += [f"{file.name}: {note}" for page in pages for note in page.notes]
        if (rows := long_rows(pages)) is not None:
            self._compare_long(file, rows)
            return
        found = sections(pages, self.outputs.captions)
        checks_before = len(self.checks)
        paired: dict[str, list[Section]] = defaultdict(list)
        previous = None
        for section in self._tables_among(found, file):
            table = self._table_of(section, file)
            if table is None:
                self._unpaired(section, file)
            elif table is previous and self._follows(section, paired[table.name][-1]):
                paired[table.name][-1].lines += section.lines
            else:
                paired[table.name].append(section)
            previous = table
        for name, own in paired.items():
            self._compare_table(file, self.outputs.by_name[name], own)
        if len(self.checks) == checks_before and not any(section.caption for section in found):
            if not (found and file.in_folder and file.path.suffix.lower() in TEXT_SUFFIXES):
                raise Unreadable("The file holds no table.")
            self.notes.append(f"Set aside as text that holds no table: {file.name}.")

    def _follows(self, section: Section, above: Section) -> bool:
        is_next = section.lines[0][0].number - above.lines[-1][0].number <= 1 and section.sheet == above.sheet
        return is_next and bool(section.caption or self.outputs.titled(section) == self.outputs.titled(above))

    def _compare_table(self, file: Delivered, table: Table, found: list[Section]) -> None:
        matcher = ColumnMatcher(Shell(table, self.mapping.for_output(table.name)))
        found = self._own_sections(file, found, matcher) if len(found) > 1 else found
        if not found[0].lines[0][0].wraps:  # else it is a report that prints the table again, many pages on
            found = [Section(found[0].caption, found[0].sheet, [line for each in found for line in each.lines])]
        for section in found:
            self._compare_printing(file, section, matcher)

    def _compare_printing(self, file: Delivered, whole: Section, matcher: ColumnMatcher) -> None:
        table = matcher.shell.table
        self.checks.append(check := Check(file.name, table))
        try:
            printed = table_of(whole, self.outputs.captions)
        except Unreadable as reason:
            check.add("unread", page=whole.lines[0][0].number, note=str(reason))
            return
        compare_table(check, printed, matched_panels(printed, matcher, whole.lines[0][0].sort_keys), matcher)

    def _own_sections(self, file: Delivered, found: list[Section], matcher: ColumnMatcher) -> list[Section]:
        """A report may print a table's number again over other things, and a file may hold more than its name says."""
        name = matcher.shell.table.name

        def is_own(section: Section) -> bool:
            if not section.caption:
                return name in self.outputs.titled(section)
            with suppress(Unreadable):
                panels = matched_panels(table_of(section, self.outputs.captions), matcher)
                return any(2 * sum(bool(each.ours) for each in p.columns) >= len(p.columns) for p in panels)
            return False

        own = list(filter(is_own, found)) or found
        for section in (section for section in found if not any(section is each for each in own)):
            if section.caption and not section.has_statistics:
                continue  # an entry of the contents, or a mention in the text
            if section.caption:
                page = section.lines[0][0].number
                self._note(
                    f"{file.name}: page {page} names {section.title} again over other columns, and was set aside."
                )
                self._skip(section, file, _UNPAIRED)
            else:
                self._unpaired(section, file)
        return own

    def _compare_long(self, file: Delivered, rows: list[LongRow]) -> None:
        by_output: dict[str, list[LongRow]] = defaultdict(list)
        for row in rows:
            by_output[row.output].append(row)
        for name, own in by_output.items():
            table = self._table_of(Section(None, name), file)
            table = table or (self.tables[0] if len(self.tables) == 1 and not name else None)
            self.checks.append(check := Check(file.name, table))
            if table and table.kind == "Table":
                LongJudge(check, Shell(table, self.mapping.for_output(table.name))).compare(own)
            else:
                check.add(
                    "unread", production=name, note="No table has this name. Pair it under `files` in a map file."
                )
                check.proposals[Proposal("files", name or file.name)] = None
                check.skip(_UNPAIRED, len(own), text=name)
        if not rows:
            raise Unreadable("The file holds no results.")

    def _tables_among(self, found: list[Section], file: Delivered) -> list[Section]:
        """Without the figures, and without a cover or contents that has no numbers."""
        tables = []
        aside: list[int] = []
        is_report = file.path.suffix.lower() == ".pdf" and any(section.caption for section in found)
        for section in found:
            if section.caption and section.caption.kind == "Figure":
                self._note(f"{file.name}: {section.title} is a picture, and was not compared.")
                if section.has_statistics:
                    self._skip(section, file, "in figures")
            elif section.caption and self.mapping.ignores(section.caption.number):
                self._note(f"{file.name}: {section.title} was set aside, as the map file asks.")
                self._skip(section, file, "in tables that the map ignores")
            elif any(line.texts == list(COLUMNS[1:]) for _, line in section.lines[:_TITLE_LINES]):
                self._note(f"{file.name}: the unrounded values on the sheet {section.sheet} were not compared.")
            elif is_report and not section.caption:
                aside += [page.number for page, _ in section.lines]
                if section.has_statistics and not _is_contents(section):
                    self._skip(section, file, "on pages with no table's number")
            elif section.caption or section.has_statistics or self._is_named(section, file, found):
                tables.append(section)
        if aside:
            self._note(f"{file.name}: set aside as pages with no table's number: {_page_ranges(aside)}.")
        return tables

    def _is_named(self, section: Section, file: Delivered, found: list[Section]) -> bool:
        """A listing or an empty table may have neither a number nor a statistic."""
        may_be_table = len(found) == 1 or any(is_row(line) for _, line in section.lines)
        return may_be_table and not any(each.caption for each in found) and bool(self._table_of(section, file))

    def _note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def _skip(self, section: Section, file: Delivered, reason: str) -> Check:
        """Counts the numbers of a table that is compared with nothing. One check holds all such tables of a file."""
        own = (check for check in reversed(self.checks[-50:]) if check.file == file.name and not check.table)
        if (check := next(own, None)) is None:
            self.checks.append(check := Check(file.name))
        with suppress(Unreadable):
            printed = table_of(section, self.outputs.captions)
            skip_table(check, printed, reason)
            self.sizes += sizes_stated(printed, self.tables)
        return check

    def _table_of(self, section: Section, file: Delivered) -> Table | None:
        number = section.caption.number if section.caption else ""
        name = self.mapping.output_of(number, section.sheet, file.name, file.path.name)
        titled = self.outputs.titled(section) if name and not (number or section.sheet) else set()
        name = titled.pop() if len(titled) == 1 else name  # the file may hold other tables, too
        return self.outputs.by_name[name] if name else self.outputs.paired(section, file.path)

    def _unpaired(self, section: Section, file: Delivered) -> None:
        check = self._skip(section, file, _UNPAIRED)
        theirs = section.caption.number if section.caption else section.sheet or file.name
        check.proposals[Proposal("files", theirs)] = None
        known_by = "this number" if section.caption else "this file's name, and the table has no number"
        note = f"No output has {known_by}. Pair it under `files` in a map file, or list it under `ignore_files`."
        check.add("unread", production=section.title or section.sheet, page=section.lines[0][0].number, note=note)


def _is_contents(section: Section) -> bool:
    lines = [line for _, line in section.lines if line.texts]
    return 2 * sum(bool(caption(pieces(line)[0])) for line in lines) > sum(map(is_row, lines))


def _page_ranges(numbers: list[int]) -> str:
    """Such as `1-42, 151`."""
    runs = [list(run) for _, run in groupby(enumerate(sorted(set(numbers))), key=lambda each: each[1] - each[0])]
    return ", ".join(f"{run[0][1]}-{run[-1][1]}" if run[1:] else str(run[0][1]) for run in runs)


def _is_results(content: bytes) -> bool:
    return content[:200].replace(b'"', b"").removeprefix(b"\xef\xbb\xbf").startswith(b"version,output,")
