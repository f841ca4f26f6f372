"""Internal: the computation of each type of output."""

from fourfold.analysis._compare import Compare
from fourfold.analysis._computation import Computed
from fourfold.analysis._describing import PERCENTILES
from fourfold.analysis._methods import function_of, model_methods, takes_terms, test_function
from fourfold.analysis._records import MISSING
from fourfold.analysis._selection import RowSource
from fourfold.analysis._session import OtherData, Progress, Session
from fourfold.analysis._sources import Sources
from fourfold.analysis._study import Study, json_schema, load_study
from fourfold.analysis.outputs import Output

__all__ = [
    "MISSING",
    "PERCENTILES",
    "Compare",
    "Computed",
    "OtherData",
    "Output",
    "Progress",
    "RowSource",
    "Session",
    "Sources",
    "Study",
    "function_of",
    "json_schema",
    "load_study",
    "model_methods",
    "takes_terms",
    "test_function",
]
