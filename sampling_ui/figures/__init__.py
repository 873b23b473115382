"""Plotly figures, for what is not animated."""
