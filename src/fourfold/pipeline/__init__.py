"""Internal: a study, or a result from counts, becomes its output files."""

from fourfold.pipeline._example import init
from fourfold.pipeline._provenance import installed_version
from fourfold.pipeline._report import Report, check, report
from fourfold.pipeline._report_table import ReportTable
from fourfold.pipeline._tabulate import tabulate

__all__ = ["Report", "ReportTable", "check", "init", "installed_version", "report", "tabulate"]
