"""Put a sampler's mechanism on the stage that suits its target."""

from collections.abc import Callable
from typing import Literal

import sampling_core as sc
from sampling_ui.player.scene import Readout, Scene
from sampling_ui.scenes.mcmc import (
    cooling,
    doubling,
    hamiltonian,
    ladder,
    langevin,
    slices,
    sweeps,
    walks,
)
from sampling_ui.scenes.mcmc.faults import with_fault
from sampling_ui.scenes.mcmc.line import LineStage
from sampling_ui.scenes.mcmc.plane import PlaneStage
from sampling_ui.scenes.mcmc.sheet import Sheet
from sampling_ui.scenes.mcmc.stage import Mechanism, Stage
from sampling_ui.text.numbers import in_words

MECHANISMS: dict[str, Callable[[Stage], Mechanism]] = {
    "metropolis": walks.block_wise,
    "metropolis-hastings": walks.block_wise,
    "independence": walks.block_wise,
    "componentwise": sweeps.componentwise,
    "gibbs": sweeps.gibbs,
    "slice": slices.slice_sampling,
    "mala": langevin.mala,
    "hmc": hamiltonian.hmc,
    "nuts": doubling.nuts,
    "adaptive": walks.adaptive,
    "differential-evolution": walks.differential_evolution,
    "tempering": ladder.tempering,
    "annealing": cooling.annealing,
}
_MOMENTS: tuple[tuple[Literal["mean", "sd"], str], ...] = (
    ("mean", "Mean"),
    ("sd", "Std deviation"),
)


def chain_scene(run: sc.Run, follow: int = 0, start: tuple[float, ...] | None = None) -> Scene:
    """Spell out the steps of chain `follow`, keeping a chosen `start` in view."""
    sheet = Sheet(run, follow)
    stage = (LineStage if run.target.dimensions == 1 else PlaneStage)(sheet, start)
    mechanism = MECHANISMS[run.algorithm](stage)
    title = run.sampler.label
    scene = Scene(
        title if sheet.chains == 1 else f"{title}, chain {follow + 1}",
        sheet.steps,
        run.burn_in,
        stage.panels(mechanism),
        mechanism.phases,
        (*mechanism.readouts, *(_moments(stage) if mechanism.samples else ())),
        sheet.columns,
    )
    return with_fault(scene, run) if run.mistake else scene


def _moments(stage: Stage) -> list[Readout]:
    target, states = stage.sheet.run.target, stage.sheet.states
    on_line = len(states) == 1
    decimals = [each if on_line or each < 3 else each - 1 for each in stage.decimals]

    def exact(moment: str) -> str:
        values = [getattr(each, moment) for each in target.marginals or ()] or [None]
        texts = list(map(in_words, values, decimals))
        return texts[0] if len(set(texts)) == 1 and texts[0].isalpha() else ", ".join(texts)

    second = () if on_line else states[1]
    readouts = [
        Readout(name, label, states[0], name, decimals[0], exact(name), second, decimals[-1])
        for name, label in _MOMENTS
    ]
    if isinstance(target, sc.JointTarget):
        truth = in_words(joint.correlation if (joint := target.exact_or_none) else None, 3)
        readouts.append(
            Readout("correlation", "Correlation", states[0], "correlation", 3, truth, second)
        )
    return readouts
