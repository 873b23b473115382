"""What the core is checked against: SciPy's distributions, which share no code with it."""

from typing import NamedTuple

import numpy as np
from scipy import stats

import sampling_core as sc
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.samplers.mistakes import find_mistake
from sampling_core.samplers.sampler import Yields

# Skewed and bounded on one side, so that a missing Hastings factor or a redraw shows.
TARGET = sc.target("gamma", shape=1.5, rate=1)
TRUTH = stats.gamma(1.5)
# x is gamma with shape 3, and y given x is normal with mean x/2 and standard deviation 0.6.
SKEWED = sc.formula("x^2 exp(-x - (y - x/2)^2 / 0.72)", [(0, np.inf), (-np.inf, np.inf)])


def skewed_log_p(points):
    x, y = np.moveaxis(points, -1, 0)
    with np.errstate(all="ignore"):
        return np.where(x > 0, 2 * np.log(x) - x - (y - x / 2) ** 2 / 0.72, -np.inf)


def skewed_slope(points):
    """The gradient of the log density. Outside the support, a particle feels no force."""
    x, y = np.moveaxis(points, -1, 0)
    slope = np.stack([2 / x - 1 + (y - x / 2) / 0.72, -(y - x / 2) / 0.36], axis=-1)
    return np.where(x[..., None] > 0, slope, 0.0)


class Streams(NamedTuple):
    start: np.random.Generator
    noise: np.random.Generator
    uniform: np.random.Generator
    spare: np.random.Generator


def streams(seed, chain=0):
    """The random numbers that a chain is given, derived from NumPy alone."""
    sequence = np.random.SeedSequence(seed).spawn(chain + 1)[chain]
    return Streams(*map(np.random.default_rng, sequence.spawn(4)))


# Loose enough that a correct sampler passes on all but about one seed in 10,000.
SMALLEST_P_VALUE = 1e-5
MOST_ERRORS = 5


class Case(NamedTuple):
    algorithm: str
    proposal: str
    tuning: dict

    def sample(self, target=TARGET, **more):
        return sc.sample(target, self.algorithm, proposal=self.proposal, **self.tuning, **more)

    def q(self, x):
        """The law of a proposal from x."""
        if self.algorithm == "independence":
            fixed = {
                "normal": stats.norm,
                "uniform": stats.uniform,
                "cauchy": stats.cauchy,
                "student-t": lambda **where: stats.t(3, **where),
                "exponential": stats.expon,
            }
            return fixed[self.proposal](**self.tuning)
        size = self.tuning["step_size"]
        return {
            "normal": lambda: stats.norm(x, size),
            "uniform": lambda: stats.uniform(x - size, 2 * size),
            "cauchy": lambda: stats.cauchy(x, size),
            "student-t": lambda: stats.t(3, x, size),
            "lognormal": lambda: stats.lognorm(size, scale=x),
            "truncated-normal": lambda: stats.truncnorm(-x / size, np.inf, x, size),
        }[self.proposal]()

    def __str__(self):
        return f"{self.algorithm}/{self.proposal}"


SYMMETRIC = ["normal", "uniform", "cauchy", "student-t"]
LOGNORMAL = Case("metropolis-hastings", "lognormal", {"step_size": 1.2})
TRUNCATED = Case("metropolis-hastings", "truncated-normal", {"step_size": 2.0})
FIXED_EXPONENTIAL = Case("independence", "exponential", {"loc": 0, "scale": 2.5})
CASES = [
    *(Case("metropolis", name, {"step_size": 2.0}) for name in SYMMETRIC),
    *(Case("metropolis-hastings", name, {"step_size": 1.5}) for name in SYMMETRIC),
    LOGNORMAL,
    TRUNCATED,
    FIXED_EXPONENTIAL,
    Case("independence", "uniform", {"loc": 0, "scale": 20}),
    Case("independence", "normal", {"loc": 2, "scale": 4}),
    Case("independence", "cauchy", {"loc": 1, "scale": 1.5}),
    Case("independence", "student-t", {"loc": 1, "scale": 2}),
]
NO_HASTINGS = [(case, "no-hastings") for case in (LOGNORMAL, TRUNCATED, FIXED_EXPONENTIAL)]
CONTROLS = [*NO_HASTINGS, (CASES[0], "redraw-in-bounds"), (CASES[0], "drop-rejected")]


def is_ensemble(algorithm):
    return SAMPLERS[algorithm].yields is Yields.ENSEMBLE


def kernel_of(run):
    """The step that made a run, and its settings, to be taken from thousands of starts."""
    fault = find_mistake(run.mistake, run.sampler, 1)
    return fault.made_by(run.sampler.set_up(run.plan), run.target.bounds)


def mcse(series):
    """The Monte Carlo standard error of a mean, from 50 batches."""
    means = [batch.mean() for batch in np.array_split(np.ravel(series), 50)]
    return np.std(means, ddof=1) / np.sqrt(50)


def errors_off(series, truth):
    """How many standard errors the mean of `series` is from `truth`."""
    error = mcse(series)
    assert error > 0, "the chain never moved"
    return abs(np.mean(series) - truth) / error
