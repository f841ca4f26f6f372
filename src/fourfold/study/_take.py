"""The `take` key: how one record is chosen for each subject, where several match."""

from typing import Annotated, Any, NamedTuple

from pydantic import PlainValidator, ValidationInfo, WithJsonSchema

from fourfold._errors import did_you_mean
from fourfold.study._fields import Located, require_order, variable_name

_RULES = ("first", "last", "lowest", "highest", "worst", "mean")


class TakeRule(NamedTuple):
    """`rule` orders the records by `variables`, or averages those. An endpoint's rule "any" has no variables."""

    rule: Located
    variables: tuple[Located, ...] = ()


def _take(value: Any, info: ValidationInfo) -> TakeRule:
    if not isinstance(value, dict) or len(value) != 1:
        raise ValueError("write one rule with its variable, as in {last: ADT} or {highest: AVAL}")
    ((rule, names),) = value.items()
    if rule not in _RULES:
        raise ValueError(f"'{rule}' is not a rule.{did_you_mean(rule, _RULES)} Choose one of: {', '.join(_RULES)}")
    variables = tuple(map(variable_name, names if isinstance(names, list) else [names]))
    if not variables:
        raise ValueError(f"`{rule}` needs a variable")
    if rule == "worst":
        require_order(variables[0], info)
    return TakeRule(rule, variables)


def _endpoint_take(value: Any, info: ValidationInfo) -> TakeRule:
    return TakeRule(value) if value == "any" else _take(value, info)


_SCHEMA = {"type": "object", "propertyNames": {"enum": list(_RULES)}, "maxProperties": 1}
Take = Annotated[TakeRule, PlainValidator(_take), WithJsonSchema(_SCHEMA)]
EndpointTake = Annotated[
    TakeRule, PlainValidator(_endpoint_take), WithJsonSchema({"anyOf": [{"const": "any"}, _SCHEMA]})
]
