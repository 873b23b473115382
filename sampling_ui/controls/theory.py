"""The controls of the "Why it works" page."""

from dataclasses import dataclass, replace

import sampling_core as sc
from sampling_core.interface.basics import START, Parameter, Slider
from sampling_core.interface.proposals import MOVING, Block, Proposal
from sampling_core.interface.samplers import chosen_starts
from sampling_core.interface.targets import LineTarget, quartiles
from sampling_ui.controls.algorithm import proposal_controls
from sampling_ui.controls.form import Form
from sampling_ui.controls.target import line_target_controls, or_raise
from sampling_ui.server import limits
from sampling_ui.text.numbers import decimals_for

_VIEWS = {"walkers": "A thousand walkers", "balance": "Detailed balance"}
_START = replace(START, help="Where every walker begins.")
_STEPS = Parameter("steps", "Steps", 1, 400, "For each walker.", 30, True, Slider(10, 400, 10))
_POINTS = [replace(START, name=f"point_{name}", label=f"Point {name}", help="") for name in "xy"]


@dataclass(frozen=True)
class WalkerSettings:
    target: LineTarget
    proposal: Proposal
    start: float
    steps: int
    seed: int


@dataclass(frozen=True)
class BalanceSettings:
    target: LineTarget
    proposal: Proposal
    x: float
    y: float


def theory_controls(form: Form) -> WalkerSettings | BalanceSettings:
    with form.main:
        view = form.choice("view", "View", _VIEWS)
        chosen = line_target_controls(form, resets=("start", "point_x", "point_y"))
        name, tuning = proposal_controls(form, MOVING, chosen)
        low, high, step = _handy_points(chosen)
        if view == "balance":
            x, y = (form.number(*each, step) for each in zip(_POINTS, (low, high), strict=True))
        else:
            start = form.number(_START, high, step)
            with form.folded("Steps and seed"):
                steps, seed = int(form.slider(_STEPS)), int(form.number(limits.SEED))
    target = or_raise(chosen)
    proposal = MOVING[name].build(target.support, tuning)
    if view == "balance":
        return BalanceSettings(target, proposal, x, y)
    return WalkerSettings(
        target, proposal, chosen_starts(start, 1, target, Block((proposal,)))[0][0], steps, seed
    )


def _handy_points(target: LineTarget | sc.SamplingError) -> tuple[float, float, float]:
    """Return two round points where the target has mass, and a step to move them by."""
    if isinstance(target, sc.SamplingError):
        return 0, 1, 0.1
    first, _, third = quartiles(target)
    decimals = decimals_for(target) - 1
    return round(first, decimals), round(third, decimals), 10.0 ** (1 - decimals)
