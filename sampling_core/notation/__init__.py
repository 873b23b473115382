"""Typed formulas: text → tree → log density and LaTeX. The text is never run as code."""
