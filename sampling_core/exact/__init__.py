"""Exact answers for a one-dimensional density: find the mass, then integrate it."""
