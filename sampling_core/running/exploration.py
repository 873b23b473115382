"""Telling from a run's own steps that it cannot have explored some coordinate.

For a reversible chain and any two functions f and g, the autocorrelation time of f is at least
4 cov(f, g)² / (var(f) · J) − 1, where J is the mean squared jump of g. Here the variances are the
target's, so unlike an estimate from the draws alone, the bound knows what the run never saw.
"""

import math
from collections.abc import Iterator

import numpy as np

from sampling_core.exact.line.quadrature import IMPROPER
from sampling_core.foundations.arrays import Array
from sampling_core.proposals.units import units_of
from sampling_core.samplers.sampler import Plan, Sampler
from sampling_core.targets.extent import all_quartiles, spreads, typical_points
from sampling_core.targets.pilot import Pilot
from sampling_core.targets.pilot.other_modes import is_another_mode, warning_of_two_modes
from sampling_core.targets.target import Target

_FEWEST_EFFECTIVE = 20
_SLOW = 40  # steps for each effective draw; a run that is merely short is not warned of
_LONG_ENOUGH_TO_JUDGE, _LONG_ENOUGH_TO_CROSS = 100, 1000
# No more chains than this count, or many walkers that each stayed where they began would pass.
_MOST_CHAINS = 8
_MOST_NAMED = 3
_OUT_OF_PROPORTION = 5.0


def about_exploration(sampler: Sampler, plan: Plan, draws: Array) -> Iterator[str]:
    """Warn if `draws`, of shape (chains, steps, dimensions), cannot stand for the target."""
    target, (chains, steps, _) = plan.target, draws.shape
    if not (sampler.samples and steps >= _LONG_ENOUGH_TO_JUDGE and _needs_check(target)):
        return
    if (pilot := target.pilot) and (
        elsewhere := _mode_unknown_to(pilot, target, draws)
    ) is not None:
        if not pilot.cautions:
            yield warning_of_two_modes(np.array(pilot.summit), elsewhere)
        return
    counted = min(chains, _MOST_CHAINS) * steps
    sizes = counted * _effective_shares(target, draws[:_MOST_CHAINS])
    slow = [int(i) for i in np.argsort(sizes) if sizes[i] < min(_FEWEST_EFFECTIVE, counted / _SLOW)]
    if slow:
        least = max(math.ceil(sizes[slow[0]]), 1)
        what = "it is" if chains <= _MOST_CHAINS else f"{_MOST_CHAINS} walkers together are"
        yield (
            f"The run cannot have explored {_listed(target, slow)}. Its steps are so short, or so "
            f"seldom taken, that for {target.variables[slow[0]]} {what} worth at most "
            f"{least} independent draw{'s' * (least > 1)}. "
            f"{_advice(sampler, plan, least)}"
        )
    elif steps >= _LONG_ENOUGH_TO_CROSS and target.points is not None:
        first, _, third = all_quartiles(target)
        short = (draws.min(axis=(0, 1)) > first) | (draws.max(axis=(0, 1)) < third)
        if missed := np.flatnonzero(short).tolist():
            yield (
                f"The run has not explored {_listed(target, missed)}: no draw got as far as one of "
                f"the target's {'estimated ' * bool(target.pilot)}quartiles. It may be stuck in "
                "one mode. Run several chains from spread-out starts, or try tempering."
            )


def _mode_unknown_to(pilot: Pilot, target: Target, draws: Array) -> Array | None:
    """Return a chain's centre, if it is beyond the pilot's points and a valley lies between."""
    low, high = pilot.points.min(axis=0), pilot.points.max(axis=0)
    for chain in draws[:_MOST_CHAINS]:
        centre = np.median(chain, axis=0)
        if ((centre < low) | (centre > high)).any() and is_another_mode(
            target.log_density_of_rows, pilot.points, centre
        ):
            return np.asarray(centre)
    return None


def _needs_check(target: Target) -> bool:
    """Leave out an improper target, and one whose exact answers are drawn beside every run."""
    if pilot := target.pilot:
        return not pilot.is_improper
    if isinstance(reason := target.density.answers, str):
        return not reason.startswith(IMPROPER)
    return target.dimensions > 2


def _effective_shares(target: Target, draws: Array) -> Array:
    """Return the most that a draw can be worth, for each coordinate."""
    is_known = target.points is not None
    typical = typical_points(target)[:1024] if is_known else draws[0]
    first, median, third = np.quantile(typical, [0.25, 0.5, 0.75], axis=0)

    def bounded(x: Array) -> Array:
        """A heavy tail has no variance, so each coordinate is squeezed into an interval."""
        angles: Array = np.arctan2(x - median, third - first)
        return angles

    values, known = bounded(draws), bounded(typical)
    jumps = np.diff(values, axis=1).reshape(-1, target.dimensions)
    variances = np.maximum(known.var(axis=0), values.var(axis=(0, 1)))
    reach = variances / np.maximum(np.square(jumps).mean(axis=0), 1e-300)

    # Correlated coordinates are slowest along their first principal component. It is chosen on half
    # of the points and measured on the others, so that chance correlations do not count.
    chosen, measured = np.array_split(known - known.mean(axis=0), 2)
    ridge = np.linalg.eigh(chosen.T @ chosen)[1][:, -1]
    covariances = measured.T @ (measured @ ridge) / len(measured)
    along_ridge = covariances**2 / np.maximum(variances * np.square(jumps @ ridge).mean(), 1e-300)

    shares: Array = 1 / np.maximum(4 * np.maximum(reach, along_ridge) - 1, 1e-9)
    return shares


def _listed(target: Target, axes: list[int]) -> str:
    names = [target.variables[axis] for axis in axes]
    if len(names) > _MOST_NAMED + 1:
        names[_MOST_NAMED:] = [f"{len(names) - _MOST_NAMED} more variables"]
    return " and ".join([", ".join(names[:-1]), names[-1]] if len(names) > 1 else names)


def _advice(sampler: Sampler, plan: Plan, effective: int) -> str:
    target, values = plan.target, plan.values
    if "aspect" in values and not values.get("rescale"):
        widths = np.divide(spreads(target), units_of(target, values))
        if (ratio := widths.max() / widths.min()) > _OUT_OF_PROPORTION:
            setting = "rescale=1" if "rescale" in values else "aspect"
            return (
                f"The variables' spreads differ by a factor of about {float(f'{ratio:.2g}'):,.0f}, "
                f"and one step size cannot suit them all. Set {setting}, or leave the size out so "
                "that it is fitted to each variable."
            )
    other = (
        "" if sampler.needs_gradient else "use a sampler that follows the gradient, such as NUTS, "
    )
    return (
        f"Run at least {math.ceil(100 / effective)} times as long, {other}or change the step size "
        "if you set it. It also helps to write the density in variables that are unbounded and "
        "depend less on one another."
    )
