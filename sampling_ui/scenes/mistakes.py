"""A deliberate mistake on screen: its faulty line, and the wrong curve that it leads to."""

from collections.abc import Callable
from dataclasses import replace

import sampling_core as sc
from sampling_core.interface.analysis import has_usable_mean, mistaken_law
from sampling_ui.player.marks import Histogram, Mark
from sampling_ui.player.scene import Gauge, Key, Line, Panel, Phase, Scene
from sampling_ui.scenes.parts import REJECTED
from sampling_ui.scenes.views.view import View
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
_WHY_STALE_IN_SPACE = (
    "Each variable is drawn given the old values of the others, so the new values do not fit one "
    "another. With more than two variables the marginals can be wrong too, or the chain run off"
)


def explanation(run: sc.Run) -> str:
    """Say why the run's mistake matters, and where it leads."""
    is_stale_in_space = run.mistake == "stale-gibbs" and run.target.dimensions > 2
    text = (
        f"Wrong on purpose. {_WHY_STALE_IN_SPACE if is_stale_in_space else _WHY[str(run.mistake)]}"
    )
    if run.target.dimensions > 1 or not run.target.marginals:
        return f"{text}."
    if not (law := mistaken_law(run)):
        return f"{text}. No curve can be drawn for it here: the chain drifts off, or leaps about."
    if not has_usable_mean(law):
        return f"{text}: the dashed curve."
    mean, sd = (in_words(each, decimals_for(run.target)) for each in (law.mean, law.sd))
    return f"{text}: the dashed curve, with mean {mean} and standard deviation {sd}."


def with_mistake(scene: Scene, view: View) -> Scene:
    run = view.run
    faulty, heading, spoil = _FAULTS[str(run.mistake)]

    def marked(phase: Phase) -> Phase:
        return replace(phase, heading=heading or phase.heading, rows=spoil(phase.rows))

    counted = "accepted" if run.mistake == "drop-rejected" else None
    return replace(
        scene,
        panels=tuple(_counting(each, counted) for each in view.with_wrong_law(scene.panels, _KEY)),
        title="Wrong on purpose",
        phases=tuple(
            marked(each) if at == faulty else each for at, each in enumerate(scene.phases)
        ),
        readouts=tuple(
            replace(each, exact="") if each.name == "acceptance" else replace(each, when=counted)
            for each in scene.readouts
        ),
    )


def _counting(panel: Panel, counted: str | None) -> Panel:
    """Make the histograms of a panel count only the steps at which column `counted` is 1."""

    def weighted(marks: tuple[Mark, ...]) -> tuple[Mark, ...]:
        return tuple(replace(m, weights=counted) if isinstance(m, Histogram) else m for m in marks)

    margins = tuple(replace(each, marks=weighted(each.marks)) for each in panel.margins)
    return replace(panel, marks=weighted(panel.marks), margins=margins)
