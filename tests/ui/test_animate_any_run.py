"""`animate` with a pair of variables, and with a student's own function."""

import gc
import math
import weakref
from functools import cache

import numpy as np
import pytest
from scipy import integrate, stats

import sampling_core as sc
import sampling_ui
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_ui.exports.playable import playable
from sampling_ui.player.marks import Curve
from sampling_ui.player.payload import encode
from sampling_ui.scenes.chain import chain_scene
from tests.ui.drawn import by_step, column, notes, on_stage
from tests.ui.exported import contents_of, payload_of


@cache
def counted_gamma(dimensions):
    """Independent gammas of shape 3, and a list that gets each point's least coordinate."""
    calls = []

    def log_p(x):
        x = [x] if dimensions == 1 else x.tolist()
        calls.append(min(x))
        return sum(2 * math.log(each) - each for each in x) if min(x) > 0 else -math.inf

    return sc.density(log_p, dimensions, support=(0, math.inf)), calls


def test_the_pair_is_chosen_by_name(tmp_path):
    run = sc.sample(sc.formula("exp(-x^2 - y^2 - z^2)"), steps=20, start=(1, 2, 3), seed=1)
    for pair, axes in ((None, (0, 1)), (("z", "x"), (2, 0)), (["y", "z"], (1, 2))):
        sampling_ui.animate(run, pair=pair).save(tmp_path / "run.html")
        file = (tmp_path / "run.html").read_bytes()
        (stop,) = contents_of(file)["stops"]
        assert payload_of(file, stop) == encode(chain_scene(run, 0, (1, 2, 3), axes))


@pytest.mark.parametrize(
    ("pair", "words"),
    [
        ("xy", r'names of two variables, as in pair=\("x", "z"\)'),
        ((0, 2), "names of two variables"),
        (("x", "y", "z"), "names of two variables"),
        (("x", "w"), "no variable called “w”.* has: x, y, z"),
        (("z", "z"), "names z twice"),
    ],
)
def test_a_bad_pair_is_refused(pair, words):
    run = sc.sample(sc.formula("exp(-x^2 - y^2 - z^2)"), steps=5)
    with pytest.raises(sc.SamplingError, match=words):
        sampling_ui.animate(run, pair=pair)


def test_a_pair_needs_two_numbers():
    for result in (sc.sample("normal", steps=5), sc.rejection_sample("normal", n=5)):
        with pytest.raises(sc.SamplingError, match="only the variable x"):
            sampling_ui.animate(result, pair=("x", "y"))
    vector = sc.density(lambda v: -v @ v, names=["b[1]", "b[2]"])
    with pytest.raises(sc.SamplingError, match=r'is a vector.*"b\[1\]"'):
        sampling_ui.animate(sc.sample(vector, steps=5), pair=("b", "b[2]"))


@pytest.mark.parametrize("algorithm", SAMPLERS)
@pytest.mark.parametrize("dimensions", [1, 3])
def test_a_python_function_plays_with_every_sampler_and_nothing_is_exact(algorithm, dimensions):
    target, calls = counted_gamma(dimensions)
    run = sc.sample(target, algorithm, steps=8, step_size=0.5, seed=1)
    calls.clear()
    scene = playable(run, 1, "x").scene
    assert encode(scene)
    assert len(calls) < 25_000
    assert min(calls, default=0) >= 0
    assert {each.exact for each in scene.readouts} <= {"", "unknown"}
    labels = [key.label for panel in scene.panels for key in panel.legend] + notes(scene.panels[0])
    assert not any("exact" in each or "true" in each for each in labels)


def test_a_long_run_does_not_make_the_scene_call_the_function_more():
    target, calls = counted_gamma(3)
    chain_scene(sc.sample(target, steps=5))  # the contours are found once
    run = sc.sample(target, "slice", steps=1000, seed=1)
    calls.clear()
    scene = chain_scene(run)
    assert len(calls) <= 20_000
    (curve,) = on_stage(scene, Curve)
    drawn = int(np.isfinite(by_step(scene, curve.gain)).sum())
    assert f"p along the line is drawn up to step {drawn}" in notes(scene.panels[0])
    assert len(column(scene, curve.y)) == (drawn + 1) * len(column(scene, curve.x))
    assert np.isfinite(column(scene, "level")[1:]).all()


def test_drawing_a_function_does_not_keep_it_alive():
    def log_p(v):
        return -v @ v

    chain_scene(sc.sample(sc.density(log_p, 2), steps=5))
    reference = weakref.ref(log_p)
    del log_p
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize("shape", [0.5, 3])
def test_the_curve_of_a_python_function_is_scaled_to_its_histogram(shape):
    target = sc.density(lambda x: 7 + (shape - 1) * math.log(x) - x, support=(0, math.inf))
    scene = chain_scene(sc.sample(target, steps=5, seed=1))
    curve, x = scene.panels[1].marks[-1], column(scene, "p_x")
    drawn, body = curve.gain * column(scene, "p_y"), x > 0.1
    assert drawn[body] == pytest.approx(stats.gamma(shape).pdf(x[body]), rel=0.03)
    assert [key.label for key in scene.panels[1].legend] == ["p, area estimated"]
    # A pole does not flatten the rest of the curve.
    assert integrate.trapezoid(np.minimum(column(scene, "p_y"), 1), x) > 0.015 * np.ptp(x)
