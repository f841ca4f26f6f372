"""Subgroup rows, headings among terms, periods and turned comparisons, against pandas."""

import numpy as np
import pandas as pd
import pytest
from support.labs import ARMS, frames, labs_table

from fourfold import InputError

ADSL, ADAE, ADLB = (frames()[name] for name in ("adsl", "adae", "adlb"))
EVENTS = ADAE.merge(ADSL)
TERMS = {"type": "terms", "events": "ae", "terms": {"SOC": "Class", "PT": "Term"}}
COMPARE = {"measure": "risk_difference", "method": "wald"}


def values(made, statistic):
    rows = made.results.query("statistic == @statistic")
    return rows.set_index(["group", "row", "arm"]).value.sort_index()


@pytest.mark.parametrize("denominator", ["population", "parent", "observed"])
def test_each_subgroup_of_a_row_has_its_own_denominator(denominator):
    rows = {"Severe": {"where": "SEV = 'Severe'", "subgroups": ["SEX", "STUDY"]}}
    made = labs_table({"type": "counts", "events": "ae", "rows": rows, "denominator": denominator, "compare": COMPARE})
    base = ADSL[ADSL.USUBJID.isin(ADAE.USUBJID)] if denominator == "observed" else ADSL
    severe = base.USUBJID.isin(ADAE.query("SEV == 'Severe'").USUBJID)
    for name, heading in (("SEX", "Sex"), ("STUDY", "STUDY")):
        expected = severe.groupby([base[name], base.ARM]).agg(["sum", "size", "mean"])
        assert list(values(made, "n")[f"Severe | {heading}"]) == list(expected["sum"])
        assert list(values(made, "denominator")[f"Severe | {heading}"]) == list(expected["size"])
        risks = 100 * expected["mean"].unstack()
        found = values(made, "estimate")[f"Severe | {heading}"].unstack()
        assert found.High.to_numpy() == pytest.approx((risks.High - risks.Placebo).to_numpy())


def test_an_indented_row_with_its_own_dataset_stays_within_the_rows_above():
    high = {"data": "adlb", "where": "ANRIND = 'H' and AVISITN = 2"}
    rows = {"Women": {"among": "SEX = 'F'", "rows": {"Severe": {"where": "SEV = 'Severe'", "rows": {"High": high}}}}}
    made = labs_table({"type": "counts", "events": "ae", "rows": rows})
    women = ADSL.query("SEX == 'F'")
    severe, raised = ADAE.query("SEV == 'Severe'"), ADLB.query("ANRIND == 'H' and AVISITN == 2")
    expected = (women.USUBJID.isin(severe.USUBJID) & women.USUBJID.isin(raised.USUBJID)).groupby(women.ARM)
    assert values(made, "n")["Women | Severe", "High"].to_dict() == expected.sum().to_dict()
    assert values(made, "denominator")["Women | Severe", "High"].to_dict() == expected.size().to_dict()


def test_outer_terms_can_be_headings_alone():
    whole = labs_table(TERMS | {"min_percent": 25})
    bare = labs_table(TERMS | {"min_percent": 25, "any_row": False, "uncounted": "SOC", "denominator": "parent"})
    assert bare.cells.equals(whole.cells.drop(index="", level=0))
    assert "Terms are shown where they reach 25% of N in any arm." in " ".join(bare.table.footnotes)
    with pytest.raises(InputError, match="PT is not an outer level"):
        labs_table(TERMS | {"uncounted": "PT"})


def test_terms_stay_under_their_class_where_the_columns_sort_them_apart():
    parts = {"Early": {"where": "DAY < 6"}, "Late": {"where": "DAY > 90"}}
    made = labs_table(TERMS | {"parts": parts, "across": ["part", "arm"], "any_row": False})
    groups = [row.group or row.label for row in made.table.rows]
    assert groups == sorted(groups, key=groups.index)
    assert len(made.table.rows) == 2 + ADAE.query("DAY < 6 or DAY > 90").PT.nunique()


def test_comparisons_stand_under_the_level_that_they_are_of():
    output = {"type": "counts", "events": "ae", "rows": {"Any": "all"}, "columns": ["High", "Placebo"]}
    made = labs_table(output | {"across": ["SEV", "arm"], "compare": COMPARE})
    for position, level in enumerate(["Mild", "Moderate", "Severe"]):
        alone = labs_table(output | {"where": f"SEV = '{level}'", "compare": COMPARE})
        assert list(made.cells.iloc[0, 3 * position : 3 * position + 3]) == list(alone.cells.iloc[0])


