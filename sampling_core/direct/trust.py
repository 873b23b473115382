"""Which estimates of an importance sampler can be trusted, and why the others cannot.

The plain estimate is a mean of w·f, so it needs q only where f·p is not 0. The self-normalised one
divides by the estimate of Z, a mean of w, which needs q wherever p is not 0. Each of the two means
is judged by itself: by quadrature, which sees what the draws miss, and by the draws.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sampling_core.direct.quantity import Quantity, expectation
from sampling_core.exact.line.integrals import log_integral
from sampling_core.foundations.arrays import Array, ArrayFunction
from sampling_core.foundations.caching import cached
from sampling_core.notation import compiler, log_space
from sampling_core.notation.analysis import landmarks
from sampling_core.notation.tree import Apply
from sampling_core.proposals.fixed import FixedProposal
from sampling_core.running import cautions
from sampling_core.targets.extent import quartiles
from sampling_core.targets.gaps import NEGLIGIBLE_MASS
from sampling_core.targets.target import LineTarget

_FEW_WEIGHTS = 50  # effective draws, below which Z is off by about 15% or more
_FEW_TERMS = 10  # of w·f; below that, the standard error cannot be estimated
_UNEVEN = 0.25  # a short run with an ESS / n above this is only short

_WILD_WEIGHTS = (
    "The weights have infinite variance: somewhere the proposal is far too thin. Rare huge weights "
    "rule the estimates, and the ESS flatters them. Use a proposal with heavier tails."
)
_WILD_WEIGHTS_ONLY = (
    "The weights have infinite variance, so the self-normalised estimate and the estimate of Z "
    "cannot be trusted. The plain estimate can, because the variance of w·f is finite."
)
_WILD_TERMS = (
    "w·f has infinite variance: somewhere the proposal is far too thin for f·p. The estimate "
    "converges slowly and in jumps, and its standard error is too small. Use a proposal with more "
    "mass where f·p is large, such as one with heavier tails."
)
_NO_TERMS = (
    "No draw landed where f differs from zero, so the estimate is 0 and so is its standard error, "
    "whatever the answer. Move the proposal to where f·p is large."
)


class Trust(NamedTuple):
    warnings: tuple[str, ...]
    exact_ess_share: float | None
    advice: str = ""
    """Which estimate to read, if q is aimed at f·p rather than at the target."""
    sees_z: bool = True
    """False if q covers f·p but leaves out a part of the target."""


class _Limits(NamedTuple):
    """What quadrature knows of the mean of w·|f|. None is unknown."""

    missed: float | None = None
    """The share of ∫ |f|·p that lies beyond the proposal's ends."""
    share: float | None = None
    """The limit of the effective count over n: 0 if the variance is infinite."""
    is_zero: bool = False


def effective_count(terms: Array) -> float:
    """Return (Σ t)² / Σ t² for terms that are not negative: how many equal ones they are worth."""
    if not (largest := terms.max()):
        return 0.0
    scaled = terms / largest
    return float(scaled.sum() ** 2 / (scaled @ scaled))


def log_mass_reached(target: LineTarget, q: FixedProposal) -> float:
    """Return log ∫ p between the proposal's ends; NaN if quadrature is not trusted."""
    log_mass = _log_moment(target, None, q.support, None)
    return math.nan if log_mass is None else log_mass


def judge(
    target: LineTarget, f: Quantity, q: FixedProposal, weights: Array, values: Array
) -> Trust:
    """Judge draws of `q`, given their weights up to a constant and f at each."""
    n, of_w, of_wf = len(weights), _limits(target, None, q), _limits(target, f, q)
    ess, terms = _lesser_count(weights, of_w), _lesser_count(weights * np.abs(values), of_wf)
    uneven, wild = ess < min(_FEW_WEIGHTS, _UNEVEN * n), of_w.share == 0
    aimed = bool(cautions.missed_mass(target, q)) and of_wf.missed == 0

    # A fault of the weights is one of w·f too, and is reported once.
    faults = [*_about_coverage(target, q, of_wf)]
    mean = expectation(target, f)
    if mean is not None and not math.isfinite(mean):
        faults.append("f has no finite mean, so there is nothing for the estimate to reach.")
    elif of_wf.share == 0 and (aimed or not wild):
        faults.append(_WILD_TERMS)
    if terms == 0 and not of_wf.is_zero:
        faults.append(_NO_TERMS)
    elif 0 < terms < min(_FEW_TERMS, _UNEVEN * n) and of_wf.share != 0 and (aimed or not uneven):
        faults.append(
            f"The estimate of E f rests on {_draws(terms, n)}, so neither it nor its standard "
            "error can be trusted. Move the proposal to where f·p is large, or take more draws."
        )

    if aimed:
        advice = (
            "The proposal covers all of f·p, which is all that the plain estimate needs. The "
            "self-normalised estimate and the estimate of Z do not apply, because they need the "
            f"whole target, and the proposal only covers {_ends(q)}."
        )
        return Trust((*faults, advice), of_w.share, advice, sees_z=False)
    if not faults and of_wf.share and terms >= min(_FEW_WEIGHTS, _UNEVEN * n):
        if wild:
            return Trust((_WILD_WEIGHTS_ONLY,), of_w.share)
        advice = (
            "The proposal suits f·p rather than the target, so read the plain estimate. The "
            f"self-normalised estimate and the estimate of Z rest on {_draws(ess, n)}."
        )
        return Trust((), of_w.share, advice if uneven else "")
    if wild:
        faults.append(_WILD_WEIGHTS)
    if uneven:
        faults.append(_about_uneven_weights(weights, ess))
    return Trust(tuple(faults), of_w.share)


