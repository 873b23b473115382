"""The views that a chain can be drawn on: a line, or a plane."""
