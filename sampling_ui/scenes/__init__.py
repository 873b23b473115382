"""Scenes say which marks show which columns of a run, in which phase."""
