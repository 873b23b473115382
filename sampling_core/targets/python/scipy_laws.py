"""Recognise a SciPy distribution, and make a density of it or say why it cannot be a target.

Importing scipy.stats takes most of a second, so this module is imported only when it is needed.
"""

import math
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
from scipy import stats

from sampling_core.exact.normal import Normal
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.errors import SamplingError
from sampling_core.targets.python.arguments import space_of
from sampling_core.targets.python.law import JointLaw, Law, LineLaw, check_resolved
from sampling_core.targets.python.law_answers import Reference
from sampling_core.targets.space import Space

_NO_VOLUME = {
    "dirichlet": "on a simplex, since its coordinates sum to 1",
    "vonmises_fisher": "on a sphere",
    "uniform_direction": "on a sphere",
    **dict.fromkeys(
        ("wishart", "invwishart", "matrix_normal", "matrix_t", "random_correlation"), "on matrices"
    ),
    **dict.fromkeys(("ortho_group", "special_ortho_group", "unitary_group"), "on matrices"),
}
# SciPy integrates or sums a series for each value of these, which is too slow for quadrature.
_TOO_SLOW_TO_INTEGRATE = {"kstwo", "ksone", "levy_stable", "studentized_range"}
_LEAST_EIGENVALUE = 1e-10  # of a correlation matrix
_DRAWS = 256


def density_of_law(law: Any) -> Law:
    """Return the density of a frozen continuous distribution, or of a newer random variable."""
    return replace(_recognised(law), remake=partial(density_of_law, law))


def _recognised(law: Any) -> Law:
    name = _name_of(law)
    if hasattr(law, "logpmf") and _is_discrete(law):
        raise SamplingError(
            f"{name} is a discrete distribution, and these samplers need a continuous density. "
            "Choose a continuous one."
        )
    if name in _NO_VOLUME:
        raise SamplingError(
            f"{name} lives {_NO_VOLUME[name]}, and a target needs a density on free real "
            "coordinates. Write its log density in such coordinates, and give that to sc.density."
        )
    if isinstance(law, stats.rv_histogram):  # it has no parameters, so nobody freezes it
        return _frozen(law, name, (), {}, _Identity(law))
    if isinstance(law, type | stats.rv_continuous) or type(law).__name__.endswith("_gen"):
        raise SamplingError(
            f"{name} is a family of distributions, not one of them. Call it with its parameters, "
            "as in scipy.stats.gamma(3), scipy.stats.norm() or scipy.stats.Normal(mu=0, sigma=2)."
        )
    if isinstance(getattr(law, "dist", None), stats.rv_continuous):
        # Two of SciPy's own with equal parameters are the same law. levy_stable has more settings.
        is_standard = type(law.dist) is type(getattr(stats, name, None)) and name != "levy_stable"
        family = (name, law.dist.a, law.dist.b) if is_standard else _Identity(law)
        return _frozen(law.dist, name, law.args, dict(law.kwds), family)
    if hasattr(law, "icdf") and hasattr(law, "standard_deviation"):
        return _random_variable(law, name)
    if name in _JOINT and type(law).__module__.startswith("scipy."):
        return _JOINT[name](law)
    raise SamplingError(
        f"This {name} is not a SciPy distribution that can be a target as it is. If it has a log "
        "density, wrap that: sc.density(law.logpdf, dimensions=…, support=…)."
    )


class _Identity:
    """Compares an object by identity, and keeps it alive so that no other takes its place."""

    def __init__(self, held: object) -> None:
        self.held = held

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Identity) and other.held is self.held

    def __hash__(self) -> int:
        return id(self.held)


def _name_of(law: Any) -> str:
    family = getattr(law, "dist", law)
    if isinstance(family, stats.rv_continuous | stats.rv_discrete):
        name = getattr(family, "name", "Distribution")
        return type(family).__name__ if name == "Distribution" else str(name)
    kind = law if isinstance(law, type) else type(law)
    return kind.__name__.removesuffix("_frozen").removesuffix("_gen")


