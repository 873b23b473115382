"""The result of sampling: the draws, and every decision behind them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from sampling_core.foundations.arrays import Array
from sampling_core.foundations.parameters import Values
from sampling_core.proposals.acceptance import stationary_acceptance
from sampling_core.proposals.block import Block
from sampling_core.proposals.joint_acceptance import joint_acceptance
from sampling_core.running.arviz_export import to_arviz
from sampling_core.running.record import Record
from sampling_core.samplers.catalogue import SAMPLERS
from sampling_core.samplers.sampler import Plan, Sampler
from sampling_core.targets.target import JointTarget, LineTarget, Target


@dataclass(frozen=True, eq=False)
class Run:
    """What `sample` returns."""

    target: Target
    algorithm: str
    proposal_name: str
    """Empty for an algorithm that takes none."""
    tuning: Values
    """The parameters of the algorithm or its proposal, defaults included."""
    proposal: Block | None = field(repr=False)
    record: Record = field(repr=False)
    draws: Array = field(repr=False)
    """The states after burn-in, with shape (chains, steps - burn_in, dimensions)."""
    burn_in: int
    seed: int
    warnings: tuple[str, ...]
    mistake: str | None = None

    def __getitem__(self, name: str) -> Array:
        """Return one variable's draws, with shape (chains, draws). A vector has a third axis."""
        return self.draws[..., self.target.space.axes_of(name)]

    def __iter__(self) -> Iterator[str]:
        """Go through the variables' names, so that `"z" in run` and `list(run)` work."""
        return iter(self.target.variables)

    @property
    def sampler(self) -> Sampler:
        return SAMPLERS[self.algorithm]

    @property
    def plan(self) -> Plan:
        steps = self.record.states.shape[1]
        return Plan(self.target, self.tuning, self.proposal, steps, self.burn_in)

    @property
    def evaluations(self) -> float:
        """What the kept steps cost, in evaluations of the density. Its gradient comes free."""
        steps = self.record.states[:, self.burn_in :, 0].size
        rows = sum(int(each.bounds[-1] - each.bounds[self.burn_in]) for each in self.record.trails)
        return float(steps * self.sampler.cost(self.plan) + rows)

    @property
    def acceptance_rate(self) -> float:
        """The share of proposals accepted after burn-in, over all chains."""
        return float(self.record.accepted[:, self.burn_in :].mean())

    @cached_property
    def exact_acceptance_rate(self) -> float | None:
        """A correct sampler's rate at stationarity, by quadrature; None if it is not known."""
        if self.proposal is None or not self.target.marginals:
            return None
        if isinstance(self.target, LineTarget):
            return stationary_acceptance(self.target.exact, self.proposal.axes[0])
        assert isinstance(self.target, JointTarget)
        one_at_a_time = self.sampler.takes_axes_in_turn
        return joint_acceptance(self.target, self.proposal, one_at_a_time=one_at_a_time)

    def to_arviz(self) -> Any:
        """Return the kept draws and their statistics in ArviZ's form. ArviZ must be installed."""
        return to_arviz(self.target, self.sampler, self.draws, self.record, self.burn_in)
