"""results.csv and outputs.json: writing them, and reading them back.

Each is written in the oldest version that holds it whole, so a study that an earlier release could run gives the files
that it gave then.
"""

import csv
import io
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from operator import attrgetter
from pathlib import Path

from pydantic import ValidationError

from fourfold._errors import InputError
from fourfold.results import v1, v2
from fourfold.results._csv import csv_bytes, unguarded
from fourfold.results._description import Run
from fourfold.results._layout import Layout
from fourfold.results._rows import Key, Result

RESULTS_FILE = "results.csv"
OUTPUTS_FILE = "outputs.json"
_VERSIONS: dict[tuple[str, ...], str] = {v1.COLUMNS: "1", v2.COLUMNS: "2"}


@dataclass(frozen=True)
class Results:
    """All that a table needs. `run` is None for a results.csv that has no outputs.json beside it."""

    rows: tuple[Result, ...]
    run: Run | None
    layouts: Mapping[str, Layout] = field(default_factory=dict)

    def by_output(self) -> dict[str, list[Result]]:
        """Each output's rows, in the study file's order. An empty listing has none."""
        grouped: dict[str, list[Result]] = {output.name: [] for output in self.run.outputs} if self.run else {}
        for row in self.rows:
            grouped.setdefault(row.output, []).append(row)
        return grouped


def result_files(results: Results) -> dict[str, bytes]:
    """The files by their names. Without `results.run` there is no outputs.json."""
    run, grouped = results.run, results.by_output()
    fields = attrgetter(*v1.COLUMNS[1:])
    if run is None:
        is_plain = not any(row.row_path for row in results.rows)
    else:
        is_plain = all(v1.holds_layout(results.layouts[each.name], grouped[each.name], each) for each in run.outputs)
    if is_plain:
        files = {RESULTS_FILE: csv_bytes(v1.COLUMNS, (("1", *fields(row)) for row in results.rows))}
    else:
        records = (("2", *fields(r), v2.path_field(r.row_path), v2.path_field(r.column_path)) for r in results.rows)
        files = {RESULTS_FILE: csv_bytes(v2.COLUMNS, records)}
    if run:
        is_plain = is_plain and all(map(v1.holds_description, run.outputs))
        files[OUTPUTS_FILE] = v1.run_bytes(run) if is_plain else v2.run_bytes(run, results.layouts)
    return files


def read_results(path: Path) -> Results:
    """Read a results.csv of any version, and the outputs.json beside it if there is one."""
    beside = path.with_name(OUTPUTS_FILE)
    rows = read_rows(path)
    run, layouts = _read_run(beside) if path.name == RESULTS_FILE and beside.is_file() else (None, {})
    described = {output.name: output for output in run.outputs} if run else {}
    results = Results(rows, run, layouts)
    for name, own in results.by_output().items():
        if run and name not in described:
            raise InputError(f"{beside} does not describe the output {name} of {path}. Use the files of one run.")
        if name not in layouts:
            has_paths = any(row.row_path for row in own)
            layouts[name] = v2.plain_layout(own) if has_paths else v1.layout_of(own, described.get(name))
    return results


def read_rows(path: Path) -> tuple[Result, ...]:
    reader = csv.reader(io.StringIO(_text(path), newline=""))
    rows: dict[Key, Result] = {}
    try:
        header = tuple(next(reader, ()))
        if header not in _VERSIONS:
            raise ValueError(f"a results file has the columns {', '.join(v1.COLUMNS)}")
        for record in filter(None, reader):
            row = _parse_row(record, header)
            if rows.setdefault(row.key, row) is not row:
                raise ValueError(f"the key {' | '.join(row.key)} is repeated")
    except (ValueError, csv.Error) as error:
        raise InputError(
            f"{path}, line {max(reader.line_num, 1)}: {error}. Correct the file, or write it again."
        ) from None
    return tuple(rows.values())


def _parse_row(record: list[str], header: tuple[str, ...]) -> Result:
    if len(record) != len(header):
        raise ValueError(f"there are {len(record)} fields, not {len(header)}")
    version, output, population, line, group, row, arm, versus, statistic, value, text, method, level, null, *paths = (
        map(unguarded, record)
    )
    if version != _VERSIONS[header]:
        raise ValueError(f"the format's version is '{version}', but the columns are those of {_VERSIONS[header]}")
    row_path, column_path = map(v2.read_path, paths or ["", ""])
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
        row_path=row_path,
        column_path=column_path,
    )


def _read_run(path: Path) -> tuple[Run, dict[str, Layout]]:
    text = _text(path)
    try:
        content, layouts = json.loads(text), {}
        if content.get("version") == 2:
            layouts = {output["name"]: v2.read_layout(output.pop("layout")) for output in content["outputs"]}
        return Run.model_validate(content), layouts
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: {error.msg}. Write the report again.") from None
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        raise InputError(f"{path}, at {place}: {first['msg']}. A newer fourfold may have written it.") from None
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError(f"{path} does not hold its outputs' layouts as it should. Write the report again.") from None


def _text(path: Path) -> str:
    try:
        return path.read_bytes().decode("utf-8-sig")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except UnicodeDecodeError:
        raise InputError(f"{path} is not UTF-8. Save it as UTF-8.") from None
