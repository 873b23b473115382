"""Put a sampler's mechanism on the view that suits its target."""

from importlib import import_module
from typing import Literal

import numpy as np

import sampling_core as sc
from sampling_ui.player.scene import Readout, Scene
from sampling_ui.scenes.mistakes import with_mistake
from sampling_ui.scenes.views.line import LineView
from sampling_ui.scenes.views.plane import PlaneView
from sampling_ui.scenes.views.table import ChainTable
from sampling_ui.scenes.views.view import Mechanism, View
from sampling_ui.text.numbers import in_words

_MOMENTS: tuple[tuple[Literal["mean", "sd"], str], ...] = (
    ("mean", "Mean"),
    ("sd", "Std deviation"),
)


def chain_scene(
    run: sc.Run,
    follow: int = 0,
    start: tuple[float, ...] | None = None,
    pair: tuple[int, int] = (0, 1),
) -> Scene:
    """Spell out the steps of one chain.

    Args:
        run: A run in any number of dimensions.
        follow: The chain on stage, counted from 0.
        start: A start to keep in view, with an entry for every coordinate.
        pair: The axes that run across and up the stage. A run in one dimension ignores it.
    """
    return scene_on(view_of(run, follow, start, pair))


def view_of(
    run: sc.Run, follow: int, start: tuple[float, ...] | None, pair: tuple[int, int]
) -> View:
    if run.target.dimensions == 1:
        return LineView(ChainTable(run, follow, (0,)), start)
    return PlaneView(ChainTable(run, follow, pair), start)


def scene_on(view: View) -> Scene:
    table, run = view.table, view.run
    mechanism, title = _mechanism(view), run.sampler.label
    scene = Scene(
        title if table.chains == 1 else f"{title}, {run.sampler.chain_noun} {table.follow + 1}",
        table.steps,
        run.burn_in,
        view.panels(mechanism),
        mechanism.phases,
        (*mechanism.readouts, *(_moments(view) if run.sampler.samples else ())),
        table.columns,
    )
    return with_mistake(scene, view) if run.mistake else scene


def _mechanism(view: View) -> Mechanism:
    """Ask the sampler's scene, which is in the file of the same name as the sampler's own."""
    file = view.run.sampler.sources[0].__name__.rpartition(".")[2]
    mechanism: Mechanism = import_module(f"{__package__}.samplers.{file}").mechanism(view)
    return mechanism


def _moments(view: View) -> list[Readout]:
    """Return the running moments of the variables on stage, and the correlation of a pair."""
    target, shown, (first, *others) = view.run.target, view.table.shown, view.table.states
    marginals = [target.marginals[axis] for axis in shown] if target.marginals else []
    second = others[0] if others else ()
    # Two numbers share a cell, so each has a digit less.
    decimals = [each - 1 if second and each >= 3 else each for each in view.decimals]

    def exact(moment: str) -> str:
        values = [getattr(each, moment) for each in marginals] or [None]
        texts = list(map(in_words, values, decimals))
        return texts[0] if len(set(texts)) == 1 and texts[0].isalpha() else ", ".join(texts)

    readouts = [
        Readout(name, label, first, name, decimals[0], exact(name), second, decimals[-1])
        for name, label in _MOMENTS
    ]
    if isinstance(target, sc.JointTarget):
        truth = in_words(exact_correlation(target, shown), 3)
        readouts.append(
            Readout("correlation", "Correlation", first, "correlation", 3, truth, second)
        )
    return readouts


def exact_correlation(target: sc.JointTarget, pair: tuple[int, ...]) -> float | None:
    if not (joint := target.exact_or_none):
        return None
    if set(pair) == {0, 1}:
        return joint.correlation
    if not target.normal:
        return None
    (first, shared), (_, second) = target.normal.covariance[np.ix_(pair, pair)]
    return float(shared / np.sqrt(first * second))
