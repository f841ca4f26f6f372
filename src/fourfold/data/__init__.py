"""Readers of datasets, and the filter language."""

from fourfold.data._column import Column, Kind, label
from fourfold.data._folders import DataFolder
from fourfold.data._lookalikes import lookalikes, spelled_out
from fourfold.data._source import Source
from fourfold.data.filters._clauses import EVERY_RECORD, Clause, clause_of
from fourfold.data.filters._conditions import Lookup, Truth
from fourfold.data.filters._filter import Filter, parse_filter
from fourfold.data.filters._rounding import NearMiss
from fourfold.data.readers._dataset import Dataset
from fourfold.data.readers._read import read_dataset
from fourfold.data.readers._text import declared_delimiter, decode_text, detect_delimiter

__all__ = [
    "EVERY_RECORD",
    "Clause",
    "Column",
    "DataFolder",
    "Dataset",
    "Filter",
    "Kind",
    "Lookup",
    "NearMiss",
    "Source",
    "Truth",
    "clause_of",
    "declared_delimiter",
    "decode_text",
    "detect_delimiter",
    "label",
    "lookalikes",
    "parse_filter",
    "read_dataset",
    "spelled_out",
]
