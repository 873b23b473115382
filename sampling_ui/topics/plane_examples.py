"""The main page's examples for two and three dimensions, and for the samplers beyond Metropolis.

The first four follow well-known course notes, credited in docs/teaching.md.
"""

from collections.abc import Mapping

from sampling_core.interface.targets import PLANE_TARGETS
from sampling_ui.links.example import Example, grouped, with_algorithm

_NORMAL = "target=correlated-normal&rho=0.8"
_TYPED_WALK = "target=formula&log=0&algorithm=metropolis&proposal=normal"


def _is_on_plane(settings: Mapping[str, str]) -> bool:
    """A typed formula has two or more variables if its settings include a start in y."""
    return settings.get("target") in PLANE_TARGETS or "start_y" in settings


_AXES = grouped(
    "Two dimensions",
    Example(
        "Block-wise",
        f"{_NORMAL}&algorithm=metropolis&proposal=normal",
        "step_size=1&steps=5000&burn_in=100",
        "Both coordinates are proposed at once, and stand or fall together. The round proposal "
        "fits the tilted target badly, so six proposals in ten land beside the ridge and are "
        "rejected. Click the stage to start the chain somewhere else.",
    ),
    Example(
        "Component-wise",
        f"{_NORMAL}&algorithm=componentwise&proposal=normal",
        "step_size=1&steps=5000&burn_in=100",
        "Each coordinate gets its own proposal and its own verdict, so more are accepted than "
        "block-wise. But the chain can only move along the axes, and climbs the ridge in stairs.",
    ),
    Example(
        "Gibbs",
        f"{_NORMAL}&algorithm=gibbs",
        "steps=5000&burn_in=100",
        "Each coordinate is drawn from its full conditional, so there is nothing to tune and "
        "nothing to reject. The draws are still correlated, by ρ² = 0.64 from one to the next. "
        "Raise ρ to 0.99 under “Target's parameters” and the stairs shrink to a crawl.",
    ),
    Example(
        "Tiny steps",
        "target=correlated-normal&rho=0&algorithm=componentwise&proposal=normal",
        "step_size=0.1&steps=90000",
        "With step size 0.1, 97% of proposals are accepted and the chain oozes like ink in water. "
        "It takes tens of thousands of sweeps for the cloud to become round.",
    ),
    Example(
        "Gibbs on a donut",
        "target=donut&algorithm=gibbs",
        "steps=1000",
        "A line through the hole meets the ring twice, so the conditional has two peaks and Gibbs "
        "jumps straight across. A random walk would have to go round.",
    ),
    suits=_is_on_plane,
)

_IN_SPACE = grouped(
    "Three dimensions",
    Example(
        "Unequal scales",
        f"{_TYPED_WALK}&density=dnorm(x, 0, 0.01) dnorm(y, 0, 1) dnorm(z, 0, 100)",
        "up=z&step_size=0.014&rescale=1&steps=5000",
        "The standard deviation of z is 10,000 times that of x, so each variable gets a step in "
        "proportion to its spread. Open “Finer tuning” and clear “Fit the step to each variable”. "
        "Nearly twice as many proposals are then accepted, and yet z hardly moves.",
    ),
    Example(
        "A saddle",
        f"{_TYPED_WALK}&density=dnorm(x) dnorm(y) dnorm(z, (x^2 - y^2)/2, 0.3)",
        "up=z&step_size=0.7&rescale=0&steps=10000",
        "The mass lies near a saddle, and the stage shows its shadow on one wall. With x across it "
        "curves up, with y across it curves down, and x against y is a plain round normal. A "
        "proposal that lands well inside the shadow can still miss the saddle and be rejected.",
    ),
    suits=lambda settings: "across" in settings,
)

_SLICES = grouped(
    "Slice sampling",
    Example(
        "Slice",
        "target=bimodal&separation=4&algorithm=slice",
        "step_size=1&steps=2000",
        "A low height makes a slice that spans both modes; a high one keeps the chain where it is. "
        "Drag the step size: a poor width costs more calls of p, but hardly changes the draws.",
    ),
    Example(
        "Slice in 2-D",
        "target=banana&algorithm=slice",
        "step_size=1&steps=2000",
        "Each step cuts the target along a random line, and slices the curve that it finds there. "
        "The interval grows and shrinks to fit, wherever on the banana the chain is.",
    ),
    suits=with_algorithm("slice"),
)

