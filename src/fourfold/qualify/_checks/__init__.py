"""The OQ checks, one area a file. Each expected value is worked out from the specification, never copied from a run."""

from fourfold.qualify._checks import (
    _analysis,
    _ars,
    _binary_endpoints,
    _diff,
    _documents,
    _estimands,
    _filters,
    _measured_endpoints,
    _models,
    _multiplicity,
    _numbers,
    _outputs,
    _own_results,
    _pages,
    _pdf_and_word,
    _qc,
    _readers,
    _statistics,
    _tools,
)

__all__ = [
    "COMPARATOR_CHECK",
    "_analysis",
    "_ars",
    "_binary_endpoints",
    "_diff",
    "_documents",
    "_estimands",
    "_filters",
    "_measured_endpoints",
    "_models",
    "_multiplicity",
    "_numbers",
    "_outputs",
    "_own_results",
    "_pages",
    "_pdf_and_word",
    "_qc",
    "_readers",
    "_statistics",
    "_tools",
]

COMPARATOR_CHECK = "tools/comparator"
