"""A continuous endpoint: a value for each subject, or one for each subject and visit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from fourfold import stats
from fourfold.analysis._columns import blocks
from fourfold.analysis._compare import Compare, CovarianceKey, CovariatesKey
from fourfold.analysis._describing import put_described
from fourfold.analysis._fits import ModelFit
from fourfold.analysis._grouping import Grouping, companion_of
from fourfold.analysis._lines import ArmColumn, Line
from fourfold.analysis._model_data import ModelData
from fourfold.analysis._outcomes import endpoint_selection
from fourfold.analysis._records import Bools, Floats, Index, Records
from fourfold.analysis._selection import Selection
from fourfold.analysis._sheet import Sheet
from fourfold.analysis._take import require_one_each, take_one
from fourfold.analysis.kinds._kind import EndpointKind
from fourfold.analysis.kinds._modelled import ONE_RECORD, FittedCells, ModelSample, SubjectsCompare, analysed_subjects
from fourfold.results import MEASURES, ComparisonUsed, Level, form_of
from fourfold.study import ContinuousEndpoint, Located

_ONE_VISIT = "Repeated measures need values at two visits."
# An arm's one cell in a table of subgroups or of sensitivity analyses, and the words over it.
_BESIDE_DIFFERENCE = form_of("{n}, {mean} ({sd})"), "n, Mean (SD)"
_BESIDE_RATIO = form_of("{n}, {geomean}"), "n, Geometric mean"


class ContinuousCompare(SubjectsCompare):
    """`by_visit` names the terms that interact with visit, and `logged` the covariates that enter as logarithms."""

    option_keys: ClassVar[tuple[str, ...]] = ("weighting", "gamma", "margins", "covariance", "by_visit")
    rank_tests: ClassVar[str] = "location_test"

    measure: Literal["mean_difference", "ls_mean_difference", "geometric_mean_ratio"]
    margins: Literal["equal", "observed"] | None = None
    covariance: CovarianceKey | None = None
    by_visit: CovariatesKey | None = None
    logged: CovariatesKey = ()

    @model_validator(mode="after")
    def _names_its_terms(self) -> Self:
        if stray := set(self.by_visit or ()) - {*self.covariates, *self.factors}:
            raise ValueError(
                f"{min(stray)} is in `by_visit`, so it is a term of the model. Add it to `covariates` or `factors`"
            )
        if stray := set(self.logged) - set(self.covariates):
            raise ValueError(f"{min(stray)} is in `logged`, so it is a covariate. Add it to `covariates`")
        return self

    @property
    def interaction_function(self) -> str | None:
        return None if is_repeated(self.entry) else "mean_interaction_test"


def is_repeated(method: stats.Method | None) -> bool:
    return method is not None and "visit" in stats.FUNCTIONS[method.function].columns


@dataclass(eq=False, kw_only=True)
class ContinuousSample(ModelSample):
    """The known values of a continuous endpoint, at one visit or at several.

    `visit` is each record's position among the `visits` that have a value. An endpoint without visits has one.

    Repeated measures are compared at the visit in the position `analysed`, or on average where that is None.
    """

    spec: ContinuousEndpoint
    visits: tuple[Level, ...]
    visit: Index
    analysed: int | None

    @property
    def values(self) -> Floats:
        return self.roles["outcome"]

    def require_one_visit(self) -> None:
        for block in blocks(self.sheet.columns) if self.spec.visit else ():
            if self.spec.visit and np.unique(self.visit[np.isin(self.records.column, block)]).size > 1:
                raise self.spec.visit.error(
                    f"'{self.used.name}' has values at several visits, and this analysis is of one. "
                    f"Choose it with `where`, or name {self.spec.visit} in `by`."
                )

    def logarithms(self, name: Located, values: Floats) -> Floats:
        fix = "Give them a value above 0, such as half the limit of quantification."
        self.records.require(~(values <= 0), name, f"{name} has no logarithm, being 0 or less,", fix)
        return np.log(values)

    def on_the_scale_of(self, compare: Compare) -> dict[str, Floats]:
        is_ratio = MEASURES[compare.measure].is_ratio
        return {"outcome": self.logarithms(self.spec.value, self.values) if is_ratio else self.values}

    def data(self, compare: Compare | None = None, method: stats.Method | None = None) -> ModelData:
        data = super().data(compare, method)
        if isinstance(compare, ContinuousCompare) and data.terms:
            names = [name for role, own in compare.terms.items() for name in own]
            terms = (
                term._replace(values=self.logarithms(name, term.values)) if name in compare.logged else term
                for name, term in zip(names, data.terms, strict=True)
            )
            data = replace(data, terms=tuple(terms))
        if is_repeated(method):
            ids = self.records.stored(self.sheet.study.id, "text")
            return data.with_roles(visit=self.visit, subject=np.array(ids.labels, dtype=object)[ids.codes])
        self.require_one_visit()
        return data

    def compared(self, compare: Compare, subset: Bools, **more: Any) -> FittedCells:
        cells = super().compared(compare, subset, **more)
        if not is_repeated(compare.entry):
            return cells
        return replace(cells, part="average") if self.analysed is None else replace(cells, at={"visit": self.analysed})

    def fit_pairs(self, compare: Compare, subset: Bools, **more: Any) -> FittedCells:
        """A ratio from a model of differences is that of the logarithms."""
        method, chosen = compare.entry, self.of_subset(subset)
        fitter, data = self.fitter(method, compare.method), self.data(compare, method)
        on_logs = False
        if MEASURES[compare.measure].is_ratio:
            logarithms = self.logarithms(self.spec.value, self.values)
            if on_logs := stats.FUNCTIONS[method.function].contrast != "ratio":
                data, more = data.with_roles(outcome=logarithms), more | {"null": np.log(more.get("null", 1))}
        options = self._options(compare) | more
        if not is_repeated(method):
            return replace(self.cells(compare, fitter, fitter.pairs(data[chosen], **options)), on_logs=on_logs)
        if self.spec.visit is None:
            raise compare.method.error(
                f"repeated measures need visits. Give the endpoint '{self.used.name}' its `visit`."
            )
        if np.unique(data[chosen].complete()[0].roles["visit"]).size == 1:
            fits = [ModelFit(pair, reason=_ONE_VISIT) for pair in self.sheet.pairs]
        else:
            fits = list(map(_with_fallback, fitter.pairs(data[chosen], **options)))
        return self.cells(compare, fitter, fits)

    def _options(self, compare: Compare) -> dict[str, Any]:
        """A model knows its terms by their labels. A term that a sensitivity row drops has no interaction either."""
        options, label_of = dict(compare.options), self.sheet.study.label_of
        if "by_visit" in options:
            labels = {name: label_of(name) for names in compare.terms.values() for name in names}
            if len(set(labels.values())) < len(labels):
                raise compare.method.error("two terms of the model have one label. Give them labels that differ.")
            options["by_visit"] = [labels[name] for name in options["by_visit"] if name in labels]
        return options

    def put_arms(self, compare: Compare, lines: Sequence[Line], subsets: Sequence[Bools]) -> None:
        """Repeated measures are described at the visit that is compared. Any other analysis has only one."""
        form, over = _BESIDE_RATIO if compare.shown_measure.is_ratio else _BESIDE_DIFFERENCE
        at_visit = (self.visit == self.analysed) | (not is_repeated(compare.entry))
        for line, subset in zip(lines, subsets, strict=True):
            chosen = self.of_subset(subset) & at_visit
            values = self.values[chosen]
            put_described(self.sheet, {line: form}, self.records[chosen], values, self.decimals, over=over)

    def describe(self, compare: Compare) -> ComparisonUsed:
        described, options = super().describe(compare), self._options(compare)
        if isinstance(compare, ContinuousCompare) and (logged := set(compare.logged) & set(compare.covariates)):
            options["logged"] = [self.sheet.study.label_of(name) for name in compare.covariates if name in logged]
        if is_repeated(compare.entry) and self.spec.visit and self.visits:
            options["last_visit"] = [{"place": self._place(), "visits": [self.visits[-1].label]}]
        return described.model_copy(update={"options": options})

    def modelled_visits(self, compare: Compare) -> list[dict[str, Any]]:
        """For the footnotes, the `visits` that each model holds, and the `place` of that model in the table."""
        data, columns, found = self.data(compare, compare.entry).complete()[0], self.sheet.columns, []
        for block in blocks(columns):
            held = np.unique(data.roles["visit"][np.isin(data.records.column, block)]).tolist()
            found.append({"place": self._place(columns[block[0]]), "visits": [self.visits[i].label for i in held]})
        return [each for each in found if each["visits"]]

    def _place(self, column: ArmColumn | None = None) -> str:
        """The headings of this analysis: those of its group, and those that set this column's model apart."""
        spanners = (*(column.steps[:-1] if column.population else ()), *column.splits) if column else ()
        return ", ".join([*self.sheet.group.values(), *(step.level.label for step in spanners)])


