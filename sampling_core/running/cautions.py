"""Warnings about problems that did not stop a run."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError, show_point
from sampling_core.proposals.block import Block
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.running.exploration import about_exploration
from sampling_core.running.record import Record
from sampling_core.samplers.parts.leapfrog import Ending
from sampling_core.samplers.sampler import Plan, Sampler
from sampling_core.targets.extent import far_points, is_known_proper
from sampling_core.targets.gaps import NEGLIGIBLE_MASS, find_gaps, point_in_words, truly_undefined
from sampling_core.targets.target import Target

_LONG_ENOUGH_TO_MOVE = 100
_MOST_AXES_WARNED_OF = 3
# Beside a wall where the density falls to zero, a path now and then diverges at any step size.
_HARMLESS_DIVERGENCES = 0.005


def cautions(sampler: Sampler, plan: Plan, record: Record) -> Iterator[str]:
    """Yield a plain sentence or two for each thing that is amiss."""
    undefined = np.empty(0)
    if sampler.acceptance:
        has_no_value = np.isnan(record.log_p_proposed).reshape(*record.proposed.shape[:2], -1)
        undefined = record.proposed[has_no_value.any(axis=-1)]
    yield from about_the_target(plan.target)
    yield from about_undefined(plan.target, undefined)
    uncovered = (
        warning
        for axis, proposal in enumerate(plan.proposal.axes if plan.proposal else ())
        if isinstance(proposal, FixedProposal)
        for warning in about_coverage(plan.target, proposal, axis)
    )
    yield from islice(uncovered, _MOST_AXES_WARNED_OF)
    yield from sampler.cautions(plan)
    yield from about_tails(plan.target, plan.proposal)
    yield from about_divergences(sampler, record, plan.burn_in)
    stuck = list(_about_stuck_chains(record, plan.burn_in))
    yield from stuck or about_exploration(sampler, plan, record.states[:, plan.burn_in :])


def about_the_target(target: Target) -> Iterator[str]:
    yield from target.notes
    yield from target.density.cautions
    if pilot := target.pilot:  # it was never going to have exact answers
        yield from pilot.cautions
        return
    try:
        _ = target.exact
    except SamplingError as error:
        yield str(error) + " More observations, or a proper prior, may help." * bool(target.prior)


def missed_mass(target: Target, proposal: FixedProposal, axis: int = 0) -> float:
    """Return the share of the target beyond the proposal's ends; 0 if negligible or unknown."""
    if not (marginals := target.marginals):
        return 0.0
    low, high = proposal.support
    missed = float(1 - marginals[axis].cdf(high) + marginals[axis].cdf(low))
    return missed if missed > NEGLIGIBLE_MASS else 0.0


def about_coverage(target: Target, proposal: FixedProposal, axis: int = 0) -> Iterator[str]:
    low, high = proposal.support
    missed = missed_mass(target, proposal, axis)
    share = f"{100 * missed:.3g}%"
    if (pilot := target.pilot) and not pilot.is_improper:
        missed = float(np.mean((pilot.points[:, axis] < low) | (pilot.points[:, axis] > high)))
        share = f"roughly {float(f'{100 * missed:.1g}'):g}%"
    if missed:
        which = f" in {target.variables[axis]}" if target.dimensions > 1 else ""
        yield (
            f"The proposal only covers {low:g} to {high:g}{which}, so the sampler never sees "
            f"{share} of the target. Widen it, or use one without ends."
        )


def about_undefined(target: Target, proposals: Array) -> Iterator[str]:
    """Say where the formula has no value, and count the `proposals` (rows) that landed there."""
    gaps = find_gaps(target)
    points = truly_undefined(target, proposals.reshape(-1, target.dimensions))
    where, count = gaps.undefined, len(points)
    if count and not where and target.dimensions > 2:
        where = f"in a region that includes {point_in_words(points[0])}"
    elif count and not where:
        low, high = show_point(points.min(axis=0), 4), show_point(points.max(axis=0), 4)
        where = f"at {low}" if low == high else f"between {low} and {high}"
    if where:
        landed = f", where {count:,} proposal{'s' * (count > 1)} landed" * (count > 0)
        yield (
            f"The density is negative or undefined {where}{landed}. It counts as zero there. "
            "If that is intended, set the support to match."
        )
    if gaps.overflowing:
        yield (
            f"Part of the formula is too large or too small to compute {gaps.overflowing}. The "
            "density counts as zero there, though the target seems to have mass there. Rescale the "
            "variable, or write the formula so that its parts stay between 1e-300 and 1e300."
        )


def about_tails(target: Target, proposal: Block | None) -> Iterator[str]:
    """Warn if p/q still grows far out. `about_coverage` warns of a proposal that ends sooner."""
    if not (proposal and isinstance(proposal.axes[0], FixedProposal) and is_known_proper(target)):
        return
    _, points, log_p = far_points(target, (1e3, 1e6))
    log_q = sum(
        q.log_q(x, x) for q, x in zip(proposal.axes, np.moveaxis(points, -1, 0), strict=True)
    )
    with np.errstate(invalid="ignore"):
        near, far = log_p - log_q
        rises = np.isfinite(far) & (far > near + 0.1 + 1e-12 * np.abs(log_q).max(axis=0))
    if rises.any():
        yield (
            "The proposal has lighter tails than the target. The chain seldom gets into a tail, "
            "and then sticks there, so no length of run is safe. Use a wider or heavier-tailed one."
        )


def about_divergences(sampler: Sampler, record: Record, burn_in: int) -> Iterator[str]:
    endings = record.ending[:, burn_in:] if sampler.can_diverge else np.empty(0)
    count = int((endings == Ending.DIVERGED).sum())
    if count > _HARMLESS_DIVERGENCES * endings.size:
        yield (
            f"{count:,} of {endings.size:,} paths diverged. The step size is too large where the "
            "target curves sharply, so the draws may miss that part. Use a smaller one."
        )


def _about_stuck_chains(record: Record, burn_in: int) -> Iterator[str]:
    # Positions are compared, because a step too small to change a float still counts as accepted.
    kept = (record.states != record.current)[:, burn_in:].any(axis=-1)
    stuck = np.flatnonzero(~kept.any(axis=1)) + 1
    if len(stuck) and kept.shape[1] >= _LONG_ENOUGH_TO_MOVE:
        who = f"Chain{'s' * (len(stuck) > 1)} {', '.join(map(str, stuck))}"
        yield (
            f"{who if len(kept) > 1 else 'The chain'} never moved in {kept.shape[1]:,} kept steps. "
            "Try another step size, or a proposal that is more like the target."
        )
