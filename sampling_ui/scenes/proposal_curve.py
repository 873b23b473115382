"""The proposal's curve, sent once as an outline that the player moves to each state."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

import sampling_core as sc
from sampling_core.arrays import Array
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.proposals.moving import LogNormalWalk, TruncatedNormalWalk
from sampling_core.proposals.protocol import Proposal
from sampling_core.targets.extent import quartiles
from sampling_ui.player.columns import Columns, Held
from sampling_ui.player.marks import At, Curve
from sampling_ui.scenes.frame import Frame

_LEVELS = np.concatenate([[1e-12], special.ndtr(np.linspace(-4.5, 4.5, 181)), [1 - 1e-12]])
_LOWEST, _TALLEST = 0.12, 1.27  # of the target's peak
_FAR = 1e300


@dataclass(frozen=True)
class ProposalCurves:
    forward: Curve
    """q(· | x)."""
    backward: Curve | None
    """q(· | x′), where that is not a mirror image of the forward curve or the same curve."""
    columns: Columns
    magnification: float
    """1 when the curve is to scale, enclosing the same area as the target's."""


def proposal_curves(run: sc.Run, chain: int, frame: Frame) -> ProposalCurves:
    """Outline the proposal, for a scene with the columns "state" and "proposed" of `chain`."""
    proposal, record = run.proposal, run.record
    here, there = At("state", lag=1), At("proposed")
    curve = Curve("q_x", "q_y", color="proposal", fill=True)
    back = replace(curve, fill=False, dashed=True)
    gains: Columns = {}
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
            forward = replace(curve, shift=here, gain=At("q_gain", lag=1), clip=clip)
            backward = replace(back, shift=there, gain=At("q_gain_back"), clip=clip)
            gain = 1 / proposal.share_inside(
                np.append(record.current[chain, 0], record.proposed[chain])
            )
            gains = {
                "q_gain_back": gain.astype(np.float32),
                "q_gain": Held("q_gain_back", "accepted", gain[0]),
            }
        case _:
            forward = replace(curve, shift=here)

    x, density = _outline(outlined, origin)
    seen_x, seen = _outline(proposal, quartiles(run.target)[1])
    # A wide log-normal has a spike against zero that holds no mass; judge height without it.
    peak = float(seen[len(seen_x) // 3 :].max()) / frame.unit
    magnification = _magnification(peak)
    columns = {
        "q_x": x,
        "q_y": density * magnification / frame.unit,
        **gains,
    }
    return ProposalCurves(forward, backward, columns, magnification)


def _outline(proposal: Proposal, origin: float) -> tuple[Array, Array]:
    """Return points along q(· | origin), closed down to zero at both ends."""
    source = np.array([origin])
    x = proposal.quantiles(source, _LEVELS)[0]
    density = np.exp(proposal.log_q(x, source))
    return np.concatenate([x[:1], x, x[-1:]]), np.concatenate([[0], density, [0]])


def _magnification(peak: float) -> float:
    """Return the round factor nearest to 1 that keeps the curve in the panel and visible."""
    if not 1e-40 < peak < 1e40 or _LOWEST <= peak <= _TALLEST:
        return 1.0
    factors = [m * 10.0**power for power in range(41) for m in (1, 2, 3, 5)]
    if peak > _TALLEST:
        return 1 / next(factor for factor in factors if peak / factor <= _TALLEST)
    return next(factor for factor in factors if peak * factor >= _LOWEST)
