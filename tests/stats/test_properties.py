"""What must hold of every method in the registry. A new method is covered unasked; each exception says why."""

import warnings
from functools import cache

import numpy as np
import pytest
from support.drawn_counts import STRATA, UNCONDITIONAL, call, design, draw, name, rows

import fourfold
from fourfold.stats import _run, methods

pytestmark = pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")

SEED = 0
FIELDS = ("estimate", "lower", "upper", "score_estimate", "conditional_estimate")
FIELDS += ("statistic", "df", "p_value", "p_less", "p_greater")
RANGES = {"proportion": (0, 1), "difference": (-1, 1), "rate-difference": (-np.inf, np.inf)}

NOT_NESTED = {
    "common_risk_difference/summary-score": "Its centre is a mean of interval midpoints, so it moves with the level.",
    "common_risk_ratio/gart-nam": "The skewness term grows with z², and beside a full arm it can outgrow z.",
}
ESTIMATE_MAY_LIE_OUTSIDE = {
    "risk_ratio/wald-modified": "The limits are of the modified table, and the estimate is the observed ratio.",
    "odds_ratio/wald-modified": "The limits are of the modified table, and the estimate is the observed ratio.",
    "common_odds_ratio/exact": "The estimate is Mantel and Haenszel's. The limits surround `conditional_estimate`.",
    "common_risk_ratio/gart-nam": "The estimate has no skewness correction, which is large where strata conflict.",
    "common_odds_ratio/tdas": "The estimate has no bias correction. The limits surround `score_estimate`.",
}


def each(condition=lambda method: True, but=()):
    chosen = [method for method in methods() if condition(method) and name(method) not in but]
    return pytest.mark.parametrize("method", chosen, ids=name)


def is_interval(method):
    return design(method).contrast != "test"


def is_ratio(method):
    return design(method).contrast in ("ratio", "odds-ratio")


@cache
def drawn(method, largest=300):
    """The method's counts and its result on them. NumPy may not warn, even where its user has asked it to."""
    counts = draw(method, SEED, largest)
    with warnings.catch_warnings(), np.errstate(all="warn"):
        warnings.simplefilter("error", RuntimeWarning)
        return counts, call(method, counts)


def numbers(result):
    return {field: getattr(result, field) for field in FIELDS if getattr(result, field, None) is not None}


def require(holds, counts, result):
    """Fail with the first analysis at which a property does not hold."""
    for row in np.flatnonzero(~holds)[:1]:
        given = {argument: values.tolist() for argument, values in rows(counts, row).items()}
        found = {field: float(values[row]) for field, values in numbers(result).items()}
        pytest.fail(f"{(~holds).sum()} fail, such as {given}: {found}")


def close(actual, expected, rtol=1e-7):
    return np.isclose(actual, expected, rtol=rtol, atol=1e-10, equal_nan=True)


def require_same(actual, expected, counts, result):
    assert actual.keys() == expected.keys()
    require(np.all([close(actual[field], expected[field]) for field in actual], axis=0), counts, result)


SIZES = pytest.mark.parametrize("largest", [300, 10**7], ids=["ordinary", "huge"])


def drawn_at(method, largest):
    """The exact common odds ratio convolves its strata, which takes seconds at millions a stratum."""
    if method.name in UNCONDITIONAL:
        return drawn(method)
    return drawn(method, min(largest, 10**4) if name(method) == "common_odds_ratio/exact" else largest)


@SIZES
@each(is_interval)
def test_limits_are_ordered_and_within_range(method, largest):
    counts, result = drawn_at(method, largest)
    least, most = RANGES.get(design(method).contrast, (0, np.inf))
    defined = ~(np.isnan(result.lower) | np.isnan(result.upper))
    assert defined.any()
    require(
        ~defined | ((least <= result.lower) & (result.lower <= result.upper) & (result.upper <= most)), counts, result
    )