def test_footnotes_say_which_test_and_which_total_they_mean():
    variables = [{"SEX": {"test": "fisher"}}, {"SEX": {"label": "Again"}}, "AGE"]
    columns = [{"Two": {"population": "all", "columns": ["Low", "High"]}}, {"Women": {"population": "women"}}]
    tested = labs_table({"type": "summary", "variables": variables, "test": ["chi-square", "kruskal-wallis"]})
    notes = " ".join(tested.table.footnotes)
    assert 'of "Sex" is from the Fisher exact test' in notes
    assert "of any other categorical variable is from the Pearson" in notes
    assert "of a continuous variable is from the Kruskal–Wallis test of all arms" in notes
    totals = labs_table({"type": "summary", "variables": ["SEX"], "columns": columns, "total": True})
    assert '"Two | Total" pools Low and High.' in " ".join(totals.table.footnotes)


def test_a_part_does_not_head_the_row_labels_of_the_others():
    made = labs_table({"type": "summary", "by": ["STUDY"], "parts": [{"variables": ["AGE"]}, {"variables": ["SEX"]}]})
    assert made.table.stub == ()
    assert {"A | Age", "A | Sex"} <= set(made.results.group)


def two_periods(second_arm=None, **keys):
    """Each subject goes on to the next arm for 50 days. Events after day 60 are moved into that period."""
    following = ADSL.ARM.map(dict(zip(ARMS, np.roll(ARMS, 1), strict=True)))
    adsl = ADSL.assign(ARM2=following if second_arm is None else second_arm, DAYS2=50)
    adae = ADAE.merge(adsl).assign(late=lambda each: each.DAY > 60)
    adae = adae.assign(TRTA=adae.ARM2.where(adae.late, adae.ARM), DAY=adae.DAY - 60 * adae.late)
    output = {"type": "rates", "events": "ae", "rows": {"Severe": "SEV = 'Severe'"}, "total": True}
    made = labs_table(
        output | {"count": "subjects", "exposure": ["DAYS", "DAYS2"], "interval": "exact"} | keys,
        adsl=adsl,
        adae=adae[["USUBJID", "SEV", "TRTA", "DAY"]],
        populations={"all": {"label": "All", "where": "all", "arm": ["ARM", "ARM2"]}},
        events={"ae": {"data": "adae", "onset": "DAY", "arm": "TRTA"}},
    )
    return made, adsl.set_index("USUBJID"), adae.query("SEV == 'Severe'")


def test_time_at_risk_runs_over_the_periods_that_a_column_holds():
    made, adsl, severe = two_periods()
    years = values(made, "person_years")["Severe", "Person-years"]
    for arm in ARMS:
        exposure = pd.concat([adsl.DAYS[arm == adsl.ARM], adsl.DAYS2[arm == adsl.ARM2]])
        first = severe[arm == severe.TRTA].groupby("USUBJID").DAY.min()
        assert years[arm] == pytest.approx(first.combine_first(exposure).sum() / 365.25)
    first = (severe.DAY + severe.DAYS * severe.late).groupby(severe.USUBJID).min()
    assert years["Total"] == pytest.approx(first.combine_first(adsl.DAYS + adsl.DAYS2).sum() / 365.25)


def test_periods_that_cannot_be_told_apart_are_refused():
    with pytest.raises(InputError, match="a variable for each of the population's periods: ARM, ARM2"):
        two_periods(exposure="DAYS")
    with pytest.raises(InputError, match="TRTA does not tell an event's period"):
        two_periods(second_arm=ADSL.ARM)


def test_terms_are_kept_by_their_rate():
    rates = EVENTS.groupby(["PT", "ARM"]).size().unstack() / ADSL.groupby("ARM").DAYS.sum() * 36525
    least = float(rates.max(axis=1).sort_values().iloc[6])
    keys = {"type": "rates", "count": "events", "exposure": "DAYS", "interval": "exact", "show": "{estimate}"}
    made = labs_table(TERMS | keys | {"min_rate": least})
    assert set(made.results.query("group != ''").row) == set(rates.index[rates.max(axis=1) >= least])
    assert "interval" not in " ".join(made.table.footnotes)


def test_a_subgroup_has_its_n_under_each_part_that_spans_the_arms():
    parts = {"Any": {"rows": {"Subjects": "all"}}, "Severe": {"rows": {"Subjects": "SEV = 'Severe'"}}}
    made = labs_table({"type": "counts", "events": "ae", "by": ["SEX"], "across": ["part", "arm"], "parts": parts})
    sizes = ADSL.query("SEX == 'F'").ARM.value_counts()
    assert list(made.cells.iloc[0]) == [f"N={sizes[arm]}" for arm in ARMS] * 2
