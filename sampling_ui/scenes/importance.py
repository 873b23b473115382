"""Weighted draws, and the estimates they give."""

import math
from dataclasses import replace

import numpy as np

from sampling_core import SamplingError
from sampling_core.interface.basics import Array
from sampling_core.interface.direct import (
    Estimates,
    Importance,
    expectation,
    log_mass_reached,
    monte_carlo,
    quantity,
)
from sampling_core.interface.proposals import FIXED
from sampling_core.interface.targets import window
from sampling_ui.controls.independent import DrawSettings
from sampling_ui.player.columns import Columns
from sampling_ui.player.marks import At, Cloud, Curve, Point, Segment, Trace
from sampling_ui.player.scene import Axis, Figure, Key, Line, Panel, Phase, Readout, Scene
from sampling_ui.scenes.frame import LineFrame, frame_for
from sampling_ui.scenes.parts import estimate_panel, histogram_panel, law_of, per_step
from sampling_ui.server import limits
from sampling_ui.text.numbers import decimals_for, in_words

DRAW, WEIGH, RECORD = range(3)
_DRAWS_SHOWN = 40
_SMALLEST, _LARGEST = 0.15, 6  # sizes of a disc; between them, its area is its weight


def importance_scene(result: Importance, settings: DrawSettings) -> Scene:
    target, batch, running = result.target, result.batch, result.running()
    # The proposal is framed too: for a rare event it sits where the target has next to no mass.
    frame = frame_for(target, _beyond_the_window(result))
    q_curve = np.exp(result.proposal.log_pdf(frame.x)) / frame.unit
    direct = _direct_estimates(settings)
    sizes = np.sqrt(result.shares / result.shares.mean())
    columns = {
        "x": per_step(batch.x, np.float64),
        "p_here": per_step(frame.height_of(batch.log_p)),
        "q_here": per_step(np.exp(batch.log_q) / frame.unit),
        "log_p": per_step(batch.log_p),
        "log_q": per_step(batch.log_q),
        "log_weight": per_step(batch.log_p - batch.log_q),
        "weight": per_step(result.shares, np.float64),
        "size": per_step(np.clip(1.3 * sizes, _SMALLEST, _LARGEST)),
        "f": per_step(result.values),
        "self_normalised": per_step(running.self_normalised),
        "plain": per_step(running.plain, np.float64),
        "error": per_step(running.standard_error, np.float64),
        "direct": per_step(direct),
        "normalizer": per_step(running.normalizer, np.float64),
        "ess_share": per_step(running.ess / np.arange(1, settings.n + 1)),
        "largest": per_step(running.largest_share),
        "q_y": q_curve.astype(np.float32),
        **frame.columns,
    }

    mean = expectation(target, quantity(settings.f))
    estimates, scaled = _estimates(result, running, direct, mean)
    histogram, reached = _histogram(result, frame)
    panels = _stage(frame, q_curve, target.variable), replace(histogram, height=1.5), estimates
    phases, readouts = _phases(settings, result.trust.sees_z), _readouts(result, mean)
    return Scene("", settings.n, 0, panels, phases, readouts, {**columns, **scaled, **reached})


def _estimates(
    result: Importance, running: Estimates, direct: Array, mean: float | None
) -> tuple[Panel, Columns]:
    """Return the running estimates of E f, and any further columns that they are drawn from."""
    # The chance of a rare event has more zeros than fit beside the axis.
    power = math.floor(math.log10(abs(mean))) if mean and 1e-300 < abs(mean) < 1e-3 else 0
    unit, prefix = 10.0**power, "scaled_" * bool(power)
    series = {"plain": running.plain, "self_normalised": running.self_normalised, "direct": direct}
    keys = {
        "plain": Key("plain", "draws", "line"),
        "self_normalised": Key("self-normalised", "accepted", "line"),
        "direct": Key("Monte Carlo", "muted", "line"),
    }
    if not result.trust.sees_z:
        del keys["self_normalised"]
    # With few effective draws the self-normalised estimate is wild, and may leave the panel.
    steady = result.ess > 30 and not result.trust.advice
    panel = estimate_panel(
        f"E f / {in_words(unit, None).partition('×')[2]}" if power else "E f",
        np.array([series[name] for name in keys if steady or name != "self_normalised"]) / unit,
        mean and mean / unit,
        tuple(Trace((prefix + name,), color=key.color) for name, key in reversed(keys.items())),
        tuple(keys.values()),
    )
    return panel, {prefix + name: per_step(series[name] / unit) for name in keys if power}


