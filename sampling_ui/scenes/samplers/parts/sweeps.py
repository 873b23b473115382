"""What the samplers that move along one axis at a time share."""

from sampling_ui.player.marks import Basis, Segment
from sampling_ui.scenes.views.plane import PlaneView
from sampling_ui.scenes.views.table import Position
from sampling_ui.scenes.views.view import View

_RISE = 0.17  # of the stage's height


def corners_of(view: View) -> tuple[Position, Position, Position]:
    """Return where the sweep begins, where it turns, and where it ends."""
    return view.current, Position(view.after.x, view.current.y), view.after


def along(view: PlaneView, axis: int, through: Position) -> tuple[Basis, Segment]:
    """Return coordinates in which a curve stands on the line being sampled, and that line."""
    rise = _RISE * float(view.spans[1 - axis])
    basis = (
        Basis((through.x, 0), (0, 1), (rise, 0)) if axis else Basis((0, through.y), up=(0, rise))
    )
    shown = view.axes[axis]
    return basis, Segment(
        shown.low, 0, shown.high, 0, dashed=True, color="muted", basis=basis, at_once=True
    )
