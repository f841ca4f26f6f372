"""Internal: pairs the tables, columns and rows that production printed with ours."""
