"""R's formulas, in the few shapes that PF uses. They are matched as text and never evaluated."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from fourfold._errors import InputError, first_few, warn
from fourfold.compat.pf._input import column, factor, group_names

# A column as R spells it, or any other name in backticks.
_NAME = r"(?:`[^`]+`|(?:[^\W\d]|\.)[\w.]*)"
_TOKEN = re.compile(rf"{_NAME}|\d+|\S")
_SYNTAX = ("cbind", "cluster", "factor", "as.factor")
# In a formula's shape, each column is written "v".
_MODEL = re.compile(r"(v|cbind\(v,v(?:-v)?\))~((?:[+-](?:v|factor\(v\)|0|1))+)")
_TERM = re.compile(r"([+-])([^+-]+)")


@dataclass(frozen=True)
class Model:
    """A logistic model. `response` names a 0/1 column; successes and failures; or y, n and y of cbind(y, n − y)."""

    response: list[str]
    terms: dict[str, bool]  # whether each column was wrapped in factor()
    intercept: bool


def parse_model(formula: object) -> Model:
    shape, names = _shape(formula)
    match = _MODEL.fullmatch(re.sub(r"~(?![+-])", "~+", shape))
    terms = _TERM.findall(match[2]) if match else []
    if not match or any(sign == "-" and term != "1" for sign, term in terms):
        raise InputError(
            f"formula must look like 'cbind(y, n - y) ~ tx - 1', with columns joined by +, but formula={formula!r}. "
            "Fit any other model with statsmodels' GLM, and pass that fit."
        )
    count = match[1].count("v")
    wrapped = [term != "v" for _, term in terms if "v" in term]
    constants = [sign + term for sign, term in terms if "v" not in term]
    return Model(names[:count], dict(zip(names[count:], wrapped, strict=True)), [None, *constants][-1] in (None, "+1"))


def by_cluster(
    formula: object, data: object, compare: Sequence[object], example: str
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The responses of the test group and of the control, one row a cluster, for a formula shaped like `example`."""
    shape, names = _shape(formula)
    response = _shape(example)[0].partition("~")[0]
    if shape not in (f"{response}~v+cluster(v)", f"{response}~cluster(v)+v") or len(set(names)) < len(names):
        raise InputError(f"formula must look like '{example}', but formula={formula!r}.")
    group, cluster = names[-2:] if shape.endswith(")") else names[:-3:-1]
    frame = pd.DataFrame({name: column(data, name).array for name in names})
    control, test = _two_levels(compare, frame[group], group)
    compared = frame[group].isin([control, test])
    if not compared.all():
        warn(f"Rows whose {group} is neither {control!r} nor {test!r} were left out: {(~compared).sum()}.")
    clusters = factor(frame.loc[compared, cluster]).categories

    def responses(level: object) -> pd.DataFrame:
        rows = frame[frame[group] == level].set_index(cluster)
        wrong = [label for label, size in rows.index.value_counts().reindex(clusters).items() if size != 1]
        if wrong:
            raise InputError(
                f"Each {cluster} needs exactly one row with {group}={level!r}, but {first_few(wrong)} has none or "
                f"several. Give it one row, or leave that {cluster} out."
            )
        return rows.loc[clusters, names[:-2]]

    return responses(test), responses(control)


def _two_levels(compare: Any, values: "pd.Series[Any]", name: str) -> list[object]:
    levels = factor(values).categories.tolist()
    # R compares as text, so "1" names the level 1.
    by_text = {str(level): level for level in levels}
    texts = group_names(compare)[::-1]
    found = [given if given in levels else by_text.get(text) for given, text in zip(compare, texts, strict=True)]
    if None in found or found[0] == found[1]:
        raise InputError(
            f"compare={compare!r} does not name two levels of {name}, which has {first_few(levels)}. "
            "Name the control and then the test group."
        )
    return found


def _shape(formula: object) -> tuple[str, list[str]]:
    """The formula without its spaces and with "v" for each column; and those columns, in order."""
    tokens = _TOKEN.findall(formula) if isinstance(formula, str) else []
    shape, names = "", []
    for token, following in zip(tokens, [*tokens[1:], ""], strict=False):
        if re.fullmatch(_NAME, token) and not (token in _SYNTAX and following == "("):
            shape += "v"
            names.append(token.strip("`"))
        else:
            shape += token.removeprefix("as.")
    return shape, names
