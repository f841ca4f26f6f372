"""Drafts a study file from a user's own ADaM datasets."""

from fourfold.reporting._draft._writing import draft

__all__ = ["draft"]
