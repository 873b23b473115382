"""Did it work? R-hat and effective sample sizes, for arrays of shape (chains, draws)."""

from sampling_core.diagnostics.measures import ess_bulk, ess_tail, rhat

__all__ = ["ess_bulk", "ess_tail", "rhat"]
