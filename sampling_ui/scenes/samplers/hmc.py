"""The mechanism of HMC: the kick, the leapfrog path unrolling, and its energy error."""

import numpy as np

from sampling_core.interface.basics import Array
from sampling_core.interface.samplers import Ending
from sampling_ui.player.marks import At, Path, Point, Segment, When
from sampling_ui.player.scene import Axis, Figure, Key, Line, Panel, Phase
from sampling_ui.scenes.parts import ACCEPT_OR_REJECT
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.samplers.parts.trajectories import SLIDE, Trajectories
from sampling_ui.scenes.views.table import ChainTable
from sampling_ui.scenes.views.verdicts import VERDICT_KEYS, recent_verdicts, verdict_marks
from sampling_ui.scenes.views.view import Mechanism, Timing, View

_TIMING = Timing(2, 2, 3, 4)


def mechanism(view: View) -> Mechanism:
    table, trajectories = view.table, Trajectories(view)
    errors = _energy_errors(table)
    error = table.add_rows("energy_error", errors, trajectories.beat)
    leaps = int(table.run.tuning["leapfrog_steps"])
    so_far = ("step ", Figure("leap", At("leap", beat=trajectories.beat), 0), f" of {leaps}, ")
    slide = Line(
        "", (*so_far, *step_text.step_size(table), ": ΔH = ", Figure("energy_error", error))
    )
    alpha = step_text.add_alpha_and_u(
        table, table.recorded("alpha"), -table.recorded("energy_error"), table.recorded("u")
    )
    table.add_codes("ending", table.recorded("ending"))
    weigh = (
        Line("α = min(1, exp(−ΔH))", (" = ", alpha), when=When("ending", Ending.FULL_LENGTH)),
        Line("", ("diverged, so α = 0",), "rejected", When("ending", Ending.DIVERGED)),
        Line("", ("left the support, so α = 0",), "rejected", When("ending", Ending.LEFT_SUPPORT)),
    )
    phases = (
        trajectories.kick,
        Phase("Slide", (slide,), f"H = −ln p({view.name}) + m²/2", length=3),
        Phase("Weigh", weigh, "by the energy error ΔH"),
        ACCEPT_OR_REJECT,
        step_text.record(view),
    )

    end = trajectories.add_point("end", table.trail.bounds[1:] - 1)
    marked, keys, readouts = trajectories.divergences()
    marks = (
        *recent_verdicts(table, end, "accepted"),
        *marked,
        Path("path_x", "path_y", trajectories.beat, color="proposal", phase=SLIDE),
        *trajectories.kick_marks,
        *verdict_marks(view.current, end, _TIMING, "accepted", f"{view.name}′"),
        Point(*view.after, size=0.6, origin=view.current, color="draws", phase=_TIMING.record),
    )
    backdrop, (accepted, rejected) = view.energy_backdrop(), VERDICT_KEYS
    legend = (
        *(backdrop.keys if backdrop else ()),
        *view.if_room(Key("path", "proposal", "line")),
        *(view.if_room(accepted) if keys else (accepted,)),
        rejected,
        *keys,
    )
    return Mechanism(
        phases,
        marks,
        legend,
        (_energy_panel(trajectories, errors, leaps),),
        (step_text.acceptance(table), *readouts),
        backdrop,
    )


def _energy_errors(table: ChainTable) -> Array:
    """Return, for each point of each path, how far its energy is above that at the start."""
    trail = table.trail
    with np.errstate(invalid="ignore"):
        errors = trail.rows.energy - trail.rows.energy[trail.bounds[:-1]][trail.steps]
    return np.where(np.isnan(errors), np.inf, errors)


def _energy_panel(trajectories: Trajectories, errors: Array, leaps: int) -> Panel:
    sizes = np.abs(errors[np.isfinite(errors)])
    reach = min(max(1.3 * float(np.quantile(sizes, 0.97)), 1e-3), 10.0)
    marks = (
        Segment(0, 0, leaps, 0, dashed=True, color="muted"),
        Path("leap", "energy_error", trajectories.beat, size=0.3, color="proposal", phase=SLIDE),
    )
    return Panel("Energy error", 1.2, Axis(0, leaps), Axis(-reach, reach), marks)
