"""A titled table without a study file: from any result of the catalogue, of `models` or of `compat`."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from numbers import Integral, Real
from typing import Any, Literal

from fourfold import stats
from fourfold._errors import InputError
from fourfold._folder import StrPath
from fourfold.analysis import Computed
from fourfold.reporting._lone_table import NAME, check_heading, lone_table
from fourfold.reporting._report_table import ReportTable
from fourfold.reporting._tabulate._analyses import Analysis
from fourfold.reporting._tabulate._catalogue import from_catalogue
from fourfold.reporting._tabulate._results import AnalysisGrid
from fourfold.results import Description, Settings

_GROUPS = ("Treatment", "Control")


def tabulate(
    results: Any,
    *,
    title: str,
    number: str = "",
    population: str = "",
    study: str = "",
    labels: Iterable[str] | None = None,
    groups: Iterable[str] | None = None,
    strata: Iterable[str] | None = None,
    footnotes: Iterable[str] = (),
    decimals: int | None = None,
    per: float = 1,
    paper: Literal["letter", "a4"] = "letter",
    templates: StrPath | None = None,
    out: StrPath | Iterable[StrPath] | None = None,
) -> ReportTable:
    """Make a titled table, with generated footnotes, of a result or a list of results.

    Parameters
    ----------
    results
        What a function of counts, a model, a test or a `compat` function returned, or a list of such.
    title, number, population
        The title lines.
    study
        The page header.
    labels
        One for each analysis: each result, or each element of its arrays. The methods' names by default.
    groups
        The names of group 1 and group 2. By default the result's own, or else Treatment and Control.
    strata
        The names of the strata or clusters, in the order in which they were given.
    footnotes
        Your own, which follow the generated ones.
    decimals
        The places of estimates and limits. By default 1 for a percentage, 2 for a ratio, three significant digits for
        a rate, and 3 on the data's own scale.
    per
        Rates are printed per this many units of time.
    paper
        'letter' or 'a4'.
    templates
        A house style: a folder whose templates replace the bundled ones of the same name.
    out
        A path, or several, to write at once. Each ends in .html, .xlsx, .rtf, .pdf or .docx.

    Returns
    -------
    ReportTable
        It prints as a table. It has `titles`, `footnotes`, `to_frame()` for the printed cells, and `save(path)`.

    Examples
    --------
    >>> import fourfold
    >>> result = fourfold.risk_difference(56, 70, 48, 80, method="mn")
    >>> table = fourfold.tabulate(result, title="Cure Rate", groups=["Drug", "Placebo"], out="cure.rtf")
    >>> table.to_frame().to_numpy().tolist()[0][:3]
    ['56/70 (80.0)', '48/80 (60.0)', '20.0 (5.3, 33.8)']
    """
    check_heading(paper, title=title, number=number, population=population, study=study)
    _check_format(decimals, per)
    analyses = _labelled(_with_strata(_analyses(results), strata), labels)
    names = _group_names(analyses, groups)
    grid = AnalysisGrid(analyses, names, decimals, float(per))
    description = Description(
        name=NAME,
        type="tabulate",
        number=number,
        title=title,
        population="",
        population_label=population,
        arms=tuple(filter(None, names)),
        footnotes=_texts("footnotes", footnotes),
        settings=Settings(methods=tuple(each.method for each in analyses), more=_for_wording(analyses, names)),
        calculations=grid.calculations(),
        undefined=grid.undefined(),
    )
    return lone_table(Computed(*grid.results(), description), study=study, paper=paper, templates=templates, out=out)


def _for_wording(analyses: Sequence[Analysis], groups: tuple[str, str]) -> dict[str, Any]:
    """The variables of `tabulate-footnotes`, to which a measure's `name` is its printed one."""
    named = [
        replace(each, measure=each.measure and each.measure._replace(name=each.measure.label)) for each in analyses
    ]
    return {"analyses": named, "by_method": _by_method(named), "groups": groups}


def _by_method(analyses: Sequence[Analysis]) -> list[list[Analysis]]:
    """The analyses that one footnote can describe."""
    sharing = defaultdict(list)
    for analysis in analyses:
        sharing[analysis.method, analysis.level, *analysis.options.items()].append(analysis)
    return list(sharing.values())


