"""Internal: a study, or a result from counts, becomes its output files."""

from typing import TYPE_CHECKING, Any

from fourfold.reporting._example import init
from fourfold.reporting._own_table import own_table
from fourfold.reporting._provenance import installed_version
from fourfold.reporting._report import Report, check, report
from fourfold.reporting._report_table import ReportTable
from fourfold.reporting._tabulate import tabulate

if TYPE_CHECKING:
    from fourfold.reporting._draft import draft

__all__ = ["Report", "ReportTable", "check", "draft", "init", "installed_version", "own_table", "report", "tabulate"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        """Drafting loads on first use, so that a report starts no slower for it."""
        if name != "draft":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from fourfold.reporting._draft import draft

        return draft
