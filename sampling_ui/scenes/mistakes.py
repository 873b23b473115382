"""A deliberate mistake on screen: its faulty line, and the wrong curve that it leads to."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

import sampling_core as sc
from sampling_core.diagnostics.summary import has_usable_mean
from sampling_core.theory.mistaken import mistaken_law
from sampling_ui.player.marks import Curve, Histogram, Outline
from sampling_ui.player.scene import Gauge, Key, Line, Panel, Phase, Scene
from sampling_ui.scenes.parts import REJECTED
from sampling_ui.scenes.views.contours import contours
from sampling_ui.text.numbers import decimals_for, in_words

Rows = tuple[Line | Gauge, ...]
_KEY = Key("wrong", "rejected", "dashes")


def _fault(text: str) -> Line:
    return Line(text, faulty=True)


# The phase that is at fault, its heading if that changes, and what becomes of its rows.
_FAULTS: dict[str, tuple[int, str, Callable[[Rows], Rows]]] = {
    "drop-rejected": (
        3,
        "",
        lambda rows: (
            rows[0],
            Line("", ("nothing is recorded",), when=REJECTED),
            _fault("drop the step if rejected"),
        ),
    ),
    "redraw-in-bounds": (0, "", lambda rows: (*rows, _fault("draw again if out of bounds"))),
    "no-hastings": (1, "", lambda rows: (rows[0], _fault("h = 1, whatever q is"), rows[2])),
    "no-accept-test": (3, "without u", lambda _: (_fault("accept, whatever α is"),)),
    "stale-gibbs": (2, "", lambda rows: (*rows, _fault("the old value, not the new one"))),
}
_WHY = {
    "drop-rejected": "The repeats were the weight of the places that are hard to leave. Without "
    "them the draws follow p times the chance of accepting a move",
    "redraw-in-bounds": "Near an edge the redrawn proposal leans inward, and nothing corrects for "
    "it. The chain follows p times the chance that a proposal lands inside",
    "no-hastings": "The proposal's bias is no longer divided out, so the chain follows p weighted "
    "toward where the proposal likes to go",
    "no-accept-test": "A Langevin step of finite size overshoots, and only the accept test undoes "
    "that. The chain follows a law that depends on the step size",
    "stale-gibbs": "Each coordinate answers to the other's old value, so the two no longer meet. "
    "Both marginals are right, but the cloud follows their product, with correlation 0",
}


def explanation(run: sc.Run) -> str:
    """Say why the run's mistake matters, and where it leads."""
    text = f"Wrong on purpose. {_WHY[str(run.mistake)]}"
    if run.target.dimensions > 1 or not run.target.marginals:
        return f"{text}."
    if not (law := mistaken_law(run)):
        return f"{text}. No curve can be drawn for it here: the chain drifts off, or leaps about."
    if not has_usable_mean(law):
        return f"{text}: the dashed curve."
    mean, sd = (in_words(each, decimals_for(run.target)) for each in (law.mean, law.sd))
    return f"{text}: the dashed curve, with mean {mean} and standard deviation {sd}."


def with_fault(scene: Scene, run: sc.Run) -> Scene:
    faulty, heading, spoil = _FAULTS[str(run.mistake)]

    def marked(phase: Phase) -> Phase:
        return replace(phase, heading=heading or phase.heading, rows=spoil(phase.rows))

    counted = "accepted" if run.mistake == "drop-rejected" else None
    scene = replace(
        scene,
        title="Wrong on purpose",
        phases=tuple(
            marked(each) if at == faulty else each for at, each in enumerate(scene.phases)
        ),
        readouts=tuple(
            replace(each, exact="") if each.name == "acceptance" else replace(each, when=counted)
            for each in scene.readouts
        ),
    )
    return (
        _on_a_line(scene, run, counted) if run.target.dimensions == 1 else _on_the_plane(scene, run)
    )


def _on_a_line(scene: Scene, run: sc.Run, counted: str | None) -> Scene:
    stage, histogram, *others = scene.panels
    marks = [
        replace(m, weights=counted) if isinstance(m, Histogram) else m for m in histogram.marks
    ]
    columns, legend = dict(scene.columns), histogram.legend
    if law := mistaken_law(run):
        x = np.asarray(columns["p_x"])
        columns["mistaken"] = np.minimum(law.pdf(x), 1e30).astype(np.float32)
        marks.append(Curve("p_x", "mistaken", dashed=True, color="rejected"))
        legend = (*legend, _KEY)
    histogram = replace(histogram, marks=tuple(marks), legend=legend)
    return replace(scene, panels=(stage, histogram, *others), columns=columns)


def _on_the_plane(scene: Scene, run: sc.Run) -> Scene:
    """Outline the product of the marginals, where it encloses 95% and 60% of its mass."""
    if not (marginals := run.target.marginals):
        return scene
    stage: Panel = scene.panels[0]
    x, y = (np.linspace(axis.low, axis.high, 120) for axis in (stage.x, stage.y))
    product = np.outer(marginals[0].pdf(x), marginals[1].pdf(y))
    falling = np.sort(product, axis=None)[::-1]
    levels = falling[np.searchsorted(np.cumsum(falling), np.array([0.95, 0.6]) * falling.sum())]
    loops = contours(x, y, product, levels.tolist())[0]
    outline = Outline("mistaken_x", "mistaken_y", dashed=True, color="rejected")
    stage = replace(stage, marks=(*stage.marks, outline), legend=(*stage.legend, _KEY))
    columns = {**scene.columns, "mistaken_x": loops[:, 0], "mistaken_y": loops[:, 1]}
    return replace(scene, panels=(stage, *scene.panels[1:]), columns=columns)
