import numpy as np
import pytest
from scipy import stats


def test_a_proposal_for_the_tail_alone_shows_the_plain_estimate_as_the_answer(open_link):
    settings = {"target": "normal", "f": "x > 4.5", "proposal": "exponential", "loc": 4.5}
    app = open_link("importance", scale=1, **settings)
    scene = app.scenes[-1]
    assert not app.warning
    assert "do not apply" in app.info[0].value
    assert (scene.readouts[0].name, scene.readouts[0].exact) == ("plain", "3.40×10⁻⁶")
    assert not {"self_normalised", "normalizer"} & {each.name for each in scene.readouts}
    assert scene.panels[-1].title == "E f / 10⁻⁶"
    assert scene.columns["scaled_plain"][-1] == pytest.approx(1e6 * scene.columns["plain"][-1])
    tail = stats.truncnorm.pdf(scene.columns["p_x"], 4.5, np.inf)
    np.testing.assert_allclose(scene.columns["reached_y"], tail, rtol=1e-4)
