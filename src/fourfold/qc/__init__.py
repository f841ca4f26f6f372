"""Internal: reads production's tables, compares them with ours, and proposes the causes of what differs."""

from fourfold.qc._compare import compare
from fourfold.qc._findings import Comparison, Finding
from fourfold.qc.report._summary import summary_lines

__all__ = ["Comparison", "Finding", "compare", "summary_lines"]
