"""The contours of a proposal on the plane, sent once for the player to move to each state."""

import numpy as np
from scipy import special

from sampling_core.interface.basics import Array
from sampling_core.interface.proposals import (
    CENTRED_UNIFORM,
    NORMAL,
    UNIT_UNIFORM,
    FixedProposal,
    LogNormalWalk,
    Proposal,
    RandomWalk,
    TruncatedNormalWalk,
)
from sampling_ui.player.marks import Basis, Outline
from sampling_ui.scenes.views.contours import contours, ellipses, enclosing_levels
from sampling_ui.scenes.views.table import ChainTable, Position

_ENCLOSED = (0.9, 0.5)
_LEVELS = special.ndtr(np.linspace(-3.4, 3.4, 41))
_FAR = 1e300

CIRCLES = ellipses(np.sqrt(-2 * np.log(1 - np.array(_ENCLOSED))), 48)[0].astype(np.float32)
"""The contours of N(0, I) that enclose 90% and 50% of it."""


def proposal_outline(table: ChainTable, here: Position) -> Outline:
    """A proposal is independent from axis to axis, so its projection is that of the pair alone."""
    assert table.run.proposal
    axes: list[Proposal] = [table.run.proposal.axes[axis] for axis in table.shown]
    basis, clip, origin = Basis(here), None, 0.0
    match axes[0]:
        case FixedProposal():
            basis = Basis()
        case LogNormalWalk():
            basis, origin = Basis(across=(here.x, 0), up=(0, here.y)), 1.0
        case TruncatedNormalWalk():
            bounds = (table.run.target.bounds[axis] for axis in table.shown)
            clip = tuple((max(a, -_FAR), min(b, _FAR)) for a, b in bounds)
            axes = [
                RandomWalk(NORMAL, each.step_size)
                for each in axes
                if isinstance(each, TruncatedNormalWalk)
            ]
    x, y = _loops(axes, np.array([origin])).T.astype(table.precision)
    table.columns |= {"q_x": x, "q_y": y}
    return Outline("q_x", "q_y", clip=clip, basis=basis, color="proposal")


def _loops(axes: list[Proposal], origin: Array) -> Array:
    first, second = axes
    family = getattr(first, "family", None)
    if family in {CENTRED_UNIFORM, UNIT_UNIFORM}:  # flat, so its edge is all there is to draw
        x, y = (each.quantiles(origin, np.array([0.0, 1.0]))[0] for each in axes)
        return np.column_stack([x[[0, 1, 1, 0, 0]], y[[0, 0, 1, 1, 0]]])
    if family is NORMAL and isinstance(first, RandomWalk) and isinstance(second, RandomWalk):
        return np.multiply(CIRCLES, [first.step_size, second.step_size], dtype=float)
    x, y = (each.quantiles(origin, _LEVELS)[0] for each in axes)
    log_q = first.log_q(x, origin)[:, None] + second.log_q(y, origin)
    levels = enclosing_levels(
        log_q, np.outer(np.gradient(_LEVELS), np.gradient(_LEVELS)), _ENCLOSED
    )
    return contours(x, y, log_q, levels.tolist())[0]
