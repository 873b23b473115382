import numpy as np
import pytest
from scipy import integrate

import sampling_core as sc
from sampling_core.running.settings import parameters_of, settle
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.targets.built_in import ALL_TARGETS, TARGETS
from sampling_ui.player.payload import encode
from sampling_ui.scenes.chain import chain_scene
from sampling_ui.scenes.frame import frame_for


def scene_of(target, algorithm, proposal, tuning, steps=40, chains=1):
    return chain_scene(
        sc.sample(
            target, algorithm, proposal=proposal, steps=steps, chains=chains, seed=1, **tuning
        )
    )


def at_the_end(parameter, default, end):
    if parameter.slider:
        return parameter.slider[end]
    if parameter.is_flag or parameter.low <= 0:
        return default
    return float(np.clip(default * (0.01, 100)[end], parameter.low, parameter.high))


@pytest.mark.parametrize("end", [0, 1], ids=["low", "high"])
@pytest.mark.parametrize("name", ALL_TARGETS)
def test_every_pairing_gives_a_picture_at_the_ends_of_every_slider(name, end):
    target = sc.target(name, **{p.name: p.slider[end] for p in ALL_TARGETS[name].parameters})
    for algorithm, entry in SAMPLERS.items():
        if entry.takes_axes_in_turn and target.dimensions == 1:
            continue
        for proposal, kind in entry.proposals.items() or [(None, None)]:
            if kind and not kind.suits(target.bounds):
                continue
            defaults = settle(entry, kind, target, {})
            for side in (0, 1):
                tuning = {
                    each.name: at_the_end(each, defaults[each.name], side)
                    for each in parameters_of(entry, kind, target.dimensions)
                }
                try:
                    scene = scene_of(target, algorithm, proposal, tuning, steps=6)
                except sc.SamplingError as error:
                    assert "never lands" in str(error)  # noqa: PT017
                    continue
                assert encode(scene)
                assert not kind or scene.readouts[0].exact.endswith("%")


@pytest.mark.parametrize("name", TARGETS)
def test_the_curve_over_the_histogram_encloses_the_mass_in_the_window(name):
    target = sc.target(name)
    frame = frame_for(target, None)
    inside = np.diff(target.exact.cdf([frame.axis.low, frame.axis.high]))[0]
    assert inside > 0.9
    assert integrate.trapezoid(frame.height * frame.peak_pdf, frame.x) == pytest.approx(
        inside, abs=1e-3
    )


@pytest.mark.parametrize("support", [(0, 1), (0.37, 1.9), (-3.3, np.inf), (-np.inf, 0.123)])
def test_no_bin_straddles_an_end_of_the_support(support):
    frame = frame_for(sc.formula("exp(-x^2)", support), None)
    ends = np.array([end for end in support if np.isfinite(end)])
    bins_from_the_left = (ends - frame.bin_low) / frame.bin_width
    assert bins_from_the_left == pytest.approx(np.round(bins_from_the_left), abs=1e-6)


def test_a_chosen_start_is_in_view():
    assert frame_for(sc.target("normal"), 12.0).axis.high > 12


@pytest.mark.parametrize(
    ("size", "note", "area"), [(1, "", 1), (0.1, " ÷ 10", 0.1), (20, " × 3", 3)]
)
def test_the_proposal_is_to_scale_or_the_legend_says_by_how_much(size, note, area):
    scene = scene_of(sc.target("normal"), "metropolis", "normal", {"step_size": size})
    q, p = (integrate.trapezoid(scene.columns[f"{c}_y"], scene.columns[f"{c}_x"]) for c in "qp")
    assert q / p == pytest.approx(area, rel=2e-3)
    assert scene.panels[0].legend[1].label == f"proposal q{note}"


@pytest.mark.parametrize("chains", [1, 8])
def test_at_most_64_bytes_are_sent_for_a_step(chains):
    tuning = {"step_size": 0.3}
    scene = scene_of(
        sc.target("beta"), "metropolis-hastings", "truncated-normal", tuning, 2000, chains
    )
    assert len(encode(scene)) <= 64 * 2000 * chains


def test_contours_go_on_beyond_the_axes_that_cut_them():
    scene = chain_scene(sc.sample("funnel", steps=9, seed=1))
    stage = scene.panels[0]
    (field,) = (mark for mark in stage.marks if hasattr(mark, "depths"))
    assert np.nanmax(scene.columns["contour_x"]) > 2 * stage.x.high
    assert field.clip[0][1] > 2 * stage.x.high
