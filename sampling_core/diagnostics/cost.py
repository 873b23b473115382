"""What a run cost, in evaluations of the density. One that also gives the gradient counts once."""

import numpy as np

from sampling_core.running.run import Run
from sampling_core.samplers.parts.conditionals import conditionals_of


def evaluations(run: Run) -> float:
    """Count them over the kept steps of all chains."""
    record = run.record
    steps = record.states[:, run.burn_in :, 0].size
    if record.trails:
        rows = sum(int(trail.bounds[-1] - trail.bounds[run.burn_in]) for trail in record.trails)
        # A path's first row is the start, which is known. A slice's first row needs both ends.
        return rows + (steps if run.algorithm == "slice" else -steps)
    if run.algorithm == "gibbs":
        return steps * sum(each.cost for each in conditionals_of(run.target))
    moves = np.prod(record.accepted.shape[2:], dtype=int) * run.tuning.get("temperatures", 1)
    return float(steps * moves)
