"""The scene for a result that was made in Python, without the app's settings."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

import numpy as np

import sampling_core as sc
from sampling_core.interface.basics import Array, Parameter, quote
from sampling_core.interface.direct import Importance, Rejection, least_log_envelope, quantity
from sampling_core.interface.posteriors import Posterior
from sampling_core.interface.proposals import FIXED
from sampling_core.interface.targets import LineTarget, Target
from sampling_ui.controls.independent import DrawSettings
from sampling_ui.links.query import spell
from sampling_ui.player.scene import Scene
from sampling_ui.scenes.chain import chain_scene
from sampling_ui.scenes.frame import frame_for
from sampling_ui.scenes.importance import importance_scene
from sampling_ui.scenes.mistakes import explanation
from sampling_ui.scenes.posterior import with_factors
from sampling_ui.scenes.rejection import rejection_scene

_COMPARISON_SEED = 1  # for the plain Monte Carlo that importance sampling is shown beside


class Playable(NamedTuple):
    title: str
    scene: Scene
    warnings: Sequence[str]
    settings: str


def playable(result: object, follow: int, f: str, pair: object = None) -> Playable:
    if isinstance(result, sc.Run):
        return _chain(result, follow, pair)
    if pair is not None and isinstance(result, Rejection | Importance):
        raise _no_pair_in(result.target)
    if isinstance(result, Rejection):
        return _rejection(result)
    if isinstance(result, Importance):
        return _importance(result, f)
    raise sc.SamplingError(
        "animate plays what sample, rejection_sample or importance_sample returns, and was given "
        f'a value of type {type(result).__name__}. Try animate(sampling_core.sample("cauchy")).'
    )


def _chain(run: sc.Run, follow: int, pair: object) -> Playable:
    chains, steps, _ = run.record.states.shape
    axes = _axes_of(pair, run.target)
    on_stage = Parameter("follow", "The chain on stage", 1, chains, "", whole=True)
    chain = int(on_stage.check(follow)) - 1
    start = tuple(run.record.current[chain, 0].tolist())
    scene = _with_prior(chain_scene(run, chain, start, axes), run.target, start)
    settings = {
        "algorithm": run.algorithm,
        "proposal": run.proposal_name,
        **run.tuning,
        "steps": steps,
        "burn_in": run.burn_in,
        "chains": chains // run.sampler.walkers(run.tuning),
        "seed": run.seed,
        "mistake": run.mistake,
    }
    warnings = ([explanation(run)] if run.mistake else []) + list(run.warnings)
    return Playable(run.sampler.label, scene, warnings, _in_words(settings))


def _axes_of(pair: object, target: Target) -> tuple[int, int]:
    if pair is None:
        return 0, 1
    if target.dimensions == 1:
        raise _no_pair_in(target)
    example = f'as in pair=("{target.variables[0]}", "{target.variables[-1]}")'
    names = list(pair) if isinstance(pair, tuple | list) else []
    if len(names) != 2 or not all(isinstance(name, str) for name in names):
        raise sc.SamplingError(f"pair must be the names of two variables, {example}.")
    across, up = (_axis_of(name, target) for name in names)
    if across == up:
        raise sc.SamplingError(
            f"pair names {target.variables[up]} twice. Give two different variables, {example}."
        )
    return across, up


def _axis_of(name: str, target: Target) -> int:
    if isinstance(axes := target.space.axes_of(name), int):
        return axes
    raise sc.SamplingError(
        f"{quote(name)} is a vector. In pair, name one of its entries, such as "
        f'"{target.variables[axes[0]]}".'
    )


def _no_pair_in(target: Target) -> sc.SamplingError:
    return sc.SamplingError(
        f"This target has only the variable {target.variables[0]}, so there is no pair to choose. "
        "Leave out pair."
    )


@dataclass(frozen=True)
class _Factored:
    """As much of a `Posterior` as its target remembers, which is enough to draw it."""

    target: Target
    prior: Target

    def log_likelihood(self, points: Array) -> Array:
        with np.errstate(invalid="ignore"):
            ratio = self.target.log_density_of_rows(points) - self.prior.log_density_of_rows(points)
        return np.fmax(ratio, -np.inf)


def _with_prior(scene: Scene, target: Target, start: tuple[float, ...]) -> Scene:
    if not (isinstance(target, LineTarget) and target.prior):
        return scene
    # Where the prior is zero, the posterior tells nothing of the likelihood.
    x, (lower, upper) = frame_for(target, start[0]).x, target.support
    inside = x[(lower < x) & (x < upper), None]
    if not np.isfinite(target.prior.log_density_of_rows(inside)).all():
        return scene
    return with_factors(scene, cast("Posterior", _Factored(target, target.prior)), start)


def _rejection(result: Rejection) -> Playable:
    is_least = result.log_envelope == least_log_envelope(result.target, result.proposal)
    settings = _draw_settings(result, envelope=None if is_least else result.envelope)
    scene = rejection_scene(result, settings)
    return Playable("Rejection sampling", scene, result.warnings, _proposal_in_words(settings))


def _importance(result: Importance, f: str) -> Playable:
    # The result keeps the values of f but not its formula, which the exact answer needs.
    try:
        is_same = np.array_equal(quantity(f).at(result.draws, result.shares), result.values)
    except sc.SamplingError as error:
        raise sc.SamplingError(f"f is not the function that was estimated. {error}") from None
    if not is_same:
        raise sc.SamplingError(
            f"This result is not an estimate of f = {quote(f)}. Give animate the same f as "
            'importance_sample, as in animate(result, f="x^2").'
        )
    settings = _draw_settings(result, f)
    words = f"f = {f}, {_proposal_in_words(settings)}"
    return Playable(
        "Importance sampling", importance_scene(result, settings), result.warnings, words
    )


def _draw_settings(
    result: Rejection | Importance, f: str = "x", envelope: float | None = None
) -> DrawSettings:
    q, target = result.proposal, result.target
    values = {"loc": q.loc, "scale": q.scale}
    name = next(name for name, kind in FIXED.items() if kind.build(target.support, values) == q)
    n = len(result.batch.x)
    return DrawSettings(target, n, _COMPARISON_SEED, f, name, q.loc, q.scale, envelope)


def _proposal_in_words(settings: DrawSettings) -> str:
    return _in_words({name: getattr(settings, name) for name in ("proposal", "loc", "scale", "n")})


def _in_words(settings: Mapping[str, float | str | None]) -> str:
    return ", ".join(f"{name} = {spell(value)}" for name, value in settings.items() if spell(value))
