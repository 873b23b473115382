"""The main page's settings, and the controls that gather them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import sampling_core as sc
from sampling_core.parameters import CHAINS, START, Parameter
from sampling_core.proposals.catalogue import SCIPY_DEFAULTS, ProposalKind
from sampling_core.samplers.catalogue import ALGORITHMS, find_proposal
from sampling_ui import limits
from sampling_ui.controls.form import Form
from sampling_ui.controls.target import target_controls

_FOLLOW = Parameter(
    "follow", "Chain on stage", 1, 8, "The chain whose steps are spelt out.", 1, whole=True
)
_FITTED = ("loc", "scale")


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
        target = target_controls(form, resets=("start", *_FITTED))
        known = target if isinstance(target, sc.Target) else None
        labels = {name: entry.label for name, entry in ALGORITHMS.items()}
        algorithm = form.choice("algorithm", "Algorithm", labels)
        proposal = _proposal(form, algorithm, known)
        tuning = _tuning(form, ALGORITHMS[algorithm].proposals[proposal], known)
    with form.folded("Steps, chains, start and seed"):
        steps = int(form.number(limits.STEPS, step=1000))
        burn_in = int(form.number(limits.BURN_IN, step=100))
        chains = int(form.slider(CHAINS))
        follow = _followed_chain(form, chains)
        start = form.optional_number(START, "random")
        seed = int(form.number(limits.SEED))
    if isinstance(target, sc.SamplingError):
        raise target
    return ChainSettings(
        target, algorithm, proposal, tuning, steps, burn_in, chains, start, seed, follow
    )


def _proposal(form: Form, algorithm: str, target: sc.Target | None) -> str:
    """Offer the proposals that make sense for this algorithm and target."""
    entry = ALGORITHMS[algorithm]
    support = target.support if target else (0.0, math.inf)
    offered = {name: kind.label for name, kind in entry.proposals.items() if kind.suits(support)}
    if asked := form.query.given.get("proposal", "").strip():
        try:
            # A link may ask for one that is valid, though not worth offering.
            kind = find_proposal(entry, asked, support)
            if form.query.from_link or asked == form.query.previous.get("proposal"):
                offered[asked] = kind.label
        except sc.SamplingError as error:
            form.query.refuse("proposal", error, next(iter(offered)))
    return form.choice("proposal", "Proposal", offered, resets=_FITTED)


def _tuning(form: Form, kind: ProposalKind, target: sc.Target | None) -> dict[str, float]:
    fitted = kind.fit(target) if target else {"step_size": 1.0, "loc": 0.0, "scale": 1.0}
    # Half a location and scale means what it does in Python: the other half is SciPy's default.
    half_given = sum(name in form.query.given for name in _FITTED) == 1
    defaults = {**fitted, **SCIPY_DEFAULTS} if half_given else fitted
    return {
        each.name: form.log_slider(each, defaults[each.name])
        if each.low > 0
        else form.number(each, defaults[each.name], step=fitted["scale"] / 4)
        for each in kind.parameters
    }


def _followed_chain(form: Form, chains: int) -> int:
    if chains == 1:
        return 0
    if not form.query.from_link and int(form.query.given.get("follow", 1)) > chains:
        form.query.given = {**form.query.given, "follow": "1"}
    return int(form.slider(replace(_FOLLOW, high=chains), live=True)) - 1
