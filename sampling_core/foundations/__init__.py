"""What every other package builds on: errors, arrays, parameters, random numbers and the cache."""
