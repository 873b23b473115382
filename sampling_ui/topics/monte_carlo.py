"""Monte Carlo basics."""

from sampling_ui.links.example import Example

IDEA = (
    r"An expectation is an average: $\mathrm{E}\,f(X) \approx \frac1n \sum_i f(x_i)$, with an "
    r"error that shrinks like $1/\sqrt n$. Here each draw comes from sending a uniform $u$ "
    "back through the CDF: exact, but possible only when the whole CDF is known."
)

EXAMPLES = (
    Example(
        "Second moment",
        "target=normal&mean=0&sd=1&f=x^2",
        "n=2000",
        "Evenly spread values of u crowd together where the CDF is steep, which is where the "
        "density is high. The band closes on 1, but slowly: four times the draws halve it.",
    ),
    Example(
        "A probability",
        "target=exponential&rate=1&f=x > 2",
        "n=2000",
        "A probability is the average of a function that is 1 or 0. The estimate jumps up at "
        "each draw beyond 2 and sinks in between.",
    ),
    Example(
        "An integral",
        "target=beta&a=1&b=1&f=4 sqrt(1 - x^2)",
        "n=5000",
        "Under a uniform density an expectation is a plain integral. This one is four times the "
        "area of a quarter circle, so the average closes on π.",
    ),
    Example(
        "Cauchy: never settles",
        "target=cauchy&median=0&half_width=1&f=x",
        "n=10000&seed=3",
        "The draws are perfect and the histogram fills the curve. But now and then a u very near "
        "0 or 1 gives a huge x, and the average jumps.",
    ),
)
