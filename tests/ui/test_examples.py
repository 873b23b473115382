"""The presets: which row of them a link shows, and where their chains begin."""

import numpy as np
import pytest

from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.targets.built_in import ALL_TARGETS, PLANE_TARGETS
from sampling_ui.controls.chain import chain_controls
from sampling_ui.controls.examples import closest, row_for
from sampling_ui.controls.form import Form
from sampling_ui.links.lessons import lesson_files, read_lesson
from sampling_ui.page import load_page
from sampling_ui.topics.chain_examples import EXAMPLES

ROWS = {
    "slice": "Slice sampling",
    **dict.fromkeys(["mala", "hmc", "nuts"], "Following the gradient"),
    **dict.fromkeys(
        ["adaptive", "differential-evolution", "tempering", "annealing"], "Learning and heating"
    ),
}


def settled(**link):
    chain_controls(form := Form.reading(link))
    return form.query.settled


@pytest.mark.parametrize("algorithm", SAMPLERS)
def test_a_short_link_shows_the_row_of_its_algorithm_or_else_of_its_dimension(algorithm):
    for target in ALL_TARGETS:
        on_plane = target in PLANE_TARGETS
        if SAMPLERS[algorithm].takes_axes_in_turn and not on_plane:
            continue
        settings = settled(target=target, algorithm=algorithm)
        expected = ROWS.get(algorithm, "Two dimensions" if on_plane else "One dimension")
        if lit := closest(EXAMPLES, settings):
            assert (lit.settings["target"], lit.settings["algorithm"]) == (target, algorithm)
            expected = lit.group
        assert row_for(EXAMPLES, settings) == expected, target


@pytest.mark.parametrize(
    ("link", "row"),
    [
        ({"target": "formula", "density": "exp(-x^2 - y^2)"}, "Two dimensions"),
        ({"target": "formula", "density": "exp(-x^2)"}, "One dimension"),
        ({"target": "student-t", "chains": "3", "spread": "1"}, "Did it work?"),
        ({"target": "beta", "algorithm": "mala", "mistake": "no-accept-test"}, "Mistakes"),
    ],
)
def test_the_row_for_settings_that_are_no_examples(link, row):
    assert row_for(EXAMPLES, settled(**link)) == row


def test_the_page_shows_that_row(open_link):
    assert "HMC on a donut" in open_link(algorithm="hmc").pills[0].options


def test_no_preset_starts_at_a_zero_of_its_density():
    """Rounding can leave a zero at 1e-32. Far out in a tail, the density is low all around."""
    presets = [(each.script, each.settings) for each in map(read_lesson, lesson_files().values())]
    pages = {
        script: load_page(script)
        for script in ("app.py", "pages/posterior.py", "pages/compare.py", "pages/why_it_works.py")
    }
    presets += [(script, each.settings) for script in pages for each in pages[script].examples]
    chosen = [each for each in presets if each[0] in pages and "start" in each[1]]
    assert len(chosen) >= 10
    for script, link in chosen:
        settings = pages[script].controls(Form.reading(link))
        target = getattr(settings, "chain", settings).target
        here, *around = target.log_density(float(link["start"]) + np.array([0, -0.05, 0.05]))
        assert here > max(around) - np.log(10), link
