"""Gibbs's conditionals. Those drawn on a grid must leave the target exactly invariant."""

from itertools import combinations, cycle

import numpy as np
import pytest
from scipy import stats

from sampling_core.proposals.families import NORMAL
from sampling_core.randomness import Randomness, randomness_for
from sampling_core.samplers.conditionals import GridConditional, conditionals_of
from tests.core.references import SKEWED, SMALLEST_P_VALUE, skewed_log_p

ALWAYS = 1 - 2**-53  # the largest uniform number, with which a correction accepts nearly anything
COARSE_EDGES = np.array([-6.0, -1, 0.5, 3, 8])
COARSE = GridConditional(SKEWED.log_p, 1, COARSE_EDGES, np.diff(COARSE_EDGES))


def scripted(*uniforms):
    """Each offer takes three numbers: for its cell, its place in the cell, and its verdict."""
    return Randomness(None, None, cycle(uniforms).__next__, None)


def turning_point(is_past):
    """Return the number between 0 and 1 from which on `is_past` holds."""
    low, high = 0.0, 1.0
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (low, middle) if is_past(middle) else (middle, high)
    return high


def flow(conditional, point, there, for_cell, for_place):
    """Return the density of a move from `point` to `there`, as measured from the draws alone."""
    after = conditional.edges.searchsorted(there)
    left, right = conditional.edges[after - 1 : after + 1]

    def offer(u):
        # From outside the support, any offer is taken.
        nowhere = list(point)
        nowhere[conditional.axis] = -1e200
        return conditional.draw(tuple(nowhere), scripted(u, 0.5, ALWAYS))

    chance = turning_point(lambda u: offer(u) > right) - turning_point(lambda u: offer(u) > left)
    refused = turning_point(
        lambda u: conditional.draw(point, scripted(for_cell, for_place, u)) == there
    )
    return np.exp(skewed_log_p(np.array(point))) * chance / (right - left) * (1 - refused)


@pytest.mark.filterwarnings("ignore:divide by zero")  # the grid along x has an edge at 0
@pytest.mark.parametrize("grid", ["x", "y", "coarse"])
def test_a_draw_on_the_grid_is_in_detailed_balance(grid):
    conditional = COARSE if grid == "coarse" else conditionals_of(SKEWED)["xy".index(grid)]
    offers = []
    for numbers in ((0.03, 0.9), (0.4, 0.2), (0.8, 0.3), (0.995, 0.1)):
        point = [2.0, 1.2]
        point[conditional.axis] = conditional.draw((2.0, 1.2), scripted(*numbers, ALWAYS))
        offers.append((tuple(point), numbers))
    assert len(dict(offers)) == 4
    for (a, to_a), (b, to_b) in combinations(offers, 2):
        forth = flow(conditional, a, b[conditional.axis], *to_b)
        back = flow(conditional, b, a[conditional.axis], *to_a)
        assert forth / back == pytest.approx(1, rel=1e-8)


@pytest.mark.parametrize("corrected", [True, False])
def test_on_a_grid_of_four_cells_only_the_corrections_keep_exact_draws_exact(corrected):
    truth, random = stats.norm(1, 0.6), randomness_for(1, 0, NORMAL.draw)
    starts, ends = truth.rvs(2000, random_state=np.random.default_rng(1)), []
    for y in starts:
        numbers = random if corrected else scripted(random.uniform(), random.uniform(), ALWAYS)
        ends.append(COARSE.draw((2.0, y), numbers))
    assert (stats.kstest(ends, truth.cdf).pvalue > SMALLEST_P_VALUE) == corrected
    assert np.mean(starts != ends) > 0.7
