"""The warnings of a table that looks right and is not. Each trap is set once, and then mended as its warning says."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import printed, refusal, report_on, sample, subjects_study
from fourfold.qualify._trial import kept_warnings
from fourfold.reporting import report


def _warned(what: str, study: Mapping[str, Any], *words: str, **columns: Sequence[Any]) -> Seen:
    """With `words`, there must be one warning, which has them all. Without, there must be none."""
    with kept_warnings() as warnings:
        report_on(study, None, **columns) if columns else report(study)
    expected = [f"one that has {', '.join(words)}"] if words else []
    found = [expected[0] if words and all(word in each for word in words) else each for each in warnings]
    return Seen(f"The warnings for {what}", expected, found)


@verifies("FF-ANA-101")
def cut_off(_: Path) -> Iterator[Seen]:
    """A fall from 22.4 to 5.6 is stored just above -75%. It fails the filter with a warning, and passes it rounded."""
    columns: dict[str, Any] = {"ARM": ["Placebo", "Active"] * 2, "PCHG": [-74.99999999999999, -75, -74.9, -80]}
    for filter, words, count in (
        ("PCHG <= -75", ("PCHG", "1 subject: S00000", "round(PCHG, 1e-9) <= -75"), "0"),
        ("round(PCHG, 1e-9) <= -75", (), "1 (50.0)"),
    ):
        study = subjects_study({"type": "counts", "rows": {"Responders": filter}})
        yield _warned(filter, study, *words, **columns)
        yield Seen("The row", [["Responders", count, "2 (100)"]], printed(report_on(study, **columns)["t"]))


@verifies("FF-ANA-101")
def spellings(_: Path) -> Iterator[Seen]:
    """Two spellings of a term, or two numbers a rounding error apart, are named with the subjects of the rarer."""
    arms = ["Placebo", "Active"] * 2
    terms = subjects_study({"type": "terms", "events": "e", "terms": {"PT": "Term"}}, events={"e": {"data": "adsl"}})
    words = ("PT", "Back pain", "BACK", "in case, spacing", "1 subject (S00001)")
    yield _warned("two spellings", terms, *words, ARM=arms, PT=["Back pain", "BACK  PAIN", "Back pain", "Rash"])
    yield _warned("one spelling", terms, ARM=arms, PT=["Back pain", "Back pain", "Back pain", "Rash"])
    compare = {"measure": "risk_difference", "method": "mn", "strata": ["DOSE"]}
    doses = subjects_study({"type": "counts", "rows": {"Dosed": "all"}, "compare": compare})
    apart = ("DOSE", "0.30000000000000004", "rounding error", "1 subject (S00003)")
    yield _warned("two numbers", doses, *apart, ARM=arms, DOSE=[0.3, 0.3, 0.3, 0.1 + 0.2])


@verifies("FF-ANA-101")
def subjects_with_no_record(_: Path) -> Iterator[Seen]:
    """S04 has no score, and S02 and S03 have no event. Each is named where a subject's own variable should count."""
    for missing, words in (("exclude", ("SITE", "1 subject (S04)", "missing: exclude")), ("non-responder", ())):
        study = sample("responder", missing=missing)
        study["endpoints"]["response"]["response"] = "SCORE >= 5 and SITE = 'North'"
        yield _warned(f"a response that the site decides, with {missing}", study, *words)
    counts = {"type": "counts", "events": "any"}
    women = ("'Women'", "SEX", "1 subject (S03)")
    yield _warned("a row of women", sample(counts, rows={"Women": "SEX = 'F'"}), *women)
    yield _warned("that row with its own data", sample(counts, rows={"Women": {"where": "SEX = 'F'", "data": "adsl"}}))
    yield _warned("a row of women's rashes", sample(counts, rows={"Rash": "SEX = 'F' and TERM = 'Rash'"}))


@verifies("FF-ANA-101")
def filter_of_subjects(_: Path) -> Iterator[Seen]:
    """An output's filter that names only the subjects' variables leaves them in N. For an endpoint it is refused."""
    yield _warned("events in the north", sample("terms", where="SITE = 'North'"), "SITE", "3 subjects (S03, S04, S07)")
    yield _warned("mild events", sample("terms", where="SEV = 'MILD'"))
    yield refusal("responses in the north", lambda: report(sample("responder", where="SITE = 'North'")), "SITE", "S08")


@verifies("FF-ANA-101")
def inner_term(_: Path) -> Iterator[Seen]:
    """S01 had a mild and a severe rash, and is named when counted under both. S04's two terms of one class are not."""
    yield _warned(
        "severity", sample("terms", terms={"TERM": "Term", "SEV": "Severity"}), "1 subject (S01)", "worst: SEV"
    )
    yield _warned("the worst severity", sample("terms", terms={"TERM": "Term"}, worst="SEV"))
    yield _warned("terms under classes", sample("terms"))


@verifies("FF-ANA-101")
def adjusted_percentages(_: Path) -> Iterator[Seen]:
    """Percentages that are adjusted by site, beside a comparison that weighs the sites otherwise, get a warning."""
    compare = {"measure": "risk_difference", "method": "mn"}
    counts = {"type": "counts", "rows": {"Women": "SEX = 'F'"}, "pooled_by": "SITE"}
    stratified = compare | {"strata": ["SITE"]}
    yield _warned("no strata", sample(counts, compare=compare), "SITE", "weighting: size")
    yield _warned("other weights", sample(counts, compare=stratified), "SITE", "weighting: size")
    yield _warned("the same weights", sample(counts, compare=stratified | {"weighting": "size"}))
