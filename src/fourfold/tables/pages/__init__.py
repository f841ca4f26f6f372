"""Cuts a table into printed pages, for the formats that have them."""
