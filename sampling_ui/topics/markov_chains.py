"""Markov chains."""

from sampling_ui.links.example import Example

IDEA = (
    r"Row $i$ of $T$ holds the chances of each move from state $i$, so $n$ steps turn a "
    r"distribution $\mu$ into $\mu T^n$. A stationary one no longer changes: $\pi = \pi T$. "
    "The verdict and the plots are below the player."
)

_ALIVE = "chain=matrix&matrix=Healthy 0.69 0.3 0.01\nSick 0.8 0.1 0.1\n"

EXAMPLES = (
    Example(
        "Health",
        f"{_ALIVE}Critical 0 0.1 0.9",
        "steps=2000",
        "Every state can reach every other, so the shares of visits approach one π, whatever the "
        "start. Long stays in the third state make that slow.",
    ),
    Example(
        "Health, absorbing",
        f"{_ALIVE}Dead 0 0 1",
        "start=0.5 0.2 0.3&steps=200&seed=2",
        "The third state cannot be left, so all the probability drains into it. From Healthy, "
        "that takes about 31 steps on average.",
    ),
    Example(
        "Periodic",
        "chain=matrix&matrix=Tick 0 1\nTock 1 0",
        "steps=100",
        "The shares of visits approach one half each, but μTⁿ flips for ever. The eigenvalue −1 "
        "on the unit circle gives it away.",
    ),
    Example(
        "Reducible",
        "chain=matrix&matrix=Broke 1 0 0 0\nOne 0.5 0 0.5 0\nTwo 0 0.5 0 0.5\nRich 0 0 0 1",
        "start=One&steps=30",
        "A gambler stops when broke or rich, so there are two stationary distributions. Luck "
        "decides which one a walk finds: try other seeds.",
    ),
    Example(
        "Reversible",
        "chain=matrix&matrix=Low 0.5 0.5 0\nMiddle 0.25 0.5 0.25\nHigh 0 0.5 0.5",
        "steps=2000",
        "The matrix is not symmetric, but the flows π(i)·T(i → j) are. Metropolis-Hastings builds "
        "just such a chain for a π of your choice.",
    ),
    Example(
        "PageRank",
        "chain=web&web=Home -> News, Shop, Blog\nNews -> Home, Blog\n"
        "Shop -> Home\nBlog -> News, Map\nMap",
        "damping=0.85&steps=3000",
        "A page's rank is the share of time that a random surfer spends on it. From a page with "
        "no links, and now and then from any page, the surfer jumps to one at random.",
    ),
)
