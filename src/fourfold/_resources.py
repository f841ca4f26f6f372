"""Finds the templates and the validation material, in a wheel or in a checkout."""

from pathlib import Path


def bundled(*parts: str) -> Path:
    package = Path(__file__).parent
    root = package / "_bundled"
    return (root if root.is_dir() else package.parents[1]).joinpath(*parts)
