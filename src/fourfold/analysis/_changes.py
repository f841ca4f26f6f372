"""Another way in which a production programmer may have worked. QC reruns an output with one at a time."""

from dataclasses import dataclass
from typing import Literal

# NumPy's name for each definition, beside the software's own.
PERCENTILES = {
    "linear": "R's default (type 7)",
    "weibull": "SAS PCTLDEF=4 (R type 6)",
    "inverted_cdf": "SAS PCTLDEF=3 (R type 1)",
    "closest_observation": "SAS PCTLDEF=2 (R type 3)",
    "interpolated_inverted_cdf": "SAS PCTLDEF=1 (R type 4)",
    "hazen": "R type 5",
    "median_unbiased": "R type 8",
    "normal_unbiased": "R type 9",
}


@dataclass(frozen=True)
class Change:
    """`text` words the change for a report. `what` names the setting, and `to` is its new value."""

    kind: Literal["percentile", "denominator", "records", "method"]
    text: str
    what: Literal["percentile", "population", "missing", "denominator", "records", "compare", "test", "interval"]
    to: str = ""
