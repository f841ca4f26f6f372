"""The keys that match a sponsor's shell: cell patterns, number formats and footnote marks."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field, PlainValidator, ValidationInfo, WithJsonSchema

from fourfold._errors import did_you_mean
from fourfold.results import (
    FORMS,
    STATISTICS,
    Bound,
    Form,
    NumberFormats,
    NumberStyle,
    Pattern,
    find_statistic,
    parse_pattern,
)
from fourfold.study._fields import Located, Places, Spec, Text, Word, known_keys, located, reading, short_for

_FORM_KEYS = ["pattern", "zero", "undefined"]
_ROWS_EXPECTED = 'a label and a pattern are expected for each row, as in {Mean (SD): "{mean} ({sd})"}'


def _pattern(value: Any, info: ValidationInfo) -> Pattern:
    if not isinstance(value, Located):
        raise ValueError('a pattern is expected. Put quotes around it, as in "{n} ({pct}%)"')
    pattern = parse_pattern(value, value.place)
    for name in pattern.statistics:
        if not find_statistic(name, reading(info).statistics):
            names = [*(each.name for each in reading(info).statistics), *STATISTICS]
            hint = did_you_mean(name, names) or f" Choose from {', '.join(names)}, or a percentile such as p10."
            raise ValueError(f"the pattern names {{{name}}}, which is not a statistic.{hint}")
    return pattern


def _form(value: Any, info: ValidationInfo) -> Form:
    """A pattern, or a mapping that adds the patterns for a count of nobody and for a cell that is all NE."""
    is_long = isinstance(value, dict) and bool(value.keys() & set(_FORM_KEYS))
    given = known_keys(value, _FORM_KEYS, info) if is_long else {"pattern": value}
    if "pattern" not in given:
        raise ValueError("`pattern` is required. Add it")
    form = Form(**{key: _pattern(text, info) for key, text in given.items()})
    if not form.statistics:
        raise ValueError("the pattern names no statistic. Put one between braces, as in {n}")
    for other in filter(None, (form.zero, form.undefined)):
        if extra := set(other.statistics) - set(form.statistics):
            raise ValueError(f"{{{min(extra)}}} is not in the cell's `pattern`. Add it there, or remove it")
    if form.zero and form.zero.texts == ("0",):  # the zero is a result, and is stored as one
        return replace(form, zero=Pattern(("", ""), form.pattern.slots[:1]))
    return form


def _rows(value: Any, info: ValidationInfo) -> dict[str, Form]:
    if not isinstance(value, dict) or not value:
        raise ValueError(_ROWS_EXPECTED)
    return {str(located(label)): _form(pattern, info) for label, pattern in value.items()}


def _show(value: Any, info: ValidationInfo) -> Form | dict[str, Form]:
    return _rows(value, info) if isinstance(value, dict) and "pattern" not in value else _form(value, info)


def forms_in(show: Form | dict[str, Form] | None) -> list[Form]:
    """The forms that a `show` key gives: its one pattern, or one for each of its rows."""
    return [show] if isinstance(show, Form) else list((show or {}).values())


class TopicRow(NamedTuple):
    """A row of an endpoint's table. `topic` is what its pattern is about, and is empty where it describes the data."""

    topic: str
    form: Form | str


def _topic_rows(value: Any, info: ValidationInfo) -> dict[str, TopicRow]:
    """Each label has a pattern, or `{topic: pattern}`."""
    if not isinstance(value, dict) or not value:
        raise ValueError(_ROWS_EXPECTED)
    rows = {}
    for label, given in value.items():
        has_topic = isinstance(given, dict) and len(given) == 1 and not given.keys() & set(_FORM_KEYS)
        topic, pattern = next(iter(given.items())) if has_topic else ("", given)
        rows[str(located(label))] = TopicRow(topic, _form(pattern, info))
    return rows


