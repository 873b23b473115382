"""Seeded families of awkward densities on the plane, with their true answers."""

import math
import zlib
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import special, stats

import sampling_core as sc
from benchmarks.known import Known, Part, grid, part
from sampling_core.foundations.arrays import Array

LINE, POSITIVE = (-math.inf, math.inf), (0, math.inf)


class Shape(NamedTuple):
    """A log density in X and Y, which stand for the variables before they are moved."""

    text: str
    parts: list[Part]
    finite_below: tuple[float, float] = (math.inf, math.inf)


def _between(random: Generator, low: float, high: float) -> float:
    """Draw a number of three digits, evenly on a log scale."""
    return float(f"{math.exp(random.uniform(math.log(low), math.log(high))):.3g}")


def _normal_grid() -> tuple[Array, Array]:
    u, lengths = grid(*LINE, reach=4)
    return u, lengths * stats.norm.pdf(u)


def _ridge(random: Generator, curve: str, function: Callable[[Array], Array]) -> Shape:
    """X is standard normal, and Y follows a curve, with one of three kinds of noise."""
    (u, weights), width = _normal_grid(), _between(random, 0.01, 1)
    gap = f"(Y - ({curve})) / {width}"
    text, noise = (
        (f"log(dnorm({gap}))", stats.norm()),
        (f"log(dt({gap}, 6))", stats.t(6)),
        (f"-abs({gap}) - log(2)", stats.laplace()),
    )[random.integers(3)]
    parts = [part(weights * width, noise, (u, 0), (function(u), width))]
    return Shape(f"log(dnorm(X)) + {text}", parts)


def _parabola(random: Generator) -> Shape:
    bend, power = _between(random, 0.1, 5), random.integers(2, 4)
    return _ridge(random, f"{bend} * X^{power}", lambda u: bend * u**power)


def _sinusoid(random: Generator) -> Shape:
    height, rate = _between(random, 0.3, 3), _between(random, 0.5, 6)
    return _ridge(random, f"{height} * sin({rate} * X)", lambda u: height * np.sin(rate * u))


def _exponential(random: Generator) -> Shape:
    rate = _between(random, 0.3, 2.5)
    return _ridge(random, f"exp({rate} * X)", lambda u: np.exp(rate * u))


def _hyperbola(random: Generator) -> Shape:
    """X Y is near a constant, under wide normal factors. Given X, Y is normal."""
    level, width, wide = (
        _between(random, 0.3, 5),
        _between(random, 0.1, 2),
        _between(random, 2, 1e3),
    )
    u, lengths = grid(*LINE, reach=20)
    u, lengths = u / wide, lengths / wide  # the notch at zero is about 1 / wide across
    precision = (u / width) ** 2 + wide**-2.0
    log_weights = -((u / wide) ** 2) / 2 - level**2 / (2 * (width**2 + (u * wide) ** 2))
    weights = lengths * np.exp(log_weights) * np.sqrt(2 * math.pi / precision)
    y = (u * level / width**2 / precision, precision**-0.5)
    text = f"-((X * Y - {level}) / {width})^2 / 2 - (X^2 + Y^2) / (2 * {wide}^2)"
    return Shape(text, [part(weights, stats.norm(), (u, 0), y)])


def _ring(random: Generator) -> Shape:
    """The radius is log-normal, and the angle has a von Mises law."""
    width, pull = _between(random, 0.005, 0.3), _between(random, 0.01, 5)
    u, lengths = grid(-math.pi, math.pi)
    weights = lengths * np.exp(pull * np.cos(u)) * width * math.sqrt(2 * math.pi)
    square = "(X^2 + Y^2)"
    text = f"-(log({square}) / {2 * width})^2 / 2 - log({square}) + {pull} * X / sqrt({square})"
    return Shape(text, [part(weights, stats.lognorm(width), (0, np.cos(u)), (0, np.sin(u)))])


def _funnel(random: Generator) -> Shape:
    (u, weights), rate = _normal_grid(), _between(random, 0.3, 3)
    parts = [part(weights, stats.norm(), (u, 0), (0, np.exp(rate * u)))]
    return Shape(f"log(dnorm(X) * dnorm(Y, 0, exp({rate} * X)))", parts)


def _heavy(random: Generator) -> Shape:
    """X has Student's law, and Y is its power, or spreads in proportion to it."""
    df, width = float(random.choice([1, 1.5, 2, 3, 4, 5, 7, 12])), _between(random, 0.1, 3)
    u, lengths = grid(*LINE, reach=80)
    weights, power = lengths * stats.t.pdf(u, df), int(random.integers(3))
    mean, sd = (f"X^{power}", "1") if power else ("0", "sqrt(1 + X^2)")
    y = (u**power, width) if power else (0, width * np.hypot(1, u))
    text = f"log(dt(X, {df}) * dnorm(Y, {mean}, {width} * {sd}))"
    return Shape(text, [part(weights, stats.norm(), (u, 0), y)], (df, df / max(power, 1)))


