"""Computes one output: each of its parts, for each of its groups, and then its layout and its description."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from fourfold._errors import InputError
from fourfold.analysis._arrangement import Arrangement
from fourfold.analysis._columns import arm_columns
from fourfold.analysis._database import Database
from fourfold.analysis._grid import Header
from fourfold.analysis._grouping import groups_of, require_few_cells
from fourfold.analysis._labels import apply_labels, relabelled_part
from fourfold.analysis._lines import ArmColumn, Entry, Line, Step, path_of
from fourfold.analysis._selection import Selection, Selector
from fourfold.analysis._settings import heading_of, settings_of
from fourfold.analysis._sheet import OF_BIG_N, Book, Sheet
from fourfold.analysis._traps import check_output_filter
from fourfold.analysis.outputs import ROLES, Output
from fourfold.analysis.outputs._base import TableOutput
from fourfold.results import (
    ARM,
    PART,
    Description,
    Layout,
    Level,
    NumberFormats,
    NumberStyle,
    PartUsed,
    Result,
    Settings,
    Subjects,
    own_statistics,
    path_text,
)
from fourfold.study import Definitions, Located, Need, number_formats


class Computed(NamedTuple):
    """One output, computed: all that its tables and its stored files are made from."""

    results: list[Result]
    layout: Layout
    description: Description


class _By(NamedTuple):
    """A variable that repeats an analysis. Each group puts its own level in this place of the path."""

    name: Located
    page: bool


@dataclass(frozen=True)
class _PlacedAnalysis:
    """An output that has no parts, or one of the parts, with what it stands under."""

    output: Output
    above: tuple[Step | _By, ...]
    formats: NumberFormats

    @property
    def by(self) -> list[Located]:
        return [each.name for each in self.above if isinstance(each, _By)]

    def splits(self, across: Sequence[Located]) -> list[Located]:
        """The variables of `across` that no row has, and that therefore divide each arm's records."""
        return [name for name in across if name not in (*ROLES, *self.by, *self.output.row_variables)]


def _analyses(output: Output, above: tuple[Step | _By, ...], formats: NumberFormats) -> Iterator[_PlacedAnalysis]:
    """The output itself or else its parts, at any depth, each with the groups and headings that it stands under."""
    formats = number_formats(formats, output.formats)
    for name in (*output.page_by, *output.by):
        arms_here = Step(Level(ARM, "", ""), (0, ""))
        above = (*above, arms_here if name == ARM else _By(name, page=name in output.page_by))
    if not output.sections:
        yield _PlacedAnalysis(output, above, formats)
    for position, part in enumerate(output.sections):
        heading = Step(Level(PART, part.heading or "", part.heading or ""), (position, ""))
        yield from _analyses(part, (*above, heading), formats)


def _study_formats(study: Definitions) -> NumberFormats:
    places = study.decimals
    percent, p = NumberStyle(places=places.percent), NumberStyle(places=places.p)
    return number_formats(NumberFormats(percent=percent, p=p, ratio=places.ratio, rate=places.rate), study.formats)


def needs_of(output: Output, study: Definitions) -> Iterator[Need]:
    """Every variable that the output reads."""
    for analysis in _analyses(output, (), NumberFormats()):
        selection = analysis.output.selection(study)
        yield from analysis.output.needs(study)
        yield from study.needs(selection.dataset, [*selection.used, *grouping_names(analysis, output)])


def grouping_names(analysis: _PlacedAnalysis, output: Output) -> list[Located]:
    return [*analysis.by, *analysis.splits(output.running_across)]


def grouped_by(output: Output) -> list[Located]:
    """The variables that repeat the output or any of its parts."""
    return [name for analysis in _analyses(output, (), NumberFormats()) for name in grouping_names(analysis, output)]


