"""The scenes of Markov chains: a stage for each dimension, a mechanism for each sampler."""
