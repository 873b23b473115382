"""The controls of the comparison page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sampling_core.interface.basics import Parameter, Slider
from sampling_core.interface.samplers import SAMPLERS, usual_steps
from sampling_ui.controls.algorithm import FITTED, TUNING, algorithm_choice, sampler_controls
from sampling_ui.controls.axes import STARTS
from sampling_ui.controls.chain import ChainSettings, start_controls
from sampling_ui.controls.form import Form
from sampling_ui.controls.pair import pair_controls
from sampling_ui.controls.stand_in import Subject, leave_unfitted, subject_of
from sampling_ui.controls.target import or_raise, target_controls
from sampling_ui.controls.target_call import target_call
from sampling_ui.links.query import Query
from sampling_ui.server import limits

_VIEWS = {"samplers": "Samplers side by side", "dimension": "Step size and dimension"}
_COUNT = Parameter("samplers", "Samplers", 2, 3, "How many to compare.", 3, whole=True)
_USUAL_STEPS, _USUAL_BURN_IN = 3000, 200
_STEPS = replace(limits.STEPS, high=100_000)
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
        subject = subject_of(query, target)
        pair = pair_controls(form, subject)
        count = int(form.slider(_COUNT))
    # The lanes' tuning is what is being compared, so it lasts from a line to a plane and back.
    if max(subject.space.dimensions, subject.dimensions_before) <= 2:
        subject = subject._replace(dimensions_before=subject.space.dimensions)
    tuning = [name + suffix for name in TUNING for suffix in _SUFFIXES]
    if subject.is_resized:
        query.forget(*tuning)
    _set_lanes_apart(query, subject, _SUFFIXES[:count])
    # The target has been dealt with above, so only a change of algorithm resets a lane's tuning.
    in_lane = subject._replace(is_new=False, dimensions_before=subject.space.dimensions)
    samplers = []
    for index, (place, suffix) in enumerate(zip(_PLACES[count], _SUFFIXES, strict=False)):
        with form.folded(f"{place} sampler"), form.lane(index, suffix):
            algorithm = algorithm_choice(form, in_lane, optimisers=False)
            samplers.append(sampler_controls(form, algorithm, subject.target))
    with form.folded("Steps, start and seed"):
        steps, burn_in = _lengths(form, subject, [each.algorithm for each in samplers])
        start, seed = start_controls(form, subject), int(form.number(limits.SEED))
    leave_unfitted(query, subject, (*tuning, "steps", "burn_in"))
    call = target_call(form.query.settled, or_raise(target).bounds)
    return [
        ChainSettings(
            or_raise(target), each, steps, pair, burn_in, 1, start, seed, target_call=call
        )
        for each in samplers
    ]


def _sets_a_lane(query: Query) -> bool:
    return any(name.endswith(_SUFFIXES) for name in query.given)


def _set_lanes_apart(query: Query, subject: Subject, suffixes: Sequence[str]) -> None:
    """Give different step sizes to samplers that would otherwise be identical."""
    # An edit leaves the lanes without step sizes if it resets them, or if it mends the target.
    lacks_sizes = bool(query.previous) and "step_size_1" not in query.given
    if subject.is_refused or (_sets_a_lane(query) and not lacks_sizes):
        return
    first, *others = (query.scope(suffix).given for suffix in suffixes)
    if any(each != first for each in others):
        return
    algorithm = algorithm_choice(form := Form.reading(first), subject, optimisers=False)
    usual = sampler_controls(form, algorithm, subject.target).tuning
    if "step_size" not in usual:
        return
    for suffix, factor in zip(suffixes, _STEP_FACTORS, strict=False):
        own = {f"step_size{suffix}": f"{usual['step_size'] * factor:.2g}"}
        if usual.get("rescale"):  # a step size given on its own would switch this off
            own[f"rescale{suffix}"] = "1"
        query.given = {**own, **query.given}


def _lengths(form: Form, subject: Subject, algorithms: Sequence[str]) -> tuple[int, int]:
    """Return the steps and the burn-in. Beyond two variables, the slowest sampler sets both."""

    def usual(dimensions: int) -> tuple[int, int]:
        lengths = (usual_steps(SAMPLERS[name], subject.target, dimensions) for name in algorithms)
        steps = min(_USUAL_STEPS, *lengths) if dimensions > 2 else _USUAL_STEPS
        return steps, min(_USUAL_BURN_IN, steps // 5)

    query = form.query
    for name, earlier in zip(("steps", "burn_in"), usual(subject.dimensions_before), strict=True):
        if subject.is_resized and query.given.get(name) == str(earlier):
            query.forget(name)
    steps, burn_in = usual(subject.space.dimensions)
    return int(form.number(_STEPS, steps, 1000)), int(form.number(limits.BURN_IN, burn_in, 100))