def _histogram(result: Importance, frame: LineFrame) -> tuple[Panel, Columns]:
    """Return the weighted draws under the part of the target that they stand for."""
    if result.trust.sees_z:
        return histogram_panel(frame, ("x",), title="Weighted", weights="weight"), {}
    low, high = result.proposal.support
    log_p = np.where((low <= frame.x) & (frame.x <= high), frame.log_height, -np.inf)
    log_mass = log_mass_reached(result.target, result.proposal) - frame.log_peak
    density = np.exp(np.minimum(log_p - log_mass, 50))
    bare = replace(frame, peak_pdf=None)
    panel = histogram_panel(bare, ("x",), title="Weighted", weights="weight")
    panel = replace(
        panel,
        y=Axis(0, 1.2 * (float(density.max()) or bare.unit), grows=True),
        marks=(*panel.marks, Curve("p_x", "reached_y", color="target")),
        legend=(Key("exact, cut to q", "target", "line"),),
    )
    return panel, {"reached_y": density.astype(np.float32)}


def _beyond_the_window(result: Importance) -> float | None:
    """Return the proposal's far side, if it is centred outside the target's own window."""
    left, centre, right = result.proposal.quantiles(np.zeros(1), np.array([0.1, 0.5, 0.9]))[0]
    low, high = window(result.target)
    return float(left) if centre < low else float(right) if centre > high else None


def _direct_estimates(settings: DrawSettings) -> Array:
    """Return plain Monte Carlo with as many draws from the target itself, if it has a CDF."""
    try:
        return monte_carlo(
            settings.target, quantity(settings.f), settings.n, settings.seed, limits.SECONDS
        ).running_mean
    except SamplingError:
        return np.full(settings.n, np.nan)


def _stage(frame: LineFrame, q_curve: Array, name: str) -> Panel:
    x = At("x")
    marks = (
        *frame.outside,
        Curve("p_x", "p_y", color="target", fill=True),
        Curve("p_x", "q_y", color="proposal", fill=True),
        Cloud("x", "q_here", "ring", _DRAWS_SHOWN, "size", color="draws"),
        Segment(x, 0, x, At("q_here"), color="proposal", phase=WEIGH),
        Segment(x, 0, x, At("p_here"), dashed=True, phase=WEIGH),
        Point(x, At("p_here"), origin=(x, 0), size=0.8, phase=WEIGH),
        Point(x, 0, "ring", label=name, color="proposal", phase=DRAW),
    )
    legend = (
        Key("target p / Z", "target", "line"),
        Key("proposal q", "proposal", "line"),
        Key("draw, sized by weight", "draws", "ring"),
    )
    tallest = min(max(float(q_curve.max()), 1), 4)
    y_axis = Axis(-0.08 * tallest, 1.12 * tallest, ticks=False)
    return Panel("", 2, replace(frame.axis, ticks=False), y_axis, marks, legend)


def _phases(settings: DrawSettings, sees_z: bool) -> tuple[Phase, ...]:
    x = settings.target.variable
    law = law_of(FIXED[settings.proposal], {"loc": settings.loc, "scale": settings.scale})
    position = Figure("x", At("x"), decimals_for(settings.target))
    p, q, weight = (Figure(each, At(f"log_{each}"), from_log=True) for each in ("p", "q", "weight"))
    return (
        Phase("Draw", (Line("", (f"{x} = ", position)),), f"{x} ~ {law}"),
        Phase(
            "Weigh",
            (Line(f"w = p({x}) / q({x})", (" = ", p, " / ", q, " = ", weight)),),
            "with p as typed, not normalised",
        ),
        Phase(
            "Record",
            (Line(f"f({x})", (" = ", Figure("f", At("f")))),),
            "with weight w" if sees_z else "only the plain estimate applies",
        ),
    )


def _readouts(result: Importance, mean: float | None) -> tuple[Readout, ...]:
    exact = result.target.exact_or_none
    rows = (
        ("plain", "E f, plain", in_words(mean, None)),
        ("error", "Standard error", ""),
        ("self_normalised", "Self-normalised", in_words(mean, None)),
        ("direct", "Monte Carlo", in_words(mean, None)),
        ("normalizer", "Z", in_words(exact.normalizer if exact else None, None)),
        ("ess_share", "ESS / n", in_words(result.exact_ess_share, None)),
        ("largest", "Largest w / Σw", ""),
    )
    left_out = () if result.trust.sees_z else ("self_normalised", "normalizer")
    return tuple(
        Readout(name, label, (name,), "latest", None, value)
        for name, label, value in rows
        if name not in left_out
    )
