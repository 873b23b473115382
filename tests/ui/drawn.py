"""Reading a scene as the player would."""

import numpy as np

from sampling_ui.player.columns import Earlier, Exponential, Held
from sampling_ui.player.marks import At, Note
from sampling_ui.player.scene import Figure, Line


def column(scene, name):
    """The entries of a column, with any recipe worked out as in payload.js."""
    match each := scene.columns[name]:
        case Held(source, when, first):
            values, verdicts = column(scene, source).copy(), column(scene, when)
            values[0] = first
            for step in range(1, len(values)):
                values[step] = values[step] if verdicts[step] == 1 else values[step - 1]
            return values
        case Exponential(source):
            return np.exp(column(scene, source))
        case Earlier(source):
            return np.append(column(scene, source)[0], column(scene, source)[:-1])
    return each.astype(float)


def by_step(scene, value):
    """What a mark's number is at each step."""
    if isinstance(value, At):
        return column(scene, value.column)[1 - value.lag :][: scene.steps]
    return np.full(scene.steps, float(value))


def places(scene, values):
    return np.column_stack([by_step(scene, each) for each in values])


def figure(scene, name):
    """The number of that name in the step's text, at each step. A log stays a log."""
    lines = (row for phase in scene.phases for row in phase.rows if isinstance(row, Line))
    figures = (each for line in lines for each in line.numbers if isinstance(each, Figure))
    found = next(each for each in figures if each.name == name)
    return by_step(scene, found.value) + found.offset


def on_stage(scene, kind):
    return [mark for mark in scene.panels[0].marks if isinstance(mark, kind)]


def notes(panel):
    return [line for mark in panel.marks if isinstance(mark, Note) for line in mark.lines]
