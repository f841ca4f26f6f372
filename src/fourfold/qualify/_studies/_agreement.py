"""Compares one output with its reference: its results, its grid and its texts."""

from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest

from fourfold.qualify._checking import Seen
from fourfold.qualify._printout import PLACES, Grid, Printout, spaced, squeezed
from fourfold.qualify._studies._reference import UNKNOWN, ExpectedOutput, ExpectedResult, ExpectedText
from fourfold.results import Result

# A value agrees within its tolerance × max(1, |expected|). R and fourfold stop an iterative fit at different steps.
_CLOSED_FORM = 1e-7
_ITERATIVE = {
    1e-6: (
        *("adjusted_odds_ratio", "adjusted_risk_ratio", "adjusted_rate_ratio", "interaction_test", "hazard_ratio"),
        *("marginal_risk_difference", "marginal_risk_ratio", "marginal_odds_ratio", "adjust_p_values"),
        "hazard_interaction_test",
    ),
    1e-5: ("repeated_mean_difference",),
}
_MONTE_CARLO_ERRORS = 4


def results_seen(expected: ExpectedOutput, results: Sequence[Result]) -> Iterator[Seen]:
    actual = {row.key: row for row in results}
    for key in dict.fromkeys([*expected.results, *actual]):
        what, wanted, row = " | ".join(filter(None, key)), expected.results.get(key), actual.get(key)
        if wanted is None or row is None:
            yield Seen(what, "present" if wanted else "absent", "present" if row else "absent")
        elif wanted.left_out and wanted.mc_error is None:
            yield Seen(what, ("left out", *wanted.more.values()), ("left out", *(getattr(row, n) for n in wanted.more)))
        else:
            yield Seen(
                what,
                (wanted.value, *wanted.more.values()),
                (row.value, *(getattr(row, name) for name in wanted.more)),
                _tolerance(wanted, row),
            )


def _tolerance(wanted: ExpectedResult, row: Result) -> float:
    if wanted.mc_error and wanted.value is not None:
        return _MONTE_CARLO_ERRORS * wanted.mc_error / max(1.0, abs(wanted.value))
    function = row.method.partition(":")[0]
    return next((tolerance for tolerance, functions in _ITERATIVE.items() if function in functions), _CLOSED_FORM)


def grid_seen(name: str, expected: ExpectedOutput, grid: Grid, plain: Callable[[str], str] = spaced) -> Iterator[Seen]:
    """Each heading, label and cell, in its place. `plain` takes away the spacing that is not to be compared."""
    wanted, no_row = expected.grid or [], list[str]()
    has_left_out = any(each.left_out for each in expected.results.values())
    for number, rows in enumerate(zip_longest(wanted, grid, fillvalue=no_row)):
        for column, (want, got) in enumerate(zip_longest(*rows, fillvalue="(absent)")):
            is_unknown = want == UNKNOWN and has_left_out and got not in ("", "(absent)")
            place = f"{name}, row {number}, column {column}"
            if number and column and rows[0] and column < len(wanted[0]):
                place = f"{name}: the cell of '{rows[0][0]}' under '{wanted[0][column]}'"
            yield Seen(place, want, want if is_unknown or plain(want) == plain(got) else got)


def texts_seen(name: str, expected: Sequence[ExpectedText], printout: Printout) -> Iterator[Seen]:
    """A phrase is sought without regard to spaces, since a page may break it over lines."""
    for place in PLACES:
        lines, own = printout.texts[place], [each for each in expected if each.place == place]
        if whole := [spaced(each.text) for each in own if each.rule == "is"]:
            yield Seen(f"{name}: the {place} lines", whole, [spaced(line) for line in lines])
        text = squeezed("".join(lines))
        for each in own:
            if each.rule != "is":
                what = f"{name}: whether a {place} has '{each.text}'"
                yield Seen(what, each.rule == "has", squeezed(each.text) in text)


def completeness_seen(name: str, expected: ExpectedOutput, printout: Printout) -> Iterator[Seen]:
    """A reference must state each output's titles, and something of its footnotes and of its figure's labels."""
    stated = {(each.place, each.rule) for each in expected.texts}
    for place, lines in printout.texts.items():
        if lines and place not in ("paper", "page-header", "figure-footnote"):
            is_stated = (place, "is") in stated or ("title" not in place and (place, "has") in stated)
            yield Seen(f"{name}: whether texts.csv states its {place}", True, is_stated)
