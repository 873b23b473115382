"""What is wrong with a run, and what to try, in plain words."""

import math
from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from sampling_core.diagnostics.measures import ess_mean
from sampling_core.diagnostics.summary import Summary, has_usable_mean
from sampling_core.exact.line.answers import Exact
from sampling_core.running import cautions
from sampling_core.running.exploration import about_exploration
from sampling_core.running.run import Run
from sampling_core.targets.extent import typical_points

# Looser than the 1.01 and 400 that published work asks for, which a sound run of a lecture's
# length misses too often.
HIGHEST_RHAT, FEWEST_EFFECTIVE = 1.05, 50
_FAR_APART = 1.3
_MOST_ERRORS = 4.5
_LEVELS = np.array([0.05, 0.25, 0.5, 0.75, 0.95])


class Grade(IntEnum):
    SOUND = 0
    WASTEFUL = 1
    DECEPTIVE = 2
    """The diagnostics pass, and the answer is wrong."""
    FAILED = 3


class Finding(NamedTuple):
    name: str
    grade: Grade
    text: str


class RunVerdict(NamedTuple):
    grade: Grade
    findings: tuple[Finding, ...]


def judge(run: Run, summaries: Sequence[Summary]) -> RunVerdict:
    findings = [
        *_about_burn_in(run),
        *(
            list(_about_mixing(run, summaries))
            or [
                Finding("unexplored", Grade.FAILED, text)
                for text in about_exploration(run.sampler, run.plan, run.draws)
            ]
        ),
        *(
            Finding("divergences", Grade.FAILED, text)
            for text in cautions.about_divergences(run.sampler, run.record, run.burn_in)
        ),
        *(
            Finding("light tails", Grade.FAILED, text)
            for text in cautions.about_tails(run.target, run.proposal)
        ),
        *_about_steps(run),
    ]
    if wrong := _against_the_truth(run, summaries):
        seen = any(each.grade == Grade.FAILED for each in findings)
        text = (
            f"The exact answer confirms it: {wrong}."
            if seen
            else f"Only the exact answer shows it: {wrong}. Diagnostics cannot see a region that "
            "no chain visited, or a sampler that is wrong in the same way every time."
        )
        findings.append(Finding("wrong", Grade.DECEPTIVE, text))
    return RunVerdict(max((each.grade for each in findings), default=Grade.SOUND), tuple(findings))


def _about_burn_in(run: Run) -> Iterator[Finding]:
    """Look for a chain that began far below the target's usual heights, and was still climbing."""
    log_p, states = run.target.log_density_of_rows, run.record.states
    low, body = np.quantile(log_p(typical_points(run.target)[:256]), [0, 0.05])
    far_off = states[log_p(states[:, 0]) < low - 2]
    climbs = [int(np.argmax(np.append(log_p(each) >= body, True))) for each in far_off]
    longest = max(climbs, default=0)
    if longest > run.burn_in + max(10, 0.002 * run.draws.shape[1]):
        advice = (
            f"Make it at least {2 * longest:,}" if 3 * longest < states.shape[1] else "Run longer"
        )
        yield Finding(
            "burn-in",
            Grade.FAILED,
            f"The burn-in is too short: a chain spent {longest:,} steps on its way to the mass, "
            f"and only {run.burn_in:,} were discarded. {advice}, or start nearer.",
        )


