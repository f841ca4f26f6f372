"""Internal: writes a comparison for people: the terminal summary, qc.html and qc.xlsx."""
