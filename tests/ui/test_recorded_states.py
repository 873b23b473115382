"""A scene shows the states that a run recorded, whatever its verdicts say."""

from dataclasses import replace

import numpy as np
import pytest

import sampling_core as sc
from sampling_core.running.record import Record
from sampling_ui.player.columns import Held
from sampling_ui.player.marks import Curve, Point, Trace
from sampling_ui.player.payload import encode
from sampling_ui.scenes.chain import chain_scene
from tests.ui.drawn import by_step, column, figure, on_stage


def with_record(run, change):
    arrays = {
        name: change(name, each) for name, each in vars(run.record).items() if name != "trails"
    }
    return replace(run, record=Record(arrays, ()))


def walk(target, steps=30):
    return sc.sample(
        target, "metropolis-hastings", proposal="truncated-normal", steps=steps, seed=1
    )


@pytest.mark.parametrize("target", ["beta", "banana"])
def test_states_that_follow_their_verdicts_take_no_room(target):
    scene = chain_scene(run := walk(target))
    assert isinstance(scene.columns["state"], Held)
    assert isinstance(scene.columns["log_height_state"], Held)
    assert np.array_equal(column(scene, "state")[1:], run.record.states[0, :, 0])


@pytest.mark.parametrize("target", ["beta", "banana"])
@pytest.mark.parametrize("fault", ["one verdict", "steps out of order"])
def test_states_that_do_not_are_drawn_as_recorded(target, fault):
    def change(name, values):
        if fault == "steps out of order":  # as if resampled: no step begins where the last ended
            return values[:, ::-1]
        return values ^ (np.arange(30) == 17) if name == "accepted" else values

    run = with_record(walk(target), change)
    scene, record = chain_scene(run), run.record
    for axis, suffix in enumerate(("", "_y")[: run.target.dimensions]):
        assert np.array_equal(column(scene, f"state{suffix}")[1:], record.states[0, :, axis])
        assert np.array_equal(figure(scene, f"current{suffix}"), record.current[0, :, axis])
    assert figure(scene, "p_current") == pytest.approx(record.log_p_current[0], abs=1e-5)
    (state,) = (each for each in on_stage(scene, Point) if each.label in {"x", "θ"})
    assert np.array_equal(by_step(scene, state.x), record.current[0, :, 0])
    if target == "beta":
        heights = by_step(scene, state.y) / np.exp(record.log_p_current[0])
        assert heights == pytest.approx(heights[0], rel=1e-5)
        inside = run.proposal.axes[0].share_inside(record.current[0, :, 0])
        assert by_step(scene, on_stage(scene, Curve)[1].gain) == pytest.approx(1 / inside)


def test_many_chains_are_all_counted_but_cost_little():
    few = sc.sample("banana", steps=300, chains=4, seed=1)
    run = with_record(few, lambda _, values: np.repeat(values, 50, axis=0))
    scene = chain_scene(run, follow=120)
    assert len(encode(scene)) < 12 * 200 * 300
    accepted, mean = scene.readouts[:2]
    for readout, truth in ((accepted, few.acceptance_rate), (mean, few.draws[..., 0].mean())):
        assert np.mean([column(scene, each)[1:] for each in readout.series]) == pytest.approx(truth)
    (trace,) = (mark for mark in scene.panels[1].marks if isinstance(mark, Trace))
    assert (scene.panels[1].title, len(trace.series)) == ("Trace of x (4 of 200)", 4)
    assert np.array_equal(column(scene, trace.series[0])[1:], few.record.states[2, :, 0])
