"""A document as Word files, whose tables a writer can edit, restyle and refer to."""
