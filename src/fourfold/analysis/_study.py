"""A whole study file: its definitions, and its outputs of every type."""

import os
from collections.abc import Mapping
from typing import Annotated, Any

from fourfold.analysis.outputs import AnyOutput, output_schemas
from fourfold.study import DEFAULTS, Definitions, Filled, Loaded, OutputName, load


class StudyFile(Definitions):
    """A fourfold study file, version 1."""

    outputs: Annotated[dict[OutputName, AnyOutput], Filled]


Study = Loaded[StudyFile]


def load_study(study: str | os.PathLike[str] | Mapping[str, Any]) -> Study:
    """Read a study file, or the same content as Python mappings, lists and scalars."""
    return load(study, StudyFile)


def json_schema() -> dict[str, Any]:
    """What an editor needs to complete and check a study file."""
    schema = StudyFile.model_json_schema()
    schema["required"] = [key for key in schema["required"] if key not in DEFAULTS]
    schema["properties"]["outputs"]["additionalProperties"], definitions = output_schemas()
    schema["$defs"] = dict(sorted((schema["$defs"] | definitions).items()))
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
