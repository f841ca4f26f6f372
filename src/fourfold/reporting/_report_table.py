"""One finished table, as a user holds it in Python."""

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from fourfold import render
from fourfold._errors import InputError, did_you_mean
from fourfold._folder import write_files
from fourfold.results import Subjects
from fourfold.tables import Document, Row, Table, grid_of

if TYPE_CHECKING:
    import pandas as pd

_MOST_SHOWN = 500


class ReportTable:
    """A titled table or listing. It shows itself in a notebook and in a terminal, and saves itself in each format."""

    def __init__(
        self,
        document: Document,
        templates: Path | None = None,
        evidence: Mapping[str, Mapping[str, Any]] = MappingProxyType({}),
        subjects: Callable[[], Subjects] = dict,
    ) -> None:
        self._subjects = subjects
        self._first = document.outputs[0]
        self._table = grid_of(self._first)
        self._document, self._templates, self._evidence = document, templates, evidence

    @property
    def titles(self) -> tuple[str, ...]:
        return self._first.titles

    @property
    def footnotes(self) -> tuple[str, ...]:
        return self._first.footnotes

    def to_frame(self) -> "pd.DataFrame":
        """The cells as they are printed, indexed by `group` and `row`. A spanning header leads a column's name."""
        import pandas as pd

        rows = [row for row in self._table.rows if not row.heading]
        index = pd.MultiIndex.from_arrays(
            [[row.group for row in rows], [row.label for row in rows]], names=["group", "row"]
        )
        return pd.DataFrame([[cell.text for cell in row.cells] for row in rows], index=index, columns=self._names)

    @property
    def _names(self) -> list[str]:
        return [
            each.name or ": ".join(dict.fromkeys(filter(None, [each.spanner, each.versus and each.arm, each.heading])))
            for each in self._table.columns
        ]

    def subjects(self, row: str | tuple[str, str] | None, column: str) -> tuple[str, ...]:
        """The keys of the subjects whom a cell counts, in order. A count of events has a subject once for each.

        row: The row's label, or its group and label as in the index of `to_frame()`. None gives the N in the heading.
        column: The column's name in `to_frame()`.
        """
        if column not in self._names:
            hint = did_you_mean(str(column), self._names) or f" It has {', '.join(self._names)}."
            raise InputError(f"The table has no column {column!r}.{hint}")
        position = self._names.index(column)
        if row is None:
            headed = self._table.columns[position]
            results = tuple(filter(None, (headed.big_n, *(each.big_n for each in reversed(headed.above)))))
        else:
            results = self._row(row).cells[position].results
        subjects = self._subjects()
        for result in results:
            if result.key in subjects:
                return subjects[result.key]
        raise InputError(f"The cell at {row!r} and {column!r} holds no count of the study's subjects. Choose another.")

    def _row(self, name: str | tuple[str, str]) -> Row:
        rows = [row for row in self._table.rows if not row.heading]
        found = [row for row in rows if name in (row.label, (row.group, row.label))]
        if not found:
            label = name if isinstance(name, str) else name[-1]
            raise InputError(f"The table has no row {name!r}.{did_you_mean(str(label), [row.label for row in rows])}")
        if found[1:]:
            raise InputError(f"Several rows are labelled {name!r}. Add the group, as in {(found[0].group, name)!r}.")
        return found[0]

    def save(self, *paths: str | os.PathLike[str], format: str | None = None) -> None:
        """Write the table to each path, in the format of its suffix: .html, .xlsx, .rtf, .pdf or .docx.

        format: The name of the format to use whatever the suffix, such as 'docx-in-text'.
        """
        if not paths:
            raise InputError("save() needs a path, such as 'table.rtf'.")
        folders: dict[Path, dict[str, bytes]] = {}
        job = render.RenderJob(self._document, self._templates, self._evidence)
        for path in map(Path, paths):
            (wanted,) = render.formats_named([format]) if format else [render.format_of(path)]
            folders.setdefault(path.parent, {})[path.name] = wanted.file(job)
        for folder, files in folders.items():
            write_files(folder, files)

    def _shown(self, table: Table) -> Table:
        """A listing of many thousand records would stall a notebook."""
        if len(table.rows) <= _MOST_SHOWN:
            return table
        note = f"The first {_MOST_SHOWN} of {len(table.rows)} rows. to_frame() and save() have them all."
        return replace(table, rows=table.rows[:_MOST_SHOWN], footnotes=(note, *table.footnotes))

    def __repr__(self) -> str:
        return render.render_text(self._shown(self._table))

    def _repr_html_(self) -> str:
        shown = tuple(self._shown(each) if isinstance(each, Table) else each for each in self._document.outputs)
        return render.render_html_fragment(replace(self._document, outputs=shown), templates=self._templates)