def _is_discrete(law: Any) -> bool:
    """The newer random variables have both logpmf and logpdf, whichever kind they are."""
    kinds = {each.__name__ for each in (law if isinstance(law, type) else type(law)).__mro__}
    if isinstance(getattr(law, "dist", law), stats.rv_continuous):
        return False
    return not kinds & {"ContinuousDistribution", "Mixture"}


def _frozen(
    dist: Any, name: str, args: tuple[Any, ...], kwds: dict[str, Any], family: Hashable
) -> Law:
    given = [*args, *kwds.values()]
    if any(np.size(each) != 1 for each in given):
        raise _several(name)
    values = [np.ravel(each)[0] for each in given]
    if not all(isinstance(each, Real) for each in values):
        raise SamplingError(f"The parameters of {name} must be real numbers.")
    shapes = (dist.shapes or "").replace(",", " ").split()
    named = dict(zip([*[*shapes, "loc", "scale"][: len(args)], *kwds], values, strict=True))
    label = f"{name}({', '.join(f'{key}={value:g}' for key, value in named.items())})"

    def bound(method: Callable[..., Any]) -> Callable[..., Any]:
        return lambda *x: method(*x, **named)

    loc, scale = float(named.get("loc", 0)), float(named.get("scale", 1))
    with np.errstate(all="ignore"):
        support = _checked_support(dist.support(**named), label)
    if name == "vonmises":  # SciPy repeats it along the whole line
        support = loc - math.pi * scale, loc + math.pi * scale
    reference = Reference(bound(dist.cdf), bound(dist.ppf), bound(dist.mean), bound(dist.std), dist)
    key = family, tuple(sorted(named.items()))
    is_slow = name in _TOO_SLOW_TO_INTEGRATE
    return LineLaw(key, _line(support), label, bound(dist.logpdf), reference, (loc,), is_slow)


def _random_variable(law: Any, name: str) -> Law:
    if np.size(law.support()[0]) != 1:
        raise _several(name)
    label = " ".join(str(law).split())
    support = _checked_support(law.support(), name)
    reference = Reference(law.cdf, law.icdf, law.mean, law.standard_deviation, law)
    is_standard = type(law) is getattr(stats, name, None) or name == "StandardNormal"
    # A mixture's text rounds its weights, so it cannot tell two of them apart.
    key = repr(law) if is_standard and name != "Mixture" else _Identity(law)
    centres = tuple(float(each.median()) for each in getattr(law, "components", ()))
    return LineLaw(key, _line(support), label, law.logpdf, reference, centres)


def _several(name: str) -> SamplingError:
    return SamplingError(
        f"This {name} has an array for a parameter, so it is several distributions. Give each "
        "parameter one number. For their product, use sc.density(lambda x: law.logpdf(x).sum(), "
        "dimensions=…)."
    )


def _checked_support(ends: Any, label: str) -> tuple[float, float]:
    lower, upper = np.ravel(ends).astype(float).tolist()
    if not lower < upper:
        raise SamplingError(
            f"The parameters of {label} are not valid, so SciPy gives it no density. Check their "
            "ranges in SciPy's documentation; a scale, for one, must be positive and finite."
        )
    return lower, upper


def _line(support: tuple[float, float]) -> Space:
    return Space(("x",), (support,))


def _multivariate_normal(law: Any) -> Law:
    mean, covariance = np.array(law.mean, float), np.array(law.cov, float)
    space = space_of(len(mean), None, None)
    precision = _inverse(mean, covariance, law.cov_object.rank, "covariance")
    sd = np.sqrt(np.diag(covariance))
    if len(mean) == 1:
        return density_of_law(stats.norm(mean[0], sd[0]))
    log_peak = float(law.logpdf(mean))
    return JointLaw(
        ("multivariate_normal", mean.tobytes(), covariance.tobytes()),
        space,
        "multivariate_normal",
        lambda rows: log_peak - _squared_distances(rows - mean, precision) / 2,
        np.array([mean - sd, mean, mean + sd]),
        lambda x: precision @ (mean - x),
        Normal(mean, precision, log_peak),
    )


