"""A seed gives the draws that it gave in b608157, because shared links depend on them.

Each row of pinned_draws.tsv is a run, with the means of its draws and its last draw. To add one,
write its first three columns and run this file as a script, which prints the table filled in.
Never change the numbers of a row that has been released.

Another CPU or NumPy rounds differently. Paths on a curved target, a step size that is being tuned
and differential evolution all magnify that, so such runs are kept short enough to stay within the
tolerance. Each sampler also has a run that uses more than one block of 1,024 random numbers.
"""

import math
from ast import literal_eval
from pathlib import Path

import numpy as np
import pytest

import sampling_core as sc
from sampling_core.direct.monte_carlo import monte_carlo
from sampling_core.direct.quantity import quantity
from sampling_core.proposals.catalogue import FIXED
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.samplers.mistakes import MISTAKES

HEADER, *LINES = Path(__file__).with_name("pinned_draws.tsv").read_text().splitlines()
ROWS = [line.split("\t") for line in LINES]
POSITIVE, REAL = (0, math.inf), (-math.inf, math.inf)
HEIGHTS = [1.2, 0.4, 2.1, 1.7, 0.9, 1.4, 0.2, 1.1]
MADE = {
    "typed-line": lambda: sc.formula("exp(-x^2/2) (2 + sin(3x))"),
    "typed-bounded": lambda: sc.formula("x^2 (4 - x)", (0, 4)),
    "typed-plane": lambda: sc.formula("x^2 exp(-x - (y - x/2)^2 / 0.72)", [POSITIVE, REAL]),
    "typed-quadrant": lambda: sc.formula("x y^2 exp(-x - 2y - x*y/4)", [POSITIVE] * 2),
    "typed-unequal": lambda: sc.formula("-(x - 3)^2 / 200 - y^2 / 0.5 - y^4", log=True),
    "posterior-line": lambda: sc.posterior("dpois(y, r)", "dgamma(r, 2, 1)", [3, 5, 4], POSITIVE),
    "posterior-plane": lambda: sc.posterior(
        "dnorm(y, mu, sigma)", "dnorm(mu, 0, 10) dexp(sigma, 1)", HEIGHTS, [REAL, POSITIVE]
    ),
    "normal-in-5d": lambda: sc.target("correlated-normal", rho=0.5, dimensions=5),
    "typed-skewed-3d": lambda: sc.formula(
        "x^2 y exp(-100x - y - (z - y)^2 / 2e4)", [POSITIVE, POSITIVE, REAL]
    ),
    "python-2d": lambda: sc.density(
        lambda v: v[0] - math.exp(v[0]) - abs(v[1] - 500) / 30, dimensions=2
    ),
    "three-states": lambda: sc.MarkovChain.parse("0.5 0.3 0.2\n0.1 0.6 0.3\n0.4 0 0.6"),
}


def target_called(name):
    return MADE[name]() if name in MADE else sc.target(name)


def settings_in(text):
    pairs = (each.split("=") for each in text.split())
    return {name: value if value[0].isalpha() else literal_eval(value) for name, value in pairs}


def draws_of(method, target, settings):
    """Return a row for each draw, one chain after another."""
    target, settings = target_called(target), settings_in(settings)
    if method in SAMPLERS:
        return np.vstack(sc.sample(target, method, **{"steps": 1100, **settings}).draws)
    if method == "importance":
        result = sc.importance_sample(target, **settings)
        return np.column_stack([result.draws, len(result.draws) * result.weights * result.draws])
    if method == "rejection":
        return sc.rejection_sample(target, **settings).draws[:, None]
    if method == "monte-carlo":
        return monte_carlo(target, quantity("x"), **settings).draws[:, None]
    return target.walk(**settings)[:, None]


def fingerprint(*run):
    draws = draws_of(*run)
    return draws.mean(axis=0), draws[-1]


@pytest.mark.parametrize("row", ROWS, ids=lambda row: " ".join(row[:3]))
def test_a_seed_gives_the_released_draws(row):
    for found, pinned in zip(fingerprint(*row[:3]), row[3:], strict=True):
        assert found == pytest.approx(np.array(pinned.split(), float), rel=1e-6, abs=1e-7)


def test_a_pinned_sampler_has_every_proposal_and_mistake_pinned():
    """A new sampler gets its rows once its draws are settled, and before it is released."""
    wanted = {
        (name, proposal, dimensions)
        for name in SAMPLERS.keys() & {row[0] for row in ROWS}
        for proposal in [None, *list(SAMPLERS[name].proposals)[1:]]  # the first is the default
        for dimensions in (1, 2)
    }
    wanted |= {("rejection", proposal, 1) for proposal in list(FIXED)[1:]}
    pinned = [(row[0], settings_in(row[2]), len(row[3].split())) for row in ROWS]
    assert wanted <= {(method, each.get("proposal"), width) for method, each, width in pinned}
    assert set(MISTAKES) <= {each.get("mistake") for _, each, _ in pinned}


if __name__ == "__main__":
    print(HEADER)
    for row in ROWS:
        columns = (" ".join(f"{x:.8g}" for x in each) for each in fingerprint(*row[:3]))
        print(*row[:3], *columns, sep="\t")
