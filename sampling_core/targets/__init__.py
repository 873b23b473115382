"""The densities to sample from, built in or typed. All of them are formulas."""
