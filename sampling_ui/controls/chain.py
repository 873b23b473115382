"""A chain's settings, and the controls that gather them."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Any

import sampling_core as sc
from sampling_core.interface.basics import CHAINS, START, Parameter
from sampling_core.interface.samplers import (
    FEWEST_TUNING_STEPS,
    MISTAKES,
    SAMPLERS,
    mistakes_that_show,
    usual_steps,
)
from sampling_core.interface.targets import Target, quartiles
from sampling_ui.controls.algorithm import (
    FITTED,
    TUNING,
    SamplerChoice,
    algorithm_choice,
    sampler_controls,
)
from sampling_ui.controls.axes import STARTS
from sampling_ui.controls.form import Form
from sampling_ui.controls.pair import pair_controls
from sampling_ui.controls.stand_in import Subject, leave_unfitted, subject_of
from sampling_ui.controls.target import or_raise, target_controls
from sampling_ui.controls.target_call import Call, target_call
from sampling_ui.server import limits

_MOST_STARTS_UNFOLDED = 3
_FOLLOW = Parameter(
    "follow", "Chain on stage", 1, 8, "The one whose steps are spelt out.", 1, whole=True
)
_START = replace(START, help=f"{START.help} A click on the stage sets it too.")


@dataclass(frozen=True)
class ChainSettings:
    target: Target
    sampler: SamplerChoice
    steps: int
    pair: tuple[int, int]
    """The axes that run across and up the stage."""
    burn_in: int = 0
    chains: int = 1
    start: tuple[float, ...] | None = None
    seed: int = 1
    follow: int = 0
    """The chain on stage, counted from 0."""
    spread: bool = False
    mistake: str | None = None
    target_call: Call | None = None
    """What makes the target in Python."""

    def run(self, progress: Callable[[float], object] | None = None, among: int = 1) -> sc.Run:
        """Sample. If the run is one `among` several on a page, it gets its share of the limits."""
        sampler = SAMPLERS[self.sampler.algorithm]
        count, noun = self.chains * sampler.walkers(self.sampler.tuning), sampler.chain_noun
        if self.steps * count > limits.STEPS_IN_ALL_CHAINS:
            raise sc.SamplingError(
                f"{count:,} {noun}s of {self.steps:,} steps exceed the app's limit of "
                f"{limits.STEPS_IN_ALL_CHAINS:,} steps in all. Ask for fewer steps or {noun}s."
            )
        return sc.sample(
            self.target,
            self.sampler.algorithm,
            time_limit=limits.SECONDS / among,
            memory_limit=limits.MEGABYTES / among,
            progress=progress,
            **self.keywords,
        )

    @property
    def keywords(self) -> dict[str, Any]:
        """The arguments of `sample` that decide the draws."""
        return {
            "proposal": self.sampler.proposal,
            **self.sampler.tuning,
            "steps": self.steps,
            "burn_in": self.burn_in,
            "chains": self.chains,
            "start": "spread" if self.spread else self.start,
            "seed": self.seed,
            "mistake": self.mistake,
        }


def chain_controls(form: Form) -> ChainSettings:
    with form.main:
        target = target_controls(form, resets=(*STARTS, *FITTED))
    settings = run_controls(form, target)
    return replace(settings, target_call=target_call(form.query.settled, settings.target.bounds))


def run_controls(form: Form, target: Target | sc.SamplingError) -> ChainSettings:
    """Draw every control but the target's, then raise `SamplingError` if that could not be read."""
    query = form.query
    subject = subject_of(query, target)
    with form.main:
        pair = pair_controls(form, subject)
        sampler = sampler_controls(form, algorithm_choice(form, subject), subject.target)
    with form.folded("Steps, chains, start and seed"):
        usual = usual_steps(SAMPLERS[sampler.algorithm], subject.target, subject.space.dimensions)
        steps = int(form.number(limits.STEPS, usual, step=1000))
        burn_in = _burn_in(form, steps, tunes=bool(sampler.tuning.get("adapt")))
        chains = int(form.slider(CHAINS))
        follow = _followed_chain(form, sampler, chains)
        spread = chains > 1 and _spread(form)
        start = None if spread else start_controls(form, subject)
        seed = int(form.number(limits.SEED))
    mistake = _mistake(form, sampler, subject.target, chains)
    leave_unfitted(query, subject, (*TUNING, "steps"))
    chosen = or_raise(target)
    return ChainSettings(
        chosen, sampler, steps, pair, burn_in, chains, start, seed, follow, spread, mistake
    )


def _burn_in(form: Form, steps: int, *, tunes: bool) -> int:
    """The burn-in becomes a fifth of the run where the app's own choices have made it unfit."""
    query = form.query
    given = query.peek(limits.BURN_IN) or 0
    too_short = tunes and query.changed("adapt") and given < FEWEST_TUNING_STEPS
    too_long = "steps" not in query.given and query.changed("steps") and given > steps / 2
    if too_short or too_long:
        query.forget("burn_in")
    return int(form.number(limits.BURN_IN, steps // 5 if tunes or too_long else 0, step=100))


def _spread(form: Form) -> bool:
    """Chains that the viewer adds begin spread out, until a start is typed or clicked."""
    query = form.query
    has_start = any(query.given.get(name) for name in STARTS)
    if has_start and query.previous.get("spread") == "1":
        query.forget("spread")
    added = query.previous.get("chains") == "1"
    return form.flag("spread", "Spread the starts out", default=added and not has_start)


def _mistake(form: Form, sampler: SamplerChoice, target: Target, chains: int) -> str | None:
    kind = SAMPLERS[sampler.algorithm].proposals.get(sampler.proposal or "")
    names = mistakes_that_show(SAMPLERS[sampler.algorithm], kind, target.bounds)
    names = [name for name in names if chains == 1 or not MISTAKES[name].drops_rejected]
    if (asked := form.query.given.get("mistake", "").strip()) in MISTAKES.keys() - names:
        cause = f"The mistake “{asked}” has nothing to show with this target, sampler and chains."
        form.query.refuse("mistake", sc.SamplingError(cause), "none")
    options = {"none": "None"} | {name: MISTAKES[name].label for name in names}
    if not names:
        form.query.choice("mistake", options)
        return None
    with form.folded("Make a mistake"):
        name = form.choice("mistake", "Deliberate mistake", options)
    return None if name == "none" else name


def _followed_chain(form: Form, choice: SamplerChoice, chains: int) -> int:
    sampler = SAMPLERS[choice.algorithm]
    chains *= sampler.walkers(choice.tuning)
    if chains == 1:
        return 0
    if not form.query.from_link and int(form.query.given.get("follow", 1)) > chains:
        form.query.forget("follow")
    label = f"{sampler.chain_noun.capitalize()} on stage"
    return int(form.slider(replace(_FOLLOW, label=label, high=chains))) - 1


def start_controls(form: Form, subject: Subject) -> tuple[float, ...] | None:
    """If a start is given in some variables only, the others start at their medians."""
    names = subject.space.names
    labels = [f"Start in {name}" for name in names] if len(names) > 1 else ["Start"]
    is_long = len(names) > _MOST_STARTS_UNFOLDED
    with form.folded("Start in each variable", apart=True) if is_long else nullcontext():
        given = [
            form.optional_number(replace(_START, name=key, label=label), "random")
            for key, label in zip(STARTS, labels, strict=False)
        ]
    if subject.is_refused or all(each is None for each in given):
        return None
    target = subject.target
    return tuple(quartiles(target, axis)[1] if x is None else x for axis, x in enumerate(given))
