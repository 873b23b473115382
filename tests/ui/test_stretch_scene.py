"""What the app shows of the stretch move."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import sampling_core as sc
from sampling_ui.scenes.chain import chain_scene
from tests.ui.reading import widget


@pytest.mark.parametrize("follow", [0, 3, 6, 11])
def test_the_partner_is_drawn_where_it_stood_when_the_walker_moved(follow):
    target = sc.formula("exp(-x^2 - y^2 - (z - x)^2)")
    run = sc.sample(target, "stretch", walkers=6, chains=2, steps=40, seed=1)
    scene, record = chain_scene(run, follow, pair=(2, 0)), run.record
    partner = np.transpose([scene.columns[name][1:] for name in ("partner", "partner_y")])
    x, y = (each[follow][:, [2, 0]] for each in (record.current, record.proposed))
    assert_allclose(partner + record.z[follow, :, None] * (x - partner), y, atol=1e-5)

    # It stands on one of the rings, which are the other walkers of its own ensemble.
    marks = scene.panels[0].marks
    rings = [each.x for each in marks if getattr(each, "size", 0) == 0.55]
    places = np.array([scene.columns[at.column][1 - at.lag :][:40] for at in rings])
    assert len(rings) == 5
    assert np.isclose(places, partner[:, 0], atol=1e-5).any(axis=0).all()
    assert scene.phases[2].rows[1].rule == "h = Z^(d−1) = Z^(2)"


def test_the_fewest_walkers_on_the_slider_can_run(open_link):
    density = " ".join(f"exp(-x{i}^2)" for i in range(1, 8))
    app = open_link(
        target="formula", density=density, log=0, algorithm="stretch", steps=20, follow=16
    )
    assert app.scenes[-1].title == "Stretch move, walker 16"
    fewest = widget(app, "Walkers").stops[0]
    widget(app, "Walkers").set_value(fewest).run()
    assert (fewest, app.scenes[-1].title, list(app.error)) == (10, "Stretch move, walker 1", [])
