"""Compares one production file with each output that it holds."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby

from fourfold._errors import InputError
from fourfold._folder import sha256
from fourfold.qc._findings import Check
from fourfold.qc._production import Delivered
from fourfold.qc.judge._keyed import compare_descriptions, compare_results
from fourfold.qc.judge._tables import compare_table
from fourfold.qc.match._mapping import MapFile
from fourfold.qc.match._outputs import OurOutputs
from fourfold.qc.match._shell import Shell
from fourfold.qc.read import TEXT_SUFFIXES, Unreadable, content_of, read_pages
from fourfold.qc.read._sections import Section, is_row, sections
from fourfold.results import COLUMNS, Results, read_results
from fourfold.tables import Table

_TITLE_LINES = 6


@dataclass
class Inspection:
    """Gathers the checks, notes and checksums of the files that it is given."""

    ours: Results
    tables: Sequence[Table]
    mapping: MapFile
    checks: list[Check] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    checksums: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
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
        for table in self.tables:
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

    def _compare_tables(self, file: Delivered, content: bytes) -> None:
        pages = read_pages(file.path, content)
        self.notes += [f"{file.name}: {note}" for page in pages for note in page.notes]
        found = sections(pages, self.outputs.captions)
        paired: dict[tuple[str, int], tuple[Table, Section]] = {}
        printings: Counter[str] = Counter()
        checks_before = len(self.checks)
        for section in self._tables_among(found, file):
            if table := self._table_of(section, file):
                earlier = paired.get((table.name, printings[table.name]))
                printings[table.name] += bool(earlier and _is_reprint(section, earlier[1]))
                paired.setdefault((table.name, printings[table.name]), (table, Section(None)))[1].lines += section.lines
            else:
                self._unpaired(section, file)
        for table, section in paired.values():
            self.checks.append(check := Check(file.name, table))
            compare_table(check, section.lines, Shell(table, self.mapping.for_output(table.name)))
        if len(self.checks) == checks_before and not any(section.caption for section in found):
            if not (found and file.in_folder and file.path.suffix.lower() in TEXT_SUFFIXES):
                raise Unreadable("The file holds no table.")
            self.notes.append(f"Set aside as text that holds no table: {file.name}.")

    def _tables_among(self, found: list[Section], file: Delivered) -> list[Section]:
        """Without the figures, and without a cover or contents that has no numbers."""
        tables = []
        aside: list[int] = []
        is_report = file.path.suffix.lower() == ".pdf" and any(section.caption for section in found)
        for section in found:
            if section.caption and section.caption.kind == "Figure":
                self._note(f"{file.name}: {section.title} is a picture, and was not compared.")
            elif section.caption and self.mapping.ignores(section.caption.number):
                self._note(f"{file.name}: {section.title} was set aside, as the map file asks.")
            elif any(line.texts == list(COLUMNS[1:]) for _, line in section.lines[:_TITLE_LINES]):
                self._note(f"{file.name}: the unrounded values on the sheet {section.sheet} were not compared.")
            elif is_report and not section.caption:
                aside += [page.number for page, _ in section.lines]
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

    def _table_of(self, section: Section, file: Delivered) -> Table | None:
        number = section.caption.number if section.caption else ""
        name = self.mapping.output_of(number, section.sheet, file.name, file.path.name)
        return self.outputs.by_name[name] if name else self.outputs.paired(section, file.path)

    def _unpaired(self, section: Section, file: Delivered) -> None:
        if not self.checks or self.checks[-1].file != file.name or self.checks[-1].table:
            self.checks.append(Check(file.name))
        known_by = "this number" if section.caption else "this file's name, and the table has no number"
        note = f"No output has {known_by}. Pair it under `files` in a map file, or list it under `ignore_files`."
        check = self.checks[-1]
        check.add("unread", production=section.title or section.sheet, page=section.lines[0][0].number, note=note)


def _is_reprint(section: Section, earlier: Section) -> bool:
    """A study report may print a table again, many pages on. Each printing is compared by itself."""
    page = section.lines[0][0]
    return page.wraps and page.number > earlier.lines[-1][0].number + 1


def _page_ranges(numbers: list[int]) -> str:
    """Such as `1-42, 151`."""
    runs = [list(run) for _, run in groupby(enumerate(sorted(set(numbers))), key=lambda each: each[1] - each[0])]
    return ", ".join(f"{run[0][1]}-{run[-1][1]}" if run[1:] else str(run[0][1]) for run in runs)


def _is_results(content: bytes) -> bool:
    return content[:200].replace(b'"', b"").removeprefix(b"\xef\xbb\xbf").startswith(b"version,output,")
