"""Exact answers in two variables: a mesh, checked by iterated quadrature."""
