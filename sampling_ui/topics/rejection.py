"""Rejection sampling."""

from sampling_ui.links.example import Example

IDEA = (
    r"Points spread evenly under a curve are draws from it. So throw darts under an envelope "
    r"$M q \ge p$ that is easy to sample, and keep each $x$ with probability $p(x) / (M q(x))$. "
    "The share that is kept is the ratio of the areas, $Z/M$."
)

_NORMAL = "view=darts&target=formula&density=exp(-x^2/2)/sqrt(2pi)&log=0&proposal=cauchy"

EXAMPLES = (
    Example(
        "Normal under a Cauchy",
        f"{_NORMAL}&by_hand=0",
        "loc=0&scale=1",
        "The least M is 1.52: the envelope just touches the target at ±1. Two darts in three are "
        "kept. Drag the scale either way, and more are wasted.",
    ),
    Example(
        "Beta in a box",
        "view=darts&target=beta&a=2&b=2&proposal=uniform&by_hand=0",
        "loc=0&scale=1&kde=1",
        "The simplest envelope is a box as tall as the peak. The green darts fill the curve "
        "evenly, so their positions follow it.",
    ),
    Example(
        "Many humps",
        "view=darts&target=gamma-shape&y=1.5&proposal=exponential&by_hand=0",
        "loc=0&scale=3&n=5000",
        "The target need not be normalised or simple. The price is every dart that falls in a "
        "valley between the humps.",
    ),
    Example(
        "M too small",
        f"{_NORMAL}&by_hand=1&loc=0&scale=2&envelope=1.2",
        "n=10000",
        "In the shaded part every dart is kept, yet too few land there. The histogram settles on "
        "the dashed curve, and nothing in the draws would tell you.",
    ),
    Example(
        "Many dimensions",
        "view=dimension",
        "ratio=1.1&dimensions=100",
        "A proposal only 10% too wide keeps nine darts in ten in one dimension. The loss "
        "multiplies with each dimension, which is why MCMC exists.",
    ),
)
