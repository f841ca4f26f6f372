"""Finds which of our outputs a production table is, in a time that does not grow with their number."""

import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from fourfold.qc._labels import Caption, key, our_keys, their_keys
from fourfold.qc.read._sections import Section, is_row, pieces
from fourfold.tables import Table

_TITLE_LINES = 12


def our_captions(tables: Sequence[Table]) -> dict[str, Caption]:
    """Our own numbers may be any text, and not only what looks like a number."""
    return {key(table.titles[0]): Caption(table.kind, table.number, "") for table in tables if table.titles}


def number_key(number: str) -> str:
    return ".".join(part.lstrip("0") for part in re.split(r"[-_.]", key(number)))


class OurOutputs:
    """Our tables, indexed by name, number and title."""

    def __init__(self, tables: Sequence[Table]) -> None:
        self.by_name = {table.name: table for table in tables}
        self.captions = our_captions(tables)
        self._by_words: dict[str, list[Table]] = defaultdict(list)
        self._by_number: dict[str, list[Table]] = defaultdict(list)
        self._by_title: dict[str, list[Table]] = defaultdict(list)
        for table in tables:
            self._by_words["-".join(_words(table.name))].append(table)
            if table.number:
                self._by_number[number_key(table.number)].append(table)
            for title in our_keys(table.titles[1]) if table.titles[1:] else ():
                self._by_title[title].append(table)

    def paired(self, section: Section, file: Path) -> Table | None:
        """By the number in its title, or else by the name of its sheet or file, or by its exact title.

        A table that is paired against its number still gets a `title` finding.
        """
        named = self._named(section.sheet) or self._named(file.stem)
        heading = section.caption
        titled = self.titled(section)
        if heading is None:
            return self.by_name[titled.pop()] if len(titled) == 1 else named
        best = max(
            self._by_number.get(number_key(heading.number), ()),
            key=lambda table: (table.kind == heading.kind, table.name in titled, table is named),
            default=None,
        )
        if named and named.name in titled and not (best and best.name in titled):
            return named
        return best or named or (self.by_name[titled.pop()] if len(titled) == 1 else None)

    def titled(self, section: Section) -> set[str]:
        """The names of the outputs whose title stands over the table."""
        lines = (line for _, line in section.lines[:_TITLE_LINES] if not is_row(line))
        texts = [section.caption.rest if section.caption else "", *(piece for line in lines for piece in pieces(line))]
        return {table.name for text in texts for each in their_keys(text) for table in self._by_title.get(each, ())}

    def _named(self, name: str) -> Table | None:
        """The output whose name or number the words of a file's name hold, as in t_demographics or t14-1-2."""
        words = _words(name)
        runs = {"-".join(words[start:end]) for start in range(len(words)) for end in range(start + 1, len(words) + 1)}
        held = runs & self._by_words.keys()
        found = [table for run in held if all(other in run for other in held) for table in self._by_words[run]]
        if not found:
            numbers = {number_key(number) for number in re.findall(r"\d+(?:[-_.]\d+)*", name)}
            found = [table for number in numbers for table in self._by_number.get(number, ()) if "." in table.number]
        return found[0] if len(found) == 1 else None


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.casefold())
