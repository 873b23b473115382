"""Why Metropolis-Hastings works: detailed balance, and relaxation to the target."""