def _with_fallback(fit: ModelFit) -> ModelFit:
    """One note says what failed and what was fitted, in place of the model's warning for each failure."""
    from fourfold.models.repeated import STRUCTURES

    failures = fit.result.covariance_failures if fit.result else {}
    others = tuple(note for note in fit.notes if not any(why in note for why in failures.values()))
    if not failures or fit.result.covariance is None:
        return replace(fit, notes=others)
    failed = " ".join(f"The {STRUCTURES[name].label} covariance failed: {why}." for name, why in failures.items())
    return replace(fit, notes=(*others, f"{failed} The {STRUCTURES[fit.result.covariance].label} covariance was used."))


def read_values(
    sheet: Sheet, name: str, rule: object, narrowing: Selection, population: str | None
) -> ContinuousSample:
    """Read a continuous endpoint: one known value for each subject, or for each subject and visit."""
    spec, selection = sheet.study.endpoints[name], endpoint_selection(sheet.study, name, narrowing)
    assert isinstance(spec, ContinuousEndpoint)
    records = sheet.records(replace(selection, take=None), population)
    visit, visits = _visits_of(sheet, records, spec.visit)
    # For a moment each visit is a column of its own, since a subject has one record in each.
    apart = replace(records, column=records.column * len(visits) + visit, width=records.width * len(visits))
    if selection.take:
        apart = take_one(apart, selection.take)
    else:
        fix = (
            "Narrow `where` to one record a subject and visit, or choose one with `take`." if spec.visit else ONE_RECORD
        )
        require_one_each(apart, spec.where.text if spec.where else spec.data, fix)
    column, visit = np.divmod(apart.column, len(visits))
    records = replace(apart, column=column, width=records.width)
    values = records.numbers(spec.value)
    records.require(~np.isinf(values), spec.value, f"{spec.value} is infinite", "Correct the data.")
    known = ~np.isnan(values)
    present, visit = np.unique(visit[known], return_inverse=True)
    everyone = sheet.subjects_of(population or sheet.population_name)
    subjects, used = analysed_subjects(everyone, records[known], name, spec, rule)
    places = sheet.study.variables[spec.value].decimals if spec.decimals is None else spec.decimals
    return ContinuousSample(
        sheet=sheet,
        subjects=subjects,
        used=used,
        records=records[known],
        roles={"outcome": values[known]},
        decimals=records.decimals(places or 0),
        spec=spec,
        visits=tuple(visits[position] for position in present),
        visit=visit,
        analysed=present.size - 1,
    )


def _visits_of(sheet: Sheet, records: Records, name: Located | None) -> tuple[Index, list[Level]]:
    """Each record's position among the visits. Text does not order them: there Week 12 precedes Week 2."""
    if name is None or not len(records):
        return np.zeros(len(records), dtype=np.intp), [Level("", "", "")]
    declared, companion = sheet.study.variables.get(name), companion_of(sheet.study.stored_name(name))
    is_listed = declared is not None and bool(declared.levels or declared.groups)
    if not (is_listed or records.variable(name).kind == "number" or companion in records.dataset):
        raise name.error(f"{name} is text, and there is no {companion} to order it. List its `levels` in order.")
    records.require(records.categories(name).codes >= 0, name, f"{name} is missing", "Leave these out with `where`.")
    codes, steps = Grouping(name, sheet.selector.database).steps(records)
    return codes, [step.level for step in steps]


KIND = EndpointKind(compare=ContinuousCompare, read=read_values)