def _about_coverage(target: LineTarget, q: FixedProposal, of_wf: _Limits) -> Iterator[str]:
    if of_wf.missed != 0:
        yield from cautions.about_coverage(target, q)
    if of_wf.missed and not cautions.missed_mass(target, q):
        yield (
            f"The proposal only covers {_ends(q)}. That is nearly all of the target, but "
            f"{100 * of_wf.missed:.3g}% of |f|·p lies beyond. Widen it, or use one without ends."
        )


def _about_uneven_weights(weights: Array, ess: float) -> str:
    seen = effective_count(weights)
    flattered = ", which is too kind because the largest weights were not drawn" * (seen > 2 * ess)
    return (
        f"The weights are so uneven that the estimates rest on {_draws(ess, len(weights))}. The "
        f"largest weight is {weights.max() / weights.sum():.0%} of the total, and the ESS is "
        f"{seen:.3g}{flattered}. Make the proposal more like the target, or take more draws."
    )


def _lesser_count(terms: Array, limits: _Limits) -> float:
    """The draws flatter a proposal whose largest weights they have not met; quadrature does not."""
    seen = effective_count(terms)
    return min(seen, limits.share * len(terms)) if limits.share else seen


def _draws(count: float, n: int) -> str:
    return f"about {max(count, 1):.0f} of the {n:,} draws"


def _ends(q: FixedProposal) -> str:
    low, high = q.support
    return f"{low:g} to {high:g}".replace("inf", "∞").replace("-", "−")


def _limits(target: LineTarget, f: Quantity | None, q: FixedProposal) -> _Limits:
    if target.exact_or_none is None:
        return _Limits(share=0.0 if target.pilot and _seems_to_diverge(target, f, q) else None)
    low, high = q.support
    ranges = (low, high), (-math.inf, low), (high, math.inf)
    parts = [_log_moment(target, f, ends, None) for ends in ranges]
    second = _log_moment(target, f, (low, high), q)
    known = [each for each in parts if each is not None and each < math.inf]
    if len(known) < len(parts):
        return _Limits(share=0.0 if second == math.inf else None)
    inside, total = known[0], float(np.logaddexp.reduce(known))
    if total == -math.inf:
        return _Limits(is_zero=True)
    missed = -math.expm1(inside - total)
    share = None
    if second == math.inf:
        share = 0.0
    elif second is not None and second > -math.inf:
        # Kept above zero, which stands for an infinite variance.
        share = max(math.exp(min(0, 2 * inside - second)), 1e-300)
    return _Limits(missed if missed > NEGLIGIBLE_MASS else 0.0, share)


def _seems_to_diverge(target: LineTarget, f: Quantity | None, q: FixedProposal) -> bool:
    """Judge ∫ (f·p)² / q without quadrature, from two points toward each end of the support.

    It is infinite if the integrand times the distance does not fall toward that end.
    """
    first, median, third = quartiles(target)
    for end, outward in zip(target.support, (-1, 1), strict=True):
        is_wall = math.isfinite(end)
        distances = (third - first) * np.array([1e-6, 1e-9] if is_wall else [1e3, 1e6])
        x = end - outward * distances if is_wall else median + outward * distances
        with np.errstate(all="ignore"):
            log_terms = target.log_p.over(x) + (_log_size(f)(x) if f else 0)
            near, far = 2 * log_terms - q.log_pdf(x) + np.log(distances)
        if math.isfinite(near) and math.isfinite(far) and far > near - 0.01:
            return True
    return False


def _log_size(f: Quantity) -> ArrayFunction:
    return compiler.on_arrays(log_space.logarithm(Apply("abs", (f.tree,))), [f.variable])


@cached
def _log_moment(
    target: LineTarget, f: Quantity | None, ends: tuple[float, float], q: FixedProposal | None
) -> float | None:
    """Return log ∫ |f|·p between the ends or, given `q`, log ∫ (f·p)² / q. No `f` means 1."""
    hints = [*(landmarks(f.tree, f.variable) if f else ()), *target.exact.anchors]
    log_f = f and _log_size(f)

    def log_integrand(x: Array) -> Array:
        with np.errstate(all="ignore"):
            values = target.log_p.over(x) + (log_f(x) if log_f else 0)
            values = 2 * values - q.log_pdf(x) if q else values
        return np.where(values < math.inf, values, np.nan)

    shared = max(ends[0], target.support[0]), min(ends[1], target.support[1])
    return log_integral(log_integrand, shared, [*hints, q.loc] if q else hints)
