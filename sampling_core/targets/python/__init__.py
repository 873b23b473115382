"""Targets that are given as Python objects: a user's own function, or a SciPy distribution."""
