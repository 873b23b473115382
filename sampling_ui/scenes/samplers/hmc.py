"""The mechanism of HMC: the kick, the leapfrog path unrolling, and its energy error."""

import numpy as np

from sampling_core.samplers.parts.leapfrog import Ending
from sampling_ui.player.marks import At, Path, Point, Segment, When
from sampling_ui.player.scene import Axis, Figure, Key, Line, Panel, Phase
from sampling_ui.scenes.parts import ACCEPT_OR_REJECT
from sampling_ui.scenes.samplers.parts import step_text
from sampling_ui.scenes.samplers.parts.trajectories import SLIDE, Trajectories
from sampling_ui.scenes.views.plane import PlaneView, recent_verdicts, verdict_marks
from sampling_ui.scenes.views.view import VERDICT_KEYS, Mechanism, Timing, View

_TIMING = Timing(2, 2, 3, 4)


def mechanism(view: View) -> Mechanism:
    table, trajectories = view.table, Trajectories(view)
    kick, kick_marks = trajectories.kick()
    error, errors = trajectories.energy_error()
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
        kick,
        Phase("Slide", (slide,), f"H = −ln p({view.name}) + m²/2", length=3),
        Phase("Weigh", weigh, "by the energy error ΔH"),
        ACCEPT_OR_REJECT,
        step_text.record(view),
    )

    end = trajectories.position_of_rows("end", table.trail.bounds[1:] - 1)
    marked, keys, readouts = trajectories.divergences()
    on_plane = isinstance(view, PlaneView)
    marks = (
        *recent_verdicts("end_x", "end_y", "accepted"),
        *marked,
        Path("path_x", "path_y", trajectories.beat, color="proposal", phase=SLIDE),
        *kick_marks,
        *verdict_marks(view.current, end, _TIMING, "accepted", f"{view.name}′"),
        Point(*view.after, size=0.6, origin=view.current, color="draws", phase=_TIMING.record),
    )
    backdrop, heights = trajectories.backdrop()
    legend = (
        () if on_plane else (Key("energy H", "target", "line"), Key("path", "proposal", "line"))
    )
    return Mechanism(
        phases,
        marks,
        (*legend, *VERDICT_KEYS[bool(keys) and on_plane :], *keys),
        (_energy_panel(trajectories, errors, leaps),),
        (step_text.acceptance(table), *readouts),
        backdrop,
        heights,
    )


def _energy_panel(trajectories: Trajectories, errors: np.ndarray, leaps: int) -> Panel:
    sizes = np.abs(errors[np.isfinite(errors)])
    reach = min(max(1.3 * float(np.quantile(sizes, 0.97)), 1e-3), 10.0)
    marks = (
        Segment(0, 0, leaps, 0, dashed=True, color="muted"),
        Path("leap", "energy_error", trajectories.beat, size=0.3, color="proposal", phase=SLIDE),
    )
    return Panel("Energy error", 1.2, Axis(0, leaps), Axis(-reach, reach), marks)
