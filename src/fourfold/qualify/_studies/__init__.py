"""PQ: whole studies, from their datasets to their pages, against what was programmed independently."""

from fourfold.qualify._studies._study import Study, bundled_studies, site_study

__all__ = ["Study", "bundled_studies", "site_study"]
