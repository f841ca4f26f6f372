import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf

import fourfold
from fourfold.compat import pf

FORMULA = "cbind(y, n - y) ~ tx - 1"
DATA = pf.birdm.assign(
    healthy=lambda d: d.n - d.y, risk=lambda d: d.y / d.n, age=[3.0, 5, 4, 6, 2, 7], site=list("pqrpqr")
)
DESIGN = pd.get_dummies(DATA.tx, dtype=float)
BINOMIAL = sm.families.Binomial()
OWN_MODELS = {
    "proportions": lambda: sm.GLM(DATA.risk, DESIGN, BINOMIAL, var_weights=DATA.n),
    "two columns": lambda: sm.GLM(DATA[["y", "healthy"]], DESIGN, BINOMIAL),
    "arrays": lambda: sm.GLM(DATA[["y", "healthy"]].to_numpy(), DESIGN.to_numpy(), BINOMIAL),
    "formula": lambda: smf.glm("y + healthy ~ tx - 1", DATA, family=BINOMIAL),
    "formula of proportions": lambda: smf.glm("risk ~ 0 + C(tx)", DATA, family=BINOMIAL, var_weights=DATA.n),
}


def fit(formula=FORMULA, family="binomial", data=DATA):
    return pf.glm(formula, family, data)


def ratio(fitted, **options):
    return pf.RRor(fitted, pf=False, **options).estimate.tolist()


@pytest.mark.parametrize("name", OWN_MODELS)
@pytest.mark.parametrize("weigh", [lambda fitted: fitted, pf.phiWt, pf.tauWt, pf.rsbWt])
def test_a_users_own_fit_gives_the_same_ratio(name, weigh):
    assert ratio(weigh(OWN_MODELS[name]().fit())) == pytest.approx(ratio(weigh(fit())), rel=1e-5)


def test_statsmodels_scale_of_a_two_column_response_is_mended():
    expected = pytest.approx(ratio(fit(family="quasibinomial")), rel=1e-5)
    assert ratio(OWN_MODELS["proportions"]().fit(scale="X2")) == expected
    own = OWN_MODELS["two columns"]().fit(scale="X2")
    with pytest.warns(fourfold.FourfoldWarning, match="leaves the totals out"):
        assert ratio(own) == expected


@pytest.mark.parametrize(
    ("method", "weigh"),
    [("quasi-binomial", pf.phiWt), ("williams", pf.tauWt), ("rao-scott", lambda fitted: pf.rsbWt(fitted, DATA.tx))],
)
def test_the_model_and_the_catalogue_agree(method, weigh):
    native = fourfold.clustered_risk_ratio(DATA.y[:3], DATA.n[:3], DATA.y[3:], DATA.n[3:], method=method)
    assert ratio(weigh(fit())) == pytest.approx([native.estimate, native.lower, native.upper], rel=1e-8)


def test_tau_is_pooled_around_a_model_with_a_covariate():
    weighted = pf.tauWt(fit(f"{FORMULA} + age"))
    assert weighted.pearson_chi2 == pytest.approx(3)
    assert weighted.scale == 1


def test_a_result_knows_its_counts_and_weighting():
    result = pf.RRor(pf.tauWt(fit(), DATA.tx))
    assert result.y.loc["txvac"].tolist() == [18, 45, 3]
    assert (result.weighting.function, result.weighting.tau.index.tolist()) == ("tauWt", ["con", "vac"])


@pytest.mark.parametrize(
    ("formula", "names"),
    [
        ("cbind(y,healthy)~0+tx", ["txcon", "txvac"]),
        ("cbind(y, n - y) ~ -1 + as.factor(tx) + age + site", ["txcon", "txvac", "age", "siteq", "siter"]),
        ("cbind(y, n - y) ~ tx", ["(Intercept)", "txvac"]),
        ("cbind(y, n - y) ~ 1", ["(Intercept)"]),
    ],
)
def test_coefficients_are_named_as_in_r(formula, names):
    assert fit(formula).params.index.tolist() == names


def test_a_categoricals_order_decides_the_coefficients():
    data = DATA.assign(tx=pd.Categorical(DATA.tx, ["unused", "vac", "con"]))
    assert ratio(fit(data=data), which=(2, 1)) == pytest.approx(ratio(fit()))


def test_one_row_a_subject_gives_the_log_interval():
    katz = fourfold.risk_ratio(9, 26, 20, 26, method="wald")
    assert ratio(fit("pos ~ tx - 1", data=pf.New), norm=True) == pytest.approx([katz.estimate, katz.lower, katz.upper])


def test_a_group_without_events_has_no_interval():
    result = pf.RRor(fit(data=DATA.assign(y=[0, 0, 0, 8, 8, 27])))
    assert result.estimate["PF"] == 1
    assert result.estimate[["LL", "UL"]].isna().all()
    assert "count of 0" in result.reason


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fit(family="poisson"), "family='poisson'"),
        (lambda: fit("cbind(y, n - y) ~ tx * site"), "formula must look like"),
        (lambda: fit("cbind(y, n - y) ~ tx - site"), "formula must look like"),
        (lambda: fit("y ~ tx - 1"), "must be 0 or 1"),
        (lambda: fit("cbind(n, y - n) ~ tx - 1"), "cannot exceed"),
        (lambda: fit("cbind(y, n - y) ~ 0"), "cannot all be estimated"),
        (lambda: fit(data={"y": [1]}), "must be a pandas DataFrame"),
        (lambda: ratio(fit("cbind(y, n - y) ~ site"), which=(2, 3)), "without an intercept"),
        (lambda: ratio(fit("cbind(y, n - y) ~ tx + site - 1"), which=(3, 4)), "'siteq' and 'siter'"),
        (lambda: ratio(fit(), which=(0, 1)), "from 1 to 2"),
        (lambda: ratio(fit(data=DATA.iloc[[0, 3]])), "degf=0"),
        (lambda: ratio(sm.OLS(DATA.risk, DESIGN).fit()), "Binomial family"),
        (
            lambda: ratio(sm.GLM(DATA.risk, DESIGN, sm.families.Binomial(sm.families.links.Probit())).fit()),
            "logit link",
        ),
        (lambda: ratio(sm.GLM(DATA.risk, DESIGN, BINOMIAL, freq_weights=DATA.n).fit()), "freq_weights"),
        (lambda: pf.phiWt(sm.GLM(DATA.risk, DESIGN, BINOMIAL).fit()), "lacks its totals"),
        (lambda: pf.phiWt(pf.tauWt(fit())), "weighted already"),
        (lambda: pf.tauWt(fit(data=DATA.iloc[[0, 3]])), "tau cannot be estimated"),
        (lambda: pf.RRor(beta_hat=[1, -1], var_beta_hat=[[1, 2], [2, 1]], degf=4), "covariance matrix"),
        (lambda: pf.RRor(beta_hat=[1, -1], var_beta_hat=[1, 1], degf=4), "square matrix"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(fourfold.InputError, match=message):
        call()
