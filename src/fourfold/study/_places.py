"""The `decimals` key of a continuous variable."""

from typing import Annotated, Any, NamedTuple

from pydantic import PlainValidator, TypeAdapter, WithJsonSchema

from fourfold.study._fields import Located, Places, variable_name


class PlacesBy(NamedTuple):
    """Decimal places that depend on a variable, such as the parameter. `other` serves the values not listed."""

    variable: Located
    places: dict[Located, int]


_PLACES: TypeAdapter[int] = TypeAdapter(Places, config={"defer_build": True})


def _data_places(value: Any) -> int | PlacesBy:
    if not isinstance(value, dict):
        return _PLACES.validate_python(value)
    (name, places), *others = value.items() or [(None, None)]
    if others or not isinstance(places, dict):
        raise ValueError("write a number of places, or one for each parameter, as in {PARAMCD: {ALT: 0, other: 1}}")
    return PlacesBy(variable_name(name), {key: _PLACES.validate_python(each) for key, each in places.items()})


DataPlaces = Annotated[int | PlacesBy, PlainValidator(_data_places), WithJsonSchema({"type": ["integer", "object"]})]
