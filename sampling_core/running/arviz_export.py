"""Handing a run to ArviZ, which is not otherwise needed."""

from importlib import import_module
from typing import Any

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError
from sampling_core.running.record import Record
from sampling_core.samplers.parts.leapfrog import Ending
from sampling_core.samplers.sampler import Sampler
from sampling_core.targets.target import Target


def to_arviz(target: Target, sampler: Sampler, draws: Array, record: Record, burn_in: int) -> Any:
    try:
        arviz = import_module("arviz")
    except ImportError:
        raise SamplingError("This needs ArviZ. Install it with: pip install arviz") from None
    statistics = {"lp": target.log_density_of_rows(draws)}
    if draws.shape[1] == record.states.shape[1] - burn_in:  # no steps were dropped
        if sampler.acceptance and not sampler.takes_axes_in_turn:
            statistics["acceptance_rate"] = record.alpha[:, burn_in:]
        if sampler.can_diverge:
            statistics["diverging"] = record.ending[:, burn_in:] == Ending.DIVERGED
    names = (_free_name(name, target.variables) for name in target.variables)
    posterior = {name: draws[..., axis] for axis, name in enumerate(names)}
    groups = {"posterior": posterior, "sample_stats": statistics}
    is_old = arviz.__version__.startswith("0.")
    return arviz.from_dict(**groups) if is_old else arviz.from_dict(groups)


def _free_name(name: str, taken: tuple[str, ...]) -> str:
    """ArviZ silently drops a variable that is named like one of its two axes."""
    if name in {"chain", "draw"}:
        while name in taken:
            name += "_"
    return name
