"""The parameters that several samplers share."""

from dataclasses import replace

from sampling_core.foundations.parameters import Parameter, Slider
from sampling_core.proposals.catalogue import STEP_SIZE
from sampling_core.proposals.units import UNITS


def step_size(meaning: str) -> Parameter:
    return replace(STEP_SIZE, help=meaning)


def count(
    name: str, label: str, meaning: str, default: int | None, slider: Slider, most: int
) -> Parameter:
    """Return a whole number that may be typed up to `most`, which can lie beyond its slider."""
    return Parameter(name, label, slider.low, most, meaning, default, whole=True, slider=slider)


LEAPFROG_SIZE = step_size("ε, the time that one leapfrog step covers.")
GRADIENT_TUNING = (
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
    *UNITS,
)
SIZE_WHEN_COLD = step_size("The standard deviation of a step at T = 1. It grows as √T.")
HOTTEST = Parameter("hottest", "Highest temperature", 1, 1e6, "The target is p^(1/T).")
WALKERS = count("walkers", "Walkers", "Chains that move together.", None, Slider(3, 40, 1), 1000)


def in_dimensions(parameter: Parameter, dimensions: int) -> Parameter:
    """Return the parameter with a slider that suits so many dimensions."""
    if parameter != WALKERS:
        return parameter
    fewest = dimensions + 2 + dimensions % 2  # the slider's stops are even
    return replace(parameter, slider=Slider(fewest, max(40, 4 * dimensions), 2))
