"""What is on screen equals the core's record."""

import math
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

import sampling_core as sc
from sampling_ui.scenes.frame import frame_for
from tests.browser.viewer import as_number, assert_rounds_to


def assert_step_is_shown(viewer, run, step, chain=0):
    record, at = run.record, (chain, step - 1)
    shown = viewer.texts("figure")
    for name, points in (
        ("current", record.current),
        ("proposed", record.proposed),
        ("state", record.states),
    ):
        assert_rounds_to(shown.pop(name), points[at][0])
    expected = {
        "p_current": math.exp(record.log_p_current[at]),
        "p_proposed": math.exp(record.log_p_proposed[at]),
        "ratio": math.exp(record.log_p_proposed[at] - record.log_p_current[at]),
        "alpha": record.alpha[at],
        "u": record.u[at],
    }
    if "hastings" in shown or record.log_hastings.any():
        expected["hastings"] = math.exp(record.log_hastings[at])
    numbers = {name: as_number(text) for name, text in shown.items()}
    assert numbers == pytest.approx(
        {name: float(f"{x:.3g}") for name, x in expected.items()}, rel=1e-9
    )
    expect(viewer.player.locator(".verdict:not(:empty)")).to_contain_text(
        "Accepted" if record.accepted[at] else "Rejected"
    )

    counted = slice(run.burn_in if step > run.burn_in else 0, step)
    estimates, draws = viewer.texts("estimate"), record.states[:, counted]
    assert_rounds_to(estimates["acceptance"], 100 * record.accepted[:, counted].mean())
    assert_rounds_to(estimates["mean"], draws.mean())
    if draws.size > 1:
        assert_rounds_to(estimates["sd"], draws.std(ddof=1))
    expect(viewer.player.locator(".caption").nth(1)).to_contain_text(f"{draws.size:,} ")


@pytest.mark.parametrize(
    ("query", "run", "chain"),
    [
        ("target=normal&step_size=12", lambda: sc.sample("normal", step_size=12, seed=1), 0),
        ("", lambda: sc.sample("cauchy", step_size=1, burn_in=500, seed=1), 0),
        (
            "target=gamma-shape&algorithm=independence&proposal=exponential&scale=5&start=5&seed=2",
            lambda: sc.sample(
                "gamma-shape", "independence", proposal="exponential", scale=5, start=5, seed=2
            ),
            0,
        ),
        (
            "target=beta&algorithm=metropolis-hastings&proposal=truncated-normal&step_size=0.5&chains=3&follow=2&burn_in=9",
            lambda: sc.sample(
                "beta",
                "metropolis-hastings",
                proposal="truncated-normal",
                step_size=0.5,
                chains=3,
                burn_in=9,
                seed=1,
            ),
            1,
        ),
        (
            "target=formula&density=exp(-(x-1e6)^2/1e-6)&step_size=0.004",
            lambda: sc.sample(sc.formula("exp(-(x-1e6)^2/1e-6)"), step_size=0.004, seed=1),
            0,
        ),
    ],
    ids=["tiny ratios", "cauchy", "independence", "three chains", "narrow and far"],
)
def test_scrubbing_shows_the_record(visit, query, run, chain):
    viewer, run = visit(query), run()
    for step in (1, 2, 3, 500, 501, 4321, 5000, 777, 10):
        viewer.pause_at(step)
        assert_step_is_shown(viewer, run, step, chain)
    assert viewer.texts("exact")["acceptance"] == f"{run.exact_acceptance_rate:.1%}"


def test_a_slider_shows_the_same_moment_of_the_new_run_and_the_link_reproduces_it(visit):
    viewer = visit()
    viewer.pause_at(1234)
    viewer.drag("Step size", 0.7)
    size = float(dict(parse_qsl(urlsplit(viewer.page.url).query))["step_size"])
    assert size > 2
    run = sc.sample("cauchy", step_size=size, burn_in=500, seed=1)
    viewer.expect(1234)
    assert_step_is_shown(viewer, run, 1234)

    drawn = viewer.player.get_attribute("data-run")
    viewer.page.reload()
    expect(viewer.player).to_have_attribute("data-run", drawn)
    viewer.pause_at(4000)
    assert_step_is_shown(viewer, run, 4000)


def test_the_share_outside_the_window_is_reported(visit):
    viewer = visit("target=cauchy&step_size=4")
    viewer.button("Jump to end").click()
    axis = frame_for(sc.target("cauchy"), None).axis
    draws = sc.sample("cauchy", step_size=4, seed=1).draws
    share = np.mean((draws < axis.low) | (draws >= axis.high))
    assert share > 0.01
    expect(viewer.player).to_contain_text(f"5,000 draws, {share:.1%} out of view")


def test_the_stems_stand_where_the_numbers_say(visit):
    viewer = visit("target=normal")
    record = sc.sample("normal", seed=1).record
    x, y = record.current[0, :, 0], record.proposed[0, :, 0]
    clear = np.flatnonzero((abs(x) < 1) & (abs(y) < 1) & (abs(x - y) > 0.5))[:6]
    values, places = [], []
    for index in clear:
        viewer.pause_at(index + 1)
        verdict = "accepted" if record.accepted[0, index] else "rejected"
        values.append(y[index])
        places.append(np.mean(viewer.columns_of(0, verdict, row=0.66)))
    slope, intercept = np.polyfit(values, places, 1)
    assert slope > 0.1
    assert places == pytest.approx(intercept + slope * np.array(values), abs=0.004)
