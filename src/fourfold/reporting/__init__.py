"""Internal: a study, or a result from Python, becomes its output files."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fourfold.reporting._example import init
from fourfold.reporting._provenance import installed_version
from fourfold.reporting._report import Report, check, report
from fourfold.reporting._report_table import ReportTable

if TYPE_CHECKING:
    from fourfold.reporting._draft import draft
    from fourfold.reporting._own_table import own_table
    from fourfold.reporting._tabulate import tabulate

__all__ = ["Report", "ReportTable", "check", "draft", "init", "installed_version", "own_table", "report", "tabulate"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        """What a report does not need loads on first use, from the module of its own name."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}._{name}"), name)
