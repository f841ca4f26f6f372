"""A dataset's file, with the keys that settle what the file leaves ambiguous."""

import codecs
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator

from fourfold.data._column import Kind

DateOrder = Literal["dmy", "mdy", "ymd"]
DecimalMark = Literal["point", "comma"]
DateOrigin = Literal["sas", "excel"]

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|"}


class Source(BaseModel):
    """A dataset's file, and how to read it. Only `path` is needed, until a message asks for another key."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    path: str = Field(min_length=1, description="The file, relative to the study file.")
    types: dict[str, Kind] = Field(
        default={}, description="The type of a variable, where the file gives none or another."
    )
    missing_values: tuple[str, ...] | None = Field(
        default=None, description="Texts that mean a missing value in every variable, such as [NA]."
    )
    encoding: str | None = Field(
        default=None, description="The encoding of the file's text, such as shift_jis or cp1250."
    )
    sheet: str | None = Field(default=None, description="The name of the Excel sheet that holds the dataset.")
    header_row: int | None = Field(default=None, ge=1, description="The line or row that holds the variables' names.")
    last_row: int | None = Field(
        default=None, ge=1, description="The line or row of the last record, where notes follow it."
    )
    delimiter: str | None = Field(
        default=None, description="Between fields: comma, semicolon, tab, pipe or one character."
    )
    pad_short_rows: bool = Field(
        default=False, description="Whether the fields that a line lacks at its end are missing."
    )
    decimal: DecimalMark | None = Field(
        default=None, description="The decimal mark. The other mark parts the thousands."
    )
    date_order: DateOrder | None = Field(default=None, description="The order of day, month and year in 01/02/2024.")
    first_year: int | None = Field(
        default=None, ge=1800, le=2100, description="The earliest year that two digits mean. With 1940, 39 is 2039."
    )
    date_origin: DateOrigin | None = Field(
        default=None, description="Whose count of days a number is, where `types` makes it a date."
    )

    @field_validator("types")
    @classmethod
    def _names_in_upper_case(cls, types: dict[str, Kind]) -> dict[str, Kind]:
        folded = {name.upper(): kind for name, kind in types.items()}
        if len(folded) < len(types):
            raise ValueError("a variable is named twice, since names ignore case. Keep one of the two.")
        return folded

    @field_validator("missing_values", mode="before")
    @classmethod
    def _one_or_several(cls, texts: object) -> object:
        return (texts,) if isinstance(texts, str) else texts

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        if name is None:
            return None
        name = {"wlatin1": "cp1252", "wlatin2": "cp1250", "ansi": "cp1252"}.get(name.lower(), name)
        try:
            "a".encode(name)
        except (LookupError, ValueError):
            raise ValueError(f"'{name}' is no encoding. Use a name such as utf-8, cp1252 or shift_jis.") from None
        return codecs.lookup(name).name

    @field_validator("delimiter", mode="before")
    @classmethod
    def _one_character(cls, name: object) -> object:
        if not isinstance(name, str):
            return name
        character = (DELIMITERS | {r"\t": "\t"}).get(name.lower(), name)
        if len(character) != 1 or character in '"\r\n':
            raise ValueError(f"'{name}' is no delimiter. Write {', '.join(DELIMITERS)} or one character in quotes.")
        return character


def settle(*settings: str) -> str:
    """The words that tell a user which key to add."""
    return f"add {' or '.join(f'`{setting}`' for setting in settings)} beside the file's `path` under `data`"
