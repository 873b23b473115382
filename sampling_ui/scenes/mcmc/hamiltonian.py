"""The mechanism of HMC: the kick, the leapfrog path unrolling, and its energy error."""

import numpy as np

from sampling_core.samplers.parts.leapfrog import Ending
from sampling_ui.player.marks import At, Path, Point, Segment, When
from sampling_ui.player.scene import Axis, Figure, Key, Line, Panel, Phase
from sampling_ui.scenes.mcmc import words
from sampling_ui.scenes.mcmc.flights import SLIDE, Flights
from sampling_ui.scenes.mcmc.langevin import step_size_words
from sampling_ui.scenes.mcmc.plane import PlaneStage, fate, recent_fates
from sampling_ui.scenes.mcmc.stage import VERDICT_KEYS, Mechanism, Stage, Timing
from sampling_ui.scenes.parts import ACCEPT_OR_REJECT

_TIMING = Timing(2, 2, 3, 4)


def hmc(stage: Stage) -> Mechanism:
    sheet, flights = stage.sheet, Flights(stage)
    kick, kick_marks = flights.kick()
    error, errors = flights.energy_error()
    leaps = int(sheet.run.tuning["leapfrog_steps"])
    so_far = ("step ", Figure("leap", At("leap", beat=flights.beat), 0), f" of {leaps}, ")
    slide = Line("", (*so_far, *step_size_words(sheet), ": ΔH = ", Figure("energy_error", error)))
    alpha = words.odds(sheet, sheet.of("alpha"), -sheet.of("energy_error"), sheet.of("u"))
    sheet.add_codes("ending", sheet.of("ending"))
    weigh = (
        Line("α = min(1, exp(−ΔH))", (" = ", alpha), when=When("ending", Ending.FULL_LENGTH)),
        Line("", ("diverged, so α = 0",), "rejected", When("ending", Ending.DIVERGED)),
        Line("", ("left the support, so α = 0",), "rejected", When("ending", Ending.LEFT_SUPPORT)),
    )
    phases = (
        kick,
        Phase("Slide", (slide,), f"H = −ln p({stage.name}) + m²/2", length=3),
        Phase("Weigh", weigh, "by the energy error ΔH"),
        ACCEPT_OR_REJECT,
        words.record(stage),
    )

    end = flights.spot_of_rows("end", sheet.trail.bounds[1:] - 1)
    marked, keys, readouts = flights.divergences()
    on_plane = isinstance(stage, PlaneStage)
    marks = (
        *recent_fates("end_x", "end_y", "accepted"),
        *marked,
        Path("path_x", "path_y", flights.beat, color="proposal", phase=SLIDE),
        *kick_marks,
        *fate(stage.here, end, _TIMING, "accepted", f"{stage.name}′"),
        Point(*stage.after, size=0.6, origin=stage.here, color="draws", phase=_TIMING.record),
    )
    backdrop, heights = flights.backdrop()
    legend = (
        () if on_plane else (Key("energy H", "target", "line"), Key("path", "proposal", "line"))
    )
    return Mechanism(
        phases,
        marks,
        (*legend, *VERDICT_KEYS[bool(keys) and on_plane :], *keys),
        (_energy_panel(flights, errors, leaps),),
        (words.acceptance(sheet), *readouts),
        backdrop,
        heights,
    )


def _energy_panel(flights: Flights, errors: np.ndarray, leaps: int) -> Panel:
    sizes = np.abs(errors[np.isfinite(errors)])
    reach = min(max(1.3 * float(np.quantile(sizes, 0.97)), 1e-3), 10.0)
    marks = (
        Segment(0, 0, leaps, 0, dashed=True, color="muted"),
        Path("leap", "energy_error", flights.beat, size=0.3, color="proposal", phase=SLIDE),
    )
    return Panel("Energy error", 1.2, Axis(0, leaps), Axis(-reach, reach), marks)