_FORM_SCHEMA = {
    "title": "CellPattern",
    "type": ["string", "object"],
    "properties": {key: {"type": "string"} for key in _FORM_KEYS},
}
CellPattern = Annotated[Form, PlainValidator(_form), WithJsonSchema(_FORM_SCHEMA)]
Rows = Annotated[dict[str, Form], PlainValidator(_rows), WithJsonSchema({"type": "object"})]
TopicRows = Annotated[dict[str, TopicRow], PlainValidator(_topic_rows), WithJsonSchema({"type": "object"})]
Show = Annotated[Form | dict[str, Form], PlainValidator(_show), WithJsonSchema(_FORM_SCHEMA)]


def _bound(sign: str) -> PlainValidator:
    def read(value: Any) -> Bound | str:
        text = located(value)
        if text in ("auto", "none"):
            return str(text)
        if not (found := re.fullmatch(rf"{sign} ?(\d*\.\d+|\d+)", text)):
            raise ValueError(f"write auto, none, or the bound as it is printed, such as '{sign}.5'")
        return Bound(str(text), Decimal(found[1]))

    return PlainValidator(read)


_STRING = WithJsonSchema({"type": "string"})


class _BoundedKeys(Spec):
    below: Annotated[Any, _bound("<"), _STRING] = None
    above: Annotated[Any, _bound(">"), _STRING] = None


class PercentKeys(_BoundedKeys):
    """How percentages are printed. `zero: shown` gives `0 (0.0)`, and `hundred: full` gives `100.0`."""

    places: Places | None = None
    zero: Literal["hidden", "shown"] | None = None
    hundred: Literal["short", "full"] | None = None


class PValueKeys(_BoundedKeys):
    """How p-values are printed. `marks` maps a mark to the value under which it is added."""

    places: Annotated[Places, Field(ge=1)] | None = None
    leading_zero: bool | None = None
    marks: dict[Text, Annotated[float, Field(gt=0, le=1)]] | None = None
    undefined: Annotated[str, _STRING] | None = None


class Formats(Spec):
    """Cell patterns by their use, and the styles of numbers. An output's own keys replace the study's, one by one."""

    count: CellPattern | None = None
    fraction: CellPattern | None = None
    interval: CellPattern | None = None
    limits: CellPattern | None = None
    subgroup_n: CellPattern | None = None
    percent: PercentKeys | None = None
    p: PValueKeys | None = None
    ratio: Places | None = None
    rate: Places | None = None


def number_formats(formats: NumberFormats, keys: Formats | None) -> NumberFormats:
    """`formats`, with whatever these keys set."""
    if keys is None:
        return formats
    percent, p = keys.percent, keys.p
    return NumberFormats(
        percent=_style(
            formats.percent, percent, short_hundred=percent and percent.hundred and percent.hundred == "short"
        ),
        p=_style(
            formats.p,
            p,
            leading_zero=p and p.leading_zero,
            marks=None if p is None or p.marks is None else tuple(p.marks.items()),
            undefined=p and p.undefined,
        ),
        ratio=formats.ratio if keys.ratio is None else keys.ratio,
        rate=formats.rate if keys.rate is None else keys.rate,
        zero_percent=percent.zero == "shown" if percent and percent.zero else formats.zero_percent,
        forms={name: getattr(keys, name) or formats.forms[name] for name in FORMS},
    )


def _style(style: NumberStyle, keys: PercentKeys | PValueKeys | None, **more: Any) -> NumberStyle:
    if keys is None:
        return style
    given: dict[str, Any] = {"places": keys.places, "below": keys.below, "above": keys.above, **more}
    return replace(style, **{name: value for name, value in given.items() if value is not None})


class FootnoteKeys(Spec):
    """A footnote. Its `mark` is added to the title, heading or label that `at` names, and is a letter by default."""

    text: Text
    at: Word | None = None
    mark: Text | None = None


Footnote = Annotated[FootnoteKeys, short_for("text", FootnoteKeys)]
