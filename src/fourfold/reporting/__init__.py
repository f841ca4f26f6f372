"""Internal: a study, or a result from counts, becomes its output files."""

from fourfold.reporting._example import init
from fourfold.reporting._own_table import own_table
from fourfold.reporting._provenance import installed_version
from fourfold.reporting._report import Report, check, report
from fourfold.reporting._report_table import ReportTable
from fourfold.reporting._tabulate import tabulate

__all__ = ["Report", "ReportTable", "check", "init", "installed_version", "own_table", "report", "tabulate"]
