"""Traces each choice that a user can make to a reference that fails when the choice is ignored.

The choices are the keys of a study file, the values that its schema lists, and the options of each method.
"""

from fourfold.qualify._choices._tracing import Tracing

__all__ = ["Tracing"]
