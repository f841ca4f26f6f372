"""Keeps NumPy's linear algebra on one thread while a model is fitted.

A trial's matrices are too small to gain from more. On a busy server the threads wait for each other, which made an
MMRM cost eight times the CPU.
"""

from contextlib import AbstractContextManager
from functools import cache
from typing import Any


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()  # it searches the loaded libraries, which is too slow to repeat


def one_thread() -> AbstractContextManager[object]:
    """For a `with` block, after which the user's own setting holds again."""
    limit: AbstractContextManager[object] = _controller().limit(limits=1, user_api="blas")
    return limit
