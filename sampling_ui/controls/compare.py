"""The controls of the comparison page."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from sampling_core.foundations.parameters import Parameter, Slider
from sampling_core.targets.target import Target
from sampling_ui.controls.algorithm import FITTED, algorithm_choice, sampler_controls, stand_in
from sampling_ui.controls.chain import STARTS, ChainSettings, start_controls
from sampling_ui.controls.form import Form
from sampling_ui.controls.target import or_raise, target_controls
from sampling_ui.controls.target_call import target_call
from sampling_ui.links.query import Query
from sampling_ui.server import limits

_VIEWS = {"samplers": "Samplers side by side", "dimension": "Step size and dimension"}
_COUNT = Parameter("samplers", "Samplers", 2, 3, "How many to compare.", 3, whole=True)
_STEPS = replace(limits.STEPS, high=100_000, default=3000)
_SUFFIXES = ("_1", "_2", "_3")
_STEP_FACTORS = (0.1, 1, 10)
_PLACES = {2: ("Left", "Right"), 3: ("Left", "Middle", "Right")}
_DIMENSIONS = Parameter("dimensions", "Dimensions D", 1, 20, "", 5, True, Slider(1, 20, 1))


@dataclass(frozen=True)
class ScalingSettings:
    dimensions: int
    seed: int


def compare_controls(
    form: Form, opening: Mapping[str, str]
) -> list[ChainSettings] | ScalingSettings:
    """The settings in `opening` complete a link that names no view, target or sampler."""
    query = form.query
    if (
        query.from_link
        and not any(name in query.given for name in ("view", "target"))
        and not _sets_a_lane(query)
    ):
        query.given = {**opening, **query.given}
    with form.main:
        if form.choice("view", "View", _VIEWS) == "dimension":
            dimensions = int(form.slider(_DIMENSIONS))
            return ScalingSettings(dimensions, int(form.number(limits.SEED)))
        form.remember_view()
        fitted = [name + suffix for name in FITTED for suffix in _SUFFIXES]
        target = target_controls(form, (*STARTS, *fitted))
        count = int(form.slider(_COUNT))
    known, samplers = stand_in(form, target), []
    _set_lanes_apart(form, known)
    for index, (place, suffix) in enumerate(zip(_PLACES[count], _SUFFIXES, strict=False)):
        with form.folded(f"{place} sampler"), form.lane(index, suffix):
            algorithm = algorithm_choice(form, known, optimisers=False)
            samplers.append(sampler_controls(form, algorithm, known))
    with form.folded("Steps, start and seed"):
        steps, burn_in = (
            int(form.number(_STEPS, step=1000)),
            int(form.number(limits.BURN_IN, 200, 100)),
        )
        start, seed = start_controls(form, known), int(form.number(limits.SEED))
    call = target_call(form.query.settled, or_raise(target).bounds)
    return [
        ChainSettings(or_raise(target), each, steps, burn_in, 1, start, seed, target_call=call)
        for each in samplers
    ]


def _sets_a_lane(query: Query) -> bool:
    return any(name.endswith(_SUFFIXES) for name in query.given)


def _set_lanes_apart(form: Form, target: Target) -> None:
    """Samplers that nothing tells apart would be identical. They get different step sizes."""
    if not _sets_a_lane(form.query):
        usual = sampler_controls(Form.reading({}), "metropolis", target).tuning["step_size"]
        sizes = (f"{usual * factor:.2g}" for factor in _STEP_FACTORS)
        names = (
            f"step_size{suffix}" for suffix in _SUFFIXES[: int(form.query.settled["samplers"])]
        )
        form.query.given = dict(zip(names, sizes, strict=False)) | dict(form.query.given)