@SIZES
@each(is_interval, but=ESTIMATE_MAY_LIE_OUTSIDE)
def test_the_estimate_lies_between_the_limits(method, largest):
    counts, result = drawn_at(method, largest)
    require(~((result.estimate < result.lower - 1e-12) | (result.estimate > result.upper + 1e-12)), counts, result)


@SIZES
@each()
def test_every_nan_has_a_specific_reason_and_nothing_else_has_one(method, largest):
    counts, result = drawn_at(method, largest)
    has_nan = np.isnan(list(numbers(result).values())).any(axis=0)
    reasons = np.broadcast_to(result.reason, has_nan.shape)
    explained = np.array([isinstance(reason, str) and reason != _run.UNEXPLAINED for reason in reasons])
    require(explained == has_nan, counts, result)


@SIZES
@each(lambda method: method.test or not is_interval(method))
def test_p_values_are_probabilities(method, largest):
    counts, result = drawn_at(method, largest)
    if result.p_value is None:
        result = call(method, counts, null=0.3)
    tails = np.array([value for field, value in numbers(result).items() if field.startswith("p_")])
    require(~((tails < 0) | (tails > 1)).any(axis=0), counts, result)
    if result.p_less is not None:
        require(~(result.p_less + result.p_greater < 1 - 1e-9), counts, result)


@each(is_interval, but=NOT_NESTED)
def test_a_higher_level_nests(method):
    counts, middle = drawn(method)
    for inner, outer in ((call(method, counts, level=0.8), middle), (middle, call(method, counts, level=0.99))):
        lower_in = (outer.lower > inner.lower) & ~close(outer.lower, inner.lower)
        upper_in = (outer.upper < inner.upper) & ~close(outer.upper, inner.upper)
        # At an estimate of 0 or ∞ the t statistic need not vanish, so a low level may reject the estimate itself.
        rejected = (method.name == "tdas") & is_ratio(method) & np.isin(outer.estimate, (0, np.inf))
        require(~(lower_in | upper_in) | rejected, counts, outer)


def swapped(counts):
    """The groups change places. With one group, the responders and the others do."""
    if "x" in counts:
        return {"x": counts["n"] - counts["x"], "n": counts["n"]}
    return {argument.translate(str.maketrans("12", "21")): values for argument, values in counts.items()}


@SIZES
@each(lambda method: method.function != "rate")  # one rate has no mirror image
def test_swapping_the_groups_mirrors_the_result(method, largest):
    counts, result = drawn_at(method, largest)
    opposite = {"lower": "upper", "upper": "lower", "p_less": "p_greater", "p_greater": "p_less"}
    mirrored = {opposite.get(field, field): value for field, value in numbers(call(method, swapped(counts))).items()}
    with np.errstate(divide="ignore"):
        for field in mirrored.keys() & FIELDS[:5]:
            value = mirrored[field]
            mirrored[field] = 1 / value if is_ratio(method) else ("x" in counts) - value
    if is_interval(method) and "statistic" in mirrored:
        mirrored["statistic"] = -mirrored["statistic"]
    require_same(mirrored, numbers(result), counts, result)


@each()
def test_an_array_call_equals_the_scalar_calls(method):
    counts, result = drawn(method)
    for row in range(2 if method.name in UNCONDITIONAL else 8):
        single = call(method, {argument: values.tolist() for argument, values in rows(counts, row).items()})
        assert all(isinstance(value, float) for value in numbers(single).values())
        assert numbers(single) == pytest.approx(rows(numbers(result), row), rel=1e-9, abs=1e-12, nan_ok=True)
        assert single.reason == (None if result.reason is None else result.reason[row])


