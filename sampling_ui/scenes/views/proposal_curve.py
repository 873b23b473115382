"""The proposal's curve, sent once as an outline that the player moves to each state."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from sampling_core.interface.basics import Array
from sampling_core.interface.proposals import (
    FixedProposal,
    LogNormalWalk,
    Proposal,
    TruncatedNormalWalk,
)
from sampling_core.interface.targets import quartiles
from sampling_ui.player.marks import At, Curve
from sampling_ui.player.scene import Key
from sampling_ui.scenes.frame import LineFrame
from sampling_ui.scenes.views.table import ChainTable

PROPOSAL_LABEL = "proposal q"
_LEVELS = np.concatenate([[1e-12], special.ndtr(np.linspace(-4.5, 4.5, 181)), [1 - 1e-12]])
_LOWEST, _TALLEST = 0.12, 1.27  # of the target's peak
_FAR = 1e300


@dataclass(frozen=True)
class ProposalCurves:
    forward: Curve
    """q(· | x)."""
    backward: Curve | None
    """q(· | x′), where that is not a mirror image of the forward curve or the same curve."""
    magnification: float
    """1 when the curve is to scale, enclosing the same area as the target's."""


def proposal_curves(table: ChainTable, frame: LineFrame) -> ProposalCurves:
    """Draw the proposal of a one-dimensional chain, to the target's scale if that can be seen."""
    factor = magnification(_peak(table, 0) / frame.unit)
    return ProposalCurves(*_curves(table, 0, factor / frame.unit), factor)


def axis_curve(table: ChainTable, side: int) -> Curve:
    """Draw the proposal along one of the axes on stage, about 1 high."""
    return _curves(table, side, 1 / _peak(table, side))[0]


def rescaled_key(factor: float) -> Key:
    note = "" if factor == 1 else f" × {factor:g}" if factor > 1 else f" ÷ {1 / factor:g}"
    return Key(PROPOSAL_LABEL + note, "proposal", "line")


def _proposal(table: ChainTable, side: int) -> Proposal:
    assert table.run.proposal
    return table.run.proposal.axes[table.shown[side]]


def _peak(table: ChainTable, side: int) -> float:
    x, density = _outline(_proposal(table, side), quartiles(table.run.target, table.shown[side])[1])
    # A wide log-normal has a spike against zero that holds no mass. It is left out here.
    return max(float(density[len(x) // 3 :].max()), 1e-300)


def _curves(table: ChainTable, side: int, scale: float) -> tuple[Curve, Curve | None]:
    proposal, suffix = _proposal(table, side), table.suffixes[side]
    here, there = table.current[side], At(f"proposed{suffix}")
    curve = Curve(f"q_x{suffix}", f"q_y{suffix}", color="proposal", fill=True)
    back = replace(curve, fill=False, dashed=True)
    backward: Curve | None = None
    outlined, origin = proposal, 0.0
    match proposal:
        case FixedProposal():
            forward = curve
        case LogNormalWalk():
            origin = 1.0
            forward, backward = replace(curve, stretch=here), replace(back, stretch=there)
        case TruncatedNormalWalk(step_size, (lower, upper)):
            outlined = TruncatedNormalWalk(step_size, (-math.inf, math.inf))
            clip = (max(lower, -_FAR), min(upper, _FAR))
            gain, gain_back = f"q_gain{suffix}", f"q_gain_back{suffix}"
            forward = replace(curve, shift=here, gain=At(gain, lag=1), clip=clip)
            backward = replace(back, shift=there, gain=At(gain_back), clip=clip)
            forth, back_again = (
                1 / proposal.share_inside(table.recorded(field)[:, table.shown[side]])
                for field in ("current", "proposed")
            )
            source = table.add(gain_back, back_again)
            table.columns[gain] = table.held(forth, back_again, source, f"accepted{suffix}")
        case _:
            forward = replace(curve, shift=here)
    x, density = _outline(outlined, origin)
    table.columns |= {curve.x: x, curve.y: density * scale}
    return forward, backward


def _outline(proposal: Proposal, origin: float) -> tuple[Array, Array]:
    """Return points along q(· | origin), with the curve brought down to zero at both ends."""
    source = np.array([origin])
    x = proposal.quantiles(source, _LEVELS)[0]
    density = np.exp(proposal.log_q(x, source))
    return np.concatenate([x[:1], x, x[-1:]]), np.concatenate([[0], density, [0]])


def magnification(peak: float) -> float:
    """Return the round factor nearest to 1 that keeps the curve in the panel and visible."""
    if not 1e-40 < peak < 1e40 or _LOWEST <= peak <= _TALLEST:
        return 1.0
    factors = [m * 10.0**power for power in range(41) for m in (1, 2, 3, 5)]
    if peak > _TALLEST:
        return 1 / next(factor for factor in factors if peak / factor <= _TALLEST)
    return next(factor for factor in factors if peak * factor >= _LOWEST)
