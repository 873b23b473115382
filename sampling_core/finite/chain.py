"""A finite Markov chain, and what its matrix implies."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csgraph

from sampling_core.finite.reading import checked, read_matrix
from sampling_core.finite.table import check_size
from sampling_core.foundations.arrays import Array, as_array
from sampling_core.foundations.errors import SamplingError
from sampling_core.foundations.parameters import Parameter

_STEPS = Parameter("steps", "Steps", 0, 10**9, "", whole=True)


class MarkovChain:
    """Row i of `matrix` holds the probabilities of each move from state i."""

    def __init__(self, matrix: ArrayLike, names: Sequence[str] | None = None) -> None:
        values = as_array(matrix)
        if values.ndim != 2 or not 0 < values.shape[0] == values.shape[1]:
            raise SamplingError(f"A transition matrix must be square, not of shape {values.shape}.")
        check_size(len(values))
        names = [str(name) for name in (range(1, len(values) + 1) if names is None else names)]
        if len(set(names)) != len(names) or len(names) != len(values):
            raise SamplingError(f"The {len(values)} states need as many different names.")
        self.matrix, self.names, self.warnings = checked(values, names)

    @classmethod
    def parse(cls, text: str, *, transpose: bool = False) -> Self:
        """Read a matrix as people paste it; see docs/markov-chains.md."""
        reading = read_matrix(text, transpose)
        chain = cls(reading.matrix, reading.names)
        chain.warnings = reading.notes
        return chain

    @cached_property
    def classes(self) -> list[NDArray[np.intp]]:
        """The sets of states that can all reach each other, in the order of their first states."""
        _, labels = csgraph.connected_components(1.0 * (self.matrix > 0), connection="strong")
        return [np.flatnonzero(labels == label) for label in dict.fromkeys(labels)]

    @cached_property
    def closed_classes(self) -> list[NDArray[np.intp]]:
        """The classes that cannot be left."""
        return [each for each in self.classes if not np.delete(self.matrix[each], each, 1).any()]

    @cached_property
    def stationary(self) -> Array:
        """One row for each closed class. Every stationary distribution is a mixture of these."""
        rows = np.zeros((len(self.closed_classes), len(self.matrix)))
        for row, states in zip(rows, self.closed_classes, strict=True):
            row[states] = _balance(self.matrix[np.ix_(states, states)])
        return rows

    @cached_property
    def period(self) -> int:
        """The period; with several closed classes, the least common multiple of theirs."""
        return math.lcm(*(self._period_of(states) for states in self.closed_classes))

    @cached_property
    def eigenvalues(self) -> NDArray[np.complex128]:
        """The eigenvalues, from the largest modulus to the smallest."""
        values = np.linalg.eigvals(self.matrix).astype(complex)
        return values[np.lexsort((-values.real, -np.abs(values).round(12)))]

    @cached_property
    def absorption_times(self) -> Array:
        """The expected steps from each state until a closed class is reached; 0 inside one."""
        times = np.zeros(len(self.matrix))
        times[self._transient] = self._visits.sum(axis=1)
        return times

    @cached_property
    def flows(self) -> Array:
        """π(i)·T(i → j), for the equal mixture of the stationary distributions."""
        flows: Array = self.stationary.mean(axis=0)[:, None] * self.matrix
        return flows

    @property
    def reversible(self) -> bool:
        """Whether detailed balance holds."""
        return bool(np.allclose(self.flows, self.flows.T, rtol=1e-9, atol=0))

    def distribution(self, start: ArrayLike, steps: int) -> Array:
        """Return μ·Tⁿ: the distribution after `steps` steps from the distribution `start`."""
        power = np.linalg.matrix_power(self.matrix, int(_STEPS.check(steps)))
        after: Array = self.check_start(start) @ power
        return after

    def history(self, start: ArrayLike, steps: int) -> Array:
        """Return μ·Tⁿ for each n from 0 to `steps`."""
        rows = [self.check_start(start)]
        for _ in range(steps):
            rows.append(rows[-1] @ self.matrix)
        return np.array(rows)

    def long_run(self, start: ArrayLike) -> Array:
        """Return the long-run average of μ·Tⁿ, which is its limit whenever it has one."""
        mass = self.check_start(start)
        arriving = mass + mass[self._transient] @ self._visits @ self.matrix[self._transient]
        return np.array([arriving[each].sum() for each in self.closed_classes]) @ self.stationary

    def walk(self, start: ArrayLike, steps: int, seed: int) -> NDArray[np.intp]:
        """Return the states visited, the start included."""
        u = np.random.default_rng(seed).random(steps + 1)
        # The start is drawn like any move, from one more row.
        cumulative = np.cumsum(np.vstack([self.matrix, self.check_start(start)]), axis=1)
        rows = (cumulative / cumulative[:, -1:]).tolist()
        state = -1
        return np.array([state := bisect_right(rows[state], each) for each in u.tolist()])

    def check_start(self, start: ArrayLike) -> Array:
        mass = as_array(start)
        if mass.shape != (len(self.matrix),) or not (
            (mass >= 0).all() and abs(mass.sum() - 1) < 1e-6
        ):
            raise SamplingError(
                f"The start must be {len(self.matrix)} probabilities that sum to 1, one a state."
            )
        return mass

    @cached_property
    def _transient(self) -> NDArray[np.intp]:
        return np.setdiff1d(np.arange(len(self.matrix)), np.concatenate(self.closed_classes))

    @cached_property
    def _visits(self) -> Array:
        """The fundamental matrix (I - Q)⁻¹: expected visits among the transient states."""
        moves = self.matrix - np.diag(np.diag(self.matrix))
        # The diagonal is the sum of the chances of leaving, since 1 - T(i, i) would lose a small
        # one to rounding.
        leaving = (np.diag(moves.sum(axis=1)) - moves)[np.ix_(self._transient, self._transient)]
        try:
            return np.asarray(np.linalg.inv(leaving), dtype=float)
        except np.linalg.LinAlgError:
            raise SamplingError(
                "Some states are left so rarely that rounding hides it. Make the tiny "
                "probabilities larger, or zero."
            ) from None

    def _period_of(self, states: NDArray[np.intp]) -> int:
        moves = self.matrix[np.ix_(states, states)] > 0
        depth = csgraph.shortest_path(1.0 * moves, unweighted=True, indices=0).astype(int)
        source, destination = np.nonzero(moves)
        return int(np.gcd.reduce(depth[source] + 1 - depth[destination]))


def _balance(matrix: Array) -> Array:
    """Solve π·T = π by removing states one by one (Grassmann, Taksar and Heyman, 1985).

    It never subtracts, so even a tiny probability keeps its digits and none comes out negative.
    """
    rates = matrix.copy()
    for last in range(len(rates) - 1, 0, -1):
        rates[:last, last] /= max(rates[last, :last].sum(), 1e-300)
        rates[:last, :last] += np.outer(rates[:last, last], rates[last, :last])
    weights = np.ones(len(rates))
    for state in range(1, len(rates)):
        weights[state] = weights[:state] @ rates[:state, state]
        weights[: state + 1] /= weights[: state + 1].sum()
    return weights / float(weights.sum())
