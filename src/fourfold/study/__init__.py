"""Internal: the study file's schema, and its loading."""
