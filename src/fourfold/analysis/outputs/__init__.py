"""The types of output, one a file."""

from typing import Annotated

from pydantic import Field

from fourfold.analysis.outputs._base import Output
from fourfold.analysis.outputs._counts import Counts
from fourfold.analysis.outputs._efficacy import VaccineEfficacy
from fourfold.analysis.outputs._listing import Listing
from fourfold.analysis.outputs._rates import Rates
from fourfold.analysis.outputs._responder import Responder
from fourfold.analysis.outputs._sensitivity import REPORTED_ELSEWHERE, Sensitivity
from fourfold.analysis.outputs._shift import Shift
from fourfold.analysis.outputs._subgroups import Subgroups
from fourfold.analysis.outputs._summary import Summary
from fourfold.analysis.outputs._terms import Terms

AnyOutput = Annotated[
    Counts | Summary | Responder | Sensitivity | Subgroups | Shift | VaccineEfficacy | Terms | Rates | Listing,
    Field(discriminator="type"),
]

__all__ = ["REPORTED_ELSEWHERE", "AnyOutput", "Output"]
