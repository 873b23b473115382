"""The posterior page's examples."""

from sampling_ui.links.example import Example

EXAMPLES = (
    Example(
        "Gamma shape",
        "model=gamma-shape&prior=sine",
        "y=1.5&algorithm=independence&proposal=exponential&loc=0&scale=5&burn_in=500&start=4.5",
        "The posterior is the likelihood cut into humps by a prior that forbids whole numbers. "
        "Drag y, and the likelihood slides under the prior while the zeros stay put.",
    ),
    Example(
        "Coin",
        "model=coin&prior=beta",
        "prior_a=5&prior_b=5&step_size=0.3",
        "Eight heads in ten move the mean from 0.5 only halfway to 0.8, because this prior is "
        "worth ten tosses itself. Paste more tosses, and the likelihood takes over.",
    ),
    Example(
        "Mean and sd",
        "model=normal&prior=reference",
        "burn_in=100",
        "The cloud is a fan, not an ellipse: the larger σ is, the less the data say about μ. "
        "Summed over σ, that gives μ the heavier tails of Student's t.",
    ),
    Example(
        "A model that does not fit",
        "model=poisson&prior=gamma",
        "prior_shape=2&prior_rate=1",
        "The posterior is sharp and the chain is healthy. But look at the predictive below: a "
        "Poisson cannot give both so many zeros and such large counts.",
    ),
    Example(
        "Two opinions",
        "model=cauchy&prior=normal",
        "prior_mean=0&prior_sd=5&step_size=4",
        "A Cauchy likelihood would rather call half of the data outliers than compromise, so the "
        "posterior has two modes. Its mean falls between them, where there is hardly any mass.",
    ),
)