def _faint_arm(random: Generator) -> Shape:
    """A round body, and an arm with little mass that rules the standard deviations."""
    (u, weights), share = _normal_grid(), _between(random, 1e-8, 1e-3)
    length, width = _between(random, 30, 1e4), _between(random, 0.1, 3)
    body = part(weights, stats.norm(), (u, 0), (0, 1))
    arm = part(share * weights, stats.norm(), (length * u, 0), (length * u**2, width))
    arm_text = f"dnorm(X, 0, {length}) * dnorm(Y, X^2 / {length}, {width})"
    return Shape(f"log(dnorm(X) * dnorm(Y) + {share} * {arm_text})", [body, arm])


def _modes(random: Generator) -> Shape:
    """Two to four correlated normals, of very different sizes."""
    (u, weights), texts, parts = _normal_grid(), [], []
    for _ in range(random.integers(2, 5)):
        x, y = (random.choice([-1, 1]) * _between(random, 0.5, 100) for _ in range(2))
        sd, share, tilt = (
            _between(random, 0.003, 3),
            _between(random, 0.05, 1),
            round(random.normal(), 1),
        )
        texts.append(f"{share} dnorm(X, {x}, {sd}) dnorm(Y - {tilt} (X - {x}), {y}, {sd})")
        parts.append(part(share * weights, stats.norm(), (x + sd * u, 0), (y + tilt * sd * u, sd)))
    return Shape(f"log({' + '.join(texts)})", parts)


def _band(random: Generator) -> Shape:
    """Y is uniform within a band around a parabola."""
    (u, weights), width, bend = _normal_grid(), _between(random, 0.01, 2), _between(random, 0.1, 2)
    parts = [part(2 * width * weights, stats.uniform(-1, 2), (u, 0), (bend * u**2, width))]
    return Shape(f"log(dnorm(X) * (abs(Y - {bend} * X^2) < {width}))", parts)


def _improper(random: Generator) -> Shape:
    a, width = _between(random, 0.3, 3), _between(random, 0.1, 2)
    texts = (
        f"-((X * Y - {a}) / {width})^2",
        f"-((Y - {a} * X^2) / {width})^2",
        f"-((Y - sin({a} * X)) / {width})^2",
        f"-((Y - exp({a} * X)) / {width})^2",
        f"-((X^2 - Y^2 - {a}) / {width})^2",
        f"-((Y - {a} * X) / {width})^2 - log(1 + X^2) / 2",
        f"-{min(a, 1)} * log(1 + X^2 + (Y / {width})^2)",
        f"log(dnorm(X) * dnorm(Y) + 1e-6 * dnorm(Y, X^2 + {a}, {width}))",
    )
    return Shape(texts[random.integers(len(texts))], [])


_CURVED = (_parabola, _sinusoid, _exponential, _hyperbola, _ring, _funnel)


def _placed(shape: Shape, matrix: Array, shift: Array) -> Known:
    """Return the law of matrix · (X, Y) + shift."""
    text, inverse = shape.text, np.linalg.inv(matrix).round(12)
    matrix = np.linalg.inv(inverse)
    for name, row in zip("XY", inverse.tolist(), strict=True):
        terms = [
            f"{factor} * ({variable} - {centre})".replace(" - 0.0)", ")").removeprefix("1.0 * ")
            for factor, variable, centre in zip(row, "xy", shift.tolist(), strict=True)
            if factor
        ]
        text = text.replace(name, f"({' + '.join(terms)})")
    area = abs(np.linalg.det(matrix))
    parts = [each.mapped(matrix, shift) for each in shape.parts]
    parts = [Part(each.weights * area, each.offsets, each.slopes, each.v) for each in parts]
    orders = [min(np.compress(np.abs(row) > 1e-20, shape.finite_below)) for row in matrix]
    return Known(sc.formula(text, log=True), parts, (orders[0], orders[1]))


def _as_it_is(make: Callable[[Generator], Shape]) -> Callable[[Generator], Known]:
    """Half the time, the two variables change places."""
    return lambda random: _placed(make(random), random.permutation(np.eye(2)), np.zeros(2))


def _any_of(random: Generator, *makers: Callable[[Generator], Shape]) -> Shape:
    return makers[random.integers(len(makers))](random)


def _scaled(random: Generator) -> Known:
    scales = 10.0 ** random.integers(-6, 7, 2)
    return _placed(_any_of(random, *_CURVED, _heavy), np.diag(scales), np.zeros(2))


