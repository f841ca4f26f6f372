"""The catalogue's entries for a continuous outcome: what each function measures, and the columns that it takes."""

from functools import partial

from fourfold.stats import Function

_continuous = partial(Function, endpoint="continuous", takes="subjects")

MEAN = _continuous("mean", "mean", "one-arm", measure="Mean", columns={"outcome": "number"})
MEAN_DIFFERENCE = _continuous(
    "mean_difference", "mean-difference", measure="Mean difference", columns={"outcome": "number", "arm": "class"}
)
GEOMETRIC_MEAN_RATIO = _continuous(
    "geometric_mean_ratio", "ratio", measure="Geometric mean ratio", columns={"outcome": "positive", "arm": "class"}
)
LOCATION_TEST = _continuous(
    "location_test",
    "test",
    measure="Test of location",
    columns={"outcome": "number", "arm": "class", "strata": "class"},
)
ADJUSTED_MEAN_DIFFERENCE = _continuous(
    "adjusted_mean_difference",
    "mean-difference",
    measure="LS mean difference",
    columns={"outcome": "number", "arm": "class", "covariates": "number", "factors": "class"},
)
DOSE_RESPONSE_TEST = _continuous(
    "dose_response_test",
    "mean-difference",
    measure="Slope on dose",
    columns={"outcome": "number", "dose": "number", "covariates": "number", "factors": "class"},
)
MEAN_INTERACTION_TEST = _continuous(
    "mean_interaction_test",
    "test",
    measure="Test of interaction",
    columns={"outcome": "number", "arm": "class", "subgroup": "class", "covariates": "number", "factors": "class"},
)
