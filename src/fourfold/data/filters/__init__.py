"""The filter language: its words, its grammar, and the conditions that it tests."""