def _multivariate_t(law: Any) -> Law:
    centre, shape, df = np.array(law.loc, float), np.array(law.shape, float), float(law.df)
    space = space_of(len(centre), None, None)
    precision = _inverse(centre, shape, law.shape_info.rank, "shape")
    scale = np.sqrt(np.diag(shape))
    if len(centre) == 1:
        return density_of_law(stats.t(df, centre[0], scale[0]))

    log_peak = float(law.logpdf(centre))

    def logpdf(rows: Array) -> Array:
        squares = _squared_distances(rows - centre, precision)
        return log_peak - (df + len(centre)) / 2 * np.log1p(squares / df)

    def gradient(x: Array) -> Array:
        pull = precision @ (centre - x)
        slopes: Array = pull * (df + len(x)) / (df + pull @ (centre - x))
        return slopes

    return JointLaw(
        ("multivariate_t", centre.tobytes(), shape.tobytes(), df),
        space,
        f"multivariate_t(df={df:g})",
        logpdf,
        np.array([centre - scale, centre, centre + scale]),
        gradient,
    )


def _squared_distances(offsets: Array, precision: Array) -> Array:
    squares: Array = ((offsets @ precision) * offsets).sum(axis=1)
    return squares


def _inverse(centre: Array, matrix: Array, rank: int, word: str) -> Array:
    """Invert a covariance or a shape matrix, refusing one that cannot be sampled."""
    if not (np.isfinite(centre).all() and np.isfinite(matrix).all()):
        raise SamplingError(f"The location and the {word} matrix must be finite numbers.")
    scale = np.sqrt(np.diag(matrix))
    scales = np.outer(scale, scale)
    if rank < len(matrix) or np.linalg.eigvalsh(matrix / scales)[0] < _LEAST_EIGENVALUE:
        raise SamplingError(
            f"The {word} matrix is singular, or very nearly so. The distribution then has no "
            f"density in {len(matrix)} dimensions. Drop the coordinates that the others determine."
        )
    if not np.allclose(matrix / scales, matrix.T / scales):
        raise SamplingError(f"The {word} matrix must be symmetric.")
    for middle, width in zip(centre.tolist(), scale.tolist(), strict=True):
        check_resolved("The distribution", middle, width)
    inverse: Array = np.linalg.inv(matrix / scales) / scales
    return inverse


def _kernel_estimate(law: Any) -> Law:
    draws = law.resample(_DRAWS, seed=0).T
    key = _Identity(law), law.covariance.tobytes()  # set_bandwidth changes it in place
    space = space_of(law.d, None, None)
    return JointLaw(key, space, "gaussian_kde", lambda rows: law.logpdf(rows.T), _quartiles(draws))


def _normal_inverse_gamma(law: Any) -> Law:
    label = "normal_inverse_gamma"
    if np.size(value := law.logpdf(0.0, 1.0)) != 1:
        raise _several(label)
    _checked_support((value, math.inf), label)
    draws = np.transpose(law.rvs(_DRAWS, random_state=0))
    space = Space(("x", "s2"), ((-math.inf, math.inf), (0.0, math.inf)))
    return JointLaw(
        _Identity(law), space, label, lambda rows: law.logpdf(*rows.T), _quartiles(draws)
    )


def _quartiles(draws: Array) -> Array:
    return np.quantile(draws, [0.25, 0.5, 0.75], axis=0)


_JOINT = {
    "multivariate_normal": _multivariate_normal,
    "multivariate_t": _multivariate_t,
    "gaussian_kde": _kernel_estimate,
    "normal_inverse_gamma": _normal_inverse_gamma,
}