@each()
def test_the_runners_blocks_and_the_shape_of_the_call_change_nothing(method, monkeypatch):
    counts, result = drawn(method)
    cells = next(iter(counts.values())).size
    monkeypatch.setattr(_run, "_BLOCK", cells // 3 + 1)
    folded = call(method, {argument: v.reshape(2, -1, *v.shape[1:]) for argument, v in counts.items()})
    assert {value.shape for value in numbers(folded).values()} == {(2, len(next(iter(counts.values()))) // 2)}
    require_same({field: value.ravel() for field, value in numbers(folded).items()}, numbers(result), counts, result)
    assert np.ravel(folded.reason).tolist() == np.ravel(result.reason).tolist()


@each()
def test_no_analyses_give_empty_arrays(method):
    counts, result = drawn(method)
    empty = call(method, rows(counts, slice(0)))
    assert {field: value.shape for field, value in numbers(empty).items()} == dict.fromkeys(numbers(result), (0,))


@each(lambda method: design(method).stratified)
def test_a_stratum_with_an_empty_arm_changes_nothing(method):
    counts, result = drawn(method)
    lone_arm = {"x2": 2, "n2": 7, "t2": 7}
    padded = {argument: np.insert(v, 1, lone_arm.get(argument, 0), axis=1) for argument, v in counts.items()}
    with pytest.warns(fourfold.FourfoldWarning, match="empty arm"):
        wider = call(method, padded)
    require_same(numbers(wider), numbers(result), counts, result)
    if is_interval(method):
        assert result.weights.shape[1] == STRATA
        assert not np.nan_to_num(wider.weights[:, 1]).any()
        require(close(np.delete(wider.weights, 1, axis=1), result.weights).all(axis=1), counts, result)


@each(lambda method: design(method).stratified)
def test_the_order_of_the_strata_changes_nothing(method):
    counts, result = drawn(method)
    reordered = call(method, {argument: values[:, ::-1] for argument, values in counts.items()})
    require_same(numbers(reordered), numbers(result), counts, result)


TINY_STRATA = [(1, 1, 1, 1), (4, 4, 4, 4), (2, 2, 5, 5), (0, 1, 0, 1), (0, 4, 0, 3), (1, 1, 0, 1), (0, 2, 1, 1)]
WEIGHTINGS = [
    pytest.param(method, weighting, id=f"{name(method)}-{weighting}")
    for method in methods()
    if design(method).stratified and is_interval(method)
    for weighting in (["mh", "ivs", "mn"] if method.name in ("mn", "scas", "tdas") else [None])
    if (method.function, weighting) != ("common_proportion", "mn")
]


@pytest.mark.parametrize(("method", "weighting"), WEIGHTINGS)
def test_a_tiny_stratum_of_all_events_or_none_moves_no_limit_far(method, weighting):
    """`tdas` takes its error from the spread between the strata, to which each adds alike, so it is given many."""
    rng = np.random.default_rng(SEED)
    strata = 30 if method.name == "tdas" else 3
    risks = np.array([[0.2, 0.6], [0.7, 0.3], [0.4, 0.45], [0.55, 0.8]]).T[..., None]
    n1, n2 = n = rng.integers(60, 120, (2, 4, strata))
    x1, x2 = rng.binomial(n, risks + rng.uniform(-0.1, 0.1, n.shape))
    # The first analysis has an empty stratum where the others have a tiny one.
    added = np.array([(0, 0, 0, 0), *TINY_STRATA]).T[:, :, None, None]
    ordinary = np.broadcast_to(np.array([x1, n1, x2, n2])[:, None], (4, len(TINY_STRATA) + 1, 4, strata))
    counts = np.concatenate([ordinary, added.repeat(4, axis=2)], axis=-1)
    result = call(method, dict(zip(draw(method), counts, strict=False)), weighting=weighting)
    limits = np.log([result.lower, result.upper]) if is_ratio(method) else np.array([result.lower, result.upper])
    moved = np.abs(limits[:, 1:] - limits[:, :1]) / (limits[1, 0] - limits[0, 0])
    assert moved.max() < 0.3


def nulls_near(limit, outward, method):
    """A value just inside a limit and one just outside it, with the rows where both are valid nulls."""
    least, most = RANGES.get(design(method).contrast, (0, np.inf))
    with np.errstate(invalid="ignore"):
        step = outward * 1e-6 * (np.abs(limit) + 1e-4)
        inside, outside = limit - step, limit + step
    valid = (np.minimum(inside, outside) > least) & (np.maximum(inside, outside) < most)
    return np.where(valid, inside, 0.5), np.where(valid, outside, 0.5), valid


@each(lambda method: method.test in ("full", "two-sided"))
def test_the_test_and_the_interval_agree_at_the_limits(method):
    """Further in, a test whose p-value is not monotone may reject. `minimum-risk` has another variance for its test."""
    counts, result = drawn(method)
    for limit, outward in ((result.lower, -1), (result.upper, 1)):
        inside, outside, valid = nulls_near(limit, outward, method)
        valid &= result.lower < result.upper
        tested = call(method, counts, null=np.array([inside, outside]))
        require(~(valid & (tested.p_value[0] < 0.05)), counts, result)
        require(~(valid & (tested.p_value[1] > 0.05)), counts, result)


@each(lambda method: method.test == "no-difference")
def test_a_test_of_no_difference_refuses_a_margin(method):
    with pytest.raises(fourfold.InputError, match="null must be 0"):
        call(method, drawn(method)[0], null=-0.1)


@each(lambda method: design(method).poisson)
@pytest.mark.parametrize("unit", [1e-9, 365.25e6])
def test_rates_do_not_depend_on_the_unit_of_time(method, unit):
    counts, result = drawn(method)
    rescaled = numbers(call(method, {k: v * unit if k.startswith("t") else v for k, v in counts.items()}))
    for field in () if is_ratio(method) else rescaled.keys() & FIELDS[:5]:
        rescaled[field] = rescaled[field] * unit
    require_same(rescaled, numbers(result), counts, result)


CATALOGUE = {
    "proportion": "wald wald-cc wilson wilson-cc agresti-coull jeffreys clopper-pearson mid-p blaker logit "
    "likelihood-ratio scas",
    "risk_difference": "wald wald-cc agresti-caffo hauck-anderson haldane jeffreys-perks mee mn gart-nam scas "
    "newcombe newcombe-cc mover-jeffreys chan-zhang agresti-min santner-snell",
    "risk_ratio": "wald wald-modified koopman mn gart-nam scas likelihood-ratio mover-jeffreys chan-zhang "
    "agresti-min santner-snell",
    "odds_ratio": "wald wald-modified score mn scas likelihood-ratio exact mid-p",
    "rate": "wald score scas exact mid-p jeffreys",
    "rate_difference": "wald mn scas mover-jeffreys",
    "rate_ratio": "wald mn scas exact mid-p likelihood-ratio mover-jeffreys",
    "common_proportion": "wilson wilson-cc scas tdas",
    "common_risk_difference": "mh-sato mh-independent mn scas tdas summary-score newcombe minimum-risk klingenberg",
    "common_risk_ratio": "mh logit gart gart-nam mn scas tdas",
    "common_odds_ratio": "mh logit exact mn scas tdas",
    "common_rate_difference": "mn scas tdas",
    "common_rate_ratio": "mn scas tdas",
    "paired_risk_difference": "wald bonett-price newcombe tango scas",
    "paired_risk_ratio": "wald tang scas",
    "clustered_risk_ratio": "quasi-binomial williams rao-scott",
    "association_test": "chi-square chi-square-cc n-1 likelihood-ratio fisher barnard",
    "common_association_test": "cmh cmh-cc",
    "homogeneity_test": "breslow-day tarone",
    "paired_association_test": "mcnemar mcnemar-cc exact mid-p",
}


def test_the_registry_holds_exactly_the_published_names():
    published = [f"{function}/{method}" for function, names in CATALOGUE.items() for method in names.split()]
    assert len(published) == 121
    assert sorted(map(name, methods())) == sorted(published)


def test_every_exception_names_a_method():
    assert (NOT_NESTED | ESTIMATE_MAY_LIE_OUTSIDE).keys() <= set(map(name, methods()))
