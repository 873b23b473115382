"""Whether the exact answers in two dimensions are right, how often they are declined, and the cost.

It also runs alone, as `python -m benchmarks.exact [members of each family] [first seed]`.
"""

import statistics
import sys
import time
from collections.abc import Callable, Iterator

import sampling_core as sc
from benchmarks.families import FAMILIES, member
from benchmarks.known import Known, faults
from benchmarks.result import Result
from sampling_core.foundations.caching import CACHE
from sampling_core.targets.formula import Formula, on_mesh
from sampling_core.targets.target import JointTarget

_MEMBERS = 20
_FIRST_SEED = 1000
_TIMED = ("banana", "donut", "funnel", "mixture", "squiggle")
_REPEATS = 7


def _outcome(known: Known) -> str:
    try:
        _ = known.target.exact
    except sc.SamplingError as error:
        return "improper" if "improper" in str(error) else "declined"
    moments = [each for one in known.target.marginals or () for each in (one.mean, one.sd)]
    return "partly" if None in moments else "answered"


def _of_family(family: str, seeds: range) -> Result:
    outcomes, wrong = [], []
    for seed in seeds:
        known = member(family, seed)
        outcomes.append(_outcome(known))
        wrong += [f"seed {seed}: {fault}" for fault in faults(known)][:1]
    detail = (
        f"of {len(seeds)}; {outcomes.count('declined')} declined, {outcomes.count('improper')} "
        f"called improper, {outcomes.count('partly')} with an unknown moment"
    )
    return Result(f"Wrong answers: {family}", len(wrong), "; ".join([detail, *wrong]), at_most=0)


def _mesh_alone(target: JointTarget) -> object:
    assert isinstance(target.density, Formula)
    return on_mesh(target.density)


def _seconds(solve: Callable[[JointTarget], object], name: str) -> float:
    CACHE.clear()
    target, began = sc.target(name), time.process_time()
    assert isinstance(target, JointTarget)
    solve(target)
    return time.process_time() - began


def _cost(name: str) -> Result:
    """Compare the CPU time of the whole answer with that of the mesh alone."""
    pairs = [
        (_seconds(_mesh_alone, name), _seconds(lambda target: target.exact, name))
        for _ in range(_REPEATS)
    ]
    mesh, both = map(statistics.median, zip(*pairs, strict=True))
    detail = f"{1000 * both:.0f} ms against {1000 * mesh:.0f} ms"
    return Result(f"Checked answer / mesh alone: {name}", both / mesh, detail, at_most=3)


def measure(members: int = _MEMBERS, first_seed: int = _FIRST_SEED) -> Iterator[Result]:
    yield from map(_cost, _TIMED)
    for family in FAMILIES:
        yield _of_family(family, range(first_seed, first_seed + members))


def main() -> int:
    missed = False
    for result in measure(*map(int, sys.argv[1:3])):
        print(result, flush=True)
        missed |= not result.holds
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
