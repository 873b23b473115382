"""One process serving a whole class: limits, priorities, progress, and taking up new code."""