def _check_format(decimals: object, per: object) -> None:
    if decimals is not None and not (isinstance(decimals, Integral) and 0 <= int(decimals) <= 12):
        raise InputError(f"decimals must be a whole number from 0 to 12, but decimals={decimals!r:.80}.")
    if not (isinstance(per, Real) and 0 < float(per) < math.inf):
        raise InputError(f"per must be a number above 0, such as 100, but per={per!r:.80}.")


def _texts(name: str, given: Iterable[object]) -> tuple[str, ...]:
    if not isinstance(given, Iterable):
        raise InputError(f"{name} must be a list of texts, but {name}={given!r:.80}.")
    return (given,) if isinstance(given, str) else tuple(map(str, given))


def _names(name: str, given: Iterable[object], count: int, of: str) -> tuple[str, ...]:
    names = _texts(name, given)
    if len(names) != count:
        raise InputError(f"{name} has {len(names)}, but the table has {count} {of}. Give one name for each.")
    if not all(map(str.strip, names)) or len(set(names)) < count:
        raise InputError(f"{name}={list(names)!r:.200} holds a blank or a repeated name. Give each its own.")
    return names


def _analyses(results: Any) -> list[Analysis]:
    each = results if isinstance(results, list | tuple | Iterator) else [results]
    analyses = [analysis for result in each for analysis in _read(result)]
    if not analyses:
        raise InputError("results is empty, so there is nothing to tabulate. Pass at least one result.")
    return analyses


def _read(result: object) -> Iterable[Analysis]:
    if isinstance(result, stats.Interval | stats.HypothesisTest):
        return from_catalogue(result)
    # These load the models and pandas, which a report may not need.
    from fourfold.models import ModelResult
    from fourfold.reporting._tabulate._compat import from_compat
    from fourfold.reporting._tabulate._models import from_model

    return from_model(result) if isinstance(result, ModelResult) else from_compat(result)


def _with_strata(analyses: list[Analysis], given: Iterable[str] | None) -> list[Analysis]:
    if given is None:
        return analyses
    texts = _texts("strata", given)
    if not any(analysis.strata for analysis in analyses):
        raise InputError("strata was given, but no result has strata or clusters. Use labels to name the rows.")

    def named(analysis: Analysis) -> Analysis:
        positions = analysis.positions or range(len(analysis.strata))
        count = max(max(positions) + 1, len(texts)) if analysis.positions else len(positions)
        names = _names("strata", texts, count, "strata or clusters")
        lines = zip(analysis.strata, positions, strict=True)
        return replace(analysis, strata=tuple(replace(line, label=names[position]) for line, position in lines))

    return [named(analysis) if analysis.strata else analysis for analysis in analyses]


def _labelled(analyses: list[Analysis], given: Iterable[str] | None) -> list[Analysis]:
    labels = _default_labels(analyses) if given is None else _names("labels", given, len(analyses), "analyses")
    return [replace(each, line=replace(each.line, label=label)) for each, label in zip(analyses, labels, strict=True)]


def _default_labels(analyses: Sequence[Analysis]) -> list[str]:
    """The methods' names, numbered where two rows would read the same."""
    names = (
        f"{each.method.label} test" if each.line.numbers and not each.measure else each.method.label
        for each in analyses
    )
    labels = [each.line.label or name[:1].upper() + name[1:] for each, name in zip(analyses, names, strict=True)]
    keys = [(label, each.measure, each.level) for label, each in zip(labels, analyses, strict=True)]
    if len(keys) > 1 and len(set(keys)) == 1:
        return [f"Analysis {number}" for number in range(1, len(keys) + 1)]
    times, seen = Counter(keys), Counter[object]()
    for index, key in enumerate(keys):
        if times[key] > 1:
            seen[key] += 1
            labels[index] += f" {seen[key]}"
    return labels


def _group_names(analyses: Sequence[Analysis], given: Iterable[str] | None) -> tuple[str, str]:
    count = max(len(line.counts) for analysis in analyses for line in analysis.lines)
    count = 2 if any(analysis.measure and analysis.measure.relation for analysis in analyses) else count
    own = list(dict.fromkeys(analysis.groups for analysis in analyses if analysis.groups))
    if len({frozenset(names) for names in own}) < len(own) or (len(own) > 1 and given is None):
        raise InputError(
            f"The results compare different groups, or the same in another order: {' and '.join(map(str, own[:2]))}. "
            "One column cannot head both. Make a table of each."
        )
    default = own[0] if own else _GROUPS if count == 2 else ()
    first, second, *_ = (*(default if given is None else _names("groups", given, count, "groups")), "", "")
    return first, second
