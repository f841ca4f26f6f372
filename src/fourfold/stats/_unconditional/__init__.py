"""Exact unconditional inference on one table: the true supremum, and the outermost crossing.

Only the lower limit and the upper tail are written out. Their opposites follow by swapping the groups.
"""

from fourfold.stats._unconditional._scales import DIFFERENCE, RATIO, Scale
from fourfold.stats._unconditional._search import lower_limit
from fourfold.stats._unconditional._tests import ExactTest

__all__ = ["DIFFERENCE", "RATIO", "ExactTest", "Scale", "lower_limit"]
