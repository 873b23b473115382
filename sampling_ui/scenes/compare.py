"""Several chains on one target, side by side under one playhead."""

import math
from collections.abc import Sequence
from dataclasses import replace

import sampling_core as sc
from sampling_core.interface.analysis import worth
from sampling_ui.player.columns import Column
from sampling_ui.player.renaming import moved
from sampling_ui.player.scene import Key, Lane, Panel, Phase, Scene
from sampling_ui.scenes.chain import scene_on, view_of
from sampling_ui.scenes.parts import DIAGRAM
from sampling_ui.scenes.views.proposal_curve import PROPOSAL_LABEL
from sampling_ui.scenes.views.traces import in_a_row
from sampling_ui.text.numbers import in_words

_PHASES = tuple(Phase(name, ()) for name in ("Propose", "Decide", "Record"))
# How many letters fit above one of three lanes and across all lanes, and how many a swatch takes.
_LANE_LETTERS, _STRIP_LETTERS, _SWATCH_LETTERS = 32, 108, 4
_LINE_HEIGHT = 0.42  # of a line of the legend, on the scale of the panels' heights


def compare_scene(
    runs: Sequence[sc.Run], start: tuple[float, ...] | None, pair: tuple[int, int] = (0, 1)
) -> Scene:
    columns: dict[str, Column] = {}
    stacks, lanes = [], []
    keys: list[Key] = []
    for number, run in enumerate(runs):
        view = view_of(run, 0, start, pair)
        scene, prefix = scene_on(view), f"{number}:"
        phases = _common_phases(scene)
        columns |= {
            prefix + name: moved(each, prefix, phases) for name, each in scene.columns.items()
        }
        stacks.append(
            moved(view.in_lane((_stage(scene, run, runs), *scene.panels[1:])), prefix, phases)
        )
        keys += scene.panels[0].legend
        first = scene.readouts[0]
        mean = next(each for each in scene.readouts if each.name == "mean")
        readouts = (first, mean) if first != mean else scene.readouts[:2][::-1]
        lanes.append(Lane(_title(run, runs), moved(readouts, prefix, phases), _worth(run)))
    panels = tuple(panel for row in zip(*stacks, strict=True) for panel in in_a_row(*row))
    panels += (_shared_legend(keys),)
    return Scene("", scene.steps, scene.burn_in, panels, _PHASES, (), columns, lanes=tuple(lanes))


def _common_phases(scene: Scene) -> list[int]:
    """Map a step's phases onto three. Without a verdict, the last but one counts as deciding."""
    last = len(scene.phases) - 1
    decide = next((at for at, each in enumerate(scene.phases) if each.verdicts), last - 1)
    return [(at >= decide) + (at == last) for at in range(last + 1)]


def _title(run: sc.Run, among: Sequence[sc.Run]) -> str:
    """Name what sets this run apart."""
    entry, parts = run.sampler, []
    if len({each.algorithm for each in among}) > 1:
        parts.append(entry.label)
    elif len({each.proposal_name for each in among}) > 1:
        parts.append(entry.proposals[run.proposal_name].label)
    for name, label in (("step_size", "size" if parts else "step size"), ("scale", "scale")):
        if name in run.tuning:
            parts.append(f"{label} {run.tuning[name]:g}")
    text = ", ".join(parts) or entry.label
    return text[0].upper() + text[1:]


def _shared_legend(keys: Sequence[Key]) -> Panel:
    """Return a strip that is only a legend. Keys that look alike share one entry."""
    labels: dict[Key, dict[str, None]] = {}
    for key in keys:
        label = PROPOSAL_LABEL if _factor(key) else key.label
        labels.setdefault(replace(key, label=""), {})[label] = None
    legend = tuple(replace(key, label=" or ".join(each)) for key, each in labels.items())
    letters = sum(len(key.label) + _SWATCH_LETTERS for key in legend)
    lines = math.ceil(letters / _STRIP_LETTERS)
    return Panel("", _LINE_HEIGHT * lines, DIAGRAM, DIAGRAM, (), legend)


def _factor(key: Key) -> str:
    """Return the " ÷ 10" of a proposal's curve that is not to scale, or else nothing."""
    return key.label.removeprefix(PROPOSAL_LABEL) if key.label.startswith(PROPOSAL_LABEL) else ""


def _stage(scene: Scene, run: sc.Run, among: Sequence[sc.Run]) -> Panel:
    """A lane's own legend has only the factor of a rescaled proposal, beside its title."""
    stage, title = scene.panels[0], _title(run, among)
    own = tuple(replace(key, label=f"q{_factor(key)}") for key in stage.legend if _factor(key))
    if own and len(title + own[0].label) + _SWATCH_LETTERS > _LANE_LETTERS * 3 / len(among):
        title = title.partition(",")[0]
    return replace(stage, title=title, legend=own)


def _worth(run: sc.Run) -> tuple[str, ...]:
    ess, steps, evaluations = worth(run)
    per_step, per_call = (in_words(100 * ess / each, None) for each in (steps, evaluations))
    unit = "steps" if len(run.draws) == 1 else "draws"  # a step of an ensemble makes many
    return f"In the end, ESS {per_step} per 100 {unit},", f"and {per_call} per 100 evaluations of p"


def compare_warnings(runs: Sequence[sc.Run]) -> list[str]:
    """Put the run's title before each warning, unless all the runs have that warning."""
    return list(
        dict.fromkeys(
            text if all(text in each.warnings for each in runs) else f"{_title(run, runs)}: {text}"
            for run in runs
            for text in run.warnings
        )
    )
