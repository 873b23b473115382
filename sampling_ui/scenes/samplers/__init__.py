"""How each sampler's step is shown. A file has the same name as the sampler's file in the core."""
