"""Exact answers for a density: find the mass, then integrate it."""
