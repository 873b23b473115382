"""What kind of chain it is, in sentences that give the reason."""

from collections.abc import Iterable, Iterator

import numpy as np

from sampling_core.finite.chain import MarkovChain
from sampling_core.foundations.errors import quote

_MOST_LISTED = 6


def verdict(chain: MarkovChain) -> Iterator[tuple[str, str]]:
    """Yield (finding, reason). The reasons quote state names, so show them only as text."""
    names = [quote(name) for name in chain.names]
    closed = chain.closed_classes
    if len(chain.classes) == 1:
        yield "Irreducible", "Every state can reach every other, so π is unique."
    else:
        beyond = np.setdiff1d(np.arange(len(names)), closed[0])[0]
        count = (
            "There is one closed class, so π is still unique."
            if len(closed) == 1
            else f"Each of the {len(closed)} closed classes has its own π; a walk finds one."
        )
        yield "Reducible", f"{names[closed[0][0]]} can never reach {names[beyond]}. {count}"

    if chain.period == 1:
        yield (
            "Aperiodic",
            "In each closed class the return times share no factor, so μTⁿ has a limit.",
        )
    else:
        yield (
            f"Period {chain.period}",
            f"The closed states are visited in a cycle that repeats every {chain.period} steps. "
            "A stationary distribution exists, but μTⁿ need not approach it.",
        )

    absorbing = [names[states[0]] for states in closed if len(states) == 1]
    finding = "Absorbing" if absorbing else "No absorbing state"
    reason = f"{_listed(absorbing)} cannot be left." if absorbing else "Every state can be left."
    times = [
        f"{t:.5g} from {name}" for name, t in zip(names, chain.absorption_times, strict=True) if t
    ]
    if times:
        goal = "absorption" if len(absorbing) == len(closed) else "a closed class"
        reason += f" Expected steps to {goal}: {_listed(times)}."
    yield finding, reason

    if chain.reversible:
        yield "Detailed balance holds", "At π, as much flows each way between any two states."
    else:
        flows = chain.flows
        i, j = np.unravel_index(np.argmax(flows - flows.T), flows.shape)
        yield (
            "Detailed balance fails",
            f"At π, {flows[i, j]:.4g} flows from {names[i]} to {names[j]}, and {flows[j, i]:.4g} "
            "back. π is stationary all the same: balance is sufficient, not necessary.",
        )


def _listed(items: Iterable[str]) -> str:
    listed = list(items)
    more = len(listed) - _MOST_LISTED
    return ", ".join(listed[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")
