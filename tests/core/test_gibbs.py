"""Gibbs's conditionals. Those drawn on a grid must leave the target exactly invariant."""

from dataclasses import replace
from itertools import combinations, cycle
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import sampling_core as sc
from sampling_core.foundations.randomness import Randomness, randomness_for
from sampling_core.proposals.families import NORMAL
from sampling_core.samplers.parts.conditionals import GridConditional, conditionals_of
from tests.core.references import SKEWED, SMALLEST_P_VALUE, skewed_log_p, streams

ALWAYS = 1 - 2**-53  # the largest uniform number, with which a correction accepts nearly anything


def grid_along_y(*edges):
    return GridConditional(SKEWED.log_p, 1, np.array(edges, float), np.diff(edges))


COARSE = grid_along_y(-6, -1, 0.5, 3, 8)
SHORT = grid_along_y(0, 0.7, 1.2, 2)  # so that the first and last cells are used too


def test_a_sweep_on_a_normal_draws_x_given_y_and_then_y_given_the_new_x():
    target = sc.formula("dnorm(x, 3, 2) dnorm(y, x - 7, 1)")
    run = sc.sample(target, "gibbs", steps=50, seed=1)
    record, z = run.record, streams(seed=1).noise.standard_normal((50, 2))
    old_y, (x, y) = record.current[0, :, 1], record.states[0].T
    # Given y, the precision of x is 1/4 + 1, and its mean weighs 3 and y + 7 by those two parts.
    assert_allclose(x, (3 / 4 + old_y + 7) / 1.25 + z[:, 0] / np.sqrt(1.25))
    assert_allclose(y, x - 7 + z[:, 1])
    assert_array_equal(record.proposed, record.states)
    assert_array_equal(record.current[:, 1:], record.states[:, :-1])
    assert run.acceptance_rate == 1
    assert run.evaluations == 100


def test_a_sweep_on_a_grid_draws_y_given_the_new_x():
    x, y = sc.sample(SKEWED, "gibbs", steps=600, seed=1).draws[0].T
    z = (y - x / 2) / 0.6
    assert stats.kstest(z, "norm").pvalue > SMALLEST_P_VALUE
    assert abs(np.corrcoef(z[1:], z[:-1])[0, 1]) < 0.25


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
@pytest.mark.parametrize("grid", ["x", "y", "coarse", "short"])
def test_a_draw_on_the_grid_is_in_detailed_balance(grid):
    along_x, along_y = conditionals_of(SKEWED)
    conditional = {"x": along_x, "y": along_y, "coarse": COARSE, "short": SHORT}[grid]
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


def test_every_cell_is_offered():
    offers = [SHORT.draw((2.0, 1.2), scripted(u, 0.5, ALWAYS)) for u in (0, 0.5, ALWAYS)]
    assert offers == pytest.approx([0.35, 0.95, 1.6])


def test_each_offer_is_weighed_against_the_value_that_the_one_before_left():
    # One offer made three times is one correction, which the test above finds in balance.
    for offers in np.random.default_rng(1).random((100, 3, 3)):
        y = 1.2
        for numbers in offers:
            y = COARSE.draw((2.0, y), scripted(*numbers))
        assert COARSE.draw((2.0, 1.2), scripted(*offers.ravel())) == y


@pytest.mark.parametrize("corrected", [True, False])
def test_on_a_grid_of_four_cells_only_the_corrections_keep_exact_draws_exact(corrected):
    truth, random = stats.norm(1, 0.6), randomness_for(1, 0, NORMAL.draw)
    starts, ends = truth.rvs(2000, random_state=np.random.default_rng(1)), []
    for y in starts:
        numbers = random if corrected else scripted(random.uniform(), random.uniform(), ALWAYS)
        ends.append(COARSE.draw((2.0, y), numbers))
    assert (stats.kstest(ends, truth.cdf).pvalue > SMALLEST_P_VALUE) == corrected
    assert np.mean(starts != ends) > 0.7


REAL = (-np.inf, np.inf)
# y is logistic about 1000 + 10 x, and its marginal is within about 1000 ± 50.
SHIFTED = sc.formula("-x^2 / 2 - 2 log(cosh((y - 1000 - 10 x) / 8))", log=True)


@pytest.mark.parametrize(
    ("target", "x", "law"),
    [
        (SHIFTED, 0, stats.logistic(1000, 4)),
        (SHIFTED, 5, stats.logistic(1050, 4)),
        (SHIFTED, -5, stats.logistic(950, 4)),
        (sc.formula("5000 - x^2 - abs(y)", log=True), 0, stats.laplace()),
        (sc.formula("-5000 - x^2 - abs(y)", log=True), 0, stats.laplace()),
        (sc.formula("-x^2 - abs(y) / 1e-9", log=True), 0, stats.laplace(0, 1e-9)),
        (sc.formula("exp(-x^2) / (1 + y^2)"), 0, stats.cauchy()),
        (sc.formula("exp(-x^2 - y) / y^0.3", [REAL, (0, np.inf)]), 0, stats.gamma(0.7)),
        (sc.formula("g(x, y) = exp(-x^2)", [REAL, (2, 5)]), 0, stats.uniform(2, 3)),
    ],
    ids=["far-off", "above", "below", "huge", "tiny", "narrow", "heavy-tailed", "pole", "flat"],
)
def test_the_grid_is_so_close_that_nearly_every_offer_is_accepted(target, x, law):
    conditional, generator = conditionals_of(target)[1], np.random.default_rng(1)
    starts = law.ppf((np.arange(200) + 0.5) / 200)
    with np.errstate(all="ignore"):
        ends = [conditional.draw((x, y), scripted(*generator.random(3))) for y in starts]
    # With x five standard deviations out, y is beyond the plotting window, among wider cells.
    assert np.mean(starts != ends) > (0.9 if x == 0 else 0.75)


def test_no_cell_holds_much_of_the_marginal_or_much_of_the_plotting_window():
    target = sc.formula("exp(-x^2) (dnorm(y, 990, 0.1) + dnorm(y, 1010, 0.1))")
    edges, (low, high) = conditionals_of(target)[1].edges, target.marginals[1].window
    below = (stats.norm(990, 0.1).cdf(edges) + stats.norm(1010, 0.1).cdf(edges)) / 2
    assert np.diff(below).max() < 0.06
    assert np.diff(edges.clip(low, high)).max() < (high - low) / 64


def test_the_grid_reaches_far_into_both_tails_in_cells_that_widen_gradually():
    edges = conditionals_of(SHIFTED)[1].edges - 1000
    for side in (edges[edges > 20], -edges[edges < -20][::-1]):
        assert side[-1] > 1e15
        assert (side[1:] / side[:-1]).max() < 10


def test_a_draw_on_the_grid_makes_three_offers_and_costs_what_it_evaluates():
    points, lines = [], []
    counting = SimpleNamespace(
        at_point=lambda x: points.append(x) or SKEWED.log_p.at_point(x),
        unguarded=lambda x, y: lines.append(y) or SKEWED.log_p.unguarded(x, y),
    )
    replace(COARSE, log_p=counting).draw((2.0, 1.0), randomness_for(1, 0, NORMAL.draw))
    assert len(points) == 1 + 3
    assert COARSE.cost == len(points) + np.size(lines)
