"""`fourfold ci`."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from fourfold._errors import InputError, warn
from fourfold.cli._printing import format_option, print_columns, print_csv, print_json
from fourfold.cli._progress import progress_bar
from fourfold.cli._typed_counts import catalogue_function, hyphenated, typed_counts
from fourfold.render import SUFFIXES
from fourfold.stats import HypothesisTest, Interval, methods

Outcome = Interval | HypothesisTest | InputError

_SHOWN = ("estimate", "lower", "upper", "statistic", "df", "p_value", "p_less", "p_greater")
_FIELDS = ("label", "level", "null", *_SHOWN, "score_estimate", "conditional_estimate", "reason")


def _weighting(context: click.Context, parameter: click.Parameter, typed: str | None) -> str | list[float] | None:
    if typed is None or typed.isalpha():
        return typed
    return [click.FLOAT(weight, parameter, context) for weight in typed.split(",")]


@click.command("ci")
@click.argument("function")
@click.argument("counts", nargs=-1)
@click.option("--method", "names", metavar="NAME", multiple=True, help="May be repeated. By default, every method.")
@click.option("--level", type=float, help="The two-sided confidence level. By default, 0.95.")
@click.option("--null", type=float, help="The value to test, such as a margin of -0.10. By default, no effect.")
@click.option("--weighting", callback=_weighting, help="For strata: mh, ivs, inv, mn, or weights such as 2,1,1.")
@click.option("--gamma", type=float, help="For the exact unconditional methods: the Berger-Boos restriction.")
@click.option("--support", type=float, help="For likelihood-ratio: k of the 1/k support interval, in place of --level.")
@format_option
@click.option(
    "--out",
    metavar="FILE",
    type=click.Path(dir_okay=False, path_type=Path),
    multiple=True,
    help=f"Also write a report table: {', '.join(SUFFIXES)}. May be repeated.",
)
@click.option("--title", help="The title of that table.")
@click.option("--number", help="The number of that table, such as 14.2.1.")
def command(
    function: str,
    counts: tuple[str, ...],
    names: tuple[str, ...],
    output_format: str,
    out: tuple[Path, ...],
    title: str | None,
    number: str | None,
    **options: Any,
) -> None:
    """Calculate an interval or a test from counts, with the methods side by side.

    The test treatment comes first, then the control. `fourfold methods` lists every FUNCTION.

    \b
    one group   fourfold ci proportion 56/70
    two groups  fourfold ci risk-difference 56/70 48/80 --method mn --null -0.10
    rates       fourfold ci rate-ratio 26/204.5 10/205           (events/exposure)
    strata      fourfold ci common-risk-ratio 16/27,12/28 5/25,7/26
    clusters    fourfold ci clustered-risk-ratio 1/10,8/20,9/15 8/16,8/10,27/30
    pairs       fourfold ci paired-risk-difference 20 12 2 16    (both, only 1, only 2, neither)
    tests       fourfold ci association-test 56/70 48/80

    --null, --weighting and --gamma go to those of the methods that use them.
    """
    if not out and (title, number) != (None, None):
        raise InputError("--title and --number describe the table of --out. Add --out FILE, or remove them.")
    compute, given = catalogue_function(function), {k: v for k, v in options.items() if v is not None}
    arguments = typed_counts(compute, counts)
    calls = _calls(compute, names, given)
    outcomes = _outcomes(compute, arguments, calls, strict=bool(names))
    if out:
        _write(outcomes, out, title or compute.__name__.replace("_", " ").capitalize(), number or "")
    records = [_record(compute.__name__, name, outcome, calls[name]) for name, outcome in outcomes.items()]
    if output_format == "json":
        extended = [record | _by_stratum(outcome) for record, outcome in zip(records, outcomes.values(), strict=True)]
        print_json(counts=arguments, results=extended)
    elif output_format == "csv":
        print_csv(records)
    else:
        _print_text(f"{hyphenated(compute.__name__)} {' '.join(counts)}", records)


def _calls(compute: Callable[..., Any], names: Sequence[str], given: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """The options to pass to each method."""
    if unknown := given.keys() - compute.__annotations__.keys():
        raise InputError(f"--{min(unknown)} does not apply to {hyphenated(compute.__name__)}. Remove it.")
    uses = {method.name: method.options for method in methods(compute.__name__)}
    names = names or (["likelihood-ratio"] if "support" in given else list(uses))
    # An option that no method claims goes to them all, to be used or refused.
    claimed = {option for name in names for option in uses.get(name, ())}
    return {name: {k: v for k, v in given.items() if k not in claimed or k in uses.get(name, ())} for name in names}


def _outcomes(
    compute: Callable[..., Any], counts: Mapping[str, Any], calls: Mapping[str, Mapping[str, Any]], *, strict: bool
) -> dict[str, Outcome]:
    """Each method's result or, unless `strict`, its refusal."""
    outcomes: dict[str, Outcome] = {}
    with progress_bar() as progress:
        for done, (name, options) in enumerate(calls.items()):
            progress(name, done, len(calls))
            try:
                outcomes[name] = compute(**counts, method=name, **options)
            except InputError as refusal:
                if strict:
                    raise
                outcomes[name] = refusal
    # Counts or an option that every method refuses are the user's mistake, not the methods' limits.
    for option in (None, *(option for options in calls.values() for option in options)):
        concerned = [outcomes[name] for name, options in calls.items() if option is None or option in options]
        refusals = [outcome for outcome in concerned if isinstance(outcome, InputError)]
        if len(refusals) == len(concerned):
            raise refusals[0]
    return outcomes


