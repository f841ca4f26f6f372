"""An output's titles and footnotes. Each type words its own in `wording/types/`, and the rest is common to all."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from fourfold._errors import first_few
from fourfold.results import MEASURES, Description, FigureLayout, PartUsed, Run
from fourfold.tables._facts import Facts, facts_of
from fourfold.tables._model import Table
from fourfold.tables._wording import Wording

_MOST_ROWS = 4


class Notes:
    """Words the titles and footnotes of one output."""

    def __init__(self, table: Table, output: Description, run: Run, wording: Wording) -> None:
        self._output, self._run, self._house = output, run, wording
        self._wording = wording.of_analysis(output) if output.generated_footnotes else wording
        self._facts = facts_of(table)
        printed = (cell.measure for row in table.rows for cell in row.cells if cell.measure)
        self._measures = MEASURES | {measure.name: measure for measure in printed}

    def titles(self, kind: str, number: str, title: str = "") -> tuple[str, ...]:
        """The subtitles follow the title, also under a house style that was written before there were any."""
        output, title = self._output, title or self._output.title
        lines = self._house.lines("titles", kind=kind, number=number, title=title, population=output.population_label)
        holding = (index for index, line in enumerate(lines, start=1) if " ".join(title.split()) in line)
        after = next(holding, len(lines))
        return (*lines[:after], *output.subtitles, *lines[after:])

    def footnotes(self, figure: FigureLayout | None = None) -> tuple[str, ...]:
        """The generated footnotes, then the study file's own, the abbreviations and the source."""
        output, wording, known = self._output, self._wording, self._known(self._output, self._facts)
        if not output.generated_footnotes:
            return (*output.footnotes, *self._source())
        drawn = wording.paragraphs(f"figures/{figure.kind}", **known, figure=figure) if figure else ()
        abbreviations = self._worded("abbreviations", output, self._facts)
        generated = self._generated(in_figure=figure is not None)
        generated += wording.paragraphs("tested", **known) if output.tested else ()
        return (*generated, *drawn, *output.footnotes, *abbreviations, *self._source())

    def _source(self) -> tuple[str, ...]:
        """That results were supplied is worded apart, so that a house style's own source line says it too."""
        output, run = self._output, self._run
        source = self._house.paragraphs(
            "source",
            datasets=output.sources,
            study_file=run.study_file,
            name=output.name if run.study_file else "",
            version=run.fourfold,
            time=run.time,
        )
        parts = [part for part in output.parts if part.settings.supplied_in]
        if not (parts or output.settings.supplied_in):
            return source
        headings = [", ".join(filter(None, part.headings)) for part in parts if len(parts) < len(output.parts)]
        caution = self._house.line("not-computed", headings=headings)
        return (*source[:-1], f"{source[-1].rstrip('.')}. {caution}") if source else (caution,)

    def _worded(self, name: str, output: Description, facts: Facts, **more: Any) -> tuple[str, ...]:
        return self._wording.paragraphs(self._wording.for_type(output.type, name), **self._known(output, facts), **more)

    def _generated(self, *, in_figure: bool) -> tuple[str, ...]:
        """What holds for only some parts is one footnote, after their headings. The caveats are the whole table's."""
        output = self._output
        if not output.parts:
            return self._worded("footnotes", output, self._facts, in_figure=in_figure)
        holders: dict[str, list[PartUsed]] = defaultdict(list)
        for part in output.parts:
            own = output.model_copy(update={"type": part.type, "settings": part.settings, "control": part.control})
            facts = Facts(statistics=frozenset(part.statistics))
            for note in self._worded("footnotes", own, facts, in_figure=in_figure):
                holders[note].append(part)
        notes: list[str] = []
        for lead, following in groupby(holders, key=lambda note: _lead(holders[note], output.parts)):
            same = list(following)
            notes += [lead + " ".join(same)] if lead else same
        return (*notes, *self._wording.paragraphs("caveats", **self._known(output, self._facts)))

    def _known(self, output: Description, facts: Facts) -> dict[str, Any]:
        types = dict.fromkeys([output.type, *(part.type for part in output.parts)])
        wordings = [f"wording/types/{name}.txt.j2" for name in types]
        return {
            **output.settings.more,
            "run": self._run,
            "output": output,
            "settings": output.settings,
            "facts": facts,
            "measures": self._measures,
            "own_wording": wordings[0],
            "wordings": wordings,
            "has_house_style": self._wording.has_house_style,
        }


def _lead(parts: Sequence[PartUsed], every: Sequence[PartUsed]) -> str:
    """The words that open a footnote which holds for only some parts, such as `Week 24: `.

    Each part is named by the fewest headings that set it apart. One with no heading is named by its rows, unless
    another part shares them.
    """
    others = [each for each in every if each not in parts]
    held = {each.headings for each in parts}
    foreign_rows = {row for each in others for row in each.rows}

    def name(part: PartUsed) -> str:
        if not part.headings:
            is_apart = foreign_rows.isdisjoint(part.rows) or part.settings.other_populations
            return first_few(part.rows, _MOST_ROWS) if is_apart else ""
        alone = (one for one in part.headings if all(each.headings in held for each in every if one in each.headings))
        return next(alone, ", ".join(part.headings)).rstrip(":")

    names = dict.fromkeys(map(name, parts))
    if "" in names or all(each.headings and each.headings in held for each in others):
        return ""
    return "; ".join(names) + ": "
