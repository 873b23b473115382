"""A run in many dimensions, projected onto a pair of its axes."""

from functools import cache

import numpy as np
import pytest
from scipy import stats

import sampling_core as sc
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_ui.player.marks import Curve, Field, Outline, Point, Segment, Track
from sampling_ui.player.payload import encode
from sampling_ui.scenes.chain import chain_scene
from sampling_ui.scenes.compare import compare_scene
from sampling_ui.scenes.mistakes import explanation
from tests.ui.drawn import by_step, column, figure, notes, on_stage, places

PAIR = (3, 1)  # against the order of a sweep, with axes before and between them
NORMAL = sc.formula(
    "exp(-x1^2/2 - (x2 - x1 - 1)^2/8 - (x3 - x2)^2/2 - (x4 + 2 x3)^2/50 - (x5 - x4)^2/2)"
)
SKEWED = sc.formula("x exp(-x) (1 - y) z exp(-z)", support=[(0, np.inf), (0, 1), (0, np.inf)])


@cache
def shown(algorithm, target=NORMAL, pair=PAIR):
    run = sc.sample(target, algorithm, steps=80, seed=1)
    return run, chain_scene(run, pair=pair)


def covariance_drawn(scene, outline):
    across, up = places(scene, outline.basis.across), places(scene, outline.basis.up)
    return across[:, :, None] * across[:, None] + up[:, :, None] * up[:, None]


def loops(scene):
    (field,) = on_stage(scene, Field)
    points = np.column_stack([column(scene, field.x), column(scene, field.y)])
    return [each[~np.isnan(each[:, 0])] for each in np.split(points, field.bounds[1:-1])]


@pytest.mark.parametrize("algorithm", SAMPLERS)
def test_every_sampler_shows_the_pair_and_says_that_there_is_more(algorithm):
    run, scene = shown(algorithm)
    states = np.column_stack([column(scene, name)[1:] for name in ("state", "state_y")])
    assert np.array_equal(states, run.record.states[0][:, PAIR])
    stage = scene.panels[0]
    assert (stage.x.label, stage.y.label, stage.picks) == ("x4", "x2", ("start_x4", "start_y"))
    contours, others = notes(stage)
    assert (contours, "all 5 variables" in others) == ("exact contours of x4 and x2", True)


@pytest.mark.parametrize("algorithm", ["metropolis", "componentwise", "gibbs", "adaptive", "hmc"])
def test_the_other_variables_are_not_sent(algorithm):
    few, many = (
        shown(algorithm, sc.target("correlated-normal", dimensions=each))[1] for each in (5, 12)
    )
    assert list(many.columns) == list(few.columns)
    assert algorithm == "hmc" or len(encode(many)) < 1.05 * len(encode(few))


def test_a_normal_has_the_exact_contours_and_moments_of_the_pair():
    scene, normal = shown("metropolis")[1], NORMAL.normal
    # x2 has variance 1 + 4, x3 has 6, and x4 = -2 x3 + noise has 24 + 25.
    mean, covariance = np.array([-2, 1]), np.array([[49, -10], [-10, 5]])
    assert normal.covariance[np.ix_(PAIR, PAIR)] == pytest.approx(covariance)
    for loop, share in zip(loops(scene), (0.99, 0.95, 0.8, 0.6, 0.4, 0.2), strict=True):
        squares = ((loop - mean) @ np.linalg.inv(covariance) * (loop - mean)).sum(axis=1)
        assert stats.chi2(2).cdf(squares) == pytest.approx(share, abs=1e-5)
    assert [each.exact for each in scene.readouts[1:]] == ["−2.00, 1.00", "7.00, 2.24", "−0.639"]


def test_the_ratio_is_of_the_whole_point_and_the_outline_of_the_pair():
    run, scene = shown("metropolis")
    proposed, current = run.record.proposed[0], run.record.current[0]
    log_ratio = NORMAL.log_density(proposed) - NORMAL.log_density(current)
    assert figure(scene, "ratio") == pytest.approx(log_ratio, rel=1e-5)
    sizes = [run.proposal.axes[axis].step_size for axis in PAIR]
    reach = [np.nanmax(column(scene, name)) for name in ("q_x", "q_y")]
    assert sizes[0] != sizes[1]
    assert reach == pytest.approx(np.multiply(sizes, np.sqrt(stats.chi2(2).ppf(0.9))))


def test_the_learnt_covariance_is_the_pairs_block():
    run = sc.sample(NORMAL, "adaptive", steps=80, learn_after=20, seed=1)
    scene = chain_scene(run, pair=PAIR)
    rows = run.record.factor[0][:, PAIR]
    block = rows @ rows.swapaxes(1, 2)
    assert covariance_drawn(scene, *on_stage(scene, Outline)) == pytest.approx(block, abs=1e-4)
    correlation = block[:, 0, 1] / np.sqrt(block[:, 0, 0] * block[:, 1, 1])
    assert correlation[-1] != 0
    assert figure(scene, "correlation") == pytest.approx(correlation, abs=1e-6)
    assert scene.phases[0].heading.startswith("C = 1.15 ")


def test_langevins_noise_is_drawn_around_the_drift():
    run, scene = shown("mala")
    forward, _ = on_stage(scene, Outline)
    assert places(scene, forward.basis.origin) == pytest.approx(run.record.drifted[0][:, PAIR])
    sds = np.array(run.plan.step_sizes)[list(PAIR)]
    assert covariance_drawn(scene, forward)[0] == pytest.approx(np.diag(sds**2))


