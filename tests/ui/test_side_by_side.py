"""The scenes of the comparison and of the walkers."""

import numpy as np
import pytest
from scipy import integrate

import sampling_core as sc
from sampling_ui.controls.form import Form
from sampling_ui.controls.theory import theory_controls
from sampling_ui.scenes.compare import compare_scene
from sampling_ui.scenes.walkers import WALKERS, walkers_scene


def labels(panel):
    return [key.label for key in panel.legend]


def test_a_lane_gives_the_factor_of_its_rescaled_proposal():
    runs = [sc.sample("normal", step_size=size, steps=5, seed=1) for size in (0.1, 1, 20)]
    scene = compare_scene(runs, None)
    assert [labels(each) for each in scene.panels[:3]] == [["q ÷ 10"], [], ["q × 3"]]
    for lane, factor in enumerate([0.1, 1, 3]):
        q, p = (
            integrate.trapezoid(scene.columns[f"{lane}:{c}_y"], scene.columns[f"{lane}:{c}_x"])
            for c in "qp"
        )
        assert q / p == pytest.approx(factor, rel=2e-3)
    assert labels(scene.panels[-1]) == ["target p", "proposal q", "accepted", "rejected"]


def test_lanes_share_a_legend_in_which_no_two_keys_look_alike():
    runs = [sc.sample("correlated-normal", each, steps=5) for each in ("metropolis", "gibbs")]
    legend = labels(compare_scene(runs, None).panels[-1])
    assert legend == ["proposal or full conditional", "accepted", "rejected"]


def test_the_flows_of_walkers_add_up_and_come_to_cancel():
    link = {"target": "normal", "start": "5", "step_size": "1", "steps": "200"}
    scene = walkers_scene(theory_controls(Form.reading(link)))
    left, right, leftward, rightward, moved = (
        scene.columns[name] for name in ("left", "right", "leftward", "rightward", "moved")
    )
    assert (left[0], right[0]) == (0, WALKERS)
    np.testing.assert_array_equal(np.diff(left), (leftward - rightward)[1:])
    assert leftward[1:12].sum() > 2 * rightward[1:12].sum()
    assert leftward[60:].mean() == pytest.approx(rightward[60:].mean(), rel=0.02)
    # A normal walk with the target's own standard deviation accepts (2/π) arctan 2 of its steps.
    expected = WALKERS * 2 / np.pi * np.arctan(2)
    assert moved[60:].mean() == pytest.approx(expected, rel=0.02)
    assert [each.exact for each in scene.readouts[:3]] == [f"{expected:.0f}", "500", "500"]
