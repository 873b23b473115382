"""The samplers: one file each, whose `step` reads like the lecture's pseudocode."""
