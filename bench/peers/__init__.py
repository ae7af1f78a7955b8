"""Solves an instance with another open solver, at that solver's own default settings."""
