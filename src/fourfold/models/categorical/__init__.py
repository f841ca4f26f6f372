"""Tests of tables with any number of arms and categories."""

from fourfold.models.categorical._common_table import common_table_test
from fourfold.models.categorical._one_table import table_test
from fourfold.models.categorical._trend import trend_test

__all__ = ["common_table_test", "table_test", "trend_test"]
