"""A document as RTF."""