class Computation:
    """One run of one output. With `rows`, pairs of group and label, only those rows get intervals and tests."""

    def __init__(
        self, name: str, place: str, output: Output, database: Database, rows: Collection[tuple[str, str]] | None
    ) -> None:
        self._name, self._place, self._output = name, place, output
        self._database, self._study = database, database.study
        self._book = Book(only_rows=rows)
        self._sizes: dict[ArmColumn, int] = {}
        self._sized_lines: set[tuple[Step, ...]] = set()
        self._stubs: set[tuple[str, ...]] = set()
        self._meanings: dict[str, tuple[frozenset[int], str | None]] = {}
        self._levels: dict[tuple[Step | _By | str, ...], Step] = {}

    def run(self, others: Mapping[str, Computed], progress: Callable[[str], None] | None = None) -> Computed:
        """Compute the output. `others` are the outputs that it reads, whose records count among its own."""
        output, self._book.others = self._output, others
        self._book.record_counts.update((count, None) for each in others.values() for count in each.description.records)
        self._book.progress = progress or self._book.progress
        analyses = list(_analyses(output.with_arms_placed(), (), _study_formats(self._study)))
        parts = tuple(map(self._compute, analyses))
        self._book.stub = self._stubs.pop() if len(self._stubs) == 1 else ()  # no part heads the rows of another
        declared = (each for analysis in analyses for each in analysis.output.statistics)
        statistics = own_statistics([*declared, *self._book.statistics])
        header = Header(str(output.population_name), self._sizes | self._book.sizes, self._foreign_parts(analyses))
        results, layout = output.arrange(
            Arrangement(self._name, self._place, self._book, header, output.running_across, statistics)
        )
        titles, footnotes, layout = apply_labels(output, replace(layout, stub=output.stub or layout.stub))
        return Computed(results, layout, self._describe(titles, footnotes, layout, parts))

    def _describe(
        self, titles: tuple[str, ...], footnotes: tuple[str, ...], layout: Layout, parts: tuple[PartUsed, ...]
    ) -> Description:
        """What outputs.json says of the output, once all its parts have run."""
        output, book, datasets = self._output, self._book, self._database.datasets
        generated = (
            self._study.generated_footnotes if output.generated_footnotes is None else output.generated_footnotes
        )
        return Description(
            name=self._name,
            type=output.type,
            number=output.number,
            title=titles[0],
            subtitles=titles[1:],
            population=output.population_name,
            population_label=self._study.populations[output.population_name].label,
            arms=self._study.arm_labels,
            control=parts[0].control,
            stub=layout.stub,
            columns=tuple((each.variable, each.headings[-1].text) for each in layout.columns if each.variable),
            footnotes=footnotes,
            generated_footnotes=generated,
            sources=tuple(dict.fromkeys(datasets[count.dataset].origin for count in book.record_counts)),
            settings=Settings(level=parts[0].settings.level) if output.sections else parts[0].settings,
            parts=tuple(relabelled_part(output, part) for part in parts) if output.sections else (),
            calculations=tuple(book.calculations),
            undefined=tuple(book.undefined),
            disagreements=tuple(book.disagreements),
            records=tuple(book.record_counts),
        )

    def _foreign_parts(self, analyses: Sequence[_PlacedAnalysis]) -> frozenset[Level]:
        """The headings under which no part has the title's population."""
        own: set[Level] = set()
        foreign: set[Level] = set()
        for analysis in analyses:
            is_own = analysis.output.population_name == self._output.population_name
            steps = (each for each in analysis.above if isinstance(each, Step))
            (own if is_own else foreign).update(step.level for step in steps if step.level.label)
        return frozenset(foreign - own)

    def subjects(self) -> Subjects:
        """Run it, and return the subjects behind each count. A count that is not just theirs has none."""
        if self._output.reads_outputs:  # it takes their results, and counts nobody
            return {}
        noted = self._book.subjects = {}
        found = (
            (result, noted.get((result.group, result.row, result.arm, result.statistic)))
            for result in self.run({}).results
        )
        return {result.key: ids for result, ids in found if ids is not None and len(ids) == result.value}

    def _compute(self, analysis: _PlacedAnalysis) -> PartUsed:
        """Run the type's `compute` once for each group."""
        output, study, book = analysis.output, self._study, self._book
        population, selection = str(output.population_name), output.selection(study)
        selector, groups = self._divide(analysis)
        first, settings, book.stub = len(book.entries), [], ()
        for group in groups:
            if group:
                require_few_cells(selector.by, max(len(groups) * len(selector.columns), len(book.entries)))
            sheet = Sheet(
                book=book,
                selector=selector,
                selection=selection,
                column_keys=output.column_keys,
                population_name=population,
                level=output.own_level or study.level,
                formats=analysis.formats,
                group={name: step.level.label for name, step in group.items()},
                above=self._placed(analysis.above, group),
                across=self._output.running_across,
            )
            settings.append(self._fill(sheet, output))
        self._stubs.update([book.stub] if book.stub else [])
        headings = tuple(each.level.label for each in analysis.above if isinstance(each, Step) and each.level.label)
        control = output.column_keys.control or study.control
        return PartUsed(
            type=output.type,
            headings=headings,
            control=control and heading_of(control, selector),
            settings=settings_of(output, selector, settings, self._output.population_name, analysis.formats),
            statistics=tuple(
                {name: None for each in book.entries[first:] if each.form for name in each.form.statistics}
            ),
            rows=() if headings else _outermost_rows(book.entries[first:], len(analysis.above)),
        )

    def _divide(self, analysis: _PlacedAnalysis) -> tuple[Selector, list[dict[str, Step]]]:
        """The analysis's columns, which its selector holds, and the groups that repeat it."""
        output, study, book = analysis.output, self._study, self._book
        population, selection = str(output.population_name), output.selection(study)
        selector = Selector(self._database, arm_columns(study, output.column_keys), analysis.by, book.record_counts)
        self._require_one_meaning(selector.columns)
        subjects = selector.filtered(Selection(study.subjects), population)
        for where in output.where if isinstance(output, TableOutput) else ():
            records = selector.filtered(selection, population)
            check_output_filter(subjects, records, where, of_endpoint=hasattr(output, "endpoint"))
        for name in analysis.splits(self._output.running_across):
            selector.split_by(name, selection, population)
        if population == self._output.population_name:
            self._note_big_n(selector, population)
        groups = groups_of(selector.by, subjects, selector.filtered(selection, population)) if selector.by else [{}]
        for name in set(analysis.by) & set(self._output.running_across):
            selector.require_few_columns(name, len({group[name] for group in groups}))
        return selector, groups

    def _note_big_n(self, selector: Selector, population: str) -> None:
        """Keep the N of each column's heading and, where they are asked for, its subjects."""
        everyone = selector.subjects(population, {})
        self._sizes |= dict(zip(selector.columns, everyone.sizes(), strict=True))
        if self._book.subjects is not None:
            headed = (("", "", path_text(column.subjects_path), "big_n") for column in selector.columns)
            self._book.subjects |= dict(zip(headed, everyone.ids_by_column(), strict=True))

    def _require_one_meaning(self, columns: Sequence[ArmColumn]) -> None:
        """A heading has one N, so it must stand for the same arms in every part."""
        for column in columns:
            meaning = (column.arms, column.population)
            if self._meanings.setdefault(column.label, meaning) != meaning:
                raise InputError(
                    f"{self._place}: two columns with different subjects are headed '{column.label}'. "
                    "Give one of them another heading in `columns`."
                )

    def _placed(self, above: Sequence[Step | _By], group: Mapping[str, Step]) -> tuple[Step, ...]:
        """The levels that a group stands under. Parts that are repeated together keep the order of the first."""
        steps: list[Step] = []
        for depth, each in enumerate(above, start=1):
            if isinstance(each, _By):
                step = group[each.name]._replace(page=each.page)
                steps.append(self._levels.setdefault((*above[:depth], step.level.label), step))
            else:
                steps.append(each)
        return tuple(steps)

    def _fill(self, sheet: Sheet, output: Output) -> Settings:
        """Compute one group. One with no subjects prints nothing, and a subgroup's percentages get their own N."""
        book = sheet.book
        gathered: list[list[Any]] = [book.entries, book.calculations, book.undefined]
        before = list(map(len, gathered))
        settings = output.compute(sheet)
        if not sheet.has_subjects and sheet.population_name == self._output.population_name:
            for each, length in zip(gathered, before, strict=True):
                del each[length:]
        if any(entry.of and entry.of.label == OF_BIG_N for entry in book.entries[before[0] :]):
            self._put_own_n(sheet)
        return settings

    def _put_own_n(self, sheet: Sheet) -> None:
        """Print a row such as `N=41` where the percentages are not of the N in the header.

        That is so in a subgroup, as under `by: SEX`, and in a part that has another population.
        """
        is_split = any(step.narrows for step in sheet.columns[0].splits)  # an arm that is a row then has several N
        narrowing = [
            index + 1
            for index, step in enumerate(sheet.above)
            if step.narrows or (is_split and step.level.variable == ARM)
        ]
        if sheet.population_name != self._output.population_name:
            steps = (
                sheet.above if sheet.above[-1].level.label else (*sheet.above, Step(Level("", "", OF_BIG_N), (-1, "")))
            )
        else:
            steps = sheet.above[: max(narrowing, default=0)]
        inner, spanners = (
            sheet.above[len(steps) :],
            sheet.across[: sheet.across.index(ARM)] if ARM in sheet.across else (),
        )
        if steps:  # under each spanner over the arms, and not in columns of its own
            steps = (*steps, *(step for step in inner if step.level.variable in spanners))
        if steps and steps not in self._sized_lines:
            self._sized_lines.add(steps)
            if any(step.level.variable == ARM for step in inner):
                steps = (*steps, Step(Level(ARM, "", ""), (0, "")))
            line = Line(steps, sheet.population_name)
            sheet.put_each(line, "subgroup_n", {"big_n": sheet.population.sizes()})
            sheet.note_subjects(line, sheet.population, statistic="big_n")


def _outermost_rows(entries: Sequence[Entry], depth: int) -> tuple[str, ...]:
    """The labels that come first after the `depth` levels that an analysis stands under."""
    paths = (path_of(line.steps[depth:]) for line in dict.fromkeys(entry.address.line for entry in entries))
    return tuple(dict.fromkeys(path[0].label for path in paths if path and path[0].variable))
