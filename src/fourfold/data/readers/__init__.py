"""Readers of datasets: one module a format, and the conversion of what they hold to typed columns."""
