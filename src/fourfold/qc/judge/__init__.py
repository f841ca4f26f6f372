"""Internal: decides whether what was paired agrees, and records each difference."""
