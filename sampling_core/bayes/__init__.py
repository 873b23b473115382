"""A posterior from a likelihood, a prior and pasted observations."""
