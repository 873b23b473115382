"""The function f whose expectation is wanted."""

import math
from dataclasses import dataclass, field

import numpy as np

from sampling_core.exact.line.integrals import log_integral
from sampling_core.foundations.arrays import Array
from sampling_core.foundations.caching import cached
from sampling_core.foundations.errors import SamplingError
from sampling_core.notation import compiler, log_space
from sampling_core.notation.analysis import landmarks
from sampling_core.notation.latex import to_latex
from sampling_core.notation.tree import Apply, Name, Node, Number
from sampling_core.notation.variables import listed
from sampling_core.targets.target import LineTarget
from sampling_core.targets.typed import read_formula


@dataclass(frozen=True)
class Quantity:
    tree: Node
    variable: str
    notes: tuple[str, ...] = field(default=(), compare=False)
    """What was assumed in reading it."""

    @property
    def latex(self) -> str:
        return f"f({to_latex(Name(self.variable))}) = {to_latex(self.tree)}"

    def at(self, x: Array, counts: "Array | bool" = True) -> Array:
        """Return f(x), and 0 wherever `counts` is zero: there it need not have a value."""
        function = compiler.on_arrays(log_space.plain(self.tree), [self.variable])
        with np.errstate(all="ignore"):
            values = np.broadcast_to(function(x), x.shape)
        if np.isfinite(values).all():
            return values
        values = np.where(counts, values, 0.0)
        if len(bad := x[~np.isfinite(values)]):
            raise SamplingError(
                f"f is undefined or infinite at {bad[0]:.4g}, where the target has density. "
                "Change f, or restrict the target's support."
            )
        return values


def quantity(text: str) -> Quantity:
    try:
        tree, variables, _, notes = read_formula(text, is_density=False)
    except SamplingError as error:
        raise SamplingError(f"f cannot be read. {error}") from None
    if len(variables) > 1:
        raise SamplingError(f"f may use one variable, not {listed(variables)}.")
    return Quantity(tree, variables[0], tuple(f"In f: {each}" for each in notes))


@cached
def expectation(target: LineTarget, f: Quantity, power: int = 1) -> float | None:
    """Return E f(X)^power: NaN if undefined, infinite if infinite, None if not trusted."""
    exact = target.exact_or_none
    if exact is None:
        return None
    tree = f.tree if power == 1 else Apply("^", (f.tree, Number(power)))
    hints = [*landmarks(f.tree, f.variable), *exact.anchors]

    def mean_of_positive_part(part: Node) -> float | None:
        # NaN, so zero, where it is negative.
        log_f = compiler.on_arrays(log_space.logarithm(part), [f.variable])

        def log_integrand(x: Array) -> Array:
            with np.errstate(all="ignore"):
                values = target.log_p.over(x) + log_f(x)
            return np.where(values < math.inf, values, np.nan)

        total = log_integral(log_integrand, target.support, hints)
        if total is None:
            return None
        return math.exp(log) if (log := total - exact.log_normalizer) < 700 else math.inf

    above, below = mean_of_positive_part(tree), mean_of_positive_part(Apply("neg", (tree,)))
    if above is None or below is None:
        return None
    return 0.0 if math.isfinite(above) and math.isclose(above, below) else above - below
