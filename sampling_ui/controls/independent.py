"""The controls of the Monte Carlo, rejection and importance pages."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import sampling_core as sc
from sampling_core.interface.basics import Parameter, Slider
from sampling_core.interface.direct import ENVELOPE, quantity
from sampling_core.interface.proposals import FIXED
from sampling_core.interface.targets import LineTarget
from sampling_ui.controls.algorithm import FITTED, proposal_controls
from sampling_ui.controls.form import Form
from sampling_ui.controls.formula import formula_field
from sampling_ui.controls.target import line_target_controls, or_raise
from sampling_ui.server import limits

_VIEWS = {"darts": "Darts, in one dimension", "dimension": "Collapse with dimension"}
_RATIO = Parameter(
    "ratio",
    "Width ratio σq / σp",
    1,
    10,
    "How much wider the proposal is.",
    1.1,
    slider=Slider(1, 2, 0.02),
)
_HIGHEST = Parameter(
    "dimensions", "Dimensions, up to", 2, 1000, "The largest D.", 100, True, Slider(10, 300, 10)
)


@dataclass(frozen=True)
class DrawSettings:
    """Each page fills in the fields that it uses."""

    target: LineTarget
    n: int
    seed: int
    f: str = "x"
    proposal: str = ""
    loc: float = 0
    scale: float = 1
    envelope: float | None = None
    smooth: bool = False


@dataclass(frozen=True)
class DimensionSettings:
    ratio: float
    highest: int
    n: int
    seed: int


def monte_carlo_controls(form: Form) -> DrawSettings:
    with form.main:
        target, f = line_target_controls(form, resets=()), _function(form)
        n = int(form.log_slider(limits.DRAWS, 1000))
    with form.folded("Seed"):
        seed = int(form.number(limits.SEED))
    return DrawSettings(or_raise(target), n, seed, f)


def importance_controls(form: Form) -> DrawSettings:
    with form.main:
        target, f = line_target_controls(form, FITTED), _function(form)
        proposal, tuning = proposal_controls(form, FIXED, target)
    n, seed = _draws_and_seed(form)
    return DrawSettings(or_raise(target), n, seed, f, proposal, tuning["loc"], tuning["scale"])


def rejection_controls(form: Form) -> DrawSettings | DimensionSettings:
    with form.folded("View"):
        view = form.choice("view", "View", _VIEWS, resets=("n",))
    with form.main:
        if view == "dimension":
            ratio, highest = form.slider(_RATIO), int(form.slider(_HIGHEST))
            return DimensionSettings(ratio, highest, *_draws_and_seed(form, 20_000))
        form.remember_view()
        target = line_target_controls(form, (*FITTED, "envelope"))
        envelope = None
        if form.flag("by_hand", "Set M by hand", default="envelope" in form.query.given):
            envelope = _envelope(form, target)
        proposal, tuning = proposal_controls(form, FIXED, target)
        smooth = form.flag("kde", "Kernel density estimate")
    n, seed = _draws_and_seed(form)
    settings = DrawSettings(or_raise(target), n, seed, envelope=envelope, smooth=smooth)
    return replace(settings, proposal=proposal, loc=tuning["loc"], scale=tuning["scale"])


def _envelope(form: Form, target: LineTarget | sc.SamplingError) -> float:
    # M can be no less than Z, so the slider is laid out around that.
    exact = target.exact_or_none if isinstance(target, LineTarget) else None
    log_z = min(max(exact.log_normalizer, -650), 650) if exact else 0
    return form.log_slider(ENVELOPE, float(f"{2 * math.exp(log_z):.1g}"))


def _function(form: Form) -> str:
    meaning = "The function whose expectation is wanted. A comparison such as `x > 4` is 1 or 0."
    text = formula_field(form, "f", "Function f", "x", meaning)
    with suppress(sc.SamplingError):  # it is refused again, and reported, when it is used
        form.latex(quantity(text).latex)
    return text


def _draws_and_seed(form: Form, draws: int | None = None) -> tuple[int, int]:
    with form.folded("Draws and seed"):
        return int(form.number(limits.DRAWS, draws, step=1000)), int(form.number(limits.SEED))
