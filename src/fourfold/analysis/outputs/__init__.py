"""The types of output, one a file."""

from fourfold.analysis.outputs._base import ROLES, Output
from fourfold.analysis.outputs._registry import TYPES, AnyOutput, output_schemas

__all__ = ["ROLES", "TYPES", "AnyOutput", "Output", "output_schemas"]
