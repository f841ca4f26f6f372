import json
import re

import pytest

import fourfold
from fourfold._resources import bundled
from fourfold.analysis import json_schema, load_study

EXAMPLE = bundled("validation", "study", "study.yaml").read_text("utf-8")


def load(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "study.yaml"
    path.write_bytes(text.encode(encoding))
    return load_study(path).spec


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1


def test_every_scalar_is_text(tmp_path):
    spec = load(tmp_path, EXAMPLE.replace("14.1.1", "14.10").replace("'No'", "NO").replace("F: Female", "0701: Yes"))
    assert spec.outputs["disposition"].number == "14.10"
    assert spec.variables["PRIORFL"].levels == {"Y": "Yes", "N": "NO"}
    assert next(iter(spec.variables["SEX"].levels.items())) == ("0701", "Yes")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("total: true", "totl: true", "'totl' is not a key here. Did you mean 'total'?"),
        ("total: true", "total: maybe", "write true or false"),
        ("type: summary", "type: sumary", "Did you mean 'summary'?"),
        ("population: safety", "population: safty", "Did you mean 'safety'?"),
        ("endpoint: easi75\n", "endpoint: easi57\n", "not under `endpoints`"),
        ("control: Placebo ", "control: placebo ", "Did you mean 'Placebo'?"),
        ("method: mn  ", "method: koopman  ", "not a method of common_risk_difference"),
        ("risk_ratio, method: koopman", "risk_ratio, method: mh", "for use with `strata`"),
        ("risk_ratio, method: koopman", "rate_ratio, method: mn", "'rate_ratio' is not allowed here"),
        ("method: koopman", "method: koopman, gamma: 0.001", "does not use `gamma`"),
        ("method: koopman", "method: koopman, test: fisher", "'test' is not a key here"),
        ("test: cmh\n", "test: fisher\n", "for use without `strata`"),
        ("interval: exact", "interval: wilson", "not a method of rate"),
        ("margin: -0.10", "margin: -10", "Write -0.1 for -10 percentage points"),
        ("margin: -0.10", "margin: 0.10", "favourable side"),
        ("threshold: 0.20", "threshold: 20", "Write 0.2 for 20%"),
        ("sort: difference", "level: 95", "Write 0.95 for 95%"),
        ("min_percent: 5", "min_percent: nan", "finite"),
        ("missing: error", "missing: ignore", "Choose one of: non-responder, responder, exclude, error"),
        ("response: CNSR = 0", "response: CNSR == 0", "="),
        ("variables: [AGEGROUP, SEX", "variables: [AGE, SEX", "AGE is continuous"),
        ("variables: [AGEGROUP, SEX", "variables: [SITEID, SEX", "SITEID is not under `variables`"),
        ("variables: [AGEGROUP, SEX", "variables: [sex, SEX", "'SEX' stands twice"),
        ("{worst: AESEV}", "{worst: AESEV, by: AEREL}", "both `by` and `worst`"),
        ("decimals: 0}", "decimals: 0, levels: [1]}", "both `decimals` and `levels`"),
        ("{method: mh-sato}", "{method: mh-sato, weighting: ivs}", "does not use `weighting`"),
        ("strata: [], method: newcombe", "strata: [], method: mh-sato", "for use with `strata`"),
        ("of: responder", "of: shift", "not an output of type responder"),
        ("  ae-common:", "  AE_common:", "lower case letters, digits and hyphens"),
        ("  ae-common:", "  aux:", "Windows allows no file"),
        ("  ae-common:", "  shift :", "'shift' is also on line"),
        ("adae: data/adae.xpt", "adae: {path: data/adae.xpt, encodin: cp1252}", "Did you mean 'encoding'?"),
        ("label: Sex,", "label: Sex, at birth,", "put quotes around that text"),
        ("title: Serious Adverse Events", "title: !!python/name:os.system ''", "tag"),
        ("title: Serious Adverse Events", "title: Serious: All", "put quotes"),
        ("version: 1", "version: 2", "reads version 1"),
    ],
)
def test_a_mistake_gets_its_line_and_its_mend(tmp_path, old, new, message):
    text = EXAMPLE.replace(old, new, 1)
    with pytest.raises(fourfold.InputError) as raised:
        load(tmp_path, text)
    assert f"study.yaml, line {line_of(EXAMPLE, old)}" in str(raised.value)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("removed", "message"),
    [
        ("    missing: error\n", "`missing` is required, since it is a decision of the analysis plan"),
        ("    interval: exact\n", "`interval` is required"),
        (", method: koopman", "`method` is required"),
        ("      better: higher\n", "a margin needs its direction"),
        ("control: Placebo ", "needs the control arm"),
        (", onset: ASTDY", "an `onset`"),
        ("    time: AVAL ", "a `time`"),
    ],
)
def test_no_decision_has_a_default(tmp_path, removed, message):
    with pytest.raises(fourfold.InputError, match=re.escape(message)):
        load(tmp_path, EXAMPLE.replace(removed, "", 1))


def test_all_mistakes_are_reported_together_in_line_order(tmp_path):
    changes = {"total: true": "totl: true", "method: tango": "method: tang", "data: adae\n": "data: ae\n"}
    text = EXAMPLE
    for old, new in changes.items():
        text = text.replace(old, new, 1)
    with pytest.raises(fourfold.InputError) as raised:
        load(tmp_path, text)
    assert re.findall(r"line (\d+)", str(raised.value)) == [str(line_of(EXAMPLE, old)) for old in changes]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_a_study_file_as_windows_saves_it(tmp_path, encoding):
    spec = load(tmp_path, EXAMPLE.replace("\n", "\r\n"), encoding)
    assert list(spec.variables["AGEGROUP"].groups)[-1] == "≥65"


def test_windows_1252_is_read_with_a_warning(tmp_path):
    with pytest.warns(fourfold.FourfoldWarning, match="Windows-1252"):
        spec = load(tmp_path, EXAMPLE.replace("≥", "from ").replace("(synthetic data)", "étude"), "cp1252")
    assert spec.study == "DEMO-301 étude"


@pytest.mark.parametrize("text", ["", "just words", "- a\n- b", "\x00\x01\x02"])
def test_another_kind_of_file_is_refused_by_name(tmp_path, text):
    with pytest.raises(fourfold.InputError, match=r"study\.yaml"):
        load(tmp_path, text)


def test_the_shipped_json_schema_has_every_key():
    def keys(schema):
        models = {"": schema, **schema["$defs"]}
        return {name: (list(each.get("properties", ())), each.get("required")) for name, each in models.items()}

    assert keys(json.loads(bundled("validation", "study", "study.schema.json").read_text("utf-8"))) == keys(
        json_schema()
    )
