"""The map file, which pairs production's files, columns and labels with ours."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, StringConstraints, ValidationError
from pydantic_core import ErrorDetails

from fourfold._errors import InputError, did_you_mean
from fourfold._yaml import Place, YamlFile, read_yaml
from fourfold.qc._labels import key, their_keys, tidy
from fourfold.tables import Column, Heading, Row, Table

PATH_MARK = " / "  # between a spanner and its heading, or a group and its row
_PAIRED = ("columns", "labels", "ignore_columns", "ignore_rows")
_Reason = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]


def _without_reasons(value: object) -> object:
    is_list = isinstance(value, list) and all(isinstance(each, str) for each in value)
    return dict.fromkeys(value, "") if isinstance(value, list) and is_list else value


class _Wordings(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    columns: dict[str, str] = {}
    labels: dict[str, str] = {}
    ignore_columns: Annotated[dict[str, str], BeforeValidator(_without_reasons)] = {}
    ignore_rows: dict[str, _Reason] = {}
    ignore_order: _Reason | None = None
    big_n: Literal["shown", "absent"] | None = None


class _Whole(_Wordings):
    version: Literal["1"]
    files: dict[str, str] = {}
    ignore_files: tuple[str, ...] = ()
    outputs: dict[str, _Wordings] = {}


@dataclass
class Renaming:
    """Their wording to ours. It remembers which of the map's entries were used."""

    entries: dict[str, tuple[str, Place]] = field(default_factory=dict)
    used: set[Place] = field(default_factory=set)

    def get(self, theirs: str) -> str | None:
        for each in their_keys(theirs) if self.entries else ():
            if each in self.entries:
                ours, place = self.entries[each]
                self.used.add(place)
                return ours
        return None

    def __call__(self, theirs: str) -> str:
        ours = self.get(theirs)
        return theirs if ours is None else ours


@dataclass(frozen=True)
class OutputMap:
    columns: Renaming = field(default_factory=Renaming)
    labels: Renaming = field(default_factory=Renaming)
    ignored_columns: Renaming = field(default_factory=Renaming)  # each to its reason
    ignored_rows: Renaming = field(default_factory=Renaming)
    ignore_order: str | None = None
    lacks_big_n: bool = False
    numbers: tuple[str, ...] = ()  # what production calls this output

    def is_renumbered(self, number: str) -> bool:
        return key(number) in self.numbers


def headings_of(column: Column) -> list[str]:
    """From the outermost spanner down."""
    return [text for text in (*(each.text for each in column.above), column.heading) if text]


def column_name(column: Column) -> str:
    """How findings and map files name one of our columns."""
    if not column.versus:
        return PATH_MARK.join(headings_of(column))
    arm = column.arm if not any(column.arm in text for text in headings_of(column)[-1:]) else ""
    return PATH_MARK.join(filter(None, (column.spanner, arm, column.heading)))


def label_of(row: Row, table: Table) -> str:
    """Without the N that follows an arm's name."""
    size = row.label_result if table.kind == "Table" else None
    return row.label.removesuffix(Heading("", size).lines[-1]).rstrip() if size else row.label


def row_paths(table: Table) -> Iterator[list[str]]:
    """Each row's labels, outermost first."""
    path: list[str] = []
    for row in table.rows:
        path = [*path[: len(row.groups)], label_of(row, table)]
        yield path


def endings(path: Sequence[str]) -> list[str]:
    """The ways that a map file can name a row, the fullest first: `Week 2 / Sex / F`, `Sex / F` and `F`."""
    return [PATH_MARK.join(path[start:]) for start in range(len(path))]


