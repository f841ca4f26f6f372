"""The counts and the gaps of a matrix, which every rendering shares."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from fourfold.qualify._probe import P_VALUE
from fourfold.qualify._record import CaseResult, Caveat, CheckResult, Evidence, Figure, Record, Row
from fourfold.results import stored

SAS_CLASSES = (Evidence.SAS_SITE, Evidence.SAS_SEEN, Evidence.SAS_QUOTED, Evidence.SAS_MACRO)


def agrees_with(row: Row, evidence: Evidence) -> bool:
    """Every case of the class passed, and its link is proved."""
    cell = row.cells.get(evidence)
    return cell is not None and cell.linked and cell.passed == cell.run


def best_sas(row: Row) -> Evidence | None:
    return next((evidence for evidence in SAS_CLASSES if agrees_with(row, evidence)), None)


def absence(row: Row, evidence: Evidence) -> str:
    """What an empty cell says."""
    if not row.complete:
        return "not run"
    if evidence is Evidence.R and row.r is None:
        return "not offered by R"
    if evidence in SAS_CLASSES and not (row.sas or (evidence is Evidence.SAS_MACRO and row.sas_macro)):
        return "not offered by SAS"
    return "no reference held"


@dataclass(frozen=True, kw_only=True)
class Counts:
    """`agreeing` counts the methods by class. `best_sas` counts each once, under its strongest SAS evidence."""

    methods: int
    methods_linked: int
    compat: int
    compat_linked: int
    compat_r: int
    agreeing: dict[Evidence, int]
    best_sas: dict[Evidence, int]
    without_sas: int
    not_in_sas: int


def counts(matrix: Sequence[Row]) -> Counts:
    methods = [row for row in matrix if not row.compat]
    compat = [row for row in matrix if row.compat]
    return Counts(
        methods=len(methods),
        methods_linked=sum(row.linked for row in methods),
        compat=len(compat),
        compat_linked=sum(row.linked for row in compat),
        compat_r=sum(agrees_with(row, Evidence.R) for row in compat),
        agreeing={evidence: sum(agrees_with(row, evidence) for row in methods) for evidence in Evidence},
        best_sas={evidence: sum(best_sas(row) is evidence for row in methods) for evidence in SAS_CLASSES},
        without_sas=sum(best_sas(row) is None for row in methods),
        not_in_sas=sum(best_sas(row) is None and row.sas is None for row in methods),
    )


def listed_figures(figures: Sequence[Figure]) -> str:
    return ", ".join(stored(figure) or "not compared" for figure in figures)


def passed_of(results: Iterable[CaseResult | CheckResult]) -> str:
    passes = [result.passed for result in results]
    return f"{sum(passes):,} of {len(passes):,}"


# What a case's expected figures are. Only the first kind is anyone else's.
STANDINGS = {
    "outside": "hold a figure from R or SAS",
    "own-code": "hold a figure from R code of our own",
    "derived": "hold only figures that a pack's script derived",
    "definition": "hold the definition's value in high precision",
    "deviation": "expect our value, where the reference is wrong or undefined",
    "refusal": "expect a refusal",
}


def standing(case: CaseResult) -> str:
    """One of `STANDINGS`."""
    if case.kind != "reference":
        return case.kind
    if not case.evidence.outside:
        return "definition"
    return "own-code" if case.caveat is Caveat.OWN_CODE else "outside"


def by_standing(cases: Sequence[CaseResult]) -> dict[str, list[CaseResult]]:
    return {name: [case for case in cases if standing(case) == name] for name in STANDINGS}


@dataclass(frozen=True, kw_only=True)
class Qualification:
    """The cases that one caveat is on, by their packs, and the methods with fields that no other case proves."""

    caveat: Caveat
    cases: int
    packs: Counter[str]
    methods: dict[str, list[str]]


def qualifications(matrix: Sequence[Row], cases: Sequence[CaseResult]) -> dict[Caveat, Qualification]:
    found = {}
    for caveat in Caveat:
        packs = Counter(case.pack for case in cases if case.caveat is caveat)
        methods = {row.name: fields for row in matrix if (fields := _resting_on(row, caveat))}
        found[caveat] = Qualification(caveat=caveat, cases=packs.total(), packs=packs, methods=methods)
    return found


def _resting_on(row: Row, caveat: Caveat) -> list[str]:
    """In the row's link to R, or in its best link to SAS."""
    cells = (row.cells[each] for each in (Evidence.R, best_sas(row)) if each and each in row.cells)
    return [name for cell in cells for name, each in cell.rests_on.items() if each is caveat]


def headline(record: Record) -> tuple[str, ...]:
    total = counts(record.matrix)
    sas = total.best_sas
    live = [each for each in record.requirements if each.result != "retired"]
    site = f"{sas[Evidence.SAS_SITE]} with SAS as executed by the site, " if sas[Evidence.SAS_SITE] else ""
    absent = [each.requirement for each in live if each.result == "not covered"]
    uncovered = "".join(f" {each.id} is not covered, since {each.needs} is not installed." for each in absent)
    outside, *rest = by_standing(record.cases).values()
    others = [case for cases in rest for case in cases]
    own_code = len(qualifications(record.matrix, ())[Caveat.OWN_CODE].methods)
    return (
        f"{passed_of(outside)} cases with an outside figure passed. So did {passed_of(others)} other cases and "
        f"{passed_of(record.checks)} checks. "
        f"{sum(each.result == 'met' for each in live)} of {len(live)} requirements are met.{uncovered}",
        f"{total.methods_linked} of {total.methods} methods and {total.compat_linked} of {total.compat} compat "
        "functions have a proved link to R or SAS.",
        f"{total.agreeing[Evidence.R]} methods agree with R, {own_code} of them in part through R code of our own. "
        f"By their best SAS evidence, {site}"
        f"{sas[Evidence.SAS_SEEN]} agree with a SAS procedure's published output, {sas[Evidence.SAS_QUOTED]} with a "
        f"quoted figure and {sas[Evidence.SAS_MACRO]} with a user's macro. SAS was not run for the bundled packs.",
    )


@dataclass(frozen=True)
class Gap:
    """`text` follows the number of `names`."""

    text: str
    names: list[str]


def gaps(matrix: Sequence[Row]) -> Iterator[Gap]:
    rows = [row for row in matrix if row.complete]
    methods = [row for row in rows if not row.compat]
    unseen = [row for row in methods if row.sas and best_sas(row) not in SAS_CLASSES[:2]]
    found = {
        "with no proved link to any outside figure": [row.name for row in rows if not row.linked],
        "with no proved agreement with R": [row.name for row in rows if not agrees_with(row, Evidence.R)],
        "offered by SAS, with no proved agreement with a SAS figure": [row.name for row in unseen if not best_sas(row)],
        "offered by SAS, with only a quoted or a macro's figure": [row.name for row in unseen if best_sas(row)],
        "not offered by SAS": [row.name for row in methods if not row.sas],
        "whose p-value no outside figure proves": [row.name for row in rows if P_VALUE in row.unproved],
    }
    return (Gap(text, names) for text, names in found.items() if names)
