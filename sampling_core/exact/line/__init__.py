"""Exact answers in one variable: find the mass, then integrate it."""