class MapFile:
    """With no path, nothing is renamed."""

    def __init__(self, path: Path | None, tables: Collection[Table]) -> None:
        self.used: set[Place] = set()
        self.source = read_yaml(path) if path else YamlFile("", {"version": "1"}, {})
        try:
            self.spec = _Whole.model_validate(self.source.content)
        except ValidationError as error:
            problems = [(each["loc"], _problem(each)) for each in error.errors()]
        else:
            problems = list(self._problems(tables))
        if problems:
            raise InputError("\n".join(self._at(place, problem) for place, problem in problems))
        self._files = Renaming(used=self.used)
        self._called: dict[str, list[str]] = {}  # what production calls each output
        for theirs, ours in self.spec.files.items():
            self._files.entries[key(theirs)] = (ours, ("files", theirs))
            self._called.setdefault(ours, []).append(key(theirs))

    def _at(self, place: Place, text: str) -> str:
        return f"{self.source.name}, line {self.source.line(place)}: {text}"

    def _scopes(self) -> list[tuple[Place, _Wordings]]:
        return [((), self.spec), *((("outputs", name), own) for name, own in self.spec.outputs.items())]

    def _problems(self, tables: Collection[Table]) -> Iterator[tuple[Place, str]]:
        names = {table.name: table for table in tables}
        named = [(("files", theirs), ours) for theirs, ours in self.spec.files.items()]
        for place, name in [*named, *((("outputs", name), name) for name in self.spec.outputs)]:
            if name not in names:
                yield place, f"no output is named '{name}'.{did_you_mean(name, list(names)) or _they_are(names)}"
        for scope, wordings in self._scopes():
            concerned = [names[str(scope[1])]] if scope and scope[1] in names else tables
            if wordings.columns:
                yield from _unknown((*scope, "columns"), wordings.columns, _column_wordings(concerned), "column")
            if wordings.labels:
                yield from _unknown((*scope, "labels"), wordings.labels, _label_wordings(concerned), "label")

    def output_of(self, *names: str) -> str | None:
        """The output that the map gives for a table's number, or else for its sheet or file."""
        return next(filter(None, map(self._files.get, filter(None, names))), None)

    def ignores(self, name: str) -> bool:
        places = [
            ("ignore_files", number)
            for number, pattern in enumerate(self.spec.ignore_files)
            if fnmatchcase(name.casefold(), pattern.casefold())
        ]
        self.used.update(places)
        return bool(places)

    def for_output(self, name: str) -> OutputMap:
        parts = {part: Renaming(used=self.used) for part in _PAIRED}
        big_n = order = None
        scopes: dict[Place, _Wordings] = {(): self.spec, ("outputs", name): self.spec.outputs.get(name, _Wordings())}
        for scope, wordings in scopes.items():
            for part, renaming in parts.items():
                renaming.entries |= {key(a): (b, (*scope, part, a)) for a, b in getattr(wordings, part).items()}
            big_n, order = wordings.big_n or big_n, wordings.ignore_order or order
        return OutputMap(
            columns=parts["columns"],
            labels=parts["labels"],
            ignored_columns=parts["ignore_columns"],
            ignored_rows=parts["ignore_rows"],
            ignore_order=order,
            lacks_big_n=big_n == "absent",
            numbers=tuple(self._called.get(name, ())),
        )

    def unused(self, compared: Collection[Table]) -> list[str]:
        """A note for each entry that matched nothing, since it may be misspelt. Only the outputs compared count."""
        names = {table.name for table in compared}
        places: list[Place] = [("files", theirs) for theirs, ours in self.spec.files.items() if ours in names]
        for scope, wordings in self._scopes():
            if scope and scope[1] not in names:
                continue
            for part, ours_in in (("columns", _column_wordings), ("labels", _label_wordings)):
                unmet = {a: b for a, b in getattr(wordings, part).items() if (*scope, part, a) not in self.used}
                known = set(map(key, ours_in(compared))) if unmet else set()
                known -= {key(b) for a, b in getattr(wordings, part).items() if a not in unmet}  # met in other words
                places += [(*scope, part, theirs) for theirs, ours in unmet.items() if key(ours) in known]
            places += [(*scope, "ignore_rows", theirs) for theirs in wordings.ignore_rows if scope]
        name = Path(self.source.name).name
        return [
            f"{name}, line {self.source.line(place)}: '{place[-1]}' was not met in production."
            for place in places
            if place not in self.used
        ]


def _problem(error: ErrorDetails) -> str:
    place = error["loc"]
    if error["type"] == "extra_forbidden":
        valid = list((_Wordings if len(place) > 1 else _Whole).model_fields)
        return f"'{place[-1]}' is not a key here.{did_you_mean(str(place[-1]), valid) or _they_are(valid)}"
    if not place or place == ("version",):
        return "a map file begins with `version: 1`, the only version that this fourfold reads."
    if "ignore_rows" in place or place[-1] == "ignore_order":
        example = "ignore_rows: {Mode: Not in the plan}" if "ignore_rows" in place else "ignore_order: Sorted by code"
        return f"'{place[-1]}' needs a reason, which the report prints, as in `{example}`."
    if place[-1] == "ignore_columns":
        return "'ignore_columns' must be a list, or a mapping of each column to the reason."
    shapes = {"tuple_type": "a list", "string_type": "one text", "literal_error": "`shown` or `absent`"}
    return f"'{place[-1]}' must be {shapes.get(error['type'], 'a mapping, with one `key: value` a line')}."


def _they_are(names: Iterable[str]) -> str:
    return f" Choose from: {'; '.join(names)}."


def _unknown(scope: Place, pairs: dict[str, str], valid: list[str], noun: str) -> Iterator[tuple[Place, str]]:
    known = {key(each) for each in valid}
    seen: dict[str, str] = {}
    for theirs, ours in pairs.items():
        if seen.setdefault(key(theirs), theirs) != theirs:
            yield (*scope, theirs), f"'{theirs}' is the same {noun} as '{seen[key(theirs)]}'. Keep one of the two."
        if key(ours) not in known:
            hint = did_you_mean(ours, valid) or " Write production's wording first, and ours after the colon."
            yield (*scope, theirs), f"'{tidy(ours)}' is not a {noun} of ours.{hint}"


def _column_wordings(tables: Iterable[Table]) -> list[str]:
    wordings = [heading for table in tables for heading in table.stub]
    for column in (column for table in tables for column in table.columns):
        wordings += [*headings_of(column), column.spanner, column_name(column), *endings(headings_of(column))]
    return list(dict.fromkeys(filter(None, wordings)))


def _label_wordings(tables: Iterable[Table]) -> list[str]:
    wordings = [title for table in tables for title in table.titles]
    for table in tables:
        wordings += [table.page_header, *(text for path in row_paths(table) for text in endings(path))]
    return list(dict.fromkeys(filter(None, wordings)))
