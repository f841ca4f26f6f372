"""What happened in a table, gathered for its footnotes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from fourfold.results import Calculation, find_statistic, formats, is_percentile
from fourfold.tables._model import Table


@dataclass(frozen=True)
class Caveat:
    """Something that holds for `arms` in `rows`. `rows` is empty where it holds for every row that it could."""

    what: tuple[str, ...]
    arms: tuple[str, ...]
    rows: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Facts:
    """What a table turned out to hold, which decides the footnotes that it needs."""

    statistics: frozenset[str] = frozenset()  # the names of those in the table
    not_estimable: bool = False
    infinite: bool = False
    reasons: tuple[str, ...] = ()  # for the NE that are printed
    left_out: tuple[Caveat, ...] = ()
    disagreements: tuple[Caveat, ...] = ()
    model_notes: tuple[Caveat, ...] = ()  # `what` is one sentence, and `arms` is empty where it holds for all

    @property
    def describes(self) -> bool:
        """Whether it has a statistic of a continuous variable, such as a mean."""
        return any((found := find_statistic(name)) and found.kind == "data" for name in self.statistics)

    @property
    def has_p_values(self) -> bool:
        return any((found := find_statistic(name)) and found.kind == "p" for name in self.statistics)

    @property
    def has_estimates(self) -> bool:
        return bool({"estimate", "lower", "upper"} & self.statistics)

    @property
    def percentiles(self) -> list[str]:
        """Its statistics that depend on the definition of a percentile."""
        return sorted(filter(is_percentile, self.statistics))


def facts_of(table: Table) -> Facts:
    # A listing's `NE` or `N` is data, and no abbreviation of ours.
    results = [] if table.kind == "Listing" else list(table.results())
    unprintable = [result for result in results if result.text == formats.NOT_ESTIMABLE]
    places = {(result.group, result.row, result.arm, result.versus) for result in unprintable}
    reasons = (why.reason for why in table.undefined if (why.group, why.row, why.arm, why.versus) in places)
    compared = [each for each in table.calculations if each.versus]
    disagreements = table.description.disagreements if table.description else ()
    return Facts(
        statistics=frozenset(result.statistic for result in results),
        not_estimable=bool(unprintable),
        infinite=any(result.value in (float("inf"), float("-inf")) for result in unprintable),
        reasons=tuple(dict.fromkeys(reasons)),
        left_out=_caveats(
            ((each.left_out, each.arm, _row_name(each.group, each.row)) for each in compared if each.left_out),
            every_row={_row_name(each.group, each.row) for each in compared},
        ),
        disagreements=_caveats((((), each.arm, each.row) for each in disagreements), every_row=set()),
        model_notes=_model_notes([each for each in table.calculations if each.arms]),
    )


def _model_notes(fitted: Sequence[Calculation]) -> tuple[Caveat, ...]:
    """A note names its rows and its arms only where it does not hold for every fit.

    Rows are named together only where it holds for the same arms in each.
    """
    by_row: dict[str, list[Calculation]] = defaultdict(list)
    for each in fitted:
        by_row[each.analysis].append(each)
    rows: dict[tuple[str, tuple[str, ...]], list[str]] = defaultdict(list)
    for row, fits in by_row.items():
        for note in dict.fromkeys(note for each in fits for note in each.notes):
            holding = [each.arm for each in fits if note in each.notes]
            rows[note, () if len(holding) == len(fits) else tuple(filter(None, dict.fromkeys(holding)))].append(row)
    return tuple(
        Caveat((note,), arms, () if len(named) == len(by_row) else tuple(filter(None, named)))
        for (note, arms), named in rows.items()
    )


def _row_name(group: str, row: str) -> str:
    return f"{group}: {row}" if group else row


def _caveats(found: Iterable[tuple[tuple[str, ...], str, str]], every_row: set[str]) -> tuple[Caveat, ...]:
    """Join the rows, and then the arms, that have the same thing to say."""
    rows: dict[tuple[tuple[str, ...], str], dict[str, None]] = defaultdict(dict)
    for what, arm, row in found:
        rows[what, arm][row] = None
    arms = defaultdict(list)
    for (what, arm), named in rows.items():
        arms[what, () if named.keys() == every_row else tuple(named)].append(arm)
    return tuple(Caveat(what, tuple(sharing), named) for (what, named), sharing in arms.items())
