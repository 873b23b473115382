"""Judging a run, and the theory that it is shown beside."""

from sampling_core.diagnostics import measures
from sampling_core.diagnostics.summary import Estimate, Summary, has_usable_mean, summarise, worth
from sampling_core.diagnostics.verdict import Grade, judge
from sampling_core.theory.balance import Flow, flow
from sampling_core.theory.mistaken import mistaken_law
from sampling_core.theory.relaxation import exact_law, walk
from sampling_core.theory.scaling import best_scale, exact_jumps, simulated_jumps
from sampling_core.theory.tuning import SizeSweep, sweep, swept_parameter
