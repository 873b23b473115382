"""Finite Markov chains, beyond the public `MarkovChain`."""

from sampling_core.finite.pagerank import DAMPING, read_web
from sampling_core.finite.verdict import verdict
