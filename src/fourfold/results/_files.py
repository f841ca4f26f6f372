"""results.csv and outputs.json: writing them, and reading them back."""

import csv
import io
import json
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from pathlib import Path

from pydantic import ValidationError

from fourfold._errors import InputError
from fourfold.results._description import Run
from fourfold.results._rows import Key, Result

RESULTS_FILE = "results.csv"
OUTPUTS_FILE = "outputs.json"
VERSION = "1"
COLUMNS = ("version", *(field.name for field in fields(Result)))
# Apostrophes that already lead such a text get one more, so that removing one always restores it.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?|-Inf")


@dataclass(frozen=True)
class Results:
    """All that a table needs. `run` is None for a results.csv that has no outputs.json beside it."""

    rows: tuple[Result, ...]
    run: Run | None

    def by_output(self) -> dict[str, list[Result]]:
        """Each output's rows, in the study file's order. An empty listing has none."""
        grouped: dict[str, list[Result]] = {output.name: [] for output in self.run.outputs} if self.run else {}
        for row in self.rows:
            grouped.setdefault(row.output, []).append(row)
        return grouped


def stored(value: str | float | None) -> str:
    """A field as results.csv holds it. A number keeps every digit."""
    if value is None or isinstance(value, str):
        return value or ""
    if not math.isfinite(value):
        return "NaN" if math.isnan(value) else "Inf" if value > 0 else "-Inf"
    return repr(float(value) + 0.0).removesuffix(".0")


def csv_bytes(header: Sequence[str], records: Iterable[Iterable[str | float | None]]) -> bytes:
    """UTF-8 CSV in which no text can act as a spreadsheet formula."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    writer.writerow(header)
    writer.writerows([_guarded(stored(value)) for value in record] for record in records)
    return buffer.getvalue().encode("utf-8", "replace")


def _guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def _unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def result_files(results: Results) -> dict[str, bytes]:
    records = ((VERSION, *(getattr(row, name) for name in COLUMNS[1:])) for row in results.rows)
    files = {RESULTS_FILE: csv_bytes(COLUMNS, records)}
    if results.run:
        files[OUTPUTS_FILE] = results.run.model_dump_json(indent=1).encode() + b"\n"
    return files


def read_results(path: Path) -> Results:
    """Read a results.csv, and the outputs.json beside it if there is one."""
    beside = path.with_name(OUTPUTS_FILE)
    rows = read_rows(path)
    run = _read_run(beside) if path.name == RESULTS_FILE and beside.is_file() else None
    if run and (unknown := {row.output for row in rows} - {output.name for output in run.outputs}):
        raise InputError(f"{beside} does not describe the output {min(unknown)} of {path}. Use the files of one run.")
    return Results(rows, run)


def read_rows(path: Path) -> tuple[Result, ...]:
    reader = csv.reader(io.StringIO(_text(path), newline=""))
    rows: dict[Key, Result] = {}
    try:
        if tuple(next(reader, ())) != COLUMNS:
            raise ValueError(f"a results file has the columns {', '.join(COLUMNS)}")
        for record in filter(None, reader):
            row = _parsed(record)
            if rows.setdefault(row.key, row) is not row:
                raise ValueError(f"the key {' | '.join(row.key)} is repeated")
    except (ValueError, csv.Error) as error:
        raise InputError(
            f"{path}, line {max(reader.line_num, 1)}: {error}. Mend the file, or write it again."
        ) from None
    return tuple(rows.values())


def _parsed(record: list[str]) -> Result:
    if len(record) != len(COLUMNS):
        raise ValueError(f"there are {len(record)} fields, not {len(COLUMNS)}")
    version, output, population, line, group, row, arm, versus, statistic, value, text, method, level, null = map(
        _unguarded, record
    )
    if version != VERSION:
        raise ValueError(f"the format's version is '{version}', and this fourfold reads version {VERSION}")
    return Result(
        output=output,
        population=population,
        line=int(line),
        group=group,
        row=row,
        arm=arm,
        versus=versus,
        statistic=statistic,
        value=float(value) if value else None,
        text=text,
        method=method,
        level=float(level) if level else None,
        null=float(null) if null else None,
    )


def _read_run(path: Path) -> Run:
    try:
        return Run.model_validate(json.loads(_text(path)))
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.msg}. Write the report again.") from None
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        raise InputError(f"{path}, at {place}: {first['msg']}. A newer fourfold may have written it.") from None


def _text(path: Path) -> str:
    try:
        return path.read_bytes().decode("utf-8-sig")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8. Save it as UTF-8.") from None
