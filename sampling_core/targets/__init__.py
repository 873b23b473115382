"""The distributions to sample from: their spaces, their densities, and where their mass lies."""