_GRADIENTS = grouped(
    "Following the gradient",
    Example(
        "MALA",
        f"{_NORMAL}&algorithm=mala",
        "step_size=0.7&steps=3000",
        "The gradient pushes the proposal's centre uphill. The way back has a different push, "
        "which the Hastings factor accounts for. Raise the step size and the drift overshoots.",
    ),
    Example(
        "HMC in phase space",
        "target=normal&algorithm=hmc",
        "step_size=0.2&leapfrog_steps=10&steps=1000",
        "The kick picks a contour of the energy, and the leapfrog follows it round. With 31 "
        "leapfrog steps the path closes on itself and the chain gets nowhere; with a step size "
        "above 2 it flies apart.",
    ),
    Example(
        "HMC on a donut",
        "target=donut&algorithm=hmc",
        "step_size=0.15&leapfrog_steps=25&steps=1000&burn_in=100",
        "The particle rolls round the ring like a ball in a gutter, so a proposal can be far away "
        "and still be accepted. Only the leapfrog's small energy error can get it rejected.",
    ),
    Example(
        "NUTS",
        "target=banana&algorithm=nuts",
        "step_size=0.15&steps=1500&burn_in=100",
        "The path doubles, forward or backward in time, until its ends begin to draw closer. So "
        "there is no length to choose: halve the step size, and it doubles once more.",
    ),
    Example(
        "Self-tuning",
        "target=donut&algorithm=nuts&adapt=1",
        "step_size=0.01&steps=1000&burn_in=200",
        "The step size starts far too small. During burn-in, dual averaging moves it up and down "
        "until the mean of α is 0.8, and then freezes it. Watch ε in the “Choose” line.",
    ),
    Example(
        "The funnel's neck",
        "target=funnel&algorithm=hmc",
        "step_size=0.5&leapfrog_steps=12&steps=2000",
        "No one step size suits both the wide mouth and the narrow neck. Paths that enter the neck "
        "diverge, and the histogram of y stays empty where the exact curve has mass. A smaller "
        "step reaches deeper, but never all the way.",
    ),
    Example(
        "Walls",
        "target=gamma-shape&algorithm=hmc",
        "step_size=0.05&leapfrog_steps=20&steps=1000&start=2.5",
        "Where the density is zero the energy is infinite, so each whole number is a wall that a "
        "faithful path cannot cross. Nearly every proposal is accepted, and the answer is wrong. "
        "Metropolis, which jumps blindly, has no such trouble.",
    ),
    suits=with_algorithm("mala", "hmc", "nuts"),
)

_LEARNING = grouped(
    "Learning and heating",
    Example(
        "Adaptive",
        "target=correlated-normal&rho=0.95&algorithm=adaptive",
        "step_size=0.2&learn_after=50&steps=3000",
        "The proposal begins as a small circle. After 50 steps it takes the shape of the chain's "
        "own history, and stretches along the ridge as the chain explores it.",
    ),
    Example(
        "Differences",
        "target=correlated-normal&rho=0.95&algorithm=differential-evolution",
        "step_size=1.2&steps=5000",
        "The jump is the difference between two earlier states. As the archive fills with draws, "
        "the differences line up with the ridge, and no covariance is ever computed.",
    ),
    Example(
        "Stretch move",
        "target=correlated-normal&rho=0.98&algorithm=stretch",
        "step_size=1&walkers=16&steps=1500",
        "Each walker picks a partner and jumps along the line through the two. The walkers lie "
        "along the ridge, so the jumps do too. Drag the correlation: with no tuning at all, about "
        "71% are accepted whatever it is.",
    ),
    Example(
        "Stuck in a mode",
        "target=mixture&separation=10&algorithm=hmc",
        "step_size=0.3&leapfrog_steps=10&steps=2000",
        "The modes are too far apart for any likely kick to carry the particle over. The trace "
        "looks perfect, and two of the three modes are missing. Now try tempering.",
    ),
    Example(
        "Tempering",
        "target=mixture&separation=10&algorithm=tempering",
        "step_size=1.5&hottest=20&temperatures=4&steps=5000",
        "The hot rungs see a flattened target and roam between the modes. Swaps pass their finds "
        "down to T = 1, which alone is recorded. Lower the highest temperature to 2 and it sticks.",
    ),
    Example(
        "Tempering in 1-D",
        "target=bimodal&separation=12&algorithm=tempering",
        "step_size=1.5&hottest=20&temperatures=4&steps=3000",
        "Each ball rides on its own curve, $p^{1/T}$. The valley that stops the cold chain is only "
        "a dip for the hottest one.",
    ),
    Example(
        "Annealing",
        "target=mixture&separation=5&algorithm=annealing",
        "step_size=2&hottest=10&coldest=0.01&steps=2000",
        "As T falls, $p^{1/T}$ sharpens onto the highest peak and the chain is squeezed into it. "
        "Cool it in 100 steps instead, and try a few seeds: it often freezes on a lower one.",
    ),
    suits=with_algorithm("adaptive", "differential-evolution", "tempering", "annealing"),
)

EXAMPLES = (*_AXES, *_IN_SPACE, *_SLICES, *_GRADIENTS, *_LEARNING)
