"""The pages that lead up to MCMC, against the core."""

import importlib
from urllib.parse import quote

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy import stats

import sampling_core as sc
from sampling_ui.links.site_map import COURSE
from tests.browser.viewer import OVERFLOWING, as_number, assert_rounds_to

NAMES = [script[6:-3] for script in COURSE if script.startswith("pages/")]
NOT_ANIMATED = {"Many dimensions", "Balance"}


@pytest.mark.parametrize("page", NAMES)
def test_every_example_plays_and_fits_the_screen(visit, page):
    viewer = visit(page=page)
    viewer.button("Step forward").click()
    viewer.expect(1)
    for index, example in enumerate(importlib.import_module(f"sampling_ui.topics.{page}").EXAMPLES):
        if index:  # the page opens on the first
            viewer.page.locator(".st-key-examples").get_by_text(example.label, exact=True).click()
        viewer.page.get_by_text(example.note[:40]).wait_for()
        if example.label in NOT_ANIMATED:
            expect(viewer.player).to_be_hidden()
            expect(viewer.page.locator(".js-plotly-plot").first).to_be_in_viewport(ratio=1)
            continue
        viewer.button("Jump to end").click()
        expect(viewer.player).to_be_in_viewport(ratio=1)
        assert viewer.player.evaluate(OVERFLOWING) == [], example.label


def test_monte_carlo_numbers(visit):
    viewer = visit(page="monte_carlo")
    x = stats.norm.ppf(np.random.default_rng(1).random(700))
    viewer.pause_at(700)
    assert_rounds_to(viewer.texts("figure")["x"], x[-1])
    assert_rounds_to(viewer.texts("estimate")["mean"], np.mean(x**2))
    assert_rounds_to(viewer.texts("estimate")["band"], 2 * stats.sem(x**2))


def test_rejection_numbers(visit):
    viewer = visit("target=gamma&proposal=exponential&scale=3&kde=1", "rejection")
    result = sc.rejection_sample("gamma", proposal="exponential", scale=3, n=2000, seed=1)
    for step in (1500, 40, 41):
        viewer.pause_at(step)
        kept = result.accepted[:step]
        assert_rounds_to(viewer.texts("figure")["x"], result.batch.x[step - 1])
        assert_rounds_to(viewer.texts("estimate")["acceptance"], 100 * kept.mean())
        expect(viewer.player).to_contain_text("✓ Accepted" if kept[-1] else "✕ Rejected")
        expect(viewer.player).to_contain_text(f"{kept.sum():,} draws")


def test_importance_numbers(visit):
    viewer = visit(page="importance")
    result = sc.importance_sample("normal", "x^2", proposal="normal", scale=2, n=800, seed=1)
    viewer.pause_at(800)
    shown = viewer.texts("estimate")
    assert_rounds_to(shown["self_normalised"], result.estimate)
    assert_rounds_to(shown["normalizer"], result.normalizer)
    assert_rounds_to(shown["ess_share"], result.ess / 800)
    assert viewer.texts("exact")["ess_share"] == "0.661"


def test_the_token_follows_the_walk_and_state_names_stay_text(visit):
    names = ["<b>up</b>", "![a](/a.png)"]
    matrix = f"{names[0]}\t0.7\t0.3\n{names[1]}\t0\t1"
    viewer = visit(f"matrix={quote(matrix)}&seed=3", "markov_chains")
    states = sc.MarkovChain.parse(matrix).walk([1, 0], 5000, seed=3)
    for step in (1, 30):
        viewer.pause_at(step)
        assert viewer.texts("figure")["from"] == names[states[step - 1]]
        assert_rounds_to(viewer.texts("estimate")["at_1"], 100 * states[1 : step + 1].mean())
    expect(viewer.page.get_by_role("listitem").filter(has_text="Reducible.")).to_contain_text(
        names[0]
    )
    expect(viewer.page.locator(".legendtext")).to_have_text(names)
    expect(viewer.page.get_by_test_id("stMain").locator("img")).to_have_count(0)


def test_the_walkers_forget_their_start(visit):
    viewer = visit(page="why_it_works")
    viewer.pause_at(0)
    assert as_number(viewer.texts("estimate")["mean"]) == 5
    viewer.button("Jump to end").click()
    viewer.expect(30)
    assert as_number(viewer.texts("figure")["distance"]) < 0.03
    assert abs(as_number(viewer.texts("estimate")["mean"])) < 0.25
