"""How long a run is by default in the app, so that its first picture comes quickly."""

from sampling_core.samplers.sampler import Sampler
from sampling_core.targets.target import Target

_FEWEST_STEPS = 100
# Up to so many variables, a sampler keeps its usual length. A sweep through the axes evaluates the
# density once or more for each of them, so it is shortened sooner.
_FULL_LENGTH_UP_TO, _SWEEPS_UP_TO = 20, 4


def usual_steps(sampler: Sampler, target: Target, dimensions: int | None = None) -> int:
    """Return the sampler's usual length, cut in proportion to the number of variables.

    `dimensions` replaces the target's own number, to ask about a similar target of another size.
    """
    steps, dimensions = sampler.steps_for(target), dimensions or target.dimensions
    most = _SWEEPS_UP_TO if sampler.takes_axes_in_turn else _FULL_LENGTH_UP_TO
    if dimensions <= most:
        return steps
    return max(round(steps * most // dimensions, -2), min(steps, _FEWEST_STEPS))
