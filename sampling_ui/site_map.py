"""The app's pages, and where their files are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
SITE = _PACKAGE / "site" if (_PACKAGE / "site").exists() else _PACKAGE.parent
"""The folder of app.py: inside the package in a wheel, beside it in a checkout."""

# In course order.
PAGES = {
    "pages/lessons.py": "Lessons",
    "pages/monte_carlo.py": "Monte Carlo basics",
    "pages/rejection.py": "Rejection sampling",
    "pages/importance.py": "Importance sampling",
    "pages/markov_chains.py": "Markov chains",
    "app.py": "Markov chain Monte Carlo",
    "pages/why_it_works.py": "Why it works",
    "pages/compare.py": "Compare samplers",
    "pages/posterior.py": "A Bayesian posterior",
}
