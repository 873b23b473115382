"""The slice sampler's intervals, rebuilt from each step's start and the seed's random numbers.

The rebuilding follows Neal (2003), figures 3 and 5, and shares no code with the sampler.
"""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sampling_core as sc
from sampling_core.foundations.randomness import Randomness
from sampling_core.samplers import slice_sampling
from tests.core.references import SKEWED, skewed_log_p, streams

MOST_WIDTHS = 64  # Neal's m


def stepped_out(in_slice, random):
    """Return every interval on the way, in widths from x."""
    left = -random.uniform.random()
    intervals = [np.array([left, left + 1])]
    to_the_left = math.floor(MOST_WIDTHS * random.uniform.random())
    for end, allowance, move in (
        (0, to_the_left, [-1, 0]),
        (1, MOST_WIDTHS - 1 - to_the_left, [0, 1]),
    ):
        for _ in range(allowance):
            if not in_slice(intervals[-1][end]):
                break
            intervals.append(intervals[-1] + move)
    return intervals


def shrunk(left, right, in_slice, random):
    """Return each interval with the point tried in it. The nearest misses are its ends."""
    walls, tries = [left, right], []
    while not tries or not in_slice(walls[-1]):
        left, right = max(w for w in walls if w < 0), min(w for w in walls if w > 0)
        walls.append(random.spare.uniform(left, right))
        tries.append((left, right, walls[-1]))
    return tries


def two_modes(x):
    return np.logaddexp(-((x[0] + 3) ** 2) / 2, -((x[0] - 3) ** 2) / 2) - math.log(2)


def rebuilt_rows(target, log_p, steps, **tuning):
    """Check a run against the rebuilding, and return the rows of its trail."""
    record, random = sc.sample(target, "slice", steps=steps, seed=1, **tuning).record, streams(1)
    expected, rows = [], []
    for x in record.current[0]:
        z = random.noise.standard_normal(len(x))
        direction = np.sign(z[0]) * z / np.linalg.norm(z)
        width = tuning["step_size"] * direction * [1, tuning.get("aspect", 1)][: len(x)]
        height = np.exp(log_p(x)) * (1 - random.uniform.random())

        def in_slice(distance, x=x, width=width, height=height):
            return np.exp(log_p(x + distance * width)) > height

        intervals = stepped_out(in_slice, random)
        tries = shrunk(*intervals[-1], in_slice, random)
        rows.append([*((*each, math.nan) for each in intervals), *tries])
        y = x + tries[-1][2] * width
        expected.append((width, np.log(height), y, y, log_p(x), log_p(y), True))

    names = [
        "width",
        "log_height",
        "proposed",
        "states",
        "log_p_current",
        "log_p_proposed",
        "accepted",
    ]
    for name, values in zip(names, zip(*expected, strict=True), strict=True):
        assert_allclose(getattr(record, name)[0], values, atol=1e-9, err_msg=name)
    assert np.array_equal(record.current[0, 1:], record.states[0, :-1])
    (trail,) = record.trails
    found = np.column_stack([trail.rows.left, trail.rows.right, trail.rows.tried])
    assert np.diff(trail.bounds).tolist() == [len(each) for each in rows]
    assert_allclose(found, np.vstack(rows), atol=1e-9)
    return trail.rows


@pytest.mark.parametrize(
    ("target", "log_p", "tuning"),
    [
        ("bimodal", two_modes, {"step_size": 4}),
        (SKEWED, skewed_log_p, {"step_size": 0.7, "aspect": 2}),
        (SKEWED, skewed_log_p, {"step_size": 9, "aspect": 0.3}),
    ],
    ids=["two-modes", "tall-steps", "flat-steps"],
)
def test_every_interval_is_the_one_that_the_paper_describes(target, log_p, tuning):
    rows = rebuilt_rows(target, log_p, 150, **tuning)
    # Both ends were seen to step out, and to shrink.
    assert rows.left.min() < -1 < 1 < rows.right.max()
    assert (rows.left[1:] == rows.tried[:-1]).any()
    assert (rows.right[1:] == rows.tried[:-1]).any()


def test_stepping_out_stops_at_its_limit():
    rows = rebuilt_rows("bimodal", two_modes, 40, step_size=0.03)
    assert (rows.right - rows.left).max() == pytest.approx(MOST_WIDTHS)


def test_the_slice_includes_its_edge():
    # Rounding can make the height equal p(x). Were x then outside, shrinking would never stop.
    def plateau(x):
        return 0.0 if abs(x[0]) < 2 else -math.inf

    uniform, spare = iter([0.0, 0.5, 0.5]).__next__, iter([0.7]).__next__
    random = Randomness(None, lambda: 1.0, uniform, spare)
    _, record = slice_sampling.step(((0.0,), 0.0), plateau, (1.0,), random)
    assert record.log_height == 0
    assert record.trail[-1] == pytest.approx((-2.5, 2.5, 1))
