"""`terms`: subjects with events, by one or more levels of coded terms."""

from collections.abc import Iterator
from typing import ClassVar, Literal, Self

from pydantic import model_validator

from fourfold.analysis._sheet import Sheet
from fourfold.analysis._traps import check_inner_term
from fourfold.analysis.outputs._figure import FigureKeys
from fourfold.analysis.outputs._subject_rows import Base, CountingOutput, SubjectRows, count_rows, count_worst
from fourfold.analysis.outputs._term_tree import ANY_EVENT, TermKeys, TermsKey, TermTree
from fourfold.results import MEASURES, Settings
from fourfold.study import Definitions, Need, Ordered, forms_in


class Terms(CountingOutput, TermKeys, FigureKeys):
    """Subjects with any event, and then by term. `terms` maps its variables, outer first, to headings.

    `worst` adds the subjects of each row by the worst level that they reach there, such as a severity.
    Its figure is a dot plot of the percentages, beside the comparisons.
    """

    needs_records: ClassVar[bool] = True

    type: Literal["terms"]
    terms: TermsKey
    worst: Ordered | None = None

    @model_validator(mode="after")
    def _has_what_it_draws(self) -> Self:
        if self.has_figure and not self.compare:
            raise ValueError("a dot plot draws each row's comparison. Add `compare`")
        forms = forms_in(self.show)
        if self.has_figure and forms and not any({"pct", "adjusted_pct"} & set(each.statistics) for each in forms):
            raise ValueError("a dot plot draws the percentages. Add {pct} to `show`")
        return self

    @property
    def row_variables(self) -> tuple[str, ...]:
        return (*self.terms, *filter(None, [self.worst]))

    def needs(self, study: Definitions) -> Iterator[Need]:
        yield from super().needs(study)
        yield from study.needs(self.selection(study).dataset, [*self.terms, self.worst])

    def compute(self, sheet: Sheet) -> Settings:
        records = sheet.records()
        rows = SubjectRows(sheet, self, records)
        tree = TermTree(sheet, self, records, rows.base.counted.subjects[0])
        sheet.book.stub = tuple(self.terms.values())
        if len(records) or sheet.group:  # a table with no events says so, but a subgroup with none has its zeros
            self._add_rows(rows, tree)
        if self.compare:
            measure = MEASURES[self.compare.measure]
            axis = {"axis_label": measure.heading(level=sheet.level), "ratio": measure.is_ratio}
            self.draw(sheet, "dot-plot", rows_of=str(next(iter(self.terms))), **axis)
        for name, subjects in tree.repeated.items():
            check_inner_term(name, subjects)
        settings, order = rows.finish(), tree.settings()
        more = settings.more | order["more"] | ({"worst": sheet.study.label_of(self.worst)} if self.worst else {})
        return settings.model_copy(update=order | {"more": more})

    def _add_rows(self, rows: SubjectRows, tree: TermTree) -> None:
        if self.any_row:
            line = rows.sheet.line(ANY_EVENT)
            under_any = rows.add(line, count_rows(tree.records), 0, rows.base)
            if self.worst:
                counted, levels = count_worst(tree.records, self.worst)
                rows.add_levels(line, self.worst, levels, counted, 0, under_any)
        worst = [count_worst(tree.records, self.worst, level.categories) for level in tree.levels] if self.worst else []
        bases: list[Base] = [rows.base]
        for term in tree.terms():
            del bases[term.depth + 1 :]
            if not term.is_counted:
                bases.append(bases[-1])
                continue
            bases.append(rows.add(term.line, tree.levels[term.depth].counted, term.position, bases[-1]))
            if self.worst:
                counted, levels = worst[term.depth]
                rows.add_levels(term.line, self.worst, levels, counted, term.position * len(levels.labels), bases[-1])
