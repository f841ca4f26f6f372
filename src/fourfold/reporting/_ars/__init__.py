"""A run in the terms of CDISC's Analysis Results Standard, version 1.0."""

from fourfold.reporting._ars._event import reporting_event

__all__ = ["reporting_event"]
