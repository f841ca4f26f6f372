"""Internal: the study file's schema, and the computation of each type of output."""

from fourfold.analysis._alternatives import alternatives
from fourfold.analysis._changes import Change
from fourfold.analysis._session import Progress, Session
from fourfold.analysis._study import Study, json_schema, load_study

__all__ = ["Change", "Progress", "Session", "Study", "alternatives", "json_schema", "load_study"]
