"""The kinds of endpoint. Through these, `subgroups` and `sensitivity` work without knowing which they have."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from pydantic import ValidationInfo

from fourfold.analysis.kinds._kind import EndpointKind, Sample
from fourfold.study import Definitions, reading

# The key that makes an endpoint of a kind, and the module of this folder that holds that `KIND`. The first is usual.
_KINDS = {
    "response": "_binary",
    "value": "_continuous",
    "censored": "_time_to_event",
}


def _kind_with(keys: Mapping[str, Any]) -> EndpointKind:
    module = next((module for key, module in _KINDS.items() if keys.get(key)), _KINDS["response"])
    kind: EndpointKind = import_module(f"{__name__}.{module}").KIND
    return kind


def kind_of(study: Definitions, endpoint: str) -> EndpointKind:
    return _kind_with(dict(study.endpoints[endpoint]))


def kind_being_read(endpoint: object, info: ValidationInfo) -> EndpointKind:
    """The kind of the endpoint with this name, while the study file is still being checked."""
    keys = reading(info).section("endpoints").get(endpoint) if isinstance(endpoint, str) else None
    return _kind_with(keys if isinstance(keys, dict) else {})


__all__ = ["EndpointKind", "Sample", "kind_being_read", "kind_of"]