def _about_mixing(run: Run, summaries: Sequence[Summary]) -> Iterator[Finding]:
    rhat = max(each.rhat for each in summaries)
    ess = min(min(each.ess_bulk, each.ess_tail) for each in summaries)
    if not all(np.ptp(each.draws, axis=1).all() for each in summaries):
        text = "A chain never moved, so its draws say nothing. Try a much smaller step."
        yield Finding("stuck", Grade.FAILED, text)
    elif rhat > HIGHEST_RHAT:
        who = "The chains disagree" if len(run.draws) > 1 else "The chain's two halves disagree"
        yield Finding(
            "disagreement",
            Grade.FAILED,
            f"{who}: R-hat is {rhat:.2f}, where 1 is agreement. Run longer or, if they sit in "
            "different modes, try larger steps or tempering.",
        )
    # Chains that each mix well in a place of their own are not cured by length alone.
    apart = len(run.draws) > 1 and rhat > _FAR_APART
    if 0 < ess < FEWEST_EFFECTIVE and not apart:
        yield Finding(
            "short",
            Grade.FAILED,
            f"The run is too short: its {summaries[0].draws.size:,} draws are worth about "
            f"{ess:.0f} independent ones. Run at least {math.ceil(400 / ess):,} times as long, or "
            "tune the sampler.",
        )


def _about_steps(run: Run) -> Iterator[Finding]:
    if not (healthy := run.sampler.acceptance):
        return
    rate, accepted = run.acceptance_rate, f"{run.acceptance_rate:.0%} of proposals are accepted"
    if rate > healthy.highest and not run.mistake:
        text = f"The steps are too small: {accepted}, but the chain only creeps. Try larger ones."
        yield Finding("small steps", Grade.WASTEFUL, text)
    elif rate < healthy.lowest:
        text = f"The steps are too large: only {accepted}, so it mostly waits. Try smaller ones."
        if run.sampler.has_fixed_proposal:
            text = f"The proposal is unlike the target: only {accepted}. Move or rescale it."
        yield Finding("large steps", Grade.WASTEFUL, text)


def _against_the_truth(run: Run, summaries: Sequence[Summary]) -> str:
    """Describe the estimate that is the most standard errors from its exact value, if too many."""
    gaps: list[tuple[float, str]] = []
    bulk = min(each.ess_bulk for each in summaries)

    def compare_share(inside: np.ndarray, exact: float, where: str, doubt: float = 0) -> None:
        size = min(ess_mean(inside) or bulk, 2 * bulk)
        errors = (abs(inside.mean() - exact) - doubt) * math.sqrt(size / (exact * (1 - exact)))
        text = f"{inside.mean():.1%} of the draws have {where}, where {exact:.1%} should"
        gaps.append((errors, text))

    for name, draws, exact, (first, *_), *_ in summaries:
        if exact is None:
            return ""
        for level, x in zip(_LEVELS, exact.quantile(_LEVELS), strict=True):
            compare_share(draws < x, level, f"{name} below {_shown(x, exact)}")
        if has_usable_mean(exact) and exact.sd and first.exact is not None:
            # The exact sd is used, since a run that missed a tail has too small an sd of its own.
            errors = abs(first.value - first.exact) / exact.sd * math.sqrt(ess_mean(draws))
            right, found = _shown(first.exact, exact), _shown(first.value, exact)
            gaps.append((errors, f"the mean of {name} is {right}, not {found}"))
    if len(summaries) == 2:
        points = typical_points(run.target)
        middle = np.median(points, axis=0)
        # The points lie on a mesh, so many tie with a median. Those count half to each side.
        share = float(np.clip((1 + np.sign(points - middle).prod(axis=-1).mean()) / 2, 0.01, 0.99))
        where = f"{' and '.join(run.target.variables)} on the same side of their medians"
        compare_share((run.draws - middle).prod(axis=-1) > 0, share, where, doubt=0.01)
    errors, text = max(gaps)
    return text if errors > _MOST_ERRORS else ""


def _shown(value: float, exact: Exact) -> str:
    """Write four digits, or as many as tell points apart on a target that is narrow and far off."""
    first, median, third = exact.quartiles
    if abs(value) < 1e-9 * min(-first, third):  # quadrature's rounding, on a target centred on 0
        return "0"
    spreads_from_zero = abs(median) / max(third - first, math.ulp(median))
    return f"{value:z.{3 + len(str(int(spreads_from_zero)))}g}"
