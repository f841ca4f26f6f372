"""Other ways in which a production programmer may have made a comparison. Each is a change to the keys of `compare`."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, get_args

from fourfold import stats
from fourfold.analysis import Compare, function_of, model_methods, takes_terms, test_function
from fourfold.study import Located

_INTERVAL = frozenset({"estimate", "lower", "upper", "p_less", "p_greater", "p_equivalence", "decision"})
_P_VALUE = frozenset({"p_value"})
_UNADJUSTED: dict[str, Any] = {"covariates": (), "factors": ()}
_OTHER_ODDS_RATIO = {"odds_ratio": "marginal_odds_ratio", "marginal_odds_ratio": "odds_ratio"}


class OtherComparison(NamedTuple):
    """`text` words it for a report, and `reach` names the statistics that it can change.

    `changes` has every key that chooses the function, since it replaces those of each row of a sensitivity table.
    """

    text: str
    changes: dict[str, Any]
    reach: frozenset[str]


def other_comparisons(compare: Compare, *, is_tested: bool) -> Iterator[OtherComparison]:
    """Those that a study file could ask for. `is_tested` says that its output prints a comparison's p-value."""
    others = [
        *_of_counts(compare, is_tested),
        *(_of_models(compare) if compare.is_model else ()),
        *_rank_tests(compare),
    ]
    for other in others:
        if is_tested and "test" not in other.changes:  # the test goes with the method, where it can
            own = other.changes | {"test": other.changes["method"]}
            if _is_valid(compare, own) and (compare.is_model or compare.test_entry is compare.entry):
                other = OtherComparison(other.text, own, other.reach | _P_VALUE)
        if _is_valid(compare, changes := {"test": None} | other.changes):
            yield other._replace(changes=changes)


def other_methods(
    noun: str, planned: stats.Method | None, functions: Sequence[str]
) -> Iterator[tuple[stats.Method, str]]:
    """The methods of these functions of counts but for the planned one, each with its words."""
    for function in sorted(functions):
        is_stratified = stats.FUNCTIONS[function].stratified
        strata = "" if len(functions) == 1 else " with strata" if is_stratified else " without strata"
        for _, method in sorted(stats.FUNCTIONS[function].methods.items()):
            if method is not planned:
                yield method, f"the {method.label} {noun}{strata} ({function}:{method.name})"


def named(method: stats.Method) -> Located:
    return Located.at(method.name, "", 0)


def _is_valid(compare: Compare, changes: dict[str, Any]) -> bool:
    changed = compare.changed(changes)
    try:
        _ = changed.entry, changed.test_entry
    except ValueError:
        return False
    return True


def _of_counts(compare: Compare, is_tested: bool) -> Iterator[OtherComparison]:
    """Each interval and test of counts, with the strata and without. A model's factors are tried as strata."""
    function = stats.FUNCTIONS.get(compare.measure)
    if function is None or function.takes != "counts":
        return
    choices = ((), compare.strata or compare.terms["factors"])
    unadjusted = ", with no model" if compare.is_model else ""
    strata = {function_of(compare.measure, each): each for each in choices}
    for method, text in other_methods("interval", compare.entry, list(strata)):
        changes = _UNADJUSTED | {"method": named(method), "strata": strata[method.function]}
        yield OtherComparison(text + unadjusted, changes, _INTERVAL)
    if is_tested:
        strata = {test_function(compare.measure, each): each for each in choices}
        interval = compare.method if function.design == "paired" else Located.at("mn", "", 0)  # it fits any strata
        for test, text in other_methods("test", compare.test_entry, list(strata)):
            changes = _UNADJUSTED | {"method": interval, "test": named(test), "strata": strata[test.function]}
            yield OtherComparison(text, changes, _P_VALUE)


def _of_models(compare: Compare) -> Iterator[OtherComparison]:
    """Another model, the same one with fewer terms, or another value of one of its options."""
    planned: dict[str, Any] = {**compare.terms, "method": compare.method}
    reach = _INTERVAL | {"se"}
    for measure in filter(None, (compare.measure, _OTHER_ODDS_RATIO.get(compare.measure))):
        for method in model_methods(measure).values():
            terms = {role: names if takes_terms(method, role) else () for role, names in compare.terms.items()}
            changes = terms | {"method": named(method), "measure": measure, "label": compare.shown_measure.label}
            if method is not compare.entry:
                yield OtherComparison(f"the method {method.label} ({method.function}:{method.name})", changes, reach)
    adjusting = [(role, name) for role in _UNADJUSTED for name in compare.terms[role]]
    if adjusting:
        yield OtherComparison("the model without covariates or factors", planned | _UNADJUSTED, reach)
    for role, name in adjusting if len(adjusting) > 1 else ():
        fewer = tuple(each for each in compare.terms[role] if each != name)
        yield OtherComparison(f"the model without {name}", planned | {role: fewer}, reach)
    if by_visit := getattr(compare, "by_visit", None):
        yield OtherComparison(f"the model without {' or '.join(by_visit)} by visit", planned | {"by_visit": ()}, reach)
    if compare.strata:
        yield OtherComparison("the same method without strata", planned | {"strata": ()}, reach)
    yield from _other_options(compare, planned, reach)


def _other_options(compare: Compare, planned: dict[str, Any], reach: frozenset[str]) -> Iterator[OtherComparison]:
    for key in compare.option_keys:
        for value in _choices(type(compare).model_fields[key].annotation) if key in compare.entry.options else ():
            if value != getattr(compare, key):
                yield OtherComparison(f"the model with `{key}: {value}`", planned | {key: value}, reach)


def _rank_tests(compare: Compare) -> Iterator[OtherComparison]:
    """Where the p-value of a continuous or time-to-event endpoint is named, each other test of the pair."""
    planned: dict[str, Any] = {**compare.terms, "method": compare.method}
    if (function := getattr(compare, "rank_tests", None)) and compare.test_entry:
        for test in (*stats.FUNCTIONS[function].methods.values(), compare.entry):
            for strata in dict.fromkeys([compare.strata, ()]):
                whole = "" if strata == compare.strata else " without strata"
                text = f"the {test.label} test{whole}"
                if test is not compare.test_entry or strata != compare.strata:
                    yield OtherComparison(text, planned | {"test": named(test), "strata": strata}, _P_VALUE)


def _choices(annotation: Any) -> list[str]:
    """The words that a key allows."""
    return (
        [annotation]
        if isinstance(annotation, str)
        else [word for each in get_args(annotation) for word in _choices(each)]
    )
