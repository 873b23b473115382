"""Why Metropolis-Hastings works."""

from sampling_ui.links.example import Example

IDEA = (
    r"The accept rule makes the flow between any two points equal both ways: "
    r"$p(x)\,q(y|x)\,\alpha(x,y) = p(y)\,q(x|y)\,\alpha(y,x)$. So a crowd that follows $p$ goes on "
    "following it, and any other crowd drifts toward it. That drift is burn-in."
)

EXAMPLES = (
    Example(
        "Burn-in",
        "view=walkers&target=normal&mean=0&sd=1&proposal=normal",
        "step_size=1&start=5&steps=30",
        "All walkers start far out, slide toward the peak and spread. Once the distance is near "
        "zero the start is forgotten, though every walker keeps moving.",
    ),
    Example(
        "A slow valley",
        "view=walkers&target=bimodal&separation=6&weight=0.5&proposal=normal",
        "step_size=1&start=3&steps=150",
        "The near mode fills at once, and the distance drops to a half. The rest must leak through "
        "the valley: raise the step size to hurry it.",
    ),
    Example(
        "Balance",
        "view=balance&target=gamma&shape=3&rate=1&proposal=lognormal",
        "step_size=0.6&point_x=1.5&point_y=4",
        "Move the two points anywhere: with the Hastings factor the two flows stay equal. Without "
        "it they differ, unless the proposal is symmetric.",
    ),
)