def _shifted(random: Generator) -> Known:
    shift = np.array([random.choice([-1, 1]) * _between(random, 1, 1e5) for _ in range(2)])
    return _placed(_any_of(random, *_CURVED, _heavy), np.eye(2), shift)


def _rotated(random: Generator) -> Known:
    angle = random.uniform(0, math.pi)
    cos, sin = round(math.cos(angle), 2), round(math.sin(angle), 2)
    matrix = np.linalg.inv([[cos, -sin], [sin, cos]]).astype(float)
    return _placed(_any_of(random, *_CURVED, _heavy, _improper), matrix, np.zeros(2))


def _product_posterior(random: Generator) -> Known:
    """Counts with the mean a b, under gamma priors. Given a, b has a gamma law."""
    counts = random.poisson(_between(random, 1, 20), random.integers(1, 9))
    shape, rate = _between(random, 0.5, 3), _between(random, 1e-4, 1)
    u, lengths = grid(*POSITIVE)
    posterior_shape, rates = shape + counts.sum(), rate + len(counts) * u
    logs = stats.gamma.logpdf(u, shape, scale=1 / rate) + counts.sum() * np.log(u)
    logs += special.gammaln(posterior_shape) - posterior_shape * np.log(rates)
    logs += shape * math.log(rate) - special.gammaln([shape, *counts + 1]).sum()
    parts = [part(lengths * np.exp(logs), stats.gamma(posterior_shape), (u, 0), (0, 1 / rates))]
    prior = f"dgamma(a, {shape}, {rate}) * dgamma(b, {shape}, {rate})"
    return Known(sc.posterior("dpois(y, a * b)", prior, counts, [POSITIVE] * 2), parts)


def _ratio_posterior(random: Generator) -> Known:
    """Normal data with the mean a / b, under normal priors. Given b, a is normal."""
    data = random.normal(_between(random, 0.3, 5), 1, random.integers(1, 9)).round(2)
    wide, n = _between(random, 1, 1e3), len(data)
    u, lengths = grid(*LINE, reach=20)
    u, lengths = u * 1e-3, lengths * 1e-3
    precision = n / u**2 + wide**-2.0
    logs: Any = stats.norm.logpdf(u, 1, wide) + stats.norm.logpdf(data, data.mean()).sum()
    logs += stats.norm.logpdf(data.mean(), 0, np.sqrt(1 / n + (wide / u) ** 2))
    weights = lengths * np.exp(logs) * math.sqrt(2 * math.pi / n)
    parts = [part(weights, stats.norm(), (data.sum() / u / precision, precision**-0.5), (u, 0))]
    prior = f"dnorm(a, 0, {wide}) * dnorm(b, 1, {wide})"
    return Known(sc.posterior("dnorm(y, a / b, 1)", prior, data), parts)


def _improper_posterior(random: Generator) -> Known:
    data = random.poisson(4, random.integers(2, 9)) + 1
    likelihood, prior, support = (
        ("dnorm(y, a * b, 1)", "1", LINE),
        ("dnorm(y, a + b, 1)", "1", LINE),
        ("dnorm(y, a / b, 1)", "1", LINE),
        ("dnorm(y, a + b^2, 1)", "1", LINE),
        ("dpois(y, a * b)", "1", POSITIVE),
        ("dpois(y, a * b)", "1 / (a * b)", POSITIVE),
        ("dpois(y, a + b)", "1 / (a * b)", POSITIVE),
        ("dexp(y, a / b)", "1 / b^2", POSITIVE),
    )[random.integers(8)]
    return Known(sc.posterior(likelihood, prior, data, [support] * 2))


FAMILIES: dict[str, Callable[[Generator], Known]] = {
    "parabola": _as_it_is(_parabola),
    "sinusoid": _as_it_is(_sinusoid),
    "exponential": _as_it_is(_exponential),
    "hyperbola": _as_it_is(_hyperbola),
    "ring": _as_it_is(_ring),
    "funnel": _as_it_is(_funnel),
    "band": _as_it_is(_band),
    "heavy tails": _as_it_is(_heavy),
    "faint arm": _as_it_is(_faint_arm),
    "modes": _as_it_is(_modes),
    "scaled": _scaled,
    "shifted": _shifted,
    "rotated": _rotated,
    "product posterior": _product_posterior,
    "ratio posterior": _ratio_posterior,
    "improper": _as_it_is(_improper),
    "improper posterior": _improper_posterior,
}


def member(family: str, seed: int) -> Known:
    return FAMILIES[family](np.random.default_rng([zlib.crc32(family.encode()), seed]))
