"""The R package cicalc 0.2.2, by its own names, with `.` written as `_`.

`x` holds one response a subject: booleans, or 1 and 0. With `data`, a string names a column, and `strata`
may be a list of names. A row with a missing value is left out, with a warning.

A difference is group 1 − group 2, and **the type of `by` decides which group is group 1**:

    text          the label that appears first in the rows, so sorting the rows can change the sign
    numbers       the smaller
    booleans      False
    Categorical   the earlier category

`ci_prop_diff_nc_strata` alone takes the value that sorts last. Every result prints its direction.
"""

from fourfold.compat.cicalc._difference import (
    ci_prop_diff_ha,
    ci_prop_diff_haldane,
    ci_prop_diff_jp,
    ci_prop_diff_mee,
    ci_prop_diff_mn,
    ci_prop_diff_nc,
    ci_prop_diff_wald,
)
from fourfold.compat.cicalc._proportion import (
    ci_prop_agresti_coull,
    ci_prop_clopper_pearson,
    ci_prop_jeffreys,
    ci_prop_mid_p,
    ci_prop_wald,
    ci_prop_wilson,
)
from fourfold.compat.cicalc._result import CicalcResult
from fourfold.compat.cicalc._stratified import ci_prop_diff_mh_strata, ci_prop_diff_mn_strata, ci_rel_risk_cmh_strata
from fourfold.compat.cicalc._subjects import expand
from fourfold.compat.cicalc._yan_su import ci_prop_diff_nc_strata, ci_prop_wilson_strata

__all__ = [
    "CicalcResult",
    "ci_prop_agresti_coull",
    "ci_prop_clopper_pearson",
    "ci_prop_diff_ha",
    "ci_prop_diff_haldane",
    "ci_prop_diff_jp",
    "ci_prop_diff_mee",
    "ci_prop_diff_mh_strata",
    "ci_prop_diff_mn",
    "ci_prop_diff_mn_strata",
    "ci_prop_diff_nc",
    "ci_prop_diff_nc_strata",
    "ci_prop_diff_wald",
    "ci_prop_jeffreys",
    "ci_prop_mid_p",
    "ci_prop_wald",
    "ci_prop_wilson",
    "ci_prop_wilson_strata",
    "ci_rel_risk_cmh_strata",
    "expand",
]
