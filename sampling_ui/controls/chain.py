"""The main page's settings, and the controls that gather them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import sampling_core as sc
from sampling_core.parameters import CHAINS, START, Parameter
from sampling_core.algorithms.catalogue import ALGORITHMS
from sampling_ui import limits
from sampling_ui.controls.form import Form
from sampling_ui.controls.proposal import FITTED, proposal_controls
from sampling_ui.controls.target import or_raise, target_controls

_FOLLOW = Parameter(
    "follow", "Chain on stage", 1, 8, "The chain whose steps are spelt out.", 1, whole=True
)


@dataclass(frozen=True)
class ChainSettings:
    target: sc.Target
    algorithm: str
    proposal: str
    tuning: Mapping[str, float]
    """The proposal's parameters."""
    steps: int
    burn_in: int
    chains: int
    start: float | None
    seed: int
    follow: int
    """The chain on stage, counted from 0."""

    def run(self) -> sc.Run:
        if self.steps * self.chains > limits.STEPS_IN_ALL_CHAINS:
            raise sc.SamplingError(
                f"{self.chains} chains of {self.steps:,} steps exceed the app's limit of "
                f"{limits.STEPS_IN_ALL_CHAINS:,} steps in all. Ask for fewer steps or chains."
            )
        return sc.sample(
            self.target,
            self.algorithm,
            proposal=self.proposal,
            step_size=self.tuning.get("step_size"),
            loc=self.tuning.get("loc"),
            scale=self.tuning.get("scale"),
            steps=self.steps,
            burn_in=self.burn_in,
            chains=self.chains,
            start=self.start,
            seed=self.seed,
            time_limit=limits.SECONDS,
        )


def chain_controls(form: Form) -> ChainSettings:
    """Draw every control, then raise `SamplingError` if the target could not be read."""
    with form.main:
        target = target_controls(form, resets=("start", *FITTED))
        labels = {name: entry.label for name, entry in ALGORITHMS.items()}
        algorithm = form.choice("algorithm", "Algorithm", labels)
        proposal, tuning = proposal_controls(form, algorithm, target)
    with form.folded("Steps, chains, start and seed"):
        steps = int(form.number(limits.STEPS, step=1000))
        burn_in = int(form.number(limits.BURN_IN, step=100))
        chains = int(form.slider(CHAINS))
        follow = _followed_chain(form, chains)
        start = form.optional_number(START, "random")
        seed = int(form.number(limits.SEED))
    return ChainSettings(
        or_raise(target), algorithm, proposal, tuning, steps, burn_in, chains, start, seed, follow
    )


def _followed_chain(form: Form, chains: int) -> int:
    if chains == 1:
        return 0
    if not form.query.from_link and int(form.query.given.get("follow", 1)) > chains:
        form.query.given = {**form.query.given, "follow": "1"}
    return int(form.slider(replace(_FOLLOW, high=chains), live=True)) - 1