def _record(function: str, name: str, outcome: Outcome, options: Mapping[str, Any]) -> dict[str, Any]:
    record = {"function": function, "method": name} | {field: getattr(outcome, field, None) for field in _FIELDS}
    if isinstance(outcome, InputError):
        record["reason"] = str(outcome)
    weighting = options.get("weighting")
    weighting = ",".join(f"{weight:.15g}" for weight in weighting) if isinstance(weighting, list) else weighting
    return record | {"weighting": weighting, "gamma": options.get("gamma"), "support": options.get("support")}


def _by_stratum(outcome: Outcome) -> dict[str, Any]:
    weights, spread = getattr(outcome, "weights", None), getattr(outcome, "heterogeneity", None)
    return {"weights": None if weights is None else weights.tolist(), "heterogeneity": spread and vars(spread)}


def _print_text(heading: str, records: Sequence[Mapping[str, Any]]) -> None:
    level, null = (next((r[field] for r in records if r[field] is not None), None) for field in ("level", "null"))
    heading += "" if level is None else f": {100 * level:.6g}% two-sided limits"
    click.echo(heading + ("" if null is None else f", tested at {null:.15g}") + "\n")
    columns = [field for field in _SHOWN if any(record[field] is not None for record in records)]
    rows = [[record["method"], *(_number(record[field]) for field in columns)] for record in records]
    print_columns([["method", *columns], *rows], numbers_from=1)
    notes: dict[str, list[str]] = {}
    for record in records:
        used = (f"{option}={record[option]}" for option in ("weighting", "gamma", "support") if record[option])
        for note in filter(None, [*used, record["reason"]]):
            notes.setdefault(note, []).append(record["method"])
    if notes:
        click.echo("".join(f"\n{', '.join(names)}: {note}" for note, names in notes.items()))


def _number(value: float | None) -> str:
    """Six significant digits."""
    return "" if value is None else f"{value + 0.0:.6g}".replace("nan", "NaN").replace("inf", "Inf")


def _write(outcomes: Mapping[str, Outcome], paths: Sequence[Path], title: str, number: str) -> None:
    from fourfold.reporting import tabulate

    results = [outcome for outcome in outcomes.values() if not isinstance(outcome, InputError)]
    if refused := [name for name, outcome in outcomes.items() if isinstance(outcome, InputError)]:
        warn(f"The table leaves out the methods that refused this input: {', '.join(refused)}.")
    tabulate(results, title=title, number=number, out=paths)
    click.echo(f"Wrote {', '.join(map(str, paths))}.", err=True)