def test_the_kick_points_the_way_that_the_particle_sets_off():
    run, scene = shown("hmc")
    trail, (arrow,) = run.record.trails[0], on_stage(scene, Segment)
    velocity = (trail.rows.momentum[trail.bounds[:-1]] * run.plan.step_sizes)[:, PAIR]
    drawn = places(scene, (arrow.x1, arrow.y1)) - places(scene, (arrow.x0, arrow.y0))
    assert drawn == pytest.approx(velocity * drawn[0, 0] / velocity[0, 0], abs=1e-3)
    assert column(scene, "path_y") == pytest.approx(trail.rows.position[:, 1])


def test_the_slice_has_the_whole_density_on_its_projected_line():
    run, scene = shown("slice")
    (curve,), record = on_stage(scene, Curve), run.record
    assert places(scene, curve.basis.across) == pytest.approx(record.width[0][:, PAIR])
    assert (by_step(scene, curve.basis.up[1]) > 0).all()
    along = by_step(scene, curve.shift)[9] + by_step(scene, curve.stretch)[9] * column(
        scene, curve.x
    )
    p = np.exp(NORMAL.log_density(record.current[0, 9] + along[:, None] * record.width[0, 9]))
    assert column(scene, curve.y).reshape(81, -1)[10] == pytest.approx(255 * p / p.max(), abs=0.6)


def test_gibbs_conditions_on_what_the_sweep_has_drawn_so_far():
    run, scene = shown("gibbs")
    assert [each.name for each in scene.phases[1::2]] == ["Draw x2", "Draw x4"]
    old, new = run.record.current[0].T, run.record.states[0].T
    # The conditionals' means, from the formula.
    assert figure(scene, "mean_y") == pytest.approx((new[0] + 1 + 4 * old[2]) / 5, abs=1e-5)
    assert figure(scene, "mean") == pytest.approx((25 * old[4] - 2 * new[2]) / 26, abs=1e-5)
    corner = on_stage(scene, Point)[0]
    assert np.array_equal(places(scene, (corner.x, corner.y)).T, [old[3], new[1]])
    (stairs,) = on_stage(scene, Track)
    assert (stairs.x, stairs.basis.across) == ("state_y", (0, 1))


def test_componentwise_has_the_pairs_verdicts_and_everyones_rate():
    run, scene = shown("componentwise")
    assert [each.name for each in scene.phases[:4:2]] == ["Propose x2", "Propose x4"]
    for axis, suffix in zip(PAIR, ("", "_y"), strict=True):
        assert np.array_equal(
            column(scene, f"accepted{suffix}")[1:], run.record.accepted[0, :, axis]
        )
        assert np.exp(figure(scene, f"alpha{suffix}")) == pytest.approx(
            run.record.alpha[0, :, axis]
        )
    assert f"sd {run.proposal.axes[3].step_size:g})" in scene.phases[2].heading
    (shares,) = scene.readouts[0].series
    assert column(scene, shares)[1:].mean() == pytest.approx(run.acceptance_rate)


def test_each_rung_and_the_optimum_are_projected():
    run, scene = shown("tempering")
    hottest = next(each for each in on_stage(scene, Point) if each.label)
    drawn = places(scene, (hottest.x, hottest.y))
    assert drawn == pytest.approx(run.record.before_swaps[0, :, -1][:, PAIR])
    ring = on_stage(shown("annealing")[1], Point)[0]
    assert (ring.x, ring.y) == pytest.approx((-2, 1))


def test_estimated_contours_follow_a_skewed_and_bounded_marginal():
    scene = shown("metropolis", SKEWED, (2, 1))[1]
    assert notes(scene.panels[0])[0] == "estimated contours of z and y"
    assert {each.exact for each in scene.readouts} == {"unknown"}
    z, y = stats.gamma(2).rvs(20_000, random_state=1), stats.beta(1, 2).rvs(20_000, random_state=2)
    heights = z * np.exp(-z) * (1 - y)
    for loop, share in zip(loops(scene), (0.99, 0.95, 0.8, 0.6, 0.4, 0.2), strict=True):
        assert loop.min() > -0.1
        assert loop[:, 1].max() < 1.02
        # Beside a wall the contours crowd within a pixel or two of one another, or run along it.
        z, y = loop[(loop > [0.2, 0.05]).all(axis=1) & (loop[:, 1] < 0.95)].T
        enclosed = (heights[:, None] > (z * np.exp(-z) * (1 - y))[::10]).mean(axis=0)
        assert enclosed == pytest.approx(share, abs=0.02)


def test_annealing_calls_a_slice_a_slice_and_claims_no_optimum():
    scene = shown("annealing", SKEWED, (2, 1))[1]
    assert notes(scene.panels[0])[0].startswith("slice at x = ")
    assert [each.exact for each in scene.readouts[1:]] == ["unknown", "unknown"]
    assert not any("true" in key.label for panel in scene.panels for key in panel.legend)


def test_every_lane_keeps_the_label_of_its_contours():
    scene = compare_scene([shown(each)[0] for each in ("gibbs", "nuts")], None, PAIR)
    assert [notes(each) for each in scene.panels[:2]] == [["exact contours of x4 and x2"]] * 2
    assert scene.panels[2].title == "Trace of x4"


@pytest.mark.parametrize(
    ("dimensions", "algorithm", "mistake", "is_product"),
    [
        (2, "gibbs", "stale-gibbs", True),
        (3, "gibbs", "stale-gibbs", False),
        (2, "metropolis", "drop-rejected", False),
    ],
)
def test_the_product_of_marginals_is_drawn_only_where_a_mistake_leads_to_it(
    dimensions, algorithm, mistake, is_product
):
    target = sc.target("correlated-normal", dimensions=dimensions)
    run = sc.sample(target, algorithm, mistake=mistake, steps=20, seed=1)
    assert ("mistaken_x" in chain_scene(run).columns) == is_product
    assert ("their product" in explanation(run)) == is_product
