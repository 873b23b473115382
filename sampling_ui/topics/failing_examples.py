"""The main page's examples of going wrong: by a deliberate mistake, or by a bad set-up."""

from sampling_ui.links.example import Example, grouped

_WALK = "algorithm=metropolis&proposal=normal"

_MISTAKES = grouped(
    "Mistakes",
    Example(
        "Dropping rejections",
        f"target=exponential&{_WALK}&mistake=drop-rejected",
        "step_size=1&steps=20000",
        "A rejected step looks like a wasted one, so it is tempting to record nothing. Watch the "
        "bars next to zero, where most rejections happen.",
    ),
    Example(
        "Redrawing",
        f"target=exponential&{_WALK}&mistake=redraw-in-bounds",
        "step_size=1&steps=30000",
        "A proposal below zero is sure to be rejected, so why not draw again? Because the "
        "proposal is then no longer symmetric.",
    ),
    Example(
        "No Hastings factor",
        "target=gamma-shape&algorithm=independence&proposal=exponential&mistake=no-hastings",
        "loc=0&scale=5&steps=20000&burn_in=500",
        "The proposal favours small values, and now so does the histogram. The trace gives no "
        "hint of it.",
    ),
    Example(
        "No accept test",
        "target=normal&algorithm=mala&mistake=no-accept-test",
        "step_size=1.2&steps=10000",
        "Every Langevin step is taken, and the bell comes out too wide. Shrink the step size: "
        "the error fades, but never vanishes.",
    ),
    Example(
        "Stale Gibbs",
        "target=correlated-normal&rho=0.8&algorithm=gibbs&mistake=stale-gibbs",
        "steps=5000",
        "Both marginal histograms are perfect. Only the cloud shows that anything is wrong.",
    ),
    suits=lambda settings: settings.get("mistake", "none") != "none",
)
_DIAGNOSED = grouped(
    "Did it work?",
    Example(
        "A healthy run",
        f"target=gamma&{_WALK}&chains=4&spread=1",
        "step_size=4&steps=5000&burn_in=500&show=diagnostics",
        "Four chains from far-apart starts soon cannot be told apart. The diagnostics below are "
        "what to compare the other examples with.",
    ),
    Example(
        "Chains that disagree",
        f"target=bimodal&separation=12&{_WALK}&chains=4&spread=1",
        "step_size=1&steps=5000&burn_in=500&show=diagnostics",
        "Each chain looks healthy on its own. R-hat and the rank plot compare them, and object.",
    ),
    Example(
        "All miss a mode",
        f"target=bimodal&separation=16&{_WALK}&chains=4&start=8",
        "step_size=2&steps=5000&burn_in=500&show=diagnostics",
        "All four chains start in the same mode and agree perfectly. No diagnostic can know "
        "about a place that none of them has been.",
    ),
    Example(
        "Burn-in too short",
        f"target=normal&{_WALK}&start=40",
        "step_size=0.8&steps=3000&burn_in=20&show=diagnostics",
        "The chain is still on its way in when counting begins. Those draws drag the mean for "
        "the whole run.",
    ),
    Example(
        "Too short a run",
        f"target=banana&{_WALK}&steps=300",
        "step_size=1&show=diagnostics",
        "Three hundred draws sound like plenty. Each is so like the last that they are worth "
        "only a handful.",
    ),
    Example(
        "Light tails",
        "target=student-t&algorithm=independence&proposal=normal",
        "loc=0&scale=1&steps=10000&show=diagnostics",
        "Most proposals are accepted, and for long stretches all seems well. Then the chain "
        "reaches a tail that the proposal hardly visits, and stays there.",
    ),
    suits=lambda settings: (
        settings.get("spread") == "1" and settings.get("algorithm") == "metropolis"
    ),
)

EXAMPLES = (*_DIAGNOSED, *_MISTAKES)
