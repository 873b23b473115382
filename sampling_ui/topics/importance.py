"""Importance sampling."""

from sampling_ui.links.example import Example

IDEA = (
    r"Draw from $q$ instead of $p$, and correct each draw by its weight $w = p/q$: "
    r"$\mathrm{E}\,f \approx \sum w f \,/ \sum w$. This self-normalised estimate needs no $Z$. "
    "The plain one divides by $nZ$ instead, and the mean weight estimates $Z$."
)

_NORMAL = "target=normal&mean=0&sd=1&proposal=normal"

EXAMPLES = (
    Example(
        "A wider proposal",
        f"{_NORMAL}&f=x^2",
        "loc=0&scale=2",
        "Draws in the tails come too often, so their discs are small. Weighted, they fill the "
        "target, and are worth about 66% as many draws from the target itself.",
    ),
    Example(
        "Too narrow",
        f"{_NORMAL}&f=x^2",
        "loc=0&scale=0.5&n=10000",
        "The tails are almost never drawn, so the estimate sits too low. When one is drawn, its "
        "huge weight makes the estimate jump.",
    ),
    Example(
        "A rare event",
        f"{_NORMAL}&f=x > 4",
        "loc=4&scale=1&n=5000",
        "Monte Carlo would see X > 4 once in about 30,000 draws; aimed at the tail, the plain "
        "estimate is soon close. The self-normalised one suffers, since few draws land where Z is.",
    ),
    Example(
        "Only the tail",
        "target=normal&mean=0&sd=1&proposal=exponential&f=x > 4.5",
        "loc=4.5&scale=1&n=1000",
        "Every draw lands in the tail, and 1,000 give P(X > 4.5) to about 4%; Monte Carlo would "
        "need 170 million. The self-normalised estimate and Z do not apply: q skips the rest.",
    ),
    Example(
        "An unknown Z",
        "target=gamma-shape&y=1.5&proposal=exponential&f=A",
        "loc=0&scale=3",
        "This posterior is known only up to a constant. The same weights give its mean and the "
        "constant itself.",
    ),
)
