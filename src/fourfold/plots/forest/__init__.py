"""The forest plot: its axis, its layout and its drawing."""
