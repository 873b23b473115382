"""NUTS's trees, rebuilt from each step's start and the seed's random numbers.

The rebuilding shares no code with the sampler, and trusts none of its verdicts. It follows Hoffman
and Gelman (2014) and Betancourt (2017, appendix A), but with a mass matrix, plain weights in place
of their logs, and loops in place of recursion.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sampling_core as sc
from sampling_core.foundations.randomness import Randomness
from sampling_core.samplers import nuts
from sampling_core.samplers.parts.leapfrog import Dynamics, Ending
from tests.core.references import SKEWED, skewed_log_p, skewed_slope, streams


class Point(NamedTuple):
    x: np.ndarray
    p: np.ndarray
    """The momentum, which is N(0, M) at the start."""
    energy: float


class System(NamedTuple):
    log_p: Callable
    slope: Callable
    mass: np.ndarray
    """The diagonal of M."""

    def point(self, x, p):
        return Point(x, p, p @ (p / self.mass) / 2 - self.log_p(x))

    def leap(self, point, time):
        p = point.p + time / 2 * self.slope(point.x)
        x = point.x + time * p / self.mass
        return self.point(x, p + time / 2 * self.slope(x))


class RebuiltTree:
    """`path` holds the usable points by their time, in leapfrog steps from the start."""

    def __init__(self, system, start, size, most_doublings, uniform):
        self.system, self.start, self.size, self.uniform = system, start, size, uniform
        self.path, self.chosen, self.directions = {0: start}, 0, []
        self.checked, self.ending = (0, 0), None
        while self.ending is None and len(self.directions) < most_doublings:
            self.ending = self.double()
        self.ending = self.ending or Ending.FULL_LENGTH

    def weight(self, times):
        return sum(np.exp(self.start.energy - self.path[time].energy) for time in times)

    def turns(self, times):
        """Say whether the ends are closing in: the distance is the one that M measures."""
        self.checked = min(times), max(times)
        early, late = (self.path[time] for time in self.checked)
        return (late.x - early.x) @ early.p < 0 or (late.x - early.x) @ late.p < 0

    def double(self):
        direction = 1 if self.uniform() < 0.5 else -1
        self.directions.append(direction)
        old, new, candidates = list(self.path), [], []
        time = max(old) if direction == 1 else min(old)
        for _ in old:
            point = self.system.leap(self.path[time], direction * self.size)
            time += direction
            self.path[time] = point
            if point.energy - self.start.energy >= 1000:
                return Ending.DIVERGED if np.isfinite(point.energy) else Ending.LEFT_SUPPORT
            new.append(time)
            candidates.append(time)

            # This point completes a subtree for each power of two that divides the count so far.
            for length in (2**k for k in range(1, 11) if len(new) % 2**k == 0):
                if self.turns(new[-length:]):
                    return Ending.INNER_U_TURN
                outer = candidates.pop()
                if self.uniform() * self.weight(new[-length:]) < self.weight(new[-length // 2 :]):
                    candidates[-1] = outer
        if self.uniform() < self.weight(new) / self.weight(old):
            (self.chosen,) = candidates
        return Ending.U_TURN if self.turns(self.path) else None


NORMAL = sc.target("normal"), lambda x: -(x @ x) / 2, np.negative
PLANE = SKEWED, skewed_log_p, skewed_slope
QUARTIC = sc.formula("-x^4 / 4", log=True), lambda x: -(x[0] ** 4) / 4, lambda x: -(x**3)
TURNS = {Ending.U_TURN, Ending.INNER_U_TURN}


@pytest.mark.parametrize(
    ("density", "tuning", "endings"),
    [
        (NORMAL, {"step_size": 0.5}, TURNS),
        (QUARTIC, {"step_size": 1.3}, {Ending.DIVERGED}),
        (PLANE, {"step_size": 0.8, "aspect": 0.6}, {*TURNS, Ending.LEFT_SUPPORT}),
        (PLANE, {"step_size": 0.25, "aspect": 3, "max_depth": 4}, {*TURNS, Ending.FULL_LENGTH}),
    ],
    ids=["normal", "quartic", "flat-steps", "tall-steps"],
)
def test_every_tree_is_the_one_that_the_papers_describe(density, tuning, endings):
    target, log_p, slope = density
    steps, random = 120, streams(seed=1)
    record = sc.sample(target, "nuts", steps=steps, seed=1, **tuning).record
    (trail,) = record.trails
    # A step that is longer along y is a mass that is smaller. The record's momenta are N(0, I).
    units = np.array([1, tuning.get("aspect", 1)])[: target.dimensions]
    system = System(log_p, slope, 1 / units**2)

    for step, x in enumerate(record.current[0]):
        start = system.point(x, random.noise.standard_normal(len(x)) / units)
        tree = RebuiltTree(
            system, start, tuning["step_size"], tuning.get("max_depth", 8), random.spare.random
        )
        positions, momenta, energies = map(np.array, zip(*tree.path.values(), strict=True))
        rows = slice(*trail.bounds[step : step + 2])
        assert_allclose(trail.rows.position[rows], positions, atol=1e-9)
        assert_allclose(trail.rows.momentum[rows], momenta * units, atol=1e-9)

        end, (early, late) = tree.path[tree.chosen], (tree.path[time] for time in tree.checked)
        expected = {
            "doublings": len(tree.directions),
            "backward": sum(2**k for k, each in enumerate(tree.directions) if each == -1),
            "ending": tree.ending,
            "last_check": np.array([early.x, early.p * units, late.x, late.p * units]),
            "chosen": list(tree.path).index(tree.chosen),
            "accepted": tree.chosen != 0,
            "proposed": end.x,
            "states": end.x,
            "log_p_current": log_p(x),
            "log_p_proposed": log_p(end.x),
            "alpha": np.exp(np.minimum(start.energy - energies[1:], 0)).mean(),
            "step_size": tuning["step_size"],
        }
        for name, value in expected.items():
            assert np.allclose(getattr(record, name)[0, step], value, rtol=1e-8), (name, step)
    assert np.array_equal(record.current[0, 1:], record.states[0, :-1])
    assert endings <= set(record.ending[0])


def test_ends_that_are_not_closing_in_have_made_no_u_turn():
    # The step is too small to change the position.
    record = sc.sample(
        "cauchy", "nuts", step_size=1e-15, start=1e6, max_depth=3, steps=5, seed=1
    ).record
    assert (record.ending == Ending.FULL_LENGTH).all()


def test_a_point_with_no_weight_is_not_chosen_even_if_u_is_0():
    def cliff(x):
        return 0.0 if x[0] < 2.5 else -900.0, (0.0,)

    random = Randomness(None, noise=lambda: 1.0, uniform=None, spare=lambda: 0.0)
    _, tree = nuts.step(((0.0,), 0.0, (0.0,)), cliff, Dynamics(1, (1.0,), length=2), random)
    assert [point.position for point in tree.trail] == [(0,), (1,), (2,), (3,)]
    assert tree.proposed == (2,)
