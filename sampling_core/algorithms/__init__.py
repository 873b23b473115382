"""Everything around a sampler's step: its parameters, their defaults, and setting it going."""
