"""Random combinations of `by`, `across`, `take`, pooled columns and denominators, on ragged data, against pandas."""

import numpy as np
import pytest
from support.labs import VARIABLES, frames, labs_table

COLUMNS = {"Placebo": ["Placebo"], "High": ["High"], "Active": ["Low", "High"], "Total": ["Placebo", "Low", "High"]}
TAKES = {"first": "AVISITN", "last": "AVISITN", "highest": ["AVAL", "AVISITN"], "lowest": ["AVAL", "AVISITN"]}


def ragged(random):
    """Some subjects have no sex, study A has no High arm, and some records have no value or no baseline."""
    adsl, adlb = frames()["adsl"], frames()["adlb"].sample(frac=0.5, random_state=random)
    adsl = adsl.query("STUDY == 'B' or ARM != 'High'")
    adsl = adsl.assign(SEX=adsl.SEX.mask(random.random(len(adsl)) < 0.1, ""))
    adlb = adlb[adlb.USUBJID.isin(adsl.USUBJID)]
    blank = random.random((2, len(adlb))) < 0.15
    return adsl, adlb.assign(AVAL=adlb.AVAL.mask(blank[0]), BNRIND=adlb.BNRIND.mask(blank[1], ""))


def one_each(records, rule):
    """The record that `take` keeps of each subject."""
    ordered = records.sort_values(TAKES[rule], ascending=rule in ("first", "lowest"), na_position="last")
    return ordered.drop_duplicates("USUBJID")


@pytest.mark.parametrize("seed", [0, 1, 3])
def test_every_cell_is_what_its_own_subjects_and_records_give(seed):
    random = np.random.default_rng(seed)
    adsl, adlb = ragged(random)
    *by, split = random.permutation(["SEX", "STUDY", "BNRIND"])[: random.integers(1, 4)].tolist()
    rule, denominator = str(random.choice(list(TAKES))), str(random.choice(["population", "observed"]))
    parts = {
        "Values": {"type": "summary", "variables": ["AVAL"], "show": {"All": "{n} {missing} {mean}"}},
        "Ranges": {"type": "summary", "variables": ["ANRIND"], "n_row": False},
        "Counts": {"type": "counts", "rows": {"Raised": "ANRIND = 'H'"}},
    }
    output = {
        "data": "adlb",
        "by": random.permutation(["PARAM", *by]).tolist(),
        "across": random.permutation(["arm", split]).tolist(),
        "take": {rule: TAKES[rule]},
        "denominator": denominator,
        "columns": ["Placebo", "High", {"Active": COLUMNS["Active"]}],
        "total": True,
        "formats": {"count": "{n}/{denominator} ({pct})"},
        "parts": parts,
    }
    made = labs_table(output, adsl=adsl, adlb=adlb, variables=VARIABLES)
    joined, cache, checked = adlb.merge(adsl), {}, 0
    for result in made.stored.rows:
        levels = {each.variable: each.value for each in (*result.row_path, *result.column_path)}
        cell = tuple((name, levels[name]) for name in ("arm", "PARAM", *by, split) if name in levels)
        if cell not in cache:
            subjects, records = (each[each.ARM.isin(COLUMNS[levels["arm"]])] for each in (adsl, joined))
            for name, value in cell[1:]:
                records = records[records[name] == value]
                subjects = subjects[subjects[name] == value] if name in subjects else subjects
            cache[cell] = len(subjects), one_each(records, rule)
        size, taken = cache[cell]
        if levels.get("part") == "Values":
            expected = {"n": taken.AVAL.count(), "missing": size - taken.AVAL.count(), "mean": taken.AVAL.mean()}
        else:
            n, of = (levels.get("ANRIND", "H") == taken.ANRIND).sum(), len(taken) if denominator == "observed" else size
            expected = {"n": n, "denominator": of, "pct": 100 * n / of if of else np.nan}
        assert result.value == pytest.approx((expected | {"big_n": size})[result.statistic], nan_ok=True), result
        checked += 1
    assert checked > 100
