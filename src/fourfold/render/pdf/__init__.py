"""A document as PDF, with the pages that the RTF has."""
