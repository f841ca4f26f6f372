"""The pages of a report, measured in twips. RTF and PDF print the same ones, and Word shares their columns."""
