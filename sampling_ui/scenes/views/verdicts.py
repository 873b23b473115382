"""The marks of proposed points, and of what became of them."""

from dataclasses import replace

from sampling_ui.player.marks import Cloud, Mark, Point, Rug, When
from sampling_ui.player.scene import Key
from sampling_ui.scenes.views.table import ChainTable, Position
from sampling_ui.scenes.views.view import Timing

VERDICT_KEYS = (Key("accepted", "accepted", "dot"), Key("rejected", "rejected", "cross"))
RECENT = 25
"""How many of the latest proposals stay on a plane."""
_RUG_LENGTH = 60


def verdict_marks(
    start: Position, end: Position, timing: Timing, verdict: str, label: str
) -> tuple[Mark, ...]:
    """Draw a proposed point as undecided, and then as the column `verdict` has it."""
    point = Point(*end, size=1.4, label=label, away_from=start.x, phase=timing.decide)
    return (
        replace(
            point, shape="ring", size=1, color="proposal", phase=timing.propose, until=timing.decide
        ),
        replace(point, shape="check", color="accepted", when=When(verdict, 1)),
        replace(point, shape="cross", color="rejected", when=When(verdict, 0)),
    )


def recent_verdicts(table: ChainTable, proposed: Position, verdict: str) -> tuple[Mark, ...]:
    """Draw the latest proposals where they fell. Those on the ground are drawn just under it."""
    x, *up = table.columns_of(proposed)
    accepted, rejected = When(verdict, 1), When(verdict, 0)
    if not up:
        return (
            Rug(x, -0.08, "dot", _RUG_LENGTH, color="accepted", when=accepted),
            Rug(x, -0.17, "cross", _RUG_LENGTH, color="rejected", when=rejected),
        )
    return (
        Cloud(x, up[0], "cross", RECENT, size=0.45, color="rejected", when=rejected),
        Cloud(x, up[0], "dot", RECENT, size=0.45, color="accepted", when=accepted),
    )
