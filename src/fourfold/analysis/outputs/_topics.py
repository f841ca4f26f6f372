"""The rows of an endpoint's table. Each row of `show` names its topic, such as the median or the comparison."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from fourfold.analysis._lines import Address, Line
from fourfold.analysis._sheet import Sheet
from fourfold.analysis.kinds._modelled import FittedCells
from fourfold.results import Form, form_of
from fourfold.study import TopicRow

# What a label can name between braces, and what is added to a label that must name it and does not.
_ENDINGS = {"time": " at {time}", "fold": ", {fold}-fold", "versus": " vs {versus}"}


class TopicCells(NamedTuple):
    """How to fill the rows of one repeat of a topic, such as one landmark time.

    `put` fills a row. `words` are what its label can name, as in {"time": "12"} for `Event-free at {time} months`.
    """

    put: Callable[[Line, Form], object]
    words: Mapping[str, str] = {}


# For each topic, what computes its repeats. It is called only if a row has that topic.
Topics = Mapping[str, Callable[[], Iterable[TopicCells]]]


def about(topic: str, pattern: str) -> TopicRow:
    """A row of this topic. `pattern` is a pattern, or the name of a form in `formats`."""
    return TopicRow(topic, form_of(pattern) if "{" in pattern else pattern)


def put_topics(
    sheet: Sheet, rows: Mapping[str, TopicRow], topics: Topics, under: Line | None = None
) -> list[tuple[str, Line]]:
    """Put the rows of `show`, and return each line with its topic.

    A topic may repeat, as `landmark` does for each time. Its neighbouring rows are then printed together for each
    repeat, with the later ones indented under the first.
    """
    lines = []
    for topic, neighbours in groupby(rows.items(), key=lambda row: row[1].topic):
        own, repeats = list(neighbours), list(topics[topic]())
        differing = [word for word in _ENDINGS if len({each.words.get(word) for each in repeats}) > 1]
        for repeat in repeats:
            first = None
            for label, row in own:
                lacking = [] if first else [_ENDINGS[word] for word in differing if f"{{{word}}}" not in label]
                line = sheet.statistic_line(_worded(label + "".join(lacking), repeat.words), first or under)
                first = first or (line if repeat.words else None)
                repeat.put(line, sheet.form(row.form))
                lines.append((topic, line))
    return lines


def _worded(label: str, words: Mapping[str, str]) -> str:
    for word, text in words.items():
        label = label.replace(f"{{{word}}}", text)
    return label


def in_each_column(cells: FittedCells, **words: str) -> TopicCells:
    """A row with a cell in each column, from one fit for each."""
    return TopicCells(lambda line, form: cells.put(cells.fitter.sheet.addresses(line), form), words)


def pair_addresses(sheet: Sheet, line: Line, pairs: Sequence[int]) -> list[Address]:
    """The cells of some of `sheet.pairs`, each under its first arm."""
    chosen = (sheet.pairs[pair] for pair in pairs)
    return [Address(line, sheet.columns[arm], sheet.columns[versus]) for arm, versus in chosen]


def by_control(sheet: Sheet) -> dict[str, list[int]]:
    """For each column that others are compared with, the positions of those pairs."""
    found: dict[str, list[int]] = {}
    for position, (_, versus) in enumerate(sheet.pairs):
        found.setdefault(sheet.columns[versus].name, []).append(position)
    return found


def only(cells: FittedCells, pairs: Sequence[int]) -> FittedCells:
    """The fits of these pairs alone."""
    return replace(cells, fits=[cells.fits[pair] for pair in pairs])


def in_pairs(cells: FittedCells, **words: str) -> Iterator[TopicCells]:
    """A row for each control, with a cell under each arm compared with it, from one fit for each of `sheet.pairs`."""
    sheet = cells.fitter.sheet
    for name, pairs in by_control(sheet).items():

        def put(line: Line, form: Form, pairs: list[int] = pairs) -> None:
            only(cells, pairs).put(pair_addresses(sheet, line, pairs), form)

        yield TopicCells(put, {**words, "versus": name})


def under_last_arms(cells: FittedCells) -> TopicCells:
    """A row from fits of all the arms. Each is printed under the last arm that it holds."""
    columns = [cells.fitter.sheet.columns[fit.columns[-1]] for fit in cells.fits]
    return TopicCells(lambda line, form: cells.put([Address(line, column) for column in columns], form))
