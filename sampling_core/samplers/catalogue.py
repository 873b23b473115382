"""Every algorithm by name, with its proposals or parameters. The controls and the URL follow it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from sampling_core.foundations.parameters import Parameter, Slider, Values
from sampling_core.proposals.block import ASPECT
from sampling_core.proposals.catalogue import FIXED, MOVING, STEP_SIZE, ProposalKind
from sampling_core.samplers import (
    adaptive,
    annealing,
    componentwise,
    differential_evolution,
    gibbs,
    hmc,
    mala,
    metropolis,
    metropolis_hastings,
    nuts,
    slice_sampling,
    tempering,
)
from sampling_core.samplers.parts import fitting, kernels
from sampling_core.samplers.parts.records import Step
from sampling_core.targets.target import Target


@dataclass(frozen=True)
class Algorithm:
    label: str
    step: Step
    set_up: Callable[[Step, kernels.Plan], kernels.Kernel]
    proposals: Mapping[str, ProposalKind] = field(default_factory=dict)
    """The first is the default. A proposal brings its own parameters."""
    parameters: tuple[Parameter, ...] = ()
    fit: Callable[[Target], Values] = lambda _: {}
    """The defaults that depend on the target."""
    corrects_asymmetry: bool = False
    needs_several_axes: bool = False
    """It runs in one dimension too, but there has nothing to show."""
    usual_steps: int = 5000
    """A length that the app can compute at once."""


def _size(meaning: str) -> Parameter:
    return replace(STEP_SIZE, help=meaning)


def _count(
    name: str, label: str, meaning: str, default: int | None, slider: Slider, most: int
) -> Parameter:
    return Parameter(name, label, slider.low, most, meaning, default, True, slider)


_TUNING = (
    Parameter("adapt", "Tune it during burn-in", 0, 1, "By dual averaging.", 0, True, is_flag=True),
    Parameter(
        "target_acceptance",
        "Acceptance to aim for",
        0.05,
        0.99,
        "The mean of α that tuning aims for.",
        0.8,
        slider=Slider(0.05, 0.99, 0.01),
        minor=True,
    ),
    ASPECT,
)
_LEAP = _size("ε, the time that one leapfrog step covers.")
_AT_ONE = _size("The standard deviation of a step at T = 1. It grows as √T.")
_HOTTEST = Parameter("hottest", "Highest temperature", 1, 1e6, "The target is p^(1/T).")
_SYMMETRIC = {name: kind for name, kind in MOVING.items() if kind.symmetric}

ALGORITHMS = {
    "metropolis": Algorithm("Metropolis", metropolis.step, kernels.block_wise, _SYMMETRIC),
    "metropolis-hastings": Algorithm(
        "Metropolis-Hastings",
        metropolis_hastings.step,
        kernels.block_wise,
        MOVING,
        corrects_asymmetry=True,
    ),
    "independence": Algorithm(
        "Independence sampler",
        metropolis_hastings.step,
        kernels.block_wise,
        FIXED,
        corrects_asymmetry=True,
    ),
    "componentwise": Algorithm(
        "Component-wise",
        componentwise.step,
        kernels.with_proposal,
        MOVING,
        corrects_asymmetry=True,
        needs_several_axes=True,
    ),
    "gibbs": Algorithm(
        "Gibbs", gibbs.step, kernels.with_conditionals, needs_several_axes=True, usual_steps=1000
    ),
    "slice": Algorithm(
        "Slice sampling",
        slice_sampling.step,
        kernels.with_widths,
        parameters=(_size("The width w by which the interval steps out."), ASPECT),
        fit=fitting.for_slice,
        usual_steps=2000,
    ),
    "mala": Algorithm(
        "MALA (Langevin)",
        mala.step,
        kernels.with_gradient,
        parameters=(_size("ε, the standard deviation of the noise."), *_TUNING),
        fit=fitting.for_mala,
        usual_steps=3000,
    ),
    "hmc": Algorithm(
        "Hamiltonian (HMC)",
        hmc.step,
        kernels.with_gradient,
        parameters=(
            _LEAP,
            _count(
                "leapfrog_steps", "Leapfrog steps", "In each path.", None, Slider(1, 100, 1), 1000
            ),
            *_TUNING,
        ),
        fit=fitting.for_hmc,
        usual_steps=1000,
    ),
    "nuts": Algorithm(
        "NUTS",
        nuts.step,
        kernels.with_gradient,
        parameters=(
            _LEAP,
            *_TUNING,
            replace(
                _count("max_depth", "Most doublings", "Of one path.", 8, Slider(1, 10, 1), 10),
                minor=True,
            ),
        ),
        fit=fitting.for_nuts,
        usual_steps=1000,
    ),
    "adaptive": Algorithm(
        "Adaptive Metropolis",
        adaptive.step,
        kernels.with_history,
        parameters=(
            _size("The standard deviation of a step, until learning begins."),
            _count(
                "learn_after",
                "Learn after",
                "Steps before the proposal starts to follow the history.",
                50,
                Slider(10, 500, 10),
                10_000_000,
            ),
            ASPECT,
        ),
        fit=fitting.for_adaptive,
        usual_steps=3000,
    ),
    "differential-evolution": Algorithm(
        "Differential evolution",
        differential_evolution.step,
        kernels.with_archive,
        parameters=(_size("γ, the multiple of the difference. One jump in ten uses 1 instead."),),
        fit=fitting.for_differences,
    ),
    "tempering": Algorithm(
        "Parallel tempering",
        tempering.step,
        kernels.with_ladder,
        parameters=(
            _AT_ONE,
            _HOTTEST,
            _count("temperatures", "Temperatures", "Rungs, from T = 1 up.", 4, Slider(2, 8, 1), 8),
            ASPECT,
        ),
        fit=fitting.for_heating,
        usual_steps=3000,
    ),
    "annealing": Algorithm(
        "Simulated annealing",
        annealing.step,
        kernels.with_schedule,
        parameters=(
            _AT_ONE,
            replace(_HOTTEST, label="First temperature"),
            Parameter("coldest", "Last temperature", 1e-9, 1, "T falls geometrically.", 0.01),
            ASPECT,
        ),
        fit=fitting.for_heating,
        usual_steps=2000,
    ),
}
