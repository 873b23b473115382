"""The numbers that docs/tutorial.md quotes are those of the runs that it describes."""

import re
from pathlib import Path

import pytest

import sampling_core as sc

PATH = Path(__file__).parents[2] / "docs" / "tutorial.md"
TEXT = PATH.read_text("utf-8").replace("−", "-")


def metropolis(target, step_size):
    return sc.sample(target, "metropolis", step_size=step_size, steps=5000, burn_in=500, seed=1)


def typed_density(m):
    (density,) = re.findall(r"```text\n(.*)\n```", TEXT)
    return sc.formula(density.replace("m = 3", f"m = {m}"))


def test_the_first_step():
    record = metropolis("cauchy", 1).record
    assert (
        f"x = {record.current[0, 0, 0]:.3f}. It draws x′ = {record.proposed[0, 0, 0]:.3f}" in TEXT
    )
    assert f"Their ratio, {record.alpha[0, 0]:.3f}," in TEXT
    assert f"u = {record.u[0, 0]:.3f}," in TEXT
    assert not record.accepted[0, 0]


@pytest.mark.parametrize("step_size", [0.06, 40, 6])
def test_the_acceptance_rates(step_size):
    assert f" {metropolis('cauchy', step_size).acceptance_rate:.1%} " in TEXT


def test_the_means_of_the_typed_density():
    near = typed_density(3)
    assert f"{metropolis(near, 6).draws.mean():.3f}, beside the exact one, 0.600" in TEXT
    assert near.exact.mean == pytest.approx(0.6)


def test_only_long_steps_reach_the_far_mode():
    far = typed_density(7)
    stuck = metropolis(far, 1).draws
    assert stuck.max() < 5 < metropolis(far, 6).draws.max()
    assert f"{stuck.mean():.3f} against an exact {far.exact.mean:.3f}" in TEXT


def test_it_shows_every_picture_that_was_made_for_it():
    shown = re.findall(r"!\[[^\]]+\]\(tutorial/(.+?)\)", TEXT)
    assert sorted(shown) == sorted(each.name for each in PATH.with_suffix("").iterdir())
