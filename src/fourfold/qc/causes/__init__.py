"""Internal: looks for the change to our own work that would give production's numbers."""
