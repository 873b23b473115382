"""The main page's examples. The first is what a first visit shows.

The first seven follow well-known course notes, credited in docs/teaching.md.
"""

from sampling_ui.links.example import Example, grouped
from sampling_ui.topics import failing_examples, plane_examples

_WALK = "algorithm=metropolis&proposal=normal"

_ON_A_LINE = grouped(
    "One dimension",
    Example(
        "Cauchy",
        f"target=cauchy&median=0&half_width=1&{_WALK}",
        "step_size=1&steps=5000&burn_in=500",
        "A proposal uphill is always accepted; one downhill, with probability equal to the ratio "
        "of the two stems. The histogram fills the curve, yet the running mean never settles: "
        "the Cauchy has no mean, and each long trip into a tail drags the average away.",
    ),
    Example(
        "Exponential",
        f"target=exponential&rate=1&{_WALK}",
        "step_size=1&steps=10000&start=3",
        "A proposal below zero has density zero, so it is rejected and the current state counts "
        "again. Those repeats are what build the tall bars next to zero: without them the mean "
        "would come out too high.",
    ),
    Example(
        "Beta, small steps",
        f"target=beta&a=2&b=2&{_WALK}",
        "step_size=0.1&steps=100000",
        "With step size 0.1 nearly nine proposals in ten are accepted, which sounds good. But "
        "watch the trace over the first few hundred steps: it crawls, and takes about 25 steps to "
        "earn one independent draw.",
    ),
    Example(
        "Beta, large steps",
        f"target=beta&a=2&b=2&{_WALK}",
        "step_size=0.6&steps=100000",
        "With step size 0.6 most proposals are rejected, many for landing outside 0 to 1. Even so "
        "the chain mixes about six times faster than with 0.1. A high acceptance rate is not "
        "the goal.",
    ),
    Example(
        "Uniform walk",
        "target=normal&mean=0&sd=1&algorithm=metropolis&proposal=uniform",
        "step_size=0.5&steps=10000&burn_in=300",
        "The proposal is a flat box, and the histogram still becomes a bell. The proposal only "
        "decides how fast the chain explores; the accept-or-reject rule decides where it spends "
        "its time.",
    ),
    Example(
        "Best step",
        f"target=normal&mean=0&sd=1&{_WALK}",
        "step_size=2.4&steps=5000",
        "On a standard normal the most efficient step size is near 2.4, where only 44% of "
        "proposals are accepted. Drag it to 0.1 and the trace wanders; drag it to 30 and the "
        "trace sticks in flat stretches.",
    ),
    Example(
        "Gamma shape",
        "target=gamma-shape&y=1.5&algorithm=independence&proposal=exponential",
        "loc=0&scale=5&steps=5000&burn_in=500&start=4.5",
        "This posterior drops to zero at every whole number, but a proposal that ignores the "
        "current state hops between the humps with ease. It offers small values more often than "
        "large ones, and the Hastings factor takes that bias out again.",
    ),
    Example(
        "Hastings",
        "target=gamma&shape=3&rate=1&algorithm=metropolis-hastings&proposal=lognormal",
        "step_size=0.6&steps=10000",
        "A log-normal step is lopsided, so the way there (solid) and the way back (dashed) are "
        "not equally likely. The Hastings factor is the ratio of the two, here x′/x. Without it "
        "the chain would settle on a mean of 2 instead of 3.",
    ),
    Example(
        "Two modes",
        f"target=bimodal&separation=8&weight=0.5&{_WALK}",
        "step_size=0.5&steps=5000&chains=5",
        "With step size 0.5 each chain looks healthy, yet hardly ever crosses the valley, so the "
        "two modes get the wrong weights. Raise the step size to 6: acceptance falls, and the "
        "histogram comes right.",
    ),
)

EXAMPLES = (*_ON_A_LINE, *plane_examples.EXAMPLES, *failing_examples.EXAMPLES)
